//! The bounds on what a certificate may ask of the kernel.

use std::fmt;

use crate::rejection::{Cause, Result};

/// A resource that the kernel bounds. Each is counted, never timed, so a refusal is repeatable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            Limit::Work => 400_000_000,
            Limit::Space => 100_000_000,
        }
    }

    pub(crate) fn allow(self, amount: usize) -> Result<()> {
        if amount <= self.maximum() { Ok(()) } else { Err(Cause::Limit(self).into()) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let unit = match self {
            Limit::Bytes => "bytes",
            Limit::Nesting => "nested parentheses",
            Limit::TermDepth => "levels in a term",
            Limit::ReductionDepth => "nested evaluations",
            Limit::NumberBits => "bits in an integer",
            Limit::Work => "units of work",
            Limit::Space => "words of memory",
        };
        write!(f, "{} {unit}", self.maximum())
    }
}
