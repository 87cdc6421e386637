//! The report. Its fields are those of the JSON, except those skipped, and every string in it is printable.

use std::collections::HashMap;
use std::fmt;

use equicert_kernel::logic::FunId;
use serde::Serialize;

use super::calculation::Calculation;
use super::justified::{Quantifier, Sources, Total};

/// What a certificate proves and how, with its unchecked notes kept apart.
///
/// `Display` gives it as text, `Serialize` as JSON and [`Audit::to_html`] as a page.
#[derive(Debug, Serialize)]
pub struct Audit {
    pub(super) verdict: &'static str,
    pub(super) hash: String,
    pub(super) statement_hash: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) meaning_hash: Option<String>,
    pub(super) goal: Claim,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) counterexample: Option<Counterexample>,
    pub(super) assumptions: Vec<Assumption>,
    pub(super) definitions: Vec<Definition>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) total: Vec<Total>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) quantifiers: Vec<Quantifier>,
    pub(super) synthesized: Vec<Function>,
    pub(super) lemmas: Vec<Claim>,
    pub(super) counts: Counts,
    /// Whether the terms of later steps were left out for their size.
    pub(super) abridged: bool,
    /// The same for the calculations.
    #[serde(skip)]
    pub(super) page_abridged: bool,
    #[serde(skip)]
    pub(super) functions: HashMap<FunId, CitedFunction>,
    #[serde(skip)]
    pub(super) sources: Sources,
}

/// A datatype, an unknown sort or function, or a definition that the verdict speaks of.
#[derive(Debug, Serialize)]
pub(super) struct Definition {
    pub name: String,
    /// Its lines.
    pub source: String,
    #[serde(skip)]
    pub function: Option<FunId>,
}

/// What the page needs to cite a function.
#[derive(Debug)]
pub(super) struct CitedFunction {
    pub name: String,
    /// Whether the page shows its definition.
    pub has_section: bool,
}

/// A lemma or the goal.
#[derive(Debug, Serialize)]
pub(super) struct Claim {
    pub name: String,
    pub checked: Checked,
    pub annotations: Vec<Annotation>,
    /// The name as it stands before a statement, where it must not pass for a part of one.
    #[serde(skip)]
    pub quoted_name: String,
    #[serde(skip)]
    pub calculations: Vec<Calculation>,
}

#[derive(Debug, Serialize)]
pub(super) struct Checked {
    pub statement: String,
    pub hash: String,
    pub uses: Vec<Reference>,
    pub used_by: Vec<Reference>,
    pub counts: Counts,
    pub hypotheses: Vec<Hypothesis>,
    /// In prefix order, so that no depth of proof nests the report.
    pub steps: Vec<Step>,
}

/// A note of the certificate's writer, which the kernel does not check.
#[derive(Debug, Serialize)]
pub(super) struct Annotation {
    pub key: String,
    pub text: String,
}

#[derive(Debug, Serialize)]
pub(super) struct Counterexample {
    pub values: Vec<String>,
    /// The sorts and functions that the query leaves unknown.
    pub choices: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Assumption {
    pub name: String,
    pub statement: String,
    pub hash: String,
    /// Whether the verdict rests on it.
    pub needed: bool,
    pub used_by: Vec<Reference>,
    #[serde(skip)]
    pub quoted_name: String,
}

#[derive(Debug, Serialize)]
pub(super) struct Function {
    pub name: String,
    pub source: String,
    pub hash: String,
    #[serde(skip)]
    pub id: FunId,
}

/// What a proof cites or is a proof of, by its position in the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(tag = "kind", content = "index", rename_all = "lowercase")]
pub(super) enum Item {
    Assumption(usize),
    Total(usize),
    Quantifier(usize),
    Lemma(usize),
    Goal,
}

/// One end of a citation.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Reference {
    #[serde(flatten)]
    pub item: Item,
    pub name: String,
    pub times: usize,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Counts {
    pub steps: usize,
    pub inductions: usize,
    pub reductions: usize,
    pub generalizations: usize,
    pub lemma_uses: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Step {
    pub rule: &'static str,
    pub detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cites: Option<Item>,
    pub before: String,
    pub after: Vec<Subgoal>,
}

#[derive(Debug, Serialize)]
pub(super) struct Subgoal {
    /// The position of the step that takes it up.
    pub step: usize,
    /// The pattern that it is for, after a split.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    pub goal: String,
    /// Those that are new or changed.
    pub hypotheses: Vec<Hypothesis>,
}

#[derive(Debug, Serialize)]
pub(super) struct Hypothesis {
    pub position: usize,
    pub statement: String,
}

impl Audit {
    pub(super) fn name(&self, item: Item) -> &str {
        match item {
            Item::Assumption(at) => &self.assumptions[at].name,
            Item::Total(at) => &self.total[at].name,
            Item::Quantifier(at) => &self.quantifiers[at].name,
            Item::Lemma(at) => &self.lemmas[at].name,
            Item::Goal => &self.goal.name,
        }
    }

    /// The goal and then the lemmas, each before those it uses.
    pub(super) fn claims(&self) -> impl Iterator<Item = (Item, &Claim)> {
        let lemmas = self.lemmas.iter().enumerate().map(|(at, lemma)| (Item::Lemma(at), lemma));
        [(Item::Goal, &self.goal)].into_iter().chain(lemmas.rev())
    }
}

impl Item {
    /// The words before its name where it is cited.
    pub fn kind(self) -> &'static str {
        match self {
            Item::Assumption(_) => "assumption ",
            Item::Total(_) => "definition of ",
            Item::Quantifier(_) => "quantifier ",
            Item::Lemma(_) | Item::Goal => "",
        }
    }
}

impl Annotation {
    /// The key in words, if it is one that the prover writes.
    pub fn label(&self) -> &str {
        match self.key.as_str() {
            "from" => "from subgoal",
            "not-smaller" => "not smaller",
            key => key,
        }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.item.kind(), self.name)?;
        if self.times > 1 { write!(f, " ({} times)", self.times) } else { Ok(()) }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let counts = [
            (self.steps, "step", ": "),
            (self.inductions, "induction", ", "),
            (self.reductions, "reduction", ", "),
            (self.generalizations, "generalization", ", "),
            (self.lemma_uses, "lemma use", ""),
        ];
        counts.into_iter().try_for_each(|(count, noun, separator)| {
            write!(f, "{count} {noun}{}{separator}", if count == 1 { "" } else { "s" })
        })
    }
}
