//! The types of terms that Coq has already checked, and the unfolding of definitions.

use std::rc::Rc;

use super::reduce::{UNUSED, apply, beta, spine, substitute, substitute_all, unused_name};
use super::{Outcome, Translator, unsupported};
use crate::coq::gallina::syntax::{
    Arm, Binder, Declaration, Match, Name, Recursive, Term, Universe,
};

/// The variables that are bound around a term, outermost first.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    binders: Vec<Rc<Binder>>,
}

impl Scope {
    pub(super) fn push(&mut self, binder: Binder) {
        self.binders.push(Rc::new(binder));
    }

    fn with(&self, binder: &Rc<Binder>) -> Scope {
        let mut inner = self.clone();
        inner.binders.push(binder.clone());
        inner
    }

    pub(super) fn type_of(&self, name: &str) -> Option<&Term> {
        self.binders.iter().rev().find(|binder| &*binder.name == name).map(|binder| &binder.ty)
    }
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A type or a family of types.
    Type,
    Proof,
    /// Data, a function, a proposition or a predicate.
    Value,
}

/// The body of a function, under all its `fun`s.
pub(super) fn under_parameters(mut term: &Term) -> &Term {
    while let Term::Fun(_, body) = term {
        term = body;
    }
    term
}

fn type_of_recursive(function: &Recursive) -> Term {
    let wrap = |ty, param: &Binder| Term::Forall(Rc::new(param.clone()), Rc::new(ty));
    function.params.iter().rev().fold(function.result.clone(), wrap)
}

impl Translator<'_> {
    /// Replaces the constant at the head by its definition, if it has one.
    pub(super) fn unfold(&mut self, term: &Term) -> Outcome<Option<Term>> {
        let (Term::Global(name), args) = spine(term) else { return Ok(None) };
        Ok(match &self.global(name)?.declaration {
            Declaration::Definition(body) => Some(beta(&apply(body.clone(), args))),
            _ => None,
        })
    }

    /// Reduces at the head as far as is possible without recursion.
    pub(super) fn head_normal(&mut self, term: &Term) -> Outcome<Term> {
        let mut term = beta(term);
        loop {
            let next = match spine(&term) {
                (Term::Global(name), args) => match &self.global(name)?.declaration {
                    Declaration::Definition(body)
                        if !matches!(under_parameters(body), Term::Fix(..)) =>
                    {
                        Some(apply(body.clone(), args))
                    }
                    _ => None,
                },
                (Term::Match(cases), args) => self.chosen_arm(cases)?.map(|arm| apply(arm, args)),
                _ => None,
            };
            match next {
                Some(next) => term = beta(&next),
                None => return Ok(term),
            }
        }
    }

    /// The value of a match whose subject reduces to a constructor.
    fn chosen_arm(&mut self, cases: &Match) -> Outcome<Option<Term>> {
        let subject = self.nested(|this| this.head_normal(&cases.subject))?;
        let (head, args) = spine(&subject);
        let Some(constructor) = self.full_name(head)? else { return Ok(None) };
        for arm in &cases.arms {
            if self.global(&arm.constructor)?.full_name == constructor {
                let fields = arm.fields.iter().rev().cloned().zip(args.iter().rev().cloned());
                return Ok(Some(substitute_all(&arm.body, fields.collect())));
            }
        }
        Ok(None)
    }

    /// A variable that is not in scope is a type variable of the statement.
    pub(super) fn type_of(&mut self, term: &Term, scope: &Scope) -> Outcome<Term> {
        const TYPE: Term = Term::Universe(Universe::Type);
        match term {
            Term::Universe(_) => Ok(TYPE),
            Term::Local(name) => Ok(scope.type_of(name).cloned().unwrap_or(TYPE)),
            Term::Global(name) => Ok(self.global(name)?.ty.clone()),
            Term::Apply(head, args) => {
                let ty = self.type_of(head, scope)?;
                self.type_after(ty, args)
            }
            Term::Fun(binder, body) => {
                let result = self.type_of(body, &scope.with(binder))?;
                Ok(Term::Forall(binder.clone(), Rc::new(result)))
            }
            Term::Forall(binder, body) => self.type_of(body, &scope.with(binder)),
            Term::Let(_) => self.type_of(&beta(term), scope),
            Term::Match(cases) => self.type_of_match(cases, scope),
            Term::Fix(group, chosen) => match group.get(*chosen) {
                Some(function) => Ok(type_of_recursive(function)),
                None => unsupported("a `fix` without its function"),
            },
            Term::Other(kind) => unsupported(*kind),
        }
    }

    /// What a function of type `ty` gives for these arguments.
    pub(super) fn type_after(&mut self, mut ty: Term, args: &[Term]) -> Outcome<Term> {
        for arg in args {
            let Term::Forall(binder, result) = self.head_normal(&ty)? else {
                return unsupported("a dependent type");
            };
            ty = substitute(&result, &binder.name, arg);
        }
        Ok(ty)
    }

    fn type_of_match(&mut self, cases: &Match, scope: &Scope) -> Outcome<Term> {
        if let Some(result) = &cases.result {
            return Ok(result.clone());
        }
        let Some(arm) = cases.arms.first() else { return unsupported("a match without a type") };
        let subject_type = self.type_of(&cases.subject, scope)?;
        let subject_type = self.head_normal(&subject_type)?;
        let (fields, body) = self.open_arm(arm, &subject_type, scope)?;
        let mut inner = scope.clone();
        fields.into_iter().for_each(|field| inner.push(field));
        self.type_of(&body, &inner)
    }

    /// The fields of an arm, with their types and under names that hide nothing, and its body.
    pub(super) fn open_arm(
        &mut self,
        arm: &Arm,
        subject_type: &Term,
        scope: &Scope,
    ) -> Outcome<(Vec<Binder>, Term)> {
        let (Term::Global(name), args) = spine(subject_type) else {
            return unsupported("a dependent type");
        };
        let Declaration::Inductive(inductive) = &self.global(name)?.declaration else {
            return unsupported("a dependent type");
        };
        let ty = self.global(&arm.constructor)?.ty.clone();
        let mut ty = self.type_after(ty, args.get(..inductive.params).unwrap_or(args))?;
        let mut inner = scope.clone();
        let mut fields = Vec::new();
        let mut renaming = Vec::new();
        for field in &arm.fields {
            let Term::Forall(binder, rest) = self.head_normal(&ty)? else {
                return unsupported("a constructor with a `let`");
            };
            let name = self.fresh_variable(field, &inner);
            ty = substitute(&rest, &binder.name, &Term::Local(name.clone()));
            renaming.push((field.clone(), Term::Local(name.clone())));
            fields.push(Binder { name, ty: binder.ty.clone() });
            inner.binders.extend(fields.last().cloned().map(Rc::new));
        }
        Ok((fields, substitute_all(&arm.body, renaming)))
    }

    /// A name like `wanted` that hides no variable and no type variable.
    pub(super) fn fresh_variable(&self, wanted: &str, scope: &Scope) -> Name {
        let types = &self.state.dictionary.type_variables;
        let is_taken =
            |name: &str| scope.type_of(name).is_some() || types.iter().any(|it| it == name);
        unused_name(if wanted == UNUSED { "x" } else { wanted }, is_taken)
    }

    pub(super) fn is_proposition(&mut self, term: &Term, scope: &Scope) -> Outcome<bool> {
        let ty = self.type_of(term, scope)?;
        Ok(self.head_normal(&ty)? == Term::Universe(Universe::Prop))
    }

    /// The role of a variable of this type.
    pub(super) fn role(&mut self, ty: &Term, scope: &Scope) -> Outcome<Role> {
        if self.is_proposition(ty, scope)? {
            return Ok(Role::Proof);
        }
        let is_type = self.final_result(ty)? == Term::Universe(Universe::Type);
        Ok(if is_type { Role::Type } else { Role::Value })
    }

    /// What a function of this type gives once it has all its arguments.
    pub(super) fn final_result(&mut self, ty: &Term) -> Outcome<Term> {
        let mut ty = self.head_normal(ty)?;
        while let Term::Forall(_, result) = &ty {
            ty = self.head_normal(result)?;
        }
        Ok(ty)
    }

    /// Whether this is `Prop`, or the type of a predicate.
    pub(super) fn is_logical(&mut self, ty: &Term) -> Outcome<bool> {
        Ok(self.final_result(ty)? == Term::Universe(Universe::Prop))
    }
}
