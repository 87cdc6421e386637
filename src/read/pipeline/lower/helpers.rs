//! The functions that the reader adds: testers, selectors, total division and lifted code.

use std::borrow::Cow;

use crate::logic::{
    Body, Ctor, CtorId, Definition, FunId, FunSpelling, Op, SortId, Subst, Term, VarId,
};
use crate::read::error::Result;
use crate::read::pipeline::builder::{Builder, FlatBody, Role};
use crate::read::pipeline::infer::types::Former;

/// Parameters of a lifted function that can be renamed in a term for the cost of one step.
const RENAMED_PER_STEP: usize = 16;

impl<'m> Builder<'m> {
    pub(in crate::read) fn test(&mut self, ctor: CtorId, subject: Term) -> Term {
        let fun = self.accessor(ctor, None);
        self.program.call(fun, &[subject])
    }

    pub(in crate::read) fn select(&mut self, ctor: CtorId, field: usize, subject: Term) -> Term {
        let fun = self.accessor(ctor, Some(field));
        self.program.call(fun, &[subject])
    }

    pub(in crate::read) fn suggest_name(&mut self, term: Term, name: impl Into<Cow<'m, str>>) {
        let name = name.into();
        if name != "_" && matches!(self.role(term), Some(Role::Selector(..))) {
            self.helpers.field_names.entry(term).or_insert(name);
        }
    }

    /// A name for a variable that stands for the term, or `_`.
    pub(super) fn name_for(&self, term: Term) -> String {
        match self.program.as_var(term) {
            Some(var) => self.program[var].name.clone(),
            None => self.helpers.field_names.get(&term).map_or("_", |name| name).to_owned(),
        }
    }

    fn accessor(&mut self, ctor: CtorId, field: Option<usize>) -> FunId {
        if let Some(&fun) = self.helpers.accessors.get(&(ctor, field)) {
            return fun;
        }
        let Ctor { name, fields, sort } = &self.program[ctor];
        let origin = self.instances.origins.get(sort);
        let (name, result, role) = match field {
            None => {
                (format!("{}{name}", self.rules.tester_prefix), SortId::BOOL, Role::Tester(ctor))
            }
            Some(field) => {
                let written = origin.and_then(|origin| {
                    let Some(Former::Sort(index)) = origin.former else { return None };
                    let first = self.module.sorts[index.index()].ctors.start;
                    self.module.ctors[first + self.program.ctor_rank(ctor)].selectors[field]
                });
                let name = written.map_or_else(|| format!("{name}_{field}"), str::to_owned);
                (name, fields[field], Role::Selector(ctor, field))
            }
        };
        let type_args = origin.map(|origin| origin.args.clone()).unwrap_or_default();
        let fun = self.add_function(name, vec![*sort], result, role);
        self.notes[fun.index()].type_args = type_args;
        self.helpers.accessors.insert((ctor, field), fun);
        fun
    }

    /// Gives a tester or a selector its definition. Most never need one: decision trees
    /// replace them.
    pub(in crate::read) fn define_accessor(&mut self, fun: FunId) {
        let role = self.notes[fun.index()].role;
        let (Role::Tester(own) | Role::Selector(own, _)) = role else { return };
        let sort = self.program[own].sort;
        let param = self.variable("_", sort);
        let subject = self.program.var(param);
        let mut arms = Vec::new();
        let mut open = None;
        for ctor in self.program.ctors_of(sort).to_vec() {
            let sorts = self.program[ctor].fields.clone();
            let fields: Vec<_> = sorts.into_iter().map(|sort| self.variable("_", sort)).collect();
            let value = match role {
                Role::Selector(_, field) if ctor == own => self.program.var(fields[field]),
                Role::Selector(..) => *open.get_or_insert_with(|| {
                    let name = format!("{}_unspecified", self.program[fun].name);
                    let open =
                        self.add_function(name, vec![sort], self.program[fun].result, Role::Helper);
                    self.notes[open.index()].type_args = self.notes[fun.index()].type_args.clone();
                    self.notes[open.index()].spelling = self
                        .written_selector(fun)
                        .map(|written| FunSpelling::Unspecified(own, written));
                    self.program.call(open, &[subject])
                }),
                _ => Term::from_bool(ctor == own),
            };
            arms.push((fields, Body::Leaf(value)));
        }
        let body = Body::Match(subject, arms);
        self.program[fun].definition =
            Some(Definition { params: vec![param], decreasing: None, body });
    }

    /// `Div` or `Mod`, with an unknown function of the dividend for a zero divisor.
    pub(super) fn total_division(&mut self, op: Op) -> FunId {
        if let Some(&fun) = self.helpers.divisions.get(&op) {
            return fun;
        }
        let name = if op == Op::Div { "div" } else { "mod" };
        let int = SortId::INT;
        let open = self.add_function(format!("{name}_by_zero"), vec![int], int, Role::Helper);
        let fun = self.add_function(name.into(), vec![int, int], int, Role::Helper);
        self.notes[open.index()].spelling = Some(FunSpelling::ByZero(op));
        self.notes[fun.index()].spelling = Some(FunSpelling::Division(op));
        let params = vec![self.variable("a", int), self.variable("b", int)];
        let program = &mut self.program;
        let args = program.vars(&params);
        let zero = program.int(0);
        let by_zero = program.op(Op::Eq, &[args[1], zero]);
        let branches = [by_zero, program.call(open, &args[..1]), program.op(op, &args)];
        let body = Body::Leaf(program.op(Op::Ite, &branches));
        program[fun].definition = Some(Definition { params, decreasing: None, body });
        self.helpers.divisions.insert(op, fun);
        fun
    }

    /// The body with each parameter renamed after its position and its sort.
    pub(super) fn over_placeholders(&mut self, params: &[VarId], body: Term) -> Result<Term> {
        let size = self.program.subterms([body]).len();
        self.spend(size * (1 + params.len() / RENAMED_PER_STEP))?;
        let sorts: Vec<_> = params.iter().map(|&param| self.program[param].sort).collect();
        let placeholder = |(position, sort)| {
            let known = self.helpers.placeholders.entry((position, sort));
            *known.or_insert_with(|| self.program.add_variable("", sort))
        };
        let placeholders: Vec<_> = sorts.iter().copied().enumerate().map(placeholder).collect();
        let renaming = Subst::zip(params, &self.program.vars(&placeholders));
        Ok(self.program.substitute(body, &renaming))
    }

    /// A function with this body: the same one for bodies that differ only in their variables.
    pub(super) fn lifted(&mut self, name: &str, params: Vec<VarId>, body: Term) -> Result<FunId> {
        let sorts: Vec<_> = params.iter().map(|&param| self.program[param].sort).collect();
        let key = (sorts.clone(), self.over_placeholders(&params, body)?);
        if let Some(&fun) = self.helpers.lifted.get(&key) {
            return Ok(fun);
        }
        let fun = self.add_function(name.into(), sorts, self.program.sort(body), Role::Helper);
        self.notes[fun.index()].body = Some(FlatBody { params, term: body });
        self.notes[fun.index()].spelling = Some(FunSpelling::Lifted);
        self.helpers.lifted.insert(key, fun);
        Ok(fun)
    }
}
