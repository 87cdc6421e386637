//! What is left to try when a goal neither simplifies nor has a condition to decide.

use super::tuning::FIRST_ALLOWANCE;
use super::{Attempt, Branch, StuckSubgoal};
use crate::logic::{Equation, Head, Op, SortId, Term};
use crate::proof::Proof;

impl Attempt<'_> {
    /// Tries the dearer means on a goal in normal form, and records it if they all fail.
    pub(super) fn when_stuck(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        // What is left half simplified is no guide to a lemma.
        if self.theory.meter.exhausted() {
            return None;
        }
        if self.has_quantifiers() {
            if let Some(proof) = self.by_evident_witness(branch, goal) {
                return Some(proof);
            }
            if let Some(is_false) = self.unopened(branch) {
                return self.by_opening(branch, is_false, goal);
            }
        }
        let subgoal = self.subgoal(branch, goal);
        let instantiated = self.with_instances_only(branch, &subgoal);
        if self.add_proved_lemmas(branch, &subgoal)
            || instantiated.as_ref().is_some_and(|other| self.add_proved_lemmas(branch, other))
            || self.add_equal_numbers(branch, goal)
        {
            return self.solve(branch, goal);
        }
        let recorded = self.failure.stuck.len();
        let proof = self.by_fallbacks(branch, goal);
        if proof.is_some() {
            self.failure.stuck.truncate(recorded);
        } else {
            // It goes before the subgoals that the fallbacks made of it.
            let split_cost = self.full_allowance - branch.allowance;
            let subgoals = [subgoal].into_iter().chain(instantiated);
            let stuck = subgoals.map(|subgoal| StuckSubgoal { subgoal, split_cost });
            self.failure.stuck.splice(recorded..recorded, stuck);
        }
        proof
    }

    fn by_fallbacks(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let recorded = self.failure.stuck.len();
        if self.discharge_premise(branch) {
            return self.solve(branch, goal);
        }
        let is_stuck_on_premise = self.failure.stuck.len() > recorded;
        if self.has_quantifiers() {
            if let Some(proof) = self.by_quantifiers(branch, goal) {
                return Some(proof);
            }
            // The means below are tried there too, with more known.
            if let Some(mut extended) = self.with_instances(branch, goal) {
                return self.solve(&mut extended, goal);
            }
        }
        let mut proof = self.unrecorded(|attempt| attempt.by_instantiating_lemmas(branch, goal));
        // Without its hypothesis, splitting on would only unroll the recursion. That is left to a
        // later attempt, since a lemma for the premise may be found first.
        if is_stuck_on_premise && self.is_by_measure() && self.full_allowance == FIRST_ALLOWANCE {
            self.failure.needs_more_splits = true;
            return proof;
        }
        if proof.is_none() {
            proof = self.by_congruence(branch, goal);
        }
        if proof.is_none() {
            proof = self.unrecorded(|attempt| attempt.by_trichotomy(branch, goal));
        }
        // The splits are listed even with a proof at hand. That counts as work, on which the course
        // of the search depends.
        for split in self.costly_splits(branch, goal) {
            if proof.is_none()
                && let Some(charged) = branch.charged(split.cost)
            {
                proof = self.split(&charged, split.term, goal);
            }
        }
        proof
    }

    /// Tries something without recording where it gets stuck, since that is not worth a lemma.
    fn unrecorded(&mut self, prove: impl FnOnce(&mut Self) -> Option<Proof>) -> Option<Proof> {
        let recorded = self.failure.stuck.len();
        let proof = prove(self);
        self.failure.stuck.truncate(recorded);
        proof
    }

    /// Proves `f a.. = f b..` from its arguments, if the tests say that they are equal.
    fn by_congruence(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let program = &self.theory.program;
        let [left, right] = goal.sides().map(|side| program.args_owned(side));
        let are_alike = program.head(goal.left) == program.head(goal.right)
            && left.len() == right.len()
            && left.iter().zip(&right).all(|(&a, &b)| program.sort(a) == program.sort(b));
        // The arguments of an embedding would be embedded again, which leads back to this goal.
        let is_embedded =
            program.as_call(goal.left).is_some_and(|fun| self.theory.is_embedding(fun));
        if !are_alike || is_embedded {
            return None;
        }
        for (a, b) in left.into_iter().zip(right) {
            if !self.is_plausible(branch, Equation::new(a, b)) {
                return None;
            }
        }
        self.by_arguments(branch, goal)
    }

    /// Splits on which of two unequal numbers is the smaller.
    fn by_trichotomy(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let less = self.undecided_order(branch)?;
        // Only arithmetic is wanted of these cases, so they may split on nothing else.
        let narrow = Branch { allowance: 0, is_speculative: true, ..branch.clone() };
        self.split(&narrow, less, goal)
    }

    /// A comparison that decides which way two unequal numbers differ.
    fn undecided_order(&mut self, branch: &mut Branch) -> Option<Term> {
        for at in 0..branch.context.known.len() {
            let test = branch.context.known[at].proof.left;
            let Some(numbers) = self.compared_numbers(test) else { continue };
            for pair in [numbers, numbers.flipped()] {
                let less = self.theory.program.op(Op::Lt, &pair.sides());
                match branch.normal_form(self.theory, less) {
                    Term::TRUE => break,
                    Term::FALSE => {}
                    undecided => return Some(undecided),
                }
            }
        }
        None
    }

    /// The operands of an equality test as integers, if they are integers or embed in them.
    fn compared_numbers(&mut self, test: Term) -> Option<Equation> {
        let program = &self.theory.program;
        let (Head::Op(Op::Eq), &[a, b]) = (program.head(test), program.args(test)) else {
            return None;
        };
        let pair = Equation::new(a, b);
        if program.sort(a) == SortId::INT { Some(pair) } else { self.theory.embedded(pair) }
    }
}
