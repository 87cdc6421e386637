//! SMT-LIB's sorts and terms, with TIP's additions.

use super::sexp::{Form, Sexp, all};
use crate::read::error::Result;
use crate::read::surface::{Arm, Binder, Binding, Builtin, Expr, Kind, LetBinding, Pattern, Type};

pub(super) fn sort<'a>(sexp: &Sexp<'a>) -> Result<Type<'a>> {
    match (sexp.headed(), sexp.items()) {
        (Some(("=>" | "->", parts @ [_, _, ..])), _) => Ok(Type::Function(all(parts, sort)?)),
        (Some(("_", [name, ..])), _) => Ok(Type::Indexed(name.name()?)),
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
                [name, value] => Ok(LetBinding { name: name.name()?, value: term(value)? }),
                _ => Err(binding.unexpected("`(name term)`")),
            })?;
            Kind::Let(bindings, boxed(body)?)
        }
        ("forall", [binders, body]) => bind(Binding::Forall, binders, body)?,
        ("exists", [binders, body]) => bind(Binding::Exists, binders, body)?,
        ("lambda", [binders, body]) if is_binder_list(binders) => {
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
            Kind::Match(vec![term(subject)?], arms(cases)?)
        }
        ("!", [inner, ..]) => return term(inner),
        ("@", [function, args @ ..]) if !args.is_empty() => {
            Kind::Apply(boxed(function)?, all(args, term)?)
        }
        ("as", [inner, ty]) => Kind::Ascribe(boxed(inner)?, Box::new(sort(ty)?)),
        ("_", [head, args @ ..]) => Kind::Underscore(boxed(head)?, all(args, term)?),
        ("let", _) => return Err(sexp.unexpected("`(let (bindings) term)`")),
        ("forall" | "exists", _) => {
            return Err(sexp.unexpected("a binder with a list of variables and one term"));
        }
        _ => call(head, args)?,
    };
    Ok(kind.at(at))
}

/// Before SMT-LIB 2.7 `lambda` was a name like any other.
fn is_binder_list(sexp: &Sexp) -> bool {
    sexp.items().first().is_some_and(|first| first.items().len() == 2)
}

fn atom<'a>(sexp: &Sexp<'a>) -> Result<Expr<'a>> {
    let refuse = |what: &str| Ok(Kind::Unsupported(what.into()).at(sexp.at));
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
        (Some(("_", [is, ctor])), [subject]) if is.symbol() == Some("is") => {
            // z3 prints the constructor with its rank.
            let ctor = ctor.items().first().unwrap_or(ctor);
            Kind::Test(ctor.name()?, Box::new(term(subject)?))
        }
        (Some(("_", [name, divisor])), [number]) if name.symbol() == Some("divisible") => {
            divisible(divisor, term(number)?)?
        }
        (Some(("_", [name, indices @ ..])), _) => {
            let name = name.name()?;
            let is_sort = |index: &Sexp| index.symbol().is_some() || !index.items().is_empty();
            if indices.iter().all(is_sort) && !UPDATERS.contains(&name.text) {
                Kind::Call(name, all(indices, sort)?, all(args, term)?)
            } else {
                Kind::Unsupported(format!("the indexed operator `{}`", name.text))
            }
        }
        (Some(("as", [inner, ty])), _) => {
            Kind::Ascribe(Box::new(call(inner, args)?.at(inner.at)), Box::new(sort(ty)?))
        }
        (Some(_), [_, ..]) => Kind::Apply(Box::new(term(head)?), all(args, term)?),
        _ => Kind::Call(head.name()?, Vec::new(), all(args, term)?),
    })
}

/// The solvers' operators that replace a field. Their index is a selector, not a sort.
const UPDATERS: [&str; 2] = ["update", "update-field"];

fn divisible<'a>(divisor: &Sexp<'a>, number: Expr<'a>) -> Result<Kind<'a>> {
    let at = divisor.at;
    let divisor_term = term(divisor)?;
    if !matches!(&divisor_term.kind, Kind::Int(value) if !value.is_zero()) {
        return Err(divisor.unexpected("a positive number"));
    }
    let remainder = Kind::Builtin(Builtin::Mod, vec![number, divisor_term]).at(at);
    Ok(Kind::Builtin(Builtin::Eq, vec![remainder, Kind::Int(0.into()).at(at)]))
}

/// The pattern and the body of a case, in the standard's syntax or in TIP's older one.
pub(super) fn case_parts<'s, 'a>(case: &'s Sexp<'a>) -> Result<[&'s Sexp<'a>; 2]> {
    match case.items() {
        [pattern, body] => Ok([pattern, body]),
        [word, pattern, body] if word.word() == Some("case") => Ok([pattern, body]),
        _ => Err(case.unexpected("`(pattern term)`")),
    }
}

fn arms<'a>(cases: &[Sexp<'a>]) -> Result<Vec<Arm<'a>>> {
    let cases: Vec<_> = cases.iter().map(case_parts).collect::<Result<_>>()?;
    let mut fields = cases.iter().flat_map(|[pattern, _]| pattern.items());
    // The standard's fields are all variables. A match that nests a pattern is outside the
    // standard, and there a field may be a constructor.
    let nests = fields.any(|field| matches!(field.form, Form::List(_)));
    let arm = |[left, body]: [&Sexp<'a>; 2]| {
        Ok(Arm { patterns: vec![pattern(left, nests)?], body: term(body)? })
    };
    cases.into_iter().map(arm).collect()
}

fn pattern<'a>(sexp: &Sexp<'a>, nests: bool) -> Result<Pattern<'a>> {
    if sexp.word() == Some("_") {
        return Ok(Pattern::Wildcard);
    }
    let (name, fields) = sexp.items().split_first().unwrap_or((sexp, &[]));
    let field = |field: &Sexp<'a>| match pattern(field, nests)? {
        Pattern::Named(name, _) if !nests => Ok(Pattern::Variable(name)),
        pattern => Ok(pattern),
    };
    Ok(Pattern::Named(name.name()?, all(fields, field)?))
}
