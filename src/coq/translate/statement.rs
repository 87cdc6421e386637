//! The goal of a query, and the hypotheses and known facts that become its assertions.

use super::formulas::Place;
use super::mentions::globals;
use super::polymorphism::{at_types, type_parameters};
use super::reduce::{spine, walk};
use super::{Outcome, Role, Scope, Translator};
use crate::coq::dictionary::KnownFact;
use crate::coq::gallina::syntax::{Name, Sequent, Term};

/// At how many choices of types one fact is asserted.
const MOST_INSTANCES: usize = 3;

impl Translator<'_> {
    /// The goal's formula. What cannot be translated of the rest is passed over.
    pub(super) fn statement(&mut self, sequent: &Sequent, facts: &[KnownFact]) -> Outcome<String> {
        let scope = Scope::default();
        self.note_permutations(&sequent.claim)?;
        let goal = self.goal(&sequent.claim)?;
        self.state.logic.is_past_goal = true;
        for binder in &sequent.context {
            if self.attempt(|this| this.role(&binder.ty, &scope))? == Some(Role::Proof) {
                self.assume(&binder.name, &binder.ty)?;
            }
        }
        for fact in facts {
            if !self.follows_from_counts(fact)? {
                self.assume(&fact.name, &fact.claim)?;
            }
        }
        Ok(goal)
    }

    /// A second pass is made if the first shows that a relation is both derived and concluded.
    fn goal(&mut self, claim: &Term) -> Outcome<String> {
        let before = self.state.clone();
        let goal = self.formula_at(claim, &Scope::default(), Place::Conclusion)?;
        let relations = self.state.logic.relations.keys();
        let concluded: Vec<String> =
            relations.filter(|name| goal.contains(&format!("({name} "))).cloned().collect();
        if concluded.is_empty() || self.state.logic.derived_premises == 0 {
            return Ok(goal);
        }
        self.state = before;
        self.state.logic.concluded = concluded;
        self.formula_at(claim, &Scope::default(), Place::Conclusion)
    }

    fn assume(&mut self, name: &Name, claim: &Term) -> Outcome<()> {
        // The search would otherwise be shown functions that the goal does not have.
        if !self.is_on_topic(claim) {
            return Ok(());
        }
        for types in self.types_in_use(claim) {
            let instance = at_types(name, claim, &types);
            self.attempt(|this| {
                let formula =
                    this.formula_at(&instance.claim, &Scope::default(), Place::Conclusion)?;
                Ok(this.assert(name, formula, Some(instance.proof)))
            })?;
        }
        Ok(())
    }

    /// Whether the claim shares a function with the query, or is about section variables alone.
    fn is_on_topic(&self, claim: &Term) -> bool {
        let names = globals(claim);
        let is_mentioned =
            |call: &Term| matches!(spine(call).0, Term::Global(name) if names.contains(name));
        !matches!(claim, Term::Forall(..)) || self.state.logic.calls.iter().any(is_mentioned)
    }

    /// The choices of types for a claim at which the query has its functions.
    fn types_in_use(&self, claim: &Term) -> Vec<Vec<Term>> {
        let mut choices = vec![Vec::new()];
        for parameter in type_parameters(claim) {
            let types = self.types_for(&parameter, claim);
            let extend = |chosen: &Vec<Term>| -> Vec<Vec<Term>> {
                types.iter().map(|ty| [chosen, std::slice::from_ref(ty)].concat()).collect()
            };
            choices = choices.iter().flat_map(extend).take(MOST_INSTANCES).collect();
        }
        choices
    }

    /// The types that every function which the claim applies to this parameter is used at.
    fn types_for(&self, parameter: &Name, claim: &Term) -> Vec<Term> {
        let parameter = Term::Local(parameter.clone());
        let mut common: Option<Vec<Term>> = None;
        walk(claim, &mut Vec::new(), &mut |part, _| {
            let (head, args) = spine(part);
            for (position, _) in args.iter().enumerate().filter(|(_, arg)| **arg == parameter) {
                let calls = self.state.logic.calls.iter().map(spine).filter(|it| it.0 == head);
                let mut used: Vec<Term> = Vec::new();
                for ty in calls.filter_map(|(_, args)| args.get(position)) {
                    if !used.contains(ty) {
                        used.push(ty.clone());
                    }
                }
                if !used.is_empty() {
                    common.get_or_insert_with(|| used.clone()).retain(|ty| used.contains(ty));
                }
            }
        });
        common.unwrap_or_default()
    }
}
