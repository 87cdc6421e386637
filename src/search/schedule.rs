//! How the work on one goal is shared between its lines of attack and the refuter. They take turns
//! of equal work, and the first to succeed in a round wins, so cores change nothing but the time.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::agenda::Halt;
use super::assumptions::{Hints, contradiction, explode};
use super::clash::{self, Clash};
use super::draft::{Proved, Refuted};
use super::line::Line;
use super::threads::{self, Job};
use super::tuning::refuter_share;
use super::tuning::work::{FIRST_ROUND, LARGEST_ROUND};
use super::{Counterexample, Outcome, Reason, Setup};
use crate::certify;
use crate::conjecture::Checkpoint;
use crate::eval::Trial;
use crate::logic::{AssumptionId, Equation, Goal, Term};
use crate::meter::Deadline;
use crate::proof::{Fact, LemmaId, Provenance};
use crate::refute::{Refutation, Refuter};
use crate::shorten::Retries;
use crate::total::{self, Totality};

/// The line of attack in integers.
struct IntegerLine {
    line: Line,
    /// What the plain line had in use when the two parted.
    parted_at: Checkpoint,
}

/// What each of the three found in one round.
struct Round {
    plain: Result<LemmaId, Halt>,
    in_integers: Result<LemmaId, Halt>,
    refutation: Option<Refutation>,
}

pub(super) struct Schedule<'a> {
    setup: &'a Setup,
    goal: &'a Goal,
    pub plain: Line,
    /// What is known of termination in the plain line's theory.
    pub totality: Totality,
    /// The goal's lemma in that theory, if plainer certificates can be written from it.
    pub proved: Option<Proved>,
    pub refuted: Option<Refuted>,
    deadline: Deadline,
    in_integers: Option<IntegerLine>,
    refuter: Option<Refuter>,
    /// See [`refuter_share`].
    refuter_parts: u64,
    has_sought_clash: bool,
    /// The work of the rounds that settled nothing, but for the plain line's.
    other_work: u64,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(
        setup: &'a Setup,
        goal: &'a Goal,
        plain: Line,
        totality: Totality,
        deadline: Deadline,
    ) -> Self {
        Schedule {
            setup,
            goal,
            plain,
            totality,
            proved: None,
            refuted: None,
            deadline,
            in_integers: None,
            refuter: None,
            refuter_parts: refuter_share::WELL_TESTED,
            has_sought_clash: false,
            other_work: 0,
        }
    }

    /// The work so far. It leaves out what a spare core did in the round that another won.
    pub(super) fn work(&self) -> u64 {
        self.plain.env.theory.meter.work + self.other_work
    }

    fn bytes(&self) -> usize {
        self.plain.bytes()
            + self.in_integers.as_ref().map_or(0, |other| other.line.bytes())
            + self.refuter.as_ref().map_or(0, Refuter::bytes)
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
        let line = self.plain.in_integers(self.goal);
        self.in_integers =
            line.map(|line| IntegerLine { line, parted_at: self.plain.env.checkpoint() });
        self.run_rounds()
    }

    fn run_rounds(&mut self) -> Outcome {
        let (mut work, mut exhausted) = (FIRST_ROUND, false);
        while !self.plain.env.theory.meter.is_overdue() {
            work = LARGEST_ROUND.min(work + work / 2);
            let share =
                if exhausted { work } else { work * self.refuter_parts / refuter_share::PARTS };
            let round = self.round(work, share);
            if let Ok(lemma) = round.plain {
                return self.proved(lemma);
            }
            if let Ok(lemma) = round.in_integers {
                return self.proved_in_integers(lemma);
            }
            if let Some(refutation) = round.refutation {
                return self.by_clash().unwrap_or_else(|| self.refuted(refutation));
            }
            exhausted = [round.plain, round.in_integers] == [Err(Halt::Exhausted); 2];
            self.other_work += share + if self.in_integers.is_some() { work } else { 0 };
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
            if self.bytes() > self.setup.settings.memory {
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

    fn round(&mut self, work: u64, share: u64) -> Round {
        let mut round = Round {
            plain: Err(Halt::Exhausted),
            in_integers: Err(Halt::Exhausted),
            refutation: None,
        };
        let mut plain = || {
            round.plain = self.plain.run(work);
            round.plain.is_ok()
        };
        let mut in_integers = self.in_integers.as_mut().map(|other| {
            || {
                round.in_integers = other.line.run(work);
                round.in_integers.is_ok()
            }
        });
        let mut refuter = self.refuter.as_mut().map(|refuter| {
            || {
                round.refutation = refuter.run(share);
                round.refutation.is_some()
            }
        });
        let mut jobs: Vec<Job> = vec![&mut plain];
        jobs.extend(in_integers.as_mut().map(|job| job as Job));
        jobs.extend(refuter.as_mut().map(|job| job as Job));
        threads::share(jobs, self.setup.settings.threads);
        round
    }

    fn start_refuting(&mut self) {
        let (env, Setup { settings, may_refute, .. }) = (&mut self.plain.env, self.setup);
        let statement = &self.goal.statement;
        let trial =
            env.tester.test(&mut env.theory.program, &statement.premises, statement.conclusion);
        let tested = match trial {
            Trial::Failed(_) => 0,
            Trial::Passed { applicable, .. } => applicable,
        };
        self.refuter_parts = if tested < refuter_share::FEW_TESTS {
            refuter_share::UNTESTED
        } else if statement.conclusion.right == Term::FALSE {
            refuter_share::DENIAL
        } else if tested < refuter_share::ENOUGH_TESTS {
            refuter_share::THINLY_TESTED
        } else {
            refuter_share::WELL_TESTED
        };
        self.refuter = may_refute.then(|| Refuter::new(&env.theory, statement, settings.seed));
    }

    /// Later goals start plain again, but from the environment that has this one on record.
    fn proved_in_integers(&mut self, lemma: LemmaId) -> Outcome {
        if let Some(IntegerLine { line, parted_at }) = self.in_integers.take() {
            let mut env = line.env;
            env.revert(parted_at);
            env.theory.meter.allow(FIRST_ROUND);
            env.theory.learn(Fact::Lemma(lemma), &self.goal.statement);
            self.plain.hints = Hints::of(&env);
            self.plain.env = env;
        }
        self.proved(lemma)
    }

    fn proved(&mut self, lemma: LemmaId) -> Outcome {
        let (used, _) = self.plain.env.theory.support(&[Fact::Lemma(lemma)]);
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
        // A retry may use any induction, so its proof would no longer show the directed method.
        let retries = if env.algorithm.inducts_on_forms_only {
            Retries::Never
        } else {
            Retries::Brief { seed: self.setup.settings.seed }
        };
        let settings = self.termination_settings();
        let theory = &mut self.plain.env.theory;
        let proved = Proved::new(theory, &mut self.totality, lemma, retries, &settings);
        self.proved.insert(proved).outcome(theory, &self.totality)
    }

    fn refuted(&mut self, mut refutation: Refutation) -> Outcome {
        let counterexample =
            Counterexample::of(&mut refutation, &self.goal.statement, self.setup.syntax);
        let settings = self.termination_settings();
        self.refuted.insert(Refuted { refutation, counterexample }).outcome(self.goal, &settings)
    }

    fn termination_settings(&self) -> total::Settings {
        // Half of the time left is kept for writing and checking the certificate.
        let now = Instant::now();
        let time = self.deadline.time.map(|end| now + end.saturating_duration_since(now) / 2);
        total::Settings {
            seed: self.setup.settings.seed,
            syntax: self.setup.syntax,
            deadline: Deadline { time, ..self.deadline.clone() },
            goal_work: self.work(),
        }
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
