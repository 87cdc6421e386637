//! Answers too large to enumerate, put together from the candidates: a constructor over
//! candidates, a weighted sum of them, or a choice between them.

use super::bank::{Bank, EntryId, Form};
use super::fit::integer_weights;
use crate::eval::{Layout, Value};
use crate::logic::{Args, Head, Op, SortId, Term};

/// One bit for each sample.
type Lanes = u64;

const MOST_CONDITIONS: usize = 48;
const MOST_FEATURES: usize = 22;
/// A branch must be right on this many samples to be believed.
const FEWEST_LANES: u32 = 3;

impl Bank<'_> {
    pub(super) fn assemble(&mut self, sort: SortId, target: &[Value]) -> Option<Term> {
        let lanes = (1 << target.len()) - 1;
        let chosen = self.with_choices(sort, target, lanes, 2);
        let is_nested = |term: Term| {
            let program = &self.theory.program;
            let is_choice = |&term: &Term| program.head(term) == Head::Op(Op::Ite);
            is_choice(&term) && program.args(term).iter().any(is_choice)
        };
        if sort == SortId::INT && chosen.is_none_or(is_nested) {
            return self.extreme(target).or(chosen);
        }
        chosen
    }

    fn of_sort(&self, sort: SortId) -> impl Iterator<Item = EntryId> + '_ {
        (0..).zip(&self.entries).filter(move |(_, entry)| entry.sort == sort).map(|(id, _)| id)
    }

    fn lanes_where(&self, entry: EntryId, wanted: impl Fn(usize) -> Value) -> Lanes {
        let lanes = self.values(entry).iter().enumerate();
        lanes.fold(0, |lanes, (lane, &value)| lanes | Lanes::from(value == wanted(lane)) << lane)
    }

    /// A term with up to `depth` nested conditions that has the target's values on the lanes.
    fn with_choices(
        &mut self,
        sort: SortId,
        target: &[Value],
        lanes: Lanes,
        depth: u8,
    ) -> Option<Term> {
        let agreeing = self
            .of_sort(sort)
            .map(|entry| (entry, self.lanes_where(entry, |lane| target[lane]) & lanes));
        let agreeing: Vec<(EntryId, Lanes)> =
            agreeing.filter(|entry| entry.1.count_ones() >= FEWEST_LANES).collect();
        self.theory.meter.work += self.entries.len() as u64 / 16;
        if let Some(term) = self.without_choice(sort, target, lanes, &agreeing, depth) {
            return Some(term);
        }
        if depth == 0 {
            return None;
        }
        let conditions = self
            .of_sort(SortId::BOOL)
            .map(|entry| (entry, self.lanes_where(entry, |_| Value::TRUE) & lanes));
        let splits = |(_, yes): &(EntryId, Lanes)| {
            yes.count_ones().min((lanes & !yes).count_ones()) >= FEWEST_LANES
        };
        let conditions: Vec<_> = conditions.filter(splits).take(MOST_CONDITIONS).collect();
        let mut half_solved: Option<(u32, EntryId, Lanes, [Option<Term>; 2])> = None;
        for (condition, yes) in conditions {
            let sides = [yes, lanes & !yes];
            let branches = sides.map(|side| self.without_choice(sort, target, side, &agreeing, 0));
            if let [Some(then), Some(otherwise)] = branches {
                return Some(self.choice(condition, then, otherwise));
            }
            let solved = (0..2)
                .filter(|&side| branches[side].is_some())
                .map(|side| sides[side].count_ones())
                .sum();
            if solved > half_solved.map_or(2 * FEWEST_LANES - 1, |best| best.0) {
                half_solved = Some((solved, condition, yes, branches));
            }
        }
        let (_, condition, yes, [then, otherwise]) = half_solved.filter(|_| depth > 1)?;
        let then = then.or_else(|| self.with_choices(sort, target, yes, depth - 1))?;
        let otherwise =
            otherwise.or_else(|| self.with_choices(sort, target, lanes & !yes, depth - 1))?;
        Some(self.choice(condition, then, otherwise))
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

    fn without_choice(
        &mut self,
        sort: SortId,
        target: &[Value],
        lanes: Lanes,
        agreeing: &[(EntryId, Lanes)],
        depth: u8,
    ) -> Option<Term> {
        let mut wanted =
            (0..target.len()).filter(|lane| lanes >> lane & 1 == 1).map(|lane| target[lane]);
        let first = wanted.next()?;
        if sort == SortId::BOOL && wanted.all(|value| value == first) {
            return Some(Term::from_bool(first == Value::TRUE));
        }
        match agreeing.iter().find(|entry| entry.1 & lanes == lanes) {
            Some(&(entry, _)) => Some(self.term(entry)),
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
        let (layout, ctors) = (Layout::of(program, sort), program.ctors_of(sort));
        let on = |lane: usize| lanes >> lane & 1 == 1;
        let values = &self.tester.machine.values;
        let mut ranks = (0..target.len())
            .filter(|&lane| on(lane) && !ctors.is_empty())
            .map(|lane| values.rank(layout, target[lane]));
        let rank = ranks.next()?;
        if ranks.any(|other| other != rank) {
            return None;
        }
        let ctor = *ctors.get(usize::from(rank))?;
        let mut fields = Args::new();
        for (at, field) in program[ctor].fields.clone().into_iter().enumerate() {
            let values = &self.tester.machine.values;
            let part = |lane| {
                if on(lane) { values.field(layout, target[lane], at) } else { Value::UNDEFINED }
            };
            let parts: Vec<Value> = (0..target.len()).map(part).collect();
            fields.push(self.with_choices(field, &parts, lanes, depth)?);
        }
        Some(self.theory.program.ctor(ctor, &fields))
    }

    /// The cheapest integer candidates that are no sums, and their values on the lanes.
    pub(super) fn features(&self, lanes: Lanes, most: usize) -> (Vec<EntryId>, Vec<Vec<i64>>) {
        let is_feature = |entry: &EntryId| match &self.entries[*entry as usize].form {
            Form::Node(head, _) => !matches!(head, Head::Op(Op::Add | Op::Sub)),
            Form::Leaf(term) => self.theory.program.as_int(*term).is_none(),
        };
        let usable = self
            .of_sort(SortId::INT)
            .filter(is_feature)
            .filter_map(|entry| Some((entry, column(self.values(entry), lanes)?)));
        usable.take(most).unzip()
    }

    fn weighted_sum(&mut self, target: &[Value], lanes: Lanes) -> Option<Term> {
        let wanted = column(target, lanes)?;
        let (features, mut columns) = self.features(lanes, MOST_FEATURES);
        columns.insert(0, vec![1; wanted.len()]);
        self.theory.meter.work += (columns.len() * columns.len() / 8) as u64;
        let weights = integer_weights(&columns, &wanted)?;
        let mut sum = self.theory.program.int(weights[0]);
        for (&feature, &weight) in
            features.iter().zip(&weights[1..]).filter(|(_, weight)| **weight != 0)
        {
            let (feature, weight) = (self.term(feature), self.theory.program.int(weight));
            let part = self.theory.program.op(Op::Mul, &[weight, feature]);
            sum = self.theory.program.op(Op::Add, &[sum, part]);
        }
        Some(
            crate::arith::Polynomial::of(&self.theory.program, sum)
                .to_term(&mut self.theory.program),
        )
    }
}

/// The values on the lanes, if all are small integers.
pub(super) fn column(values: &[Value], lanes: Lanes) -> Option<Vec<i64>> {
    let on = (0..values.len()).filter(|lane| lanes >> lane & 1 == 1);
    on.map(|lane| values[lane].as_small().map(i64::from)).collect()
}
