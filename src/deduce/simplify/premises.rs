//! Applying a rule whose trigger has matched, by proving its premises.

use smallvec::SmallVec;

use super::Simplifier;
use crate::deduce::rule::Rule;
use crate::deduce::tuning::DEEPEST_PREMISE;
use crate::logic::{Subst, Term};
use crate::proof::Proof;

impl Simplifier<'_> {
    /// The rule's conclusion, if its premises hold at an extension of `subst`.
    pub(super) fn fire(&mut self, rule: &Rule, mut subst: Subst) -> Option<Proof> {
        let mut proofs = Vec::new();
        if !rule.statement.premises.is_empty() {
            // The conditions of a function's own equations are part of evaluating it.
            let nesting = if rule.is_lemma() { 1 } else { 0 };
            if self.depth.premises + nesting > DEEPEST_PREMISE {
                return None;
            }
            self.depth.premises += nesting;
            let proved = self.discharge(rule, &mut subst, &mut proofs);
            self.depth.premises -= nesting;
            if !proved {
                return None;
            }
        }
        rule.is_bound_by(&subst).then(|| rule.instance(self.program, &subst, proofs))
    }

    /// Proves the premises after those in `proofs`, binding the variables that only they have.
    /// It backtracks over the ways to bind them.
    fn discharge(&mut self, rule: &Rule, subst: &mut Subst, proofs: &mut Vec<Proof>) -> bool {
        let done = proofs.len();
        let Some(&premise) = rule.statement.premises.get(done) else { return true };
        let is_bound = |side| rule.is_bound_by(subst) || self.binds_all(subst, side);
        let candidates: SmallVec<[Proof; 1]> = match premise.sides().map(is_bound) {
            [true, true] => {
                let claim = premise.map(|side| self.program.substitute(side, subst));
                let Some(proof) = self.holds(claim) else { return false };
                proofs.push(proof);
                return self.discharge(rule, subst, proofs);
            }
            // The right side is a pattern for the value of the left.
            [true, false] => {
                let scrutinee = self.program.substitute(premise.left, subst);
                [self.normalize(scrutinee)].into()
            }
            // Only a hypothesis can say what the variables are.
            [false, _] => self.context.known.iter().map(|known| known.proof.clone()).collect(),
        };
        for candidate in candidates {
            let mut extended = subst.clone();
            if self.program.matches(premise.left, candidate.left, &mut extended)
                && self.program.matches(premise.right, candidate.right, &mut extended)
            {
                proofs.push(candidate);
                if self.discharge(rule, &mut extended, proofs) {
                    *subst = extended;
                    return true;
                }
                proofs.truncate(done);
            }
        }
        false
    }

    /// Whether the substitution has every variable of the term.
    pub(super) fn binds_all(&self, subst: &Subst, term: Term) -> bool {
        self.program.variables_of([term]).iter().all(|&var| subst.get(var).is_some())
    }
}
