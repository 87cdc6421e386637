//! How the work on one goal is shared between its lines of attack and the refuter. They take turns
//! of equal work, and the first to succeed in a round wins, so cores change nothing but the time.

use super::agenda::Halt;
use super::assumptions::{Hints, contradiction};
use super::line::Line;
use super::{Counterexample, Outcome, Reason, Setup};
use crate::conjecture::Checkpoint;
use crate::eval::Trial;
use crate::logic::{AssumptionId, Goal, Term};
use crate::proof::{Fact, LemmaId};
use crate::refute::{Refutation, Refuter};
use crate::{certify, print};

/// The work of the first round. Each later one gets half as much again, up to the largest.
const FIRST_ROUND: u64 = 3_000;
const LARGEST_ROUND: u64 = 200_000;

pub(super) struct Schedule<'a> {
    setup: &'a Setup,
    goal: &'a Goal,
    pub plain: Line,
    /// The line in integers, and what the plain one had in use when they parted.
    counted: Option<(Line, Checkpoint)>,
    refuter: Option<Refuter>,
    /// What the refuter gets for every eight units of a line's work.
    suspicion: u64,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(setup: &'a Setup, goal: &'a Goal, plain: Line) -> Self {
        Schedule { setup, goal, plain, counted: None, refuter: None, suspicion: 1 }
    }

    pub(super) fn run(&mut self) -> Outcome {
        if let Ok(lemma) = self.plain.run(FIRST_ROUND) {
            return self.proved(lemma);
        }
        let all = (0..self.plain.lab.theory.assumptions.len()).map(AssumptionId::new).collect();
        if let Some(lemma) = contradiction(&mut self.plain.lab, self.goal, all) {
            return self.proved(lemma);
        }
        self.start_refuting();
        self.counted =
            self.plain.in_integers(self.goal).map(|line| (line, self.plain.lab.checkpoint()));
        let (mut work, mut exhausted) = (FIRST_ROUND, false);
        while !self.plain.lab.theory.meter.is_overdue() {
            work = LARGEST_ROUND.min(work + work / 2);
            let plain = match self.plain.run(work) {
                Ok(lemma) => return self.proved(lemma),
                Err(halt) => halt,
            };
            let counted = match self.counted.as_mut().map(|(line, _)| line.run(work)) {
                Some(Ok(lemma)) => return self.proved_in_integers(lemma),
                Some(Err(halt)) => halt,
                None => Halt::Exhausted,
            };
            let share = if exhausted { work } else { work * self.suspicion / 8 };
            if let Some(refutation) = self.refuter.as_mut().and_then(|refuter| refuter.run(share)) {
                return self.refuted(refutation);
            }
            exhausted = [plain, counted] == [Halt::Exhausted; 2];
            if exhausted && self.refuter.as_ref().is_none_or(Refuter::is_finished) {
                return self.unknown(Reason::Exhausted);
            }
        }
        self.unknown(Reason::Timeout)
    }

    fn start_refuting(&mut self) {
        let (lab, Setup { settings, may_refute, .. }) = (&mut self.plain.lab, self.setup);
        let statement = &self.goal.statement;
        let trial =
            lab.tester.test(&mut lab.theory.program, &statement.premises, statement.conclusion);
        // A goal that says something never happens is what tests are worst at confirming.
        let denies = statement.conclusion.right == Term::FALSE;
        self.suspicion = match trial {
            Trial::Failed(_) | Trial::Passed { applicable: 0..3, .. } => 32,
            _ if denies => 16,
            Trial::Passed { applicable: 0..72, .. } => 6,
            Trial::Passed { .. } => 1,
        };
        self.refuter = may_refute.then(|| Refuter::new(&lab.theory, statement, settings.seed));
    }

    /// Later goals start plain again, but from the lab that has this one on record.
    fn proved_in_integers(&mut self, lemma: LemmaId) -> Outcome {
        if let Some((Line { mut lab, .. }, checkpoint)) = self.counted.take() {
            lab.revert(checkpoint);
            lab.theory.meter.allow(FIRST_ROUND);
            lab.theory.learn(Fact::Lemma(lemma), &self.goal.statement);
            self.plain.hints = Hints::of(&lab);
            self.plain.lab = lab;
        }
        self.proved(lemma)
    }

    fn proved(&mut self, lemma: LemmaId) -> Outcome {
        let lab = &mut self.plain.lab;
        let used = lab.theory.support(&[Fact::Lemma(lemma)]).0;
        let lemma = contradiction(lab, self.goal, used).unwrap_or(lemma);
        Outcome::Settled { draft: certify::theorem(&mut lab.theory, lemma), counterexample: None }
    }

    fn refuted(&mut self, mut refutation: Refutation) -> Outcome {
        let program = &refutation.theory.program;
        let show = |term| print::term(program, self.setup.syntax, term);
        let mut values: Vec<(String, String)> = self
            .goal
            .statement
            .vars
            .iter()
            .zip(&refutation.values)
            .map(|(&var, &value)| (program[var].name.clone(), show(value)))
            .collect();
        values.extend(
            refutation.choices.iter().map(|choice| (show(choice.left), show(choice.right))),
        );
        let [left, right] = refutation.sides.map(show);
        let draft = certify::refutation(&mut refutation, self.goal);
        Outcome::Settled { draft, counterexample: Some(Counterexample { values, left, right }) }
    }

    fn unknown(&self, reason: Reason) -> Outcome {
        Outcome::Unknown(self.plain.search.report(&self.plain.lab, reason, self.setup.syntax))
    }
}
