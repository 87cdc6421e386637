//! `equicert-check CERT...`: checks certificates with the kernel alone.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use equicert_kernel::{Limit, check, printable};

const USAGE: &str = "usage: equicert-check CERT...

Checks each certificate and prints what it establishes. `-` is the standard input.
Exit status: 0 all accepted, 1 one rejected, 2 bad usage or an unreadable file.";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let option =
        arguments.iter().map(|a| a.to_string_lossy()).find(|a| a.starts_with('-') && a != "-");
    let status = match option.as_deref() {
        Some("-h" | "--help") => say(USAGE, 0),
        Some("-V" | "--version") => say(concat!("equicert-check ", env!("CARGO_PKG_VERSION")), 0),
        Some(other) => complain(&format!("unknown option {}\n{USAGE}", printable(other))),
        None => arguments.iter().map(check_file).max().unwrap_or_else(|| complain(USAGE)),
    };
    ExitCode::from(status)
}

fn check_file(path: &OsString) -> u8 {
    let shown = printable(&path.to_string_lossy());
    match read(path).map(|bytes| check(&bytes)) {
        Ok(Ok(certificate)) => say(&format!("{shown}: accepted\n{certificate}"), 0),
        Ok(Err(rejection)) => say(&format!("{shown}: rejected: {rejection}"), 1),
        Err(error) => complain(&format!("{shown}: cannot read: {error}")),
    }
}

/// Reads no more than it takes to see that a file is too large.
fn read(path: &OsString) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = vec![];
    source.take(Limit::Bytes.maximum() as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The status carries the verdict even when nobody reads the text.
fn say(text: &str, status: u8) -> u8 {
    let _ = writeln!(io::stdout(), "{text}");
    status
}

fn complain(text: &str) -> u8 {
    let _ = writeln!(io::stderr(), "{text}");
    2
}
