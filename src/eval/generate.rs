//! Seeded random values, small enough to evaluate and varied enough to satisfy premises.

use std::sync::Arc;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::value::{Layout, Shape, Value, Values};
use crate::logic::{CtorId, Program, Sort, SortId, Term};

/// What the values of all variables in one test have in common. Sharing it is what makes equal
/// elements, equal lengths and sorted lists likely.
#[derive(Clone, Copy)]
pub(crate) struct Mood {
    pub size: u32,
    same_size: bool,
    /// How many different elements there are.
    spread: i32,
    ascending: bool,
    /// How far below zero the integers start.
    shift: i32,
}

impl Mood {
    /// Later tests are larger.
    pub(super) fn of_test(index: usize) -> Mood {
        let largest = if index < 32 { 5 } else { 7 };
        Mood {
            size: if index == 0 {
                0
            } else {
                [3, 1, 2, 3, largest, 4, 1, 2, largest, 3, 4, 1, 2][index % 13]
            },
            same_size: index % 5 == 3,
            spread: [3, 5, 2, 9][index % 4],
            ascending: index % 3 == 2,
            shift: if index % 11 < 6 { [1, 2, 1, 4][index % 4] } else { 0 },
        }
    }

    /// For the second look at a claim that the usual tests have passed.
    pub(super) fn of_probe(index: usize) -> Mood {
        let spread = [4, 9, 3, 30][index % 4];
        let shift = if index % 7 < 3 { spread / 2 } else { 0 };
        Mood {
            size: [6, 9, 5, 12, 7][index % 5],
            same_size: index.is_multiple_of(3),
            spread,
            ascending: index % 11 < 3,
            shift,
        }
    }

    /// Any mood, with sizes that grow with the number of tests made so far.
    pub(crate) fn growing(rng: &mut SmallRng, count: u64) -> Mood {
        let largest = (4 + count / 4).min(300) as u32;
        let scale = rng.random_range(2..=largest.ilog2() + 1);
        let spread = [2, 3, 5, 9, 40, 1000][rng.random_range(0..6)];
        Mood {
            size: rng.random_range(1..=largest.min(1 << scale)),
            same_size: rng.random_ratio(1, 3),
            spread,
            ascending: rng.random_ratio(1, 6),
            shift: [0, spread / 2, spread][rng.random_range(0..3)],
        }
    }
}

/// The constructors of a datatype, by whether they make a value larger.
struct Recipe {
    smallest: Vec<CtorId>,
    growing: Vec<CtorId>,
}

#[derive(Clone)]
pub(super) struct Generator {
    seed: u64,
    /// The integer literals of the problem.
    pub constants: Vec<i64>,
    recipes: FxHashMap<SortId, Arc<Recipe>>,
}

struct Draw<'a> {
    program: &'a Program,
    values: &'a mut Values,
    rng: SmallRng,
    mood: Mood,
    /// The last element drawn in an ascending value.
    floor: i32,
}

impl Generator {
    pub(super) fn new(program: &Program, seed: u64) -> Generator {
        let terms = (0..program.term_count()).map(Term::new);
        let literals = terms.filter_map(|term| i64::try_from(program.as_int(term)?).ok());
        let mut constants: Vec<i64> =
            literals.filter(|number| !(-2..=2).contains(number)).collect();
        constants.sort_unstable();
        Generator { seed, constants, recipes: FxHashMap::default() }
    }

    /// A small value that depends only on `seed`.
    pub(super) fn arbitrary(
        &mut self,
        program: &Program,
        values: &mut Values,
        sort: SortId,
        seed: u64,
    ) -> Value {
        let mood = Mood { size: 2, same_size: false, spread: 4, ascending: false, shift: 2 };
        self.sample(program, values, sort, mood, seed)
    }

    pub(super) fn sample(
        &mut self,
        program: &Program,
        values: &mut Values,
        sort: SortId,
        mood: Mood,
        seed: u64,
    ) -> Value {
        let mut rng = SmallRng::seed_from_u64(seed ^ self.seed.rotate_left(32));
        let size = if mood.same_size { mood.size } else { rng.random_range(0..=mood.size) };
        let floor = rng.random_range(0..mood.spread);
        let mut draw = Draw { program, values, rng, mood, floor };
        match Layout::of(program, sort) {
            // A count as large as the lists beside it would win every comparison with them.
            Layout::Peano { .. } if size > 4 && draw.rng.random_ratio(1, 3) => {
                Value::small(size as i32 % 3)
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
        if draw.mood.ascending {
            draw.floor += draw.rng.random_range(0..=draw.mood.spread / 3 + 1);
            draw.floor
        } else {
            draw.rng.random_range(0..draw.mood.spread)
        }
    }

    fn value(&mut self, draw: &mut Draw, sort: SortId, size: u32) -> Value {
        let program = draw.program;
        match (&program[sort], Layout::of(program, sort)) {
            (Sort::Int, _)
                if !self.constants.is_empty()
                    && draw.mood.spread < 40
                    && draw.rng.random_ratio(1, 6) =>
            {
                let constant = self.constants[draw.rng.random_range(0..self.constants.len())];
                draw.values.int(constant.saturating_add(draw.rng.random_range(-2..=2)))
            }
            (Sort::Int, _) => Value::small(Generator::element(draw) - draw.mood.shift),
            (Sort::Unknown { .. }, _) | (_, Layout::Peano { .. }) => {
                Value::small(Generator::element(draw) % 24)
            }
            (Sort::Function { .. }, _) => Value::small(draw.rng.random_range(0..1 << 20)),
            (Sort::Data { ctors, .. }, Layout::Enumeration) => {
                Value::small(draw.rng.random_range(0..ctors.len().max(1)) as i32)
            }
            _ => self.constructed(draw, sort, size),
        }
    }

    fn constructed(&mut self, draw: &mut Draw, sort: SortId, size: u32) -> Value {
        let program = draw.program;
        let recipe =
            self.recipes.entry(sort).or_insert_with(|| Arc::new(Recipe::of(program, sort))).clone();
        let choices =
            if size == 0 || recipe.growing.is_empty() { &recipe.smallest } else { &recipe.growing };
        let ctor = choices[draw.rng.random_range(0..choices.len())];
        let sorts = &program[ctor].fields;
        let mut sharing = sorts.iter().filter(|&&field| field == sort).count();
        let mut left = size.saturating_sub(1);
        let mut fields: SmallVec<[Value; 4]> = SmallVec::new();
        for &field in sorts {
            let share = if field != sort {
                draw.rng.random_range(0..=size.min(3))
            } else {
                sharing -= 1;
                let share = if sharing == 0 { left } else { draw.rng.random_range(0..=left) };
                left -= share;
                share
            };
            // Inside a datatype that leads back to this one, sizes must shrink.
            let shrunk = if field != sort && draw.rng.random_bool(0.5) {
                share.saturating_sub(1)
            } else {
                share
            };
            fields.push(self.value(draw, field, shrunk));
        }
        draw.values.build(Shape::of(program, ctor), &fields)
    }
}

impl Recipe {
    fn of(program: &Program, sort: SortId) -> Recipe {
        let ctors = program.ctors_of(sort);
        let recursive = |ctor: &CtorId| {
            program[*ctor].fields.iter().any(|&field| program.sorts_within(field).contains(&sort))
        };
        let (growing, mut smallest): (Vec<_>, Vec<_>) = ctors.iter().copied().partition(recursive);
        if smallest.is_empty() {
            smallest.extend(program.shallowest_ctor(sort));
        }
        Recipe { smallest, growing }
    }
}
