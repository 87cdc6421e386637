//! The numbers that steer synthesis. None can make a verdict wrong: an answer is only a conjecture.

// Tests. More of them tell more candidates apart, and slow down the evaluation of each.

/// How many tests that meet the premises are looked at.
pub(super) const SAMPLE_POOL: usize = 80;
/// How many of them a search starts with.
pub(super) const FIRST_SAMPLES: usize = 36;
/// With fewer usable tests there is no search, since too many terms would fit by chance.
pub(super) const FEWEST_SAMPLES: usize = 12;
/// How many tests with one value of the target are taken before another value has its turn.
pub(super) const SAMPLES_PER_VALUE: usize = 2;
/// How many searches are made. Each wrong answer adds the test that shows it wrong to the next.
pub(super) const MOST_CORRECTIONS: usize = 5;

// Enumeration. The number of candidates grows exponentially with their cost.

/// The cost of the dearest candidate.
pub(super) const HIGHEST_COST: u8 = 12;
/// The cost of a function, a constructor, a constant or an operator.
pub(super) const UNIT_COST: u8 = 1;
/// A product costs more, so that linear answers, which arithmetic decides, come first.
pub(super) const PRODUCT_COST: u8 = 2;
/// The integers that are always among the leaves.
pub(super) const INTEGER_LEAVES: [i64; 2] = [0, 1];
/// Only sorts whose constructors have at most this many fields are compared: values of larger
/// ones are seldom equal.
pub(super) const MOST_COMPARED_FIELDS: usize = 1;

// Assembly. Wider limits reach larger answers, and more that only fit the tests by chance.

/// How deeply conditions may nest.
pub(super) const DEEPEST_CHOICE: u8 = 2;
/// How many conditions are tried for one choice.
pub(super) const MOST_CONDITIONS: usize = 48;
/// A branch must be right on this many samples to be believed.
pub(super) const FEWEST_BRANCH_SAMPLES: u32 = 3;
/// A choice with one branch solved is pursued only if that branch covers this many samples.
pub(super) const FEWEST_SOLVED_SAMPLES: u32 = 6;
/// How many candidates a weighted sum ranges over.
pub(super) const MOST_SUM_FEATURES: usize = 22;
/// A greater weight is taken for the image of a fraction.
pub(super) const LARGEST_WEIGHT: i64 = 1000;
/// A fit counts only with this many more tests than columns in use.
pub(super) const SPARE_ROWS: usize = 5;
/// How many candidates a maximum or minimum ranges over. Its time is cubic in this.
pub(super) const MOST_EXTREME_FEATURES: usize = 14;
/// How many sums it may be taken of.
pub(super) const MOST_EXTREME_SUMS: usize = 4;
/// Each of them must reach the target on this many samples to be believed.
pub(super) const FEWEST_EXTREME_SAMPLES: u32 = 2;

// Work. A charge that is too low lets its step overrun a turn, and one that is too high starves it.

/// The evaluator's charge for a candidate, besides its calls.
pub(super) const CANDIDATE_CALLS: u64 = 8;
/// A candidate counts once more towards the effort for this many calls on each sample.
pub(super) const CALLS_PER_EFFORT: usize = 8;
/// The calls in one unit of work.
pub(super) const CALLS_PER_WORK: u64 = 4;
/// The candidates that one unit compares with the target.
pub(super) const ENTRIES_PER_WORK: u64 = 16;
/// The pairs of columns that one unit eliminates in a weighted sum.
pub(super) const PAIRS_PER_WORK: usize = 8;
/// The triples of columns that one unit tries for a maximum or minimum.
pub(super) const TRIPLES_PER_WORK: usize = 64;
