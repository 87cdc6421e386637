//! The table of sorts, and the rules that give each term its sort.

use std::collections::{HashMap, HashSet};

use super::Store;
use crate::logic::{CtorId, FunId, Head, Op, Sort, SortId, TermId};
use crate::rejection::{Requirement, Result, entry, mismatch, same_count};

/// What is known about the sorts.
#[derive(Default)]
pub(super) struct SortIndex {
    /// The sorts whose values can hold a function.
    holding_functions: HashSet<SortId>,
    /// For each datatype that is not the first of its group, that first one.
    groups: HashMap<SortId, SortId>,
    function_sorts: HashMap<Sort, SortId>,
}

impl Store {
    /// Adds a sort to the group that starts at `group`, or to one of its own.
    pub fn add_sort(&mut self, sort: Sort, group: Option<SortId>) -> SortId {
        let id = SortId(self.cert.sorts.len());
        if matches!(sort, Sort::Function(..)) {
            self.sorts.holding_functions.insert(id);
        }
        if let Some(first) = group {
            self.sorts.groups.insert(id, first);
        }
        self.cert.sorts.push(sort);
        id
    }

    /// Ends the declaration of a group, once its constructors are known.
    pub fn close_group(&mut self, group: Vec<SortId>) {
        // Members may contain one another, so what one can hold is counted for all.
        if group.iter().any(|&sort| self.has_field_holding_function(sort)) {
            self.sorts.holding_functions.extend(&group);
        }
        self.cert.sort_groups.push(group);
    }

    fn has_field_holding_function(&self, sort: SortId) -> bool {
        let Sort::Data { ctors, .. } = &self.cert[sort] else { return false };
        let mut fields = ctors.iter().flat_map(|&ctor| &self.cert[ctor].fields);
        fields.any(|field| self.sorts.holding_functions.contains(field))
    }

    /// The first sort of a sort's group, which stands for the group.
    pub fn group(&self, sort: SortId) -> SortId {
        self.sorts.groups.get(&sort).copied().unwrap_or(sort)
    }

    /// The one id of the functions from `params` to `result`.
    pub fn function_sort(&mut self, params: Vec<SortId>, result: SortId) -> Result<SortId> {
        self.keep(2 * params.len())?;
        let sort = Sort::Function(params, result);
        if let Some(&known) = self.sorts.function_sorts.get(&sort) {
            return Ok(known);
        }
        let id = self.add_sort(sort.clone(), None);
        self.sorts.function_sorts.insert(sort, id);
        Ok(id)
    }

    /// The constructors of a sort. Fails unless it is a datatype.
    pub fn ctors(&self, sort: SortId) -> Result<&[CtorId]> {
        match &self.cert[sort] {
            Sort::Data { ctors, .. } => Ok(ctors),
            _ => Err(Requirement::Datatype.unmet(self.cert.show_sort(sort))),
        }
    }

    /// Demands that there is one term of each sort.
    pub fn demand_sorts(&self, sorts: &[SortId], terms: &[TermId]) -> Result<()> {
        same_count("the number of terms", sorts.len(), terms.len())?;
        for (&sort, &term) in sorts.iter().zip(terms) {
            self.demand_sort(sort, term)?;
        }
        Ok(())
    }

    pub fn demand_sort(&self, sort: SortId, term: TermId) -> Result<()> {
        let cert = &self.cert;
        if cert[term].sort == sort {
            return Ok(());
        }
        let found = format!("{} : {}", cert.show_term(term), cert.show_sort(cert[term].sort));
        Err(mismatch("the sort of a term", cert.show_sort(sort), found))
    }

    /// The sort of a head at some arguments, if it takes them.
    pub(super) fn infer_sort(&mut self, head: &Head, args: &[TermId]) -> Result<SortId> {
        let cert = &self.cert;
        match *head {
            // No caller gives arguments to a variable or a literal.
            Head::Var(var) => Ok(cert[var].sort),
            Head::Int(_) => Ok(SortId::INT),
            Head::Ctor(ctor) => self.applied(&cert[ctor].fields, cert[ctor].sort, args),
            Head::Call(id) => self.applied(&cert[id].params, cert[id].result, args),
            Head::Partial(id) => self.partial_sort(id, args),
            Head::Op(op) => self.operator_sort(op, args),
        }
    }

    /// The result of a signature, if the arguments fit its parameters.
    fn applied(&self, params: &[SortId], result: SortId, args: &[TermId]) -> Result<SortId> {
        self.demand_sorts(params, args)?;
        Ok(result)
    }

    fn partial_sort(&mut self, id: FunId, args: &[TermId]) -> Result<SortId> {
        let function = &self.cert[id];
        // At least one parameter must be left.
        entry("parameter", &function.params, args.len())?;
        let (given, missing) = function.params.split_at(args.len());
        self.demand_sorts(given, args)?;
        self.function_sort(missing.to_vec(), function.result)
    }

    fn operator_sort(&self, op: Op, args: &[TermId]) -> Result<SortId> {
        const INT: SortId = SortId::INT;
        const BOOL: SortId = SortId::BOOL;
        let sort_of = |index| entry("argument", args, index).map(|&arg| self.cert[arg].sort);
        match op {
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => self.applied(&[INT, INT], INT, args),
            Op::Neg => self.applied(&[INT], INT, args),
            Op::Le | Op::Lt => self.applied(&[INT, INT], BOOL, args),
            Op::Not => self.applied(&[BOOL], BOOL, args),
            Op::And | Op::Or => self.applied(&[BOOL, BOOL], BOOL, args),
            Op::Ite => {
                let sort = sort_of(1)?;
                self.applied(&[BOOL, sort, sort], sort, args)
            }
            Op::Eq => {
                // The equality of functions cannot be computed, so it is no `Bool`.
                let sort = sort_of(0)?;
                let comparable = !self.sorts.holding_functions.contains(&sort);
                Requirement::Comparable.demand(comparable, || self.cert.show_sort(sort))?;
                self.applied(&[sort, sort], BOOL, args)
            }
            Op::Apply => {
                let sort = sort_of(0)?;
                match &self.cert[sort] {
                    Sort::Function(params, result) => self.applied(params, *result, &args[1..]),
                    _ => Err(Requirement::FunctionSort.unmet(self.cert.show_sort(sort))),
                }
            }
        }
    }
}
