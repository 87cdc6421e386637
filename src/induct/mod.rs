//! One attempt at one statement: an induction, case splits and deduction. Where it gets stuck it
//! reports the subgoal, for which lemmas can then be conjectured.

mod hypothesis;
mod measure;
mod scheme;
mod size;
mod solve;
mod split;
mod stuck;

pub(crate) use measure::Measures;
pub(crate) use scheme::{recursion_variables, structural_schemes};
pub(crate) use stuck::{NoLemmas, ProvedLemmas, Subgoal};

use self::hypothesis::Hypothesis;
use crate::deduce::{Context, Fresh, Theory};
use crate::eval::Tester;
use crate::logic::{Args, Statement, VarId};
use crate::proof::{Fact, Induction, Proof};

/// What splits that may never end can cost on one branch, at first.
const SPLIT_ALLOWANCE: u8 = 6;

/// The state of an attempt that all its branches share.
pub(crate) struct Attempt<'a> {
    theory: &'a mut Theory,
    tester: &'a mut Tester,
    advice: &'a dyn ProvedLemmas,
    hypothesis: Option<Hypothesis>,
    by_measure: bool,
    /// What splits may cost on one branch.
    allowance: u8,
    /// Whether a split on a variable was left out for its cost.
    is_cramped: bool,
    /// Where it is stuck, each with the number of splits that it took to get there.
    stuck: Vec<(Subgoal, u8)>,
}

/// Why an attempt found no proof.
#[derive(Debug)]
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

/// The state of one branch.
#[derive(Clone)]
struct Branch {
    context: Context,
    fresh: Fresh,
    /// The fields of the induction variable that have a hypothesis.
    smaller: Vec<VarId>,
    /// The instances of facts that have been added.
    instances: Vec<(Fact, Args)>,
    allowance: u8,
    /// Whether the goal is still the one that its case began with.
    untouched: bool,
    /// Whether lemmas have been instantiated beyond what rewriting does.
    widened: bool,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(
        theory: &'a mut Theory,
        tester: &'a mut Tester,
        advice: &'a dyn ProvedLemmas,
    ) -> Self {
        Attempt {
            theory,
            tester,
            advice,
            hypothesis: None,
            by_measure: false,
            allowance: 0,
            is_cramped: false,
            stuck: Vec::new(),
        }
    }

    /// A proof of the statement by this induction, or the subgoals in its way.
    pub(crate) fn run(
        mut self,
        statement: &Statement,
        induction: &Induction,
        raises: u32,
    ) -> Result<Proof, Failure> {
        self.allowance = SPLIT_ALLOWANCE + 4 * raises as u8;
        let mut branch = Branch {
            context: self.theory.context_of(&statement.premises),
            fresh: self.theory.avoiding(&statement.vars),
            smaller: Vec::new(),
            instances: Vec::new(),
            allowance: self.allowance,
            untouched: true,
            widened: false,
        };
        self.hypothesis = Hypothesis::new(self.theory, statement, induction);
        self.by_measure = matches!(induction, Induction::Measure(_));
        let proof = match *induction {
            Induction::Structural(var) => self.induct(&branch, var, statement.conclusion),
            _ => self.solve(&mut branch, statement.conclusion),
        };
        let stuck = self.stuck.into_iter();
        let stuck = stuck.map(|(subgoal, split_cost)| StuckSubgoal { subgoal, split_cost });
        proof.ok_or(Failure { stuck: stuck.collect(), needs_more_splits: self.is_cramped })
    }
}
