//! From S-expressions to a well-formed theory, with proofs that are parsed but not yet checked.

mod datatypes;
mod definitions;
mod steps;
pub(crate) mod syntax;
mod terms;

use std::collections::HashMap;

use sexp::Sexp;

use crate::certificate::{Assumption, Hash, Lemma};
use crate::logic::*;
use crate::proof::{Fact, Rule};
use crate::rejection::{Cause, Requirement, Result};
use crate::store::Store;
use syntax::*;

/// A certificate whose lemmas and goal are stated but not proved.
pub(crate) struct Draft {
    pub store: Store,
    pub lemmas: Vec<Script>,
    pub goal: Script,
}

/// The text of one proof.
pub(crate) struct Script {
    pub rules: Vec<Rule>,
    /// The terms that it spells out, in order.
    pub terms: Vec<TermId>,
}

/// Declared names, by their atoms.
struct Namespace<'a, T>(HashMap<&'a str, T>);

impl<'a, T: Clone> Namespace<'a, T> {
    fn declare(&mut self, atom: &'a Sexp, meaning: T) -> Result<()> {
        Requirement::Unique.demand(self.0.insert(word(atom)?, meaning).is_none(), || atom)
    }

    fn get(&self, atom: &Sexp) -> Result<T> {
        self.0.get(word(atom)?).cloned().ok_or_else(|| Requirement::Declared.unmet(atom))
    }
}

struct Reader<'a> {
    store: Store,
    sorts: Namespace<'a, SortId>,
    symbols: Namespace<'a, Head>,
    variables: Namespace<'a, VarId>,
    /// Assumptions and lemmas; the goal's name stands for no fact.
    facts: Namespace<'a, Option<Fact>>,
    table: Vec<TermId>,
    /// The group of datatypes that is being declared.
    open_group: Option<SortId>,
    /// The terms read since the current proof began.
    mentioned: Vec<TermId>,
    lemmas: Vec<Script>,
}

/// Reads the items of a certificate, of which the last is the goal.
pub(crate) fn draft(items: &[Sexp]) -> Result<Draft> {
    let Some((goal, items)) = items.split_last() else {
        return Err(Cause::Syntax { expected: "a goal", found: "nothing".into() }.into());
    };
    let mut reader = Reader {
        store: Store::new()?,
        sorts: Namespace(HashMap::from([("Bool", SortId::BOOL), ("Int", SortId::INT)])),
        symbols: Namespace(HashMap::from([
            ("true", Head::Ctor(CtorId::TRUE)),
            ("false", Head::Ctor(CtorId::FALSE)),
        ])),
        variables: Namespace(HashMap::new()),
        facts: Namespace(HashMap::new()),
        table: vec![],
        open_group: None,
        mentioned: vec![],
        lemmas: vec![],
    };
    for item in items {
        named(item, reader.item(item))?;
    }
    let goal = named(goal, reader.goal(goal))?;
    for function in &reader.store.cert.functions {
        Requirement::DefinedOnce.demand(function.has_meaning(), || &function.name)?;
    }
    Ok(Draft { store: reader.store, lemmas: reader.lemmas, goal })
}

/// Puts an item's name, if it has one, on its rejection.
fn named<T>(item: &Sexp, result: Result<T>) -> Result<T> {
    result.map_err(|rejection| match list(item).ok().and_then(|parts| parts.get(1)).map(name) {
        Some(Ok(name)) => rejection.within(&name),
        _ => rejection,
    })
}

impl Function {
    /// Whether it is unknown, or its definition has been accepted.
    fn has_meaning(&self) -> bool {
        self.role == Role::Unknown || self.definition.is_some()
    }
}

impl<'a> Reader<'a> {
    fn item(&mut self, item: &'a Sexp) -> Result<()> {
        match form(item)? {
            ("sort", [atom]) => self.unknown_sort(atom),
            ("chosen-sort", [atom, elements @ ..]) => self.chosen_sort(atom, elements),
            ("datatypes", group @ [_, ..]) => self.datatypes(group),
            ("function", [atom, params, result, role]) => self.function(atom, params, result, role),
            ("variables", variables) => variables.iter().try_for_each(|v| self.declare_variable(v)),
            ("terms", terms) => terms.iter().try_for_each(|term| self.table_entry(term)),
            ("define", group @ [_, ..]) => self.define(group),
            ("assume", [atom, statement]) => self.assume(atom, statement),
            ("lemma", [atom, statement, notes, steps @ ..]) => {
                let (lemma, script) = self.lemma(atom, statement, notes, steps)?;
                self.facts.declare(atom, Some(Fact::Lemma(LemmaId(self.lemmas.len()))))?;
                self.store.cert.lemmas.push(lemma);
                self.lemmas.push(script);
                Ok(())
            }
            _ => Err(expected("an item", item)),
        }
    }

    fn goal(&mut self, item: &'a Sexp) -> Result<Script> {
        let (atom, statement, notes, steps) = match form(item)? {
            ("theorem", [atom, statement, notes, steps @ ..]) => (atom, statement, notes, steps),
            ("refutation", [atom, statement, notes, values, steps @ ..]) => {
                self.store.cert.counterexample = Some(self.terms(list(values)?)?);
                (atom, statement, notes, steps)
            }
            _ => return Err(expected("a theorem or a refutation", item)),
        };
        let (goal, script) = self.lemma(atom, statement, notes, steps)?;
        self.facts.declare(atom, None)?;
        self.store.cert.goal = goal;
        Ok(script)
    }

    fn function(
        &mut self,
        atom: &'a Sexp,
        params: &Sexp,
        result: &Sexp,
        role: &Sexp,
    ) -> Result<()> {
        let id = FunId(self.store.cert.functions.len());
        let params = each(list(params)?, |sort| self.sort(sort))?;
        let (result, role) = (self.sort(result)?, keyword(role, ROLES, "a role")?);
        let cert = &mut self.store.cert;
        cert.functions.push(Function { name: name(atom)?, params, result, role, definition: None });
        if role == Role::Unknown {
            cert.function_groups.push(vec![id]);
        }
        self.symbols.declare(atom, Head::Call(id))
    }

    fn declare_variable(&mut self, declaration: &'a Sexp) -> Result<()> {
        let [atom, sort] = tuple(declaration, "a variable and its sort")?;
        let sort = self.sort(sort)?;
        self.variables.declare(atom, self.store.add_variable(variable_name(atom)?, sort)?)
    }

    fn table_entry(&mut self, term: &Sexp) -> Result<()> {
        self.term(term).map(|term| self.table.push(term))
    }

    fn assume(&mut self, atom: &'a Sexp, statement: &Sexp) -> Result<()> {
        let statement = self.statement(statement)?;
        let assumptions = &mut self.store.cert.assumptions;
        let fact = Fact::Assumption(AssumptionId(assumptions.len()));
        assumptions.push(Assumption { name: name(atom)?, statement, hash: Hash::new() });
        self.facts.declare(atom, Some(fact))
    }

    fn lemma(
        &mut self,
        atom: &Sexp,
        statement: &Sexp,
        notes: &Sexp,
        steps: &[Sexp],
    ) -> Result<(Lemma, Script)> {
        let mut lemma = Lemma::unproved(name(atom)?, self.statement(statement)?);
        let ("notes", pairs) = form(notes)? else { return Err(expected("notes", notes)) };
        for pair in pairs {
            let [key, text] = tuple(pair, "a key and a text")?;
            lemma.notes.push((name(key)?, name(text)?));
        }
        self.mentioned.clear();
        let rules = self.steps(steps, &lemma.statement)?;
        Ok((lemma, Script { rules, terms: std::mem::take(&mut self.mentioned) }))
    }
}
