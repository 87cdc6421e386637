//! From a proof object to the text of a certificate. Only the lemmas that the shortened steps
//! cite are spelled out.
//!
//! `steps` writes a proof in the kernel's rules, with `cases` for splits, `chain` and `rewrite` for
//! equational reasoning, `shorten` for its detours, `linear` for arithmetic and `cuts` for shared
//! parts; `scope` follows what the kernel knows on the way.
//! `items` puts the lemmas and assumptions in order, with the items of `justified` among them.
//! `text` spells terms, and `symbols` declares whatever has been spelled.
//!
//! Terms, variables and synthesized functions are numbered as they are first spelled, so the order
//! of the calls to [`Text`] shows in the certificate.

mod atom;
mod cases;
mod chain;
mod cuts;
mod items;
mod justified;
mod linear;
mod notes;
mod position;
mod rewrite;
mod scope;
mod shorten;
mod steps;
mod symbols;
#[cfg(test)]
mod tests;
mod text;

use std::fmt::Write;

pub(crate) use justified::{Descent, Total};

use self::items::Support;
use self::notes::{lemma_notes, notes_text};
use self::steps::{Steps, Written};
use self::text::Text;
use crate::deduce::Theory;
use crate::logic::{AssumptionId, Goal, Problem};
use crate::proof::{Fact, LemmaId, Proof};
use crate::refute::Refutation;

/// What is known of the termination of the constrained functions that a goal reaches.
#[derive(Default)]
pub(crate) struct Termination {
    pub totals: Vec<Total>,
    /// The calls that could not be shown smaller, in the query's syntax.
    pub not_smaller: Vec<String>,
}

impl Termination {
    fn notes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.not_smaller.iter().map(|call| ("not-smaller", &**call))
    }
}

/// The certificate, without its hashes, whose goal is this lemma. It calls no function total.
pub(crate) fn theorem(theory: &mut Theory, goal: LemmaId) -> String {
    theorem_with(theory, goal, &Termination::default())
}

/// The certificate, without its hashes, whose goal is this lemma.
pub(crate) fn theorem_with(theory: &mut Theory, goal: LemmaId, known: &Termination) -> String {
    let lemma = theory.lemmas[goal.index()].clone();
    let mut text = Text::new(&theory.program, lemma.name.as_deref().unwrap_or("goal"));
    let support = Support::named(theory, &mut text, &facts_used(&lemma.proof), &known.totals);
    let statement = text.statement(&theory.program, &lemma.statement);
    let Written { steps, cited } = Steps::of_lemma(&mut theory.program, &mut text, &lemma);
    let items = support.items(theory, &mut text, cited);
    let assumed = items.assumed.iter().map(|id| &theory.assumptions[id.index()]);
    let hints = assumed.filter(|it| it.defines.is_none()).map(|hint| ("hint", &*hint.name));
    let notes = lemma_notes(theory, &lemma, &hints.chain(known.notes()).collect::<Vec<_>>());
    let goal = format!("(theorem {} {statement}\n  {notes}{steps})", text.goal_name);
    text.finish(&theory.program, &format!("{} {goal}", items.text))
}

/// The certificate, without its hashes, that a goal is false. It holds every assumption, since
/// the kernel must see that none of them speaks of what the refutation chose.
pub(crate) fn refutation<'n>(
    refutation: &mut Refutation,
    goal: &Goal,
    notes: impl Iterator<Item = (&'n str, &'n str)>,
    known: &'n Termination,
) -> String {
    let Refutation { theory, chosen_sorts, values, proof, .. } = refutation;
    let mut text = Text::new(&theory.program, &goal.name);
    text.symbols.chosen_sorts = chosen_sorts.clone();
    let assumptions = (0..theory.assumptions.len()).map(AssumptionId::new);
    let assumptions = assumptions.map(Fact::Assumption);
    let facts: Vec<Fact> = assumptions.clone().chain(facts_used(proof)).collect();
    let support = Support::named(theory, &mut text, &facts, &known.totals);
    let statement = text.statement(&theory.program, &goal.statement);
    let values = text.term_list(&theory.program, values);
    let Written { steps, mut cited } = Steps::of_refutation(&mut theory.program, &mut text, proof);
    cited.extend(assumptions);
    let items = support.items(theory, &mut text, cited);
    let notes = notes_text(notes.chain(known.notes()));
    let goal = format!("(refutation {} {statement}\n  {notes}\n  {values}{steps})", text.goal_name);
    text.finish(&theory.program, &format!("{} {goal}", items.text))
}

/// A certificate, without its hashes, that assumes the problem's assumptions and then its goals,
/// and proves nothing. From it the kernel computes their hashes.
pub(crate) fn statements(problem: &Problem) -> String {
    let mut text = Text::new(&problem.program, "nothing");
    let assumptions = problem.assumptions.iter().map(|assumption| &assumption.statement);
    let goals = problem.goals.iter().map(|goal| &goal.statement);
    let mut items = String::new();
    for (at, statement) in assumptions.chain(goals).enumerate() {
        let statement = text.statement(&problem.program, statement);
        let _ = writeln!(items, " (assume $s{at} {statement})");
    }
    items += " (theorem $nothing (forall () (= true true)) (notes) (refl))";
    text.finish(&problem.program, &items)
}

fn facts_used(proof: &Proof) -> Vec<Fact> {
    proof.uses().into_iter().map(|(fact, _)| fact).collect()
}
