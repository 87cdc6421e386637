//! The premises that instances of facts are waiting for: proving one, or splitting on one.

use std::sync::Arc;

use super::tuning::PREMISE_COST;
use super::{Attempt, Branch, StuckSubgoal};
use crate::logic::{Equation, Op, Program, Term};

impl Attempt<'_> {
    /// Proves a premise of a waiting instance that the tests say holds here, and reports whether
    /// it did. Each that it fails to prove is recorded as a stuck subgoal.
    pub(super) fn discharge_premise(&mut self, branch: &mut Branch) -> bool {
        let waiting = branch.context.pending.len();
        for implication in branch.context.pending.clone() {
            let Err(premise) = self.theory.premises_of(&mut branch.context, &implication) else {
                continue;
            };
            if !self.is_plausible(branch, premise) {
                continue;
            }
            let Some(mut aside) = branch.charged(PREMISE_COST) else { return false };
            // Otherwise the proof of the premise would come back to this very premise.
            aside.context.pending.clear();
            // If it cannot be proved now, it is not worth asking again on this branch.
            branch.context.pending.retain(|other| !Arc::ptr_eq(other, &implication));
            let recorded = self.failure.stuck.len();
            if !self.theory.meter.exhausted() {
                let subgoal = self.subgoal(&aside, premise);
                self.failure.stuck.push(StuckSubgoal { subgoal, split_cost: 0 });
            }
            let Some(proof) = self.solve(&mut aside, premise) else { continue };
            self.failure.stuck.truncate(recorded);
            self.theory.assume(&mut branch.context, proof, true);
            self.theory.suppose(&mut branch.context, (*implication).clone());
            // Either fewer instances wait or the branch pays, so this is not repeated for ever.
            // It can pay, since `aside` did.
            if branch.context.pending.len() >= waiting {
                branch.allowance -= PREMISE_COST;
            }
            return true;
        }
        false
    }

    /// The first condition that a waiting instance depends on.
    pub(super) fn undecided_premise(&mut self, branch: &mut Branch) -> Option<Term> {
        let mut first = None;
        // The later instances are looked at too. That builds terms and counts as work, on which
        // the course of the search depends.
        for implication in branch.context.pending.clone() {
            if let Err(premise) = self.theory.premises_of(&mut branch.context, &implication) {
                let condition = as_condition(&mut self.theory.program, premise);
                first = first.or(condition);
            }
        }
        first
    }
}

/// The Boolean term whose value decides the claim, if there is one.
fn as_condition(program: &mut Program, claim: Equation) -> Option<Term> {
    if claim.right.as_bool().is_some() {
        Some(claim.left)
    } else if claim.left.as_bool().is_some() {
        Some(claim.right)
    } else if program.has_equality(program.sort(claim.left)) {
        Some(program.op(Op::Eq, &claim.sides()))
    } else {
        None
    }
}
