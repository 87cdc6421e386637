//! One line of attack on a goal: an environment of its own, the query's hints, and a search.

use super::agenda::{Halt, Search};
use super::assumptions::Hints;
use super::models::Modelling;
use crate::conjecture::Environment;
use crate::logic::Goal;
use crate::proof::{LemmaId, Provenance};

/// The work after which hints that could not be proved are assumed.
const PATIENCE: u64 = 400_000;

pub(super) struct Line {
    pub env: Environment,
    pub hints: Hints,
    pub search: Search,
    /// What is proved before the search begins.
    modelling: Option<Modelling>,
    has_tried_hints: bool,
}

impl Line {
    pub(super) fn new(mut env: Environment, hints: Hints, goal: &Goal) -> Line {
        let search = Search::new(
            &mut env,
            goal.statement.clone(),
            Provenance::Goal,
            Some(goal.name.clone()),
        );
        Line { env, hints, search, modelling: None, has_tried_hints: false }
    }

    /// A copy that turns counting datatypes into integers first, if the goal has any.
    pub(super) fn in_integers(&self, goal: &Goal) -> Option<Line> {
        let modelling =
            Some(Modelling::of(&self.env).filter(|_| self.env.algorithm.uses_arithmetic_models)?);
        Some(Line { modelling, ..Line::new(self.env.clone(), self.hints.clone(), goal) })
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        self.env.theory.program.bytes() + self.env.tester.bytes() + self.search.bytes()
    }

    /// Works on for about this much.
    pub(super) fn run(&mut self, work: u64) -> Result<LemmaId, Halt> {
        let Line { env, hints, search, .. } = self;
        env.tester.shed();
        let end = env.theory.meter.work + work;
        if self.modelling.as_mut().is_some_and(|modelling| !modelling.run(env, end)) {
            return Err(Halt::Paused);
        }
        self.modelling = None;
        let result = search.run(env, end.saturating_sub(env.theory.meter.work).max(work / 2));
        let Err(halt) = result else { return result };
        let proved = !std::mem::replace(&mut self.has_tried_hints, true) && hints.prove(env);
        if proved
            || (halt == Halt::Exhausted || env.theory.meter.work > PATIENCE) && hints.assume(env)
        {
            search.reconsider();
            return Err(Halt::Paused);
        }
        result
    }
}
