//! Propositions as formulas.

use super::reduce::{UNUSED, spine};
use super::text::sorted_variables;
use super::{Instance, Outcome, Role, Scope, Translator};
use crate::coq::dictionary::KnownFact;
use crate::coq::gallina::syntax::{Sequent, Term};

#[derive(Clone, Default)]
pub(super) struct State;

impl Translator<'_> {
    pub(super) fn statement(&mut self, sequent: &Sequent, _: &[KnownFact]) -> Outcome<String> {
        self.formula(&sequent.claim, &Scope::default())
    }

    pub(super) fn formula(&mut self, term: &Term, scope: &Scope) -> Outcome<String> {
        if let Term::Forall(binder, body) = term {
            if self.role(&binder.ty, scope)? == Role::Type && &*binder.name != UNUSED {
                self.bind_type(&binder.name)?;
                return self.formula(body, scope);
            }
            let mut inner = scope.clone();
            let head = match self.bind(&mut inner, binder)? {
                Some(variable) => format!("forall {}", sorted_variables(&[variable])),
                None => format!("=> {}", self.formula(&binder.ty, scope)?),
            };
            return Ok(format!("({head} {})", self.formula(body, &inner)?));
        }
        let (head, args) = spine(term);
        let (operator, args) = match (self.full_name(head)?.as_deref(), args) {
            (Some("Coq.Init.Logic.eq"), [_, sides @ ..]) => ("=", sides),
            (Some("Coq.Init.Logic.and"), _) => ("and", args),
            (Some("Coq.Init.Logic.or"), _) => ("or", args),
            (Some("Coq.Init.Logic.not"), _) => ("not", args),
            _ => return self.program(term, scope),
        };
        Ok(super::text::call(operator, &self.terms(args, scope)?))
    }

    pub(super) fn predicate(&mut self, _: &Instance) -> Outcome<Option<String>> {
        Ok(None)
    }
}
