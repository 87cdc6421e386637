//! Sorts and their declarations. Every sort that is accepted has a value.

use super::*;

impl<'a> Reader<'a> {
    pub(super) fn sort(&mut self, sexp: &Sexp) -> Result<SortId> {
        let Sexp::List(_) = sexp else { return self.sorts.get(sexp) };
        let ("->", [params @ .., result]) = form(sexp)? else {
            return Err(expected("a sort", sexp));
        };
        let (params, result) = (each(params, |sort| self.sort(sort))?, self.sort(result)?);
        params.first().ok_or_else(|| expected("a function sort with a parameter", sexp))?;
        let closed = |&sort: &SortId| Some(self.store.group(sort)) != self.open_group;
        Requirement::FirstOrderRecursion
            .demand(params.iter().chain([&result]).all(closed), || sexp)?;
        self.store.function_sort(params, result)
    }

    pub(super) fn unknown_sort(&mut self, atom: &'a Sexp) -> Result<()> {
        let sort = self.store.add_sort(Sort::Unknown(name(atom)?), None);
        self.store.close_group(vec![sort]);
        self.sorts.declare(atom, sort)
    }

    pub(super) fn chosen_sort(&mut self, atom: &'a Sexp, elements: &'a [Sexp]) -> Result<()> {
        let sort = self.datatype(atom, true)?;
        elements.iter().try_for_each(|element| self.constructor(sort, element, &[]))?;
        self.close_group(vec![sort])
    }

    pub(super) fn datatypes(&mut self, group: &'a [Sexp]) -> Result<()> {
        let sorts = each(group, |datatype| self.datatype(split(datatype)?.0, false))?;
        for (&sort, datatype) in sorts.iter().zip(group) {
            for (atom, fields) in each(split(datatype)?.1, split)? {
                self.constructor(sort, atom, fields)?;
            }
        }
        self.close_group(sorts)
    }

    fn datatype(&mut self, atom: &'a Sexp, chosen: bool) -> Result<SortId> {
        let datatype = Sort::Data { name: name(atom)?, ctors: vec![], chosen };
        let sort = self.store.add_sort(datatype, self.open_group);
        self.open_group.get_or_insert(sort);
        self.sorts.declare(atom, sort).map(|()| sort)
    }

    fn constructor(&mut self, sort: SortId, atom: &'a Sexp, fields: &[Sexp]) -> Result<()> {
        let fields = each(fields, |field| self.sort(field))?;
        let cert = &mut self.store.cert;
        let id = CtorId(cert.ctors.len());
        cert.ctors.push(Ctor { name: name(atom)?, fields, sort });
        if let Sort::Data { ctors, .. } = &mut cert.sorts[sort.0] {
            ctors.push(id);
        }
        self.symbols.declare(atom, Head::Ctor(id))
    }

    /// Strikes off the datatypes that can be built from the others, until none is left.
    fn close_group(&mut self, group: Vec<SortId>) -> Result<()> {
        let mut empty: HashSet<SortId> = group.iter().copied().collect();
        while let Some(&first) = group.iter().find(|sort| empty.contains(sort)) {
            let before = empty.len();
            for &sort in &group {
                for ctor in self.store.ctors(sort)?.to_vec() {
                    self.store.spend(2 + self.store.cert[ctor].fields.len())?;
                    if !self.store.cert[ctor].fields.iter().any(|field| empty.contains(field)) {
                        empty.remove(&sort);
                    }
                }
            }
            Requirement::Inhabited
                .demand(empty.len() < before, || self.store.cert.show_sort(first))?;
        }
        self.open_group = None;
        self.store.close_group(group);
        Ok(())
    }
}
