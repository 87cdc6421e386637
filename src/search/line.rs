//! One line of attack on a goal: a lab of its own, the query's hints, and a search.

use super::agenda::{Halt, Search};
use super::assumptions::Hints;
use super::models::Modelling;
use crate::conjecture::Lab;
use crate::logic::Goal;
use crate::proof::{LemmaId, Tactic};

/// The work after which hints that could not be proved are assumed.
const PATIENCE: u64 = 400_000;

pub(super) struct Line {
    pub lab: Lab,
    pub hints: Hints,
    pub search: Search,
    /// What is proved before the search begins.
    modelling: Option<Modelling>,
    has_tried_hints: bool,
}

impl Line {
    pub(super) fn new(mut lab: Lab, hints: Hints, goal: &Goal) -> Line {
        let search =
            Search::new(&mut lab, goal.statement.clone(), Tactic::Goal, Some(goal.name.clone()));
        Line { lab, hints, search, modelling: None, has_tried_hints: false }
    }

    /// A copy that turns counting datatypes into integers first, if the goal has any.
    pub(super) fn in_integers(&self, goal: &Goal) -> Option<Line> {
        let modelling = Some(Modelling::of(&self.lab).filter(|_| !self.lab.directed)?);
        Some(Line { modelling, ..Line::new(self.lab.clone(), self.hints.clone(), goal) })
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        self.lab.theory.program.bytes() + self.lab.tester.bytes() + self.search.bytes()
    }

    /// Works on for about this much.
    pub(super) fn run(&mut self, work: u64) -> Result<LemmaId, Halt> {
        let Line { lab, hints, search, .. } = self;
        lab.tester.shed();
        let end = lab.theory.meter.work + work;
        if self.modelling.as_mut().is_some_and(|modelling| !modelling.run(lab, end)) {
            return Err(Halt::Paused);
        }
        self.modelling = None;
        let result = search.run(lab, end.saturating_sub(lab.theory.meter.work).max(work / 2));
        let Err(halt) = result else { return result };
        let proved = !std::mem::replace(&mut self.has_tried_hints, true) && hints.prove(lab);
        if proved
            || (halt == Halt::Exhausted || lab.theory.meter.work > PATIENCE) && hints.assume(lab)
        {
            search.reconsider();
            return Err(Halt::Paused);
        }
        result
    }
}
