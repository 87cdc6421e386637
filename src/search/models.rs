//! Proving the arithmetic models of a goal's counting datatypes, one lemma after another.

use std::collections::VecDeque;

use super::agenda::{Halt, Search};
use crate::conjecture::Lab;
use crate::deduce::Embedding;
use crate::logic::{FunId, SortId, Statement};
use crate::proof::{LemmaId, Tactic};

/// The work after which one lemma is given up.
const PATIENCE: u64 = 120_000;

enum Step {
    Embed(SortId),
    Bound(Statement),
    Injective(FunId, Statement),
    Fit(FunId),
    Formula(FunId, Statement),
}

pub(super) struct Modelling {
    steps: VecDeque<Step>,
    /// The search for the first step's lemma, and the count of work at which it ends.
    current: Option<(Search, u64)>,
}

impl Modelling {
    /// `None` if nothing in the goal counts.
    pub(super) fn of(lab: &Lab) -> Option<Modelling> {
        let sorts = lab.counting_sorts();
        let mut functions = lab.functions.clone();
        functions.sort_by_key(|&fun| lab.theory.recursion(fun).rank.2);
        let steps =
            sorts.iter().copied().map(Step::Embed).chain(functions.into_iter().map(Step::Fit));
        (!sorts.is_empty()).then(|| Modelling { steps: steps.collect(), current: None })
    }

    /// Works on until the count reaches `end`. Reports whether all is done.
    pub(super) fn run(&mut self, lab: &mut Lab, end: u64) -> bool {
        while lab.theory.meter.work < end && !lab.theory.meter.stopped() {
            let Some(step) = self.steps.pop_front() else { return true };
            match &step {
                Step::Embed(sort) => self.embed(lab, *sort),
                Step::Fit(fun) => {
                    if let Some(formula) = lab.formula(*fun) {
                        self.steps.push_front(Step::Formula(*fun, formula));
                    }
                }
                Step::Bound(statement)
                | Step::Injective(_, statement)
                | Step::Formula(_, statement) => {
                    let work = lab.theory.meter.work;
                    let (mut search, last) = self.current.take().unwrap_or_else(|| {
                        (Search::new(lab, statement.clone(), Tactic::Model, None), work + PATIENCE)
                    });
                    match search.run(lab, end.min(last).saturating_sub(work)) {
                        Ok(lemma) => adopt(lab, step, lemma),
                        Err(Halt::Paused) if lab.theory.meter.work < last => {
                            self.current = Some((search, last));
                            self.steps.push_front(step);
                        }
                        Err(_) => {}
                    }
                }
            }
        }
        false
    }

    fn embed(&mut self, lab: &mut Lab, sort: SortId) {
        let Some(fun) = lab.best_embedding(sort) else { return };
        for (at, law) in lab.embedding_laws(fun).into_iter().rev().enumerate() {
            self.steps.push_front(if at == 0 {
                Step::Injective(fun, law)
            } else {
                Step::Bound(law)
            });
        }
    }
}

fn adopt(lab: &mut Lab, step: Step, lemma: LemmaId) {
    match step {
        Step::Injective(function, _) => {
            let sort = lab.theory.program[function].params[0];
            lab.theory.embeddings.insert(sort, Embedding { function, injective: lemma });
            lab.measures = Default::default();
        }
        Step::Formula(fun, formula) => lab.compute_by(fun, &formula),
        _ => {}
    }
    lab.forget_conjectures();
}
