//! The Boolean and the witnesses that stand for each call of a quantifier's predicate.

use std::collections::{HashMap, HashSet};

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{Equation, FunId, Head, TermId};

use super::continuing;
use crate::logic::Entailment;
use crate::lower::idioms::convertible;
use crate::lower::quantifier::formula::assigned;
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, Name, Node, Step, lambda, named};

/// A quantifier's predicate with its arguments.
#[derive(Clone)]
pub(super) struct Call {
    pub predicate: FunId,
    pub args: Vec<Expr>,
}

/// What stands for one call. With `B` the body of a `forall`, `at_witness` says that `B` there
/// entails `value = true`, and `at_each` that this entails `B` anywhere. With `B` what an `exists`
/// seeks, `value = false` entails `B` at the witness, and `B` anywhere entails that.
#[derive(Clone)]
pub(super) struct Decision {
    pub value: Name,
    pub witnesses: Vec<Expr>,
    pub at_witness: Expr,
    pub at_each: Expr,
}

/// What the context holds at one place of a proof.
#[derive(Clone, Default)]
pub struct Decisions {
    decided: Vec<(Call, Decision)>,
    /// The calls whose `forall` is proved, with the proofs.
    pub(super) proved: Vec<(Call, Expr)>,
    /// The pattern of each variable that has been split.
    patterns: HashMap<Name, Expr>,
    /// Present while new calls may be decided.
    deciding: Option<Deciding>,
}

#[derive(Clone, Default)]
struct Deciding {
    /// The calls decided so far, with what introduces each.
    introductions: Vec<(Expr, Vec<Name>)>,
    /// The predicate and the value of every call that was met, in order.
    met: Vec<(FunId, Name)>,
}

impl Decisions {
    fn same(&self, a: &Expr, b: &Expr) -> bool {
        let pattern = |expr: &Expr| match &**expr {
            Node::Name(name) => self.patterns.get(name),
            _ => None,
        };
        match (pattern(a), pattern(b), &**a, &**b) {
            (Some(a), ..) => self.same(a, b),
            (_, Some(b), ..) => self.same(a, b),
            (.., Node::Name(a), Node::Name(b)) => a == b,
            (.., Node::Builtin(a), Node::Builtin(b)) => a == b,
            (.., Node::Int(a), Node::Int(b)) => a == b,
            (.., Node::Apply(f, xs), Node::Apply(g, ys)) => {
                self.same(f, g) && self.all_same(xs, ys)
            }
            (.., Node::Op(f, xs), Node::Op(g, ys)) => f == g && self.all_same(xs, ys),
            (.., Node::If(a, b, c), Node::If(x, y, z)) => {
                self.same(a, x) && self.same(b, y) && self.same(c, z)
            }
            _ => false,
        }
    }

    fn all_same(&self, xs: &[Expr], ys: &[Expr]) -> bool {
        xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| self.same(x, y))
    }

    /// What a table has for a call.
    pub(super) fn find<'t, T>(&self, table: &'t [(Call, T)], call: &Call) -> Option<&'t T> {
        let is_call = |other: &Call| {
            other.predicate == call.predicate && self.all_same(&other.args, &call.args)
        };
        table.iter().find(|(other, _)| is_call(other)).map(|(_, entry)| entry)
    }

    pub(super) fn decision(&self, call: &Call) -> Option<Decision> {
        self.find(&self.decided, call).cloned()
    }

    /// Notes that a variable is split, and tells whether each call still has only one decision.
    pub(super) fn split(&mut self, variable: Name, pattern: Expr) -> bool {
        self.patterns.insert(variable, pattern);
        self.decided.iter().all(|(call, decision)| {
            self.find(&self.decided, call).is_some_and(|first| first.value == decision.value)
        })
    }
}

impl Lowering<'_> {
    /// What stands for a call of a predicate or a witness, in a scope that decides them.
    pub(in crate::lower) fn decided_call(
        &mut self,
        function: FunId,
        args: &[Expr],
        scope: &Scope,
    ) -> Option<Expr> {
        if !scope.decides {
            return None;
        }
        if let Some(predicate) = self.predicate(function) {
            return Some(
                self.term(predicate.body, &assigned(predicate.params, args.to_vec(), scope)),
            );
        }
        let quantifier = self.quantifier_of(function)?;
        let call = Call { predicate: quantifier.predicate, args: args.to_vec() };
        let known = self.quantifiers.decisions.decision(&call);
        let Some(decision) = known.or_else(|| self.decide_call(quantifier, call, scope)) else {
            return Some(self.give_up());
        };
        if let Some(deciding) = &mut self.quantifiers.decisions.deciding {
            deciding.met.push((quantifier.predicate, decision.value.clone()));
        }
        let index = quantifier.witnesses.iter().position(|&witness| witness == function);
        Some(index.map_or(named(&decision.value), |index| decision.witnesses[index].clone()))
    }

    fn decide_call(
        &mut self,
        quantifier: &Quantifier,
        call: Call,
        scope: &Scope,
    ) -> Option<Decision> {
        // Nothing is decided under the binder of the property.
        let mut deciding = self.quantifiers.decisions.deciding.take()?;
        let property = self.property(quantifier, call.args.clone(), scope)?;
        let lemma = match self.sought(quantifier) {
            Some(_) => Entailment::DecideExists,
            None => Entailment::DecideForall,
        };
        let any = quantifier.bound.iter().map(|&x| self.inhabitant(self.certificate[x].sort));
        let any = tuple(any.collect());

        let names = ["b", "w", "at_witness", "at_each"].map(|name| self.names.global(name));
        deciding.introductions.push((lemma.of([any, property]), names.to_vec()));
        let [value, witness, at_witness, at_each] = names;
        let witnesses = components(named(&witness), quantifier.bound.len());
        let decision =
            Decision { value, witnesses, at_witness: named(&at_witness), at_each: named(&at_each) };
        self.quantifiers.decisions.decided.push((call, decision.clone()));
        self.quantifiers.decisions.deciding = Some(deciding);
        Some(decision)
    }

    /// The body of a `forall`, or what an `exists` seeks, as a function of the bound variables.
    pub(super) fn property(
        &mut self,
        quantifier: &Quantifier,
        args: Vec<Expr>,
        scope: &Scope,
    ) -> Option<Expr> {
        let mut scope = assigned(&quantifier.params, args, scope);
        let binders = self.bind(&quantifier.bound, &mut scope);
        let variable = binders.first()?.0.clone();
        let values = components(named(&variable), binders.len());
        let sorts = binders.into_iter().map(|(_, sort)| sort);
        let sort = sorts.rev().reduce(|rest, first| Entailment::Product.of([first, rest]))?;
        let body = self.sought(quantifier).unwrap_or(quantifier.body);
        let body = self.meaning(body, &assigned(&quantifier.bound, values, &scope));
        Some(lambda((variable, sort), body))
    }

    /// Decides the calls in some terms, and lists the predicate and the value of each.
    pub(super) fn decide(
        &mut self,
        terms: &[TermId],
        scope: &Scope,
        out: &mut Vec<Step>,
    ) -> Vec<(FunId, Name)> {
        self.quantifiers.decisions.deciding = Some(Deciding::default());
        self.terms(terms, scope);
        let deciding = self.quantifiers.decisions.deciding.take().unwrap_or_default();
        for (lemma, names) in deciding.introductions {
            out.extend([continuing(lemma), Step::Intro(names)]);
        }
        deciding.met
    }

    /// Decides the calls of a goal that an earlier one reduces to, so that the two stay convertible.
    pub(super) fn decide_reduced(
        &mut self,
        old: Equation,
        new: Equation,
        scope: &Scope,
        out: &mut Vec<Step>,
    ) {
        let old_calls = self.calls_in(old);
        for new_call in self.calls_in(new) {
            for &old_call in &old_calls {
                self.share_decision(old_call, new_call, scope, out);
            }
        }
        let [before, after] =
            [old, new].map(|goal| self.decide(&[goal.left, goal.right], scope, out));
        // Two calls with different values may be convertible, and one may have become the other.
        for (predicate, value) in before.iter().chain(&after) {
            let of = |calls: &[(FunId, Name)]| -> Vec<Name> {
                calls.iter().filter(|(p, _)| p == predicate).map(|(_, v)| v.clone()).collect()
            };
            let (before, after) = (of(&before), of(&after));
            if before != after && before.iter().chain(&after).any(|other| other != value) {
                self.give_up();
            }
        }
    }

    /// Gives a new call the decision of an old one, if their arguments are convertible.
    fn share_decision(&mut self, old: TermId, new: TermId, scope: &Scope, out: &mut Vec<Step>) {
        let certificate = self.certificate;
        let (Some(predicate), old_args, new_args) =
            (self.predicate_called(old), &certificate[old].args, &certificate[new].args)
        else {
            return;
        };
        if self.predicate_called(new) != Some(predicate)
            || !old_args.iter().zip(new_args).all(|(&a, &b)| convertible(certificate, a, b))
        {
            return;
        }
        self.decide(new_args, scope, out);
        let [old, new] =
            [old_args, new_args].map(|args| Call { predicate, args: self.terms(args, scope) });
        let decisions = &mut self.quantifiers.decisions;
        if let (Some(decision), None) = (decisions.decision(&old), decisions.decision(&new)) {
            decisions.decided.push((new, decision));
        }
    }

    /// The predicate of the quantifier whose predicate or witness a term calls.
    pub(super) fn predicate_called(&self, id: TermId) -> Option<FunId> {
        let Head::Call(function) = self.certificate[id].head else { return None };
        self.quantifier_of(function).map(|quantifier| quantifier.predicate)
    }

    /// The calls of predicates and witnesses, each after those inside it.
    pub(super) fn calls_in(&self, equation: Equation) -> Vec<TermId> {
        let mut pending = vec![equation.left, equation.right];
        let mut seen = HashSet::new();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(&self.certificate[id].args);
            }
        }
        let calls = seen.into_iter().filter(|&id| self.predicate_called(id).is_some());
        let mut calls: Vec<TermId> = calls.collect();
        calls.sort_unstable();
        calls
    }
}

/// Several bound variables are decided at once, as pairs nested to the right.
pub(super) fn tuple(values: Vec<Expr>) -> Expr {
    let pairs = values.into_iter().rev().reduce(|rest, first| Entailment::Pair.of([first, rest]));
    pairs.unwrap_or_else(crate::lower::quantifier::inferred)
}

fn components(mut tuple: Expr, count: usize) -> Vec<Expr> {
    let mut components = Vec::new();
    for _ in 1..count {
        components.push(Entailment::First.of([tuple.clone()]));
        tuple = Entailment::Second.of([tuple]);
    }
    components.push(tuple);
    components
}
