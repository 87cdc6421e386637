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
pub(crate) use stuck::{Advice, NoAdvice, Subgoal};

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
    advice: &'a dyn Advice,
    hypothesis: Option<Hypothesis>,
    by_measure: bool,
    /// What splits may cost on one branch.
    allowance: u8,
    /// Whether a split on a variable was left out for its cost.
    pub is_cramped: bool,
    /// Where it is stuck, each with the number of splits that it took to get there.
    stuck: Vec<(Subgoal, u8)>,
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
        advice: &'a dyn Advice,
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
        &mut self,
        statement: &Statement,
        induction: &Induction,
        raises: u32,
    ) -> Result<Proof, Vec<(Subgoal, u8)>> {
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
        proof.ok_or_else(|| std::mem::take(&mut self.stuck))
    }
}
