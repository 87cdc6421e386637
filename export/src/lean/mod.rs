//! Prints a script as a Lean 4 file.
//!
//! Lean does not apply a section's variables for us, so each declaration takes those that it
//! depends on as explicit parameters, and each mention of it passes them.

mod expressions;
mod identities;
mod library;
mod logic;
mod recursion;
mod tactics;
mod unfolding;

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::ExportError;
use crate::budget::Budget;
use crate::layout::{Doc, Level, comment, fill, hang, lines, parenthesized, render, text};
use crate::script::{
    Abbreviation, Binder, Builtin, Datatype, Function, Item, Lemma, Name, Script, arrows, named,
};
use crate::share::share;
pub use library::RESERVED;

const COMMENT: [&str; 2] = ["/-", "-/"];

const OPTIONS: &str = "\
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000";

/// With it on, a call stays folded if a match that descends is stuck, even in a branch not taken.
const PLAIN_UNFOLDING: &str = "set_option smartUnfolding false in";

/// The check of a notation's names does not know every kind of term. Each use is checked anyway.
const NO_PRECHECK: &str = "set_option quotPrecheck false";

pub fn print(mut script: Script) -> Result<String, ExportError> {
    let plain_unfolding = recursion::adapt(&mut script)?;
    share(&mut script);
    let mut printer = Printer { plain_unfolding, ..Printer::default() };
    let items: Vec<String> = script.items.iter().filter_map(|item| printer.declare(item)).collect();
    printer.budget.check()?;

    let Script { hash, theorem, is_classical, .. } = script;
    let namespace = quoted(&format!("{theorem}_{}", &hash[..8]));
    let mut paragraphs = vec![
        format!("/- Exported by equicert from the certificate\n   {hash}. -/\n{OPTIONS}"),
        format!("namespace {namespace}"),
    ];
    if is_classical {
        paragraphs.insert(1, logic::CLASSICAL_HEADER.to_owned());
    }
    let sources = printer.builtins.iter().map(|&builtin| library::entry(builtin).source);
    paragraphs.extend(sources.filter(|source| !source.is_empty()).map(String::from));
    paragraphs.extend(printer.identity_lemmas());
    paragraphs.extend((!printer.abbreviations.is_empty()).then(|| NO_PRECHECK.to_owned()));
    paragraphs.extend(items);
    paragraphs.push(format!("#print axioms {}\n\nend {namespace}\n", quoted(&theorem)));
    Ok(paragraphs.join("\n\n"))
}

/// The name in the quotes that keep Lean from reading it as a keyword, present or future.
fn quoted(name: &str) -> String {
    format!("«{name}»")
}

fn word(name: &Name) -> Doc {
    text(quoted(name))
}

/// Positions in [`Printer::variables`].
type Variables = BTreeSet<usize>;

#[derive(Default)]
struct Printer {
    budget: Budget,
    builtins: BTreeSet<Builtin>,
    /// The unknown sorts and functions and the assumptions, each after those it mentions.
    variables: Vec<Binder>,
    /// What a mention of each global name depends on. A variable depends on itself.
    dependencies: HashMap<Name, Variables>,
    /// The datatype of each constructor.
    owners: HashMap<Name, Name>,
    /// What the item at hand has been seen to depend on.
    mentioned: Variables,
    /// Whether each theorem needs [`PLAIN_UNFOLDING`].
    plain_unfolding: bool,
    abbreviations: HashSet<Name>,
    /// The statements of the polynomial identities cited so far.
    identities: Vec<String>,
    /// Whether hypotheses may be in scope.
    in_theorem: bool,
}

impl Printer {
    fn declare(&mut self, item: &Item) -> Option<String> {
        self.in_theorem = matches!(item, Item::Lemma(_) | Item::Theorem(_));
        let names: Vec<&Name> = match item {
            Item::Variable((name, _)) | Item::Hypothesis((name, _)) => vec![name],
            Item::Datatypes(group) => group.iter().flat_map(declared_by).collect(),
            Item::Functions(group) => group.iter().map(|function| &function.name).collect(),
            // Lean derives the recursors of a mutual group by itself.
            Item::Principles(_) => return None,
            Item::Lemma(lemma) | Item::Theorem(lemma) => vec![&lemma.name],
            Item::Opaque(_) => Vec::new(),
            Item::Abbreviation(abbreviation) => vec![&abbreviation.name],
        };
        // A first printing finds the parameters, which the second needs from its first word.
        self.mentioned.clear();
        let budget = self.budget.clone();
        self.item(item, &[]);
        self.budget = budget;
        if let Item::Variable(binder) | Item::Hypothesis(binder) = item {
            self.mentioned.insert(self.variables.len());
            self.variables.push(binder.clone());
        }
        self.dependencies.extend(names.into_iter().map(|n| (n.clone(), self.mentioned.clone())));
        let params: Vec<_> = self.mentioned.iter().map(|&at| self.variables[at].clone()).collect();
        self.item(item, &params).map(|doc| render(&doc))
    }

    fn item(&mut self, item: &Item, params: &[Binder]) -> Option<Doc> {
        Some(match item {
            Item::Variable((_, sort)) | Item::Hypothesis((_, sort)) => {
                self.expr(sort, Level::Open);
                return None;
            }
            Item::Principles(_) => return None,
            Item::Datatypes(group) => mutual(group.iter().map(|d| self.datatype(d, params))),
            Item::Functions(group) => mutual(group.iter().map(|f| self.function(f, params))),
            Item::Lemma(lemma) | Item::Theorem(lemma) => self.theorem(lemma, params),
            Item::Opaque(names) => {
                let start = text("attribute [local irreducible]");
                fill([start].into_iter().chain(names.iter().map(word))).nest(2)
            }
            Item::Abbreviation(abbreviation) => self.notation(abbreviation, params),
        })
    }

    /// With a token at each end it needs no parentheses. Those around its body keep Lean from
    /// deriving a printer for it.
    fn notation(&mut self, abbreviation: &Abbreviation, params: &[Binder]) -> Doc {
        let Abbreviation { name, params: own, body } = abbreviation;
        self.abbreviations.insert(name.clone());
        let all = params.iter().map(|(name, _)| name).chain(own).map(word);
        let start = text(format!("local notation:max \"{name}(\" "));
        let start = start.append(Doc::intersperse(all, " \", \" ")).append(" \")\" =>");
        hang(start, parenthesized(self.expr(body, Level::Open)))
    }

    fn heading(&mut self, keyword: &str, name: &str, params: &[Binder], end: Doc) -> Doc {
        let start = [text(format!("{keyword} {}", quoted(name)))];
        fill(start.into_iter().chain(self.binders(params)).chain([end])).nest(4)
    }

    fn datatype(&mut self, datatype: &Datatype, params: &[Binder]) -> Doc {
        let mut all = vec![self.heading("inductive", &datatype.name, params, text(": Type where"))];
        for (name, fields) in &datatype.constructors {
            self.owners.insert(name.clone(), datatype.name.clone());
            let sort = self.expr(&arrows(fields.clone(), named(&datatype.name)), Level::Open);
            all.push(text(format!("  | {} : ", quoted(name))).append(sort.nest(6)));
        }
        lines(all)
    }

    fn function(&mut self, function: &Function, params: &[Binder]) -> Doc {
        let result = text(": ").append(self.expr(&function.result, Level::Open)).append(" :=");
        let params = [params, &function.params].concat();
        let heading = self.heading("def", &function.name, &params, result);
        let definition = hang(heading, self.expr(&function.body, Level::Open));
        let measure =
            function.decreasing.iter().map(|p| format!("termination_by structural {}", quoted(p)));
        let all = lines([definition].into_iter().chain(measure.map(text)));
        comment(function.comment.as_deref(), COMMENT).append(all)
    }

    fn theorem(&mut self, lemma: &Lemma, params: &[Binder]) -> Doc {
        let claim = text(": ").append(self.expr(&lemma.claim, Level::Open)).append(" := by");
        let heading = self.heading("theorem", &lemma.name, params, claim);
        let option = self.plain_unfolding.then(|| text(PLAIN_UNFOLDING));
        let theorem = lines(option.into_iter().chain([heading.append(self.block(&lemma.proof))]));
        comment(lemma.comment.as_deref(), COMMENT).append(theorem)
    }
}

fn declared_by(datatype: &Datatype) -> impl Iterator<Item = &Name> {
    datatype.constructors.iter().map(|(name, _)| name).chain([&datatype.name])
}

fn mutual(members: impl ExactSizeIterator<Item = Doc>) -> Doc {
    match members.len() {
        1 => lines(members),
        _ => lines([text("mutual")].into_iter().chain(members).chain([text("end")])),
    }
}
