//! The rules of an inductive predicate, and the choice between its two translations.

use super::reduce::{beta, spine, substitute};
use super::{Instance, Outcome, Parameter, Scope, Translator, unsupported};
use crate::coq::gallina::syntax::{Binder, Declaration, Name, Term};

/// A constructor of an inductive predicate, at the parameters of an instance.
#[derive(Clone)]
pub(super) struct Rule {
    pub constructor: Binder,
    /// The instance's scope and the rule's variables, which hide none of its names.
    pub scope: Scope,
    pub antecedents: Vec<Antecedent>,
    pub indices: Vec<Index>,
}

#[derive(Clone)]
pub(super) enum Antecedent {
    Variable(Binder, Parameter),
    Premise(Term),
}

/// An argument of a rule's conclusion, or a part of one.
#[derive(Clone)]
pub(super) struct Index {
    /// The variable that holds the actual argument.
    pub subject: Name,
    /// What the rule has in its place.
    pub pattern: Term,
}

impl Rule {
    pub(super) fn variables(&self) -> impl DoubleEndedIterator<Item = &Binder> {
        self.antecedents.iter().filter_map(|antecedent| match antecedent {
            Antecedent::Variable(binder, _) => Some(binder),
            Antecedent::Premise(_) => None,
        })
    }

    pub(super) fn premises(&self) -> impl Iterator<Item = &Term> {
        self.antecedents.iter().filter_map(|antecedent| match antecedent {
            Antecedent::Variable(..) => None,
            Antecedent::Premise(premise) => Some(premise),
        })
    }
}

impl Translator<'_> {
    /// The body of an inductive predicate as a Boolean function. If it has none, the predicate
    /// stays unknown and its rules are asserted.
    pub(super) fn predicate(&mut self, instance: &Instance) -> Outcome<Option<String>> {
        if let Some(body) = self.equal_counts(instance)? {
            return Ok(Some(body));
        }
        let rules = self.rules(instance)?;
        if let Some(body) = self.structural_body(instance, &rules)? {
            return self.formula(&body, &instance.scope).map(Some);
        }
        self.assert_rules(instance, rules)?;
        Ok(None)
    }

    fn rules(&mut self, instance: &Instance) -> Outcome<Vec<Rule>> {
        let (Term::Global(name), args) = spine(&instance.applied) else {
            return unsupported("a predicate without a name");
        };
        let global = self.global(name)?;
        let Declaration::Inductive(inductive) = &global.declaration else {
            return unsupported(format!("the predicate `{name}`"));
        };
        if inductive.is_coinductive {
            return unsupported(format!("the coinductive predicate `{name}`"));
        }
        let Some((params, indices)) = args.split_at_checked(inductive.params) else {
            return unsupported(format!("a partial application of `{name}`"));
        };
        let rules = inductive.constructors.iter();
        rules.map(|constructor| self.rule(constructor, params, indices, &instance.scope)).collect()
    }

    fn rule(
        &mut self,
        constructor: &Binder,
        params: &[Term],
        subjects: &[Term],
        scope: &Scope,
    ) -> Outcome<Rule> {
        let dependent = || format!("the dependent type of `{}`", constructor.name);
        let mut rest = constructor.ty.clone();
        for param in params {
            let Term::Forall(binder, body) = beta(&rest) else { return unsupported(dependent()) };
            rest = substitute(&body, &binder.name, param);
        }
        let mut scope = scope.clone();
        let mut antecedents = Vec::new();
        while let Term::Forall(binder, body) = self.head_normal(&rest)? {
            let fresh =
                Binder { name: self.fresh_variable(&binder.name, &scope), ty: binder.ty.clone() };
            rest = substitute(&body, &binder.name, &Term::Local(fresh.name.clone()));
            antecedents.push(match self.bind(&mut scope, &fresh)? {
                Some(parameter) => Antecedent::Variable(fresh, parameter),
                None => Antecedent::Premise(beta(&fresh.ty)),
            });
        }
        let conclusion = self.head_normal(&rest)?;
        let mut indices = Vec::new();
        for (subject, pattern) in
            subjects.iter().zip(spine(&conclusion).1.iter().skip(params.len()))
        {
            match subject {
                Term::Local(subject) if scope.type_of(subject).is_some() => {
                    indices.push(Index { subject: subject.clone(), pattern: pattern.clone() });
                }
                _ => return unsupported(dependent()),
            }
        }
        Ok(Rule { constructor: constructor.clone(), scope, antecedents, indices })
    }
}
