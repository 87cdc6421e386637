//! Polymorphic theorems and rules, at given types.

use std::rc::Rc;

use super::reduce::substitute;
use crate::coq::gallina::syntax::{Binder, Name, Term, Universe};

/// A theorem that quantifies over no type.
pub(super) struct Monomorphic {
    pub claim: Term,
    /// A term that proves it.
    pub proof: String,
}

fn binds_type(binder: &Binder) -> bool {
    binder.ty == Term::Universe(Universe::Type)
}

fn leading_binders(claim: &Term) -> Vec<&Binder> {
    let (mut binders, mut rest) = (Vec::new(), claim);
    while let Term::Forall(binder, body) = rest {
        binders.push(&**binder);
        rest = body;
    }
    binders
}

/// The types that the claim quantifies over.
pub(super) fn type_parameters(claim: &Term) -> Vec<Name> {
    let binders = leading_binders(claim).into_iter().filter(|binder| binds_type(binder));
    binders.map(|binder| binder.name.clone()).collect()
}

/// The types among the arguments of a constant of this type.
pub(super) fn type_arguments(ty: &Term, args: &[Term]) -> Vec<Term> {
    let pairs = leading_binders(ty).into_iter().zip(args);
    pairs.filter(|(binder, _)| binds_type(binder)).map(|(_, arg)| arg.clone()).collect()
}

pub(super) fn at_types(name: &str, claim: &Term, types: &[Term]) -> Monomorphic {
    // Coq infers the types that come after a value.
    let leading = leading_binders(claim).into_iter().take_while(|binder| binds_type(binder));
    let args: String = leading.zip(types).map(|(_, ty)| format!(" {ty}")).collect();
    Monomorphic { claim: instantiate(claim, types), proof: format!("(@{name}{args})") }
}

fn instantiate(claim: &Term, types: &[Term]) -> Term {
    match (claim, types) {
        (Term::Forall(binder, body), [first, others @ ..]) if binds_type(binder) => {
            instantiate(&substitute(body, &binder.name, first), others)
        }
        (Term::Forall(binder, body), [_, ..]) => {
            Term::Forall(binder.clone(), Rc::new(instantiate(body, types)))
        }
        _ => claim.clone(),
    }
}
