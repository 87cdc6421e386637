//! A choice between equations of one call, as Why3 states a definition.

use crate::logic::{Head, Op, Term};
use crate::read::error::Result;
use crate::read::pipeline::builder::{Builder, Role};

impl Builder<'_> {
    /// Turns `ite c (f x = a) (f x = b)` into `f x = ite c a b`. Leaves any other formula alone.
    pub(super) fn join_branches(&mut self, formula: Term) -> Result<Term> {
        if !self.reading.joins_branches || self.program.head(formula) != Head::Op(Op::Ite) {
            return Ok(formula);
        }
        let Some(call) = self.defined_call(formula) else { return Ok(formula) };
        let Some(value) = self.value_given_to(call, formula)? else { return Ok(formula) };
        self.has_joined_branches = true;
        Ok(self.program.op(Op::Eq, &[call, value]))
    }

    /// The call of a declared function that the first branch gives a value.
    fn defined_call(&self, formula: Term) -> Option<Term> {
        let call = match (self.program.head(formula), self.program.args(formula)) {
            (Head::Op(Op::Ite), &[_, first, _]) => return self.defined_call(first),
            (Head::Op(Op::Eq | Op::Not), &[first, ..]) => first,
            _ => formula,
        };
        let is_general = self.program.args(call).iter().all(|&a| self.program.as_var(a).is_some());
        let has_arguments = !self.program.args(call).is_empty();
        (self.role(call) == Some(Role::Declared) && is_general && has_arguments).then_some(call)
    }

    /// The term that the formula says the call is equal to, if it says just that.
    fn value_given_to(&mut self, call: Term, formula: Term) -> Result<Option<Term>> {
        self.spend(1)?;
        Ok(match (self.program.head(formula), &self.program.args_owned(formula)[..]) {
            _ if formula == call => Some(Term::TRUE),
            (Head::Op(Op::Not), &[denied]) if denied == call => Some(Term::FALSE),
            (Head::Op(Op::Eq), &[left, right]) if left == call => Some(right),
            (Head::Op(Op::Ite), &[condition, first, second]) => {
                let values =
                    self.value_given_to(call, first)?.zip(self.value_given_to(call, second)?);
                values.map(|(first, second)| self.program.op(Op::Ite, &[condition, first, second]))
            }
            _ => None,
        })
    }
}
