//! Proving the arithmetic models of a goal's counting datatypes, one lemma after another.

use std::collections::VecDeque;

use super::agenda::{Halt, Search};
use super::tuning::work::MODEL_LEMMA;
use crate::conjecture::{Environment, arithmetic_models};
use crate::deduce::Embedding;
use crate::logic::{FunId, SortId, Statement};
use crate::proof::{LemmaId, Provenance};

enum Step {
    Embed(SortId),
    Bound(Statement),
    Injective(FunId, Statement),
    Fit(FunId),
    Formula(FunId, Statement),
}

pub(super) struct Modelling {
    steps: VecDeque<Step>,
    current: Option<Proving>,
}

/// The search for the first step's lemma.
struct Proving {
    search: Search,
    /// The count of work at which it is given up.
    last: u64,
}

impl Modelling {
    /// `None` if nothing in the goal counts.
    pub(super) fn of(env: &Environment) -> Option<Modelling> {
        let sorts = arithmetic_models::counting_sorts(env);
        let mut functions = env.functions.clone();
        functions.sort_by_key(|&fun| env.theory.recursion(fun).rank.2);
        let steps =
            sorts.iter().copied().map(Step::Embed).chain(functions.into_iter().map(Step::Fit));
        (!sorts.is_empty()).then(|| Modelling { steps: steps.collect(), current: None })
    }

    /// Works on until the count reaches `end`. Reports whether all is done.
    pub(super) fn run(&mut self, env: &mut Environment, end: u64) -> bool {
        while env.theory.meter.work < end && !env.theory.meter.stopped() {
            let Some(step) = self.steps.pop_front() else { return true };
            match &step {
                Step::Embed(sort) => self.embed(env, *sort),
                Step::Fit(fun) => {
                    if let Some(formula) = arithmetic_models::formula(env, *fun) {
                        self.steps.push_front(Step::Formula(*fun, formula));
                    }
                }
                Step::Bound(statement)
                | Step::Injective(_, statement)
                | Step::Formula(_, statement) => {
                    let work = env.theory.meter.work;
                    let Proving { mut search, last } =
                        self.current.take().unwrap_or_else(|| Proving {
                            search: Search::new(env, statement.clone(), Provenance::Model, None),
                            last: work + MODEL_LEMMA,
                        });
                    match search.run(env, end.min(last).saturating_sub(work)) {
                        Ok(lemma) => adopt(env, step, lemma),
                        Err(Halt::Paused) if env.theory.meter.work < last => {
                            self.current = Some(Proving { search, last });
                            self.steps.push_front(step);
                        }
                        Err(_) => {}
                    }
                }
            }
        }
        false
    }

    fn embed(&mut self, env: &mut Environment, sort: SortId) {
        let Some(fun) = arithmetic_models::best_embedding(env, sort) else { return };
        let laws = arithmetic_models::embedding_laws(env, fun);
        self.steps.push_front(Step::Injective(fun, laws.injective));
        if let Some(bound) = laws.lower_bound {
            self.steps.push_front(Step::Bound(bound));
        }
    }
}

fn adopt(env: &mut Environment, step: Step, lemma: LemmaId) {
    match step {
        Step::Injective(function, _) => {
            let sort = env.theory.program[function].params[0];
            env.theory.embeddings.insert(sort, Embedding { function, injective: lemma });
            env.measures = Default::default();
        }
        Step::Formula(fun, formula) => arithmetic_models::compute_by(env, fun, &formula),
        _ => {}
    }
    env.forget_conjectures();
}
