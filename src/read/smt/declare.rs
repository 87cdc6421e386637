//! SMT-LIB's declarations and definitions.

use rustc_hash::FxHashSet;

use super::sexp::{Sexp, all};
use super::term::{binder, sort, term};
use crate::read::error::{Cause, Fault, Result};
use crate::read::names::nearest;
use crate::read::surface::{Binder, Claim, Constructor, Datatype, Function, Item, Name, Type};

/// The older syntax copies its type parameters into every member of a group.
const MOST_SHARED_PARAMS: usize = 16;

/// The item that a declaring command stands for.
pub(super) fn item<'a>(command: &Sexp<'a>, word: &str, args: &[Sexp<'a>]) -> Result<Item<'a>> {
    Ok(match (word, args) {
        ("declare-sort", [name]) => Item::Sort { name: name.name()?, arity: 0 },
        ("declare-sort", [name, arity]) => Item::Sort { name: name.name()?, arity: arity.count()? },
        ("define-sort", [name, params, ty]) => {
            Item::Alias { name: name.name()?, type_params: params.each(Sexp::name)?, ty: sort(ty)? }
        }
        ("declare-datatype", [name, body]) => Item::Datatypes(vec![datatype(name, body)?]),
        ("declare-datatypes", [heads, bodies]) => Item::Datatypes(datatypes(heads, bodies)?),
        ("declare-const", [name, ty]) => {
            let (type_params, ty) = parametric(ty)?;
            let (name, result) = (name.name()?, Some(sort(ty)?));
            Item::Function(Function { name, type_params, params: Vec::new(), result, body: None })
        }
        ("define-const", [name, ty, body]) => Item::Function(Function {
            name: name.name()?,
            type_params: Vec::new(),
            params: Vec::new(),
            result: Some(sort(ty)?),
            body: Some(term(body)?),
        }),
        ("declare-fun", _) => Item::Function(signature(command, args, |ty| {
            Ok(Binder { name: Name { text: "_", at: ty.at }, ty: Some(sort(ty)?.into()) })
        })?),
        ("define-fun", [head @ .., body]) => Item::Function(definition(command, head, body)?),
        ("define-fun-rec", [head @ .., body]) => {
            Item::Recursive(vec![definition(command, head, body)?])
        }
        ("define-funs-rec", [heads, bodies]) => {
            let functions = paired(heads, bodies)?.map(|(head, body)| match head.headed() {
                Some(("par", _)) => definition(head, std::slice::from_ref(head), body),
                _ => definition(head, head.items(), body),
            });
            Item::Recursive(functions.collect::<Result<_>>()?)
        }
        _ => return Err(command.unexpected(usage(word).ok_or_else(|| unknown(command, word))?)),
    })
}

fn usage(word: &str) -> Option<&'static str> {
    Some(match word {
        "declare-sort" => "`(declare-sort name arity)`",
        "define-sort" => "`(define-sort name (parameters) sort)`",
        "declare-datatype" => "`(declare-datatype name (constructors))`",
        "declare-datatypes" => "`(declare-datatypes (names) (declarations))`",
        "declare-const" => "`(declare-const name sort)`",
        "define-const" => "`(define-const name sort term)`",
        "define-fun" | "define-fun-rec" => "a name, parameters, a sort and a body",
        "define-funs-rec" => "`(define-funs-rec (signatures) (bodies))`",
        "assert" | "assert-not" | "prove" => "a command with one formula",
        "push" | "pop" => "a command with one number",
        "check-sat" => "`(check-sat)`",
        _ => return None,
    })
}

/// A slip for a command that we read, or else a command that we lack.
fn unknown(command: &Sexp, word: &str) -> Box<Fault> {
    const COMMANDS: &str = "assert assert-not prove check-sat push pop set-logic set-info \
        set-option declare-sort define-sort declare-datatype declare-datatypes declare-const \
        define-const declare-fun define-fun define-fun-rec define-funs-rec";
    let lacking = ["check-sat-assuming", "declare-codatatype", "declare-codatatypes"];
    let cause = match nearest(word, COMMANDS.split(' ')).filter(|_| !lacking.contains(&word)) {
        None => Cause::Unsupported(format!("the command `{word}`")),
        nearest => Cause::Unknown { kind: "command", name: word.into(), nearest },
    };
    cause.at(command.at)
}

/// A formula with its type parameters and its `:named` attribute.
pub(super) fn claim<'a>(sexp: &Sexp<'a>) -> Result<Claim<'a>> {
    let (type_params, formula) = parametric(sexp)?;
    Ok(Claim { name: label(formula).transpose()?, type_params, formula: term(formula)? })
}

fn label<'a>(formula: &Sexp<'a>) -> Option<Result<Name<'a>>> {
    match formula.headed()? {
        ("not", [inner]) => label(inner),
        ("!", parts) => {
            parts.windows(2).find(|pair| pair[0].word() == Some(":named")).map(|p| p[1].name())
        }
        _ => None,
    }
}

/// Splits `(par (a b) inner)`; anything else has no type parameters.
fn parametric<'s, 'a>(sexp: &'s Sexp<'a>) -> Result<(Vec<Name<'a>>, &'s Sexp<'a>)> {
    match sexp.headed() {
        Some(("par", [params, inner])) => Ok((params.each(Sexp::name)?, inner)),
        _ => Ok((Vec::new(), sexp)),
    }
}

fn paired<'s, 'a>(
    heads: &'s Sexp<'a>,
    bodies: &'s Sexp<'a>,
) -> Result<impl Iterator<Item = (&'s Sexp<'a>, &'s Sexp<'a>)>> {
    if heads.items().len() != bodies.items().len() {
        return Err(bodies.unexpected("a list with one entry for each name"));
    }
    Ok(heads.items().iter().zip(bodies.items()))
}

fn definition<'a>(whole: &Sexp<'a>, head: &[Sexp<'a>], body: &Sexp<'a>) -> Result<Function<'a>> {
    let signature = signature(whole, head, binder)?;
    Ok(Function { body: Some(term(body)?), ..signature })
}

/// `f (params) sort`, `f (par (a) ((params) sort))` or `(par (a) (f (params) sort))`
fn signature<'a>(
    whole: &Sexp<'a>,
    parts: &[Sexp<'a>],
    param: fn(&Sexp<'a>) -> Result<Binder<'a>>,
) -> Result<Function<'a>> {
    let mut type_params = Vec::new();
    let mut parts: Vec<_> = parts.iter().collect();
    if let Some(last) = parts.pop_if(|last| matches!(last.headed(), Some(("par", _)))) {
        let (params, inner) = parametric(last)?;
        type_params = params;
        parts.extend(inner.items());
    }
    let [name, params, result] = parts[..] else {
        return Err(whole.unexpected("a function's name, parameters and sort"));
    };
    let (name, params, result) = (name.name()?, params.each(param)?, Some(sort(result)?));
    Ok(Function { name, type_params, params, result, body: None })
}

fn datatypes<'a>(heads: &Sexp<'a>, bodies: &Sexp<'a>) -> Result<Vec<Datatype<'a>>> {
    if heads.items().iter().all(|head| head.items().is_empty()) {
        return older_datatypes(heads.each(Sexp::name)?, bodies);
    }
    let declare = |(head, body): (&Sexp<'a>, &Sexp<'a>)| {
        let [name, arity] = head.items() else { return Err(head.unexpected("`(name arity)`")) };
        let datatype = datatype(name, body)?;
        if datatype.type_params.len() != arity.count()? {
            return Err(arity.unexpected("the number of the datatype's parameters"));
        }
        Ok(datatype)
    };
    paired(heads, bodies)?.map(declare).collect()
}

/// Before SMT-LIB 2.6 a group shared its parameters, and its members left them out of each other.
fn older_datatypes<'a>(params: Vec<Name<'a>>, bodies: &Sexp<'a>) -> Result<Vec<Datatype<'a>>> {
    fn complete<'a>(ty: &mut Type<'a>, group: &FxHashSet<&str>, params: &[Name<'a>]) {
        match ty {
            Type::Named(name, args) if args.is_empty() && group.contains(&name.text) => {
                args.extend(params.iter().map(|&param| Type::Named(param, Vec::new())));
            }
            Type::Named(_, args) | Type::Function(args) => {
                args.iter_mut().for_each(|arg| complete(arg, group, params));
            }
        }
    }
    if let Some(extra) = params.get(MOST_SHARED_PARAMS) {
        return Err(Cause::TooLarge("the number of type parameters").at(extra.at));
    }
    let mut datatypes = bodies.each(|body| {
        let [name, ctors @ ..] = body.items() else {
            return Err(body.unexpected("`(name constructors)`"));
        };
        let (name, ctors) = (name.name()?, all(ctors, constructor)?);
        Ok(Datatype { name, type_params: params.clone(), ctors })
    })?;
    let group: FxHashSet<_> = datatypes.iter().map(|datatype| datatype.name.text).collect();
    let ctors = datatypes.iter_mut().flat_map(|datatype| &mut datatype.ctors);
    ctors.flat_map(|ctor| &mut ctor.fields).for_each(|(_, ty)| complete(ty, &group, &params));
    Ok(datatypes)
}

fn datatype<'a>(name: &Sexp<'a>, body: &Sexp<'a>) -> Result<Datatype<'a>> {
    let (type_params, ctors) = parametric(body)?;
    Ok(Datatype { name: name.name()?, type_params, ctors: ctors.each(constructor)? })
}

fn constructor<'a>(sexp: &Sexp<'a>) -> Result<Constructor<'a>> {
    let (name, fields) = sexp.items().split_first().unwrap_or((sexp, &[]));
    let fields = all(fields, |field| match field.items() {
        [selector, ty] => Ok((Some(selector.name()?), sort(ty)?)),
        _ => Err(field.unexpected("`(selector sort)`")),
    })?;
    Ok(Constructor { name: name.name()?, fields })
}
