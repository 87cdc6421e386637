//! The command line: arguments, files and reports around the library.

mod arguments;
mod assistants;
mod certificates;
pub mod confined;
mod fill;
mod inputs;
mod jobs;
mod outputs;
mod progress;
mod prove;
mod report;
mod smt;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::Command;

/// How a run ends. Of several results, the one that is last here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    Unknown,
    /// A goal was refuted, or a certificate rejected.
    Negative,
    Error,
    Interrupted,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(match exit {
            Exit::Success => 0,
            Exit::Negative => 1,
            Exit::Error => 2,
            Exit::Unknown => 3,
            Exit::Interrupted => 130,
        })
    }
}

pub fn run() -> Exit {
    match Command::parse() {
        Command::Prove(arguments) => prove::run(&arguments),
        Command::Fill(arguments) => fill::run(&arguments),
        Command::Smt(arguments) => smt::run(&arguments),
        Command::Check(arguments) => certificates::check(&arguments),
        Command::Audit(arguments) => certificates::audit(&arguments),
        Command::Export(arguments) => certificates::export(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "equicert", &mut script);
            terminal::print(&String::from_utf8_lossy(&script));
            Exit::Success
        }
    }
}
