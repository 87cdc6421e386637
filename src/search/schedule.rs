//! How the work on one goal is shared between its lines of attack and the refuter. They take turns
//! of equal work, and the first to succeed in a round wins, so cores change nothing but the time.

use std::sync::atomic::Ordering;

use super::agenda::Halt;
use super::assumptions::{Hints, contradiction, explode};
use super::clash::{self, Clash};
use super::line::Line;
use super::threads::{self, Job};
use super::{Counterexample, Outcome, Reason, Setup};
use crate::certify;
use crate::conjecture::Checkpoint;
use crate::eval::Trial;
use crate::logic::{AssumptionId, Equation, Goal, Term};
use crate::proof::{Fact, LemmaId, Provenance};
use crate::refute::{Refutation, Refuter};

/// The work of the first round. Each later one gets half as much again, up to the largest.
const FIRST_ROUND: u64 = 3_000;
const LARGEST_ROUND: u64 = 100_000;

type Found = Result<LemmaId, Halt>;

pub(super) struct Schedule<'a> {
    setup: &'a Setup,
    goal: &'a Goal,
    pub plain: Line,
    /// The line in integers, and what the plain one had in use when they parted.
    counted: Option<(Line, Checkpoint)>,
    refuter: Option<Refuter>,
    /// What the refuter gets for every eight units of a line's work.
    suspicion: u64,
    has_sought_clash: bool,
    /// The work of the rounds that settled nothing, but for the plain line's.
    other_work: u64,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(setup: &'a Setup, goal: &'a Goal, plain: Line) -> Self {
        Schedule {
            setup,
            goal,
            plain,
            counted: None,
            refuter: None,
            suspicion: 1,
            has_sought_clash: false,
            other_work: 0,
        }
    }

    /// The work so far. It leaves out what a spare core did in the round that another won.
    pub(super) fn work(&self) -> u64 {
        self.plain.env.theory.meter.work + self.other_work
    }

    pub(super) fn run(&mut self) -> Outcome {
        if let Ok(lemma) = self.plain.run(FIRST_ROUND) {
            return self.proved(lemma);
        }
        let all = (0..self.plain.env.theory.assumptions.len()).map(AssumptionId::new).collect();
        if let Some(lemma) = contradiction(&mut self.plain.env, self.goal, all) {
            return self.proved(lemma);
        }
        self.start_refuting();
        self.counted =
            self.plain.in_integers(self.goal).map(|line| (line, self.plain.env.checkpoint()));
        let (mut work, mut exhausted) = (FIRST_ROUND, false);
        while !self.plain.env.theory.meter.is_overdue() {
            work = LARGEST_ROUND.min(work + work / 2);
            let share = if exhausted { work } else { work * self.suspicion / 8 };
            match self.round(work, share) {
                (Ok(lemma), ..) => return self.proved(lemma),
                (_, Ok(lemma), _) => return self.proved_in_integers(lemma),
                (.., Some(refutation)) => {
                    return self.by_clash().unwrap_or_else(|| self.refuted(refutation));
                }
                (Err(plain), Err(counted), _) => {
                    exhausted = [plain, counted] == [Halt::Exhausted; 2]
                }
            }
            self.other_work += share + self.counted.as_ref().map_or(0, |_| work);
            if (exhausted || work == LARGEST_ROUND)
                && let Some(outcome) = self.by_clash()
            {
                return outcome;
            }
            if exhausted && self.refuter.as_ref().is_none_or(Refuter::is_finished) {
                return self.unknown(Reason::Exhausted);
            }
            if self.work() > self.setup.settings.work {
                return self.unknown(Reason::Work);
            }
            let lines = [&self.plain].into_iter().chain(self.counted.as_ref().map(|line| &line.0));
            let held = lines.map(Line::bytes).sum::<usize>()
                + self.refuter.as_ref().map_or(0, Refuter::bytes);
            if held > self.setup.settings.memory {
                return self.unknown(Reason::Memory);
            }
        }
        let interrupted = self.setup.settings.interrupt.load(Ordering::Relaxed);
        self.unknown(if interrupted { Reason::Interrupted } else { Reason::Timeout })
    }

    /// Proves the goal from assumptions that contradict each other. It looks only once.
    fn by_clash(&mut self) -> Option<Outcome> {
        if std::mem::replace(&mut self.has_sought_clash, true) {
            return None;
        }
        let count = self.plain.env.theory.assumptions.len();
        self.by_clash_among(&(0..count).map(AssumptionId::new).collect::<Vec<_>>())
    }

    fn by_clash_among(&self, suspects: &[AssumptionId]) -> Option<Outcome> {
        let Clash { mut theory, absurd } = clash::find(&self.plain.env, self.goal, suspects)?;
        let lemma = explode(&mut theory, self.goal, absurd);
        Some(Outcome::Settled { draft: certify::theorem(&mut theory, lemma), counterexample: None })
    }

    fn round(&mut self, work: u64, share: u64) -> (Found, Found, Option<Refutation>) {
        let mut results = (Err(Halt::Exhausted), Err(Halt::Exhausted), None);
        let mut plain = || {
            results.0 = self.plain.run(work);
            results.0.is_ok()
        };
        let mut counted = self.counted.as_mut().map(|(line, _)| {
            || {
                results.1 = line.run(work);
                results.1.is_ok()
            }
        });
        let mut refuter = self.refuter.as_mut().map(|refuter| {
            || {
                results.2 = refuter.run(share);
                results.2.is_some()
            }
        });
        let mut jobs: Vec<Job> = vec![&mut plain];
        jobs.extend(counted.as_mut().map(|job| job as Job));
        jobs.extend(refuter.as_mut().map(|job| job as Job));
        threads::share(jobs, self.setup.settings.threads);
        results
    }

    fn start_refuting(&mut self) {
        let (env, Setup { settings, may_refute, .. }) = (&mut self.plain.env, self.setup);
        let statement = &self.goal.statement;
        let trial =
            env.tester.test(&mut env.theory.program, &statement.premises, statement.conclusion);
        // A goal that says something never happens is what tests are worst at confirming.
        let denies = statement.conclusion.right == Term::FALSE;
        self.suspicion = match trial {
            Trial::Failed(_) | Trial::Passed { applicable: 0..3, .. } => 32,
            _ if denies => 16,
            Trial::Passed { applicable: 0..72, .. } => 6,
            Trial::Passed { .. } => 1,
        };
        self.refuter = may_refute.then(|| Refuter::new(&env.theory, statement, settings.seed));
    }

    /// Later goals start plain again, but from the environment that has this one on record.
    fn proved_in_integers(&mut self, lemma: LemmaId) -> Outcome {
        if let Some((Line { mut env, .. }, checkpoint)) = self.counted.take() {
            env.revert(checkpoint);
            env.theory.meter.allow(FIRST_ROUND);
            env.theory.learn(Fact::Lemma(lemma), &self.goal.statement);
            self.plain.hints = Hints::of(&env);
            self.plain.env = env;
        }
        self.proved(lemma)
    }

    fn proved(&mut self, lemma: LemmaId) -> Outcome {
        let used = self.plain.env.theory.support(&[Fact::Lemma(lemma)]).0;
        let from_false = contradiction(&mut self.plain.env, self.goal, used.clone());
        let assumptions = &self.plain.env.theory.assumptions;
        if from_false.is_none()
            && used.iter().any(|id| assumptions[id.index()].defines.is_none())
            && let Some(outcome) = self.by_clash_among(&used)
        {
            return outcome;
        }
        let (env, lemma) = (&mut self.plain.env, from_false.unwrap_or(lemma));
        // Only assumptions without a model prove this goal, however the proof was found.
        let statement = &self.goal.statement;
        if statement.premises.is_empty() && statement.conclusion == Equation::ABSURD {
            env.theory.lemmas[lemma.index()].provenance = Provenance::Contradiction;
        }
        Outcome::Settled { draft: certify::theorem(&mut env.theory, lemma), counterexample: None }
    }

    fn refuted(&mut self, mut refutation: Refutation) -> Outcome {
        let counterexample =
            Counterexample::of(&mut refutation, &self.goal.statement, self.setup.syntax);
        let draft = certify::refutation(&mut refutation, self.goal, counterexample.notes());
        Outcome::Settled { draft, counterexample: Some(counterexample) }
    }

    fn unknown(&self, reason: Reason) -> Outcome {
        Outcome::Unknown(self.plain.search.report(
            &self.plain.env,
            reason,
            self.setup,
            &self.goal.statement,
        ))
    }
}
