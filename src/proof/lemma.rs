//! Proved statements.

use super::Proof;
use crate::logic::{Equation, Statement, Term, VarId, id};

id!(
    /// A lemma. A proof uses only lemmas with smaller ids.
    LemmaId
);

/// A statement with its proof, and what a certificate notes about its origin.
#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    pub statement: Statement,
    pub induction: Induction,
    /// Of the conclusion, with the premises as hypotheses.
    pub proof: Proof,
    pub provenance: Provenance,
    /// The induction-friendly form that its statement has, if any.
    pub form: Option<&'static str>,
    /// The subgoal that gave rise to it.
    pub from: Option<Equation>,
    /// The query's name for it, if it has one.
    pub name: Option<String>,
}

/// What `Fact::Induction` means in a lemma's proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Induction {
    None,
    /// The proof starts with cases on the variable; hypothesis `k` is for the `k`th recursive field.
    Structural(VarId),
    /// Lexicographic measures; hypothesis `k` makes the `k`th smaller.
    Measure(Vec<Term>),
}

/// The way a lemma was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Provenance {
    Goal,
    Restatement,
    Subgoal,
    Generalization,
    RemoveComposition,
    SwitchArgument,
    Transformed,
    Lifting,
    Accumulator,
    Apart,
    Fragment,
    Bound,
    Relation,
    Conditional,
    Model,
    Exploration,
    Measure,
    Descent,
    Hint,
    Contradiction,
}

impl Provenance {
    /// Its name in the notes of a certificate.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Provenance::Goal => "goal",
            Provenance::Lifting => "lifting",
            Provenance::Accumulator => "accumulator",
            Provenance::Apart => "generalization-apart",
            Provenance::Fragment => "fragment",
            Provenance::Bound => "bound",
            Provenance::Relation => "relation",
            Provenance::Conditional => "conditional",
            Provenance::Model => "arithmetic-model",
            Provenance::Exploration => "exploration",
            Provenance::Hint => "hint",
            Provenance::Contradiction => "contradiction",
            Provenance::Measure => "measure",
            Provenance::Descent => "descent",
            Provenance::Restatement => "restatement",
            Provenance::Subgoal => "subgoal",
            Provenance::Generalization => "generalization",
            Provenance::RemoveComposition => "remove-composition",
            Provenance::SwitchArgument => "switch-argument",
            Provenance::Transformed => "transformed-goal",
        }
    }
}
