//! Prints a script as declarations for someone else's file. Nothing in them depends on which scopes
//! are open there, and they quantify over the type variables that they mention.

mod functions;
mod library;
mod principle;
mod terms;

use std::collections::{BTreeSet, HashMap};
use std::mem;

use super::Printer;
use super::library::Imports;
use crate::layout::{Level, render};
use crate::lower::{Given, Hosted};
use crate::script::{Binder, Datatype, Expr, Item, Lemma, Name, Node, Step};
use crate::{CoqDeclaration, CoqHost, CoqStyle, ExportError};
pub use terms::{PLACEHOLDER, words};

/// How the names of a script are written in the host's file.
pub(super) struct Spellings {
    host: CoqHost,
    is_plain: bool,
    given: HashMap<Name, Given>,
    /// The type variables of each declaration so far.
    declared: HashMap<Name, Vec<String>>,
}

impl Spellings {
    fn declared_name(&self, name: &str) -> String {
        format!("{}_{name}", self.host.prefix)
    }

    fn type_variables_in(&self, text: &str) -> Vec<String> {
        let mentioned: BTreeSet<&str> = words(text).collect();
        let all = self.host.type_variables.iter();
        all.filter(|variable| mentioned.contains(variable.as_str())).cloned().collect()
    }
}

pub fn print_hosted(
    Hosted { script, given, datatypes, assumptions }: Hosted,
    host: &CoqHost,
    style: CoqStyle,
) -> Result<Vec<CoqDeclaration>, ExportError> {
    let is_plain = style == CoqStyle::Plain;
    let spellings = Spellings { host: host.clone(), is_plain, given, declared: HashMap::new() };
    let mut printer = Printer { spellings: Some(spellings), ..Printer::default() };
    let mut declarations = Vec::new();
    for item in script.items {
        printer.imports = Imports::Nothing;
        let declaration = match item {
            Item::Functions(group) => printer.hosted_functions(group),
            Item::Lemma(lemma) | Item::Theorem(lemma) => printer.hosted_lemma(lemma),
            Item::Hypothesis((name, claim)) => printer.hosted_claim(&name, &claim).map(|claim| {
                CoqDeclaration { assumption: assumptions.get(&name).cloned(), ..claim }
            }),
            Item::Principles(principles) => {
                let datatype = |(_, sort): &Binder| match &**sort {
                    Node::Name(name) => datatypes.iter().find(|datatype| datatype.name == *name),
                    _ => None,
                };
                let group: Option<Vec<&Datatype>> = principles.iter().map(datatype).collect();
                for (main, (name, _)) in principles.iter().enumerate() {
                    let defined = group
                        .as_ref()
                        .and_then(|group| printer.hosted_principle(name, group, main));
                    declarations.extend(defined);
                }
                None
            }
            // Whatever mentions one of the others will be refused by Coq.
            _ => None,
        };
        let uses_integers = printer.imports > Imports::Nothing;
        declarations.extend(declaration.map(|rest| CoqDeclaration { uses_integers, ..rest }));
    }
    printer.budget.check()?;
    let builtins = printer.builtins.iter();
    let mut all: Vec<_> = builtins.filter_map(|&builtin| library::lemma(builtin, host)).collect();
    all.extend(declarations);
    Ok(all)
}

impl Printer {
    /// Runs `print` with every argument written, so that its text shows all the types.
    fn unabridged(&mut self, print: impl FnOnce(&mut Self) -> String) -> Option<String> {
        let was_plain = mem::replace(&mut self.spellings.as_mut()?.is_plain, false);
        let text = print(self);
        self.spellings.as_mut()?.is_plain = was_plain;
        Some(text)
    }

    fn hosted_claim(&mut self, name: &Name, claim: &Expr) -> Option<CoqDeclaration> {
        let statement = self.unabridged(|this| render(&this.expr(claim, Level::Open)))?;
        let spellings = self.spellings.as_mut()?;
        let type_variables = spellings.type_variables_in(&statement);
        spellings.declared.insert(name.clone(), type_variables.clone());
        let names = vec![spellings.declared_name(name)];
        Some(CoqDeclaration { names, type_variables, statement, ..CoqDeclaration::default() })
    }

    fn hosted_lemma(&mut self, lemma: Lemma) -> Option<CoqDeclaration> {
        let claim = self.hosted_claim(&lemma.name, &lemma.claim)?;
        let (introduced, rest) = match &lemma.proof[..] {
            [Step::Intro(names), rest @ ..] => (names.iter().map(Name::to_string).collect(), rest),
            all => (Vec::new(), all),
        };
        Some(CoqDeclaration { introduced, tactics: Some(render(&self.steps(rest, 0))), ..claim })
    }
}
