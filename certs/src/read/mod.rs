//! From S-expressions to a well-formed theory, with proofs that are parsed but not yet checked.
//!
//! Items are read in order, and a name can be used only once it is declared. `items.rs` has the
//! table of items; each of the other files reads one part of the grammar.

mod atoms;
mod calls;
mod datatypes;
mod definitions;
mod document;
pub(crate) mod encoding;
mod items;
mod novelty;
mod quantifiers;
mod steps;
mod syntax;
mod terms;
mod totals;

use std::collections::HashMap;

use sexp::Sexp;

use crate::logic::{CtorId, Head, SortId, TermId, VarId};
use crate::proof::{Fact, Rule};
use crate::rejection::{Rejection, Requirement, Result};
use crate::store::Store;
pub(crate) use atoms::encode;
pub(crate) use document::{Document, Version};
use novelty::Spoken;
use syntax::{NOTHING, list, word};

/// A certificate whose lemmas and goal are stated but not proved.
pub(crate) struct Draft {
    pub version: Version,
    pub store: Store,
    /// One for each lemma of the store, in order.
    pub lemmas: Vec<Script>,
    pub goal: Script,
}

/// The text of one proof.
pub(crate) struct Script {
    pub rules: Vec<Rule>,
    /// The terms that it spells out, in order.
    pub terms: Vec<TermId>,
}

/// Reads the items of a certificate, of which the last is the goal.
pub(crate) fn draft(version: Version, items: &[Sexp]) -> Result<Draft> {
    let (goal, items) = items.split_last().unwrap_or((&NOTHING, &[]));
    let mut reader = Reader::new(version)?;
    for item in items {
        reader.item(item).map_err(|fault| blame(item, fault))?;
    }
    let goal = reader.goal(goal).map_err(|fault| blame(goal, fault))?;
    for function in &reader.store.cert.functions {
        Requirement::DefinedOnce.demand(function.has_meaning(), || &function.name)?;
    }
    Ok(Draft { version, store: reader.store, lemmas: reader.lemmas, goal })
}

/// Puts an item's name, if it has one, on its rejection.
fn blame(item: &Sexp, fault: Box<Rejection>) -> Box<Rejection> {
    let Ok([_, atom, ..]) = list(item) else { return fault };
    match atoms::name(atom) {
        Ok(name) => fault.within(&name),
        Err(_) => fault,
    }
}

struct Reader<'a> {
    version: Version,
    store: Store,
    sorts: Namespace<'a, SortId>,
    /// Constructors and functions.
    symbols: Namespace<'a, Head>,
    variables: Namespace<'a, VarId>,
    /// Assumptions and lemmas. The goal's name stands for no fact.
    facts: Namespace<'a, Option<Fact>>,
    /// The terms that an index can stand for.
    term_table: Vec<TermId>,
    /// The first sort of the group of datatypes that is being declared.
    open_group: Option<SortId>,
    /// The terms read since the current proof began.
    mentioned: Vec<TermId>,
    lemmas: Vec<Script>,
    spoken: Spoken,
}

impl Reader<'_> {
    fn new(version: Version) -> Result<Self> {
        Ok(Reader {
            version,
            store: Store::new()?,
            sorts: Namespace::with([("Bool", SortId::BOOL), ("Int", SortId::INT)]),
            symbols: Namespace::with([
                ("true", Head::Ctor(CtorId::TRUE)),
                ("false", Head::Ctor(CtorId::FALSE)),
            ]),
            variables: Namespace::with([]),
            facts: Namespace::with([]),
            term_table: vec![],
            open_group: None,
            mentioned: vec![],
            lemmas: vec![],
            spoken: Spoken::default(),
        })
    }
}

/// Declared names, by their atoms. A name has only one spelling (see `atoms.rs`).
struct Namespace<'a, T> {
    meanings: HashMap<&'a str, T>,
}

impl<'a, T: Clone> Namespace<'a, T> {
    fn with<const N: usize>(built_in: [(&'a str, T); N]) -> Self {
        Namespace { meanings: HashMap::from(built_in) }
    }

    fn declare(&mut self, atom: &'a Sexp, meaning: T) -> Result<()> {
        let earlier = self.meanings.insert(word(atom)?, meaning);
        Requirement::Unique.demand(earlier.is_none(), || atom)
    }

    fn get(&self, atom: &Sexp) -> Result<T> {
        self.meanings.get(word(atom)?).cloned().ok_or_else(|| Requirement::Declared.unmet(atom))
    }
}
