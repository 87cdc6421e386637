//! Generalization: the stuck subgoal with variables in place of some of its subterms.

use super::shared::candidate::Candidate;
use super::shared::restating::restatements;
use super::shared::widening::{Subterms, widen};
use super::tuning::{limit, penalty};
use super::{Environment, Proposals};
use crate::induct::Subgoal;
use crate::proof::Provenance;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let mut chains = Vec::new();
    for (rank, base) in restatements(env, subgoal).into_iter().enumerate() {
        let repeated = widen(env, &base, Subterms::Repeated);
        let mut penalty = if !repeated.bindings.is_empty() {
            0
        } else if rank == 0 {
            penalty::NOTHING_REPEATED
        } else {
            penalty::NOTHING_REPEATED + penalty::LATER_RESTATEMENT
        };
        for mut candidate in most_general_first(env, base, repeated) {
            let is_general = !candidate.bindings.is_empty();
            if !is_general && rank >= limit::UNGENERALIZED_RESTATEMENTS {
                continue;
            }
            candidate.drop_needless_premises(env);
            chains.push(if is_general {
                candidate.chain(&mut env.theory, Provenance::Generalization, penalty)
            } else {
                let penalty = penalty + env.algorithm.subgoal_penalty;
                candidate.chain(&mut env.theory, Provenance::Subgoal, penalty)
            });
            penalty += penalty::LESS_GENERAL;
        }
    }
    Proposals::complete(chains)
}

/// The restatement with any subterms generalized, with only the repeated ones, and with none, as
/// far as these differ.
fn most_general_first(
    env: &mut Environment,
    base: Candidate,
    repeated: Candidate,
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    if env.algorithm.generalizes_freely {
        candidates.push(widen(env, &repeated, Subterms::All));
    }
    candidates.extend([repeated, base]);
    candidates.dedup_by_key(|candidate| candidate.bindings.len());
    candidates
}
