//! States a lemma `(forall x, ~ P) -> C` as `~ C -> exists x, P`, where `C` equates Booleans.
//!
//! The two are the same to the certificate. The second gives a witness, and to cite it takes no
//! proof of a `forall`, which a Boolean does not entail.

use equicert_kernel::logic::{Equation, SortId, Statement, TermId};

use crate::logic::Entailment;
use crate::lower::quantifier::formula::{Claim, Form, not};
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, arrows};

/// The premise that changes places with the conclusion.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    pub index: usize,
    /// The call of the predicate, which fails just when the `exists` holds.
    pub call: TermId,
}

impl Lowering<'_> {
    /// The first premise that denies an `exists`, if the conclusion can take its place.
    pub(super) fn exchange(
        &mut self,
        premises: &[Statement],
        conclusion: Equation,
    ) -> Option<Exchange> {
        if self.certificate[conclusion.left].sort != SortId::BOOL
            || self.claim(conclusion).is_some()
        {
            return None;
        }
        premises.iter().enumerate().find_map(|(index, premise)| {
            let Claim::Holds(call) = self.claim(premise.conclusion)? else { return None };
            let denies = matches!(self.form(Claim::Fails(call)), Form::Exists(..));
            (denies && super::conclusion::is_equation(premise)).then_some(Exchange { index, call })
        })
    }

    pub(super) fn exchange_in(&mut self, statement: &Statement) -> Option<Exchange> {
        let premises: Vec<Statement> = statement.premises.iter().map(|&p| p.into()).collect();
        self.exchange(&premises, statement.conclusion)
    }

    pub(super) fn contrapositive(
        &mut self,
        statement: &Statement,
        exchange: Exchange,
        scope: &Scope,
    ) -> Expr {
        let mut premises: Vec<Expr> =
            statement.premises.iter().map(|&p| self.reading(p, scope)).collect();
        premises[exchange.index] = not(self.equation(statement.conclusion, scope));
        arrows(premises, self.proposition(Claim::Fails(exchange.call), scope))
    }

    /// From a proof of `~ C -> exists x, P`, that the Boolean premise entails `C`.
    pub(super) fn exchanged_back(
        &mut self,
        exchange: Exchange,
        proof: Expr,
        scope: &Scope,
    ) -> Expr {
        Entailment::NoneFound.of([self.encoding(Claim::Fails(exchange.call), scope), proof])
    }
}
