//! Propositions as Boolean terms: connectives, quantifiers, equality and the order of `nat`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::reduce::{apply, beta, spine};
use super::relations::Relation;
use super::text::{call, sorted_variables};
use super::{Outcome, Role, Scope, Translator};
use crate::coq::gallina::syntax::{Binder, Term};

/// What the translation of propositions remembers.
#[derive(Clone, Default)]
pub(super) struct State {
    /// The inductive predicates that are no functions, by their names in the query.
    pub relations: BTreeMap<String, Relation>,
    /// How many premises have been given a derivation.
    pub derived_premises: usize,
    /// The relations that the goal also speaks of apart from their derivations.
    pub concluded: Vec<String>,
    /// Whether the goal is done, so that what is being translated is a fact.
    pub is_past_goal: bool,
    /// Each function of the query at its types and parameters.
    pub calls: Vec<Term>,
    /// Whether `Permutation` is to keep its rules.
    pub derives_permutations: bool,
    /// Whether it has been translated into counts.
    pub counts_permutations: bool,
}

/// Where a proposition stands. The quantifiers of the first two become the goal's variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Conclusion,
    Premise,
    Elsewhere,
}

impl Place {
    /// The place of the left side of an implication that stands here.
    fn of_antecedent(self) -> Place {
        if self == Place::Conclusion { Place::Premise } else { Place::Elsewhere }
    }

    /// This place if it is the one given, and otherwise no special one.
    fn only(self, wanted: Place) -> Place {
        if self == wanted { self } else { Place::Elsewhere }
    }
}

/// A constant of Coq's prelude, applied. `Init.Logic.and` is a name in every version of Coq.
pub(super) fn prelude(name: &str, args: &[Term]) -> Term {
    apply(Term::Global(format!("Init.{name}").into()), args)
}

/// The conjunction of SMT-LIB terms.
pub(super) fn all_of(parts: &[String]) -> String {
    match parts {
        [] => "true".to_owned(),
        [only] => only.clone(),
        _ => call("and", parts),
    }
}

impl Translator<'_> {
    /// A term of type `Prop`.
    pub(super) fn formula(&mut self, claim: &Term, scope: &Scope) -> Outcome<String> {
        self.formula_at(claim, scope, Place::Elsewhere)
    }

    pub(super) fn formula_at(
        &mut self,
        claim: &Term,
        scope: &Scope,
        place: Place,
    ) -> Outcome<String> {
        let claim = beta(claim);
        if let Term::Forall(binder, body) = &claim {
            return self.universal(binder, body, scope, place.only(Place::Conclusion));
        }
        let (head, args) = spine(&claim);
        let name = self.full_name(head)?;
        let Some(name) = name.as_deref() else { return self.program(&claim, scope) };
        let successor = |n: &Term| prelude("Datatypes.S", std::slice::from_ref(n));
        match (name, args) {
            ("Coq.Init.Logic.True", []) => Ok("true".to_owned()),
            ("Coq.Init.Logic.False", []) => Ok("false".to_owned()),
            ("Coq.Init.Logic.not", [denied]) => {
                Ok(call("not", &[self.formula_at(denied, scope, place.of_antecedent())?]))
            }
            ("Coq.Init.Logic.and", [_, _]) => self.connective("and", args, scope, place),
            ("Coq.Init.Logic.or", [_, _]) => self.connective("or", args, scope, place),
            ("Coq.Init.Logic.iff", [left, right]) => self.equivalence(left, right, scope, place),
            ("Coq.Init.Logic.eq", [ty, left, right]) => self.equality(ty, left, right, scope),
            ("Coq.Init.Logic.ex", [ty, bodies @ ..]) if bodies.len() == 1 => {
                self.existential(ty, bodies, scope, place)
            }
            ("Coq.Init.Logic.ex2", [ty, bodies @ ..]) if bodies.len() == 2 => {
                self.existential(ty, bodies, scope, place)
            }
            ("Coq.Bool.Bool.reflect" | "Coq.Init.Datatypes.reflect", [claim, test]) => {
                Ok(call("=", &[self.formula(claim, scope)?, self.term(test, scope)?]))
            }
            ("Coq.Init.Datatypes.is_true", [test]) => self.term(test, scope),
            ("Coq.Init.Peano.le", [a, b]) | ("Coq.Init.Peano.ge", [b, a]) => {
                self.at_most(a.clone(), b, scope)
            }
            ("Coq.Init.Peano.lt", [a, b]) | ("Coq.Init.Peano.gt", [b, a]) => {
                self.at_most(successor(a), b, scope)
            }
            _ => self.atom(&claim, name, scope, place),
        }
    }

    /// `<=` and `<=?` share a function, so that no lemma has to relate them.
    fn at_most(&mut self, small: Term, large: &Term, scope: &Scope) -> Outcome<String> {
        self.program(&prelude("Nat.leb", &[small, large.clone()]), scope)
    }

    fn connective(
        &mut self,
        operator: &str,
        parts: &[Term],
        scope: &Scope,
        place: Place,
    ) -> Outcome<String> {
        let parts = parts.iter().map(|part| self.formula_at(part, scope, place));
        Ok(call(operator, &parts.collect::<Outcome<Vec<_>>>()?))
    }

    /// A `forall`, or an implication.
    fn universal(
        &mut self,
        binder: &Binder,
        body: &Term,
        scope: &Scope,
        place: Place,
    ) -> Outcome<String> {
        let mut inner = scope.clone();
        let role = self.role(&binder.ty, scope)?;
        let is_goals = place == Place::Conclusion && !self.state.logic.is_past_goal;
        if is_goals && role == Role::Type {
            self.bind_type(&binder.name)?;
            return self.formula_at(body, scope, place);
        }
        let Some(variable) = self.bind(&mut inner, binder)? else {
            let premise = self.formula_at(&binder.ty, scope, place.of_antecedent())?;
            return Ok(call("=>", &[premise, self.formula_at(body, &inner, place)?]));
        };
        if is_goals && self.is_logical(&binder.ty)? {
            self.state.dictionary.logical_variables.insert(variable.name.clone());
        }
        let body = self.formula_at(body, &inner, place)?;
        Ok(call("forall", &[sorted_variables(&[variable]), body]))
    }

    /// That some value of the type satisfies all these predicates.
    fn existential(
        &mut self,
        ty: &Term,
        predicates: &[Term],
        scope: &Scope,
        place: Place,
    ) -> Outcome<String> {
        let wanted = match predicates.first() {
            Some(Term::Fun(binder, _)) => &binder.name,
            _ => "x",
        };
        let binder = Binder { name: self.fresh_variable(wanted, scope), ty: ty.clone() };
        let mut inner = scope.clone();
        let variable = self.bind(&mut inner, &binder)?;
        let mut parts = Vec::new();
        if variable.is_none() {
            parts.push(self.formula(ty, scope)?);
        }
        for predicate in predicates {
            let body = apply(predicate.clone(), &[Term::Local(binder.name.clone())]);
            parts.push(self.formula_at(&body, &inner, place.only(Place::Premise))?);
        }
        Ok(match variable {
            Some(variable) => call("exists", &[sorted_variables(&[variable]), all_of(&parts)]),
            None => all_of(&parts),
        })
    }

    /// An equation of Booleans, or two implications if a side is better off as a premise.
    fn equivalence(
        &mut self,
        left: &Term,
        right: &Term,
        scope: &Scope,
        place: Place,
    ) -> Outcome<String> {
        let sides = [self.formula(left, scope)?, self.formula(right, scope)?];
        if place == Place::Conclusion && !self.state.logic.relations.is_empty() {
            let before = self.state.logic.derived_premises;
            let if_left = self.formula_at(left, scope, Place::Premise)?;
            let if_right = self.formula_at(right, scope, Place::Premise)?;
            if self.state.logic.derived_premises > before {
                let [left, right] = sides;
                return Ok(all_of(&[call("=>", &[if_left, right]), call("=>", &[if_right, left])]));
            }
        }
        Ok(call("=", &sides))
    }

    /// The logic has no equality of functions, so they are compared at every argument.
    fn equality(&mut self, ty: &Term, left: &Term, right: &Term, scope: &Scope) -> Outcome<String> {
        if !self.state.closures.are_opaque
            && let Term::Forall(argument, result) = self.head_normal(ty)?
        {
            let binder = Binder { name: self.fresh_variable("x", scope), ty: argument.ty.clone() };
            let point = [Term::Local(binder.name.clone())];
            let [left, right] = [left, right].map(|side| beta(&apply(side.clone(), &point)));
            let body = prelude("Logic.eq", &[(*result).clone(), left, right]);
            return self.formula(&Term::Forall(Rc::new(binder), Rc::new(body)), scope);
        }
        Ok(call("=", &[self.term(left, scope)?, self.term(right, scope)?]))
    }

    /// A constant that is no connective, applied.
    fn atom(&mut self, claim: &Term, name: &str, scope: &Scope, place: Place) -> Outcome<String> {
        // The library has many other names for the connectives and the order, such as `Nat.le`.
        let is_alias = name.starts_with("Coq.Arith.PeanoNat.") || name.starts_with("Coq.Init.Nat.");
        if is_alias && let Some(unfolded) = self.unfold(claim)? {
            return self.formula_at(&unfolded, scope, place);
        }
        // No function can quantify over types, but a statement that is given by name may.
        if place == Place::Conclusion
            && let Some(Term::Forall(binder, body)) = self.unfold(claim)?
            && self.role(&binder.ty, scope)? == Role::Type
        {
            return self.universal(&binder, &body, scope, place);
        }
        let text = self.program(claim, scope)?;
        if place == Place::Elsewhere || self.state.logic.relations.is_empty() {
            return Ok(text);
        }
        if place == Place::Premise
            && let Some(derived) = self.with_derivation(&text)?
        {
            return Ok(derived);
        }
        // A definition may hide a premise that calls for rule induction.
        if !name.starts_with("Coq.")
            && let Some(unfolded) = self.unfold(claim)?
            && !matches!(spine(&unfolded).0, Term::Fix(..))
        {
            let before = self.state.logic.derived_premises;
            let opened = self.formula_at(&unfolded, scope, place)?;
            if self.state.logic.derived_premises > before {
                return Ok(opened);
            }
        }
        Ok(text)
    }
}
