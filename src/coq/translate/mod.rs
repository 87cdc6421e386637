//! The translation of a statement, and of all that it reaches, into a monomorphic SMT-LIB query.
//!
//! Types stay Gallina terms, and a polymorphic definition is instantiated by substitution. Each
//! sort and each function of the query stands for one closed term, such as `@app nat`.

mod builtins;
mod closures;
mod formulas;
mod instances;
#[cfg(test)]
mod logic_tests;
mod matches;
pub(super) mod mentions;
mod permutation;
mod polymorphism;
#[cfg(test)]
mod program_tests;
mod reduce;
mod relations;
mod rules;
mod sorts;
mod statement;
mod structural;
mod terms;
mod text;
mod typing;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::instances::Instance;
use self::text::{Constructor, Parameter, Query};
use self::typing::{Role, Scope};
use super::dictionary::{Dictionary, KnownFact, Symbol, Translation};
use super::gallina::library::{Failure, Library};
use super::gallina::syntax::{Binder, Global, Name, Sequent, Term};
use super::script::Unsupported;
use super::session::Session;

/// How deeply terms, types and the definitions that they reach may nest.
const MAX_DEPTH: usize = 250;
/// How many terms one translation may visit. A `let` is copied to each of its uses.
const MAX_STEPS: usize = 200_000;

type Outcome<T> = Result<T, Failure>;

fn unsupported<T>(what: impl Into<String>) -> Outcome<T> {
    Err(Failure::Unsupported(Unsupported(what.into())))
}

/// Translates a statement. A fact that cannot be translated is left out.
pub(crate) fn translate(
    session: &mut Session,
    library: &mut Library,
    sequent: &Sequent,
    facts: &[KnownFact],
) -> Result<Translation, Failure> {
    let mut translator =
        Translator { session, library, state: State::default(), depth: 0, steps: 0 };
    let translation = translator.translation(sequent, facts)?;
    let closures::State { are_related, are_in_data, .. } = translator.state.closures;
    // Only the reader knows whether data that holds a function is ever compared.
    let is_refused = || crate::read("query.smt2", translation.query.as_bytes()).is_err();
    if !(are_related || are_in_data && is_refused()) {
        return Ok(translation);
    }
    translator.state = State::default();
    translator.state.closures.are_opaque = true;
    translator.translation(sequent, facts)
}

struct Translator<'a> {
    session: &'a mut Session,
    library: &'a mut Library,
    state: State,
    depth: usize,
    steps: usize,
}

/// All that has been translated so far.
#[derive(Clone, Default)]
struct State {
    query: Query,
    dictionary: Dictionary,
    /// The query's name for each name of a variable.
    variables: FxHashMap<Name, String>,
    /// By the key of the type.
    sorts: FxHashMap<Term, String>,
    /// The names of the constructors of each datatype.
    constructors: FxHashMap<String, Vec<String>>,
    /// By the key of the closed term.
    functions: FxHashMap<Term, String>,
    /// The constants whose bodies are being translated, outermost first.
    open_definitions: Vec<Name>,
    /// Whether a recursion has passed through a function's argument.
    has_specialised: bool,
    closures: closures::State,
    logic: formulas::State,
}

impl Translator<'_> {
    fn translation(&mut self, sequent: &Sequent, facts: &[KnownFact]) -> Outcome<Translation> {
        self.name_variables_of(&sequent.claim)?;
        let goal = self.statement(sequent, facts)?;
        let query = self.state.query.written(&goal);
        Ok(Translation { query, dictionary: self.state.dictionary.clone() })
    }

    fn global(&mut self, name: &str) -> Outcome<Rc<Global>> {
        self.library.global(self.session, name)
    }

    fn full_name(&mut self, head: &Term) -> Outcome<Option<Name>> {
        let Term::Global(name) = head else { return Ok(None) };
        Ok(Some(self.global(name)?.full_name.clone()))
    }

    /// Lets the statement's variables keep their names, by choosing before any function does.
    fn name_variables_of(&mut self, mut claim: &Term) -> Outcome<()> {
        while let Term::Forall(binder, body) = claim {
            if &*binder.name != reduce::UNUSED {
                let name = self.variable_name(&binder.name);
                if self.attempt(|this| this.is_logical(&binder.ty))? == Some(true) {
                    self.state.dictionary.logical_variables.insert(name);
                }
            }
            claim = body;
        }
        Ok(())
    }

    fn variable_name(&mut self, name: &Name) -> String {
        let State { variables, query, .. } = &mut self.state;
        variables.entry(name.clone()).or_insert_with(|| query.fresh_name(name)).clone()
    }

    /// Brings a variable into scope. A proof has no counterpart in the query.
    fn bind(&mut self, scope: &mut Scope, binder: &Binder) -> Outcome<Option<Parameter>> {
        let parameter = match self.role(&binder.ty, scope)? {
            Role::Type => return unsupported("an inner quantifier or function over types"),
            Role::Proof => None,
            Role::Value => {
                let name = match &*binder.name {
                    reduce::UNUSED => self.fresh_name("unused"),
                    _ => self.variable_name(&binder.name),
                };
                Some(Parameter { name, sort: self.sort(&binder.ty)? })
            }
        };
        scope.push(binder.clone());
        Ok(parameter)
    }

    fn fresh_name(&mut self, wanted: &str) -> String {
        self.state.query.fresh_name(wanted.rsplit('.').next().unwrap_or(wanted))
    }

    /// Adds a function, which is unknown unless it is then defined.
    fn declare(
        &mut self,
        wanted: &str,
        symbol: Option<Symbol>,
        params: &[Parameter],
        result_sort: &str,
    ) -> String {
        let name = self.fresh_name(wanted);
        self.state.query.declare_function(name.clone(), params, result_sort);
        self.state.dictionary.symbols.extend(symbol.map(|symbol| (name.clone(), symbol)));
        name
    }

    fn define(&mut self, name: &str, body: String) {
        self.state.query.define(name, body);
    }

    fn declare_datatype(&mut self, name: String, constructors: Vec<Constructor>) {
        self.state.query.declare_datatype(name, &constructors);
    }

    /// Adds a named assertion, with the term that proves it in Coq.
    fn assert(&mut self, wanted: &str, formula: String, proof: Option<String>) -> String {
        let name = self.fresh_name(wanted);
        self.state.query.assert(&name, &formula);
        self.state.dictionary.facts.extend(proof.map(|proof| (name.clone(), proof)));
        name
    }

    /// Runs `part`, and leaves no trace of it if it meets something unsupported.
    fn attempt<T>(&mut self, part: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        let before = self.state.clone();
        match part(self) {
            Err(Failure::Unsupported(_)) => {
                self.state = before;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Runs `part` one level deeper, within the limits.
    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.steps += 1;
        if self.depth >= MAX_DEPTH || self.steps > MAX_STEPS {
            return unsupported("a term that is too large, or polymorphic recursion");
        }
        self.depth += 1;
        let outcome = part(self);
        self.depth -= 1;
        outcome
    }
}
