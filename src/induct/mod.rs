//! One attempt at one statement: an induction, case splits and deduction. Where it gets stuck it
//! reports the subgoal, for which lemmas can then be conjectured.
//!
//! - Which inductions to try: `scheme` (structural), and `measure` with `descent`,
//!   `recursive_call` and `size`.
//! - The main loop of an [`Attempt`] is `solve`. It adds instances of the induction hypothesis
//!   (`hypothesis`, `trigger`) and makes the case splits that are sure to end (`split`).
//! - When that is not enough, `stuck` tries `lemmas`, `equalities`, `premises` and `costly_split`,
//!   and records a `subgoal` if they all fail.
//! - `quantifiers` has all that is done with a quantified formula.
//!
//! Term ids break ties and work is counted, so the order in which terms are built and normalized
//! here decides which proof is found.

mod branch;
mod costly_split;
mod descent;
mod equalities;
#[cfg(test)]
pub(crate) mod fixture;
mod hypothesis;
mod lemmas;
mod measure;
mod premises;
mod quantifiers;
mod recursive_call;
mod scheme;
mod size;
mod solve;
mod split;
mod stuck;
mod subgoal;
#[cfg(test)]
mod tests;
mod trigger;
mod tuning;

use std::rc::Rc;

pub(crate) use lemmas::{NoLemmas, ProvedLemmas};
pub(crate) use measure::Measures;
pub(crate) use scheme::{recursion_variables, structural_schemes};
pub(crate) use size::Counting;
pub(crate) use subgoal::Subgoal;

use self::branch::Branch;
use self::hypothesis::Hypothesis;
use self::tuning::{ALLOWANCE_PER_RAISE, FIRST_ALLOWANCE};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::logic::Statement;
use crate::proof::{Induction, Proof};

/// The state of an attempt that all its branches share.
pub(crate) struct Attempt<'a> {
    theory: &'a mut Theory,
    tester: &'a mut Tester,
    proved: &'a dyn ProvedLemmas,
    /// `None` in an attempt without induction.
    hypothesis: Option<Rc<Hypothesis>>,
    /// The allowance that each branch starts with.
    full_allowance: u8,
    /// What is reported if no proof is found.
    failure: Failure,
}

/// Why an attempt found no proof.
#[derive(Debug, Default)]
pub(crate) struct Failure {
    /// The subgoals in its way, the most promising first.
    pub stuck: Vec<StuckSubgoal>,
    /// Whether a split was left out for its cost, so that a larger allowance might succeed.
    pub needs_more_splits: bool,
}

/// A subgoal in the way of an attempt.
#[derive(Debug)]
pub(crate) struct StuckSubgoal {
    pub subgoal: Subgoal,
    /// What the splits on the way to it cost.
    pub split_cost: u8,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(
        theory: &'a mut Theory,
        tester: &'a mut Tester,
        proved: &'a dyn ProvedLemmas,
    ) -> Self {
        let failure = Failure::default();
        Attempt { theory, tester, proved, hypothesis: None, full_allowance: 0, failure }
    }

    /// A proof of the statement by this induction, or the subgoals in its way. `raises` counts the
    /// earlier attempts that ran out of work or of splits; each lets this one split further.
    pub(crate) fn run(
        mut self,
        statement: &Statement,
        induction: &Induction,
        raises: u32,
    ) -> Result<Proof, Failure> {
        self.full_allowance = FIRST_ALLOWANCE + ALLOWANCE_PER_RAISE * raises as u8;
        let mut branch = Branch::new(self.theory, statement, self.full_allowance);
        self.hypothesis = Hypothesis::new(self.theory, statement, induction).map(Rc::new);
        let goal = statement.conclusion;
        let proof = match *induction {
            Induction::Structural(var) => self.induct(&branch, var, goal),
            Induction::None | Induction::Measure(_) => self.solve(&mut branch, goal),
        };
        proof.ok_or(self.failure)
    }

    fn has_quantifiers(&self) -> bool {
        !self.theory.program.quantifiers.is_empty()
    }

    fn is_by_measure(&self) -> bool {
        self.hypothesis.as_ref().is_some_and(|hypothesis| hypothesis.is_by_measure())
    }
}
