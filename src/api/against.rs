//! Whether a certificate is about a given query.

use equicert_kernel::{Certificate, printable};

use super::{Error, Query, on_large_stack};
use crate::certify;
use crate::logic::Problem;

/// How an accepted certificate fails to be about a query.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// No goal of the query is its statement over the same definitions.
    #[error("its statement, with the definitions that it mentions, is no goal of the query")]
    Statement,
    /// It has this assumption, and the query does not.
    #[error("it assumes {}, which the query does not assert", printable(.0))]
    ExtraAssumption(String),
    /// It is a refutation, and does not respect this assertion of the query.
    #[error("it is a refutation that leaves out an assertion of the query: {}", printable(.0))]
    MissingAssumption(String),
}

/// The name of the query's goal that the certificate settles, which need not be the certificate's own.
///
/// A proof of another statement, or over other definitions, or from an assumption that the query
/// lacks is an [`Error::Mismatch`]. So is a refutation that leaves out one of the query's assertions.
pub fn check_against(certificate: &Certificate, query: &Query) -> Result<String, Error> {
    let mut closest = Mismatch::Statement;
    let mut other = None;
    for problem in query.problems.iter().flat_map(|problem| problem.readings()) {
        let posed = Posed::of(problem)?;
        for (at, goal) in problem.goals.iter().enumerate() {
            match posed.compare(at, certificate) {
                Ok(()) if goal.name == certificate.goal().name => return Ok(goal.name.clone()),
                Ok(()) => other = other.or(Some(goal.name.clone())),
                Err(Mismatch::Statement) => {}
                Err(mismatch) => closest = mismatch,
            }
        }
    }
    other.ok_or(Error::Mismatch(closest))
}

/// The hashes that the kernel gives to what a problem states.
pub(super) struct Posed {
    assumptions: Vec<PosedAssumption>,
    goals: Vec<String>,
    left_out: Option<String>,
}

struct PosedAssumption {
    name: String,
    hash: String,
}

impl Posed {
    pub(super) fn of(problem: &Problem) -> Result<Posed, Error> {
        let draft = on_large_stack(|| certify::statements(problem))?;
        let checked =
            equicert_kernel::seal(&draft).and_then(|text| equicert_kernel::check(text.as_bytes()));
        let all = checked.map_err(|rejection| Error::from_rejection(rejection, draft))?;
        let mut hashes = all.assumptions().map(|id| all[id].hash.clone());
        let assumptions = problem
            .assumptions
            .iter()
            .zip(&mut hashes)
            .map(|(known, hash)| PosedAssumption { name: known.name.clone(), hash })
            .collect();
        Ok(Posed {
            assumptions,
            goals: hashes.collect(),
            left_out: problem.unused.first().cloned(),
        })
    }

    pub(super) fn compare(&self, goal: usize, certificate: &Certificate) -> Result<(), Mismatch> {
        if self.goals[goal] != certificate.statement_hash() {
            return Err(Mismatch::Statement);
        }
        let theirs: Vec<_> = certificate.assumptions().map(|id| &certificate[id]).collect();
        if let Some(extra) = theirs
            .iter()
            .find(|theirs| self.assumptions.iter().all(|ours| ours.hash != theirs.hash))
        {
            return Err(Mismatch::ExtraAssumption(extra.name.clone()));
        }
        let missing = self
            .assumptions
            .iter()
            .find(|ours| theirs.iter().all(|theirs| ours.hash != theirs.hash));
        match missing.map(|ours| &ours.name).or(self.left_out.as_ref()) {
            Some(name) if certificate.counterexample().is_some() => {
                Err(Mismatch::MissingAssumption(name.clone()))
            }
            _ => Ok(()),
        }
    }
}
