//! Why a call does not unfold.

use super::Simplifier;
use super::gate::Gate;
use crate::deduce::rule::Rule;
use crate::logic::{Head, Op, Program, SortId, Subst, Term};

/// The term whose constructor a call is waiting for.
#[derive(Clone, Copy)]
pub(crate) struct Blocker {
    pub term: Term,
    /// Whether the call is already partly matched, so that cases on the term finish a step
    /// instead of starting one.
    pub begun: bool,
}

/// How far a term matches a pattern.
#[derive(Default)]
struct PartialMatch {
    /// The first subterm that is no constructor where the pattern has one.
    waiting: Option<Term>,
    /// Whether any constructor has been compared.
    begun: bool,
}

impl PartialMatch {
    /// Whether some instance of the term could match the pattern.
    fn extend(&mut self, program: &Program, pattern: Term, term: Term, subst: &mut Subst) -> bool {
        match (program.head(pattern), program.head(term)) {
            (Head::Var(var), _) if subst.get(var).is_none() => subst.bind(var, term),
            (Head::Ctor(wanted), Head::Ctor(found)) => {
                self.begun = true;
                return wanted == found && self.extend_arguments(program, pattern, term, subst);
            }
            (Head::Ctor(_), _) => self.waiting = self.waiting.or(Some(term)),
            _ => {}
        }
        true
    }

    fn extend_arguments(
        &mut self,
        program: &Program,
        pattern: Term,
        term: Term,
        subst: &mut Subst,
    ) -> bool {
        let mut pairs = program.args(pattern).iter().zip(program.args(term));
        pairs.all(|(&inner, &arg)| self.extend(program, inner, arg, subst))
    }
}

impl Simplifier<'_> {
    /// What the first equation that could still apply to a call in normal form is waiting for.
    pub(in crate::deduce) fn blocker(&mut self, call: Term) -> Option<Blocker> {
        let mut blocking = None;
        let mut begun = false;
        for rule in self.recursions.rules(self.program.as_call(call)?) {
            let mut partial = PartialMatch::default();
            let mut subst = Subst::default();
            if !partial.extend_arguments(self.program, rule.trigger, call, &mut subst) {
                continue;
            }
            begun |= partial.begun;
            blocking = blocking.or(partial.waiting);
            if blocking.is_none() {
                blocking = self.undecided_condition(rule, call, subst);
                // A rule that waits for a condition has matched all its patterns.
                begun |= blocking.is_some();
            }
        }
        blocking.map(|term| Blocker { term, begun })
    }

    /// The first undecided condition of a rule whose constructors all match.
    fn undecided_condition(&mut self, rule: &Rule, call: Term, mut subst: Subst) -> Option<Term> {
        if !self.program.matches(rule.trigger, call, &mut Subst::default()) {
            return repeated_variable_test(self.program, rule.trigger, call, &subst);
        }
        for premise in &rule.statement.premises {
            if !self.binds_all(&subst, premise.left) {
                return None;
            }
            let scrutinee = self.program.substitute(premise.left, &subst);
            let value = self.normalize(scrutinee).right;
            if self.program.as_ctor(premise.right).is_some() {
                let mut partial = PartialMatch::default();
                if !partial.extend(self.program, premise.right, value, &mut subst) {
                    return None;
                }
                if partial.waiting.is_some() {
                    return partial.waiting;
                }
            } else {
                let wanted = self.program.substitute(premise.right, &subst);
                let test = self.program.op(Op::Eq, &[value, wanted]);
                match self.normalize(test).right {
                    Term::TRUE => {}
                    Term::FALSE => return None,
                    undecided => return Some(undecided),
                }
            }
        }
        if !rule.is_gated() {
            return None;
        }
        let body = self.program.substitute(rule.result(), &subst);
        match self.gate(call, body, true) {
            Gate::WaitsFor(condition) => Some(condition),
            Gate::Open | Gate::Closed => None,
        }
    }
}

/// The equality that a pattern with a repeated variable asks for.
fn repeated_variable_test(
    program: &mut Program,
    pattern: Term,
    term: Term,
    subst: &Subst,
) -> Option<Term> {
    if let Some(first) = program.as_var(pattern).and_then(|var| subst.get(var)) {
        let comparable = first != term && program.sort(term) != SortId::BOOL;
        return comparable.then(|| program.op(Op::Eq, &[first, term]));
    }
    let mut pairs = program.args_owned(pattern).into_iter().zip(program.args_owned(term));
    pairs.find_map(|(inner, arg)| repeated_variable_test(program, inner, arg, subst))
}
