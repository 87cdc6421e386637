//! The calls that a function makes to itself, each with the conditions under which it is made.

use super::tuning::MOST_RECURSIVE_CALLS;
use crate::deduce::Theory;
use crate::logic::{Args, Equation, FunId, Head, Op, Term};

/// One step of a recursion.
pub(super) struct RecursiveCall {
    /// The matches and guards on the way to the call.
    pub conditions: Vec<Equation>,
    /// The arguments of the caller, as its equation has them.
    pub before: Args,
    /// The arguments of the call.
    pub after: Args,
}

/// Whether the term calls a function with an irregular recursion: one that is not always on a
/// direct field, so that structural induction does not follow it.
pub(super) fn is_irregular_call(theory: &Theory, term: Term) -> bool {
    let Some(fun) = theory.program.as_call(term) else { return false };
    let recursion = theory.recursion(fun);
    recursion.is_recursive() && !recursion.one_step
}

/// The calls that a function makes to itself, directly or through a wrapper in its group.
pub(super) fn recursive_calls(theory: &mut Theory, fun: FunId) -> Vec<RecursiveCall> {
    let recursion = theory.recursion(fun);
    let mut calls = Vec::new();
    for rule in &recursion.rules {
        let mut collector = Collector {
            fun,
            group: &recursion.group,
            before: theory.program.args_owned(rule.trigger),
            conditions: Vec::new(),
            calls: &mut calls,
        };
        // Each premise is a match, whose scrutinee is evaluated under the premises before it.
        for &premise in &rule.statement.premises {
            collector.visit(theory, premise.left);
            collector.conditions.push(premise);
        }
        collector.visit(theory, rule.result());
    }
    calls
}

/// A walk over one equation of a function.
struct Collector<'a> {
    fun: FunId,
    group: &'a [FunId],
    before: Args,
    /// What holds at the term being visited.
    conditions: Vec<Equation>,
    calls: &'a mut Vec<RecursiveCall>,
}

impl Collector<'_> {
    fn visit(&mut self, theory: &mut Theory, term: Term) {
        if self.calls.len() >= MOST_RECURSIVE_CALLS
            || !theory.functions_in([term]).iter().any(|callee| self.group.contains(callee))
        {
            return;
        }
        if let Some(call) = self.as_own_call(theory, term) {
            self.calls.push(RecursiveCall {
                conditions: self.conditions.clone(),
                before: self.before.clone(),
                after: theory.program.args_owned(call),
            });
        }
        let head = theory.program.head(term);
        let args = theory.program.args_owned(term);
        for (at, &arg) in args.iter().enumerate() {
            let outer = self.conditions.len();
            if let Some(value) = guard_value(head, at) {
                self.conditions.push(Equation::new(args[0], value));
            }
            self.visit(theory, arg);
            self.conditions.truncate(outer);
        }
    }

    /// The term as a call of the function, if it is one or calls a wrapper that simplifies to one.
    fn as_own_call(&self, theory: &mut Theory, term: Term) -> Option<Term> {
        let callee = theory.program.as_call(term)?;
        if callee == self.fun {
            return Some(term);
        }
        if !self.group.contains(&callee) {
            return None;
        }
        let unfolded = theory.simplified(term);
        (theory.program.as_call(unfolded) == Some(self.fun)).then_some(unfolded)
    }
}

/// The value that an operator's first argument must have for the one at `at` to be evaluated.
fn guard_value(head: Head, at: usize) -> Option<Term> {
    match (head, at) {
        (Head::Op(Op::Ite | Op::And), 1) => Some(Term::TRUE),
        (Head::Op(Op::Ite), 2) | (Head::Op(Op::Or), 1) => Some(Term::FALSE),
        _ => None,
    }
}
