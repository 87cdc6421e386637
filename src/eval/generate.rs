//! Seeded random values, small enough to evaluate and varied enough to satisfy premises.

use std::sync::Arc;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::distribution::{Distribution, any_of};
use super::tuning;
use super::value::{Layout, Shape, Value, Values};
use crate::logic::{CtorId, Program, Sort, SortId, Term};

/// The constructors of a datatype, by whether they make a value larger.
struct Constructors {
    smallest: Vec<CtorId>,
    growing: Vec<CtorId>,
}

#[derive(Clone)]
pub(super) struct Generator {
    seed: u64,
    /// The integer literals of the problem.
    pub constants: Vec<i64>,
    constructors: FxHashMap<SortId, Arc<Constructors>>,
}

/// The state of drawing one value.
struct Draw<'a> {
    program: &'a Program,
    values: &'a mut Values,
    rng: SmallRng,
    distribution: Distribution,
    /// The last element drawn in an ascending value.
    floor: i32,
}

impl Generator {
    pub(super) fn new(program: &Program, seed: u64) -> Generator {
        let terms = (0..program.term_count()).map(Term::new);
        let literals = terms.filter_map(|term| i64::try_from(program.as_int(term)?).ok());
        let mut constants: Vec<i64> = literals
            .filter(|number| !(-tuning::COMMON_LITERAL..=tuning::COMMON_LITERAL).contains(number))
            .collect();
        constants.sort_unstable();
        Generator { seed, constants, constructors: FxHashMap::default() }
    }

    /// A small value that depends only on `seed`.
    pub(super) fn arbitrary(
        &mut self,
        program: &Program,
        values: &mut Values,
        sort: SortId,
        seed: u64,
    ) -> Value {
        self.sample(program, values, sort, Distribution::OF_GUESS, seed)
    }

    /// A value that depends only on the arguments and on the seed of the search.
    pub(super) fn sample(
        &mut self,
        program: &Program,
        values: &mut Values,
        sort: SortId,
        distribution: Distribution,
        seed: u64,
    ) -> Value {
        let mut rng = SmallRng::seed_from_u64(seed ^ self.seed.rotate_left(32));
        let size = if distribution.same_size {
            distribution.size
        } else {
            rng.random_range(0..=distribution.size)
        };
        let floor = rng.random_range(0..distribution.spread);
        let mut draw = Draw { program, values, rng, distribution, floor };
        match Layout::of(program, sort) {
            // A count as large as the lists beside it would win every comparison with them.
            Layout::Peano { .. }
                if size > tuning::LARGE_NUMERAL
                    && draw.rng.random_ratio(1, tuning::SMALL_NUMERAL_ONE_IN) =>
            {
                Value::small(size as i32 % tuning::SMALL_NUMERALS)
            }
            Layout::Peano { .. } => Value::small(size as i32),
            Layout::Boxed => {
                draw.floor = 0;
                self.value(&mut draw, sort, size)
            }
            Layout::Enumeration => self.value(&mut draw, sort, size),
        }
    }

    fn element(draw: &mut Draw) -> i32 {
        if draw.distribution.ascending {
            draw.floor +=
                draw.rng.random_range(0..=draw.distribution.spread / tuning::ASCENT_DIVISOR + 1);
            draw.floor
        } else {
            draw.rng.random_range(0..draw.distribution.spread)
        }
    }

    fn value(&mut self, draw: &mut Draw, sort: SortId, size: u32) -> Value {
        let program = draw.program;
        match (&program[sort], Layout::of(program, sort)) {
            (Sort::Int, _) => self.integer(draw),
            (Sort::Unknown { .. }, _) | (_, Layout::Peano { .. }) => {
                Value::small(Generator::element(draw) % tuning::MOST_ELEMENTS)
            }
            (Sort::Function { .. }, _) => {
                Value::small(draw.rng.random_range(0..tuning::FUNCTION_VALUES))
            }
            (Sort::Data { ctors, .. }, Layout::Enumeration) => {
                Value::small(draw.rng.random_range(0..ctors.len().max(1)) as i32)
            }
            _ => self.constructed(draw, sort, size),
        }
    }

    fn integer(&self, draw: &mut Draw) -> Value {
        let is_near_literal = !self.constants.is_empty()
            && draw.distribution.spread < tuning::SPREAD_WITHOUT_LITERALS
            && draw.rng.random_ratio(1, tuning::LITERAL_ONE_IN);
        if is_near_literal {
            let literal = any_of(&self.constants, &mut draw.rng);
            let offset = draw.rng.random_range(tuning::LITERAL_OFFSETS);
            draw.values.int(literal.saturating_add(offset))
        } else {
            Value::small(Generator::element(draw) - draw.distribution.shift)
        }
    }

    /// A constructor whose recursive fields share what is left of the size.
    fn constructed(&mut self, draw: &mut Draw, sort: SortId, size: u32) -> Value {
        let program = draw.program;
        let ctors = self
            .constructors
            .entry(sort)
            .or_insert_with(|| Arc::new(Constructors::of(program, sort)))
            .clone();
        let choices =
            if size == 0 || ctors.growing.is_empty() { &ctors.smallest } else { &ctors.growing };
        let ctor = any_of(choices, &mut draw.rng);
        let sorts = &program[ctor].fields;
        let mut recursive_fields = sorts.iter().filter(|&&field| field == sort).count();
        let mut size_left = size.saturating_sub(1);
        let mut fields: SmallVec<[Value; 4]> = SmallVec::new();
        for &field in sorts {
            let field_size = if field == sort {
                recursive_fields -= 1;
                let share = if recursive_fields == 0 {
                    size_left
                } else {
                    draw.rng.random_range(0..=size_left)
                };
                size_left -= share;
                share
            } else {
                let share = draw.rng.random_range(0..=size.min(tuning::LARGEST_INNER_SIZE));
                // Inside a datatype that leads back to this one, sizes must shrink.
                let shrinks = draw.rng.random_bool(tuning::INNER_SHRINK_CHANCE);
                if shrinks { share.saturating_sub(1) } else { share }
            };
            fields.push(self.value(draw, field, field_size));
        }
        draw.values.build(Shape::of(program, ctor), &fields)
    }
}

impl Constructors {
    fn of(program: &Program, sort: SortId) -> Constructors {
        let ctors = program.ctors_of(sort);
        let recursive = |ctor: &CtorId| {
            program[*ctor].fields.iter().any(|&field| program.sorts_within(field).contains(&sort))
        };
        let (growing, mut smallest): (Vec<_>, Vec<_>) = ctors.iter().copied().partition(recursive);
        if smallest.is_empty() {
            smallest.extend(program.shallowest_ctor(sort));
        }
        Constructors { smallest, growing }
    }
}
