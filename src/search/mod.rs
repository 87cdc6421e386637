//! The search for a proof: a best-first agenda of conjectures, each proved at most once.

mod agenda;
mod assumptions;
mod attempt;
mod clash;
mod draft;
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

use self::agenda::Search;
use self::assumptions::Hints;
use self::draft::{Proved, Refuted};
use self::line::Line;
use self::schedule::Schedule;
use crate::certify::Termination;
use crate::conjecture::{Algorithm, Environment};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::logic::{Problem, Statement, Syntax};
use crate::meter::{Deadline, Meter};
use crate::proof::{LemmaId, Provenance};
use crate::total::Totality;

impl Stuck {
    /// The report of a search that was stopped before it could write one.
    pub(crate) fn without_details(reason: Reason) -> Stuck {
        Stuck { reason, subgoal: None, conjectures: Vec::new(), not_seen_to_terminate: Vec::new() }
    }
}

/// Proves a statement by the agenda alone, with about this much work.
pub(crate) fn prove_within(
    env: &mut Environment,
    statement: Statement,
    provenance: Provenance,
    name: Option<String>,
    work: u64,
) -> Option<LemmaId> {
    Search::new(env, statement, provenance, name).run(env, work).ok()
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
    totality: Totality,
    /// What the last goal's certificate was written from, if there is a plainer one.
    proved: Option<Proved>,
    refuted: Option<Refuted>,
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
        let Learned { mut env, mut hints, totality, .. } =
            self.learned.take().unwrap_or_else(|| self.start());
        env.theory.meter = Meter::new(deadline.clone());
        env.tester.restart(Meter::new(deadline.clone()));
        env.focus(&goal.statement);
        if settings.trusts_assumptions {
            hints.assume(&mut env);
        }
        trace::definitions(&env);
        let plain = Line::new(env, hints, goal);
        let mut schedule = Schedule::new(&self.setup, goal, plain, totality, deadline);
        let outcome = schedule.run();
        let work = schedule.work();
        let Schedule { plain: Line { env, hints, .. }, totality, proved, refuted, .. } = schedule;
        self.learned = Some(Learned { env, hints, totality, proved, refuted });
        Searched { outcome, work }
    }

    /// Should the kernel refuse the certificate of the goal just settled: what `accept` makes of
    /// the first plainer one that it accepts.
    pub(crate) fn plainer<T>(
        &mut self,
        goal: usize,
        mut accept: impl FnMut(Outcome) -> Option<T>,
    ) -> Option<T> {
        let Learned { env, totality, proved, refuted, .. } = self.learned.as_mut()?;
        match refuted {
            Some(refuted) => {
                accept(refuted.with(&self.problem.goals[goal], &Termination::default()))
            }
            None => proved.as_ref()?.plainer_outcomes(&env.theory, totality).find_map(accept),
        }
    }

    fn start(&self) -> Learned {
        let Problem { program, assumptions, .. } = self.problem;
        let mut assumptions = assumptions.clone();
        if self.setup.settings.trusts_assumptions {
            assumptions::tell_rules_from_equations(&mut assumptions);
        }
        let tester = Tester::new(program, &assumptions, self.setup.settings.seed);
        let mut theory = Theory::new(program.clone(), assumptions);
        theory.has_derivations = self.setup.settings.trusts_assumptions;
        let algorithm = match self.setup.settings.strategy {
            Strategy::Full => Algorithm::full(),
            Strategy::Directed => Algorithm::directed(),
        };
        let env = Environment::new(theory, tester, algorithm);
        Learned {
            hints: Hints::of(&env),
            env,
            totality: Totality::default(),
            proved: None,
            refuted: None,
        }
    }
}
