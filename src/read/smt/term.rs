//! SMT-LIB's sorts and terms, with TIP's additions.

use super::sexp::{Form, Sexp, all};
use crate::read::error::{Cause, Result};
use crate::read::surface::{Binder, Binding, Expr, Kind, Pattern, Type};

pub(super) fn sort<'a>(sexp: &Sexp<'a>) -> Result<Type<'a>> {
    match (sexp.headed(), sexp.items()) {
        (Some(("=>" | "->", parts @ [_, _, ..])), _) => Ok(Type::Function(all(parts, sort)?)),
        (Some(("_", [name, ..])), _) | (None, [name]) => Ok(Type::Named(name.name()?, Vec::new())),
        (_, [name, args @ ..]) => Ok(Type::Named(name.name()?, all(args, sort)?)),
        _ => Ok(Type::Named(sexp.name().map_err(|_| sexp.unexpected("a sort"))?, Vec::new())),
    }
}

pub(super) fn binder<'a>(sexp: &Sexp<'a>) -> Result<Binder<'a>> {
    let [name, ty] = sexp.items() else { return Err(sexp.unexpected("`(name sort)`")) };
    Ok(Binder { name: name.name()?, ty: Some(sort(ty)?.into()) })
}

pub(super) fn term<'a>(sexp: &Sexp<'a>) -> Result<Expr<'a>> {
    let at = sexp.at;
    let boxed = |inner| term(inner).map(Box::new);
    let bind = |binding, binders: &Sexp<'a>, body| -> Result<Kind<'a>> {
        Ok(Kind::Bind(binding, binders.each(binder)?, boxed(body)?))
    };
    let Some((head, args)) = sexp.items().split_first() else { return atom(sexp) };
    let kind = match (head.word().unwrap_or(""), args) {
        ("let", [bindings, body]) => {
            let bindings = bindings.each(|binding| match binding.items() {
                [name, value] => Ok((name.name()?, term(value)?)),
                _ => Err(binding.unexpected("`(name term)`")),
            })?;
            Kind::Let(bindings, boxed(body)?)
        }
        ("forall", [binders, body]) => bind(Binding::Forall, binders, body)?,
        ("exists", [binders, body]) => bind(Binding::Exists, binders, body)?,
        ("lambda", [binders, body]) if !binders.items().is_empty() => {
            bind(Binding::Lambda, binders, body)?
        }
        ("match", [subject, cases @ ..]) => {
            let cases = match cases {
                [list] if list.headed().is_none() => list.items(),
                _ => cases,
            };
            if cases.is_empty() {
                return Err(sexp.unexpected("a match with at least one case"));
            }
            Kind::Match(vec![term(subject)?], all(cases, case)?)
        }
        ("!", [inner, ..]) => return term(inner),
        ("@", [function, args @ ..]) if !args.is_empty() => {
            Kind::Apply(boxed(function)?, all(args, term)?)
        }
        ("as", [inner, ty]) => Kind::Ascribe(boxed(inner)?, Box::new(sort(ty)?)),
        ("_", _) => call(sexp, &[])?,
        ("let", _) => return Err(sexp.unexpected("`(let (bindings) term)`")),
        ("forall" | "exists" | "lambda", _) => {
            return Err(sexp.unexpected("a binder with a list of variables and one term"));
        }
        _ => call(head, args)?,
    };
    Ok(kind.at(at))
}

fn atom<'a>(sexp: &Sexp<'a>) -> Result<Expr<'a>> {
    let refuse = |what| Err(Cause::unsupported(what).at(sexp.at));
    match sexp.form {
        Form::Word(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
            if word.contains('.') { refuse("real numbers") } else { Expr::number(word, sexp.at) }
        }
        Form::Word(word) if word.starts_with('#') => refuse("bit-vectors"),
        Form::String => refuse("strings"),
        Form::List(_) => Err(sexp.unexpected("a term")),
        _ => Ok(call(sexp, &[])?.at(sexp.at)),
    }
}

fn call<'a>(head: &Sexp<'a>, args: &[Sexp<'a>]) -> Result<Kind<'a>> {
    Ok(match (head.headed(), args) {
        (Some(("_", [is, ctor])), [subject]) if is.word() == Some("is") => {
            Kind::Test(ctor.name()?, Box::new(term(subject)?))
        }
        (Some(("_", [name, types @ ..])), _) => {
            let name = name.name()?;
            if types.iter().any(|index| index.count().is_ok()) {
                let what = format!("the indexed operator `{}`", name.text);
                return Err(Cause::Unsupported(what).at(name.at));
            }
            Kind::Call(name, all(types, sort)?, all(args, term)?)
        }
        (Some(("as", [inner, ty])), _) => {
            Kind::Ascribe(Box::new(call(inner, args)?.at(inner.at)), Box::new(sort(ty)?))
        }
        _ => Kind::Call(head.name()?, Vec::new(), all(args, term)?),
    })
}

fn case<'a>(sexp: &Sexp<'a>) -> Result<(Vec<Pattern<'a>>, Expr<'a>)> {
    match sexp.items() {
        [left, body] => Ok((vec![pattern(left)?], term(body)?)),
        [case, left, body] if case.word() == Some("case") => {
            Ok((vec![pattern(left)?], term(body)?))
        }
        _ => Err(sexp.unexpected("`(pattern term)`")),
    }
}

fn pattern<'a>(sexp: &Sexp<'a>) -> Result<Pattern<'a>> {
    let (name, fields) = sexp.items().split_first().unwrap_or((sexp, &[]));
    Ok(Pattern { name: name.name()?, fields: all(fields, pattern)? })
}
