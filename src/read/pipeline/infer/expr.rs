//! Checking expressions against the type that their place demands.

use super::checker::{Checker, distinct};
use super::typed::{Expr, Kind, Local};
use super::types::{Node, Ty, Tys};
use crate::read::error::{Cause, Result};
use crate::read::limits::SCANNED_PER_STEP;
use crate::read::position::Pos;
use crate::read::surface::{self, Binder, Binding, Builtin};

impl<'a> Checker<'a> {
    pub(super) fn check(&mut self, expr: &surface::Expr<'a>, wanted: Ty) -> Result<Expr<'a>> {
        let at = expr.at;
        let outer = self.locals.len();
        self.spend(1 + outer / SCANNED_PER_STEP, at)?;
        let kind = match &expr.kind {
            surface::Kind::Int(value) => {
                self.expect(Ty::INT, wanted, at)?;
                Kind::Int(value.clone())
            }
            surface::Kind::Call(name, types, args) => self.call(*name, types, args, wanted)?,
            surface::Kind::Builtin(op, args) => self.builtin(*op, args, wanted, at)?,
            surface::Kind::Test(ctor, subject) => self.test(*ctor, subject, wanted)?,
            surface::Kind::Apply(head, args) => self.application(head, args, wanted)?,
            surface::Kind::Underscore(head, args) => self.underscore(head, args, wanted)?,
            surface::Kind::Unsupported(feature) => return Err(Cause::unsupported(feature).at(at)),
            surface::Kind::Ascribe(inner, ty) => {
                let ty = self.annotation(Some(ty))?;
                self.expect(ty, wanted, at)?;
                return self.check(inner, ty);
            }
            surface::Kind::Let(bindings, body) => {
                let types = self.open_types(bindings.len());
                let values =
                    self.check_all(bindings.iter().map(|binding| &binding.value), &types)?;
                let names = bindings.iter().map(|binding| binding.name.text);
                self.locals.extend(names.zip(types).map(|(name, ty)| Local { name, ty }));
                Kind::Let(values, Box::new(self.check(body, wanted)?))
            }
            surface::Kind::Match(subjects, arms) => self.cases(subjects, arms, wanted, at)?,
            surface::Kind::Bind(binding, binders, body) => {
                self.binding(*binding, binders, body, wanted, at)?
            }
        };
        self.locals.truncate(outer);
        Ok(Expr { at, kind })
    }

    fn binding(
        &mut self,
        binding: Binding,
        binders: &[Binder<'a>],
        body: &surface::Expr<'a>,
        wanted: Ty,
        at: Pos,
    ) -> Result<Kind<'a>> {
        if !self.rules.binders_may_repeat {
            distinct(binders.iter().map(|binder| binder.name))?;
        }
        let locals = self.binders(binders)?;
        let types: Tys = locals.iter().map(|local| local.ty).collect();
        self.locals.extend(&locals);
        if binding == Binding::Lambda {
            let result = self.module.types.open();
            let whole = self.function_type(&types, result);
            self.expect(whole, wanted, at)?;
            let body = self.check(body, result)?;
            return Ok(self.lambda(locals, body, at));
        }
        self.quantified.extend(types);
        self.expect(Ty::BOOL, wanted, at)?;
        Ok(Kind::Bind(binding, locals, Box::new(self.check(body, Ty::BOOL)?)))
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
        let types: Tys = (0..args.len()).map(place).collect();
        let args = self.check_all(args, &types)?;
        // TIP compares values of a type parameter, meaning it to be `Int`; lowering checks that.
        let deferred = self.rules.orders_type_parameters
            && matches!(self.module.types.node(operand), Node::Param(_));
        if matches!(op, Le | Lt | Ge | Gt) && !deferred {
            self.expect(operand, Ty::INT, at)?;
        }
        Ok(Kind::Builtin(op, args))
    }
}
