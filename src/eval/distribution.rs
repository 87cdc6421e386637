//! How large and how varied the random values of a test are.

use rand::Rng;
use rand::rngs::SmallRng;

use super::tuning;

/// What the values of all variables in one test have in common. Sharing it is what makes equal
/// elements, equal lengths and sorted lists likely.
#[derive(Clone, Copy)]
pub(crate) struct Distribution {
    /// The most recursive constructors in a value.
    pub size: u32,
    /// Whether every value has just that size.
    pub(super) same_size: bool,
    /// How many different elements there are.
    pub(super) spread: i32,
    /// Whether the elements of a value never decrease.
    pub(super) ascending: bool,
    /// How far below zero the integers start.
    pub(super) shift: i32,
}

impl Distribution {
    /// For the results of open functions.
    pub(super) const OF_GUESS: Distribution = Distribution {
        size: tuning::GUESS_SIZE,
        same_size: false,
        spread: tuning::GUESS_SPREAD,
        ascending: false,
        shift: tuning::GUESS_SPREAD / 2,
    };

    /// The first test has the smallest values, and later tests are larger.
    pub(super) fn of_test(index: usize) -> Distribution {
        let size = match index {
            0 => 0,
            1..tuning::EARLY_TESTS => cycled(&tuning::EARLY_SIZES, index),
            _ => cycled(&tuning::LATER_SIZES, index),
        };
        let has_negatives = tuning::TEST_NEGATIVE.includes(index);
        Distribution {
            size,
            same_size: tuning::TEST_SAME_SIZE.includes(index),
            spread: cycled(&tuning::TEST_SPREADS, index),
            ascending: tuning::TEST_ASCENDING.includes(index),
            shift: if has_negatives { cycled(&tuning::TEST_SHIFTS, index) } else { 0 },
        }
    }

    /// For the second look at a claim that the usual tests have passed.
    pub(super) fn of_probe(index: usize) -> Distribution {
        let spread = cycled(&tuning::PROBE_SPREADS, index);
        Distribution {
            size: cycled(&tuning::PROBE_SIZES, index),
            same_size: tuning::PROBE_SAME_SIZE.includes(index),
            spread,
            ascending: tuning::PROBE_ASCENDING.includes(index),
            shift: if tuning::PROBE_NEGATIVE.includes(index) { spread / 2 } else { 0 },
        }
    }

    /// A random one, with sizes that grow with the number of tests made so far.
    pub(crate) fn growing(rng: &mut SmallRng, tests: u64) -> Distribution {
        let grown = tuning::GROWING_FIRST_SIZE + tests / tuning::GROWING_TESTS_PER_SIZE;
        let largest = grown.min(tuning::GROWING_LAST_SIZE) as u32;
        // The number of bits is drawn first, so that small sizes stay common.
        let bits = rng.random_range(2..=largest.ilog2() + 1);
        let spread = any_of(&tuning::GROWING_SPREADS, rng);
        Distribution {
            size: rng.random_range(1..=largest.min(1 << bits)),
            same_size: rng.random_ratio(1, tuning::GROWING_SAME_SIZE_ONE_IN),
            spread,
            ascending: rng.random_ratio(1, tuning::GROWING_ASCENDING_ONE_IN),
            shift: any_of(&[0, spread / 2, spread], rng),
        }
    }
}

fn cycled<T: Copy>(table: &[T], index: usize) -> T {
    table[index % table.len()]
}

/// One of the choices, of which there must be some.
pub(super) fn any_of<T: Copy>(choices: &[T], rng: &mut SmallRng) -> T {
    choices[rng.random_range(0..choices.len())]
}
