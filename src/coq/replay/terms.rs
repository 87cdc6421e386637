//! Reading the terms of a goal: their heads, their subterms, and matching.

use std::collections::BTreeMap;

use crate::coq::gallina::syntax::{Binder, Name, Term};

/// The values of a pattern's variables.
pub(super) type Binding<'t> = BTreeMap<Name, &'t Term>;

/// The head of an application and its arguments. Any other term is its own head.
pub(super) fn spine(term: &Term) -> (&Term, &[Term]) {
    match term {
        Term::Apply(head, args) => (head, args),
        _ => (term, &[]),
    }
}

/// The global at the head, as Coq printed it.
pub(super) fn head_name(term: &Term) -> Option<&Name> {
    match spine(term).0 {
        Term::Global(name) => Some(name),
        _ => None,
    }
}

/// The last `count` parts of a qualified name.
pub(super) fn suffix(name: &str, count: usize) -> &str {
    name.rmatch_indices('.').nth(count - 1).map_or(name, |(dot, _)| &name[dot + 1..])
}

/// The unqualified name at the head, or nothing, and the arguments.
pub(super) fn view(term: &Term) -> (&str, &[Term]) {
    (head_name(term).map_or("", |name| suffix(name, 1)), spine(term).1)
}

/// The sides of an equation or an equivalence.
pub(super) fn sides(term: &Term) -> Option<(&Term, &Term)> {
    match view(term) {
        ("eq", [_, left, right]) | ("iff", [left, right]) => Some((left, right)),
        _ => None,
    }
}

pub(super) fn is_connective(term: &Term) -> bool {
    matches!(view(term).0, "and" | "or" | "not" | "iff" | "ex" | "True" | "False")
}

/// Whether the head is a constant of the standard library's numbers.
pub(super) fn is_numeric(term: &Term) -> bool {
    let module = head_name(term).and_then(|name| suffix(name, 2).split_once('.'));
    matches!(module, Some(("Nat" | "Z" | "N" | "Pos", _)))
        || matches!(view(term), ("le" | "lt" | "ge" | "gt", [_, _]))
}

/// The binders at the front of a statement, and what follows them.
pub(super) fn telescope(mut term: &Term) -> (Vec<&Binder>, &Term) {
    let mut binders = vec![];
    while let Term::Forall(binder, body) = term {
        binders.push(&**binder);
        term = body;
    }
    (binders, term)
}

/// The immediate subterms, each with the names that are bound around it.
fn children(term: &Term) -> Vec<(&Term, &[Name])> {
    let free: &[Name] = &[];
    match term {
        Term::Apply(head, args) => [&**head].into_iter().chain(args).map(|t| (t, free)).collect(),
        Term::Fun(binder, body) | Term::Forall(binder, body) => {
            vec![(&binder.ty, free), (body, std::slice::from_ref(&binder.name))]
        }
        Term::Let(local) => {
            vec![(&local.value, free), (&local.body, std::slice::from_ref(&local.binder.name))]
        }
        Term::Match(cases) => {
            let arms = cases.arms.iter().map(|arm| (&arm.body, &arm.fields[..]));
            [(&cases.subject, free)].into_iter().chain(arms).collect()
        }
        _ => vec![],
    }
}

/// Every subterm, outermost first. The body of a `fix` is not entered.
pub(super) fn subterms(term: &Term) -> Vec<&Term> {
    let (mut found, mut pending) = (vec![], vec![term]);
    while let Some(next) = pending.pop() {
        found.push(next);
        pending.extend(children(next).into_iter().rev().map(|(child, _)| child));
    }
    found
}

pub(super) fn occurs(part: &Term, whole: &Term) -> bool {
    subterms(whole).into_iter().any(|term| same(part, term))
}

/// The variables that a binder outside the term binds.
pub(super) fn free_locals(term: &Term) -> Vec<&Name> {
    if let Term::Local(name) = term {
        return vec![name];
    }
    let inside = children(term).into_iter().flat_map(|(child, bound)| {
        free_locals(child).into_iter().filter(move |name| !bound.contains(name))
    });
    inside.collect()
}

pub(super) fn is_closed(term: &Term) -> bool {
    free_locals(term).is_empty()
}

/// Equality up to the names of bound variables and the qualifiers of globals.
pub(super) fn same(left: &Term, right: &Term) -> bool {
    matches(left, right, &[], &mut Binding::new())
}

/// Extends the binding so that the pattern is the term. Bound variables are not told apart, which
/// at worst suggests a tactic that Coq refuses.
pub(super) fn matches<'t>(
    pattern: &Term,
    term: &'t Term,
    variables: &[Name],
    binding: &mut Binding<'t>,
) -> bool {
    match (pattern, term) {
        (Term::Local(name), _) if variables.contains(name) => {
            is_closed(term) && same(binding.entry(name.clone()).or_insert(term), term)
        }
        (Term::Global(one), Term::Global(other)) => {
            let parts = if one.contains('.') && other.contains('.') { 2 } else { 1 };
            suffix(one, parts) == suffix(other, parts)
        }
        _ if std::mem::discriminant(pattern) != std::mem::discriminant(term) => false,
        _ => {
            let (patterns, terms) = (children(pattern), children(term));
            patterns.len() == terms.len()
                && patterns.iter().zip(&terms).all(|(p, t)| matches(p.0, t.0, variables, binding))
        }
    }
}
