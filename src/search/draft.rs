//! From a settled goal to the drafts of its certificate. The first shows all that is known. The
//! others each do with less, so that a fault in a later stage costs no verdict.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Counterexample, Outcome};
use crate::certify::{self, Termination, Total};
use crate::deduce::Theory;
use crate::logic::{FunId, Goal, Term};
use crate::proof::{Fact, LemmaId};
use crate::refute::Refutation;
use crate::shorten::{self, Retries};
use crate::total::{self, Settings, Totality};

/// A goal's lemma, and what is known of the functions that it reaches.
pub(super) struct Proved {
    lemma: LemmaId,
    retries: Retries,
    totals: Vec<Total>,
}

impl Proved {
    /// Tries to show the lemma's functions total, which adds to the theory.
    pub(super) fn new(
        theory: &mut Theory,
        totality: &mut Totality,
        lemma: LemmaId,
        retries: Retries,
        settings: &Settings,
    ) -> Proved {
        let functions = total::constrained_functions(theory, terms_behind(theory, lemma));
        extend(theory, totality, &functions, settings);
        Proved { lemma, retries, totals: totality.totals(&functions) }
    }

    pub(super) fn outcome(&self, theory: &Theory, totality: &Totality) -> Outcome {
        let with_totals = || self.with_totals(theory, totality, self.totals.clone());
        contained(with_totals).unwrap_or_else(|| self.with_totals(theory, totality, Vec::new()))
    }

    /// Without each total in turn, without any, and last the proof as the search found it.
    pub(super) fn plainer_outcomes(
        &self,
        theory: &Theory,
        totality: &Totality,
    ) -> impl Iterator<Item = Outcome> {
        let without_one =
            (0..self.totals.len()).map(|at| [&self.totals[..at], &self.totals[at + 1..]].concat());
        let without_any = (self.totals.len() > 1).then(Vec::new);
        let shortened = without_one.chain(without_any);
        let unshortened = || theorem(certify::theorem(&mut theory.clone(), self.lemma));
        (shortened.filter_map(|totals| contained(|| self.with_totals(theory, totality, totals))))
            .chain(std::iter::once_with(unshortened))
    }

    fn with_totals(&self, theory: &Theory, totality: &Totality, mut totals: Vec<Total>) -> Outcome {
        let mut roots = total::roots(self.lemma, &totals);
        let mut theory = shorten::shorten(theory, &mut roots, self.retries);
        let assumed = total::assumed_functions(&theory, &roots);
        let goal = total::replace_roots(&roots, &mut totals);
        let goal = total::adopt(&mut theory, goal, &mut totals);
        theorem(certify::theorem_with(&mut theory, goal, &totality.report(totals, &assumed)))
    }
}

/// A counterexample with its proof.
pub(super) struct Refuted {
    pub refutation: Refutation,
    pub counterexample: Counterexample,
}

impl Refuted {
    /// With the functions shown total whose equations are a definition as they stand.
    pub(super) fn outcome(&mut self, goal: &Goal, settings: &Settings) -> Outcome {
        let theory = &mut self.refutation.theory;
        let asserted = theory.assumptions.iter().flat_map(|it| it.statement.terms()).collect();
        let functions = total::constrained_functions(theory, asserted);
        // A refutation has a theory of its own, so nothing is known of it yet.
        let mut totality = Totality::default();
        extend(theory, &mut totality, &functions, settings);
        let mut totals = totality.totals(&functions);
        total::adopt_literally(theory, &mut totals);
        self.with(goal, &totality.report(totals, &functions))
    }

    pub(super) fn with(&mut self, goal: &Goal, known: &Termination) -> Outcome {
        let Refuted { refutation, counterexample } = self;
        let draft = certify::refutation(refutation, goal, counterexample.notes(), known);
        Outcome::Settled { draft, counterexample: Some(counterexample.clone()) }
    }
}

fn theorem(draft: String) -> Outcome {
    Outcome::Settled { draft, counterexample: None }
}

/// The terms in the statements of the lemma and of all that it rests on.
fn terms_behind(theory: &Theory, lemma: LemmaId) -> Vec<Term> {
    let (assumptions, lemmas) = theory.support(&[Fact::Lemma(lemma)]);
    let assumptions = assumptions.iter().map(|id| &theory.assumptions[id.index()].statement);
    let lemmas = lemmas.iter().map(|id| &theory.lemmas[id.index()].statement);
    lemmas.chain(assumptions).flat_map(|statement| statement.terms()).collect()
}

/// Examines the functions on a copy of the theory, which takes its place if all goes well.
fn extend(theory: &mut Theory, totality: &mut Totality, functions: &[FunId], settings: &Settings) {
    if totality.has_seen(functions) {
        return;
    }
    match contained(|| totality.extend(theory.clone(), functions, settings)) {
        Some(extended) => *theory = extended,
        None => *totality = Totality::default(),
    }
}

/// The result of work that a verdict can do without, unless it fills the stack or is at fault.
/// Tests should see a fault.
fn contained<T>(work: impl FnOnce() -> T) -> Option<T> {
    if cfg!(debug_assertions) { Some(work()) } else { catch_unwind(AssertUnwindSafe(work)).ok() }
}
