//! Why a call does not unfold.

use super::rule::{Kind, Rule};
use super::{Context, Theory};
use crate::logic::{Head, Op, SortId, Subst, Term};

/// The term whose constructor a call is waiting for.
#[derive(Clone, Copy)]
pub(crate) struct Blocker {
    pub term: Term,
    /// Whether the call is already partly matched, so that cases on the term finish a step
    /// instead of starting one.
    pub begun: bool,
}

#[derive(Default)]
struct Fit {
    waiting: Option<Term>,
    begun: bool,
}

impl Theory {
    /// What a call in normal form is waiting for.
    pub(crate) fn blocker(&mut self, context: &mut Context, call: Term) -> Option<Blocker> {
        let recursion = self.recursion(self.program.as_call(call)?);
        let mut found: Option<Blocker> = None;
        let mut begun = false;
        for rule in &recursion.rules {
            let (mut fit, mut subst) = (Fit::default(), Subst::default());
            let mut pairs = self.program.args(rule.trigger).iter().zip(self.program.args(call));
            if !pairs.all(|(&pattern, &arg)| self.fits(pattern, arg, &mut subst, &mut fit)) {
                continue;
            }
            begun |= fit.begun;
            if found.is_none() {
                let term = fit.waiting.or_else(|| self.open_guard(context, rule, call, subst));
                found = term.map(|term| Blocker { term, begun: fit.waiting.is_none() });
            }
        }
        found.map(|blocker| Blocker { begun: begun || blocker.begun, ..blocker })
    }

    /// Whether some instance of the term could match the pattern.
    fn fits(&self, pattern: Term, term: Term, subst: &mut Subst, fit: &mut Fit) -> bool {
        let program = &self.program;
        match (program.head(pattern), program.head(term)) {
            (Head::Var(var), _) if subst.get(var).is_none() => subst.bind(var, term),
            (Head::Ctor(a), Head::Ctor(b)) => {
                fit.begun = true;
                let mut fields = program.args(pattern).iter().zip(program.args(term));
                return a == b
                    && fields.all(|(&inner, &field)| self.fits(inner, field, subst, fit));
            }
            (Head::Ctor(_), _) => fit.waiting = fit.waiting.or(Some(term)),
            _ => {}
        }
        true
    }

    /// The first undecided condition of a rule whose patterns fit.
    fn open_guard(
        &mut self,
        context: &mut Context,
        rule: &Rule,
        call: Term,
        mut subst: Subst,
    ) -> Option<Term> {
        let mut exact = Subst::default();
        if !self.program.matches(rule.trigger, call, &mut exact) {
            return self.repeated_variable(rule.trigger, call, &subst);
        }
        for premise in &rule.statement.premises {
            if self.program.variables_of([premise.left]).iter().any(|&var| subst.get(var).is_none())
            {
                return None;
            }
            let scrutinee = self.program.substitute(premise.left, &subst);
            let value = self.normalize(context, scrutinee).right;
            if self.program.as_ctor(premise.right).is_none() {
                let wanted = self.program.substitute(premise.right, &subst);
                match self.undecided_equality(context, value, wanted) {
                    Term::TRUE => continue,
                    test => return Some(test).filter(|&test| test != Term::FALSE),
                }
            }
            let mut fit = Fit::default();
            if !self.fits(premise.right, value, &mut subst, &mut fit) {
                return None;
            }
            if fit.waiting.is_some() {
                return fit.waiting;
            }
        }
        if rule.kind != (Kind::Constraint { gated: true }) {
            return None;
        }
        let body = self.program.substitute(rule.result(), &subst);
        self.open_gate(context, call, body, false).err().flatten()
    }

    fn undecided_equality(&mut self, context: &mut Context, a: Term, b: Term) -> Term {
        let test = self.program.op(Op::Eq, &[a, b]);
        self.normalize(context, test).right
    }

    /// The equality that a pattern with a repeated variable asks for.
    fn repeated_variable(&mut self, pattern: Term, term: Term, subst: &Subst) -> Option<Term> {
        if let Some(first) = self.program.as_var(pattern).and_then(|var| subst.get(var)) {
            let comparable = first != term && self.program.sort(term) != SortId::BOOL;
            return comparable.then(|| self.program.op(Op::Eq, &[first, term]));
        }
        let pairs = self.program.args_owned(pattern).into_iter().zip(self.program.args_owned(term));
        pairs.into_iter().find_map(|(inner, arg)| self.repeated_variable(inner, arg, subst))
    }
}
