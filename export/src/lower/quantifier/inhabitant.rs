//! Some value of each sort, for a witness to fall back on.

use std::collections::HashMap;

use equicert_kernel::logic::{CtorId, Sort, SortId};

use super::inferred;
use crate::lower::Lowering;
use crate::script::{Expr, Item, apply, int, lambda, named};

impl Lowering<'_> {
    /// A value of the sort. That of an unknown sort, which is never empty, is a variable.
    pub(in crate::lower) fn inhabitant(&mut self, sort: SortId) -> Expr {
        if !self.budget.enter() {
            return inferred();
        }
        let certificate = self.certificate;
        let value = match &certificate[sort] {
            Sort::Int => int(0),
            Sort::Function(params, result) => {
                let value = self.inhabitant(*result);
                let hole = self.names.global("ignored");
                params.iter().rfold(value, |body, &p| lambda((hole.clone(), self.sort(p)), body))
            }
            Sort::Unknown(_) => self.assumed_inhabitant(sort),
            Sort::Data { .. } => match self.shallowest_constructor(sort) {
                Some(ctor) => {
                    let fields = certificate[ctor].fields.iter();
                    apply(self.constructor(ctor), fields.map(|&field| self.inhabitant(field)))
                }
                None => inferred(),
            },
        };
        self.budget.leave();
        value
    }

    fn assumed_inhabitant(&mut self, sort: SortId) -> Expr {
        if !self.quantifiers.inhabitants.contains_key(&sort) {
            let wanted = format!("{}_inhabitant", self.sort_name(sort));
            let variable = (self.names.global(&wanted), self.sort(sort));
            self.quantifiers.inhabitants.insert(sort, variable.0.clone());
            self.theory.push(Item::Variable(variable));
        }
        named(&self.quantifiers.inhabitants[&sort])
    }

    /// A constructor whose fields have values that are found before any of the datatype's own.
    fn shallowest_constructor(&self, sort: SortId) -> Option<CtorId> {
        let group = self.sort_group(sort);
        let mut found = HashMap::new();
        for _ in 0..group.len() {
            for &member in &group {
                let has_value = |&field: &SortId| {
                    let mut field = field;
                    while let Sort::Function(_, result) = self.certificate[field] {
                        field = result;
                    }
                    !group.contains(&field) || found.contains_key(&field)
                };
                let mut ctors = self.constructors(member).iter().copied();
                if let Some(ctor) =
                    ctors.find(|&c| self.certificate[c].fields.iter().all(has_value))
                {
                    found.entry(member).or_insert(ctor);
                }
            }
        }
        found.get(&sort).copied()
    }
}
