//! The typed, monomorphic program that every reader produces and the prover works on.

mod datatype;
mod definition;
mod justification;
mod problem;
mod program;
mod reach;
mod spelling;
mod term;
mod traverse;

pub(crate) use definition::{Body, Definition};
pub(crate) use justification::{Quantifier, RecursiveFunction, RecursiveGroup};
pub(crate) use problem::{Assumption, AssumptionId, Equation, Goal, Problem, Statement, Syntax};
pub(crate) use program::{Ctor, CtorId, FunId, Function, Origin, Program, Sort, SortId, VarId};
pub(crate) use spelling::{FunSpelling, SortSpelling, Spellings, TypeParams, Written};
pub(crate) use term::{Args, Head, Op, Term};
pub(crate) use traverse::Subst;

/// Declares an index newtype.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;
