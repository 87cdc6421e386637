//! Recording how the query writes each sort, constructor and function of the program.

use rustc_hash::FxHashSet;

use super::builder::{Builder, Role};
use super::infer::typed::FunIx;
use super::infer::types::{Former, Node, Ty};
use crate::logic::{
    CtorId, FunId, FunSpelling, Sort, SortId, SortSpelling, Spellings, TypeParams, Written,
};

impl Builder<'_> {
    /// The spellings for a program with the builder's sorts and constructors, and with `funs`.
    pub(super) fn spellings(&self, funs: &[FunId]) -> Spellings {
        let mut spellings = Spellings { syntax: Some(self.rules.syntax), ..Spellings::default() };
        spellings.sorts.extend(self.type_variables());
        for (&sort, origin) in &self.instances.origins {
            let spelling = match (&self.program[sort], origin.former) {
                (_, None) => continue,
                (Sort::Data { name, .. } | Sort::Unknown { name }, _) => {
                    SortSpelling::Applied(name.clone(), origin.args.clone())
                }
                _ => continue,
            };
            spellings.sorts.insert(sort, spelling);
            for &ctor in self.program.ctors_of(sort) {
                spellings.ctors.extend(self.written_ctor(ctor).map(|written| (ctor, written)));
            }
        }
        for (index, &fun) in funs.iter().enumerate() {
            let notes = &self.notes[fun.index()];
            let had_a_body = notes.role == Role::Written || !notes.equations.is_empty();
            if had_a_body && self.program[fun].definition.is_none() {
                spellings.not_structural.insert(FunId::new(index));
            }
            let spelling = match notes.role {
                Role::Tester(ctor) => Some(FunSpelling::Tester(ctor)),
                Role::Selector(..) => self.written_selector(fun).map(FunSpelling::Named),
                _ => notes.spelling.clone(),
            };
            spellings.functions.extend(spelling.map(|spelling| (FunId::new(index), spelling)));
        }
        spellings
    }

    /// The goals' type variables. Those that the reader numbered, as `a_2`, get a letter each.
    fn type_variables(&self) -> Vec<(SortId, SortSpelling)> {
        let program = &self.program;
        let goal_vars = self.module.goals.iter().flat_map(|goal| &goal.vars);
        let written: FxHashSet<&str> =
            goal_vars.filter_map(|&var| self.module.types.param_name(var)).collect();
        let declared = self.module.sorts.iter().map(|sort| sort.name.text);
        let taken: FxHashSet<&str> = declared.chain(written.iter().copied()).collect();
        let mut letters =
            ('a'..='z').map(String::from).filter(|letter| !taken.contains(letter.as_str()));
        let is_variable =
            |sort: &SortId| self.instances.origins.get(sort).is_some_and(|o| o.former.is_none());
        let spell = |sort| {
            let name = program.sort_name(sort);
            let letter = if written.contains(name) { None } else { letters.next() };
            (sort, SortSpelling::Variable(letter.unwrap_or_else(|| name.to_owned())))
        };
        program.sort_ids().filter(is_variable).map(spell).collect()
    }

    pub(super) fn written_function(&self, index: FunIx) -> Written {
        let decl = &self.module.functions[index.index()];
        let types = decl.params.iter().map(|param| param.ty).chain([decl.result]);
        let mentions = types.map(|ty| self.mentioned(ty, &decl.vars)).collect();
        Written { name: decl.name.text.into(), mentions }
    }

    /// `None` in a language that has no selectors.
    pub(super) fn written_selector(&self, fun: FunId) -> Option<Written> {
        let Role::Selector(ctor, field) = self.notes[fun.index()].role else { return None };
        let of_ctor = self.written_ctor(ctor).filter(|_| self.rules.has_selectors)?.mentions;
        let mentions = vec![*of_ctor.last()?, *of_ctor.get(field)?];
        Some(Written { name: self.program[fun].name.clone(), mentions })
    }

    fn written_ctor(&self, ctor: CtorId) -> Option<Written> {
        let origin = self.instances.origins.get(&self.program[ctor].sort)?;
        let Former::Sort(index) = origin.former? else { return None };
        let sort = &self.module.sorts[index.index()];
        let decl = self.module.ctors.get(sort.ctors.start + self.program.ctor_rank(ctor))?;
        let types = decl.fields.iter().chain([&sort.ty]);
        let mentions = types.map(|&ty| self.mentioned(ty, &sort.vars)).collect();
        Some(Written { name: self.program[ctor].name.clone(), mentions })
    }

    /// Which of `vars` occur in a type. It has been instantiated, so its size is within the limit.
    fn mentioned(&self, ty: Ty, vars: &[Ty]) -> TypeParams {
        match self.module.types.find(ty) {
            (_, Node::Apply(_, args)) => {
                args.iter().fold(0, |found, &arg| found | self.mentioned(arg, vars))
            }
            (var, _) => {
                let place = vars.iter().take(TypeParams::BITS as usize).position(|&v| v == var);
                place.map_or(0, |place| 1 << place)
            }
        }
    }
}
