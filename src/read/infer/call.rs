//! Checking a name applied to arguments.

use super::resolve::{arity, unknown};
use super::typed::{CtorIx, Expr, FunIx, Kind, Local};
use super::types::{Former, Node, Ty, Tys};
use super::{Checker, Global};
use crate::read::error::Result;
use crate::read::surface::{self, Binding, Builtin, Name, Type};

impl<'a> Checker<'a> {
    /// A local hides a declaration, and a declaration hides an operator.
    pub(super) fn call(
        &mut self,
        name: Name<'a>,
        types: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let at = name.at;
        let local = self.locals.iter().rposition(|local| local.name == name.text);
        if let Some(level) = local.filter(|_| name.text != "_") {
            let ty = self.locals[level].ty;
            let data = matches!(self.module.types.find(ty).1, Node::Apply(Former::Sort(_), _));
            // Solvers let a script call a function whose name a variable has taken.
            if self.infers || args.is_empty() || !data || !self.globals.contains_key(name.text) {
                return self.apply(Expr { at, kind: Kind::Local(level) }, ty, args, wanted);
            }
        }
        match self.globals.get(name.text).copied() {
            Some(Global::Function(fun)) => self.function_call(fun, name, types, args, wanted),
            Some(Global::Ctor(ctor)) => self.construction(ctor, name, types, args, wanted),
            Some(Global::Selector(ctor, field)) => {
                let [subject] = args else { return Err(arity(name, 1, args.len())) };
                let (fields, ty) = self.ctor_type(ctor, types, name)?;
                let subject = self.check(subject, ty)?;
                self.expect(fields[field], wanted, at)?;
                Ok(Kind::Select(ctor, field, Box::new(subject)))
            }
            None => self.undeclared(name, args, wanted),
        }
    }

    fn undeclared(
        &mut self,
        name: Name<'a>,
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        if let Some(op) = Builtin::named(name.text) {
            let (least, most) = op.arity();
            if !(least..=most).contains(&args.len()) {
                return Err(arity(name, least, args.len()));
            }
            return self.builtin(op, args, wanted, name.at);
        }
        if let Some(text) = name.text.strip_prefix("is-").filter(|c| self.ctor_named(c).is_some()) {
            let [subject] = args else { return Err(arity(name, 1, args.len())) };
            return self.test(Name { text, ..name }, subject, wanted);
        }
        if args.is_empty()
            && let Some(digits) = name.text.strip_prefix('-')
            && digits.starts_with(|c: char| c.is_ascii_digit())
        {
            let number = surface::Expr::number(digits, name.at)?;
            return self.builtin(Builtin::Sub, &[number], wanted, name.at);
        }
        let locals = self.locals.iter().map(|local| local.name).filter(|name| *name != "_");
        Err(unknown("name", name, locals.chain(self.globals.keys().copied())))
    }

    /// Applies a value of type `ty` to all its arguments at once, or to none.
    pub(super) fn apply(
        &mut self,
        head: Expr<'a>,
        ty: Ty,
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        if args.is_empty() {
            self.expect(ty, wanted, head.at)?;
            return Ok(head.kind);
        }
        let params = self.open_types(args.len());
        let function = self.module.types.function(params.iter().copied(), wanted);
        self.expect(ty, function, head.at)?;
        Ok(Kind::Apply([head].into_iter().chain(self.check_all(args, &params)?).collect()))
    }

    /// Puts the written type arguments, or else open ones, for `vars` in each of `signature`.
    fn instantiate(
        &mut self,
        vars: &[Ty],
        written: &[Type<'a>],
        signature: &mut [Ty],
        name: Name,
    ) -> Result<Tys> {
        let values = match written.len() {
            0 => self.open_types(vars.len()),
            count if count != vars.len() => return Err(arity(name, vars.len(), count)),
            _ => written.iter().map(|ty| self.annotation(Some(ty))).collect::<Result<_>>()?,
        };
        if !vars.is_empty() {
            for ty in signature {
                *ty = self.substitute(*ty, vars, &values, name.at)?;
            }
        }
        Ok(values)
    }

    /// The types of the fields and of the result at one use of a constructor.
    pub(super) fn ctor_type(
        &mut self,
        ctor: CtorIx,
        written: &[Type<'a>],
        name: Name,
    ) -> Result<(Tys, Ty)> {
        let ctor = &self.module.ctors[ctor.index()];
        let sort = &self.module.sorts[ctor.sort.index()];
        let mut signature: Tys = [sort.ty].into_iter().chain(ctor.fields.iter().copied()).collect();
        self.instantiate(&sort.vars.clone(), written, &mut signature, name)?;
        let result = signature.remove(0);
        Ok((signature, result))
    }

    fn function_call(
        &mut self,
        fun: FunIx,
        name: Name<'a>,
        written: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let decl = &self.module.functions[fun.index()];
        let mut params: Tys =
            [decl.result].into_iter().chain(decl.params.iter().map(|param| param.ty)).collect();
        let type_args = self.instantiate(&decl.vars.clone(), written, &mut params, name)?;
        let result = params.remove(0);
        if !type_args.is_empty() {
            self.uses.push((fun, type_args.clone()));
        }
        let (given, extra) = args.split_at(args.len().min(params.len()));
        if !extra.is_empty() && self.is_data(result) {
            return Err(arity(name, params.len(), args.len()));
        }
        let ty = self.remainder(&params, given.len(), result, wanted, name)?;
        let kind = Kind::Call(fun, type_args, self.check_all(given, &params)?);
        self.apply(Expr { at: name.at, kind }, ty, extra, wanted)
    }

    fn is_data(&self, ty: Ty) -> bool {
        let node = self.module.types.find(ty).1;
        !matches!(node, Node::Open | Node::Apply(Former::Function, _))
    }

    /// The type of something with these parameters once it has `given` arguments.
    fn remainder(
        &mut self,
        params: &[Ty],
        given: usize,
        result: Ty,
        wanted: Ty,
        name: Name,
    ) -> Result<Ty> {
        match params.get(given..) {
            Some([]) => Ok(result),
            Some(missing) if !self.is_data(wanted) => {
                Ok(self.module.types.function(missing.iter().copied(), result))
            }
            _ => Err(arity(name, params.len(), given)),
        }
    }

    /// A constructor with too few arguments becomes a lambda over the rest.
    fn construction(
        &mut self,
        ctor: CtorIx,
        name: Name<'a>,
        written: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let (at, outer) = (name.at, self.locals.len());
        let (fields, result) = self.ctor_type(ctor, written, name)?;
        let ty = self.remainder(&fields, args.len(), result, wanted, name)?;
        self.expect(ty, wanted, at)?;
        let missing: Vec<_> =
            fields[args.len()..].iter().map(|&ty| Local { name: "_", ty }).collect();
        self.locals.extend(&missing);
        let mut args = self.check_all(args, &fields)?;
        args.extend((outer..self.locals.len()).map(|level| Expr { at, kind: Kind::Local(level) }));
        let kind = Kind::Ctor(ctor, result, args);
        if missing.is_empty() {
            return Ok(kind);
        }
        Ok(Kind::Bind(Binding::Lambda, missing, Box::new(Expr { at, kind })))
    }
}
