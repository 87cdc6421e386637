//! From written types to inferred ones and back, and the errors about names and types.

use super::checker::{Checker, SortMeaning, TypeParam};
use super::typed::Local;
use super::types::{Former, Fuel, Node, Ty, Tys};
use super::unsupported::foreign_theory;
use crate::read::error::{Cause, Fault, Result};
use crate::read::language::Notation;
use crate::read::limits::SCANNED_PER_STEP;
use crate::read::names::nearest;
use crate::read::position::Pos;
use crate::read::surface::{Binder, Name, Type};

/// An error message shows a type to this depth, and with this many arguments at each level.
const SHOWN_DEPTH: usize = 4;
const SHOWN_ARGUMENTS: usize = 12;

pub(super) fn unknown<'k>(
    kind: &'static str,
    name: Name,
    known: impl Iterator<Item = &'k str>,
) -> Box<Fault> {
    let cause = match foreign_theory(name.text) {
        Some(theory) => Cause::Unsupported(format!("{theory} (`{}` is not declared)", name.text)),
        None => Cause::Unknown { kind, name: name.text.into(), nearest: nearest(name.text, known) },
    };
    cause.at(name.at)
}

pub(super) fn arity(name: Name, wanted: usize, found: usize) -> Box<Fault> {
    Cause::Arity { name: name.text.into(), wanted, found }.at(name.at)
}

impl<'a> Checker<'a> {
    pub(super) fn binders(&mut self, binders: &[Binder<'a>]) -> Result<Vec<Local<'a>>> {
        let local =
            |b: &Binder<'a>| Ok(Local { name: b.name.text, ty: self.annotation(b.ty.as_deref())? });
        binders.iter().map(local).collect()
    }

    pub(super) fn annotation(&mut self, ty: Option<&Type<'a>>) -> Result<Ty> {
        match ty {
            Some(ty) => self.resolve(ty, self.rules.infers_polymorphism),
            None => Ok(self.module.types.open()),
        }
    }

    /// When `loose`, an unknown lower-case name is a type variable, and a sort without its
    /// arguments has them inferred.
    pub(super) fn resolve(&mut self, ty: &Type<'a>, loose: bool) -> Result<Ty> {
        let args = match ty {
            Type::Named(_, args) | Type::Function(args) => args,
            Type::Indexed(name) => {
                let other = || format!("the indexed sort `{}`", name.text);
                let feature = foreign_theory(name.text).map_or_else(other, str::to_owned);
                return Err(Cause::Unsupported(feature).at(name.at));
            }
        };
        let mut args: Tys =
            args.iter().map(|arg| self.resolve(arg, loose)).collect::<Result<_>>()?;
        let &Type::Named(name, _) = ty else {
            let result = args.pop().unwrap_or(Ty::INT);
            return Ok(self.function_type(&args, result));
        };
        self.spend(1 + self.type_params.len() / SCANNED_PER_STEP, name.at)?;
        if let Some(param) = self.type_params.iter().rfind(|param| param.name == name.text) {
            return if args.is_empty() { Ok(param.ty) } else { Err(arity(name, 0, args.len())) };
        }
        self.unsupported.refuse_sort(name)?;
        let Some(SortMeaning { vars, ty: meaning }) = self.sorts.get(name.text).cloned() else {
            if loose && args.is_empty() && name.text.starts_with(char::is_lowercase) {
                let param = self.module.types.add(Node::Param(name.text));
                self.type_params.push(TypeParam { name: name.text, ty: param });
                return Ok(param);
            }
            return Err(unknown("type", name, self.sorts.keys().copied()));
        };
        if loose && args.is_empty() {
            args = self.open_types(vars.len());
        }
        if args.len() != vars.len() {
            return Err(arity(name, vars.len(), args.len()));
        }
        self.substitute(meaning, &vars, &args, name.at)
    }

    pub(super) fn names_sort(&self, name: Name) -> bool {
        self.sorts.contains_key(name.text)
            || self.type_params.iter().any(|param| param.name == name.text)
            || self.unsupported.refuse_sort(name).is_err()
            || foreign_theory(name.text).is_some()
    }

    pub(super) fn open_types(&mut self, count: usize) -> Tys {
        (0..count).map(|_| self.module.types.open()).collect()
    }

    pub(super) fn substitute(&mut self, ty: Ty, vars: &[Ty], values: &[Ty], at: Pos) -> Result<Ty> {
        let before = self.module.types.len();
        let result = self.module.types.substitute(ty, vars, values, &mut Fuel::full());
        self.spend(vars.len() + self.module.types.len() - before, at)?;
        result.map_err(|big| big.at(at))
    }

    pub(super) fn expect(&mut self, found: Ty, wanted: Ty, at: Pos) -> Result<()> {
        if self.module.types.unify(found, wanted, &mut Fuel::full()).map_err(|big| big.at(at))? {
            return Ok(());
        }
        let [wanted, found] = [wanted, found].map(|ty| self.show(ty, 0));
        Err(Cause::Mismatch { wanted, found }.at(at))
    }

    fn show(&self, ty: Ty, depth: usize) -> String {
        let (former, args) = match self.module.types.node(ty) {
            Node::Param(name) => return (*name).into(),
            Node::Apply(former, args) if depth < SHOWN_DEPTH => (former, args),
            _ => return "_".into(),
        };
        let mut parts: Vec<_> =
            args.iter().take(SHOWN_ARGUMENTS).map(|&arg| self.show(arg, depth + 1)).collect();
        let is_juxtaposed = self.rules.notation == Notation::Juxtaposition;
        match former {
            Former::Sort(sort) => parts.insert(0, self.module.sorts[sort.index()].name.text.into()),
            Former::Function if is_juxtaposed => parts = vec![parts.join(" -> ")],
            Former::Function => parts.insert(0, "=>".into()),
        }
        let text = parts.join(" ");
        if args.is_empty() || (is_juxtaposed && depth == 0) { text } else { format!("({text})") }
    }
}
