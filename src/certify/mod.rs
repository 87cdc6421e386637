//! From a proof object to the text of a certificate. Only the lemmas that the proof uses are
//! spelled out.
//!
//! `steps` writes a proof in the kernel's rules, with `cases` for splits, `chain` and `rewrite` for
//! equational reasoning, and `cuts` for shared parts; `scope` follows what the kernel knows on the
//! way. `text` spells terms, and `symbols` declares whatever has been spelled.
//!
//! Terms, variables and synthesized functions are numbered as they are first spelled, so the order
//! of the calls to [`Text`] shows in the certificate.

mod atom;
mod cases;
mod chain;
mod cuts;
mod notes;
mod rewrite;
mod scope;
mod steps;
mod symbols;
#[cfg(test)]
mod tests;
mod text;

use std::fmt::Write;

use self::notes::{descriptive_name, lemma_notes, notes_text};
use self::steps::Steps;
use self::text::Text;
use crate::deduce::Theory;
use crate::logic::{AssumptionId, Goal, Problem};
use crate::proof::{Fact, LemmaId, Proof, Provenance};
use crate::refute::Refutation;

/// The certificate, without its hashes, whose goal is this lemma.
pub(crate) fn theorem(theory: &mut Theory, goal: LemmaId) -> String {
    let lemma = theory.lemmas[goal.index()].clone();
    let mut text = Text::new(&theory.program, lemma.name.as_deref().unwrap_or("goal"));
    let items = supporting_items(theory, &mut text, &facts_used(&lemma.proof));
    let statement = text.statement(&theory.program, &lemma.statement);
    let notes = lemma_notes(theory, &lemma, &hints_used(theory, goal));
    let steps = Steps::of_lemma(&mut theory.program, &mut text, &lemma);
    let goal = format!("(theorem {} {statement}\n  {notes}{steps})", text.goal_name);
    text.finish(&theory.program, &format!("{items} {goal}"))
}

/// The certificate, without its hashes, that a goal is false. It holds every assumption, since
/// the kernel must see that none of them speaks of what the refutation chose.
pub(crate) fn refutation<'n>(
    refutation: &mut Refutation,
    goal: &Goal,
    notes: impl Iterator<Item = (&'n str, &'n str)>,
) -> String {
    let Refutation { theory, chosen_sorts, values, proof, .. } = refutation;
    let mut text = Text::new(&theory.program, &goal.name);
    text.symbols.chosen_sorts = chosen_sorts.clone();
    let assumptions = (0..theory.assumptions.len()).map(AssumptionId::new);
    let facts: Vec<Fact> = assumptions.map(Fact::Assumption).chain(facts_used(proof)).collect();
    let items = supporting_items(theory, &mut text, &facts);
    let statement = text.statement(&theory.program, &goal.statement);
    let values = text.term_list(&theory.program, values);
    let steps = Steps::of_refutation(&mut theory.program, &mut text, proof);
    let notes = notes_text(notes);
    let goal = format!("(refutation {} {statement}\n  {notes}\n  {values}{steps})", text.goal_name);
    text.finish(&theory.program, &format!("{items} {goal}"))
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

/// The names of the assumptions that a lemma rests on, other than those that define a function.
fn hints_used(theory: &Theory, lemma: LemmaId) -> Vec<&str> {
    let (assumptions, _) = theory.support(&[Fact::Lemma(lemma)]);
    let assumptions = assumptions.iter().map(|id| &theory.assumptions[id.index()]);
    let hints = assumptions.filter(|assumption| assumption.defines.is_none());
    hints.map(|hint| &*hint.name).collect()
}

/// The items for these facts and for all that they rest on, each after those that it uses.
fn supporting_items(theory: &mut Theory, text: &mut Text, facts: &[Fact]) -> String {
    let (assumptions, lemmas) = theory.support(facts);
    let mut items = String::new();
    for id in assumptions {
        let assumption = &theory.assumptions[id.index()];
        let name = text.name_fact(Fact::Assumption(id), &assumption.name);
        let statement = text.statement(&theory.program, &assumption.statement);
        let _ = writeln!(items, " (assume {name} {statement})");
    }
    for id in lemmas {
        items += &lemma_item(theory, text, id);
    }
    items
}

fn lemma_item(theory: &mut Theory, text: &mut Text, id: LemmaId) -> String {
    let lemma = theory.lemmas[id.index()].clone();
    let wanted = match &lemma.name {
        Some(name) => name.clone(),
        None => descriptive_name(&theory.program, lemma.statement.conclusion),
    };
    let name = text.name_fact(Fact::Lemma(id), &wanted);
    if lemma.provenance == Provenance::Generalization {
        text.generalizations.insert(Fact::Lemma(id), lemma.statement.clone());
    }
    let statement = text.statement(&theory.program, &lemma.statement);
    let notes = lemma_notes(theory, &lemma, &[]);
    let steps = Steps::of_lemma(&mut theory.program, text, &lemma);
    format!(" (lemma {name} {statement}\n  {notes}{steps})\n")
}
