//! Checking expressions and patterns against the type that their place demands.

use super::resolve::{arity, unknown};
use super::typed::{CtorIx, Expr, Kind, Local, Pattern};
use super::types::{Former, Node, Ty};
use super::{Checker, Global, distinct};
use crate::read::coverage::{Coverage, Shape};
use crate::read::error::{Cause, Result};
use crate::read::surface::{self, Binding, Builtin, Name, Pos};

type Arm<'a> = (Vec<surface::Pattern<'a>>, surface::Expr<'a>);

impl<'a> Checker<'a> {
    pub(super) fn check(&mut self, expr: &surface::Expr<'a>, wanted: Ty) -> Result<Expr<'a>> {
        let (at, outer) = (expr.at, self.locals.len());
        self.spend(1 + outer / 32, at)?;
        let kind = match &expr.kind {
            surface::Kind::Int(value) => {
                self.expect(Ty::INT, wanted, at)?;
                Kind::Int(value.clone())
            }
            surface::Kind::Call(name, types, args) => self.call(*name, types, args, wanted)?,
            surface::Kind::Builtin(op, args) => self.builtin(*op, args, wanted, at)?,
            surface::Kind::Test(ctor, subject) => self.test(*ctor, subject, wanted)?,
            surface::Kind::Apply(head, args) => {
                let ty = self.module.types.open();
                let head = self.check(head, ty)?;
                self.apply(head, ty, args, wanted)?
            }
            surface::Kind::Ascribe(inner, ty) => {
                let ty = self.annotation(Some(ty))?;
                self.expect(ty, wanted, at)?;
                return self.check(inner, ty);
            }
            surface::Kind::Let(bindings, body) => {
                distinct(bindings.iter().map(|binding| binding.0))?;
                let types = self.open_types(bindings.len());
                let values = self.check_all(bindings.iter().map(|binding| &binding.1), &types)?;
                let names = bindings.iter().map(|binding| binding.0.text);
                self.locals.extend(names.zip(types).map(|(name, ty)| Local { name, ty }));
                Kind::Let(values, Box::new(self.check(body, wanted)?))
            }
            surface::Kind::Match(subjects, arms) => self.cases(subjects, arms, wanted, at)?,
            surface::Kind::Bind(binding, binders, body) => {
                let locals = self.binders(binders)?;
                let types = locals.iter().map(|local| local.ty);
                let (whole, inner) = if *binding == Binding::Lambda {
                    let result = self.module.types.open();
                    (self.module.types.function(types, result), result)
                } else {
                    self.quantified.extend(types);
                    (Ty::BOOL, Ty::BOOL)
                };
                self.expect(whole, wanted, at)?;
                self.locals.extend(&locals);
                Kind::Bind(*binding, locals, Box::new(self.check(body, inner)?))
            }
        };
        self.locals.truncate(outer);
        Ok(Expr { at, kind })
    }

    pub(super) fn check_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e surface::Expr<'a>>,
        types: &[Ty],
    ) -> Result<Vec<Expr<'a>>>
    where
        'a: 'e,
    {
        let mut checked = Vec::with_capacity(types.len());
        for (expr, &ty) in exprs.into_iter().zip(types) {
            checked.push(self.check(expr, ty)?);
        }
        Ok(checked)
    }

    pub(super) fn builtin(
        &mut self,
        op: Builtin,
        args: &[surface::Expr<'a>],
        wanted: Ty,
        at: Pos,
    ) -> Result<Kind<'a>> {
        use Builtin::*;
        let (operand, result) = match op {
            Add | Sub | Mul | Div | Mod | Abs => (Ty::INT, Ty::INT),
            Le | Lt | Ge | Gt | Eq | Distinct => (self.module.types.open(), Ty::BOOL),
            Not | And | Or | Xor | Implies => (Ty::BOOL, Ty::BOOL),
            Ite => (wanted, wanted),
        };
        self.expect(result, wanted, at)?;
        let place = |index| if op == Ite && index == 0 { Ty::BOOL } else { operand };
        let types: super::Tys = (0..args.len()).map(place).collect();
        let args = self.check_all(args, &types)?;
        // TIP compares values of a type parameter, meaning it to be `Int`; lowering checks that.
        let deferred = !self.infers && matches!(self.module.types.find(operand).1, Node::Param(_));
        if matches!(op, Le | Lt | Ge | Gt) && !deferred {
            self.expect(operand, Ty::INT, at)?;
        }
        Ok(Kind::Builtin(op, args))
    }

    pub(super) fn test(
        &mut self,
        ctor: Name<'a>,
        subject: &surface::Expr<'a>,
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        self.expect(Ty::BOOL, wanted, ctor.at)?;
        let index = self.known_ctor(ctor)?;
        let (_, ty) = self.ctor_type(index, &[], ctor)?;
        Ok(Kind::Test(index, Box::new(self.check(subject, ty)?)))
    }

    pub(super) fn ctor_named(&self, name: &str) -> Option<CtorIx> {
        if let Some(&Global::Ctor(ctor)) = self.globals.get(name) { Some(ctor) } else { None }
    }

    fn known_ctor(&self, name: Name) -> Result<CtorIx> {
        let known = self.module.ctors.iter().map(|ctor| ctor.name);
        self.ctor_named(name.text).ok_or_else(|| unknown("constructor", name, known))
    }

    fn cases(
        &mut self,
        subjects: &[surface::Expr<'a>],
        arms: &[Arm<'a>],
        wanted: Ty,
        at: Pos,
    ) -> Result<Kind<'a>> {
        let types = self.open_types(subjects.len());
        let subjects = self.check_all(subjects, &types)?;
        let (outer, mut checked) = (self.locals.len(), Vec::with_capacity(arms.len()));
        for (patterns, body) in arms {
            let mut bound = Vec::new();
            let patterns = self.patterns(patterns, &types, &mut bound)?;
            distinct(bound.into_iter())?;
            checked.push((patterns, self.check(body, wanted)?));
            self.locals.truncate(outer);
        }
        let rows: Vec<_> = checked.iter().map(|(patterns, _)| shapes(patterns)).collect();
        let (ctors, sorts) = (&self.module.ctors, &self.module.sorts);
        let siblings = |ctor: usize| {
            let all = sorts[ctors[ctor].sort.index()].ctors.clone();
            all.map(|sibling| (sibling, ctors[sibling].fields.len())).collect()
        };
        let mut coverage = Coverage { siblings: &siblings, work: &mut self.module.work, at };
        if let Some(gap) = coverage.gap(&rows, &vec![Shape::Any; types.len()])? {
            let gap: Vec<_> = gap.iter().map(|shape| self.show_shape(shape, false)).collect();
            return Err(Cause::MissingCase(gap.join(", ")).at(at));
        }
        Ok(Kind::Match(subjects, checked))
    }

    fn patterns(
        &mut self,
        patterns: &[surface::Pattern<'a>],
        types: &[Ty],
        bound: &mut Vec<Name<'a>>,
    ) -> Result<Vec<Pattern<'a>>> {
        let check = |(pattern, &ty): (&surface::Pattern<'a>, &Ty)| {
            let surface::Pattern { name, fields } = pattern;
            if fields.is_empty() && self.is_variable(name.text, ty) {
                bound.push(*name);
                self.locals.push(Local { name: name.text, ty });
                return Ok(Pattern::Bind(name.text));
            }
            let ctor = self.known_ctor(*name)?;
            let (types, result) = self.ctor_type(ctor, &[], *name)?;
            if types.len() != fields.len() {
                return Err(arity(*name, types.len(), fields.len()));
            }
            self.expect(result, ty, name.at)?;
            Ok(Pattern::Ctor(ctor, self.patterns(fields, &types, bound)?))
        };
        patterns.iter().zip(types).map(check).collect()
    }

    /// In SMT-LIB only a nullary constructor of the matched sort is not a variable.
    fn is_variable(&self, name: &str, ty: Ty) -> bool {
        let Some(ctor) = self.ctor_named(name) else { return true };
        let ctor = &self.module.ctors[ctor.index()];
        let fits = match self.module.types.find(ty).1 {
            Node::Apply(former, _) => *former == Former::Sort(ctor.sort),
            node => matches!(node, Node::Open),
        };
        !(self.infers || (fits && ctor.fields.is_empty()))
    }

    fn show_shape(&self, shape: &Shape<usize>, nested: bool) -> String {
        let Shape::Ctor(ctor, fields) = shape else { return "_".into() };
        let mut text = self.module.ctors[*ctor].name.to_owned();
        for field in fields {
            text = text + " " + &self.show_shape(field, true);
        }
        if fields.is_empty() || (self.infers && !nested) { text } else { format!("({text})") }
    }
}

fn shapes(patterns: &[Pattern]) -> Vec<Shape<usize>> {
    let shape = |pattern: &Pattern| match pattern {
        Pattern::Bind(_) => Shape::Any,
        Pattern::Ctor(ctor, fields) => Shape::Ctor(ctor.index(), shapes(fields)),
    };
    patterns.iter().map(shape).collect()
}
