//! Undoing what the reader did: names as they were written, and lifted code back in its place.

use super::Printer;
use crate::logic::{
    CtorId, Definition, FunId, FunSpelling, Head, SortId, SortSpelling, Term, VarId,
};

impl<'p> Printer<'p> {
    /// The name and arguments of a sort that is not a function sort.
    pub(super) fn written_sort(&mut self, sort: SortId) -> (&'p str, &'p [SortId]) {
        let program = self.program;
        match program.spellings.sorts.get(&sort) {
            Some(SortSpelling::Applied(name, args)) => (name, args),
            Some(SortSpelling::Variable(name)) => {
                if !self.type_variables.contains(&name.as_str()) {
                    self.type_variables.push(name);
                }
                (name, &[])
            }
            None => (program.sort_name(sort), &[]),
        }
    }

    pub(super) fn ctor_name(&self, ctor: CtorId) -> &'p str {
        self.program.written_ctor(ctor)
    }

    pub(super) fn function_name(&self, fun: FunId, args: &[Term]) -> &'p str {
        let program = self.program;
        let built_by = args.first().and_then(|&arg| program.as_ctor(arg));
        match program.spellings.functions.get(&fun) {
            Some(FunSpelling::Unspecified(own, written)) if built_by.is_some_and(|c| c != *own) => {
                &written.name
            }
            _ => program.written_function(fun),
        }
    }

    /// The spelling of the function that the term calls with all its arguments.
    pub(super) fn spelling(&self, term: Term) -> Option<&'p FunSpelling> {
        self.program.spellings.functions.get(&self.program.as_call(term)?)
    }

    /// The definition of the lambda or match that the term stands for.
    pub(super) fn lifted(&self, term: Term) -> Option<&'p Definition> {
        let program = self.program;
        let (Head::Call(fun) | Head::Partial(fun)) = program.head(term) else { return None };
        let is_recursive = program.spellings.not_structural.contains(&fun);
        program[fun].definition.as_ref().filter(|_| program.is_anonymous(fun) && !is_recursive)
    }

    /// Keeps variables from hiding the functions that the terms show.
    pub(super) fn reserve_functions(&mut self, mut roots: Vec<Term>) {
        let program = self.program;
        let mut seen = rustc_hash::FxHashSet::default();
        while !roots.is_empty() {
            for term in program.subterms(std::mem::take(&mut roots)) {
                let (Head::Call(fun) | Head::Partial(fun)) = program.head(term) else { continue };
                if let Some(quantifier) = self.quantifier(term) {
                    roots.extend(seen.insert(fun).then_some(quantifier.body));
                    continue;
                }
                match self.lifted(term) {
                    Some(definition) if seen.insert(fun) => roots.extend(definition.body.terms()),
                    Some(_) => {}
                    None => _ = self.globals.insert(self.function_name(fun, program.args(term))),
                }
            }
        }
    }

    /// Runs `inner` with each parameter shown as `show` prints its argument. The names that
    /// `inner` binds are free again afterwards.
    pub(super) fn with_arguments(
        &mut self,
        params: &[VarId],
        args: &[Term],
        show: impl Fn(&mut Self, Term),
        inner: impl FnOnce(&mut Self),
    ) {
        let before = std::mem::take(&mut self.out);
        let mut texts = rustc_hash::FxHashMap::default();
        for (&param, &arg) in params.iter().zip(args) {
            show(self, arg);
            texts.insert(param, std::mem::take(&mut self.out));
        }
        self.out = before;
        let outer = (std::mem::replace(&mut self.shown, texts), self.locals.clone());
        inner(self);
        (self.shown, self.locals) = outer;
    }
}
