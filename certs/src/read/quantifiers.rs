//! Quantifiers: a predicate `Q y` that stands for `forall x. P`.
//!
//! By novelty (see `novelty.rs`) the values of `P` do not depend on `Q` or on the witnesses. So let
//! `Q y` be whether `P` holds at every `x`. Let the witnesses at `y` be values at which `P` fails
//! if there are such, and otherwise any values: no sort is empty. Both assumptions then hold.
//! Conversely they leave `Q` no other meaning, so a statement may show it as the quantifier.

use std::collections::HashSet;

use sexp::Sexp;

use super::Reader;
use super::syntax::{each, non_empty};
use crate::justification::{Item, Quantifier};
use crate::logic::{Equation, Head, SortId, Statement, TermId};
use crate::rejection::{Requirement, Result};

impl<'a> Reader<'a> {
    /// `(quantifier $Q (?y*) (?x+) term ($w+) $elimination $introduction)`
    pub(super) fn quantifier(&mut self, parts: &'a [Sexp; 7]) -> Result<()> {
        let [predicate, params, bound, body, witnesses, elimination, introduction] = parts;
        let predicate = self.function_id(predicate)?;
        let witnesses = each(non_empty(witnesses)?, |atom| self.function_id(atom))?;
        let functions = [&[predicate], witnesses.as_slice()].concat();
        self.demand_novel(&functions)?;

        let params = self.binders(params)?;
        let bound = self.binders(bound)?;
        let vars = [params.as_slice(), &bound].concat();
        let mut in_scope = HashSet::new();
        for &var in &vars {
            Requirement::Fresh.demand(in_scope.insert(var), || &self.store.cert[var].name)?;
        }
        let body = self.scoped_term(body, SortId::BOOL, &in_scope)?;

        // Building the calls checks the parameters against the signatures, and binding checks that
        // there is one witness of the right sort for each bound variable.
        let store = &mut self.store;
        let claim = store.build(Head::Call(predicate), store.variables(&params))?;
        store.demand_sort(SortId::BOOL, claim)?;
        let mut values = vec![];
        for &witness in &witnesses {
            values.push(store.build(Head::Call(witness), store.variables(&params))?);
        }
        let mut at_witnesses = store.bind(&bound, &values)?;
        let hardest_case = store.substitute(body, &mut at_witnesses)?;

        let holds = |term| Equation::new(term, TermId::TRUE);
        let eliminates = Statement { vars, premises: vec![holds(claim)], conclusion: holds(body) };
        let introduces = Statement {
            vars: params.clone(),
            premises: vec![holds(hardest_case)],
            conclusion: holds(claim),
        };
        let elimination = self.derived(elimination, eliminates)?;
        let introduction = self.derived(introduction, introduces)?;

        self.spoken.reach.add_terms([body]);
        self.justify(&functions, Item::Quantifier(self.store.cert.quantifiers.len()))?;
        let quantifier =
            Quantifier { predicate, params, bound, body, witnesses, elimination, introduction };
        self.store.cert.quantifiers.push(quantifier);
        Ok(())
    }
}
