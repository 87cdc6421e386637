//! Runs folders of queries, one process a file, and compares the results. See `docs/benchmarks.md`.

mod plot;
mod rows;
mod run;
mod scramble;
mod summary;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// Folders of queries, or text files that list queries relative to themselves
    #[arg(required = true)]
    suites: Vec<PathBuf>,
    /// Seconds for each goal
    #[arg(long, default_value_t = 5.0)]
    timeout: f64,
    /// How many processes run at once, each on one core
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    #[arg(long, default_value = "full")]
    strategy: String,
    /// Write one row for each goal to this file
    #[arg(long)]
    save: Option<PathBuf>,
    /// Show what was gained and lost against rows saved earlier
    #[arg(long)]
    earlier: Option<PathBuf>,
    /// The same against the rows of other provers
    #[arg(long)]
    peers: Option<PathBuf>,
    /// Rename every symbol of each SMT-LIB query and reorder its definitions, by this seed
    #[arg(long)]
    scramble: Option<u64>,
    /// Run cvc5 on each file too
    #[arg(long)]
    cvc5: bool,
    /// Draw goals proved against time, as SVG
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Where the certificates go, in a folder for each suite
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/corpus"))]
    out: PathBuf,
    #[arg(long, default_value = env!("CARGO_BIN_EXE_equicert"))]
    binary: PathBuf,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn queries(suite: &Path) -> std::io::Result<Vec<PathBuf>> {
    if suite.is_file() {
        return Ok(fs::read_to_string(suite)?.lines().map(|l| suite.with_file_name(l)).collect());
    }
    let mut paths: Vec<PathBuf> =
        fs::read_dir(suite)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|e| e == "smt2" || e == "eq"));
    paths.sort();
    Ok(paths)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let read = |path: &Option<PathBuf>| path.as_deref().map(rows::read).transpose();
    let (earlier, peers) = (read(&arguments.earlier)?, read(&arguments.peers)?);
    let suites = arguments.suites.iter().map(|suite| Ok((suite, queries(suite)?)));
    let suites: Vec<_> = suites.collect::<std::io::Result<_>>()?;
    let mut files: Vec<&PathBuf> = suites.iter().flat_map(|suite| &suite.1).collect();
    files.sort();
    files.dedup();
    let all = run::all(&arguments, &files)?;
    if let Some(path) = &arguments.save {
        rows::write(path, &all)?;
    }
    summary::heading();
    for (suite, files) in &suites {
        let own = |row: &&rows::Row| files.iter().any(|file| row.is_of(file));
        summary::counts(&rows::stem(suite), &all.iter().filter(own).collect::<Vec<_>>());
    }
    for (label, other) in [("the earlier run", earlier), ("the peers together", peers)] {
        other.iter().for_each(|other| summary::difference(label, &all, other));
    }
    if arguments.cvc5 {
        summary::ratio(&all);
    }
    if let Some(path) = &arguments.plot {
        fs::write(path, plot::svg(&all, arguments.timeout))?;
    }
    Ok(())
}
