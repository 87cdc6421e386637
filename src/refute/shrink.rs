//! Making a counterexample as small as it will go.

use super::Refuter;
use super::tuning::SHRINKING_WORK;
use crate::eval::{Layout, Shape, Value};
use crate::logic::{Sort, SortId};

/// Tells whether a value may replace the one being shrunk.
type Accept<'a> = dyn FnMut(&mut Refuter, Value) -> bool + 'a;

impl Refuter {
    /// Shrinks each value in turn until none changes. Every change is tested, so the result is
    /// still a counterexample.
    pub(super) fn shrink(&mut self, mut values: Vec<Value>) -> Vec<Value> {
        loop {
            let before = values.clone();
            for at in 0..values.len() {
                let mut trial = values.clone();
                values[at] = self.shrunk(self.sorts[at], values[at], &mut |refuter, value| {
                    trial[at] = value;
                    refuter.machine.work < SHRINKING_WORK && refuter.violates(&trial) == Value::TRUE
                });
            }
            if values == before {
                return values;
            }
        }
    }

    /// A smaller value that is accepted, or else the same one.
    fn shrunk(&mut self, sort: SortId, value: Value, accept: &mut Accept) -> Value {
        if self.machine.work >= SHRINKING_WORK
            || matches!(self.program[sort], Sort::Function { .. })
        {
            return value;
        }
        match value.as_small() {
            Some(number) => self.shrunk_number(sort, number, accept),
            None => self.shrunk_node(sort, value, accept),
        }
    }

    /// Moves towards zero. Numerals, enumerations and unknown sorts are numbers too, but never
    /// negative ones.
    fn shrunk_number(&mut self, sort: SortId, number: i32, accept: &mut Accept) -> Value {
        for other in [0, 1, -1, 2, number / 2, number - number.signum()] {
            let is_of_sort = other >= 0 || sort == SortId::INT;
            if is_of_sort && other.abs() < number.abs() && accept(self, Value::small(other)) {
                return Value::small(other);
            }
        }
        Value::small(number)
    }

    /// Tries the smallest value of the sort, then each field in place of the whole, and then
    /// shrinks the fields. A big integer has no constructor, and stays.
    fn shrunk_node(&mut self, sort: SortId, value: Value, accept: &mut Accept) -> Value {
        let rank = self.machine.values.rank(Layout::Boxed, value);
        let Some(&ctor) = self.program.ctors_of(sort).get(usize::from(rank)) else { return value };
        let sorts = self.program[ctor].fields.clone();
        let shape = Shape::of(&self.program, ctor);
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
