//! Substitution and the reductions that need no declarations.

use std::rc::Rc;

use crate::coq::gallina::syntax::{Arm, Binder, LetIn, Match, Name, Recursive, Term};

/// The name of a variable that nothing mentions.
pub(super) const UNUSED: &str = "_";

/// The head of an application and its arguments. Any other term is its own head.
pub(super) fn spine(term: &Term) -> (&Term, &[Term]) {
    match term {
        Term::Apply(head, args) => (head, args),
        _ => (term, &[]),
    }
}

pub(super) fn apply(head: Term, args: &[Term]) -> Term {
    match head {
        _ if args.is_empty() => head,
        Term::Apply(head, first) => Term::Apply(head, [&first, args].concat()),
        _ => Term::Apply(Rc::new(head), args.to_vec()),
    }
}

pub(super) fn abstracted(binders: &[Binder], body: Term) -> Term {
    let wrap = |body, binder: &Binder| Term::Fun(Rc::new(binder.clone()), Rc::new(body));
    binders.iter().rev().fold(body, wrap)
}

/// Reduces the applied `fun`s and the `let`s at the head.
pub(super) fn beta(term: &Term) -> Term {
    let mut term = term.clone();
    loop {
        term = match spine(&term) {
            (Term::Fun(binder, body), [first, rest @ ..]) => {
                apply(substitute(body, &binder.name, first), rest)
            }
            (Term::Let(local), args) => {
                apply(substitute(&local.body, &local.binder.name, &local.value), args)
            }
            _ => return term,
        };
    }
}

/// Turns `fun x => f x` into `f`, from the inside out.
pub(super) fn eta(term: &Term) -> Term {
    let Term::Fun(binder, body) = term else { return term.clone() };
    let body = eta(body);
    if let (head, [first @ .., Term::Local(last)]) = spine(&body) {
        let shorter = apply(head.clone(), first);
        if *last == binder.name && !free_variables(&shorter).contains(last) {
            return shorter;
        }
    }
    Term::Fun(binder.clone(), Rc::new(body))
}

/// The first of `wanted`, `wanted0`, `wanted1`, ... that is not taken.
pub(super) fn unused_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let mut name = wanted.to_owned();
    let mut number = 0;
    while is_taken(&name) {
        name = format!("{wanted}{number}");
        number += 1;
    }
    name.into()
}

/// Calls `visit` on every subterm, with the names that are bound around it.
pub(super) fn walk(term: &Term, bound: &mut Vec<Name>, visit: &mut impl FnMut(&Term, &[Name])) {
    visit(term, bound);
    let outside = bound.len();
    match term {
        Term::Universe(_) | Term::Local(_) | Term::Global(_) | Term::Other(_) => {}
        Term::Apply(head, args) => {
            walk(head, bound, visit);
            args.iter().for_each(|arg| walk(arg, bound, visit));
        }
        Term::Fun(binder, body) | Term::Forall(binder, body) => {
            walk(&binder.ty, bound, visit);
            bound.push(binder.name.clone());
            walk(body, bound, visit);
        }
        Term::Let(local) => {
            walk(&local.binder.ty, bound, visit);
            walk(&local.value, bound, visit);
            bound.push(local.binder.name.clone());
            walk(&local.body, bound, visit);
        }
        Term::Match(cases) => {
            walk(&cases.subject, bound, visit);
            for arm in &cases.arms {
                bound.extend(arm.fields.iter().cloned());
                walk(&arm.body, bound, visit);
                bound.truncate(outside);
            }
        }
        Term::Fix(group, _) => {
            for function in group.iter() {
                bound.extend(group.iter().map(|member| member.name.clone()));
                for param in &function.params {
                    walk(&param.ty, bound, visit);
                    bound.push(param.name.clone());
                }
                walk(&function.result, bound, visit);
                walk(&function.body, bound, visit);
                bound.truncate(outside);
            }
        }
    }
    bound.truncate(outside);
}

/// In the order in which they first occur.
pub(super) fn free_variables(term: &Term) -> Vec<Name> {
    let mut free = Vec::new();
    walk(term, &mut Vec::new(), &mut |part, bound| {
        if let Term::Local(name) = part
            && !bound.contains(name)
            && !free.contains(name)
            && &**name != UNUSED
        {
            free.push(name.clone());
        }
    });
    free
}

pub(super) fn substitute(body: &Term, name: &Name, value: &Term) -> Term {
    substitute_all(body, vec![(name.clone(), value.clone())])
}

/// Replaces several variables at once, and renames the binders that would capture one.
pub(super) fn substitute_all(body: &Term, mut values: Vec<(Name, Term)>) -> Term {
    values.retain(|(name, value)| &**name != UNUSED && *value != Term::Local(name.clone()));
    if values.is_empty() {
        return body.clone();
    }
    let mut avoided = Vec::new();
    for (_, value) in &values {
        // A global is printed by its name, so a binder can capture it too.
        walk(value, &mut Vec::new(), &mut |part, bound| match part {
            Term::Local(name) | Term::Global(name) if !bound.contains(name) => {
                avoided.push(name.clone());
            }
            _ => {}
        });
    }
    Substitution { whole: body, values, avoided, numbers_binders: false }.term(body)
}

/// The same term for all that differ only in the names of bound variables.
pub(super) fn with_numbered_binders(term: &Term) -> Term {
    Substitution { whole: term, values: Vec::new(), avoided: Vec::new(), numbers_binders: true }
        .term(term)
}

struct Substitution<'a> {
    whole: &'a Term,
    /// A later entry hides an earlier one.
    values: Vec<(Name, Term)>,
    avoided: Vec<Name>,
    numbers_binders: bool,
}

impl Substitution<'_> {
    /// Goes under a binder, and gives its new name.
    fn enter(&mut self, name: &Name) -> Name {
        let mut new = name.clone();
        if self.numbers_binders {
            new = self.values.len().to_string().into();
        } else if &**name != UNUSED && self.avoided.contains(name) {
            let mut taken = self.avoided.clone();
            walk(self.whole, &mut Vec::new(), &mut |part, bound| {
                if let Term::Local(name) | Term::Global(name) = part {
                    taken.push(name.clone());
                    taken.extend(bound.iter().cloned());
                }
            });
            new = unused_name(name, |candidate| taken.iter().any(|name| &**name == candidate));
            self.avoided.push(new.clone());
        }
        self.values.push((name.clone(), Term::Local(new.clone())));
        new
    }

    fn binder(&mut self, binder: &Binder) -> Binder {
        let ty = self.term(&binder.ty);
        Binder { name: self.enter(&binder.name), ty }
    }

    fn term(&mut self, term: &Term) -> Term {
        let outside = self.values.len();
        let result = match term {
            Term::Universe(_) | Term::Global(_) | Term::Other(_) => term.clone(),
            Term::Local(name) => {
                let entry = self.values.iter().rev().find(|(other, _)| other == name);
                entry.filter(|_| &**name != UNUSED).map_or(term, |(_, value)| value).clone()
            }
            Term::Apply(head, args) => {
                let args: Vec<Term> = args.iter().map(|arg| self.term(arg)).collect();
                apply(self.term(head), &args)
            }
            Term::Fun(binder, body) => {
                Term::Fun(self.binder(binder).into(), self.term(body).into())
            }
            Term::Forall(binder, body) => {
                Term::Forall(self.binder(binder).into(), self.term(body).into())
            }
            Term::Let(local) => {
                let value = self.term(&local.value);
                let binder = self.binder(&local.binder);
                Term::Let(Rc::new(LetIn { binder, value, body: self.term(&local.body) }))
            }
            Term::Match(cases) => {
                let result = cases.result.as_ref().filter(|_| !self.numbers_binders);
                Term::Match(Rc::new(Match {
                    subject: self.term(&cases.subject),
                    result: result.map(|ty| self.term(ty)),
                    arms: cases.arms.iter().map(|arm| self.arm(arm)).collect(),
                }))
            }
            Term::Fix(group, chosen) => {
                let names: Vec<Name> = group.iter().map(|it| self.enter(&it.name)).collect();
                let members = group.iter().zip(names);
                Term::Fix(members.map(|(it, name)| self.recursive(it, name)).collect(), *chosen)
            }
        };
        self.values.truncate(outside);
        result
    }

    fn arm(&mut self, arm: &Arm) -> Arm {
        let outside = self.values.len();
        let fields = arm.fields.iter().map(|field| self.enter(field)).collect();
        let body = self.term(&arm.body);
        self.values.truncate(outside);
        Arm { constructor: arm.constructor.clone(), params: arm.params, fields, body }
    }

    fn recursive(&mut self, function: &Recursive, name: Name) -> Recursive {
        let outside = self.values.len();
        let params = function.params.iter().map(|param| self.binder(param)).collect();
        let result = self.term(&function.result);
        let body = self.term(&function.body);
        self.values.truncate(outside);
        Recursive { name, params, decreasing: function.decreasing, result, body }
    }
}
