//! Lazy narrowing: evaluate the goal on values with holes, and fill only the hole that evaluation
//! asks for. One failed premise then rules out every value with that prefix.

use rand::Rng;
use smallvec::SmallVec;

use super::{Method, Refuter, tuning};
use crate::eval::{Layout, Shape, Value};
use crate::logic::{Sort, SortId};

/// A part of the input: one of the goal's variables, or a field of a hole that has been filled.
#[derive(Clone, Copy)]
struct Hole {
    sort: SortId,
    filling: Option<Filling>,
}

#[derive(Clone, Copy)]
struct Filling {
    /// Which constructor or number was taken.
    option: usize,
    /// The holes for a constructor's fields lie side by side from here.
    first_field: usize,
}

/// A point to backtrack to.
struct Choice {
    hole: usize,
    /// The option to try next. The options wrap around, so that any of them can be the first.
    next: usize,
    /// How many options are still to be tried.
    remaining: usize,
    holes_before: usize,
    cost_before: u32,
}

/// Which options a search takes, and in what order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    /// All of them, from the first.
    #[default]
    InOrder,
    /// From a random one, and only a few numbers.
    Deep,
    /// From a random one. Integers are those from zero to below `width`, and numbers cost nothing.
    Wide { width: usize },
}

impl Mode {
    fn is_wide(self) -> bool {
        matches!(self, Mode::Wide { .. })
    }
}

/// A depth-first search over fillings whose total cost stays within a bound.
#[derive(Default)]
pub(super) struct Narrowing {
    mode: Mode,
    /// The goal's variables come first, and a field always comes after its parent.
    holes: Vec<Hole>,
    /// The choices that led to the present filling. After a step, none left means the pass is over.
    trail: Vec<Choice>,
    cost: u32,
    /// Zero before the first pass.
    bound: u32,
    /// Whether this pass has left out a value.
    has_skipped: bool,
    /// Whether the pass before this one left out none.
    is_complete: bool,
}

impl Narrowing {
    /// Whether every value has been covered.
    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    fn start(sorts: &[SortId], mode: Mode, bound: u32) -> Narrowing {
        let holes = sorts.iter().map(|&sort| Hole { sort, filling: None }).collect();
        Narrowing { mode, holes, bound, ..Narrowing::default() }
    }
}

/// What stands in a value for a hole that is not filled.
#[derive(Clone, Copy)]
enum Unfilled {
    Hole,
    Smallest,
}

impl Refuter {
    /// One step of iterative deepening.
    pub(super) fn narrow_in_order(&mut self) -> Option<Vec<Value>> {
        let mut state = std::mem::take(&mut self.narrowing);
        if state.bound == 0 {
            state = Narrowing::start(&self.sorts, Mode::InOrder, 1);
        }
        let found = self.advance(&mut state);
        if state.trail.is_empty() {
            self.machine.guess_again();
            let is_complete = !state.has_skipped;
            state = Narrowing::start(&self.sorts, Mode::InOrder, state.bound + 1);
            state.is_complete = is_complete;
        }
        self.narrowing = state;
        found
    }

    /// A short search that takes its options in random order, and so can go deep.
    pub(super) fn narrow_deep(&mut self) -> Option<Vec<Value>> {
        let bound = self.random_bound();
        self.narrow_briefly(Mode::Deep, bound, tuning::DEEP_STEPS * bound)
    }

    /// The same, but it tries all the integers of a range before it backtracks.
    pub(super) fn narrow_wide(&mut self) -> Option<Vec<Value>> {
        let bound = self.random_bound();
        let width = self.rng.random_range(tuning::WIDTHS);
        self.narrow_briefly(Mode::Wide { width }, bound, tuning::WIDE_STEPS * bound)
    }

    fn random_bound(&mut self) -> u32 {
        let growth = (self.spent_on(Method::Deep) / tuning::WORK_PER_CEILING) as u32;
        let ceiling = tuning::LAST_CEILING.min(tuning::FIRST_CEILING + growth);
        self.rng.random_range(tuning::LEAST_BOUND..=ceiling)
    }

    fn narrow_briefly(&mut self, mode: Mode, bound: u32, steps: u32) -> Option<Vec<Value>> {
        let mut state = Narrowing::start(&self.sorts, mode, bound);
        for _ in 0..steps {
            let found = self.advance(&mut state);
            if found.is_some() || state.trail.is_empty() || self.machine.meter.stopped() {
                return found;
            }
        }
        None
    }

    /// Evaluates the goal, and moves to the next filling.
    fn advance(&mut self, state: &mut Narrowing) -> Option<Vec<Value>> {
        let values = self.inputs(state, Unfilled::Hole);
        let result = self.violates(&values);
        let mut found = None;
        if result == Value::TRUE {
            // Evaluation did not look at the holes that remain, so any value will do for them.
            found = Some(self.inputs(state, Unfilled::Smallest));
        } else if result == Value::UNDEFINED {
            state.has_skipped = true;
        } else if let Some(hole) = result.as_hole() {
            self.branch_on(state, hole);
        }
        self.take_next_option(state);
        found
    }

    /// Opens a choice between the options for a hole.
    fn branch_on(&mut self, state: &mut Narrowing, hole: usize) {
        let sort = state.holes[hole].sort;
        let count = self.option_count(sort, state.mode);
        let is_numbered = self.is_numbered(sort);
        // Only some of the numbers are ever tried.
        state.has_skipped |= is_numbered;
        // The exhaustive search makes this draw too, and ignores it. Every later draw, and so
        // the counterexample that a seed gives, depends on that.
        let starts_small = is_numbered
            && !state.mode.is_wide()
            && self.rng.random_ratio(tuning::LIKELY_IN_FOUR, 4);
        let next = match state.mode {
            Mode::InOrder => 0,
            _ if starts_small => self.rng.random_range(0..tuning::LIKELY_NUMBERS),
            _ => self.rng.random_range(0..count),
        };
        let remaining =
            if state.mode == Mode::Deep && is_numbered { tuning::DEEP_NUMBERS } else { count };
        state.trail.push(Choice {
            hole,
            next,
            remaining,
            holes_before: state.holes.len(),
            cost_before: state.cost,
        });
    }

    /// Fills the latest choice's hole with its next option within the bound, backtracking when
    /// there is none.
    fn take_next_option(&self, state: &mut Narrowing) {
        while let Some(choice) = state.trail.last_mut() {
            state.holes.truncate(choice.holes_before);
            let hole = &mut state.holes[choice.hole];
            hole.filling = None;
            if choice.remaining == 0 {
                state.trail.pop();
                continue;
            }
            let sort = hole.sort;
            let option = choice.next % self.option_count(sort, state.mode);
            choice.next = option + 1;
            choice.remaining -= 1;

            let mut fields: &[SortId] = &[];
            let cost = if !self.is_numbered(sort) {
                let ctors = self.program.ctors_of(sort);
                fields = &self.program[ctors[option]].fields;
                // A constant ends the value, and a sole constructor is no choice.
                u32::from(!fields.is_empty() && ctors.len() > 1)
            } else if state.mode.is_wide() {
                0
            } else {
                (option + 1).ilog2()
            };
            state.cost = choice.cost_before + cost;
            if state.cost <= state.bound {
                hole.filling = Some(Filling { option, first_field: choice.holes_before });
                state.holes.extend(fields.iter().map(|&sort| Hole { sort, filling: None }));
                return;
            }
            state.has_skipped = true;
        }
    }

    /// Whether the sort's values are tried as numbers and not by constructor.
    fn is_numbered(&self, sort: SortId) -> bool {
        self.program.ctors_of(sort).is_empty()
            || matches!(Layout::of(&self.program, sort), Layout::Peano { .. })
    }

    fn option_count(&self, sort: SortId, mode: Mode) -> usize {
        match (&self.program[sort], mode) {
            (Sort::Int, Mode::Wide { width }) => width,
            (Sort::Int, _) => {
                let literals = self.machine.constants().len().min(tuning::MOST_LITERALS);
                tuning::SMALL_INTEGERS.len() + tuning::LITERAL_OFFSETS.len() * literals
            }
            (Sort::Data { ctors, .. }, _) if !self.is_numbered(sort) => ctors.len(),
            _ => tuning::OTHER_NUMBERS,
        }
    }

    /// The integer that an option stands for: a small one, or one beside a literal of the problem.
    fn integer(&self, option: usize) -> i64 {
        if let Some(&small) = tuning::SMALL_INTEGERS.get(option) {
            return small;
        }
        let at = option - tuning::SMALL_INTEGERS.len();
        let offsets = tuning::LITERAL_OFFSETS;
        self.machine.constants()[at / offsets.len()].saturating_add(offsets[at % offsets.len()])
    }

    /// The values of the goal's variables, as filled so far.
    fn inputs(&mut self, state: &Narrowing, unfilled: Unfilled) -> Vec<Value> {
        (0..self.sorts.len()).map(|hole| self.value_of(state, hole, unfilled)).collect()
    }

    fn value_of(&mut self, state: &Narrowing, hole: usize, unfilled: Unfilled) -> Value {
        self.machine.work += 1;
        let Hole { sort, filling } = state.holes[hole];
        let Some(Filling { option, first_field }) = filling else {
            return match unfilled {
                Unfilled::Hole => Value::hole(hole),
                Unfilled::Smallest => self.smallest(sort),
            };
        };
        if sort == SortId::INT && !state.mode.is_wide() {
            let number = self.integer(option);
            return self.machine.values.int(number);
        }
        if self.is_numbered(sort) {
            return Value::small(option as i32);
        }
        let ctor = self.program.ctors_of(sort)[option];
        let holes = first_field..first_field + self.program[ctor].fields.len();
        let fields: SmallVec<[Value; 4]> =
            holes.map(|field| self.value_of(state, field, unfilled)).collect();
        self.machine.values.build(Shape::of(&self.program, ctor), &fields)
    }

    /// The shallowest value of a sort.
    pub(super) fn smallest(&mut self, sort: SortId) -> Value {
        let Some(ctor) = self.program.shallowest_ctor(sort) else { return Value::small(0) };
        let sorts = self.program[ctor].fields.clone();
        let fields: Vec<Value> = sorts.into_iter().map(|field| self.smallest(field)).collect();
        self.machine.values.build(Shape::of(&self.program, ctor), &fields)
    }
}
