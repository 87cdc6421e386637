//! Choosing lexicographic measures by testing, one level at a time. A level is a measure for each
//! member that no remaining call raises and that some lower. Those calls are then done with, so
//! no choice of a level can stand in the way of the next.

use rustc_hash::FxHashMap;

use super::candidates::{self, Kind};
use super::observe::{Change, Observations};
use super::tuning::MOST_TRIALS;
use crate::conjecture::Environment;
use crate::graph::components;
use crate::logic::Term;

/// Measures that every call lowers in the tests.
pub(super) struct Choice {
    /// For each level, the measure of each member. There is at least one level.
    pub levels: Vec<Vec<Term>>,
    /// For each call, the level that it lowers. It raises none before that.
    pub falls_at: Vec<usize>,
}

#[derive(Clone)]
struct Level {
    measures: Vec<Term>,
    /// The positions of the remaining calls that lower it.
    lowered_by: Vec<usize>,
}

pub(super) struct Chooser<'a> {
    pub observations: Observations<'a>,
    /// The measures whose descent could not be proved.
    pub rejected: Vec<Term>,
    candidates: FxHashMap<(usize, Kind), Vec<Term>>,
}

/// A search by backtracking for the level that the most calls lower.
struct LevelSearch<'s> {
    remaining: &'s [usize],
    /// For each member.
    candidates: Vec<Vec<Term>>,
    trials_left: usize,
    best: Option<Level>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(observations: Observations<'a>) -> Self {
        Chooser { observations, rejected: Vec::new(), candidates: FxHashMap::default() }
    }

    /// The measures, or else the position of a call that none was found for.
    pub(super) fn choose(&mut self, env: &mut Environment) -> Result<Choice, usize> {
        let count = self.observations.calls.len();
        let mut choice = Choice { levels: Vec::new(), falls_at: vec![0; count] };
        let mut remaining: Vec<usize> =
            (0..count).filter(|&at| !self.observations.is_impossible(at)).collect();
        while !remaining.is_empty() {
            let level = self.ranks(env, &remaining).or_else(|| {
                Kind::ALL.into_iter().find_map(|kind| self.best_level(env, &remaining, kind))
            });
            let Some(level) = level else { return Err(self.suspect(env, &remaining)) };
            for &at in &level.lowered_by {
                choice.falls_at[at] = choice.levels.len();
            }
            remaining.retain(|at| !level.lowered_by.contains(at));
            choice.levels.push(level.measures);
        }
        if choice.levels.is_empty() {
            let members = self.observations.group.members.len();
            choice.levels.push(vec![env.theory.program.int(0); members]);
        }
        Ok(choice)
    }

    /// A constant for each member, if some of the calls lie on no cycle.
    fn ranks(&self, env: &mut Environment, remaining: &[usize]) -> Option<Level> {
        let Observations { group, calls, .. } = self.observations;
        let mut callees = vec![Vec::new(); group.members.len()];
        for &at in remaining {
            callees[calls[at].caller].push(calls[at].callee);
        }
        let mut ranks = vec![0; callees.len()];
        for (rank, component) in components(&callees).into_iter().enumerate() {
            for member in component {
                ranks[member] = rank;
            }
        }
        let mut lowered_by = remaining.to_vec();
        lowered_by.retain(|&at| ranks[calls[at].callee] < ranks[calls[at].caller]);
        if lowered_by.is_empty() {
            return None;
        }
        let measures = ranks.into_iter().map(|rank| env.theory.program.int(rank)).collect();
        Some(Level { measures, lowered_by })
    }

    fn candidates(&mut self, env: &mut Environment, member: usize, kind: Kind) -> Vec<Term> {
        let Observations { group, calls, .. } = self.observations;
        let entry = self.candidates.entry((member, kind));
        let all = entry.or_insert_with(|| candidates::of(env, group, calls, member, kind));
        all.iter().copied().filter(|measure| !self.rejected.contains(measure)).collect()
    }

    fn best_level(
        &mut self,
        env: &mut Environment,
        remaining: &[usize],
        kind: Kind,
    ) -> Option<Level> {
        let Observations { group, calls, .. } = self.observations;
        let of_member = |member| match remaining.iter().any(|&at| calls[at].caller == member) {
            true => self.candidates(env, member, kind),
            false => vec![env.theory.program.int(0)],
        };
        let candidates = (0..group.members.len()).map(of_member).collect();
        let mut search =
            LevelSearch { remaining, candidates, trials_left: MOST_TRIALS, best: None };
        let start = Level { measures: Vec::new(), lowered_by: Vec::new() };
        search.extend(env, &mut self.observations, &start);
        search.best
    }

    /// The call to blame: the first that does not lower the plain measure that most calls do.
    fn suspect(&mut self, env: &mut Environment, remaining: &[usize]) -> usize {
        let calls = self.observations.calls;
        let member = calls[remaining[0]].caller;
        let mut own_calls = remaining.to_vec();
        own_calls.retain(|&at| calls[at].caller == member && calls[at].callee == member);
        let candidates = self.candidates(env, member, Kind::Plain);
        let objections = candidates.into_iter().map(|measure| {
            let mut objecting = own_calls.clone();
            objecting
                .retain(|&at| self.observations.change(env, at, measure, measure) != Change::Falls);
            objecting
        });
        let fewest = objections.min_by_key(Vec::len).unwrap_or_default();
        let elsewhere = remaining.iter().find(|at| !own_calls.contains(at));
        fewest.first().or(elsewhere).copied().unwrap_or(remaining[0])
    }
}

impl LevelSearch<'_> {
    /// Tries each candidate for the first member that has no measure yet.
    fn extend(&mut self, env: &mut Environment, observations: &mut Observations, so_far: &Level) {
        let Some(candidates) = self.candidates.get(so_far.measures.len()).cloned() else {
            if so_far.lowered_by.len() > self.most_lowered() {
                self.best = Some(so_far.clone());
            }
            return;
        };
        for measure in candidates {
            let is_finished = self.most_lowered() == self.remaining.len();
            if is_finished || self.trials_left == 0 || env.theory.meter.is_overdue() {
                return;
            }
            self.trials_left -= 1;
            if let Some(level) = self.with_measure(env, observations, so_far, measure) {
                self.extend(env, observations, &level);
            }
        }
    }

    fn most_lowered(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.lowered_by.len())
    }

    /// The level with a measure for the next member, unless a call that this decides raises it.
    fn with_measure(
        &self,
        env: &mut Environment,
        observations: &mut Observations,
        so_far: &Level,
        measure: Term,
    ) -> Option<Level> {
        let mut level = so_far.clone();
        level.measures.push(measure);
        for &at in self.remaining {
            let call = &observations.calls[at];
            if call.caller.max(call.callee) != so_far.measures.len() {
                continue;
            }
            let (from, to) = (level.measures[call.caller], level.measures[call.callee]);
            match observations.change(env, at, from, to) {
                Change::Falls => level.lowered_by.push(at),
                Change::NeverRises => {}
                Change::MayRise => return None,
            }
        }
        Some(level)
    }
}
