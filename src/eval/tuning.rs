//! The numbers that steer evaluation and testing. None can make a verdict wrong: a false
//! conjecture that passes its tests only wastes attempts at a proof.

use std::ops::RangeInclusive;

// One evaluation. Higher limits decide more tests, and lose more time on those they do not.

/// The calls that one evaluation may make, unless its caller says otherwise.
pub(super) const FUEL: u32 = 1500;
/// In a batch, each row that runs out of fuel halves the next one's, down to one part in this many.
pub(super) const LEAST_FUEL_DIVISOR: u32 = 12;
/// Two integers with more words than this between them are not multiplied.
pub(super) const LARGEST_FACTOR_WORDS: usize = 8;
/// How many nodes with holes one comparison may visit.
pub(super) const COMPARISON_NODES: u32 = 1000;

// Caches. Larger ones save calls, and cost memory and the time to clear them.

/// The entries of the call cache at first. A power of two.
pub(super) const FIRST_CALL_CACHE: usize = 512;
/// The call cache grows by this power of two, once it has missed that often for each entry.
pub(super) const CALL_CACHE_GROWTH: usize = 4;
/// The call cache stops growing at this many entries.
pub(super) const LARGEST_CALL_CACHE: usize = 1 << 15;
/// Room for functions yet to be defined, since a new code table compiles everything again.
pub(super) const SPARE_FUNCTIONS: usize = 16;
/// The tester's cache of blocks is emptied at this many entries.
pub(super) const LARGEST_BLOCK_CACHE: usize = 1 << 17;
/// The tester frees its values when there are more than this.
pub(super) const MOST_VALUES: usize = 1 << 20;

// Work, where a call is one unit. A charge that is too low lets its step overrun a turn, and one
// that is too high starves it.

/// An operation on big integers.
pub(super) const BIG_OPERATION_WORK: u64 = 8;
/// Computing a block, besides the calls.
pub(super) const BLOCK_WORK: u64 = 4;
/// The entries of the call cache that one unit clears.
pub(super) const ENTRIES_CLEARED_PER_WORK: u64 = 16;

// Testing a claim. More tests catch more false conjectures, and slow down every true one.

/// A claim is run on at least this many blocks of tests.
pub(super) const FEWEST_BLOCKS: usize = 8;
/// It is run on more while fewer than this many tests have met its premises.
pub(super) const ENOUGH_PASSES: u32 = 72;
/// It is never run on more blocks than this.
pub(super) const MOST_BLOCKS: usize = 48;
/// The blocks of larger tests, which come after those. A block's number must fit in a byte.
pub(super) const PROBE_BLOCKS: usize = 10;
/// No further block is begun once a claim has taken this many calls.
pub(super) const MOST_CALLS: u64 = 40_000;
/// The same for the larger tests.
pub(super) const MOST_PROBE_CALLS: u64 = 20_000;
/// Once this many tests apply, testing ends if fewer than half of them had a result.
pub(super) const PASSES_BEFORE_GIVING_UP: u32 = 32;
/// A claim to which fewer tests apply has passed for want of tests.
pub(super) const CONVINCING_PASSES: u32 = 3;

// Distributions. Larger sizes and spreads tell more functions apart; smaller ones run sooner and
// meet more premises. Tests cycle through each table, and the lengths and periods have no common
// factor, so that all combinations occur.

/// The sizes of the early tests.
pub(super) const EARLY_SIZES: [u32; 13] = [3, 1, 2, 3, 5, 4, 1, 2, 5, 3, 4, 1, 2];
/// How many tests are early.
pub(super) const EARLY_TESTS: usize = 32;
/// The sizes of the later tests.
pub(super) const LATER_SIZES: [u32; 13] = [3, 1, 2, 3, 7, 4, 1, 2, 7, 3, 4, 1, 2];
/// How many different elements a test has.
pub(super) const TEST_SPREADS: [i32; 4] = [3, 5, 2, 9];
/// For each of those, how far below zero the integers start in a test that has negative ones.
pub(super) const TEST_SHIFTS: [i32; 4] = [1, 2, 1, 4];
/// The tests in which all values have one size.
pub(super) const TEST_SAME_SIZE: Cycle = Cycle { period: 5, on: 3..=3 };
/// The tests with ascending elements.
pub(super) const TEST_ASCENDING: Cycle = Cycle { period: 3, on: 2..=2 };
/// The tests with negative integers.
pub(super) const TEST_NEGATIVE: Cycle = Cycle { period: 11, on: 0..=5 };

/// The sizes of the probes, which are the larger tests.
pub(super) const PROBE_SIZES: [u32; 5] = [6, 9, 5, 12, 7];
/// How many different elements a probe has.
pub(super) const PROBE_SPREADS: [i32; 4] = [4, 9, 3, 30];
/// The probes in which all values have one size.
pub(super) const PROBE_SAME_SIZE: Cycle = Cycle { period: 3, on: 0..=0 };
/// The probes with ascending elements.
pub(super) const PROBE_ASCENDING: Cycle = Cycle { period: 11, on: 0..=2 };
/// The probes with negative integers.
pub(super) const PROBE_NEGATIVE: Cycle = Cycle { period: 7, on: 0..=2 };

/// The largest size that the refuter's first random test draws.
pub(super) const GROWING_FIRST_SIZE: u64 = 4;
/// That rises by one for this many tests.
pub(super) const GROWING_TESTS_PER_SIZE: u64 = 4;
/// Where it stops.
pub(super) const GROWING_LAST_SIZE: u64 = 300;
/// The spreads that those tests draw from.
pub(super) const GROWING_SPREADS: [i32; 6] = [2, 3, 5, 9, 40, 1000];
/// One in this many of them gives all values one size.
pub(super) const GROWING_SAME_SIZE_ONE_IN: u32 = 3;
/// One in this many of them has ascending elements.
pub(super) const GROWING_ASCENDING_ONE_IN: u32 = 6;

/// The size of a result guessed for an open function.
pub(super) const GUESS_SIZE: u32 = 2;
/// How many different elements such results have. Half of the integers among them are negative.
pub(super) const GUESS_SPREAD: i32 = 4;

// Drawing one value. Each special case reaches some branches at the cost of plain variety.

/// Literals up to this magnitude come up by themselves, and are not drawn on purpose.
pub(super) const COMMON_LITERAL: i64 = 2;
/// One integer in this many lies near a literal of the problem.
pub(super) const LITERAL_ONE_IN: u32 = 6;
/// How near.
pub(super) const LITERAL_OFFSETS: RangeInclusive<i64> = -2..=2;
/// From this spread on, no integer is drawn near a literal.
pub(super) const SPREAD_WITHOUT_LITERALS: i32 = 40;
/// A Peano numeral above this may be replaced by a small one.
pub(super) const LARGE_NUMERAL: u32 = 4;
/// One in this many is.
pub(super) const SMALL_NUMERAL_ONE_IN: u32 = 3;
/// The small one is below this.
pub(super) const SMALL_NUMERALS: i32 = 3;
/// Elements of unknown sorts, and numerals inside other values, are below this.
pub(super) const MOST_ELEMENTS: i32 = 24;
/// How many different values a function sort has.
pub(super) const FUNCTION_VALUES: i32 = 1 << 20;
/// An ascending element rises by at most one more than the spread divided by this.
pub(super) const ASCENT_DIVISOR: i32 = 3;
/// The largest size of a field of another sort, such as a list in a list.
pub(super) const LARGEST_INNER_SIZE: u32 = 3;
/// The chance that such a field is made one smaller.
pub(super) const INNER_SHRINK_CHANCE: f64 = 0.5;

// Values that satisfy a predicate. More of them vary the tests, and take longer to build, once
// for each predicate.

/// How many values are built and tried.
pub(super) const VALID_ATTEMPTS: usize = 1_500;
/// How many are kept.
pub(super) const VALID_WANTED: usize = 96;
/// How many of one size are kept.
pub(super) const VALID_OF_ONE_SIZE: usize = VALID_WANTED / 5;
/// The most recursive constructors in one.
pub(super) const LARGEST_VALID: u32 = 7;

/// The tests whose index, modulo the period, lies in a range.
pub(super) struct Cycle {
    period: usize,
    on: RangeInclusive<usize>,
}

impl Cycle {
    pub(super) fn includes(&self, index: usize) -> bool {
        self.on.contains(&(index % self.period))
    }
}

// Quantified formulas. More values miss fewer witnesses, and make each test of a formula slower.

/// The instances of a formula that are evaluated.
pub(super) const MOST_INSTANCES: usize = 256;

/// The parts of a formula's arguments that are tried for its variables.
pub(super) const MOST_PARTS: usize = 64;

/// Numbers are tried from zero to one above the largest at hand, but within these limits.
pub(super) const SMALL_RANGE: i32 = 4;
pub(super) const LARGEST_RANGE: i32 = 48;

/// The random values that are tried for a variable of a datatype.
pub(super) const RANDOM_INSTANCES: u64 = 6;

/// Beside quantifiers, function values fall into this many kinds. The first five obey laws.
pub(super) const FUNCTION_KINDS: i32 = 8;
