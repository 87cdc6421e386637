//! Sorts and their declarations.
//!
//! Every sort that is accepted has a value, so no statement is true merely because a variable
//! ranges over nothing. Every value of a datatype is finite, which `induct` relies on.

use std::collections::HashSet;

use sexp::Sexp;

use super::Reader;
use super::atoms::name;
use super::syntax::{each, expected, form, split_first};
use crate::logic::{Ctor, CtorId, Head, Sort, SortId};
use crate::rejection::{Requirement, Result};

impl<'a> Reader<'a> {
    pub(super) fn sort(&mut self, sexp: &Sexp) -> Result<SortId> {
        match sexp {
            Sexp::Atom(_) => self.sorts.get(sexp),
            Sexp::List(_) => self.function_sort(sexp),
        }
    }

    /// `(-> sort+ sort)`
    fn function_sort(&mut self, sexp: &Sexp) -> Result<SortId> {
        let ("->", [params @ .., result]) = form(sexp)? else {
            return Err(expected("a sort", sexp));
        };
        let params = each(params, |sort| self.sort(sort))?;
        let result = self.sort(result)?;
        if params.is_empty() {
            return Err(expected("a function sort with a parameter", sexp));
        }
        // A datatype such as `D = C (D -> Bool)` has no model, so from it anything would follow.
        let in_open_group = |&sort: &SortId| Some(self.store.group(sort)) == self.open_group;
        let recursive = params.iter().any(in_open_group) || in_open_group(&result);
        Requirement::FirstOrderRecursion.demand(!recursive, || sexp)?;
        self.store.function_sort(params, result)
    }

    /// `(sort $S)`
    pub(super) fn unknown_sort(&mut self, atom: &'a Sexp) -> Result<()> {
        let sort = self.store.add_sort(Sort::Unknown(name(atom)?), None);
        self.store.close_group(vec![sort]);
        self.sorts.declare(atom, sort)
    }

    /// `(chosen-sort $S $c+)` is a datatype whose constructors have no fields.
    pub(super) fn chosen_sort(&mut self, atom: &'a Sexp, elements: &'a [Sexp]) -> Result<()> {
        let sort = self
            .open_datatype(atom, Sort::Data { name: name(atom)?, ctors: vec![], chosen: true })?;
        for element in elements {
            self.constructor(sort, element, &[])?;
        }
        self.close_group(vec![sort])
    }

    /// `(datatypes ($S ($c sort*)+)+)`
    pub(super) fn datatypes(&mut self, group: &'a [Sexp]) -> Result<()> {
        // All the names come first, so that any field can mention any of them.
        let mut sorts = vec![];
        for datatype in group {
            let (atom, _) = split_first(datatype)?;
            sorts.push(self.open_datatype(
                atom,
                Sort::Data { name: name(atom)?, ctors: vec![], chosen: false },
            )?);
        }
        // One datatype at a time: reduction relies on its constructors having consecutive ids.
        for (&sort, datatype) in sorts.iter().zip(group) {
            let (_, ctors) = split_first(datatype)?;
            for (atom, fields) in each(ctors, split_first)? {
                self.constructor(sort, atom, fields)?;
            }
        }
        self.close_group(sorts)
    }

    /// Adds a datatype that has no constructors yet to the open group, or opens one with it.
    fn open_datatype(&mut self, atom: &'a Sexp, datatype: Sort) -> Result<SortId> {
        let sort = self.store.add_sort(datatype, self.open_group);
        if self.open_group.is_none() {
            self.open_group = Some(sort);
        }
        self.sorts.declare(atom, sort)?;
        Ok(sort)
    }

    fn constructor(&mut self, sort: SortId, atom: &'a Sexp, fields: &[Sexp]) -> Result<()> {
        let fields = each(fields, |field| self.sort(field))?;
        let cert = &mut self.store.cert;
        let id = CtorId(cert.ctors.len());
        cert.ctors.push(Ctor { name: name(atom)?, fields, sort });
        if let Sort::Data { ctors, .. } = &mut cert.sorts[sort.index()] {
            ctors.push(id);
        }
        self.symbols.declare(atom, Head::Ctor(id))
    }

    fn close_group(&mut self, group: Vec<SortId>) -> Result<()> {
        self.demand_inhabited(&group)?;
        self.open_group = None;
        self.store.close_group(group);
        Ok(())
    }

    /// Strikes off each datatype with a constructor whose fields all have values, until none is
    /// left. Every sort outside the group is known to have one.
    fn demand_inhabited(&mut self, group: &[SortId]) -> Result<()> {
        let store = &mut self.store;
        let mut doubtful: HashSet<SortId> = group.iter().copied().collect();
        while let Some(&first) = group.iter().find(|sort| doubtful.contains(sort)) {
            let before = doubtful.len();
            for &sort in group {
                for ctor in store.ctors(sort)?.to_vec() {
                    store.spend(2 + store.cert[ctor].fields.len())?;
                    if store.cert[ctor].fields.iter().all(|field| !doubtful.contains(field)) {
                        doubtful.remove(&sort);
                    }
                }
            }
            let progress = doubtful.len() < before;
            Requirement::Inhabited.demand(progress, || store.cert.show_sort(first))?;
        }
        Ok(())
    }
}
