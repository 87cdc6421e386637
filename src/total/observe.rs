//! What the tests say that a call does to a measure.

use rustc_hash::FxHashMap;

use super::calls::Call;
use super::tuning::SAMPLES;
use crate::conjecture::Environment;
use crate::eval::Sample;
use crate::logic::{RecursiveGroup, Term};

/// What a call does to a measure in all its tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// It starts at zero or above, and gets smaller.
    Falls,
    NeverRises,
    MayRise,
}

/// How often a call's conditions hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coverage {
    Met,
    /// In no test, so the tests ignore them, and say nothing of how low a measure gets.
    Unmet,
    /// They contradict each other.
    Impossible,
}

struct Tests {
    coverage: Coverage,
    /// Terms in place of variables, under which the conditions hold more often.
    steering: Vec<(Term, Term)>,
    samples: Vec<Sample>,
    /// The values of each measure at the caller, and at the callee.
    before: FxHashMap<Term, Vec<Option<i32>>>,
    after: FxHashMap<Term, Vec<Option<i32>>>,
}

/// The tests of each call of a group.
pub(super) struct Observations<'a> {
    pub group: &'a RecursiveGroup,
    pub calls: &'a [Call],
    tests: Vec<Tests>,
}

impl<'a> Observations<'a> {
    pub(super) fn new(env: &mut Environment, group: &'a RecursiveGroup, calls: &'a [Call]) -> Self {
        let tests = calls.iter().map(|call| Tests::of(env, call)).collect();
        Observations { group, calls, tests }
    }

    /// Whether the call at this position is never made.
    pub(super) fn is_impossible(&self, at: usize) -> bool {
        self.tests[at].coverage == Coverage::Impossible
    }

    /// From the caller's measure to the callee's, in the call at this position.
    pub(super) fn change(
        &mut self,
        env: &mut Environment,
        at: usize,
        from: Term,
        to: Term,
    ) -> Change {
        let (call, group) = (&self.calls[at], self.group);
        let Tests { coverage, steering, samples, before, after } = &mut self.tests[at];
        let values = |env: &mut Environment, term| {
            let term = env.theory.program.replace(term, steering);
            let value = |&sample| env.tester.value(&env.theory.program, term, sample).as_small();
            samples.iter().map(value).collect()
        };
        let before = before.entry(from).or_insert_with(|| {
            let term = call.at_caller(&mut env.theory.program, group, from);
            values(env, term)
        });
        let after = after.entry(to).or_insert_with(|| {
            let term = call.at_callee(&mut env.theory.program, group, to);
            values(env, term)
        });
        let known = before.iter().zip(after.iter()).filter_map(|(&old, &new)| old.zip(new));
        let falls = |(old, new)| new < old && (0 <= old || *coverage == Coverage::Unmet);
        if known.clone().any(|(old, new)| new > old) {
            Change::MayRise
        } else if known.clone().all(falls) && known.clone().next().is_some() {
            Change::Falls
        } else {
            Change::NeverRises
        }
    }
}

impl Tests {
    fn of(env: &mut Environment, call: &Call) -> Tests {
        let Environment { theory, tester, .. } = env;
        let program = &mut theory.program;
        let steering = tester.solve(program, &call.conditions);
        let steered: Vec<_> = (call.conditions.iter())
            .map(|condition| condition.map(|side| program.replace(side, &steering)))
            .collect();
        let mut samples = tester.samples(program, &steered, SAMPLES);
        let mut coverage = Coverage::Met;
        if samples.is_empty() {
            samples = tester.samples(program, &[], SAMPLES);
            let is_absurd = theory.context_of(&call.conditions).absurd.is_some();
            coverage = if is_absurd { Coverage::Impossible } else { Coverage::Unmet };
        }
        let (before, after) = Default::default();
        Tests { coverage, steering, samples, before, after }
    }
}
