//! Refutations in linear arithmetic, as the certificate spells them.

use dashu_int::IBig;

/// A weighted sum of bounds, divided and rounded.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub divisor: IBig,
    pub summands: Vec<(IBig, Source)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// One of the rule's hypotheses.
    Hypothesis(usize),
    /// The negated claim.
    Goal,
    /// An earlier row.
    Row(usize),
}
