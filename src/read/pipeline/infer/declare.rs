//! Checking declarations, and adding them to the module.

use rustc_hash::FxHashMap;

use super::checker::{Checker, Global, SortMeaning, TypeParam, distinct};
use super::typed::{CtorDecl, CtorIx, FunDecl, FunForm, FunIx, SortDecl};
use super::types::{Former, Fuel, Node, SortIx, Ty, Tys};
use crate::read::error::{Cause, Result};
use crate::read::pipeline::remark::Remark;
use crate::read::position::Pos;
use crate::read::surface::{self, Field, Item, Name};

impl<'a> Checker<'a> {
    pub(super) fn item(&mut self, item: &Item<'a>) -> Result<()> {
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
                declare(&mut self.sorts, *name, SortMeaning { vars, ty })?;
            }
            Item::Datatypes(group) => self.datatypes(group)?,
            Item::Codatatypes(group) => {
                let at = group.first().map_or(Pos::START, |datatype| datatype.name.at);
                return Err(Cause::unsupported("codatatypes").at(at));
            }
            Item::Function(function) => self.function(function, FunForm::Plain)?,
            Item::Conjecture(function) => self.function(function, FunForm::Conjecture)?,
            Item::Recursive(group) => self.recursive(group)?,
            Item::Assert(claim) => {
                let claim = self.claim(claim)?;
                self.module.assertions.push(claim);
            }
            Item::Premise(claim) => {
                let premise = self.claim(claim)?.formula;
                self.premises.push(premise);
            }
            Item::Goal(claim) => {
                let goal = self.goal(claim)?;
                self.module.goals.push(goal);
            }
            Item::NegatedGoal(claim) => self.negated_goal(claim)?,
            Item::OtherGoal(at) => {
                let why = "is a goal of its own, and is not used";
                self.module.left_out.push(Remark::new("the claim", *at, why));
            }
        }
        Ok(())
    }

    fn function(&mut self, function: &surface::Function<'a>, form: FunForm) -> Result<()> {
        let index = self.signature(function, form)?;
        self.body(index, function)?;
        self.declare_global(function.name, Global::Function(index))
    }

    pub(super) fn declare_sort(&mut self, name: Name<'a>, vars: Tys) -> Result<()> {
        let former = Former::Sort(SortIx::new(self.module.sorts.len()));
        let ty = self.module.types.add(Node::Apply(former, vars.clone()));
        self.module.sorts.push(SortDecl { name, vars: vars.clone(), ty, ctors: 0..0 });
        declare(&mut self.sorts, name, SortMeaning { vars, ty })
    }

    pub(super) fn enter_type_params(&mut self, names: &[Name<'a>]) -> Result<Tys> {
        distinct(names.iter().copied())?;
        let vars: Tys = names.iter().map(|n| self.module.types.add(Node::Param(n.text))).collect();
        self.name_type_params(names, &vars);
        Ok(vars)
    }

    /// Where polymorphism is inferred, a group's undeclared type variables stay in scope, so that
    /// its members share them.
    fn name_type_params(&mut self, names: &[Name<'a>], vars: &[Ty]) {
        if !self.rules.infers_polymorphism {
            self.type_params.clear();
        }
        let params = names.iter().zip(vars).map(|(name, &ty)| TypeParam { name: name.text, ty });
        self.type_params.extend(params);
    }

    pub(super) fn datatypes(&mut self, group: &[surface::Datatype<'a>]) -> Result<()> {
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
        let fields = ctor.fields.iter().map(|field| self.resolve(&field.ty, false));
        let fields = fields.collect::<Result<_>>()?;
        let selectors =
            ctor.fields.iter().map(|field| field.selector.map(|name| name.text)).collect();
        self.module.ctors.push(CtorDecl { name: ctor.name.text, sort, fields, selectors });
        self.declare_global(ctor.name, Global::Ctor(index))?;
        for (field, Field { selector, .. }) in ctor.fields.iter().enumerate() {
            if let Some(selector) = *selector {
                self.declare_global(selector, Global::Selector(index, field))?;
            }
        }
        Ok(())
    }

    fn signature(&mut self, function: &surface::Function<'a>, form: FunForm) -> Result<FunIx> {
        let vars = self.enter_type_params(&function.type_params)?;
        distinct(function.params.iter().map(|param| param.name))?;
        let params = self.binders(&function.params)?;
        let result = self.annotation(function.result.as_ref())?;
        self.module.functions.push(FunDecl {
            name: function.name,
            vars,
            params,
            result,
            body: None,
            form,
        });
        Ok(FunIx::new(self.module.functions.len() - 1))
    }

    fn body(&mut self, index: FunIx, function: &surface::Function<'a>) -> Result<()> {
        let Some(body) = &function.body else { return Ok(()) };
        let FunDecl { vars, params, result, .. } = &self.module.functions[index.index()];
        let vars = vars.clone();
        let result = *result;
        self.locals.clone_from(params);
        self.name_type_params(&function.type_params, &vars);
        self.module.functions[index.index()].body = Some(self.check(body, result)?);
        Ok(())
    }

    fn recursive(&mut self, group: &[surface::Function<'a>]) -> Result<()> {
        let first = self.module.functions.len();
        for function in group {
            let index = self.signature(function, FunForm::Recursive)?;
            self.declare_global(function.name, Global::Function(index))?;
        }
        for (index, function) in (first..).zip(group) {
            self.body(FunIx::new(index), function)?;
        }
        if self.rules.infers_polymorphism {
            let mut vars = Tys::new();
            for function in &self.module.functions[first..] {
                let types = function.params.iter().map(|param| param.ty).chain([function.result]);
                self.generalize(types, &mut vars, function.name.at)?;
            }
            self.module.functions[first..].iter_mut().for_each(|f| f.vars.clone_from(&vars));
        }
        Ok(())
    }

    pub(super) fn generalize(
        &self,
        mut types: impl Iterator<Item = Ty>,
        vars: &mut Tys,
        at: Pos,
    ) -> Result<()> {
        types
            .try_for_each(|ty| self.module.types.variables(ty, vars, &mut Fuel::full()))
            .map_err(|oversized| oversized.at(at))
    }
}

fn declare<'a, T>(table: &mut FxHashMap<&'a str, T>, name: Name<'a>, meaning: T) -> Result<()> {
    match table.insert(name.text, meaning) {
        Some(_) => Err(Cause::Duplicate(name.text.into()).at(name.at)),
        None => Ok(()),
    }
}
