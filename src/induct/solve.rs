//! Proving one goal on one branch: simplify it, take it apart, and split what is undecided.

use super::{Attempt, Branch};
use crate::logic::{Equation, Head, Op, Term, VarId};
use crate::proof::Proof;

impl Attempt<'_> {
    pub(super) fn induct(&mut self, branch: &Branch, var: VarId, goal: Equation) -> Option<Proof> {
        let (term, sort) = (self.theory.program.var(var), self.theory.program[var].sort);
        self.each_case(branch, term, goal, |attempt, case, fields| {
            let program = &attempt.theory.program;
            case.smaller =
                fields.iter().copied().filter(|&field| program[field].sort == sort).collect();
            attempt.add_plain_hypotheses(case, var);
        })
    }

    pub(super) fn solve(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        if let Some(absurd) = &branch.context.absurd {
            return Some(absurd.clone().explode(goal));
        }
        if self.theory.meter.exhausted() {
            return None;
        }
        let [left, right] =
            goal.sides().map(|side| self.theory.normalize(&mut branch.context, side));
        let goal = Equation::new(left.right, right.right);
        let rest = match self.theory.same_value(&mut branch.context, goal) {
            Some(proof) => proof,
            None if self.add_matching_hypotheses(branch, goal) => self.solve(branch, goal)?,
            None => self.take_apart(branch, goal)?,
        };
        Some(Proof::sides(left, right, rest))
    }

    /// Solves a goal on a copy of the branch, since solving adds to the branch.
    pub(super) fn solve_aside(&mut self, branch: &Branch, goal: Equation) -> Option<Proof> {
        if goal.left == goal.right {
            Some(Proof::refl(goal.left))
        } else {
            self.solve(&mut branch.clone(), goal)
        }
    }

    /// Proves `f a.. = f b..` argument by argument.
    pub(super) fn by_arguments(&mut self, branch: &Branch, goal: Equation) -> Option<Proof> {
        let [left, right] = goal.sides().map(|side| self.theory.program.args_owned(side));
        let parts =
            left.into_iter().zip(right).map(|(a, b)| self.solve_aside(branch, Equation::new(a, b)));
        let parts: Vec<Proof> = parts.collect::<Option<_>>()?;
        Some(self.theory.program.congruence(goal.left, &parts))
    }

    fn take_apart(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let program = &self.theory.program;
        let args = program.args_owned(goal.left);
        match (program.head(goal.left), goal.right.as_bool()) {
            (_, None) if goal.left.as_bool().is_some() => {
                Some(self.take_apart(branch, goal.flipped())?.flipped())
            }
            (head @ Head::Ctor(_), _) if head == program.head(goal.right) => {
                self.by_arguments(branch, goal)
            }
            (Head::Ctor(_), _)
                if program.as_ctor(goal.right).is_some() && goal != Equation::ABSURD =>
            {
                Some(self.take_apart(branch, Equation::ABSURD)?.explode(goal))
            }
            (Head::Op(Op::Eq), Some(true)) => {
                let same = self.solve(branch, Equation::new(args[0], args[1]))?;
                Some(self.theory.program.eq_intro(same))
            }
            (Head::Op(op @ Op::Not), Some(value))
            | (Head::Op(op @ Op::And), Some(value @ true))
            | (Head::Op(op @ Op::Or), Some(value @ false)) => {
                let wanted = Term::from_bool(value != (op == Op::Not));
                let parts =
                    args.iter().map(|&arg| self.solve_aside(branch, Equation::new(arg, wanted)));
                let parts: Vec<Proof> = parts.collect::<Option<_>>()?;
                let known = self.theory.program.congruence(goal.left, &parts);
                let computed = Proof::reduce(known.right, goal.right);
                Some(known.then(computed))
            }
            _ => match self.theory.embedded(goal) {
                Some(images) => {
                    let same = self.solve(branch, images)?;
                    self.theory.by_injectivity(goal, same)
                }
                None => self.split_or_stick(branch, goal),
            },
        }
    }

    fn split_or_stick(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        if let Some(var) = self.awaited_variable(branch) {
            return self.each_case(branch, var, goal, |_, _, _| {});
        }
        let mut open = self.open_condition(branch, &goal.sides(), true);
        if open.is_none() {
            if self.theory.refresh(&mut branch.context) {
                return self.solve(branch, goal);
            }
            let known: Vec<Term> = branch.context.terms().collect();
            open = self.open_condition(branch, &known, false);
        }
        let Some(term) = open else { return self.when_stuck(branch, goal) };
        let (before, whole) = (self.stuck.len(), branch.untouched && self.hypothesis.is_some());
        let subgoal = (whole && !self.theory.meter.exhausted()).then(|| self.subgoal(branch, goal));
        if subgoal.as_ref().is_some_and(|subgoal| self.take_advice(branch, subgoal)) {
            return self.solve(branch, goal);
        }
        let proof = self.split(branch, term, goal);
        if let (None, Some(subgoal)) = (&proof, subgoal) {
            // A lemma about the goal before its splits can be simpler than one for each of them.
            self.stuck.insert(self.stuck.len().min(before + 1), (subgoal, 1));
        }
        proof
    }
}
