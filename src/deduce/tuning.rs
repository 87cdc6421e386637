//! The numbers that tune deduction. None bears on soundness, but each may change which proofs
//! are found.

// Rewriting

/// How deeply rewrites may nest, unless the theory says otherwise. More evaluates longer
/// recursions, but takes more stack and is later to notice a loop.
pub(super) const DEEPEST_REWRITE: u32 = 400;

/// How many premises of lemmas may be under proof inside one another. More follows longer chains
/// of conditional lemmas, at a cost exponential in their length.
pub(super) const DEEPEST_PREMISE: u32 = 3;

/// How many facts one new fact may cause to be simplified again; the rest go out of use. Facts
/// that equate constructors can retire each other for ever at no cost in work, so more only
/// prolongs that.
pub(super) const MOST_RELEARNED: usize = 2_000;

// The term order

/// Larger terms are compared by size alone. More orients larger equations well, in quadratic time.
pub(super) const LARGEST_PATH_ORDERED: u32 = 150;

/// Comparisons are cached when the two depths add up to more. It trades hashing against
/// repeated comparison, and changes no result.
pub(super) const DEEPEST_UNCACHED_PAIR: u32 = 6;

// Arithmetic

/// How many monomials have their bounds gathered for one question. More finds longer chains of
/// inequalities, and makes every elimination larger.
pub(super) const MOST_MONOMIALS: usize = 48;

/// How many questions about monomials may wait for one another. More bounds products of more
/// factors and calls nested more deeply, at a cost exponential in the depth.
pub(super) const DEEPEST_MONOMIAL: u32 = 6;

/// Literals of this many bits are not multiplied. More computes with larger numbers, but lets
/// repeated squaring take time and memory that no work is charged for.
pub(super) const LARGEST_FACTOR_BITS: usize = 1 << 14;

// Work charged, where normalizing one term costs 1. More makes an attempt that does much of one
// thing give way to others sooner.

/// For adding an equation to a context.
pub(super) const ASSUMPTION_WORK: u64 = 2;

/// Searching a body for recursive calls costs one unit, and one more for this much of its size.
pub(super) const BODY_SIZE_PER_WORK: u32 = 16;

/// Size beyond this is not charged for, since it counts a shared subterm each time.
pub(super) const LARGEST_CHARGED_BODY: u32 = 1_000;
