//! The search for a proof: a best-first agenda of conjectures, each proved at most once.

mod agenda;
mod assumptions;
mod attempt;
mod clash;
mod graph;
mod line;
mod models;
mod options;
mod outcome;
mod report;
mod schedule;
mod suggest;
mod threads;
mod trace;
mod tuning;

use std::time::Instant;

pub use options::{Options, Strategy};
pub(crate) use outcome::Outcome;
pub use outcome::{Counterexample, Reason, Stuck};
pub(crate) use threads::{LARGEST_STACK, SMALLEST_STACK, search_stack_bytes};

use self::assumptions::Hints;
use self::line::Line;
use self::schedule::Schedule;
use crate::certify;
use crate::conjecture::{Algorithm, Environment};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::logic::{Problem, Syntax};
use crate::meter::{Deadline, Meter};
use crate::proof::LemmaId;

impl Stuck {
    /// The report of a search that was stopped before it could write one.
    pub(crate) fn without_details(reason: Reason) -> Stuck {
        Stuck { reason, subgoal: None, conjectures: Vec::new(), not_seen_to_terminate: Vec::new() }
    }
}

/// What is the same for every goal of a problem.
struct Setup {
    syntax: Syntax,
    problem: Problem,
    settings: Options,
    /// Whether a counterexample would show anything.
    may_refute: bool,
}

/// How a search ended, and what it took.
pub(crate) struct Searched {
    pub outcome: Outcome,
    pub work: u64,
}

/// Settles the goals of one problem in turn; what it proves for one serves the next.
pub(crate) struct Prover<'p> {
    setup: Setup,
    problem: &'p Problem,
    /// What earlier goals have left. There is none at first, nor after a search was stopped.
    learned: Option<Learned>,
}

struct Learned {
    env: Environment,
    hints: Hints,
    /// The last goal's lemma, if its certificate has a shortened proof.
    shortened: Option<LemmaId>,
}

impl<'p> Prover<'p> {
    pub(crate) fn new(problem: &'p Problem, settings: &Options) -> Self {
        let setup = Setup {
            syntax: problem.syntax,
            problem: problem.clone(),
            settings: settings.clone(),
            may_refute: problem.unused.is_empty(),
        };
        Prover { setup, problem, learned: None }
    }

    pub(crate) fn settle(&mut self, goal: usize) -> Searched {
        let (goal, settings) = (&self.problem.goals[goal], &self.setup.settings);
        let time = Instant::now().checked_add(settings.timeout);
        let deadline = Deadline { time, interrupt: settings.interrupt.clone() };
        let Learned { mut env, hints, .. } = self.learned.take().unwrap_or_else(|| self.start());
        env.theory.meter = Meter::new(deadline.clone());
        env.tester.restart(Meter::new(deadline));
        env.focus(&goal.statement);
        trace::definitions(&env);
        let mut schedule = Schedule::new(&self.setup, goal, Line::new(env, hints, goal));
        let outcome = schedule.run();
        let work = schedule.work();
        let Schedule { plain: Line { env, hints, .. }, shortened, .. } = schedule;
        self.learned = Some(Learned { env, hints, shortened });
        Searched { outcome, work }
    }

    /// The last goal's proof as the search found it, should the kernel refuse the shortened one.
    pub(crate) fn unshortened(&self) -> Option<Outcome> {
        let Learned { env, shortened, .. } = self.learned.as_ref()?;
        let lemma = (*shortened)?;
        let draft = certify::theorem(&mut env.theory.clone(), lemma);
        Some(Outcome::Settled { draft, counterexample: None })
    }

    fn start(&self) -> Learned {
        let Problem { program, assumptions, .. } = self.problem;
        let tester = Tester::new(program, assumptions, self.setup.settings.seed);
        let theory = Theory::new(program.clone(), assumptions.clone());
        let algorithm = match self.setup.settings.strategy {
            Strategy::Full => Algorithm::full(),
            Strategy::Directed => Algorithm::directed(),
        };
        let env = Environment::new(theory, tester, algorithm);
        Learned { hints: Hints::of(&env), env, shortened: None }
    }
}
