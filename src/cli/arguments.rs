//! The commands and their options. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, Parser, ValueEnum};
use equicert::{FillOptions, Options};

use super::assistants::{Assistant, COQ, LEAN};

const AFTER_HELP: &str = "\
Examples:
  equicert fill Lists.v --in-place
  equicert prove sum_rev_sort.eq --coq
  equicert check out/sum_rev_sort.cert
  equicert audit out/sum_rev_sort.cert --html sum_rev_sort.html
  equicert export out/sum_rev_sort.cert --to coq -o sum_rev_sort.v

Exit status:
  0  all proved or accepted
  1  a goal refuted or a certificate rejected
  2  bad input or usage, or any other error
  3  a goal unknown
  130  interrupted
With several, 2 wins over 1, and 1 over 3.";

/// Proves functional programs equivalent, with a certificate that a small kernel checks
#[derive(Parser)]
#[command(name = "equicert", version, after_help = AFTER_HELP)]
pub enum Command {
    /// Try each goal of the queries, and write a certificate for each one settled
    #[command(
        after_help = "Examples:\n  equicert prove query.eq --coq --verify\n  equicert prove queries/ --timeout 5 --json > results.jsonl"
    )]
    Prove(Prove),
    /// Prove the admitted theorems of Coq files, and write the files with those proofs
    #[command(
        after_help = "Examples:\n  equicert fill Lists.v --in-place\n  equicert fill theories/ --timeout 5 -- -Q theories Project"
    )]
    Fill(Fill),
    /// Answer SMT-LIB commands as they arrive, like any SMT solver
    #[command(
        after_help = "Examples:\n  equicert smt script.smt2\n  tool | equicert smt --timeout 5"
    )]
    Smt(Smt),
    /// Check certificates, without a search
    #[command(after_help = "Example:\n  equicert check out/query.cert --against query.eq")]
    Check(Check),
    /// Check a certificate and report its lemmas, assumptions and proofs
    #[command(after_help = "Example:\n  equicert audit out/query.cert --html query.html")]
    Audit(Audit),
    /// Check a certificate and write it as a file for a proof assistant
    #[command(after_help = "Example:\n  equicert export out/query.cert --to lean -o query.lean")]
    Export(Export),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  source <(equicert completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(group = ArgGroup::new("exports").multiple(true))]
pub struct Prove {
    /// An .eq or .smt2 file, a folder of them, or - for the standard input
    #[arg(value_name = "QUERY", required = true)]
    pub queries: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Also write a Coq file for each settled goal
    #[arg(long, group = "exports")]
    coq: bool,
    /// Also write a Lean 4 file for each settled goal
    #[arg(long, group = "exports")]
    lean: bool,
    /// Run coqc or lean on each export, and fail if it is rejected
    #[arg(long, requires = "exports")]
    pub verify: bool,
    /// The time allowed for each goal
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// The memory allowed for each goal
    #[arg(long, value_name = "MB", default_value = "1024")]
    memory: NonZeroUsize,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The seed of the random tests
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Which methods the search may use
    #[arg(long, value_enum, default_value_t = Strategy::Full)]
    strategy: Strategy,
    /// Search even if the folder already has a certificate for a goal
    #[arg(long)]
    pub force: bool,
    /// Print one line of JSON for each goal
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Fill {
    /// A .v file, or a folder of them
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Replace each file by its result
    #[arg(long)]
    pub in_place: bool,
    /// Try only the theorems with this name
    #[arg(long, value_name = "NAME")]
    pub only: Option<String>,
    /// Allow the standard library's axioms, and list those used
    #[arg(long)]
    classical: bool,
    /// The time allowed for each statement
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The seed of the random tests
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print one line of JSON for each statement
    #[arg(long)]
    pub json: bool,
    /// Flags for Coq, besides those of _CoqProject
    #[arg(last = true, value_name = "COQ-FLAGS")]
    coq_flags: Vec<String>,
}

#[derive(Args)]
pub struct Smt {
    /// An SMT-LIB script [default: the standard input]
    #[arg(value_name = "FILE")]
    pub script: Option<PathBuf>,
    /// The time allowed for each check
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// The seed of the random tests
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write a certificate for each sat and unsat to this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Check {
    /// A certificate, a folder of .cert files, or - for the standard input
    #[arg(value_name = "CERT", required = true)]
    pub certificates: Vec<PathBuf>,
    /// Also require each certificate to settle a goal of this query
    #[arg(long, value_name = "QUERY")]
    pub against: Option<PathBuf>,
    /// Also print the datatypes and functions that the statement and the assumptions reach
    #[arg(long)]
    pub definitions: bool,
    /// Print one line of JSON for each certificate
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Audit {
    /// A certificate, or - for the standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Print the report as one line of JSON
    #[arg(long, conflicts_with = "html")]
    pub json: bool,
    /// Write the report as one offline page, or print it for -
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
}

#[derive(Args)]
pub struct Export {
    /// A certificate, or - for the standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// The proof assistant
    #[arg(long, value_enum, value_name = "ASSISTANT")]
    to: Target,
    /// The file to write [default: the standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strategy {
    /// All of them
    Full,
    /// Directed lemma synthesis alone
    Directed,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Coq,
    Lean,
}

impl Prove {
    pub fn assistants(&self) -> impl Iterator<Item = &'static Assistant> {
        [(self.coq, &COQ), (self.lean, &LEAN)].into_iter().filter_map(|(on, it)| on.then_some(it))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.seed = self.seed;
        options.memory = self.memory.get().saturating_mul(1 << 20);
        options.strategy = match self.strategy {
            Strategy::Full => equicert::Strategy::Full,
            Strategy::Directed => equicert::Strategy::Directed,
        };
        options
    }
}

impl Fill {
    pub fn options(&self) -> FillOptions {
        let mut options = FillOptions::default();
        options.search.timeout = self.timeout;
        options.search.seed = self.seed;
        options.only = self.only.clone();
        options.classical = self.classical;
        options.coq_flags = self.coq_flags.clone();
        options
    }
}

impl Smt {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.seed = self.seed;
        options
    }
}

impl Export {
    pub fn target(&self) -> equicert::Target {
        match self.to {
            Target::Coq => equicert::Target::Coq,
            Target::Lean => equicert::Target::Lean,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}
