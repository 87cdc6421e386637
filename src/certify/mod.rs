//! From a proof object to the text of a certificate. Only the lemmas that the shortened steps
//! cite are spelled out.
//!
//! `steps` writes a proof in the kernel's rules, with `cases` for splits, `chain` and `rewrite` for
//! equational reasoning, `shorten` for its detours, `linear` for arithmetic and `cuts` for shared
//! parts; `scope` follows what the kernel knows on the way.
//! `text` spells terms, and `symbols` declares whatever has been spelled.
//!
//! Terms, variables and synthesized functions are numbered as they are first spelled, so the order
//! of the calls to [`Text`] shows in the certificate.

mod atom;
mod cases;
mod chain;
mod cuts;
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

use rustc_hash::FxHashSet;

use self::notes::{descriptive_name, lemma_notes, notes_text};
use self::steps::{Steps, Written};
use self::text::Text;
use crate::deduce::Theory;
use crate::logic::{AssumptionId, Goal, Problem};
use crate::proof::{Fact, LemmaId, Proof, Provenance};
use crate::refute::Refutation;

/// The certificate, without its hashes, whose goal is this lemma.
pub(crate) fn theorem(theory: &mut Theory, goal: LemmaId) -> String {
    let lemma = theory.lemmas[goal.index()].clone();
    let mut text = Text::new(&theory.program, lemma.name.as_deref().unwrap_or("goal"));
    let support = Support::named(theory, &mut text, &facts_used(&lemma.proof));
    let statement = text.statement(&theory.program, &lemma.statement);
    let Written { steps, mut cited } = Steps::of_lemma(&mut theory.program, &mut text, &lemma);
    let items = support.items(theory, &mut text, &mut cited);
    let notes = lemma_notes(theory, &lemma, &support.hints(theory, &cited));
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
    let assumptions = assumptions.map(Fact::Assumption);
    let facts: Vec<Fact> = assumptions.clone().chain(facts_used(proof)).collect();
    let support = Support::named(theory, &mut text, &facts);
    let statement = text.statement(&theory.program, &goal.statement);
    let values = text.term_list(&theory.program, values);
    let Written { steps, mut cited } = Steps::of_refutation(&mut theory.program, &mut text, proof);
    cited.extend(assumptions);
    let items = support.items(theory, &mut text, &mut cited);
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

/// The facts that a proof object rests on, each after those that it uses. The shortened steps may
/// cite fewer.
struct Support {
    assumptions: Vec<AssumptionId>,
    lemmas: Vec<LemmaId>,
}

impl Support {
    /// Gives a name to each of these facts and to all that they rest on.
    fn named(theory: &Theory, text: &mut Text, facts: &[Fact]) -> Support {
        let (assumptions, lemmas) = theory.support(facts);
        for &id in &assumptions {
            text.name_fact(Fact::Assumption(id), &theory.assumptions[id.index()].name);
        }
        for &id in &lemmas {
            let lemma = &theory.lemmas[id.index()];
            let wanted = match &lemma.name {
                Some(name) => name.clone(),
                None => descriptive_name(&theory.program, lemma.statement.conclusion),
            };
            text.name_fact(Fact::Lemma(id), &wanted);
            if lemma.provenance == Provenance::Generalization {
                text.generalizations.insert(Fact::Lemma(id), lemma.statement.clone());
            }
        }
        Support { assumptions, lemmas }
    }

    /// The items for the cited facts. Those that their steps cite in turn are added to them.
    fn items(&self, theory: &mut Theory, text: &mut Text, cited: &mut FxHashSet<Fact>) -> String {
        // From the last to the first, since only later items cite an item.
        let mut items = Vec::new();
        for &id in self.lemmas.iter().rev() {
            if cited.contains(&Fact::Lemma(id)) {
                items.push(lemma_item(theory, text, id, cited));
            }
        }
        for &id in self.assumptions.iter().rev() {
            let fact = Fact::Assumption(id);
            if cited.contains(&fact) {
                let statement = &theory.assumptions[id.index()].statement;
                let statement = text.statement(&theory.program, statement);
                items.push(format!(" (assume {} {statement})\n", text.fact(fact)));
            }
        }
        items.reverse();
        items.concat()
    }

    /// The names of the cited assumptions, other than those that define a function.
    fn hints<'t>(&self, theory: &'t Theory, cited: &FxHashSet<Fact>) -> Vec<&'t str> {
        let ids = self.assumptions.iter().filter(|&&id| cited.contains(&Fact::Assumption(id)));
        let assumptions = ids.map(|id| &theory.assumptions[id.index()]);
        let hints = assumptions.filter(|assumption| assumption.defines.is_none());
        hints.map(|hint| &*hint.name).collect()
    }
}

/// The item for a lemma. The facts that its steps cite are added to `cited`.
fn lemma_item(
    theory: &mut Theory,
    text: &mut Text,
    id: LemmaId,
    cited: &mut FxHashSet<Fact>,
) -> String {
    let lemma = theory.lemmas[id.index()].clone();
    let statement = text.statement(&theory.program, &lemma.statement);
    let notes = lemma_notes(theory, &lemma, &[]);
    let written = Steps::of_lemma(&mut theory.program, text, &lemma);
    cited.extend(written.cited);
    let name = text.fact(Fact::Lemma(id));
    format!(" (lemma {name} {statement}\n  {notes}{})\n", written.steps)
}
