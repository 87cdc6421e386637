//! `equicert-check CERT...`: checks certificates with the kernel alone.

use std::io::{self, Read, Write, stderr, stdin, stdout};
use std::{ffi::OsString, fs::File, process::ExitCode};

use equicert_kernel::{Limit, check, printable};

const USAGE: &str = "usage: equicert-check CERT...

Checks each certificate and prints what it establishes. `-` is the standard input.
Exit status: 0 all accepted, 1 one rejected, 2 bad usage or a file that could not be checked.";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let mut words = arguments.iter().map(|argument| argument.to_string_lossy());
    ExitCode::from(match words.find(|word| word.starts_with('-') && word != "-").as_deref() {
        Some("-h" | "--help") => say(USAGE, 0),
        Some("-V" | "--version") => say(concat!("equicert-check ", env!("CARGO_PKG_VERSION")), 0),
        Some(other) => say(&format!("unknown option {}\n{USAGE}", printable(other)), 2),
        None => arguments.iter().map(check_file).max().unwrap_or_else(|| say(USAGE, 2)),
    })
}

fn check_file(path: &OsString) -> u8 {
    let shown = printable(&path.to_string_lossy());
    match read(path).map(|bytes| check(&bytes)) {
        Ok(Ok(certificate)) => say(&format!("{shown}: accepted\n{certificate}"), 0),
        Ok(Err(failure)) if !failure.is_verdict() => say(&format!("{shown}: {failure}"), 2),
        Ok(Err(rejection)) => say(&format!("{shown}: rejected: {rejection}"), 1),
        Err(error) => say(&format!("{shown}: cannot read: {error}"), 2),
    }
}

/// Reads no more than it takes to see that a file is too large.
fn read(path: &OsString) -> io::Result<Vec<u8>> {
    let (mut bytes, enough) = (vec![], Limit::Bytes.maximum() as u64 + 1);
    let file: Box<dyn Read> =
        if path == "-" { Box::new(stdin()) } else { Box::new(File::open(path)?) };
    file.take(enough).read_to_end(&mut bytes).map(|_| bytes)
}

/// The status carries the verdict even when nobody reads the text.
fn say(text: &str, status: u8) -> u8 {
    let _ = if status < 2 { writeln!(stdout(), "{text}") } else { writeln!(stderr(), "{text}") };
    status
}
