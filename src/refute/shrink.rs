//! Making a counterexample as small as it will go.

use super::Refuter;
use crate::eval::{Layout, Shape, Value};
use crate::logic::{Sort, SortId};

const MOST_WORK: u64 = 3_000_000;

/// Tells whether a value may replace the one being shrunk.
type Accept<'a> = dyn FnMut(&mut Refuter, Value) -> bool + 'a;

impl Refuter {
    pub(super) fn shrink(&mut self, mut values: Vec<Value>) -> Vec<Value> {
        loop {
            let before = values.clone();
            for at in 0..values.len() {
                let mut trial = values.clone();
                values[at] = self.shrunk(self.sorts[at], values[at], &mut |refuter, value| {
                    trial[at] = value;
                    refuter.machine.work < MOST_WORK && refuter.violates(&trial) == Value::TRUE
                });
            }
            if values == before {
                return values;
            }
        }
    }

    fn shrunk(&mut self, sort: SortId, value: Value, accept: &mut Accept) -> Value {
        if self.machine.work >= MOST_WORK || matches!(self.program[sort], Sort::Function { .. }) {
            return value;
        }
        if let Some(number) = value.as_small() {
            let nearer = [0, 1, -1, 2, number / 2, number - number.signum()];
            let allowed =
                |&&other: &&i32| other.abs() < number.abs() && (other >= 0 || sort == SortId::INT);
            let found = nearer
                .iter()
                .filter(allowed)
                .map(|&other| Value::small(other))
                .find(|&other| accept(self, other));
            return found.unwrap_or(value);
        }
        let rank = self.machine.values.rank(Layout::Boxed, value);
        let Some(&ctor) = self.program.ctors_of(sort).get(usize::from(rank)) else { return value };
        let (sorts, shape) = (self.program[ctor].fields.clone(), Shape::of(&self.program, ctor));
        let mut fields: Vec<Value> = (0..sorts.len())
            .map(|at| self.machine.values.field(Layout::Boxed, value, at))
            .collect();
        let smallest = self.smallest(sort);
        if smallest == value || accept(self, smallest) {
            return smallest;
        }
        if let Some(at) = (0..sorts.len()).find(|&at| sorts[at] == sort && accept(self, fields[at]))
        {
            return self.shrunk(sort, fields[at], accept);
        }
        for at in 0..sorts.len() {
            let mut trial = fields.clone();
            fields[at] = self.shrunk(sorts[at], fields[at], &mut |refuter, field| {
                trial[at] = field;
                refuter.machine.work += 1;
                let whole = refuter.machine.values.build(shape, &trial);
                accept(refuter, whole)
            });
        }
        self.machine.values.build(shape, &fields)
    }
}
