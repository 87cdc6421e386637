//! Prints a script as a Coq file.

mod entailment;
mod expressions;
mod hosted;
mod idioms;
mod library;
mod logic;
mod tactics;

use std::collections::{BTreeMap, BTreeSet};

use crate::ExportError;
use crate::budget::Budget;
use crate::layout::{Doc, Level, comment, fill, hang, render, text};
use crate::script::{
    Abbreviation, Binder, Builtin, Datatype, Expr, Function, Item, Lemma, Name, Node, Script,
};
pub use hosted::{PLACEHOLDER, print_hosted, words};
use library::Imports;
pub use library::RESERVED;
pub use logic::CLASSICAL_AXIOMS;

const COMMENT: [&str; 2] = ["(*", "*)"];

pub fn print(script: &Script) -> Result<String, ExportError> {
    let mut printer = Printer::default();
    let in_section =
        script.items.iter().any(|item| matches!(item, Item::Variable(_) | Item::Hypothesis(_)));
    let items: Vec<String> = script.items.iter().map(|item| render(&printer.item(item))).collect();
    printer.budget.check()?;

    let mut paragraphs = vec![printer.header(script)];
    let sources = printer.builtins.iter().map(|&builtin| library::entry(builtin).source);
    paragraphs.extend(sources.filter(|source| !source.is_empty()).map(String::from));
    paragraphs.extend(in_section.then(|| "Section Query.".to_owned()));
    paragraphs.extend(items);
    paragraphs.extend(in_section.then(|| "End Query.".to_owned()));
    paragraphs.push(format!("Print Assumptions {}.\n", script.theorem));
    Ok(paragraphs.join("\n\n"))
}

/// Notes what the file needs while its items are printed.
#[derive(Default)]
struct Printer {
    budget: Budget,
    builtins: BTreeSet<Builtin>,
    imports: Imports,
    connectives: bool,
    /// The body of each abbreviation so far.
    abbreviations: BTreeMap<Name, Expr>,
    /// How names are written, if the items go into someone else's file.
    spellings: Option<hosted::Spellings>,
}

impl Printer {
    fn require(&mut self, imports: Imports) {
        self.imports = self.imports.max(imports);
    }

    fn header(&self, Script { hash, is_classical, .. }: &Script) -> String {
        let mut header = format!("(* Exported by equicert from the certificate\n   {hash}. *)");
        let modules = match self.imports {
            Imports::Nothing => None,
            Imports::Integers => Some("ZArith"),
            Imports::LinearArithmetic => Some("ZArith Lia ZifyBool"),
        };
        // Rocq has new spellings for both, which Coq 8 does not know.
        if modules.is_some() || !self.abbreviations.is_empty() || *is_classical {
            header += "\nLocal Set Warnings \"-deprecated\".";
        }
        // An abbreviation is only ever applied to variables, which read the same in every scope.
        if !self.abbreviations.is_empty() {
            header += "\nLocal Set Warnings \"-inconsistent-scopes\".";
        }
        if *is_classical {
            header += &logic::classical_header();
        }
        if let Some(modules) = modules {
            header += &format!("\nFrom Coq Require Import {modules}.\nLocal Open Scope Z_scope.");
        }
        if self.connectives {
            header += "\nLocal Open Scope bool_scope.";
        }
        header
    }

    fn item(&mut self, item: &Item) -> Doc {
        match item {
            Item::Variable(binder) => self.declaration("Variable", binder),
            Item::Hypothesis(binder) => self.declaration("Hypothesis", binder),
            Item::Datatypes(group) => mutual("Inductive", group, |k, d| self.datatype(k, d)),
            Item::Functions(group) => {
                let recursive = group.iter().any(|function| function.decreasing.is_some());
                let keyword = if recursive { "Fixpoint" } else { "Definition" };
                mutual(keyword, group, |keyword, function| {
                    self.function(keyword, function, group.len() > 1)
                })
            }
            Item::Principles(group) => mutual("Scheme", group, |keyword, (name, sort)| {
                let start = text(format!("{keyword} {name} := Induction for "));
                start.append(self.expr(sort, Level::Atom)).append(" Sort Prop")
            }),
            Item::Opaque(names) => {
                fill([text("Opaque")].into_iter().chain(names.iter().map(text))).nest(2).append(".")
            }
            Item::Lemma(lemma) => self.lemma("Lemma", lemma),
            Item::Theorem(theorem) => self.lemma("Theorem", theorem),
            Item::Abbreviation(Abbreviation { name, params, body }) => {
                self.abbreviations.insert(name.clone(), body.clone());
                let words = [std::slice::from_ref(name), &params[..]].concat().join(" ");
                let body = text("(").append(self.expr(body, Level::Open)).append(").");
                hang(text(format!("Local Notation {words} :=")), body)
            }
        }
    }

    fn declaration(&mut self, keyword: &str, (name, claim): &Binder) -> Doc {
        hang(text(format!("{keyword} {name} :")), self.expr(claim, Level::Open).append("."))
    }

    fn datatype(&mut self, keyword: &str, datatype: &Datatype) -> Doc {
        // Coq would move a `Type` with one bare constructor to `Prop`.
        let is_unit =
            matches!(datatype.constructors.as_slice(), [(_, fields)] if fields.is_empty());
        let universe = if is_unit { "Set" } else { "Type" };
        let constructors = datatype.constructors.iter().map(|(name, fields)| {
            let fields = fields.iter().map(|sort| self.binder("_", sort, true));
            fill([text(name)].into_iter().chain(fields)).nest(4)
        });
        let constructors = Doc::intersperse(constructors, Doc::line().append("| "));
        let first_bar = text("| ").flat_alt(Doc::nil());
        let start = text(format!("{keyword} {} : {universe} :=", datatype.name));
        hang(start, first_bar.append(constructors))
    }

    fn function(&mut self, keyword: &str, function: &Function, mutual: bool) -> Doc {
        let mut words = vec![text(format!("{keyword} {}", function.name))];
        words.extend(self.binders(&function.params, true));
        let decreasing =
            function.decreasing.iter().filter(|name| mutual || !is_guessed(function, name));
        words.extend(decreasing.map(|name| text(format!("{{struct {name}}}"))));
        words.push(text(": ").append(self.expr(&function.result, Level::Open)).append(" :="));
        let definition = hang(fill(words).nest(4), self.expr(&function.body, Level::Open));
        comment(function.comment.as_deref(), COMMENT).append(definition)
    }

    fn lemma(&mut self, keyword: &str, lemma: &Lemma) -> Doc {
        let statement = self.declaration(keyword, &(lemma.name.clone(), lemma.claim.clone()));
        let proof = Doc::line().append(self.steps(&lemma.proof, 0)).nest(2);
        let lines =
            [statement, text("Proof.").append(proof).append(Doc::line()).append("Qed.").group()];
        comment(lemma.comment.as_deref(), COMMENT).append(Doc::intersperse(lines, Doc::hardline()))
    }
}

/// Whether Coq, which takes the first parameter that shrinks, is sure to take this one.
fn is_guessed(function: &Function, decreasing: &Name) -> bool {
    let earlier = function.params.iter().map(|(name, _)| name).take_while(|&n| n != decreasing);
    let earlier: Vec<&Name> = earlier.collect();
    let mut pending = vec![&function.body];
    while let Some(expr) = pending.pop() {
        match &**expr {
            Node::Match(subject, arms, default) => {
                if !matches!(&**subject, Node::Name(name) if !earlier.contains(&name)) {
                    return earlier.is_empty();
                }
                pending.extend(arms.iter().map(|arm| &arm.value).chain(default));
            }
            // A call in a branch that is never taken need not shrink anything.
            Node::If(test, ..) if matches!(**test, Node::Builtin(_)) => return earlier.is_empty(),
            Node::If(_, yes, no) => pending.extend([yes, no]),
            _ => {}
        }
    }
    true
}

/// One sentence that defines each member of a group.
fn mutual<T>(keyword: &str, group: &[T], mut define: impl FnMut(&str, &T) -> Doc) -> Doc {
    let keywords = [keyword].into_iter().chain(std::iter::repeat("with"));
    let members = keywords.zip(group).map(|(keyword, member)| define(keyword, member));
    Doc::intersperse(members, Doc::hardline()).append(".")
}
