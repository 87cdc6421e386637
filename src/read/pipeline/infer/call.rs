//! Checking a name or a value applied to arguments.

use super::checker::{Checker, Global, UNNAMED};
use super::overload::Signature;
use super::resolve::{arity, unknown};
use super::typed::{Expr, Kind, Local};
use super::types::{Former, Node, Ty};
use crate::read::error::{Cause, Fault, Result};
use crate::read::position::Pos;
use crate::read::surface::{self, Binding, Builtin, Name, Type};

impl<'a> Checker<'a> {
    fn local_named(&self, name: Name) -> Option<usize> {
        let is_wildcard = self.rules.underscore_is_wildcard && name.text == "_";
        self.locals.iter().rposition(|local| local.name == name.text).filter(|_| !is_wildcard)
    }

    /// A local hides a declaration, and a declaration hides an operator.
    pub(super) fn call(
        &mut self,
        name: Name<'a>,
        types: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        if let Some(level) = self.local_named(name).filter(|_| types.is_empty()) {
            let ty = self.locals[level].ty;
            let is_data = matches!(self.module.types.node(ty), Node::Apply(Former::Sort(_), _));
            let is_skipped = self.rules.calls_skip_data_variables && is_data && !args.is_empty();
            if !is_skipped {
                return self.apply(
                    Expr { at: name.at, kind: Kind::Local(level) },
                    ty,
                    args,
                    wanted,
                );
            }
        }
        match self.meanings(name)?[..] {
            [] if types.is_empty() => self.undeclared(name, args, wanted),
            [] => Err(indexed_operator(name)),
            [global] => self.global_call(global, name, types, args, wanted),
            _ => self.overloaded_call(name, types, args, wanted),
        }
    }

    fn undeclared(
        &mut self,
        name: Name<'a>,
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        if let Some(op) = Builtin::named(name.text) {
            if !op.arity().contains(&args.len()) {
                return Err(arity(name, *op.arity().start(), args.len()));
            }
            return self.builtin(op, args, wanted, name.at);
        }
        if let Some(text) = name.text.strip_prefix("is-")
            && !self.meanings(Name { text, ..name })?.is_empty()
        {
            let [subject] = args else { return Err(arity(name, 1, args.len())) };
            return self.test(Name { text, ..name }, subject, wanted);
        }
        if args.is_empty()
            && let Some(digits) = name.text.strip_prefix('-')
            && digits.starts_with(|c: char| c.is_ascii_digit())
        {
            if digits.contains('.') {
                return Err(Cause::unsupported("real numbers").at(name.at));
            }
            let number = surface::Expr::number(digits, name.at)?;
            return self.builtin(Builtin::Sub, &[number], wanted, name.at);
        }
        if self.local_named(name).is_some() {
            return Err(arity(name, 0, args.len()));
        }
        let locals = self.locals.iter().map(|local| local.name);
        let locals = locals.filter(|name| !["_", UNNAMED].contains(name));
        Err(unknown("name", name, locals.chain(self.globals.keys().copied())))
    }

    /// `(_ f x)` gives types to a polymorphic name if it can, and otherwise applies a value.
    pub(super) fn underscore(
        &mut self,
        head: &surface::Expr<'a>,
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        if let surface::Kind::Call(name, _, own_args) = &head.kind
            && own_args.is_empty()
            && self.local_named(*name).is_none()
        {
            let Some(&global) = self.meanings(*name)?.last() else {
                return Err(indexed_operator(*name));
            };
            let is_polymorphic = !self.signature_of(global, &[], *name)?.type_args.is_empty();
            if let Some(types) = self.as_types(args).filter(|_| is_polymorphic) {
                return self.call(*name, &types, &[], wanted);
            }
        }
        self.application(head, args, wanted)
    }

    /// The sorts that these expressions spell, if they all do.
    fn as_types(&self, exprs: &[surface::Expr<'a>]) -> Option<Vec<Type<'a>>> {
        let as_type = |expr: &surface::Expr<'a>| {
            let surface::Kind::Call(name, _, args) = &expr.kind else { return None };
            let args = self.as_types(args)?;
            if matches!(name.text, "=>" | "->") && args.len() > 1 {
                return Some(Type::Function(args));
            }
            self.names_sort(*name).then_some(Type::Named(*name, args))
        };
        exprs.iter().map(as_type).collect()
    }

    pub(super) fn application(
        &mut self,
        head: &surface::Expr<'a>,
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let ty = self.module.types.open();
        let head = self.check(head, ty)?;
        self.apply(head, ty, args, wanted)
    }

    /// Applies a value of type `ty` to all its arguments, or to none.
    fn apply(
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
        let at = head.at;
        let function = self.function_type(&params, wanted);
        self.expect(ty, function, at)?;
        let args = self.check_all(args, &params)?;
        if self.dialect.is_curried {
            let apply = |head, arg| Expr { at, kind: Kind::Apply(vec![head, arg]) };
            return Ok(args.into_iter().fold(head, apply).kind);
        }
        Ok(Kind::Apply([head].into_iter().chain(args).collect()))
    }

    pub(super) fn function_type(&mut self, params: &[Ty], result: Ty) -> Ty {
        let types = &mut self.module.types;
        if self.dialect.is_curried {
            return params.iter().rfold(result, |rest, &param| types.function([param], rest));
        }
        types.function(params.iter().copied(), result)
    }

    pub(super) fn lambda(&self, params: Vec<Local<'a>>, body: Expr<'a>, at: Pos) -> Kind<'a> {
        let bind =
            |body, params| Expr { at, kind: Kind::Bind(Binding::Lambda, params, Box::new(body)) };
        if self.dialect.is_curried {
            return params.into_iter().rfold(body, |body, param| bind(body, vec![param])).kind;
        }
        bind(body, params).kind
    }

    fn global_call(
        &mut self,
        global: Global,
        name: Name<'a>,
        written: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let signature = self.signature_of(global, written, name)?;
        let Signature { ref params, result, .. } = signature;
        let (given, extra) = args.split_at(args.len().min(params.len()));
        let missing = &params[given.len()..];
        if (!extra.is_empty() && self.is_data(result))
            || (!missing.is_empty() && self.is_data(wanted))
        {
            return Err(arity(name, params.len(), args.len()));
        }
        let ty = if missing.is_empty() { result } else { self.function_type(missing, result) };
        // What the place says of a constructor's type helps to check its fields.
        if matches!(global, Global::Ctor(_)) {
            self.expect(ty, wanted, name.at)?;
        }
        let is_function = matches!(global, Global::Function(_));
        let can_be_partial = is_function && (!self.dialect.is_curried || missing.len() == 1);
        let kind = if missing.is_empty() || can_be_partial {
            let given = self.check_all(given, params)?;
            self.applied(global, &signature, given)
        } else {
            self.lambda_over_rest(global, &signature, given, name.at)?
        };
        self.apply(Expr { at: name.at, kind }, ty, extra, wanted)
    }

    /// A lambda that takes the arguments which the global still lacks.
    fn lambda_over_rest(
        &mut self,
        global: Global,
        signature: &Signature,
        given: &[surface::Expr<'a>],
        at: Pos,
    ) -> Result<Kind<'a>> {
        let outer = self.locals.len();
        let missing = &signature.params[given.len()..];
        self.locals.extend(missing.iter().map(|&ty| Local { name: UNNAMED, ty }));
        let mut args = self.check_all(given, &signature.params)?;
        args.extend((outer..self.locals.len()).map(|level| Expr { at, kind: Kind::Local(level) }));
        self.locals.truncate(outer);
        let body = Expr { at, kind: self.applied(global, signature, args) };
        Ok(self.lambda(missing.iter().map(|&ty| Local { name: "_", ty }).collect(), body, at))
    }

    /// Only a function may be given too few arguments.
    pub(super) fn applied(
        &mut self,
        global: Global,
        signature: &Signature,
        mut args: Vec<Expr<'a>>,
    ) -> Kind<'a> {
        match global {
            Global::Function(fun) => {
                if !signature.type_args.is_empty() {
                    self.uses.push((fun, signature.type_args.clone()));
                }
                Kind::Call(fun, signature.type_args.clone(), args)
            }
            Global::Ctor(ctor) => Kind::Ctor(ctor, signature.result, args),
            Global::Selector(ctor, field) => Kind::Select(ctor, field, Box::new(args.remove(0))),
        }
    }

    fn is_data(&self, ty: Ty) -> bool {
        let node = self.module.types.node(ty);
        !matches!(node, Node::Open | Node::Apply(Former::Function, _))
    }
}

fn indexed_operator(name: Name) -> Box<Fault> {
    Cause::Unsupported(format!("the indexed operator `{}`", name.text)).at(name.at)
}
