//! The facts that `rewrite` may cite, and the laws of the built-in operators.

use super::Checker;
use crate::logic::{Equation, Op, Statement, TermId};
use crate::proof::{Fact, Law};
use crate::rejection::{Result, entry, same_count};
use crate::store::Store;

impl Checker<'_> {
    /// A fact with a term for each of its variables. It is true wherever the hypotheses are: a
    /// lemma is proved by now, an equation follows from its definition, and an assumption is
    /// justified, or reported by `assumptions_used`.
    pub(super) fn instance_of(&mut self, fact: Fact, terms: &[TermId]) -> Result<Statement> {
        let cert = &self.store.cert;
        let statement = match fact {
            Fact::Law(law) => return law_instance(&mut self.store, law, terms),
            Fact::Hypothesis(position) => entry("hypothesis", self.context.hypotheses(), position)?,
            Fact::Assumption(id) => &cert[id].statement,
            Fact::Lemma(id) => &cert[id].statement,
            Fact::Equation(function, leaf) => entry("equation", cert[function].equations(), leaf)?,
        };
        let statement = statement.clone();
        self.store.instantiate(&statement, &statement.vars, terms, &[])
    }
}

/// A law at two terms. Building its terms checks that the two have sorts that fit.
fn law_instance(store: &mut Store, law: Law, terms: &[TermId]) -> Result<Statement> {
    same_count("the number of terms", 2, terms.len())?;
    let (a, b) = (terms[0], terms[1]);
    let zero = store.integer(0)?;
    match law {
        Law::EqIntro => eq_intro(store, a, b),
        Law::EqElim => eq_elim(store, a, b),
        Law::DivMod => div_mod(store, a, b, zero),
        Law::ModLow => mod_low(store, a, b, zero),
        Law::ModHigh => mod_high(store, a, b, zero),
        Law::ProductSign => product_sign(store, a, b, zero),
    }
}

/// `a = b` gives `(eq a b) = true`, because `eq` means equality.
fn eq_intro(store: &mut Store, a: TermId, b: TermId) -> Result<Statement> {
    Ok(implication(vec![Equation::new(a, b)], store.holds(Op::Eq, a, b)?))
}

/// `(eq a b) = true` gives `a = b`, because `eq` means equality.
fn eq_elim(store: &mut Store, a: TermId, b: TermId) -> Result<Statement> {
    Ok(implication(vec![store.holds(Op::Eq, a, b)?], Equation::new(a, b)))
}

/// `b != 0` gives `a = b * (a div b) + a mod b`. With the next two laws, it defines division.
fn div_mod(store: &mut Store, a: TermId, b: TermId, zero: TermId) -> Result<Statement> {
    let premise = differs(store, b, zero)?;
    let quotient = store.op(Op::Div, &[a, b])?;
    let remainder = store.op(Op::Mod, &[a, b])?;
    let multiple = store.op(Op::Mul, &[b, quotient])?;
    let sum = store.op(Op::Add, &[multiple, remainder])?;
    Ok(implication(vec![premise], Equation::new(a, sum)))
}

/// `b != 0` gives `0 <= a mod b`.
fn mod_low(store: &mut Store, a: TermId, b: TermId, zero: TermId) -> Result<Statement> {
    let premise = differs(store, b, zero)?;
    let remainder = store.op(Op::Mod, &[a, b])?;
    Ok(implication(vec![premise], store.holds(Op::Le, zero, remainder)?))
}

/// `b != 0` gives `a mod b < |b|`.
fn mod_high(store: &mut Store, a: TermId, b: TermId, zero: TermId) -> Result<Statement> {
    let premise = differs(store, b, zero)?;
    let negative = store.op(Op::Lt, &[b, zero])?;
    let negated = store.op(Op::Neg, &[b])?;
    let remainder = store.op(Op::Mod, &[a, b])?;
    let magnitude = store.op(Op::Ite, &[negative, negated, b])?;
    Ok(implication(vec![premise], store.holds(Op::Lt, remainder, magnitude)?))
}

/// `0 <= a` and `0 <= b` give `0 <= a * b`, as in any ordered ring.
fn product_sign(store: &mut Store, a: TermId, b: TermId, zero: TermId) -> Result<Statement> {
    let premises = vec![store.holds(Op::Le, zero, a)?, store.holds(Op::Le, zero, b)?];
    let product = store.op(Op::Mul, &[a, b])?;
    Ok(implication(premises, store.holds(Op::Le, zero, product)?))
}

/// The equation `(eq a b) = false`.
fn differs(store: &mut Store, a: TermId, b: TermId) -> Result<Equation> {
    Ok(Equation::new(store.op(Op::Eq, &[a, b])?, TermId::FALSE))
}

fn implication(premises: Vec<Equation>, conclusion: Equation) -> Statement {
    Statement { vars: vec![], premises, conclusion }
}
