//! The limit that `ulimit -v` sets. The library and the command both include this file.

/// How many bytes of address space the process may reserve, if the system says that it is limited.
pub(crate) fn limit() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let row = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    row.split_whitespace().next()?.parse().ok()
}
