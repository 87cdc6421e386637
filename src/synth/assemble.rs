//! Answers too large to enumerate, put together from the candidates: a constructor over
//! candidates, a weighted sum of them, or a choice between them.

use super::bank::{Bank, EntryId};
use super::lanes::{self, Lanes};
use super::tuning::{
    DEEPEST_CHOICE, ENTRIES_PER_WORK, FEWEST_BRANCH_SAMPLES, FEWEST_SOLVED_SAMPLES, MOST_CONDITIONS,
};
use crate::eval::{Layout, Value};
use crate::logic::{Args, Head, Op, SortId, Term};

/// A candidate, and the lanes on which it has the wanted value.
#[derive(Clone, Copy)]
struct Agreement {
    entry: EntryId,
    lanes: Lanes,
}

/// A condition with the branches found for it so far.
struct Split {
    condition: Agreement,
    then: Option<Term>,
    otherwise: Option<Term>,
}

impl Bank<'_> {
    /// A term over the candidates that has the target's values.
    pub(super) fn assemble(&mut self, sort: SortId, target: &[Value]) -> Option<Term> {
        let chosen = self.with_choices(sort, target, lanes::all(target.len()), DEEPEST_CHOICE);
        let is_nested = |term: Term| {
            let program = &self.theory.program;
            let is_choice = |&term: &Term| program.head(term) == Head::Op(Op::Ite);
            is_choice(&term) && program.args(term).iter().any(is_choice)
        };
        // Nested choices between integers are often a maximum that the tests only partly show.
        if sort == SortId::INT && chosen.is_none_or(is_nested) {
            return self.extreme(target).or(chosen);
        }
        chosen
    }

    /// On which of the lanes each candidate of the sort has the wanted value.
    fn agreements(
        &self,
        sort: SortId,
        lanes: Lanes,
        wanted: impl Fn(usize) -> Value,
    ) -> impl Iterator<Item = Agreement> {
        self.of_sort(sort).map(move |entry| {
            let mut agreeing = 0;
            for (lane, &value) in self.values(entry).iter().enumerate() {
                agreeing |= Lanes::from(value == wanted(lane)) << lane;
            }
            Agreement { entry, lanes: agreeing & lanes }
        })
    }

    /// A term with up to `depth` nested conditions that has the target's values on the lanes.
    fn with_choices(
        &mut self,
        sort: SortId,
        target: &[Value],
        lanes: Lanes,
        depth: u8,
    ) -> Option<Term> {
        let is_enough = |lanes: Lanes| lanes.count_ones() >= FEWEST_BRANCH_SAMPLES;
        let agreeing: Vec<Agreement> = self
            .agreements(sort, lanes, |lane| target[lane])
            .filter(|candidate| is_enough(candidate.lanes))
            .collect();
        self.theory.meter.work += self.entries.len() as u64 / ENTRIES_PER_WORK;
        if let Some(term) = self.without_choice(sort, target, lanes, &agreeing, depth) {
            return Some(term);
        }
        if depth == 0 {
            return None;
        }
        let conditions: Vec<Agreement> = self
            .agreements(SortId::BOOL, lanes, |_| Value::TRUE)
            .filter(|condition| is_enough(condition.lanes) && is_enough(lanes & !condition.lanes))
            .take(MOST_CONDITIONS)
            .collect();

        // If no condition settles both branches, the one that settles most lanes is nested further.
        let mut best: Option<Split> = None;
        let mut most_solved = 0;
        for condition in conditions {
            let other_lanes = lanes & !condition.lanes;
            let then = self.without_choice(sort, target, condition.lanes, &agreeing, 0);
            let otherwise = self.without_choice(sort, target, other_lanes, &agreeing, 0);
            let solved = match (then, otherwise) {
                (Some(then), Some(otherwise)) => {
                    return Some(self.choice(condition.entry, then, otherwise));
                }
                (Some(_), None) => condition.lanes.count_ones(),
                (None, Some(_)) => other_lanes.count_ones(),
                (None, None) => 0,
            };
            if solved > most_solved {
                most_solved = solved;
                best = Some(Split { condition, then, otherwise });
            }
        }
        if depth == 1 || most_solved < FEWEST_SOLVED_SAMPLES {
            return None;
        }
        let Split { condition, then, otherwise } = best?;
        let other_lanes = lanes & !condition.lanes;
        let then = then.or_else(|| self.with_choices(sort, target, condition.lanes, depth - 1))?;
        let otherwise =
            otherwise.or_else(|| self.with_choices(sort, target, other_lanes, depth - 1))?;
        Some(self.choice(condition.entry, then, otherwise))
    }

    fn choice(&mut self, condition: EntryId, then: Term, otherwise: Term) -> Term {
        let condition = self.term(condition);
        let program = &mut self.theory.program;
        match (then, otherwise) {
            (Term::TRUE, _) => program.op(Op::Or, &[condition, otherwise]),
            (_, Term::FALSE) => program.op(Op::And, &[condition, then]),
            _ => program.op(Op::Ite, &[condition, then, otherwise]),
        }
    }

    /// The same with no condition at the top; a constructor's fields may still have `depth`.
    fn without_choice(
        &mut self,
        sort: SortId,
        target: &[Value],
        lanes: Lanes,
        agreeing: &[Agreement],
        depth: u8,
    ) -> Option<Term> {
        let mut wanted = lanes::select(target, lanes);
        let first = wanted.next()?;
        if sort == SortId::BOOL && wanted.all(|value| value == first) {
            return Some(Term::from_bool(first == Value::TRUE));
        }
        match agreeing.iter().find(|candidate| candidate.lanes & lanes == lanes) {
            Some(candidate) => Some(self.term(candidate.entry)),
            None if sort == SortId::INT => self.weighted_sum(target, lanes),
            None => self.constructed(sort, target, lanes, depth),
        }
    }

    /// The constructor that the target has on all the lanes, over a term for each field.
    fn constructed(
        &mut self,
        sort: SortId,
        target: &[Value],
        lanes: Lanes,
        depth: u8,
    ) -> Option<Term> {
        let program = &self.theory.program;
        let layout = Layout::of(program, sort);
        let ctors = program.ctors_of(sort);
        if ctors.is_empty() {
            return None;
        }
        let values = &self.tester.machine.values;
        let mut ranks = lanes::select(target, lanes).map(|value| values.rank(layout, value));
        let rank = ranks.next()?;
        if ranks.any(|other| other != rank) {
            return None;
        }
        let ctor = *ctors.get(usize::from(rank))?;
        let mut fields = Args::new();
        for (at, field) in program[ctor].fields.clone().into_iter().enumerate() {
            let values = &self.tester.machine.values;
            let part = |lane| {
                if lanes::contains(lanes, lane) {
                    values.field(layout, target[lane], at)
                } else {
                    Value::UNDEFINED
                }
            };
            let parts: Vec<Value> = (0..target.len()).map(part).collect();
            fields.push(self.with_choices(field, &parts, lanes, depth)?);
        }
        Some(self.theory.program.ctor(ctor, &fields))
    }
}
