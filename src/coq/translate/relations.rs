//! Inductive predicates that are no functions.
//!
//! Such a predicate is unknown, and its rules are assertions: that is enough to conclude it. As a
//! premise of the goal it is the existence of a derivation, which is a value of a datatype with a
//! constructor for each rule. Rule induction is then structural induction.

use super::formulas::{all_of, prelude};
use super::polymorphism::{at_types, type_arguments};
use super::reduce::spine;
use super::rules::{Antecedent, Rule};
use super::text::{call, sorted_variables};
use super::{Constructor, Instance, Outcome, Parameter, Scope, Translator};
use crate::coq::dictionary::{Symbol, SymbolKind};
use crate::coq::gallina::syntax::Term;

#[derive(Clone)]
pub(super) struct Relation {
    instance: Instance,
    rules: Vec<Rule>,
    /// Declared when a premise first needs them.
    derivations: Option<Derivations>,
}

#[derive(Clone)]
struct Derivations {
    sort: String,
    /// The function that tells whether a derivation concludes the predicate at given arguments.
    validity: String,
}

/// The function of an SMT-LIB call, and the text of its arguments.
fn split_call(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('(')?.strip_suffix(')')?.split_once(' ')
}

impl Translator<'_> {
    pub(super) fn assert_rules(&mut self, instance: &Instance, rules: Vec<Rule>) -> Outcome<()> {
        for Rule { constructor, .. } in &rules {
            let types = type_arguments(&constructor.ty, spine(&instance.applied).1);
            let rule = at_types(&constructor.name, &constructor.ty, &types);
            let formula = self.formula(&rule.claim, &Scope::default())?;
            self.assert(&constructor.name, formula, Some(rule.proof));
        }
        let relation = Relation { instance: instance.clone(), rules, derivations: None };
        self.state.logic.relations.insert(instance.name.clone(), relation);
        Ok(())
    }

    /// If the text is a call of a relation: that the call has a derivation.
    pub(super) fn with_derivation(&mut self, text: &str) -> Outcome<Option<String>> {
        let Some((name, args)) = split_call(text) else { return Ok(None) };
        let Some(relation) = self.state.logic.relations.get(name).cloned() else {
            return Ok(None);
        };
        let is_fact = self.state.logic.is_past_goal;
        let derivations = match relation.derivations {
            // A fact's premise must have the form that the goal's premises have.
            Some(_) if is_fact && self.is_concluded(name) => None,
            None if is_fact => None,
            Some(known) => Some(known),
            None => self.attempt(|this| this.declare_derivations(&relation))?,
        };
        let Some(Derivations { sort, validity }) = derivations else { return Ok(None) };
        self.state.logic.derived_premises += 1;
        let derivation = self.fresh_name("derivation");
        let derived = format!("(exists (({derivation} {sort})) ({validity} {derivation} {args}))");
        Ok(Some(match self.is_concluded(name) {
            true => all_of(&[derived, text.to_owned()]),
            false => derived,
        }))
    }

    /// The premises of such a relation are stated both ways, so that its rules can use them. Those
    /// of another are not: tests can evaluate only a derivation.
    fn is_concluded(&self, relation: &str) -> bool {
        self.state.logic.concluded.iter().any(|name| name == relation)
    }

    fn declare_derivations(&mut self, relation: &Relation) -> Outcome<Derivations> {
        let Instance { name, params, .. } = &relation.instance;
        let sort = self.fresh_name(&format!("{name}_derivation"));
        let derivation = Parameter { name: self.fresh_name("derivation"), sort: sort.clone() };
        let all_params = [std::slice::from_ref(&derivation), params].concat();
        let predicate = self.state.dictionary.symbols.get(name).cloned();
        let symbol = predicate.map(|symbol| Symbol { kind: SymbolKind::Derivation, ..symbol });
        let validity = self.declare(&format!("{name}_by"), symbol, &all_params, "Bool");
        let derivations = Derivations { sort, validity };

        let (mut constructors, mut arms) = (Vec::new(), Vec::new());
        for rule in &relation.rules {
            let (constructor, arm) = self.derivation_by(rule, name, &derivations)?;
            constructors.push(constructor);
            arms.push(arm);
        }
        if constructors.iter().all(|it| it.fields.contains(&derivations.sort)) {
            return super::unsupported("a predicate without a base case");
        }
        self.declare_datatype(derivations.sort.clone(), constructors);
        let body = format!("(match {} ({}))", derivation.name, arms.join(" "));
        self.define(&derivations.validity, body);

        if !self.is_concluded(name) {
            let names: Vec<String> = all_params.iter().map(|param| param.name.clone()).collect();
            let sound = call("=>", &[call(&derivations.validity, &names), call(name, &names[1..])]);
            let sound = call("forall", &[sorted_variables(&all_params), sound]);
            self.assert(&format!("{name}_derived"), sound, Some("(fun h => h)".to_owned()));
        }
        if let Some(known) = self.state.logic.relations.get_mut(name) {
            known.derivations = Some(derivations.clone());
        }
        Ok(derivations)
    }

    /// The rule as a constructor of derivations, and its arm in the validity function.
    fn derivation_by(
        &mut self,
        rule: &Rule,
        predicate: &str,
        derivations: &Derivations,
    ) -> Outcome<(Constructor, String)> {
        let mut conditions = Vec::new();
        for index in &rule.indices {
            let subject = Term::Local(index.subject.clone());
            let ty = self.type_of(&subject, &rule.scope)?;
            let equation = prelude("Logic.eq", &[ty, subject, index.pattern.clone()]);
            conditions.push(self.formula(&equation, &rule.scope)?);
        }
        let mut fields = Vec::new();
        for antecedent in &rule.antecedents {
            match antecedent {
                Antecedent::Variable(_, parameter) => fields.push(parameter.clone()),
                Antecedent::Premise(premise) => {
                    let text = self.formula(premise, &rule.scope)?;
                    let recursive = split_call(&text).filter(|it| it.0 == predicate);
                    if let Some((_, args)) = recursive {
                        let name = self.fresh_name("derivation");
                        conditions.push(format!("({} {name} {args})", derivations.validity));
                        fields.push(Parameter { name, sort: derivations.sort.clone() });
                    }
                    if recursive.is_none() || self.is_concluded(predicate) {
                        conditions.push(text);
                    }
                }
            }
        }
        let name = self.fresh_name(&format!("by_{}", rule.constructor.name));
        let (names, sorts): (Vec<_>, Vec<_>) =
            fields.into_iter().map(|field| (field.name, field.sort)).unzip();
        let arm = format!("({} {})", call(&name, &names), all_of(&conditions));
        Ok((Constructor { name, fields: sorts }, arm))
    }
}
