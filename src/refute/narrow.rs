//! Lazy narrowing: evaluate the goal on values with holes, and fill only the hole that evaluation
//! asks for. One failed premise then rules out every value with that prefix.

use rand::Rng;
use smallvec::SmallVec;

use super::Refuter;
use crate::eval::{Layout, Shape, Value};
use crate::logic::{Sort, SortId};

/// The most numbers that a wide search tries, and the most cost that a random search allows.
const WIDEST: usize = 32;
const DEEPEST: u32 = 60;

struct Hole {
    sort: SortId,
    /// The option taken, and the first of the holes for its fields.
    filled: Option<(usize, usize)>,
}

/// The hole that was filled, the option to try next, and how many remain after it.
struct Choice {
    hole: usize,
    next: usize,
    left: usize,
    holes_before: usize,
    cost_before: u32,
}

/// A depth-first search over fillings whose total cost stays within a bound.
#[derive(Default)]
pub(super) struct Narrowing {
    holes: Vec<Hole>,
    trail: Vec<Choice>,
    cost: u32,
    bound: u32,
    /// If not zero, integers are the numbers below this, and cost nothing.
    width: usize,
    /// Whether this pass has left out a value.
    cut: bool,
    complete: bool,
}

impl Narrowing {
    /// Whether every value has been covered.
    pub(super) fn is_complete(&self) -> bool {
        self.complete
    }

    fn start(sorts: &[SortId], bound: u32) -> Narrowing {
        let holes = sorts.iter().map(|&sort| Hole { sort, filled: None }).collect();
        Narrowing { holes, bound, ..Narrowing::default() }
    }
}

impl Refuter {
    /// One step of iterative deepening.
    pub(super) fn narrow_in_order(&mut self) -> Option<Vec<Value>> {
        let mut state = std::mem::take(&mut self.narrowing);
        if state.bound == 0 {
            state = Narrowing::start(&self.sorts, 1);
        }
        let found = self.advance(&mut state, false);
        if state.trail.is_empty() {
            self.machine.guess_again();
            state = Narrowing {
                complete: !state.cut,
                ..Narrowing::start(&self.sorts, state.bound + 1)
            };
        }
        self.narrowing = state;
        found
    }

    /// A short search that takes its options in random order, and so can go deep.
    /// A wide one tries all the numbers in range before it backtracks.
    pub(super) fn narrow_at_random(&mut self, wide: bool) -> Option<Vec<Value>> {
        let ceiling = DEEPEST.min(8 + (self.spent[2] / 4000) as u32);
        let mut state = Narrowing::start(&self.sorts, self.rng.random_range(4..=ceiling));
        state.width = if wide { self.rng.random_range(4..=WIDEST) } else { 0 };
        let steps = if wide { 40 * state.bound } else { 8 * state.bound };
        for _ in 0..steps {
            let found = self.advance(&mut state, true);
            if found.is_some() || state.trail.is_empty() || self.machine.meter.stopped() {
                return found;
            }
        }
        None
    }

    /// Evaluates the goal, and moves to the next filling.
    fn advance(&mut self, state: &mut Narrowing, shuffled: bool) -> Option<Vec<Value>> {
        let values: Vec<Value> =
            (0..self.sorts.len()).map(|hole| self.partial(state, hole, false)).collect();
        let result = self.violates(&values);
        let found = (result == Value::TRUE)
            .then(|| (0..values.len()).map(|hole| self.partial(state, hole, true)).collect());
        state.cut |= result == Value::UNDEFINED;
        if let Some(hole) = result.as_hole() {
            let sort = state.holes[hole].sort;
            let left = self.option_count(sort, state.width);
            state.cut |= self.numbered(sort);
            // Small numbers stay likely, since equal ones are what most premises need.
            let reach = if self.numbered(sort) && state.width == 0 && self.rng.random_ratio(3, 4) {
                3
            } else {
                left
            };
            let next = if shuffled { self.rng.random_range(0..reach) } else { 0 };
            let left = if shuffled && state.width == 0 && self.numbered(sort) { 4 } else { left };
            state.trail.push(Choice {
                hole,
                next,
                left,
                holes_before: state.holes.len(),
                cost_before: state.cost,
            });
        }
        while let Some(choice) = state.trail.last_mut() {
            state.holes.truncate(choice.holes_before);
            let hole = &mut state.holes[choice.hole];
            hole.filled = None;
            if choice.left == 0 {
                state.trail.pop();
                continue;
            }
            let (sort, option) =
                (hole.sort, choice.next % self.option_count(hole.sort, state.width));
            (choice.next, choice.left) = (option + 1, choice.left - 1);
            let ctor = self.program.ctors_of(sort).get(option).filter(|_| !self.numbered(sort));
            let fields = ctor.map_or(&[][..], |&ctor| &self.program[ctor].fields);
            let cost = match ctor {
                None if state.width > 0 => 0,
                None => (option + 1).ilog2(),
                Some(_) => u32::from(!fields.is_empty() && self.program.ctors_of(sort).len() > 1),
            };
            state.cost = choice.cost_before + cost;
            if state.cost <= state.bound {
                hole.filled = Some((option, choice.holes_before));
                state.holes.extend(fields.iter().map(|&sort| Hole { sort, filled: None }));
                break;
            }
            state.cut = true;
        }
        found
    }

    /// Whether the sort's values are tried as numbers and not by constructor.
    fn numbered(&self, sort: SortId) -> bool {
        self.program.ctors_of(sort).is_empty()
            || matches!(Layout::of(&self.program, sort), Layout::Peano { .. })
    }

    fn option_count(&self, sort: SortId, width: usize) -> usize {
        match &self.program[sort] {
            Sort::Int if width > 0 => width,
            Sort::Int => 7 + 3 * self.machine.constants().len().min(8),
            Sort::Data { ctors, .. } if !self.numbered(sort) => ctors.len(),
            _ => 7,
        }
    }

    /// The value of a hole as filled so far. With `whole`, empty holes take a small value.
    fn partial(&mut self, state: &Narrowing, hole: usize, whole: bool) -> Value {
        self.machine.work += 1;
        let Hole { sort, filled } = state.holes[hole];
        let Some((option, first)) = filled else {
            return if whole { self.smallest(sort) } else { Value::hole(hole) };
        };
        if sort == SortId::INT && state.width == 0 {
            let near =
                |at: usize| self.machine.constants()[at / 3].saturating_add([0, 1, -1][at % 3]);
            let number =
                [0, 1, 2, -1, 3, -2, 4].get(option).copied().unwrap_or_else(|| near(option - 7));
            return self.machine.values.int(number);
        }
        if self.numbered(sort) {
            return Value::small(option as i32);
        }
        let ctor = self.program.ctors_of(sort)[option];
        let holes = first..first + self.program[ctor].fields.len();
        let fields: SmallVec<[Value; 4]> =
            holes.map(|field| self.partial(state, field, whole)).collect();
        self.machine.values.build(Shape::of(&self.program, ctor), &fields)
    }

    pub(super) fn smallest(&mut self, sort: SortId) -> Value {
        let Some(ctor) = self.program.shallowest_ctor(sort) else { return Value::small(0) };
        let fields: Vec<Value> = self.program[ctor]
            .fields
            .clone()
            .into_iter()
            .map(|field| self.smallest(field))
            .collect();
        self.machine.values.build(Shape::of(&self.program, ctor), &fields)
    }
}
