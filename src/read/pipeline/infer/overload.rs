//! Names with several meanings, told apart by their types.

use smallvec::SmallVec;

use super::checker::{Checker, Global};
use super::resolve::arity;
use super::typed::{CtorIx, Kind};
use super::types::{Ty, Tys};
use crate::read::error::{Cause, Fault, Result};
use crate::read::position::Pos;
use crate::read::surface::{self, Name, Type};

/// The type of one use of a global.
pub(super) struct Signature {
    pub type_args: Tys,
    pub params: Tys,
    pub result: Ty,
}

struct Candidate {
    global: Global,
    signature: Signature,
}

impl<'a> Checker<'a> {
    pub(super) fn meanings(&self, name: Name) -> Result<SmallVec<[Global; 1]>> {
        self.unsupported.refuse_term(name)?;
        Ok(self.globals.get(name.text).cloned().unwrap_or_default())
    }

    /// Adds a meaning to a name, unless it has one of the same type.
    pub(super) fn declare_global(&mut self, name: Name<'a>, global: Global) -> Result<()> {
        let mut meanings = self.globals.remove(name.text).unwrap_or_default();
        meanings.retain(|&mut known| !self.is_of_builtin_list(known));
        for &known in &meanings {
            if !self.rules.overloads_names || self.have_one_type(known, global, name)? {
                return Err(Cause::Duplicate(name.text.into()).at(name.at));
            }
        }
        meanings.push(global);
        self.globals.insert(name.text, meanings);
        Ok(())
    }

    /// A script's own declaration hides these.
    fn is_of_builtin_list(&self, global: Global) -> bool {
        let (Global::Ctor(ctor) | Global::Selector(ctor, _)) = global else { return false };
        let sort = self.module.sorts[self.module.ctors[ctor.index()].sort.index()].name;
        sort.at == Pos::START && sort.text == "List" && self.dialect.has_list
    }

    fn have_one_type(&mut self, a: Global, b: Global, name: Name) -> Result<bool> {
        self.spend(1, name.at)?;
        let mut a = self.signature_of(a, &[], name)?;
        let mut b = self.signature_of(b, &[], name)?;
        a.params.push(a.result);
        b.params.push(b.result);
        Ok(a.type_args.len() == b.type_args.len()
            && a.params.len() == b.params.len()
            && self.module.types.can_unify(&a.params, &b.params))
    }

    /// The type of a global at the written type arguments, or else at open ones.
    pub(super) fn signature_of(
        &mut self,
        global: Global,
        written: &[Type<'a>],
        name: Name,
    ) -> Result<Signature> {
        let (vars, mut params, mut result) = match global {
            Global::Function(fun) => {
                let decl = &self.module.functions[fun.index()];
                (decl.vars.clone(), decl.params.iter().map(|param| param.ty).collect(), decl.result)
            }
            Global::Ctor(ctor) | Global::Selector(ctor, _) => {
                let ctor = &self.module.ctors[ctor.index()];
                let sort = &self.module.sorts[ctor.sort.index()];
                match global {
                    Global::Selector(_, field) => {
                        (sort.vars.clone(), Tys::from_slice(&[sort.ty]), ctor.fields[field])
                    }
                    _ => (sort.vars.clone(), ctor.fields.clone(), sort.ty),
                }
            }
        };
        let type_args = match written.len() {
            0 => self.open_types(vars.len()),
            count if count != vars.len() => return Err(arity(name, vars.len(), count)),
            _ => written.iter().map(|ty| self.annotation(Some(ty))).collect::<Result<_>>()?,
        };
        if !vars.is_empty() {
            for ty in [&mut result].into_iter().chain(&mut params) {
                *ty = self.substitute(*ty, &vars, &type_args, name.at)?;
            }
        }
        Ok(Signature { type_args, params, result })
    }

    /// Narrows the meanings down by the place of the call, and then by each argument in turn.
    pub(super) fn overloaded_call(
        &mut self,
        name: Name<'a>,
        written: &[Type<'a>],
        args: &[surface::Expr<'a>],
        wanted: Ty,
    ) -> Result<Kind<'a>> {
        let mut candidates = Vec::new();
        for global in self.meanings(name)? {
            self.spend(1 + args.len(), name.at)?;
            if let Ok(signature) = self.signature_of(global, written, name)
                && signature.params.len() == args.len()
                && self.module.types.can_unify(&[signature.result], &[wanted])
            {
                candidates.push(Candidate { global, signature });
            }
        }
        let mut checked = Vec::new();
        let mut types = Tys::new();
        for (place, arg) in args.iter().enumerate() {
            let ty = match &candidates[..] {
                [only] => only.signature.params[place],
                _ => self.module.types.open(),
            };
            checked.push(self.check(arg, ty)?);
            types.push(ty);
            candidates.retain(|known| self.module.types.can_unify(&known.signature.params, &types));
        }
        let Candidate { global, signature } = the_only(candidates, name)?;
        for (&ty, &param) in types.iter().zip(&signature.params) {
            self.expect(ty, param, name.at)?;
        }
        self.expect(signature.result, wanted, name.at)?;
        Ok(self.applied(global, &signature, checked))
    }

    /// The constructors of this name that can build a value of the type.
    pub(super) fn fitting_ctors(&mut self, name: Name, ty: Ty) -> Result<Vec<CtorIx>> {
        let mut fitting = Vec::new();
        for global in self.meanings(name)? {
            let Global::Ctor(ctor) = global else { continue };
            let result = self.signature_of(global, &[], name)?.result;
            if self.module.types.can_unify(&[result], &[ty]) {
                fitting.push(ctor);
            }
        }
        Ok(fitting)
    }
}

pub(super) fn the_only<T>(mut fitting: Vec<T>, name: Name) -> Result<T> {
    match fitting.pop() {
        Some(only) if fitting.is_empty() => Ok(only),
        Some(_) => Err(ambiguity(name, "several; say which with `as`")),
        None => Err(ambiguity(name, "none")),
    }
}

fn ambiguity(name: Name, count: &str) -> Box<Fault> {
    let wanted = format!("one declaration of `{}` that fits here", name.text);
    Cause::Mismatch { wanted, found: count.into() }.at(name.at)
}
