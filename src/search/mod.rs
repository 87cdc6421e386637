//! The search for a proof: a best-first agenda of conjectures, each proved at most once.

mod agenda;
mod assumptions;
mod board;
mod outcome;
mod schedule;
mod trace;

use std::time::{Duration, Instant};

pub(crate) use outcome::Outcome;
pub use outcome::{Counterexample, Reason, Stuck};

use self::assumptions::Hints;
use self::schedule::Schedule;
use crate::conjecture::Lab;
use crate::deduce::{Meter, Theory};
use crate::eval::Tester;
use crate::logic::{Goal, Problem, Syntax};

/// Which methods the search may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// All of them.
    #[default]
    Full,
    /// Directed lemma synthesis alone.
    Directed,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub strategy: Strategy,
    pub seed: u64,
    /// For each goal.
    pub timeout: Duration,
}

/// Settles the goals of one problem in turn; what it proves for one serves the next.
pub(crate) struct Prover {
    lab: Lab,
    goals: Vec<Goal>,
    syntax: Syntax,
    settings: Settings,
    hints: Hints,
    /// Whether a counterexample would show anything.
    may_refute: bool,
}

impl Prover {
    pub(crate) fn new(problem: Problem, settings: Settings) -> Prover {
        let Problem { program, syntax, assumptions, goals, unused } = problem;
        let tester = Tester::new(&program, &assumptions, settings.seed);
        let theory = Theory::new(program, assumptions);
        let lab = Lab::new(theory, tester, settings.strategy == Strategy::Directed);
        let hints = Hints::of(&lab);
        Prover { lab, goals, syntax, settings, hints, may_refute: unused.is_empty() }
    }

    pub(crate) fn settle(&mut self, goal: usize) -> Outcome {
        let goal = self.goals[goal].clone();
        let deadline = Instant::now().checked_add(self.settings.timeout);
        self.lab.theory.meter = Meter::new(deadline);
        self.lab.tester.restart(Meter::new(deadline));
        self.lab.focus(&goal.statement);
        for &fun in &self.lab.functions {
            for rule in &self.lab.theory.recursion(fun).rules {
                trace::note(&self.lab.theory, "given", || rule.statement.clone());
            }
        }
        Schedule::new(self, goal).run()
    }
}
