//! The library's interface: read, prove, check and export.

mod against;
mod answer;
mod error;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use equicert_kernel::Certificate;

pub use against::{Mismatch, check_against};
pub use answer::{Answer, Evidence, Verdict};
pub use error::Error;

use crate::logic::Problem;
use crate::search::{Prover, Settings, Strategy};

/// Enough for the deepest recursion that the readers' limits allow. Only the part in use is touched.
const STACK_BYTES: usize = 256 << 20;

/// The goals of one file, with the definitions and assumptions that they are about.
#[derive(Clone)]
pub struct Query {
    problems: Vec<Problem>,
}

impl Query {
    /// The names of the goals, in the order in which they are answered.
    pub fn goals(&self) -> impl Iterator<Item = &str> {
        self.problems.iter().flat_map(|problem| &problem.goals).map(|goal| goal.name.as_str())
    }
}

/// How to search. Start from [`Options::default`] and set what should differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which methods the search may use.
    pub strategy: Strategy,
    /// The seed of the random tests. The same query and seed give the same certificates.
    pub seed: u64,
    /// The time allowed for each goal.
    pub timeout: Duration,
}

impl Default for Options {
    fn default() -> Options {
        Options { strategy: Strategy::Full, seed: 0, timeout: Duration::from_secs(10) }
    }
}

/// A proof assistant to export to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Coq.
    Coq,
    /// Lean 4.
    Lean,
}

/// Reads a query in the `.eq` language or in SMT-LIB. `name` is the file's name, for messages.
pub fn read(name: &str, bytes: &[u8]) -> Result<Query, Error> {
    let problems = on_large_stack(|| crate::read::read(name, bytes))?;
    Ok(Query { problems: problems.map_err(|mistake| Error::Query(Box::new(mistake)))? })
}

/// Tries each goal in turn, and hands over each answer as soon as it is known.
///
/// A failure on one goal is in that goal's answer, and the others go on.
pub fn prove(
    query: Query,
    options: &Options,
    mut receive: impl FnMut(Answer) + Send,
) -> Result<(), Error> {
    let Options { strategy, seed, timeout } = *options;
    on_large_stack(|| {
        for problem in query.problems {
            let mut start = Instant::now();
            let goals: Vec<String> = problem.goals.iter().map(|goal| goal.name.clone()).collect();
            let unused = problem.unused.clone();
            let mut prover = Prover::new(problem, Settings { strategy, seed, timeout });
            for (position, goal) in goals.into_iter().enumerate() {
                let outcome = catch_unwind(AssertUnwindSafe(|| prover.settle(position)));
                let verdict = outcome.map_err(Error::from_panic).and_then(Verdict::certify);
                receive(Answer { goal, time: start.elapsed(), verdict, unused: unused.clone() });
                start = Instant::now();
            }
        }
    })
}

/// Writes an accepted certificate as a file for a proof assistant.
pub fn export(certificate: &Certificate, target: Target) -> Result<String, Error> {
    match target {
        Target::Coq => equicert_export::to_coq(certificate),
        Target::Lean => equicert_export::to_lean(certificate),
    }
    .map_err(Error::Export)
}

fn on_large_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job);
        thread.map_err(Error::Thread)?.join().map_err(Error::from_panic)
    })
}
