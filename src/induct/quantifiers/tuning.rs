//! The limits on the work with quantifiers. Raising one proves goals that need more of that kind,
//! and makes every failing attempt dearer.

/// The false formulas that a branch may open. A predicate that is defined by a formula about
/// itself has no end of them.
pub(super) const MOST_OPENED: usize = 6;

/// How often a branch may add instances. Each round matches the terms of the one before.
pub(super) const MOST_ROUNDS: u8 = 4;

/// The instances of one formula or fact in a round. Each may double the cases of the branch.
pub(super) const INSTANCES_PER_ROUND: usize = 6;

/// The ways to match one body that are kept.
pub(super) const MOST_MATCHES: usize = 24;

/// The terms that are tried for a variable that no match binds.
pub(super) const MOST_FILLERS: usize = 4;

/// How many constructors may be guessed in a witness before matching finds the rest.
pub(super) const NARROWING_DEPTH: u8 = 2;

/// The small terms that are tested as witnesses.
pub(super) const MOST_SMALL_WITNESSES: usize = 300;

/// The terms of the branch, of each sort, that small witnesses are built from.
pub(super) const MOST_LEAVES: usize = 8;

/// How many witnesses that pass the tests are followed up with a proof.
pub(super) const WITNESSES_TRIED: usize = 2;

/// What following one up takes from the allowance.
pub(super) const WITNESS_COST: u8 = 1;

/// The terms that a search for a chain of equations may reach.
pub(super) const MOST_REARRANGEMENTS: usize = 200;

/// The most integers in a range that is gone through one by one.
pub(super) const LONGEST_RANGE: i32 = 32;

/// The allowance for showing that a counterexample is one.
pub(super) const REFUTATION_ALLOWANCE: u8 = 10;
