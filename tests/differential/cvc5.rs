//! Asking cvc5 about scripts.

use std::io::Write;
use std::process::Command;

use crate::script::Script;

/// `--fmf-fun` finds models of recursive functions that terminate, as all those generated do.
const FLAGS: [&str; 5] =
    ["--lang=smt2", "--quiet", "--incremental", "--fmf-fun", "--tlimit-per=100"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Sat,
    Unsat,
    Unknown,
}

/// The status of each check of the script. Those after an error in cvc5 are unknown.
///
/// Each script has a process of its own, since some of cvc5's state outlives `(reset)`.
pub fn statuses(script: &Script) -> Vec<Status> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.text.as_bytes()).unwrap();
    let output = Command::new("cvc5").args(FLAGS).arg(file.path()).output().unwrap();
    let output = String::from_utf8_lossy(&output.stdout);
    let mut statuses: Vec<_> = output.lines().map_while(status).collect();
    if statuses.len() < script.checks.len() {
        let reason = output.lines().nth(statuses.len()).unwrap_or("a crash");
        println!("cvc5 gave up on seed {}: {reason}", script.seed);
    }
    statuses.resize(script.checks.len(), Status::Unknown);
    statuses
}

fn status(line: &str) -> Option<Status> {
    match line {
        "sat" => Some(Status::Sat),
        "unsat" => Some(Status::Unsat),
        _ => line.starts_with("unknown").then_some(Status::Unknown),
    }
}
