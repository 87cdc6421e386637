//! Name resolution and type inference, one declaration at a time.

mod call;
mod claim;
mod expr;
mod overload;
mod pattern;
mod resolve;
pub(super) mod typed;
pub(super) mod types;
mod unsupported;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use typed::{CtorDecl, CtorIx, Expr, FunDecl, FunForm, FunIx, Local, Module, SortDecl};
use types::{Former, Fuel, Node, Oversized, SortIx, Ty, Tys};
use unsupported::Unsupported;

use super::error::{Cause, Fault, Result};
use super::limits;
use super::remark::Remark;
use super::surface::{self, Item, Name, Pos, Type};
use crate::logic::Syntax;

/// Checks the items. Where SMT-LIB's dialects differ, the script is read in one that it fits.
pub(super) fn module<'a>(syntax: Syntax, items: &[&Item<'a>]) -> Result<Module<'a>> {
    let mut dialect = Dialect::default();
    let mut furthest: Option<Box<Fault>> = None;
    loop {
        let fault = match check(syntax, dialect, items) {
            Err(fault) if syntax == Syntax::SmtLib => fault,
            checked => return checked,
        };
        let next = dialect.after(&fault.cause);
        let fault = furthest.take().filter(|earlier| earlier.at >= fault.at).unwrap_or(fault);
        let Some(next) = next else { return Err(fault) };
        (dialect, furthest) = (next, Some(fault));
    }
}

/// Ways of reading SMT-LIB that a script does not announce. Where a script fits two, it means the
/// same in both.
#[derive(Clone, Copy, Default)]
struct Dialect {
    /// Every function value takes one argument at a time, as in SMT-LIB 2.7 and unlike in TIP.
    is_curried: bool,
    /// z3's `List` is declared.
    has_list: bool,
}

impl Dialect {
    /// The dialect in which this might be no mistake.
    fn after(self, cause: &Cause) -> Option<Dialect> {
        match cause {
            Cause::Unknown { kind: "type", name, .. } if name == "List" && !self.has_list => {
                Some(Dialect { has_list: true, ..self })
            }
            Cause::Mismatch { .. } | Cause::Arity { .. } if !self.is_curried => {
                Some(Dialect { is_curried: true, ..self })
            }
            _ => None,
        }
    }
}

fn check<'a>(syntax: Syntax, dialect: Dialect, items: &[&Item<'a>]) -> Result<Module<'a>> {
    let mut checker = Checker { infers: syntax == Syntax::Eq, dialect, ..Checker::default() };
    let ctors =
        ["true", "false"].map(|c| surface::Constructor { name: builtin(c), fields: vec![] });
    let bool =
        surface::Datatype { name: builtin("Bool"), type_params: vec![], ctors: ctors.into() };
    checker.datatypes(&[bool])?;
    checker.declare_sort(builtin("Int"), Tys::new())?;
    if dialect.has_list {
        checker.datatypes(&[builtin_list()])?;
    }
    for item in items {
        checker.item_or_leave_out(item)?;
    }
    checker.attach_premises();
    Ok(checker.module)
}

fn builtin(text: &str) -> Name<'_> {
    Name { text, at: Pos::START }
}

fn builtin_list() -> surface::Datatype<'static> {
    let element = Type::Named(builtin("T"), Vec::new());
    let list = Type::Named(builtin("List"), vec![element.clone()]);
    let fields = vec![(Some(builtin("head")), element), (Some(builtin("tail")), list)];
    let nil = surface::Constructor { name: builtin("nil"), fields: Vec::new() };
    let insert = surface::Constructor { name: builtin("insert"), fields };
    let (name, type_params) = (builtin("List"), vec![builtin("T")]);
    surface::Datatype { name, type_params, ctors: vec![nil, insert] }
}

/// The name of a local that nothing can mention. No symbol holds a bar.
const UNNAMED: &str = "|";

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
    /// SMT-LIB lets a name have several meanings, of different types.
    globals: FxHashMap<&'a str, SmallVec<[Global; 1]>>,
    unsupported: Unsupported<'a>,
    dialect: Dialect,
    /// The premises of the goal.
    premises: Vec<Expr<'a>>,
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
        let fields = ctor.fields.iter().map(|(_, ty)| self.resolve(ty, false));
        let fields = fields.collect::<Result<_>>()?;
        let selectors = ctor.fields.iter().map(|(name, _)| name.map(|name| name.text)).collect();
        self.module.ctors.push(CtorDecl { name: ctor.name.text, sort, fields, selectors });
        self.declare_global(ctor.name, Global::Ctor(index))?;
        for (field, (selector, _)) in ctor.fields.iter().enumerate() {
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
        let (vars, result) = (vars.clone(), *result);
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
