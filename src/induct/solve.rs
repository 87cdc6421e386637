//! Proving one goal on one branch: simplify it, take it apart, and split what is undecided.

use super::tuning::UNSPLIT_SUBGOAL_COST;
use super::{Attempt, Branch, StuckSubgoal};
use crate::logic::{Equation, Head, Op, Term, VarId};
use crate::proof::Proof;

impl Attempt<'_> {
    /// Solves each case of a structural induction.
    pub(super) fn induct(&mut self, branch: &Branch, var: VarId, goal: Equation) -> Option<Proof> {
        let term = self.theory.program.var(var);
        let sort = self.theory.program[var].sort;
        self.each_case(branch, term, goal, |attempt, case, fields| {
            let is_recursive = |&field: &VarId| attempt.theory.program[field].sort == sort;
            case.smaller = fields.iter().copied().filter(is_recursive).collect();
            attempt.add_plain_hypotheses(case, var);
        })
    }

    /// Proves the goal, adding to the branch on the way. After a failure, the subgoals in the way
    /// have been recorded, unless the work ran out.
    pub(super) fn solve(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        if let Some(absurd) = &branch.context.absurd {
            return Some(absurd.clone().explode(goal));
        }
        if self.theory.meter.exhausted() {
            return None;
        }
        let left = self.theory.normalize(&mut branch.context, goal.left);
        let right = self.theory.normalize(&mut branch.context, goal.right);
        let simplified = Equation::new(left.right, right.right);
        let rest = if let Some(proof) = self.theory.same_value(&mut branch.context, simplified) {
            proof
        } else if self.add_matching_hypotheses(branch, simplified) {
            self.solve(branch, simplified)?
        } else {
            self.decompose(branch, simplified)?
        };
        Some(Proof::sides(left, right, rest))
    }

    /// Solves each goal on its own copy of the branch, and stops at the first that fails.
    fn solve_each(
        &mut self,
        branch: &Branch,
        goals: impl Iterator<Item = Equation>,
    ) -> Option<Vec<Proof>> {
        let mut proofs = Vec::new();
        for goal in goals {
            if goal.left == goal.right {
                proofs.push(Proof::refl(goal.left));
            } else {
                proofs.push(self.solve(&mut branch.clone(), goal)?);
            }
        }
        Some(proofs)
    }

    /// Proves `f a.. = f b..` argument by argument.
    pub(super) fn by_arguments(&mut self, branch: &Branch, goal: Equation) -> Option<Proof> {
        let [left, right] = goal.sides().map(|side| self.theory.program.args_owned(side));
        let goals = left.into_iter().zip(right).map(|(a, b)| Equation::new(a, b));
        let parts = self.solve_each(branch, goals)?;
        Some(self.theory.program.congruence(goal.left, &parts))
    }

    /// Proves that a connective has a truth value, by proving that all its operands are `wanted`.
    fn by_operands(&mut self, branch: &Branch, goal: Equation, wanted: Term) -> Option<Proof> {
        let operands = self.theory.program.args_owned(goal.left);
        let goals = operands.into_iter().map(|operand| Equation::new(operand, wanted));
        let parts = self.solve_each(branch, goals)?;
        let replaced = self.theory.program.congruence(goal.left, &parts);
        let computed = Proof::reduce(replaced.right, goal.right);
        Some(replaced.then(computed))
    }

    /// Replaces a goal in normal form by simpler ones that are equivalent to it, if there are any.
    fn decompose(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        if goal.left.as_bool().is_some() && goal.right.as_bool().is_none() {
            return Some(self.decompose(branch, goal.flipped())?.flipped());
        }
        let program = &self.theory.program;
        if let (Some(left), Some(right)) = (program.as_ctor(goal.left), program.as_ctor(goal.right))
        {
            if left == right {
                return self.by_arguments(branch, goal);
            }
            // Different constructors are equal only in an impossible case.
            if goal != Equation::ABSURD {
                return Some(self.decompose(branch, Equation::ABSURD)?.explode(goal));
            }
        }
        match (program.head(goal.left), goal.right.as_bool()) {
            (Head::Op(Op::Eq), Some(true)) => {
                let args = program.args(goal.left);
                let same = self.solve(branch, Equation::new(args[0], args[1]))?;
                Some(self.theory.program.eq_intro(same))
            }
            (Head::Op(Op::Not), Some(false)) | (Head::Op(Op::And), Some(true)) => {
                self.by_operands(branch, goal, Term::TRUE)
            }
            (Head::Op(Op::Not), Some(true)) | (Head::Op(Op::Or), Some(false)) => {
                self.by_operands(branch, goal, Term::FALSE)
            }
            (_, Some(true)) if program.quantifier_called(goal.left).is_some() => {
                self.by_introduction(branch, goal.left)
            }
            _ => match self.theory.embedded(goal) {
                Some(images) => {
                    let same = self.solve(branch, images)?;
                    self.theory.by_injectivity(goal, same)
                }
                None => self.by_free_splits(branch, goal),
            },
        }
    }

    /// Makes a split that costs no allowance, since it is sure to end. Without one, the goal is stuck.
    fn by_free_splits(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        if let Some(var) = self.awaited_variable(branch) {
            return self.each_case(branch, var, goal, |_, _, _| {});
        }
        if let Some(condition) = self.condition_in_goal(branch, goal) {
            return self.by_condition(branch, condition, goal);
        }
        if self.theory.refresh(&mut branch.context) {
            return self.solve(branch, goal);
        }
        match self.condition_in_context(branch) {
            Some(condition) => self.by_condition(branch, condition, goal),
            None => self.when_stuck(branch, goal),
        }
    }

    /// Splits on a condition. A lemma about a whole case of the induction can be simpler than one
    /// for each of its parts, so such a case is reported too, and its lemmas are used first.
    fn by_condition(
        &mut self,
        branch: &mut Branch,
        condition: Term,
        goal: Equation,
    ) -> Option<Proof> {
        if !branch.is_whole_case || self.hypothesis.is_none() || self.theory.meter.exhausted() {
            return self.split(branch, condition, goal);
        }
        let subgoal = self.subgoal(branch, goal);
        if self.add_proved_lemmas(branch, &subgoal) {
            return self.solve(branch, goal);
        }
        let recorded = self.failure.stuck.len();
        let proof = self.split(branch, condition, goal);
        if proof.is_none() {
            // It goes behind the first subgoal that the split got stuck on.
            let place = self.failure.stuck.len().min(recorded + 1);
            let whole = StuckSubgoal { subgoal, split_cost: UNSPLIT_SUBGOAL_COST };
            self.failure.stuck.insert(place, whole);
        }
        proof
    }
}
