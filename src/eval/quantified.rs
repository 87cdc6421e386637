//! Evaluating a quantified formula by trying a few values. `false` is certain if the body's value
//! is, and `true` is only likely.

use super::compile::Compiled;
use super::distribution::Distribution;
use super::guess::Guessed;
use super::machine::{Env, Machine};
use super::tuning::{
    FUNCTION_KINDS, LARGEST_RANGE, MOST_INSTANCES, MOST_PARTS, RANDOM_INSTANCES, SMALL_RANGE,
};
use super::value::{Layout, Shape, Value};
use crate::logic::{Program, Quantifier, Sort, SortId};

/// Values with their sorts, each once.
type Parts = Vec<(SortId, Value)>;

impl Machine {
    /// The value of a formula whose arguments lie on the stack from `base` up.
    pub(super) fn for_all(
        &mut self,
        env: Env,
        quantifier: &Quantifier,
        compiled: &Compiled,
        base: usize,
    ) -> Option<Value> {
        if let Some(hole) = self.values.first_hole(&self.stack[base..]) {
            return Some(hole);
        }
        let body = &compiled.clauses.first()?.result;
        let params_end = self.stack.len();
        let mut parts = Parts::new();
        for (sort, code) in &compiled.landmarks {
            self.stack.truncate(params_end);
            self.stack.resize(base + compiled.slots, Value::UNDEFINED);
            if let Some(value) = self.run(env, code, base) {
                self.add_parts(env.program, *sort, value, &mut parts);
            }
        }
        let sorts = quantifier.bound.iter().map(|&var| env.program[var].sort);
        let mut ranges: Vec<_> = sorts.map(|sort| self.range(env.program, sort, &parts)).collect();
        let count =
            |ranges: &[Vec<Value>]| ranges.iter().map(Vec::len).fold(1, usize::saturating_mul);
        while count(&ranges) > MOST_INSTANCES {
            ranges.iter_mut().max_by_key(|range| range.len())?.pop();
        }
        let mut result = Some(Value::TRUE);
        for mut number in 0..count(&ranges) {
            self.work += 1;
            self.stack.truncate(params_end);
            for range in &ranges {
                self.stack.push(range[number % range.len()]);
                number /= range.len();
            }
            self.stack.resize(base + compiled.slots, Value::UNDEFINED);
            match self.run(env, body, base) {
                Some(Value::TRUE) => {}
                Some(_) => return Some(Value::FALSE),
                None if self.fuel == 0 || self.meter.stopped() => return None,
                None => result = None,
            }
        }
        result
    }

    /// Adds a value and what is inside it.
    fn add_parts(&self, program: &Program, sort: SortId, value: Value, parts: &mut Parts) {
        if parts.len() >= MOST_PARTS || parts.contains(&(sort, value)) {
            return;
        }
        parts.push((sort, value));
        let layout = Layout::of(program, sort);
        if layout == Layout::Boxed
            && let Some(&ctor) =
                program.ctors_of(sort).get(usize::from(self.values.rank(layout, value)))
        {
            for (at, &field) in program[ctor].fields.iter().enumerate() {
                self.add_parts(program, field, self.values.field(layout, value, at), parts);
            }
        }
    }

    /// The values to try for a variable, the likeliest to matter first.
    fn range(&mut self, program: &Program, sort: SortId, parts: &Parts) -> Vec<Value> {
        let mut range: Vec<Value> =
            parts.iter().filter(|part| part.0 == sort).map(|part| part.1).collect();
        let numbers: Vec<i32> = range.iter().filter_map(|value| value.as_small()).collect();
        // An index into a container is as large as the container.
        let largest = numbers.iter().map(|number| number.abs()).fold(parts.len() as i32, i32::max);
        let counts = 0..=largest.saturating_add(1).clamp(SMALL_RANGE, LARGEST_RANGE);
        match (&program[sort], Layout::of(program, sort)) {
            (Sort::Int, _) => {
                range.extend(counts.flat_map(|count| [count, -count]).map(Value::small));
                for a in numbers.iter().map(|&number| i64::from(number)) {
                    let others = numbers.iter().take(SMALL_RANGE as usize).map(|&b| i64::from(b));
                    let near = others.flat_map(|b| [a - b, a + b]).chain([a + 1, a - 1, a / 2]);
                    range.extend(near.map(|number| self.values.int(number)));
                }
            }
            (Sort::Unknown { .. } | Sort::Function { .. }, _) | (_, Layout::Peano { .. }) => {
                range.extend(counts.map(Value::small));
            }
            (_, Layout::Enumeration) => {
                range.extend((0..program.ctors_of(sort).len() as i32).map(Value::small));
            }
            (_, Layout::Boxed) => {
                let smallest = self.sample(program, sort, Distribution::of_test(0), 0);
                if let Some(&whole) = range.iter().max() {
                    range.extend(self.prefixes(program, sort, whole, smallest));
                }
                range.insert(0, smallest);
                for seed in 0..RANDOM_INSTANCES {
                    range.push(self.sample(program, sort, Distribution::OF_GUESS, seed));
                }
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        range.retain(|&value| seen.insert(value));
        range
    }

    /// The value cut off by `end` at each depth, along the last of its recursive fields.
    fn prefixes(
        &mut self,
        program: &Program,
        sort: SortId,
        whole: Value,
        end: Value,
    ) -> Vec<Value> {
        let mut spine = Vec::new();
        let mut rest = whole;
        while spine.len() < LARGEST_RANGE as usize
            && let Some(&ctor) =
                program.ctors_of(sort).get(usize::from(self.values.rank(Layout::Boxed, rest)))
            && let Some(at) = program[ctor].fields.iter().rposition(|&field| field == sort)
        {
            let fields = self.values.children(rest).to_vec();
            rest = fields[at];
            spine.push((Shape::of(program, ctor), fields, at));
        }
        let mut prefixes = Vec::new();
        for length in 1..spine.len() {
            let mut prefix = end;
            for (shape, fields, at) in spine[..length].iter_mut().rev() {
                fields[*at] = prefix;
                prefix = self.values.build(*shape, fields);
            }
            prefixes.push(prefix);
        }
        prefixes
    }

    /// The result of a function that obeys laws, for some of the values of a function sort. A
    /// random function never meets a premise such as commutativity.
    pub(super) fn lawful_result(
        &mut self,
        program: &Program,
        of: Guessed,
        result: SortId,
        args: &[Value],
    ) -> Option<Value> {
        let Guessed::Value(sort, function) = of else { return None };
        let Sort::Function { params, .. } = &program[sort] else { return None };
        let is_operation = params.iter().all(|&param| param == result);
        let is_relation = result == SortId::BOOL && params.iter().all(|&it| it == params[0]);
        let is_numeric = |sort: SortId| {
            matches!(program[sort], Sort::Int | Sort::Unknown { .. })
                || matches!(Layout::of(program, sort), Layout::Peano { .. })
        };
        let adds = is_numeric(result);
        let converts = adds && matches!(params[..], [param] if is_numeric(param));
        let (least, greatest) = (*args.iter().min()?, *args.iter().max()?);
        match function.as_small()? % FUNCTION_KINDS {
            // Associative and commutative.
            0 | 1 if is_operation && adds => {
                let terms = args.iter().map(|arg| arg.as_small().map(i64::from));
                let sum = self.values.int(terms.sum::<Option<i64>>()?);
                sum.as_small().map(Value::small)
            }
            0..=2 if is_operation => Some(greatest),
            // One to one, and onto.
            0..=2 if converts && args[0].as_small()? >= 0 => Some(args[0]),
            // Associative only.
            3 if is_operation => Some(args[0]),
            // An order, and an equivalence.
            0 if is_relation => Some(Value::from_bool(args.is_sorted())),
            1 if is_relation => Some(Value::from_bool(least == greatest)),
            2 if result == SortId::BOOL => Some(Value::FALSE),
            // Commutative only.
            4 if (is_operation || is_relation)
                && args == [greatest, least]
                && least != greatest =>
            {
                Some(self.guess(program, of, &[least, greatest]))
            }
            _ => None,
        }
    }
}
