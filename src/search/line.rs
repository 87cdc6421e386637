//! One line of attack on a goal: an environment of its own, the query's hints, and a search.

use super::agenda::{Halt, Search};
use super::assumptions::Hints;
use super::models::Modelling;
use super::tuning::work;
use crate::conjecture::Environment;
use crate::logic::Goal;
use crate::proof::{LemmaId, Provenance};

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
    pub(super) fn run(&mut self, allowed: u64) -> Result<LemmaId, Halt> {
        let Line { env, hints, search, .. } = self;
        env.tester.shed();
        let end = env.theory.meter.work + allowed;
        if self.modelling.as_mut().is_some_and(|modelling| !modelling.run(env, end)) {
            return Err(Halt::Paused);
        }
        self.modelling = None;
        let left = end.saturating_sub(env.theory.meter.work).max(allowed / 2);
        let halt = match search.run(env, left) {
            Ok(lemma) => return Ok(lemma),
            Err(halt) => halt,
        };
        let has_proved_hints = !self.has_tried_hints && hints.prove(env);
        self.has_tried_hints = true;
        let needs_hints =
            halt == Halt::Exhausted || env.theory.meter.work > work::BEFORE_ASSUMING_HINTS;
        if has_proved_hints || (needs_hints && hints.assume(env)) {
            search.reconsider();
            return Err(Halt::Paused);
        }
        Err(halt)
    }
}
