//! The standard output and the standard error.

use std::io::{self, ErrorKind, IsTerminal, Write};

use serde::Serialize;

/// Whether a stream should get colour.
pub fn wants_colour(stream: impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Prints to the standard output. If nobody can read it any more, the run ends with status 2.
pub fn print(text: &str) {
    let mut stdout = io::stdout().lock();
    if let Err(error) = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        if error.kind() != ErrorKind::BrokenPipe {
            complain(&format!("cannot write to the standard output: {error}"));
        }
        std::process::exit(2);
    }
}

pub fn print_json(value: &impl Serialize) {
    match serde_json::to_string(value) {
        Ok(line) => print(&(line + "\n")),
        Err(error) => complain(&format!("internal error: {error}")),
    }
}

/// Prints a one-line error, which may hold names from the input.
pub fn complain(message: &str) {
    print_diagnostic(&format!("error: {}", equicert_kernel::printable(message)));
}

/// Prints to the standard error, of whose failure there is nobody to tell.
pub fn print_diagnostic(text: &str) {
    let _ = writeln!(io::stderr(), "{}", text.trim_end());
}
