//! Passes between a proposition and its Boolean form, once the calls in it are decided.
//!
//! `A` *entails* `B` if `A -> (B -> R) -> R`, for the goal `R` of the proof.

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::TermId;

use super::decisions::{Call, Decision, tuple};
use crate::logic::{Entailment, Logic};
use crate::lower::quantifier::formula::{Claim, Form, assigned};
use crate::lower::quantifier::inferred;
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, Step, apply, lambda, named, values_of};

impl Lowering<'_> {
    /// That the proposition of a claim entails its equation.
    pub(super) fn encoding(&mut self, claim: Claim, scope: &Scope) -> Expr {
        if !self.is_quantified_claim(claim) {
            return forward(self.reflection(claim, scope));
        }
        let (encode, decode) = (Self::term_encoding, Self::term_decoding);
        match self.form(claim) {
            Form::Atom => forward(self.reflection(claim, scope)),
            Form::Negb(a) => {
                let negb = forward(Logic::Negb.of([self.term(a, scope)]));
                then(self.encoding(Claim::Fails(a), scope), negb)
            }
            Form::Test(a, b) => {
                let test = forward(self.test_reflection(a, b, scope));
                then(self.encoding(Claim::Equal(a, b), scope), test)
            }
            Form::Not(a) => Entailment::EncodeNot.of([decode(self, a, scope)]),
            Form::And(a, b) => {
                Entailment::EncodeAnd.of([a, b].map(|part| encode(self, part, scope)))
            }
            Form::Or(a, b) => Entailment::EncodeOr.of([a, b].map(|part| encode(self, part, scope))),
            Form::Implies(a, b) => {
                Entailment::EncodeImplies.of([decode(self, a, scope), encode(self, b, scope)])
            }
            Form::Iff(a, b) => {
                let both = |part| [encode(self, part, scope), decode(self, part, scope)];
                Entailment::EncodeIff.of([a, b].map(both).concat())
            }
            Form::If(..) => self.give_up(),
            Form::Forall(quantifier, args) => {
                let Some(decision) = self.decision(quantifier, args, scope) else {
                    return self.give_up();
                };
                let all = (self.fresh("H", &mut scope.clone()), self.proposition(claim, scope));
                let instance = apply(named(&all.0), decision.witnesses);
                let at_witness = match self.sought(quantifier) {
                    Some(_) => Entailment::EncodeNot.of([decision.at_witness]),
                    None => decision.at_witness,
                };
                then(implied(lambda(all, instance)), at_witness)
            }
            Form::Exists(quantifier, args, _) => {
                let Some(decision) = self.decision(quantifier, args, scope) else {
                    return self.give_up();
                };
                let binders = self.bind(&quantifier.bound, &mut scope.clone());
                let instance = apply(decision.at_each, [tuple(values_of(&binders))]);
                let step = |inner, binder| Entailment::EncodeExists.of([lambda(binder, inner)]);
                binders.into_iter().rfold(instance, step)
            }
            Form::Defined(predicate, args) => {
                let scope = self.called(predicate.params, args, scope);
                encode(self, predicate.body, &scope)
            }
        }
    }

    /// That the equation of a claim entails its proposition. A `forall` must be proved already.
    pub(super) fn decoding(&mut self, claim: Claim, scope: &Scope) -> Expr {
        if !self.is_quantified_claim(claim) {
            return backward(self.reflection(claim, scope));
        }
        let decode = Self::term_decoding;
        match self.form(claim) {
            Form::Negb(a) => {
                let negb = backward(Logic::Negb.of([self.term(a, scope)]));
                then(negb, self.decoding(Claim::Fails(a), scope))
            }
            Form::And(a, b) => {
                Entailment::DecodeAnd.of([a, b].map(|part| decode(self, part, scope)))
            }
            Form::Or(a, b) => Entailment::DecodeOr.of([a, b].map(|part| decode(self, part, scope))),
            Form::Implies(a, b) if !self.is_quantified(a) => {
                let premise = self.reflection(Claim::Holds(a), scope);
                Entailment::DecodeImplies.of([premise, decode(self, b, scope)])
            }
            Form::Forall(quantifier, args) => {
                let call = self.call(quantifier, args, scope);
                let decisions = &self.quantifiers.decisions;
                match decisions.find(&decisions.proved, &call).cloned() {
                    Some(proof) => implied(lambda(("_".into(), self.encoded(claim, scope)), proof)),
                    None => self.give_up(),
                }
            }
            Form::Exists(quantifier, args, sought) => {
                let Some(decision) = self.decision(quantifier, args, scope) else {
                    return self.give_up();
                };
                let outer = self.called(&quantifier.params, args, scope);
                let mut entails = decision.at_witness;
                for (index, witness) in decision.witnesses.iter().enumerate().rev() {
                    let earlier = decision.witnesses[..index].to_vec();
                    let mut scope = assigned(&quantifier.bound, earlier, &outer);
                    let binder = self.bind(&quantifier.bound[index..=index], &mut scope).remove(0);
                    let rest = self.existential(&quantifier.bound[index + 1..], sought, &scope);
                    let found = Entailment::Found.of([lambda(binder, rest), witness.clone()]);
                    entails = then(entails, implied(found));
                }
                entails
            }
            Form::Defined(predicate, args) => {
                let scope = self.called(predicate.params, args, scope);
                decode(self, predicate.body, &scope)
            }
            _ => self.give_up(),
        }
    }

    pub(super) fn term_encoding(&mut self, id: TermId, scope: &Scope) -> Expr {
        self.within_budget(|this| this.encoding(Claim::Holds(id), scope))
    }

    fn term_decoding(&mut self, id: TermId, scope: &Scope) -> Expr {
        self.within_budget(|this| this.decoding(Claim::Holds(id), scope))
    }

    fn within_budget(&mut self, build: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if !self.budget.enter() {
            return inferred();
        }
        let built = build(self);
        self.budget.leave();
        built
    }

    /// That the premise of an elimination entails its conclusion. The instance has the arguments of
    /// the predicate, and then a term for each bound variable.
    pub(super) fn eliminated(
        &mut self,
        quantifier: &Quantifier,
        instance: &[TermId],
        scope: &Scope,
        out: &mut Vec<Step>,
    ) -> Expr {
        let (args, values) = instance.split_at(quantifier.params.len());
        let Some(decision) = self.decision(quantifier, args, scope) else { return self.give_up() };
        let values = self.terms(values, scope);
        let at_values = apply(decision.at_each, [tuple(values.clone())]);
        let scope =
            assigned(&quantifier.bound, values, &self.called(&quantifier.params, args, scope));
        self.decide(&[quantifier.body], &scope, out);
        let Some(sought) = self.sought(quantifier) else {
            return then(at_values, self.term_encoding(quantifier.body, &scope));
        };
        let refutes = then(self.term_decoding(sought, &scope), at_values);
        let negb = forward(Logic::Negb.of([self.term(sought, &scope)]));
        then(Entailment::Contrapose.of([refutes]), negb)
    }

    /// That the premise of an introduction entails its conclusion.
    pub(super) fn introduced(
        &mut self,
        quantifier: &Quantifier,
        args: &[TermId],
        scope: &Scope,
    ) -> Expr {
        let Some(decision) = self.decision(quantifier, args, scope) else { return self.give_up() };
        let scope = self.called(&quantifier.params, args, scope);
        let scope = assigned(&quantifier.bound, decision.witnesses, &scope);
        let Some(sought) = self.sought(quantifier) else {
            return then(self.term_decoding(quantifier.body, &scope), decision.at_witness);
        };
        let finds = then(decision.at_witness, self.term_encoding(sought, &scope));
        let negb = backward(Logic::Negb.of([self.term(sought, &scope)]));
        then(negb, Entailment::Contrapose.of([finds]))
    }

    /// Notes each `forall` that a proof of a claim's proposition proves.
    pub(super) fn learn(&mut self, claim: Claim, proof: Expr, scope: &Scope) {
        if !self.is_quantified_claim(claim) || !self.budget.enter() {
            return;
        }
        match self.form(claim) {
            Form::Forall(quantifier, args) => {
                let call = self.call(quantifier, args, scope);
                self.quantifiers.decisions.proved.push((call, proof));
            }
            Form::And(a, b) => {
                self.learn(Claim::Holds(a), Logic::Forward.of([proof.clone()]), scope);
                self.learn(Claim::Holds(b), Logic::Backward.of([proof]), scope);
            }
            Form::Defined(predicate, args) => {
                let scope = self.called(predicate.params, args, scope);
                self.learn(Claim::Holds(predicate.body), proof, &scope);
            }
            _ => {}
        }
        self.budget.leave();
    }

    pub(super) fn is_quantified_claim(&mut self, claim: Claim) -> bool {
        match claim {
            Claim::Holds(id) | Claim::Fails(id) => self.is_quantified(id),
            Claim::Equal(a, b) => self.is_quantified(a) || self.is_quantified(b),
        }
    }

    fn call(&mut self, quantifier: &Quantifier, args: &[TermId], scope: &Scope) -> Call {
        Call { predicate: quantifier.predicate, args: self.terms(args, scope) }
    }

    pub(super) fn decision(
        &mut self,
        quantifier: &Quantifier,
        args: &[TermId],
        scope: &Scope,
    ) -> Option<Decision> {
        let call = self.call(quantifier, args, scope);
        self.quantifiers.decisions.decision(&call)
    }
}

/// From `A -> B`, that `A` entails `B`.
pub(super) fn implied(implication: Expr) -> Expr {
    Entailment::Implied.of([implication])
}

/// From `A <-> B`, that `A` entails `B`.
fn forward(equivalence: Expr) -> Expr {
    implied(Logic::Forward.of([equivalence]))
}

/// From `A <-> B`, that `B` entails `A`.
pub(super) fn backward(equivalence: Expr) -> Expr {
    implied(Logic::Backward.of([equivalence]))
}

pub(super) fn then(first: Expr, second: Expr) -> Expr {
    Entailment::Then.of([first, second])
}
