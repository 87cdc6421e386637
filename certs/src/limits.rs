//! The bounds on what a certificate may ask of the kernel.

use std::fmt;

use crate::rejection::{Cause, Result};
use crate::stack;

/// A resource that the kernel bounds. Each is counted, never timed, so a refusal is repeatable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The size of the file.
    Bytes,
    /// Open parentheses.
    Nesting,
    /// The depth of a term, written or computed.
    TermDepth,
    /// Evaluations that wait for one another in a reduction.
    ReductionDepth,
    /// The size of an integer, written or computed.
    NumberBits,
    /// The length of a name, which is written out at each mention.
    NameBytes,
    /// Elementary operations, over the whole certificate.
    Work,
    /// Words that the kernel allocates to keep, over the whole certificate.
    Space,
}

impl Limit {
    /// The largest amount allowed.
    pub const fn maximum(self) -> usize {
        match self {
            Limit::Bytes => 32 << 20,
            Limit::Nesting => 2_000,
            Limit::TermDepth => 100_000,
            Limit::ReductionDepth => 400_000,
            Limit::NumberBits => 65_536,
            Limit::NameBytes => 4_096,
            Limit::Work => 400_000_000,
            Limit::Space => 100_000_000,
        }
    }

    /// What is counted, in words.
    fn unit(self) -> &'static str {
        match self {
            Limit::Bytes => "bytes",
            Limit::Nesting => "nested parentheses",
            Limit::TermDepth => "levels in a term",
            Limit::ReductionDepth => "nested evaluations",
            Limit::NumberBits => "bits in an integer",
            Limit::NameBytes => "bytes in a name",
            Limit::Work => "units of work",
            Limit::Space => "words of memory",
        }
    }

    /// Fails if an amount is over the limit, or is a depth that this thread's stack cannot hold.
    pub(crate) fn allow(self, amount: usize) -> Result<()> {
        if amount > self.maximum() {
            return Err(Cause::Limit(self).into());
        }
        match self {
            Limit::TermDepth | Limit::ReductionDepth => stack::allow(self, amount),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.maximum(), self.unit())
    }
}
