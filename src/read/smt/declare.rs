//! SMT-LIB's declarations and definitions.

use rustc_hash::FxHashSet;

use super::sexp::{Sexp, all, unannotated};
use super::term::{binder, sort, term};
use crate::read::error::{Cause, Fault, Result};
use crate::read::names::nearest;
use crate::read::surface::{
    Binder, Claim, Constructor, Datatype, Field, Function, Item, Name, Type,
};

/// The older syntax copies its type parameters into every member of a group.
const MOST_SHARED_PARAMS: usize = 16;

/// The item that a declaring command stands for.
pub(super) fn item<'a>(command: &Sexp<'a>, word: &str, args: &[Sexp<'a>]) -> Result<Item<'a>> {
    let args = unannotated(args, 1);
    Ok(match (word, &args[..]) {
        ("declare-sort", [name]) => Item::Sort { name: name.name()?, arity: 0 },
        ("declare-sort", [name, arity]) => Item::Sort { name: name.name()?, arity: arity.count()? },
        ("define-sort", [name, params, ty]) => {
            Item::Alias { name: name.name()?, type_params: params.each(Sexp::name)?, ty: sort(ty)? }
        }
        ("declare-datatype", [name, body]) => Item::Datatypes(vec![datatype(name, body)?]),
        ("declare-datatypes", [heads, bodies]) => Item::Datatypes(datatypes(heads, bodies)?),
        ("declare-codatatype", [name, body]) => Item::Codatatypes(vec![datatype(name, body)?]),
        ("declare-codatatypes", [heads, bodies]) => Item::Codatatypes(datatypes(heads, bodies)?),
        ("declare-const", [name, ty]) => {
            let (type_params, ty) = parametric(ty)?;
            let name = name.name()?;
            let result = Some(sort(ty)?);
            Item::Function(Function { name, type_params, params: Vec::new(), result, body: None })
        }
        ("define-const", [name, ty, body]) => Item::Function(Function {
            name: name.name()?,
            type_params: Vec::new(),
            params: Vec::new(),
            result: Some(sort(ty)?),
            body: Some(term(body)?),
        }),
        ("declare-fun", _) => Item::Function(declaration(command, &args)?),
        ("define-fun", _) => Item::Function(definition(command, &args)?),
        ("define-fun-rec", _) => Item::Recursive(vec![definition(command, &args)?]),
        ("define-funs-rec", [heads, bodies]) => {
            let functions = paired(heads, bodies)?.map(|(head, body)| {
                let mut parts = match head.headed() {
                    Some(("par", _)) => vec![head],
                    _ => unannotated(head.items(), 1),
                };
                parts.push(body);
                definition(head, &parts)
            });
            Item::Recursive(functions.collect::<Result<_>>()?)
        }
        ("assert", [formula]) => Item::Assert(claim(formula)?),
        ("prove" | "assert-not", [formula]) => Item::Goal(claim(formula)?),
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
        "declare-sort-parameter" => "`(declare-sort-parameter name)`",
        "check-sat-assuming" => "`(check-sat-assuming (formulas))`",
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
    let cause = match nearest(word, COMMANDS.split(' ')) {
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

fn declaration<'a>(whole: &Sexp<'a>, parts: &[&Sexp<'a>]) -> Result<Function<'a>> {
    let (type_params, parts) = opened(parts)?;
    let [name, params, result] = parts[..] else {
        return Err(whole.unexpected("a function's name, parameters and sort"));
    };
    let params = params.each(|ty| {
        Ok(Binder { name: Name { text: "_", at: ty.at }, ty: Some(sort(ty)?.into()) })
    })?;
    Ok(Function {
        name: name.name()?,
        type_params,
        params,
        result: Some(sort(result)?),
        body: None,
    })
}

fn definition<'a>(whole: &Sexp<'a>, parts: &[&Sexp<'a>]) -> Result<Function<'a>> {
    let (type_params, parts) = opened(parts)?;
    let [name, params, result, body] = parts[..] else {
        return Err(whole.unexpected("a name, parameters, a sort and a body"));
    };
    let name = name.name()?;
    let params = params.each(binder)?;
    let result = Some(sort(result)?);
    Ok(Function { name, type_params, params, result, body: Some(term(body)?) })
}

/// The type parameters of a function, and its other parts without the `par` around them. TIP
/// writes `f (par (a) ((params) sort))` or `(par (a) (f (params) sort))`, and Why3
/// `f (par (a) (params) sort)`. The body may be inside or outside.
fn opened<'s, 'a>(parts: &[&'s Sexp<'a>]) -> Result<(Vec<Name<'a>>, Vec<&'s Sexp<'a>>)> {
    for (place, part) in parts.iter().enumerate().take(2) {
        let Some(("par", [type_params, inside @ ..])) = part.headed() else { continue };
        let inside = if let [wrapped] = inside { wrapped.items() } else { inside };
        let parts = [&parts[..place], &unannotated(inside, 1), &parts[place + 1..]].concat();
        return Ok((type_params.each(Sexp::name)?, parts));
    }
    Ok((Vec::new(), parts.to_vec()))
}

fn datatypes<'a>(heads: &Sexp<'a>, bodies: &Sexp<'a>) -> Result<Vec<Datatype<'a>>> {
    if heads.items().iter().all(|head| head.items().is_empty()) {
        return older_datatypes(heads.each(Sexp::name)?, bodies);
    }
    let declare = |(head, body): (&Sexp<'a>, &Sexp<'a>)| {
        let [name, arity] = unannotated(head.items(), 1)[..] else {
            return Err(head.unexpected("`(name arity)`"));
        };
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
            Type::Indexed(_) => {}
        }
    }
    if let Some(extra) = params.get(MOST_SHARED_PARAMS) {
        return Err(Cause::TooLarge("the number of type parameters").at(extra.at));
    }
    let mut datatypes = bodies.each(|body| {
        let [name, ctors @ ..] = body.items() else {
            return Err(body.unexpected("`(name constructors)`"));
        };
        let name = name.name()?;
        let ctors = all(ctors, constructor)?;
        Ok(Datatype { name, type_params: params.clone(), ctors })
    })?;
    let group: FxHashSet<_> = datatypes.iter().map(|datatype| datatype.name.text).collect();
    let ctors = datatypes.iter_mut().flat_map(|datatype| &mut datatype.ctors);
    ctors
        .flat_map(|ctor| &mut ctor.fields)
        .for_each(|field| complete(&mut field.ty, &group, &params));
    Ok(datatypes)
}

fn datatype<'a>(name: &Sexp<'a>, body: &Sexp<'a>) -> Result<Datatype<'a>> {
    let (type_params, ctors) = parametric(body)?;
    Ok(Datatype { name: name.name()?, type_params, ctors: ctors.each(constructor)? })
}

fn constructor<'a>(sexp: &Sexp<'a>) -> Result<Constructor<'a>> {
    let (name, fields) = sexp.items().split_first().unwrap_or((sexp, &[]));
    let field = |field: &Sexp<'a>| match unannotated(field.items(), 1)[..] {
        [selector, ty] => Ok(Field { selector: Some(selector.name()?), ty: sort(ty)? }),
        _ => Err(field.unexpected("`(selector sort)`")),
    };
    let fields = unannotated(fields, 0).into_iter().map(field).collect::<Result<_>>()?;
    Ok(Constructor { name: name.name()?, fields })
}

/// Makes an item polymorphic in those of the script's sort parameters that it mentions.
pub(super) fn bind_sort_parameters<'a>(item: &mut Item<'a>, parameters: &FxHashSet<&str>) {
    let add = |bound: &mut Vec<Name<'a>>, name: Name<'a>| {
        if parameters.contains(name.text) && bound.iter().all(|known| known.text != name.text) {
            bound.push(name);
        }
    };
    let functions = match item {
        Item::Assert(Claim { type_params, formula, .. })
        | Item::Goal(Claim { type_params, formula, .. }) => {
            return formula.visit_sort_names(&mut |name| add(type_params, name));
        }
        Item::Function(function) => std::slice::from_mut(function),
        Item::Recursive(functions) => functions,
        _ => return,
    };
    for Function { type_params, params, result, .. } in functions {
        let types = params.iter().filter_map(|param| param.ty.as_deref()).chain(result.as_ref());
        types.for_each(|ty| ty.visit_names(&mut |name| add(type_params, name)));
    }
}
