//! `equicert-check [--definitions] CERT...`: checks certificates with the kernel alone.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write, stderr, stdin, stdout};
use std::process::ExitCode;

use equicert_kernel::{Limit, check, printable};

const USAGE: &str = "usage: equicert-check [--definitions] CERT...

Checks each certificate and prints what it establishes. `-` is the standard input.
--definitions also prints the datatypes and functions that the statement and assumptions reach.
Exit status: 0 all accepted, 1 one rejected, 2 bad usage or a file that could not be checked.";

const DEFINITIONS: &str = "--definitions";

/// The exit status. With several files, the greatest is reported.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Rejected = 1,
    Error = 2,
}

fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let definitions = arguments.iter().any(|argument| argument == DEFINITIONS);
    arguments.retain(|argument| argument != DEFINITIONS);
    let mut words = arguments.iter().map(|argument| argument.to_string_lossy());
    let option = words.find(|word| word.starts_with('-') && word != "-");
    let status = match option.as_deref() {
        Some("-h" | "--help") => say(USAGE, Status::Success),
        Some("-V" | "--version") => {
            say(concat!("equicert-check ", env!("CARGO_PKG_VERSION")), Status::Success)
        }
        Some(other) => say(&format!("unknown option {}\n{USAGE}", printable(other)), Status::Error),
        None => match arguments.iter().map(|path| check_file(path, definitions)).max() {
            Some(worst) => worst,
            None => say(USAGE, Status::Error),
        },
    };
    ExitCode::from(status as u8)
}

fn check_file(path: &OsString, definitions: bool) -> Status {
    let shown = printable(&path.to_string_lossy());
    let bytes = match read(path) {
        Ok(bytes) => bytes,
        Err(error) => return say(&format!("{shown}: cannot read: {error}"), Status::Error),
    };
    match check(&bytes) {
        Ok(certificate) => {
            let mut text = format!("{shown}: accepted\n{certificate}");
            if definitions {
                text.extend(certificate.definitions().iter().map(ToString::to_string));
            }
            say(&text, Status::Success)
        }
        Err(failure) if !failure.is_verdict() => say(&format!("{shown}: {failure}"), Status::Error),
        Err(rejection) => say(&format!("{shown}: rejected: {rejection}"), Status::Rejected),
    }
}

/// Reads no more than it takes to see that a file is too large.
fn read(path: &OsString) -> io::Result<Vec<u8>> {
    let file: Box<dyn Read> =
        if path == "-" { Box::new(stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = vec![];
    file.take(Limit::Bytes.maximum() as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The status carries the verdict even when nobody reads the text.
fn say(text: &str, status: Status) -> Status {
    let _ = match status {
        Status::Success | Status::Rejected => writeln!(stdout(), "{text}"),
        Status::Error => writeln!(stderr(), "{text}"),
    };
    status
}
