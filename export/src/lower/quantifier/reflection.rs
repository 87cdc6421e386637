//! Proves that a proposition is equivalent to the Boolean equation that encodes it, with one lemma
//! for each connective. Only a quantifier needs an axiom.

use equicert_kernel::logic::TermId;

use super::formula::{Claim, Form, not};
use super::inferred;
use crate::logic::Logic;
use crate::lower::equality::TestLaw;
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, apply, chain, congruence, equal, lambda, named};

impl Lowering<'_> {
    /// The proof of `proposition <-> equation`.
    pub(super) fn reflection(&mut self, claim: Claim, scope: &Scope) -> Expr {
        if !self.budget.enter() {
            return inferred();
        }
        let proof = match self.form(claim) {
            Form::Atom => Logic::Same.of([self.encoded(claim, scope)]),
            Form::Negb(a) => {
                let negb = Logic::Negb.of([self.term(a, scope)]);
                Logic::Chained.of([self.reflection(Claim::Fails(a), scope), negb])
            }
            Form::Test(a, b) => match self.form(Claim::Equal(a, b)) {
                Form::Atom => self.test_reflection(a, b, scope),
                _ => Logic::Chained.of([
                    self.reflection(Claim::Equal(a, b), scope),
                    self.test_reflection(a, b, scope),
                ]),
            },
            Form::Not(a) => self.joined(Logic::Not, &[a], scope),
            Form::And(a, b) => self.joined(Logic::And, &[a, b], scope),
            Form::Or(a, b) => self.joined(Logic::Or, &[a, b], scope),
            Form::Implies(a, b) => self.joined(Logic::Implies, &[a, b], scope),
            Form::Iff(a, b) => self.joined(Logic::Iff, &[a, b], scope),
            Form::If(a, b, c) => self.joined(Logic::If, &[a, b, c], scope),
            Form::Forall(..) => Logic::TruthHolds.of([self.proposition(claim, scope)]),
            Form::Exists(quantifier, args, sought) => {
                let mut scope = self.called(&quantifier.params, args, scope);
                let binders = self.bind(&quantifier.bound, &mut scope);
                let same = Logic::Same.of([not(self.meaning(sought, &scope))]);
                let step = |inner, binder| Logic::NoneExists.of([lambda(binder, inner)]);
                Logic::TruthFails.of([binders.into_iter().rfold(same, step)])
            }
            Form::Defined(predicate, args) => {
                let scope = self.called(predicate.params, args, scope);
                self.reflection(Claim::Holds(predicate.body), &scope)
            }
        };
        self.budget.leave();
        proof
    }

    fn joined(&mut self, lemma: Logic, parts: &[TermId], scope: &Scope) -> Expr {
        lemma.of(parts.iter().map(|&part| self.reflection(Claim::Holds(part), scope)))
    }

    /// The proof of `a = b <-> eqb a b = true`.
    pub(super) fn test_reflection(&mut self, a: TermId, b: TermId, scope: &Scope) -> Expr {
        let sort = self.certificate[a].sort;
        let [a, b] = [a, b].map(|side| self.term(side, scope));
        let mut scope = scope.clone();
        let same = (self.fresh("E", &mut scope), equal(a.clone(), b.clone()));
        let hole = self.hole(sort, &scope);
        let test = self.test(sort, &named(&hole.0), &b);
        let reflexive = apply(self.test_law(TestLaw::Refl, sort), [b.clone()]);
        let passes = chain(vec![congruence(hole, test, named(&same.0)), reflexive]);
        let sound = apply(self.test_law(TestLaw::Sound, sort), [a, b]);
        Logic::Equivalent.of([lambda(same, passes), sound])
    }
}
