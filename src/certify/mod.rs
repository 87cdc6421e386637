//! From a proof object to the text of a certificate. Only the lemmas that the proof uses are
//! spelled out.

mod chain;
mod steps;
mod symbols;
mod text;

use std::fmt::Write;

use self::steps::Steps;
use self::text::Text;
use crate::deduce::Theory;
use crate::logic::{AssumptionId, Goal, Problem, Statement};
use crate::print;
use crate::proof::{Fact, Lemma, LemmaId, Proof, Provenance};
use crate::refute::Refutation;

/// The certificate, without its hashes, whose goal is this lemma.
pub(crate) fn theorem(theory: &mut Theory, goal: LemmaId) -> String {
    let lemma = theory.lemmas[goal.index()].clone();
    let mut text = Text::new(&theory.program, lemma.name.as_deref().unwrap_or("goal"));
    let items = supporting_items(theory, &mut text, &lemma.proof, Vec::new());
    let statement = text.statement(&theory.program, &lemma.statement);
    let assumed = theory.support(&[Fact::Lemma(goal)]).0;
    let assumed = assumed.iter().map(|id| &theory.assumptions[id.index()]);
    let hints: Vec<&str> = assumed.filter(|a| a.defines.is_none()).map(|a| &*a.name).collect();
    let notes = notes(theory, &lemma, &hints);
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
    let assumptions =
        (0..theory.assumptions.len()).map(|at| Fact::Assumption(AssumptionId::new(at)));
    let wanted = assumptions.collect();
    let items = supporting_items(theory, &mut text, proof, wanted);
    let statement = text.statement(&theory.program, &goal.statement);
    let values = text.terms_of(&theory.program, values);
    let steps = Steps::of_refutation(&mut theory.program, &mut text, proof);
    let goal = format!(
        "(refutation {} {statement}\n  {}\n  ({}){steps})",
        text.goal_name,
        notes_text(notes),
        values.trim_start()
    );
    text.finish(&theory.program, &format!("{items} {goal}"))
}

/// A draft that assumes the problem's assumptions and then its goals, and proves nothing. From
/// it the kernel computes their hashes.
pub(crate) fn statements(problem: &Problem) -> String {
    let mut text = Text::new(&problem.program, "nothing");
    let assumptions = problem.assumptions.iter().map(|known| &known.statement);
    let mut items = String::new();
    for (at, statement) in
        assumptions.chain(problem.goals.iter().map(|goal| &goal.statement)).enumerate()
    {
        let _ = writeln!(items, " (assume $s{at} {})", text.statement(&problem.program, statement));
    }
    text.finish(
        &problem.program,
        &format!("{items} (theorem $nothing (forall () (= true true)) (notes) (refl))"),
    )
}

/// The assumptions and lemmas that a proof rests on, each after those that it uses.
fn supporting_items(
    theory: &mut Theory,
    text: &mut Text,
    root: &Proof,
    mut wanted: Vec<Fact>,
) -> String {
    wanted.extend(root.uses().iter().map(|used| used.0));
    let (assumptions, lemmas) = theory.support(&wanted);
    let mut items = String::new();
    for id in assumptions {
        let assumption = &theory.assumptions[id.index()];
        let name = text.name_fact(Fact::Assumption(id), &assumption.name);
        let _ = writeln!(
            items,
            " (assume {name} {})",
            text.statement(&theory.program, &assumption.statement)
        );
    }
    for id in lemmas {
        let lemma = theory.lemmas[id.index()].clone();
        let name = text.name_fact(
            Fact::Lemma(id),
            &lemma.name.clone().unwrap_or_else(|| telling_name(theory, &lemma.statement)),
        );
        if lemma.provenance == Provenance::Generalization {
            text.generalizations.insert(Fact::Lemma(id), lemma.statement.clone());
        }
        let statement = text.statement(&theory.program, &lemma.statement);
        let (notes, steps) =
            (notes(theory, &lemma, &[]), Steps::of_lemma(&mut theory.program, text, &lemma));
        let _ = writeln!(items, " (lemma {name} {statement}\n  {notes}{steps})");
    }
    items
}

/// The first symbols of the conclusion, as in `sum_snoc`.
fn telling_name(theory: &Theory, statement: &Statement) -> String {
    let program = &theory.program;
    let mut names: Vec<&str> = Vec::new();
    let mut stack = vec![statement.conclusion.right, statement.conclusion.left];
    for _ in 0..40 {
        let Some(term) = stack.pop().filter(|_| names.len() < 2) else { break };
        names.extend(
            program
                .as_call(term)
                .filter(|&fun| !program.is_anonymous(fun))
                .map(|fun| program.written_function(fun)),
        );
        names.extend(
            program
                .as_ctor(term)
                .filter(|_| term.as_bool().is_none())
                .map(|ctor| program.written_ctor(ctor)),
        );
        stack.extend(program.args(term).iter().rev());
    }
    names.resize(2, "fact");
    names.join("_")
}

/// `hints` are the assumptions used that are not equations of a constrained function.
fn notes(theory: &Theory, lemma: &Lemma, hints: &[&str]) -> String {
    let from = lemma.from.map(|subgoal| print::equation(&theory.program, subgoal));
    let notes = [
        ("tactic", Some(lemma.provenance.name())),
        ("form", lemma.form),
        ("from", from.as_deref()),
    ];
    let notes = notes.into_iter().filter_map(|(key, value)| Some((key, value?)));
    notes_text(notes.chain(hints.iter().map(|&hint| ("hint", hint))))
}

fn notes_text<'n>(notes: impl Iterator<Item = (&'n str, &'n str)>) -> String {
    let pairs = notes.map(|(key, value)| format!(" (${key} {})", text::name(value)));
    format!("(notes{})", pairs.collect::<String>())
}
