//! Programs as terms of the query.

use super::reduce::{apply, beta, eta, spine, substitute};
use super::text::call;
use super::{Outcome, Role, Scope, Translator, unsupported};
use crate::coq::gallina::syntax::{Declaration, Name, Term};

/// The largest unary number that is written out.
const LARGEST_NUMERAL: usize = 1_000;

impl Translator<'_> {
    /// Any term that is neither a type nor a proof.
    pub(super) fn term(&mut self, term: &Term, scope: &Scope) -> Outcome<String> {
        if self.is_proposition(term, scope)? {
            self.nested(|this| this.formula(term, scope))
        } else {
            self.program(term, scope)
        }
    }

    pub(super) fn terms(&mut self, terms: &[Term], scope: &Scope) -> Outcome<Vec<String>> {
        terms.iter().map(|term| self.term(term, scope)).collect()
    }

    /// A term whose head is no connective and no quantifier.
    pub(super) fn program(&mut self, term: &Term, scope: &Scope) -> Outcome<String> {
        self.nested(|this| match spine(term) {
            (Term::Let(_), _) | (Term::Fun(..), [_, ..]) => this.term(&beta(term), scope),
            (Term::Fun(..), []) => this.lambda(term, scope),
            (Term::Local(name), args) => this.variable(name, args, scope),
            (head @ Term::Global(name), args) => this.constant(head, name, args, scope),
            (head @ Term::Fix(..), args) => this.instance_call(head, args, scope),
            (Term::Match(cases), args) => {
                if this.is_function(term, scope)? {
                    this.instance_call(term, &[], scope)
                } else {
                    this.cases(cases, args, scope)
                }
            }
            (Term::Other(kind), _) => unsupported(*kind),
            _ => unsupported("a type as a value"),
        })
    }

    fn lambda(&mut self, term: &Term, scope: &Scope) -> Outcome<String> {
        match eta(term) {
            shorter @ Term::Fun(..) => self.instance_call(&shorter, &[], scope),
            shorter => self.program(&shorter, scope),
        }
    }

    /// Whether a term still lacks an argument other than a proof.
    fn is_function(&mut self, term: &Term, scope: &Scope) -> Outcome<bool> {
        let mut ty = self.type_of(term, scope)?;
        while let Term::Forall(binder, rest) = self.head_normal(&ty)? {
            if self.role(&binder.ty, scope)? != Role::Proof {
                return Ok(true);
            }
            ty = Term::clone(&rest);
        }
        Ok(false)
    }

    /// The arguments of `head` that are neither types nor proofs.
    fn value_arguments(
        &mut self,
        head: &Term,
        args: &[Term],
        scope: &Scope,
    ) -> Outcome<Vec<String>> {
        let mut ty = self.type_of(head, scope)?;
        let mut values = Vec::new();
        for arg in args {
            let Term::Forall(binder, rest) = self.head_normal(&ty)? else {
                return unsupported("a dependent type");
            };
            if self.role(&binder.ty, scope)? == Role::Value {
                values.push(self.term(arg, scope)?);
            }
            ty = substitute(&rest, &binder.name, arg);
        }
        Ok(values)
    }

    fn variable(&mut self, name: &Name, args: &[Term], scope: &Scope) -> Outcome<String> {
        let Some(ty) = scope.type_of(name) else { return unsupported("a type as a value") };
        if self.role(ty, scope)? != Role::Value {
            return unsupported("a proof as a value");
        }
        let variable = self.variable_name(name);
        if args.is_empty() {
            return Ok(variable);
        }
        let head = Term::Local(name.clone());
        let whole = apply(head.clone(), args);
        if self.is_function(&whole, scope)? {
            return self.instance_call(&head, args, scope);
        }
        let result = self.type_of(&whole, scope)?;
        let result = self.head_normal(&result)?;
        if let Some(truth) = self.decided(&result, false, scope)? {
            return Ok(truth);
        }
        let values = self.value_arguments(&head, args, scope)?;
        if values.is_empty() {
            return Ok(variable);
        }
        self.application(ty, &[vec![variable], values].concat())
    }

    fn constant(
        &mut self,
        head: &Term,
        name: &Name,
        args: &[Term],
        scope: &Scope,
    ) -> Outcome<String> {
        let global = self.global(name)?;
        if let Some(text) = self.builtin_call(&global.full_name, args, scope)? {
            return Ok(text);
        }
        let whole = apply(head.clone(), args);
        let is_constructor = matches!(global.declaration, Declaration::Constructor(_));
        if !is_constructor || self.is_function(&whole, scope)? {
            return self.instance_call(head, args, scope);
        }
        let ty = self.type_of(&whole, scope)?;
        let ty = self.head_normal(&ty)?;
        let Some(constructor) = self.constructor(&global.full_name, &ty)? else {
            // A constructor of `Z`, which is a function in the query.
            return self.instance_call(head, args, scope);
        };
        // A numeral nests too deeply for recursion.
        let mut count = 1;
        let mut args = args;
        while let [Term::Apply(inner, inner_args)] = args {
            if **inner != *head {
                break;
            }
            count += 1;
            args = inner_args;
        }
        if count > LARGEST_NUMERAL {
            return unsupported("a large unary number");
        }
        let innermost = call(&constructor, &self.value_arguments(head, args, scope)?);
        Ok(format!("({constructor} ").repeat(count - 1) + &innermost + &")".repeat(count - 1))
    }

    /// The query's name for a constructor of this type, if the type is a datatype there.
    fn constructor(&mut self, full_name: &str, ty: &Term) -> Outcome<Option<String>> {
        let sort = self.sort(ty)?;
        let (Term::Global(name), _) = spine(ty) else { return Ok(None) };
        let Declaration::Inductive(inductive) = &self.global(name)?.declaration else {
            return Ok(None);
        };
        let label = |name: &'_ str| name.rsplit('.').next().map(str::to_owned);
        let position =
            inductive.constructors.iter().position(|it| label(&it.name) == label(full_name));
        Ok(position.and_then(|position| self.state.constructors.get(&sort)?.get(position).cloned()))
    }
}
