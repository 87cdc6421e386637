//! Running under a limit on address space, as `ulimit -v` sets.

use equicert::Options;

use crate::address_space;

/// The address space that one job needs for its stacks and a modest search.
const BYTES_PER_JOB: usize = 240 << 20;
/// The address space that one job needs if each of its threads has an arena of the allocator.
const BYTES_PER_JOB_WITH_ARENAS: usize = 1 << 30;
/// A search may hold one part in this many of its job's address space, since tables grow by doubling.
const MEMORY_SHARE: usize = 4;

/// How many of the jobs wanted there is room for.
pub fn jobs(wanted: usize) -> usize {
    address_space::limit().map_or(wanted, |limit| wanted.min(limit / BYTES_PER_JOB).max(1))
}

/// Makes searches give up before an allocation fails.
pub fn limit_memory(options: &mut Options, jobs: usize) {
    if let Some(limit) = address_space::limit() {
        options.memory = options.memory.min(limit / jobs.max(1) / MEMORY_SHARE);
    }
}

/// glibc reserves 64 MB for each thread that allocates, unless the environment forbids it when the
/// program starts. So where space is short, the program starts again with that setting.
pub fn share_one_arena() {
    const SETTING: &str = "MALLOC_ARENA_MAX";
    let Some(limit) = address_space::limit() else { return };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    if limit / cores >= BYTES_PER_JOB_WITH_ARENAS || std::env::var_os(SETTING).is_some() {
        return;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Ok(program) = std::env::current_exe() {
        use std::os::unix::process::CommandExt;
        let mut command = std::process::Command::new(program);
        // This returns only if it fails, and then the run goes on as it is.
        let _ = command.args(std::env::args_os().skip(1)).env(SETTING, "1").exec();
    }
}
