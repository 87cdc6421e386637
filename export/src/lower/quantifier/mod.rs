//! Quantifiers. A certificate has a Boolean predicate and witnesses for each; a script states them
//! as propositions (`formula`), and relates the two (`reflection`).
//!
//! With classical choice the predicate and the witnesses are defined, and every proof is replayed
//! as it is (`classical`). Most proofs can do without (`constructive`).

mod classical;
mod constructive;
mod formula;
mod inhabitant;
mod reflection;

use std::collections::HashMap;
use std::rc::Rc;

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{AssumptionId, FunId, SortId, TermId};

use super::Lowering;
use crate::script::{Expr, Name, Node};

/// What a lowering remembers of quantifiers.
#[derive(Default)]
pub struct State {
    /// Whether this is an attempt to do without axioms. It has failed once the script is classical.
    is_constructive: bool,
    /// Whether the statement at hand is a lemma's, which such an attempt may turn round.
    pub contraposes: bool,
    decisions: constructive::Decisions,
    /// Whether a definition by classical choice has been written, or is needed.
    pub is_classical: bool,
    /// Whether a term has a quantifier, in itself or in a predicate that it calls.
    quantified: HashMap<TermId, bool>,
    /// The proposition that each defined predicate stands for.
    propositions: HashMap<FunId, Name>,
    /// The Boolean form of each hypothesis that is stated with quantifiers.
    encodings: HashMap<AssumptionId, Name>,
    inhabitants: HashMap<SortId, Name>,
}

impl State {
    pub fn constructive() -> Self {
        State { is_constructive: true, ..State::default() }
    }
}

impl<'c> Lowering<'c> {
    /// The quantifier whose predicate or witness a function is.
    fn quantifier_of(&self, function: FunId) -> Option<&'c Quantifier> {
        let mut quantifiers = self.certificate.quantifiers().iter();
        quantifiers.find(|q| q.predicate == function || q.witnesses.contains(&function))
    }

    /// The quantifier that declares an assumption.
    fn quantifier_assuming(&self, id: AssumptionId) -> Option<&'c Quantifier> {
        let mut quantifiers = self.certificate.quantifiers().iter();
        quantifiers.find(|q| q.elimination == id || q.introduction == id)
    }
}

fn inferred() -> Expr {
    Rc::new(Node::Inferred)
}
