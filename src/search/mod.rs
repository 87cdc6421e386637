//! The search for a proof: a best-first agenda of conjectures, each proved at most once.

mod agenda;
mod assumptions;
mod board;
mod line;
mod models;
mod outcome;
mod schedule;
mod trace;

use std::time::{Duration, Instant};

pub(crate) use outcome::Outcome;
pub use outcome::{Counterexample, Reason, Stuck};

use self::assumptions::Hints;
use self::line::Line;
use self::schedule::Schedule;
use crate::conjecture::Lab;
use crate::deduce::{Meter, Theory};
use crate::eval::Tester;
use crate::logic::{Problem, Syntax};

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

/// What is the same for every goal of a problem.
struct Setup {
    syntax: Syntax,
    settings: Settings,
    /// Whether a counterexample would show anything.
    may_refute: bool,
}

/// Settles the goals of one problem in turn; what it proves for one serves the next.
pub(crate) struct Prover {
    setup: Setup,
    /// The problem as it was read, to start again from if a search panics and takes the lab along.
    problem: Problem,
    state: Option<(Lab, Hints)>,
}

impl Prover {
    pub(crate) fn new(problem: Problem, settings: Settings) -> Prover {
        let setup =
            Setup { syntax: problem.syntax, settings, may_refute: problem.unused.is_empty() };
        Prover { setup, problem, state: None }
    }

    pub(crate) fn settle(&mut self, goal: usize) -> Outcome {
        let (goal, settings) = (&self.problem.goals[goal], &self.setup.settings);
        let deadline = Instant::now().checked_add(settings.timeout);
        let (mut lab, hints) = self.state.take().unwrap_or_else(|| {
            let Problem { program, assumptions, .. } = &self.problem;
            let tester = Tester::new(program, assumptions, settings.seed);
            let theory = Theory::new(program.clone(), assumptions.clone());
            let lab = Lab::new(theory, tester, settings.strategy == Strategy::Directed);
            let hints = Hints::of(&lab);
            (lab, hints)
        });
        lab.theory.meter = Meter::new(deadline);
        lab.tester.restart(Meter::new(deadline));
        lab.focus(&goal.statement);
        trace::definitions(&lab);
        let mut schedule = Schedule::new(&self.setup, goal, Line::new(lab, hints, goal));
        let outcome = schedule.run();
        self.state = Some((schedule.plain.lab, schedule.plain.hints));
        outcome
    }
}
