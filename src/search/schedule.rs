//! How the work on one goal is shared between proving, refuting and using the query's hints.

use super::agenda::{Halt, Search};
use super::assumptions::contradiction;
use super::{Counterexample, Outcome, Prover, Reason};
use crate::eval::Trial;
use crate::logic::{AssumptionId, Goal, Term};
use crate::proof::{Fact, LemmaId, Tactic};
use crate::refute::{Refutation, Refuter};
use crate::{certify, print};

/// The work of the first round. Each later one gets half as much again, up to the largest.
const FIRST_ROUND: u64 = 6_000;
const LARGEST_ROUND: u64 = 400_000;
/// The work after which hints that could not be proved are assumed.
const PATIENCE: u64 = 400_000;

pub(super) struct Schedule<'a> {
    prover: &'a mut Prover,
    goal: Goal,
    search: Search,
    refuter: Option<Refuter>,
    /// What the refuter gets for every eight units of the prover's work.
    suspicion: u64,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(prover: &'a mut Prover, goal: Goal) -> Self {
        let search =
            Search::new(&prover.lab, goal.statement.clone(), Tactic::Goal, Some(goal.name.clone()));
        Schedule { prover, goal, search, refuter: None, suspicion: 1 }
    }

    pub(super) fn run(mut self) -> Outcome {
        let mut work = FIRST_ROUND;
        for round in 0.. {
            let halt = match self.search.run(&mut self.prover.lab, work) {
                Ok(lemma) => {
                    let used = self.prover.lab.theory.support(&[Fact::Lemma(lemma)]).0;
                    let vacuous = contradiction(&mut self.prover.lab, &self.goal, used);
                    return self.proved(vacuous.unwrap_or(lemma));
                }
                Err(halt) => halt,
            };
            if round == 0 {
                let all =
                    (0..self.prover.lab.theory.assumptions.len()).map(AssumptionId::new).collect();
                if let Some(lemma) = contradiction(&mut self.prover.lab, &self.goal, all) {
                    return self.proved(lemma);
                }
                self.start_refuting();
            }
            let share = if halt == Halt::Exhausted { work } else { work * self.suspicion / 8 };
            if let Some(refutation) = self.refuter.as_mut().and_then(|refuter| refuter.run(share)) {
                return self.refuted(refutation);
            }
            if self.prover.lab.theory.meter.is_overdue() {
                break;
            }
            if self.widen(round, halt) {
                self.search.reconsider();
            } else if halt == Halt::Exhausted
                && self.refuter.as_ref().is_none_or(Refuter::is_finished)
            {
                return self.unknown(Reason::Exhausted);
            }
            work = LARGEST_ROUND.min(work + work / 2);
        }
        self.unknown(Reason::Timeout)
    }

    fn start_refuting(&mut self) {
        let Prover { lab, settings, may_refute, .. } = &mut *self.prover;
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

    /// Gives the search more to work with. Reports whether there was anything.
    fn widen(&mut self, round: u32, halt: Halt) -> bool {
        let Prover { lab, hints, .. } = &mut *self.prover;
        if round == 0 && hints.prove(lab) {
            return true;
        }
        (halt == Halt::Exhausted || lab.theory.meter.work > PATIENCE) && hints.assume(lab)
    }

    fn proved(&mut self, lemma: LemmaId) -> Outcome {
        Outcome::Settled {
            draft: certify::theorem(&mut self.prover.lab.theory, lemma),
            counterexample: None,
        }
    }

    fn refuted(&mut self, mut refutation: Refutation) -> Outcome {
        let program = &refutation.theory.program;
        let show = |term| print::term(program, self.prover.syntax, term);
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
        let draft = certify::refutation(&mut refutation, &self.goal);
        Outcome::Settled { draft, counterexample: Some(Counterexample { values, left, right }) }
    }

    fn unknown(&self, reason: Reason) -> Outcome {
        Outcome::Unknown(self.search.report(&self.prover.lab, reason, self.prover.syntax))
    }
}
