//! The bounds on what a certificate may ask of the kernel.

use crate::*;

macro_rules! limits {
    ($($(#[$doc:meta])* $name:ident: $maximum:expr, $unit:literal;)*) => {
        /// A resource that the kernel bounds. Each is counted, never timed, so a refusal is repeatable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Limit { $($(#[$doc])* $name,)* }

        const LIMITS: &[(usize, &str)] = &[$(($maximum, $unit),)*];
    };
}

limits! {
    /// The size of the file.
    Bytes: 32 << 20, "bytes";
    /// Open parentheses.
    Nesting: 2_000, "nested parentheses";
    /// The depth of a term, written or computed.
    TermDepth: 100_000, "levels in a term";
    /// Evaluations that wait for one another in a reduction.
    ReductionDepth: 400_000, "nested evaluations";
    /// The size of an integer, written or computed.
    NumberBits: 65_536, "bits in an integer";
    /// The length of a name, which is written out at each mention.
    NameBytes: 4_096, "bytes in a name";
    /// Elementary operations, over the whole certificate.
    Work: 400_000_000, "units of work";
    /// Words that the kernel allocates to keep, over the whole certificate.
    Space: 100_000_000, "words of memory";
}

impl Limit {
    /// The largest amount allowed.
    pub const fn maximum(self) -> usize {
        LIMITS[self as usize].0
    }

    pub(crate) fn allow(self, amount: usize) -> Result<()> {
        match self {
            _ if amount > self.maximum() => Err(Cause::Limit(self).into()),
            Limit::TermDepth | Limit::ReductionDepth => stack::allow(self, amount),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.maximum(), LIMITS[*self as usize].1)
    }
}
