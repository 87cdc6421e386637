//! Refutations in linear arithmetic, as the certificate spells them.

use dashu_int::IBig;

/// A weighted sum of bounds, divided and rounded.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Positive, and a divisor of every coefficient of the sum.
    pub divisor: IBig,
    /// Each bound after its weight.
    pub summands: Vec<(IBig, Source)>,
}

/// Where a bound comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// One of the rule's hypotheses.
    Hypothesis(usize),
    /// The negated claim.
    Goal,
    /// An earlier row.
    Row(usize),
}
