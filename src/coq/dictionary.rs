//! A statement's translation into a query, and the way back from the query's names to Coq.

use std::collections::{BTreeMap, BTreeSet};

use super::gallina::syntax::{Name, Term};

/// A statement that Coq already has, and that a proof may cite.
#[derive(Clone, Debug)]
pub(crate) struct KnownFact {
    pub name: Name,
    pub claim: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct Translation {
    /// A monomorphic SMT-LIB script with one goal.
    pub query: String,
    pub dictionary: Dictionary,
}

/// What the names of a query, and so of its certificate, stand for. Every text is Gallina that
/// is valid at the hole, under `type_variables`, and that needs no parentheses around it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dictionary {
    /// The types that the statement itself quantifies over, by their names in Coq.
    pub type_variables: Vec<String>,
    pub sorts: BTreeMap<String, String>,
    /// Functions and constructors.
    pub symbols: BTreeMap<String, Symbol>,
    /// For each named assertion, a term that proves it.
    pub facts: BTreeMap<String, String>,
    /// For each proposition whose body is not Coq's own, the equivalence that unfolds it.
    pub unfoldings: BTreeMap<String, String>,
    /// For each sort whose equality Coq can decide, a Boolean function that does.
    pub equality_tests: BTreeMap<String, String>,
    /// For a symbol, the positions of the arguments that are a `Prop` or a function into `Prop`.
    pub logical_arguments: BTreeMap<String, Vec<usize>>,
    /// The goal's variables that are a `Prop` or a function into `Prop`.
    pub logical_variables: BTreeSet<String>,
    /// For a sort or a symbol, the full name of the global at its head, such as
    /// `Coq.Init.Datatypes.nat`. A user's own `nat` has the same text as the library's.
    pub full_names: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// A term that takes the same arguments, such as `(@app A)`.
    pub text: String,
    pub kind: SymbolKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    /// It gives in Coq what it gives in the query.
    Value,
    /// It gives a `Prop` where the query has a `Bool`, and unfolds as the query's function does.
    Proposition,
    /// The same, but it is an inductive predicate, with constructors and inversion.
    InductivePredicate,
    /// It gives a `sumbool` where the query has a `Bool`.
    Decision,
    /// Its first argument is a derivation, which Coq's text does not take: it says that this is a
    /// derivation of the inductive predicate at the other arguments.
    Derivation,
}
