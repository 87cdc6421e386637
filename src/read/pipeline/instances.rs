//! The record of which sort and function of the program stands for which declaration.

use rustc_hash::FxHashMap;

use super::infer::typed::FunIx;
use super::infer::types::{Former, SortIx, Ty};
use crate::logic::{FunId, SortId};

/// The sort that each type variable stands for.
pub(super) type TypeEnv = Vec<(Ty, SortId)>;

/// The sort that a type variable stands for, if it has one.
pub(super) fn sort_of(var: Ty, env: &[(Ty, SortId)]) -> Option<SortId> {
    env.iter().find(|&&(bound, _)| bound == var).map(|&(_, sort)| sort)
}

/// A declared function at some types.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub decl: FunIx,
    pub fun: FunId,
}

/// Where a sort of the program came from.
#[derive(Clone)]
pub(super) struct SortOrigin {
    /// `None` for a goal's type variable.
    pub former: Option<Former>,
    pub args: Vec<SortId>,
    /// How deeply its type arguments nest.
    pub depth: usize,
}

pub(super) struct Instances {
    pub sorts: FxHashMap<(Former, Vec<SortId>), SortId>,
    pub origins: FxHashMap<SortId, SortOrigin>,
    pub type_variables: FxHashMap<String, SortId>,
    pub function_ids: FxHashMap<(FunIx, Vec<SortId>), FunId>,
    /// Every instance of a function, oldest first.
    pub functions: Vec<Instance>,
}

impl Instances {
    pub(super) fn new() -> Self {
        let mut instances = Instances {
            sorts: FxHashMap::default(),
            origins: FxHashMap::default(),
            type_variables: FxHashMap::default(),
            function_ids: FxHashMap::default(),
            functions: Vec::new(),
        };
        for sort in [SortId::BOOL, SortId::INT] {
            instances.record(Former::Sort(SortIx::new(sort.index())), Vec::new(), 0, sort);
        }
        instances
    }

    pub(super) fn record(&mut self, former: Former, args: Vec<SortId>, depth: usize, sort: SortId) {
        self.sorts.insert((former, args.clone()), sort);
        self.origins.insert(sort, SortOrigin { former: Some(former), args, depth });
    }
}
