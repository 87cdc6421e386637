//! Case splits, and the choice of those that are sure to end and so cost no allowance.

use super::tuning::WORK_PER_CASE;
use super::{Attempt, Branch};
use crate::logic::{Equation, Head, Op, Program, SortId, Term, VarId};
use crate::proof::{Arm, Proof, Rule};

impl Attempt<'_> {
    /// Solves the goal for each constructor of the term, within one case of the induction.
    pub(super) fn split(&mut self, branch: &Branch, term: Term, goal: Equation) -> Option<Proof> {
        self.each_case(branch, term, goal, |_, case, _| case.is_whole_case = false)
    }

    /// Solves the goal for each constructor of the term, after `prepare` has seen the fields.
    pub(super) fn each_case(
        &mut self,
        branch: &Branch,
        term: Term,
        goal: Equation,
        prepare: impl Fn(&mut Self, &mut Branch, &[VarId]),
    ) -> Option<Proof> {
        let sort = self.theory.program.sort(term);
        let mut arms = Vec::new();
        for ctor in self.theory.program.ctors_of(sort).to_vec() {
            self.theory.meter.work += WORK_PER_CASE + branch.context.known.len() as u64;
            let mut case = branch.clone();
            let sorts = self.theory.program[ctor].fields.clone();
            let fields = self.theory.fresh_all(&mut case.fresh, &sorts);
            let pattern = self.theory.program.pattern(ctor, &fields);
            let condition = Proof::hypothesis(Equation::new(term, pattern));
            self.theory.assume(&mut case.context, condition, false);
            prepare(self, &mut case, &fields);
            let proof = self.solve(&mut case, goal)?;
            arms.push(Arm { fields, proof });
        }
        Some(Proof::by(goal, Rule::Cases { term, arms }))
    }

    /// The variable that the recursion which a measure follows is waiting for. Its patterns are
    /// finite, so these splits end, and they are the cases of the induction.
    pub(super) fn awaited_variable(&mut self, branch: &mut Branch) -> Option<Term> {
        let hypothesis = self.hypothesis.as_ref()?;
        let theory = &mut *self.theory;
        for &call in &hypothesis.followed {
            let args = theory.program.args_owned(call);
            let args = branch.normal_forms(theory, &args);
            let current = theory.program.make(theory.program.head(call), &args);
            let is_stuck = branch.normal_form(theory, current) == current;
            if let Some(blocker) = theory.blocker(&mut branch.context, current)
                && is_stuck
                && theory.program.as_var(blocker.term).is_some()
            {
                return Some(blocker.term);
            }
        }
        None
    }

    /// A term whose cases are sure to simplify the goal and to come to an end.
    pub(super) fn condition_in_goal(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
    ) -> Option<Term> {
        for term in self.theory.program.subterms(goal.sides()) {
            if let Some(condition) = self.condition_of(branch, term) {
                // The goal is in normal form, so the condition is open. Normalizing it still counts
                // as work, on which the course of the search depends.
                branch.normal_form(self.theory, condition);
                return Some(condition);
            }
        }
        let program = &self.theory.program;
        if goal.right.as_bool().is_some() && program.head(goal.left) == Head::Op(Op::Eq) {
            return Some(goal.left);
        }
        equated_comparison(program, goal)
    }

    /// A term whose cases are sure to simplify something known and to come to an end.
    pub(super) fn condition_in_context(&mut self, branch: &mut Branch) -> Option<Term> {
        let claims: Vec<Equation> =
            branch.context.known.iter().map(|known| known.proof.claim()).collect();
        for term in self.theory.program.subterms(claims.iter().flat_map(|claim| claim.sides())) {
            let Some(condition) = self.condition_of(branch, term) else { continue };
            // A known fact that has become trivial keeps its old form, decided conditions and all.
            let value = branch.normal_form(self.theory, condition);
            if self.theory.program.as_ctor(value).is_none() {
                return Some(condition);
            }
        }
        claims.into_iter().find_map(|claim| equated_comparison(&self.theory.program, claim))
    }

    /// The Boolean that an operator waits for, or the value of a finite datatype that a call does.
    fn condition_of(&mut self, branch: &mut Branch, term: Term) -> Option<Term> {
        let program = &self.theory.program;
        match (program.head(term), program.args(term)) {
            (Head::Op(Op::Ite | Op::And | Op::Or | Op::Not), &[first, ..]) => Some(first),
            (Head::Op(Op::Eq), &[first, _]) if program.sort(first) == SortId::BOOL => Some(first),
            (Head::Call(fun), _) if program.quantifier_behind(fun).is_some() => Some(term),
            (Head::Call(_), _) => self.finite_blocker(branch, term),
            _ => None,
        }
    }

    /// What a call waits for, if splitting on such terms cannot go on for ever.
    fn finite_blocker(&mut self, branch: &mut Branch, call: Term) -> Option<Term> {
        let fun = self.theory.program.as_call(call)?;
        let blocker = self.theory.blocker(&mut branch.context, call)?.term;
        let program = &self.theory.program;
        if program.is_recursive(program.sort(blocker)) {
            return None;
        }
        if program.as_var(blocker).is_some() {
            return Some(blocker);
        }
        // A recursion that is given by equations alone may meet a new condition at every step.
        let may_not_end =
            program[fun].definition.is_none() && self.theory.recursion(fun).is_recursive();
        // A projection is a good name for its field; opening the tuple would lose it.
        if may_not_end || self.theory.is_projection(fun) { None } else { Some(blocker) }
    }
}

/// A side of the claim that is a comparison, unless the claim states its truth value.
fn equated_comparison(program: &Program, claim: Equation) -> Option<Term> {
    if claim.right.as_bool().is_some() {
        return None;
    }
    let is_comparison =
        |side: &Term| matches!(program.head(*side), Head::Op(Op::Eq | Op::Le | Op::Lt));
    claim.sides().into_iter().find(is_comparison)
}
