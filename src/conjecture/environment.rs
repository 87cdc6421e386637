//! What the strategies work with.

use super::{Algorithm, Proposals, directed_synthesis, exploration, fragments};
use crate::deduce::{Rulebook, Theory};
use crate::eval::Tester;
use crate::induct::{Measures, Subgoal};
use crate::logic::{FunId, Statement};

/// What is known and how to test it, for one line of attack on a goal.
#[derive(Clone)]
pub(crate) struct Environment {
    pub theory: Theory,
    pub tester: Tester,
    /// The functions that the goal depends on.
    pub functions: Vec<FunId>,
    pub algorithm: Algorithm,
    pub measures: Measures,
    // What a strategy keeps between subgoals. Only its own module can look inside.
    pub(super) directed_synthesis: directed_synthesis::State,
    pub(super) fragments: fragments::State,
    pub(super) exploration: exploration::State,
}

/// What an environment had in use at some time.
pub(crate) struct Checkpoint {
    rules: Rulebook,
    measures: Measures,
}

impl Environment {
    pub(crate) fn new(theory: Theory, tester: Tester, algorithm: Algorithm) -> Environment {
        Environment {
            theory,
            tester,
            functions: Vec::new(),
            algorithm,
            measures: Measures::default(),
            directed_synthesis: directed_synthesis::State::default(),
            fragments: fragments::State::default(),
            exploration: exploration::State::default(),
        }
    }

    /// Turns to a new goal.
    pub(crate) fn focus(&mut self, goal: &Statement) {
        self.theory.admit(goal.terms());
        self.forget_conjectures();
        self.functions = self.theory.closure(self.theory.functions_in(goal.terms()));
    }

    /// Asks the strategy at this position of the algorithm's table.
    pub(crate) fn ask(&mut self, strategy: usize, subgoal: &Subgoal) -> Proposals {
        let propose = self.algorithm.strategies[strategy].propose;
        propose(self, subgoal)
    }

    /// Drops what was synthesized from other functions, or under other rules.
    pub(crate) fn forget_conjectures(&mut self) {
        self.fragments = fragments::State::default();
        self.exploration = exploration::State::default();
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { rules: self.theory.rulebook(), measures: self.measures.clone() }
    }

    pub(crate) fn revert(&mut self, checkpoint: Checkpoint) {
        self.theory.revert(checkpoint.rules);
        self.measures = checkpoint.measures;
        self.directed_synthesis = directed_synthesis::State::default();
    }
}
