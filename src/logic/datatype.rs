//! Questions about the shape of datatypes.

use super::{CtorId, Program, Sort, SortId};

impl Program {
    /// The sort and every sort that its values can hold or take.
    pub(crate) fn sorts_within(&self, sort: SortId) -> Vec<SortId> {
        let mut sorts = vec![sort];
        let mut next = 0;
        while let Some(&sort) = sorts.get(next) {
            next += 1;
            for part in self.parts_of(sort) {
                if !sorts.contains(&part) {
                    sorts.push(part);
                }
            }
        }
        sorts
    }

    /// The sorts that a sort's declaration mentions.
    pub(crate) fn parts_of(&self, sort: SortId) -> Vec<SortId> {
        match &self[sort] {
            Sort::Function { params, result } => params.iter().chain([result]).copied().collect(),
            _ => self.ctors_of(sort).iter().flat_map(|&ctor| self[ctor].fields.clone()).collect(),
        }
    }

    pub(crate) fn sort_name(&self, sort: SortId) -> &str {
        match &self[sort] {
            Sort::Int => "Int",
            Sort::Data { name, .. } | Sort::Unknown { name } => name,
            Sort::Function { .. } => "function",
        }
    }

    /// Whether the `eq` operator applies to the sort.
    pub(crate) fn has_equality(&self, sort: SortId) -> bool {
        !self.sorts_within(sort).iter().any(|&inner| matches!(self[inner], Sort::Function { .. }))
    }

    pub(crate) fn is_recursive(&self, sort: SortId) -> bool {
        let parts = self.parts_of(sort);
        parts.contains(&sort) || parts.iter().any(|&part| self.sorts_within(part).contains(&sort))
    }

    /// A constructor of the values of least depth, so that following it always ends.
    pub(crate) fn shallowest_ctor(&self, sort: SortId) -> Option<CtorId> {
        let (mut built, mut waiting): (Vec<_>, Vec<_>) =
            self.sorts_within(sort).into_iter().partition(|&sort| self.ctors_of(sort).is_empty());
        loop {
            let ready = |sort: SortId| {
                let mut ctors = self.ctors_of(sort).iter().copied();
                ctors.find(|&ctor| self[ctor].fields.iter().all(|field| built.contains(field)))
            };
            if let Some(ctor) = ready(sort) {
                return Some(ctor);
            }
            let next: Vec<SortId> = waiting.extract_if(.., |sort| ready(*sort).is_some()).collect();
            if next.is_empty() {
                return None;
            }
            built.extend(next);
        }
    }
}
