//! How the query writes what the program has instantiated, renamed or lifted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CtorId, FunId, Op, Program, SortId, Syntax};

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
    /// The predicate of a quantifier that was written with `exists`, and so under a negation.
    Existential,
}

#[derive(Clone, Debug)]
pub(crate) enum SortSpelling {
    /// A declared sort with its arguments.
    Applied(String, Vec<SortId>),
    /// A goal's type variable.
    Variable(String),
}

/// What has no entry here is shown under its name in the program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings {
    /// The language of the query, if there is one.
    pub syntax: Option<Syntax>,
    pub sorts: FxHashMap<SortId, SortSpelling>,
    pub ctors: FxHashMap<CtorId, Written>,
    pub functions: FxHashMap<FunId, FunSpelling>,
    /// The functions that the query defines by a recursion that was not seen to terminate.
    pub not_structural: FxHashSet<FunId>,
}

impl Program {
    /// The name of a sort in the query, without its arguments.
    pub(crate) fn written_sort(&self, sort: SortId) -> &str {
        match self.spellings.sorts.get(&sort) {
            Some(SortSpelling::Applied(name, _) | SortSpelling::Variable(name)) => name,
            None => self.sort_name(sort),
        }
    }

    /// The name of a constructor in the query.
    pub(crate) fn written_ctor(&self, ctor: CtorId) -> &str {
        self.spellings.ctors.get(&ctor).map_or(&self[ctor].name, |written| &written.name)
    }

    /// The name of a function in the query, or its own if the query has none for it.
    pub(crate) fn written_function(&self, fun: FunId) -> &str {
        match self.spellings.functions.get(&fun) {
            Some(FunSpelling::Named(written)) => &written.name,
            _ => &self[fun].name,
        }
    }

    /// Whether the function is written out where it is used, and so has no name in the query.
    pub(crate) fn is_anonymous(&self, fun: FunId) -> bool {
        matches!(self.spellings.functions.get(&fun), Some(FunSpelling::Lifted))
    }
}
