//! The library's interface: read, prove, check and export.

mod against;
mod answer;
mod error;
mod solver;
mod wording;
mod worker;

use std::sync::Arc;
use std::time::Instant;

use equicert_kernel::Certificate;

use against::Posed;
pub use against::{Mismatch, check_against};
pub use answer::{Answer, Evidence, Verdict};
pub use error::Error;
pub use solver::answer_smt;
pub use wording::Wording;
use worker::{Finding, Supervisor};

use crate::logic::Problem;
use crate::search::{Options, SMALLEST_STACK, search_stack_bytes};

/// Three times what the deepest nesting that the readers allow was seen to need.
const READING_STACK: usize = 96 << 20;
/// The stack that reading may need for each byte of a query, were it nothing but nesting.
const STACK_PER_BYTE: usize = 16 << 10;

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
/// A failure on one goal is in that goal's answer, and the others go on. A search that overruns
/// its time or its memory is stopped, and its goal is unknown.
pub fn prove(
    query: Query,
    options: &Options,
    receive: impl FnMut(Answer) + Send,
) -> Result<(), Error> {
    resume(query, options, |_| Vec::new(), receive)
}

/// As [`prove`], but asks `earlier` for certificates that may settle each goal, by the goal's name.
///
/// One that the kernel accepts and that [`check_against`] would match to that goal takes the place
/// of the search. Any other is passed over.
pub fn resume(
    query: Query,
    options: &Options,
    mut earlier: impl FnMut(&str) -> Vec<String> + Send,
    mut receive: impl FnMut(Answer) + Send,
) -> Result<(), Error> {
    on_stack(SMALLEST_STACK, || {
        for problem in query.problems {
            let problem = &Arc::new(problem);
            let mut supervisor = Supervisor::new(problem.clone(), options);
            let mut posed = None;
            for (position, goal) in problem.goals.iter().map(|goal| goal.name.clone()).enumerate() {
                let start = Instant::now();
                let kept = earlier(&goal).into_iter().filter_map(Verdict::from_text).find(|kept| {
                    let posed = posed.get_or_insert_with(|| Posed::of(problem).ok());
                    kept.certificate().zip(posed.as_ref()).is_some_and(|(certificate, posed)| {
                        is_spelled_alike(certificate, problem, position)
                            && posed.compare(position, certificate).is_ok()
                    })
                });
                let reused = kept.is_some();
                let Finding { mut verdict, work } = match kept {
                    Some(verdict) => {
                        supervisor.skip(position);
                        Finding { verdict: Ok(verdict), work: 0 }
                    }
                    None => supervisor.answer(position),
                };
                receive(Answer {
                    wording: verdict.as_mut().ok().and_then(|found| Wording::of(found, problem)),
                    goal,
                    time: start.elapsed(),
                    work,
                    verdict,
                    reused,
                    unused: problem.unused.clone(),
                    warnings: problem.warnings.clone(),
                });
            }
        }
    })
}

/// Hashes ignore the names of variables, but a counterexample is read by them.
fn is_spelled_alike(certificate: &Certificate, problem: &Problem, position: usize) -> bool {
    let theirs = certificate.goal();
    let ours = &problem.goals[position];
    let variables = theirs.statement.vars.iter().map(|&var| &certificate[var].name);
    theirs.name == ours.name
        && variables.eq(ours.statement.vars.iter().map(|&var| &problem.program[var].name))
}

/// Writes an accepted certificate as a file for a proof assistant.
pub fn export(certificate: &Certificate, target: Target) -> Result<String, Error> {
    match target {
        Target::Coq => equicert_export::to_coq(certificate),
        Target::Lean => equicert_export::to_lean(certificate),
    }
    .map_err(Error::Export)
}

pub(crate) fn on_large_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T, Error> {
    on_stack(search_stack_bytes().max(READING_STACK), job)
}

fn on_stack<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, job);
        thread.map_err(Error::Thread)?.join().map_err(Error::from_panic)
    })
}
