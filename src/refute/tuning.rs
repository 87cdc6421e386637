//! The numbers that steer the search for counterexamples. None can make a verdict wrong, since a
//! counterexample counts only once the kernel has checked it.

// Limits. Higher ones reach costlier counterexamples, and take longer over true goals.

/// The calls that one evaluation of the goal may make.
pub(super) const FUEL: u32 = 60_000;
/// How many counterexamples may fail to be certified before the search is given up.
pub(super) const MOST_FAILURES: u32 = 20;
/// Values are forgotten when there are this many, which frees memory but empties the call cache.
pub(super) const MOST_VALUES: usize = 2_000_000;
/// Shrinking stops after this much evaluation, and leaves the counterexample as large as it is.
pub(super) const SHRINKING_WORK: u64 = 3_000_000;
/// The work allowed for the proof of a counterexample.
pub(super) const PROOF_WORK: u64 = 6_000_000;
/// How deeply rewriting may nest in that proof, which takes stack.
pub(super) const DEEPEST_REWRITE: u32 = 20_000;

// Sharing the work. What one method gains, the others lose.

/// The share of exhaustive narrowing, which finds the small counterexamples.
pub(super) const EXHAUSTIVE_SHARE: u64 = 3;
/// The share of random tests, which find large ones where premises are easily met.
pub(super) const RANDOM_SHARE: u64 = 1;
/// The share of deep narrowing, which finds large ones behind strict premises.
pub(super) const DEEP_SHARE: u64 = 2;
/// The share of wide narrowing, which finds those that need many different integers.
pub(super) const WIDE_SHARE: u64 = 1;
/// The units of evaluation in one unit of the search's work. More favours refuting over proving.
pub(super) const EVALUATION_PER_WORK: u64 = 8;
/// The charge for a step of any method, so that steps which evaluate little still use up a turn.
pub(super) const STEP_WORK: u64 = 8;
/// The charge for starting an evaluation of the goal, besides one for each variable.
pub(super) const TEST_WORK: u64 = 4;

// Random tests.

/// Open functions get new results after this many tests. Fewer gives variety, but each change
/// empties the call cache.
pub(super) const TESTS_PER_INTERPRETATION: u64 = 16;

// The numbers that narrowing tries. Each one more multiplies the search at every numeric hole.

/// The integers tried first, in this order.
pub(super) const SMALL_INTEGERS: [i64; 7] = [0, 1, 2, -1, 3, -2, 4];
/// How many of the problem's literals are tried after those.
pub(super) const MOST_LITERALS: usize = 8;
/// What is added to each literal, to fall on both sides of a comparison with it.
pub(super) const LITERAL_OFFSETS: [i64; 3] = [0, 1, -1];
/// How many Peano numerals, elements of an unknown sort, or functions are tried.
pub(super) const OTHER_NUMBERS: usize = 7;

// Narrowing in random order. Larger searches reach further, but fewer of them are made.

/// The least cost bound that a search draws.
pub(super) const LEAST_BOUND: u32 = 4;
/// The greatest cost bound that the first search draws.
pub(super) const FIRST_CEILING: u32 = 8;
/// That ceiling rises by one for this much work in deep narrowing.
pub(super) const WORK_PER_CEILING: u64 = 4000;
/// Where the ceiling stops.
pub(super) const LAST_CEILING: u32 = 60;
/// The steps of a deep search for each unit of its bound.
pub(super) const DEEP_STEPS: u32 = 8;
/// The steps of a wide search for each unit of its bound.
pub(super) const WIDE_STEPS: u32 = 40;
/// How many integers a wide search ranges over.
pub(super) const WIDTHS: std::ops::RangeInclusive<usize> = 4..=32;
/// How many numbers a deep search tries in one hole before it backtracks.
pub(super) const DEEP_NUMBERS: usize = 4;
/// A deep search mostly starts at one of this many numbers. Fewer makes equal values likelier,
/// which is what most premises need.
pub(super) const LIKELY_NUMBERS: usize = 3;
/// In how many of four holes it does so.
pub(super) const LIKELY_IN_FOUR: u32 = 3;

/// The work for proving the quantified formulas at a counterexample. More goes through longer
/// ranges, and is lost on each value that only seemed to be a counterexample.
pub(super) const FORMULA_WORK: u64 = 30_000;
