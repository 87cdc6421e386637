//! Refutations, and the limits on what they may choose.

use std::collections::{HashMap, HashSet};

use super::Checker;
use crate::certificate::{Certificate, Lemma};
use crate::logic::{AssumptionId, Equation, FunId, Head, Role, Sort, SortId, Statement, TermId};
use crate::proof::Rule;
use crate::rejection::{Requirement, Result};

impl Checker<'_> {
    pub(super) fn refutation(&mut self, goal: &mut Lemma, rules: Vec<Rule>) -> Result<()> {
        let values = self.store.cert.counterexample.clone().unwrap_or_default();
        values.iter().try_for_each(|&value| self.store.scoped(value, |_| false))?;
        let instance =
            self.store.instantiate(&goal.statement, (&goal.statement.vars, &values), &[])?;
        goal.proof = self.replay(&[], vec![instance], Equation::ABSURD, rules, None)?;
        goal.assumptions = self.unproved_assumptions()?;
        Ok(())
    }

    /// The assumptions that no lemma proves outright.
    fn unproved_assumptions(&mut self) -> Result<Vec<AssumptionId>> {
        let (mut names, mut proved, mut unproved) = (HashMap::new(), HashSet::new(), vec![]);
        let mut normalize = |this: &mut Self, statement: Statement| {
            // Statements over the same sorts are renamed to the variables of the first one seen.
            let sorts = statement.vars.iter().map(|&var| this.store.cert[var].sort);
            let vars = names.entry(sorts.collect::<Vec<_>>()).or_insert(statement.vars.clone());
            let terms = this.store.variables(vars);
            let renamed = this.store.instantiate(&statement, (&statement.vars, &terms), vars);
            renamed.map(|Statement { vars, premises, conclusion }| (vars, premises, conclusion))
        };
        for id in self.store.cert.lemmas() {
            if self.store.cert[id].assumptions.is_empty() {
                let statement = self.store.cert[id].statement.clone();
                proved.insert(normalize(self, statement)?);
            }
        }
        for id in self.store.cert.assumptions() {
            let statement = self.store.cert[id].statement.clone();
            if !proved.contains(&normalize(self, statement)?) {
                unproved.push(id);
            }
        }
        Ok(unproved)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention {
    Sort(SortId),
    Function(FunId),
    Term(TermId),
}

impl Mention {
    /// Its name, if it is a chosen sort or function.
    fn choice(self, cert: &Certificate) -> Option<&str> {
        match self {
            Mention::Sort(sort) => match &cert[sort] {
                Sort::Data { name, chosen: true, .. } => Some(name),
                _ => None,
            },
            Mention::Function(f) => (cert[f].role == Role::Chosen).then_some(&cert[f].name),
            Mention::Term(_) => None,
        }
    }

    fn add_parts(self, cert: &Certificate, parts: &mut Vec<Mention>) {
        match self {
            Mention::Sort(sort) => match &cert[sort] {
                Sort::Data { ctors, .. } => parts
                    .extend(ctors.iter().flat_map(|&c| &cert[c].fields).map(|&s| Self::Sort(s))),
                Sort::Function(params, result) => {
                    parts.extend(params.iter().chain([result]).map(|&sort| Self::Sort(sort)))
                }
                Sort::Int | Sort::Unknown(_) => {}
            },
            Mention::Function(function) => {
                let equations = cert[function].definition.iter().flat_map(|d| &d.equations);
                parts.extend(equations.flat_map(|equation| mentions(cert, equation)));
            }
            Mention::Term(term) => {
                parts.push(Self::Sort(cert[term].sort));
                parts.extend(cert[term].args.iter().map(|&arg| Self::Term(arg)));
                if let Head::Call(function) | Head::Partial(function) = cert[term].head {
                    parts.push(Self::Function(function));
                }
            }
        }
    }
}

fn mentions(cert: &Certificate, statement: &Statement) -> impl Iterator<Item = Mention> {
    let sorts = statement.vars.iter().map(|&var| Mention::Sort(cert[var].sort));
    sorts.chain(statement.sides().map(Mention::Term))
}

/// Demands that only a refutation chooses, and only what no assumption constrains.
pub(super) fn check_choices(cert: &Certificate) -> Result<()> {
    let sorts = (0..cert.sorts.len()).map(|id| Mention::Sort(SortId(id)));
    let functions = (0..cert.functions.len()).map(|id| Mention::Function(FunId(id)));
    let Some(first) = sorts.chain(functions).find_map(|declared| declared.choice(cert)) else {
        return Ok(());
    };
    Requirement::ChoiceInRefutation.demand(cert.counterexample.is_some(), || first)?;
    let mut seen = HashSet::new();
    for assumption in &cert.assumptions {
        let mut pending: Vec<Mention> = mentions(cert, &assumption.statement).collect();
        while let Some(next) = pending.pop() {
            if let Some(name) = next.choice(cert) {
                return Err(Requirement::UnconstrainedChoice.unmet(name).within(&assumption.name));
            }
            if seen.insert(next) {
                next.add_parts(cert, &mut pending);
            }
        }
    }
    Ok(())
}
