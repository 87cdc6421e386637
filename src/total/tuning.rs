//! The numbers that steer the proofs of termination. None of them bears on a verdict.

/// The work that all the groups of one goal may take, besides a share of the goal's own.
pub(super) const LEAST_WORK: u64 = 400_000;
/// That share is the goal's work divided by this.
pub(super) const WORK_DIVISOR: u64 = 5;
/// The work for showing one comparison by deduction alone.
pub(super) const DEDUCTION_WORK: u64 = 6_000;
/// The work for a lemma on the total size of the parts that a function returns.
pub(super) const PARTS_WORK: u64 = 20_000;
/// The work for proving the query's equations of one group from its definition.
pub(super) const ADOPTION_WORK: u64 = 200_000;
/// How many choices of measures are tried on one group.
pub(super) const MOST_CHOICES: usize = 3;
/// A group with more calls is left alone.
pub(super) const MOST_CALLS: usize = 400;
/// How many tests of each call a measure must pass.
pub(super) const SAMPLES: usize = 96;
/// How many measures of one function are combined with each other.
pub(super) const MOST_COMBINED: usize = 6;
/// How often a measure is tried for some member, in the search for one level of measures.
pub(super) const MOST_TRIALS: usize = 2_000;
