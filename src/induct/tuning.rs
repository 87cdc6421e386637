//! The numbers that tune an attempt, each with what it trades. None of them bears on soundness.

// The allowance. A split on a recursive datatype can be repeated for ever, so each branch has an
// allowance from which such steps are paid.

/// The allowance of a first attempt. More proves goals that need deep case analysis at once, and
/// makes every failing attempt exponentially dearer.
pub(super) const FIRST_ALLOWANCE: u8 = 6;

/// What each repetition of an attempt adds. More reaches deep splits in fewer repetitions, each
/// of which is likelier to run out of work.
pub(super) const ALLOWANCE_PER_RAISE: u8 = 4;

/// The cost of a split on a Boolean or an enumeration. It brings no new variable, so it is cheap;
/// less would let a branch enumerate conditions that have no bearing on the goal.
pub(super) const FINITE_SPLIT_COST: u8 = 1;

/// The cost of a split on any other datatype. Less unrolls recursions further before giving up.
/// It must exceed [`FINITE_SPLIT_COST`], since splits are told apart by their cost.
pub(super) const DATATYPE_SPLIT_COST: u8 = 2;

/// The cost of proving a premise of a waiting instance. Less lets such proofs nest deeper.
pub(super) const PREMISE_COST: u8 = 1;

/// The cost of instantiating the lemmas that rewriting could not use. Less tries that at deeper
/// subgoals too, with a pass over all lemmas each time.
pub(super) const LEMMA_INSTANTIATION_COST: u8 = 2;

// Choosing a split.

/// How many alternative splits are tried on a branch that has spent nothing. More forgives a bad
/// ranking, and multiplies the cost of failing.
pub(super) const SPLITS_TRIED_AT_FIRST: usize = 2;

/// The same further down, where the cost multiplies at every level.
pub(super) const SPLITS_TRIED_LATER: usize = 1;

/// How far a chain of calls that wait for one another is followed. That of `p n => p (n + 1)` has
/// no end, so all of this is spent on it; less may stop short of the variable to split.
pub(super) const LONGEST_WAIT: usize = 64;

/// The work charged for a case, besides one unit for each known fact that is copied. More makes an
/// attempt that splits widely run out sooner than one that rewrites.
pub(super) const WORK_PER_CASE: u64 = 4;

/// The cost reported for a goal as it stood before its conditions were split. More makes the search
/// turn later to lemmas about the whole case.
pub(super) const UNSPLIT_SUBGOAL_COST: u8 = 1;

// Instances of facts.

/// The instances that a branch may take. More finds rarely needed ones, but each slows all later
/// rewriting on the branch.
pub(super) const MOST_INSTANCES: usize = 24;

/// The instances of the induction hypothesis that are added before the goal is simplified again.
/// Fewer leaves room for those that only the simplified goal asks for, at the price of more rounds.
pub(super) const MOST_INSTANCES_PER_ROUND: usize = 8;

/// How many pairs of numbers arithmetic is asked about at a stuck goal. More finds hidden
/// equalities in large goals, at up to two eliminations a pair.
pub(super) const MOST_COMPARISONS: usize = 24;

// Ranking variables for structural induction. Each argument place where a variable stands adds to
// its score; only the ratios matter. Gains favour variables that let calls unfold, and losses those
// that leave no constructor behind to spoil the match with the hypothesis.

/// The call recurses on the variable, so its step leads to the hypothesis.
pub(super) const SCORE_RECURSED_ON: i32 = 4;

/// The call matches on the variable, which may not be enough for it to unfold.
pub(super) const SCORE_MATCHED: i32 = 2;

/// The call passes the variable on unchanged, so the constructor stays.
pub(super) const SCORE_PASSED_ON: i32 = -3;

/// The call accumulates in the variable, which should be generalized instead.
pub(super) const SCORE_ACCUMULATED: i32 = -4;

// Finding measures.

/// The measures tested for each way of counting. More reaches the lexicographic pairs of functions
/// with many parameters, at one test for each recursive call.
pub(super) const MOST_CANDIDATE_MEASURES: usize = 40;

/// The recursive calls that a measure is tested on. Fewer is quicker on huge definitions, and may
/// choose a measure that a later call does not lower.
pub(super) const MOST_RECURSIVE_CALLS: usize = 40;

/// The tests on which a function of the query must agree with a size to be used in its place.
/// Fewer admits slow functions, which finish few tests, and also mere lookalikes.
pub(super) const TESTS_TO_ADOPT_SIZE: u32 = 64;

/// The work for proving that a size is not negative. More serves datatypes with many constructors,
/// and is wasted on a function of the query for which the proof needs a lemma.
pub(super) const NON_NEGATIVITY_WORK: u64 = 20_000;
