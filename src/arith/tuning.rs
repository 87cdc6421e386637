//! The numbers that tune arithmetic. None bears on soundness, but each may change which proofs
//! are found.

// Polynomials

/// A product that would expand to more monomials stays an atom. More proves identities between
/// larger products, at a cost that grows with each factor.
pub(super) const MOST_PRODUCT_MONOMIALS: usize = 400;

/// A larger term stays an atom. Expansion walks a term as a tree, so more lets a term with much
/// sharing take long.
pub(super) const LARGEST_EXPANDED_TERM: u32 = 20_000;

// Elimination

/// Elimination gives up rather than hold more inequalities. More refutes larger systems, but
/// each unknown eliminated may square their number.
pub(super) const MOST_INEQUALITIES: usize = 160;

// Work charged. More makes an attempt that leans on arithmetic give way to others sooner.

/// For starting an elimination.
pub(super) const ELIMINATION_WORK: u64 = 2;

/// A row costs one unit, and one more for this many unknowns.
pub(super) const UNKNOWNS_PER_WORK: usize = 6;
