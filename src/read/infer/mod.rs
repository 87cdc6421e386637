//! Name resolution and type inference, one declaration at a time.

mod call;
mod expr;
mod resolve;
pub(super) mod typed;
pub(super) mod types;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use typed::{Claim, CtorDecl, CtorIx, FunDecl, FunIx, Local, Module, SortDecl};
use types::{Former, Fuel, Node, Oversized, SortIx, Ty, Tys};

use super::error::{Cause, Fault, Result};
use super::limits;
use super::surface::{self, Item, Name, Pos};
use crate::logic::Syntax;

pub(super) fn module<'a>(syntax: Syntax, items: &[&Item<'a>]) -> Result<Module<'a>> {
    let mut checker = Checker { infers: syntax == Syntax::Eq, ..Checker::default() };
    let builtin = |text| Name { text, at: Pos::START };
    let ctors =
        ["true", "false"].map(|c| surface::Constructor { name: builtin(c), fields: vec![] });
    let bool =
        surface::Datatype { name: builtin("Bool"), type_params: vec![], ctors: ctors.into() };
    checker.datatypes(&[bool])?;
    checker.declare_sort(builtin("Int"), Tys::new())?;
    for item in items {
        checker.item(item)?;
    }
    Ok(checker.module)
}

impl Oversized {
    pub(super) fn at(self, at: Pos) -> Box<Fault> {
        Cause::TooLarge("the size of this type").at(at)
    }
}

/// What a name outside every binder stands for.
#[derive(Clone, Copy)]
enum Global {
    Function(FunIx),
    Ctor(CtorIx),
    Selector(CtorIx, usize),
}

#[derive(Default)]
struct Checker<'a> {
    module: Module<'a>,
    /// Whether types may be left out and type variables go undeclared, as in `.eq`.
    infers: bool,
    /// Sorts and aliases, each with its parameters and its meaning.
    sorts: FxHashMap<&'a str, (Tys, Ty)>,
    globals: FxHashMap<&'a str, Global>,
    type_params: Vec<(&'a str, Ty)>,
    locals: Vec<Local<'a>>,
    /// The types of the current claim's quantified variables.
    quantified: Vec<Ty>,
    /// The current claim's calls of polymorphic functions.
    uses: Vec<(FunIx, Tys)>,
}

impl<'a> Checker<'a> {
    fn spend(&mut self, steps: usize, at: Pos) -> Result<()> {
        limits::spend(&mut self.module.work, steps, at)
    }

    fn item(&mut self, item: &Item<'a>) -> Result<()> {
        self.type_params.clear();
        match item {
            Item::Sort { name, arity } => {
                self.spend(*arity, name.at)?;
                let vars = (0..*arity).map(|_| self.module.types.add(Node::Param("_"))).collect();
                self.declare_sort(*name, vars)?;
            }
            Item::Alias { name, type_params, ty } => {
                let vars = self.enter_type_params(type_params)?;
                let ty = self.resolve(ty, false)?;
                declare(&mut self.sorts, *name, (vars, ty))?;
            }
            Item::Datatypes(group) => self.datatypes(group)?,
            Item::Function(function) => {
                let index = self.signature(function)?;
                self.body(index, function)?;
                declare(&mut self.globals, function.name, Global::Function(index))?;
            }
            Item::Recursive(group) => self.recursive(group)?,
            Item::Assert(claim) => {
                let claim = self.claim(claim)?;
                self.module.assertions.push(claim);
            }
            Item::Goal(claim) => {
                self.spend(self.module.goals.len() / 8, claim.formula.at)?;
                let named =
                    |name: &Name| self.module.goals.iter().any(|g| g.name == Some(name.text));
                if let Some(name) = claim.name.filter(named) {
                    return Err(Cause::Duplicate(name.text.into()).at(name.at));
                }
                let claim = self.claim(claim)?;
                self.module.goals.push(claim);
            }
        }
        Ok(())
    }

    fn declare_sort(&mut self, name: Name<'a>, vars: Tys) -> Result<()> {
        let former = Former::Sort(SortIx::new(self.module.sorts.len()));
        let ty = self.module.types.add(Node::Apply(former, vars.clone()));
        self.module.sorts.push(SortDecl { name, vars: vars.clone(), ty, ctors: 0..0 });
        declare(&mut self.sorts, name, (vars, ty))
    }

    fn enter_type_params(&mut self, names: &[Name<'a>]) -> Result<Tys> {
        distinct(names.iter().copied())?;
        let vars: Tys = names.iter().map(|n| self.module.types.add(Node::Param(n.text))).collect();
        self.name_type_params(names, &vars);
        Ok(vars)
    }

    /// In `.eq` a group's undeclared type variables stay in scope, so that its members share them.
    fn name_type_params(&mut self, names: &[Name<'a>], vars: &[Ty]) {
        if !self.infers {
            self.type_params.clear();
        }
        self.type_params.extend(names.iter().map(|name| name.text).zip(vars.iter().copied()));
    }

    fn datatypes(&mut self, group: &[surface::Datatype<'a>]) -> Result<()> {
        let first = self.module.sorts.len();
        for datatype in group {
            if datatype.ctors.is_empty() {
                return Err(Cause::EmptyDatatype(datatype.name.text.into()).at(datatype.name.at));
            }
            let vars = self.enter_type_params(&datatype.type_params)?;
            self.declare_sort(datatype.name, vars)?;
        }
        for (sort, datatype) in (first..).zip(group) {
            self.type_params.clear();
            self.name_type_params(&datatype.type_params, &self.module.sorts[sort].vars.clone());
            let start = self.module.ctors.len();
            for ctor in &datatype.ctors {
                self.constructor(SortIx::new(sort), ctor)?;
            }
            self.module.sorts[sort].ctors = start..self.module.ctors.len();
        }
        Ok(())
    }

    fn constructor(&mut self, sort: SortIx, ctor: &surface::Constructor<'a>) -> Result<()> {
        let index = CtorIx::new(self.module.ctors.len());
        declare(&mut self.globals, ctor.name, Global::Ctor(index))?;
        let mut fields = Tys::new();
        for (selector, ty) in &ctor.fields {
            if let Some(selector) = *selector {
                declare(&mut self.globals, selector, Global::Selector(index, fields.len()))?;
            }
            fields.push(self.resolve(ty, false)?);
        }
        let selectors = ctor.fields.iter().map(|(name, _)| name.map(|name| name.text)).collect();
        self.module.ctors.push(CtorDecl { name: ctor.name.text, sort, fields, selectors });
        Ok(())
    }

    fn signature(&mut self, function: &surface::Function<'a>) -> Result<FunIx> {
        let vars = self.enter_type_params(&function.type_params)?;
        let params = self.binders(&function.params)?;
        let result = self.annotation(function.result.as_ref())?;
        self.module.functions.push(FunDecl {
            name: function.name,
            vars,
            params,
            result,
            body: None,
        });
        Ok(FunIx::new(self.module.functions.len() - 1))
    }

    fn body(&mut self, index: FunIx, function: &surface::Function<'a>) -> Result<()> {
        let Some(body) = &function.body else { return Ok(()) };
        let FunDecl { vars, params, result, .. } = &self.module.functions[index.index()];
        let (vars, result) = (vars.clone(), *result);
        self.locals.clone_from(params);
        self.name_type_params(&function.type_params, &vars);
        self.module.functions[index.index()].body = Some(self.check(body, result)?);
        Ok(())
    }

    fn recursive(&mut self, group: &[surface::Function<'a>]) -> Result<()> {
        let first = self.module.functions.len();
        for function in group {
            let index = self.signature(function)?;
            declare(&mut self.globals, function.name, Global::Function(index))?;
        }
        for (index, function) in (first..).zip(group) {
            self.body(FunIx::new(index), function)?;
        }
        if self.infers {
            let mut vars = Tys::new();
            for function in &self.module.functions[first..] {
                let types = function.params.iter().map(|param| param.ty).chain([function.result]);
                self.generalize(types, &mut vars, function.name.at)?;
            }
            self.module.functions[first..].iter_mut().for_each(|f| f.vars.clone_from(&vars));
        }
        Ok(())
    }

    fn generalize(
        &self,
        mut types: impl Iterator<Item = Ty>,
        vars: &mut Tys,
        at: Pos,
    ) -> Result<()> {
        types
            .try_for_each(|ty| self.module.types.variables(ty, vars, &mut Fuel::full()))
            .map_err(|oversized| oversized.at(at))
    }

    fn claim(&mut self, claim: &surface::Claim<'a>) -> Result<Claim<'a>> {
        self.locals.clear();
        self.quantified.clear();
        self.uses.clear();
        let mut vars = self.enter_type_params(&claim.type_params)?;
        let formula = self.check(&claim.formula, Ty::BOOL)?;
        let named = self.type_params.iter().map(|&(_, ty)| ty);
        self.generalize(named.chain(self.quantified.iter().copied()), &mut vars, formula.at)?;
        let uses = std::mem::take(&mut self.uses);
        Ok(Claim { name: claim.name.map(|name| name.text), vars, formula, uses })
    }
}

fn declare<'a, T>(table: &mut FxHashMap<&'a str, T>, name: Name<'a>, meaning: T) -> Result<()> {
    match table.insert(name.text, meaning) {
        Some(_) => Err(Cause::Duplicate(name.text.into()).at(name.at)),
        None => Ok(()),
    }
}

/// Refuses a list that binds one name twice.
fn distinct<'a>(names: impl Iterator<Item = Name<'a>>) -> Result<()> {
    let mut names: SmallVec<[_; 8]> = names.filter(|name| name.text != "_").collect();
    names.sort_unstable_by_key(|name| (name.text, name.at));
    match names.windows(2).find(|pair| pair[0].text == pair[1].text) {
        Some(pair) => Err(Cause::Duplicate(pair[1].text.into()).at(pair[1].at)),
        None => Ok(()),
    }
}
