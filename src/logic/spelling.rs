//! How the query writes what the program has instantiated, renamed or lifted.

use rustc_hash::FxHashMap;

use super::{CtorId, FunId, Op, SortId};

/// A set of one declaration's type parameters, one bit for each.
pub(crate) type TypeParams = u64;

/// A name as it was declared.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub name: String,
    /// The type parameters in each parameter's type, and last those in the result's.
    pub mentions: Vec<TypeParams>,
}

#[derive(Clone, Debug)]
pub(crate) enum FunSpelling {
    Named(Written),
    Tester(CtorId),
    /// What a selector of this constructor gives on the others.
    Unspecified(CtorId, Written),
    /// `Div` or `Mod` by any divisor.
    Division(Op),
    /// `Div` or `Mod` of the argument by zero.
    ByZero(Op),
    /// A lambda or a match: its body stands in the place of a call.
    Lifted,
}

#[derive(Clone, Debug)]
pub(crate) enum SortSpelling {
    /// A declared sort with its arguments.
    Applied(String, Vec<SortId>),
    /// A goal's type variable.
    Variable,
}

/// What has no entry here is shown under its name in the program.
#[derive(Debug, Default)]
pub(crate) struct Spellings {
    pub sorts: FxHashMap<SortId, SortSpelling>,
    pub ctors: FxHashMap<CtorId, Written>,
    pub functions: FxHashMap<FunId, FunSpelling>,
}
