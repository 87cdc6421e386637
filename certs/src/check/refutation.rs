//! Refutations, and the limits on what they may choose.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::context::Branch;
use crate::certificate::{Certificate, Lemma};
use crate::logic::{
    AssumptionId, Equation, FunId, Head, LemmaId, Role, Sort, SortId, Statement, TermId, VarId,
};
use crate::proof::{Proof, Rule};
use crate::rejection::{Requirement, Result};
use crate::store::Store;

impl Checker<'_> {
    /// Checks that the goal's instance at closed values gives `true = false`.
    ///
    /// The goal is then false in every model of the assumptions that agrees with the choices.
    /// That says nothing if there is no such model. No plain assumption reaches a choice (see
    /// [`check_choices`]), so there is one if the assumptions have any model. The refutation
    /// therefore reports every assumption that might fail, whether it cites it or not.
    pub(super) fn refutation(
        &mut self,
        goal: Lemma,
        values: &[TermId],
        rules: Vec<Rule>,
    ) -> Result<Lemma> {
        let proof = self
            .contradict(&goal.statement, values, rules)
            .map_err(|fault| fault.within(&goal.name))?;
        let assumptions = self.unproved_assumptions()?;
        Ok(Lemma { assumptions, proof, ..goal })
    }

    fn contradict(
        &mut self,
        claim: &Statement,
        values: &[TermId],
        rules: Vec<Rule>,
    ) -> Result<Proof> {
        for &value in values {
            // No variable is in scope.
            self.store.demand_scope(value, |_| false)?;
        }
        let instance = self.store.instantiate(claim, &claim.vars, values, &[])?;
        let root = Branch { added: vec![instance], ..Branch::new(Equation::ABSURD) };
        self.replay(root, rules, None)
    }

    /// The assumptions that no lemma proves outright. One that is so proved holds in every model,
    /// even if the proof uses a choice: the assumption mentions none, so its truth does not depend
    /// on what is chosen.
    fn unproved_assumptions(&mut self) -> Result<Vec<AssumptionId>> {
        let store = &mut self.store;
        let mut renamer = Renamer::default();
        let mut proved = HashSet::new();
        for id in store.cert.lemmas() {
            if store.cert[id].assumptions.is_empty() {
                let statement = store.cert[id].statement.clone();
                proved.insert(renamer.rename(store, &statement)?);
            }
        }
        let mut unproved = vec![];
        for id in store.cert.assumptions() {
            // Its item makes it true, given the assumptions of the descents. Those are plain ones,
            // and a lemma that needs one of them in this way does not prove it outright.
            if store.cert.is_justified(id) {
                continue;
            }
            let statement = store.cert[id].statement.clone();
            if !proved.contains(&renamer.rename(store, &statement)?) {
                unproved.push(id);
            }
        }
        Ok(unproved)
    }
}

/// Makes closed statements equal if they differ only in the names of their variables.
#[derive(Default)]
struct Renamer {
    /// For each list of sorts, the variables of the first statement that binds such a list.
    variables: HashMap<Vec<SortId>, Vec<VarId>>,
}

impl Renamer {
    fn rename(&mut self, store: &mut Store, statement: &Statement) -> Result<Statement> {
        let sorts = statement.vars.iter().map(|&var| store.cert[var].sort).collect();
        let vars = self.variables.entry(sorts).or_insert_with(|| statement.vars.clone());
        store.instantiate(statement, &statement.vars, &store.variables(vars), vars)
    }
}

/// Demands that only a refutation chooses, and only what no assumption constrains. A theorem must
/// hold for every meaning of what is unknown, so it may not pick one.
pub(super) fn check_choices(cert: &Certificate) -> Result<()> {
    // First, whether the certificate declares any choice at all, used or not.
    let mut everything = ChoiceSearch::new(cert);
    everything.pending.extend((0..cert.sorts.len()).map(SortId).map(Mention::Sort));
    everything.pending.extend((0..cert.functions.len()).map(FunId).map(Mention::Function));
    let Some(chosen) = everything.find() else { return Ok(()) };
    Requirement::ChoiceInRefutation.demand(cert.counterexample.is_some(), || chosen)?;

    // A quantifier may reach a choice, as a definition may: its two assumptions can be met whatever
    // its body means. What mentions its predicate then reaches that choice too.
    let of_quantifiers: HashSet<AssumptionId> =
        cert.quantifiers.iter().flat_map(|each| [each.elimination, each.introduction]).collect();
    // One search serves all the assumptions: what it has seen leads to no choice.
    let mut search = ChoiceSearch::new(cert);
    for id in cert.assumptions().filter(|id| !of_quantifiers.contains(id)) {
        let assumption = &cert[id];
        search.add_statement(&assumption.statement);
        if let Some(chosen) = search.find() {
            return Err(Requirement::UnconstrainedChoice.unmet(chosen).within(&assumption.name));
        }
    }
    // The equations of total functions are among those. A measure may not depend on a choice either.
    for total in &cert.totals {
        search.pending.extend(total.evidence().map(Mention::Term));
        if let Some(chosen) = search.find() {
            let name = &cert[total.members[0].function].name;
            return Err(Requirement::UnconstrainedChoice.unmet(chosen).within(name));
        }
    }
    Ok(())
}

impl Certificate {
    /// The name of a chosen sort or function that the statement of one of these lemmas reaches.
    ///
    /// Such a lemma cannot stand in for an assertion of a query. A model of the query need not
    /// satisfy it once the choice is made, and its proof may rest on an item that contradicts a
    /// plain assumption.
    pub fn choice_reached_by(&self, lemmas: impl IntoIterator<Item = LemmaId>) -> Option<&str> {
        let mut search = ChoiceSearch::new(self);
        for id in lemmas {
            search.add_statement(&self[id].statement);
        }
        search.find()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention {
    Sort(SortId),
    Function(FunId),
    Term(TermId),
}

/// A search for a chosen sort or function, through datatypes, definitions and quantifiers.
struct ChoiceSearch<'a> {
    cert: &'a Certificate,
    pending: Vec<Mention>,
    seen: HashSet<Mention>,
}

impl<'a> ChoiceSearch<'a> {
    fn new(cert: &'a Certificate) -> Self {
        ChoiceSearch { cert, pending: vec![], seen: HashSet::new() }
    }

    /// The name of a choice among what is pending and all that it mentions.
    fn find(&mut self) -> Option<&'a str> {
        while let Some(mention) = self.pending.pop() {
            if self.seen.insert(mention)
                && let Some(chosen) = self.visit(mention)
            {
                return Some(chosen);
            }
        }
        None
    }

    /// Returns the name of a choice. Of anything else, adds what it mentions directly.
    fn visit(&mut self, mention: Mention) -> Option<&'a str> {
        let cert = self.cert;
        match mention {
            Mention::Sort(sort) => match &cert[sort] {
                Sort::Data { name, chosen: true, .. } => return Some(name),
                Sort::Data { ctors, chosen: false, .. } => {
                    for &ctor in ctors {
                        self.add_sorts(&cert[ctor].fields);
                    }
                }
                Sort::Function(params, result) => {
                    self.add_sorts(params);
                    self.add_sorts(&[*result]);
                }
                Sort::Int | Sort::Unknown(_) => {}
            },
            Mention::Function(id) if cert[id].role == Role::Chosen => return Some(&cert[id].name),
            // Its signature shows in the sorts of the term that mentions it and of its arguments.
            Mention::Function(id) => {
                for equation in cert[id].equations() {
                    self.add_statement(equation);
                }
                if let Some(quantifier) = cert.quantifier_of(id) {
                    self.add_statement(&cert[quantifier.elimination].statement);
                }
            }
            Mention::Term(term) => {
                self.add_sorts(&[cert[term].sort]);
                self.pending.extend(cert[term].args.iter().copied().map(Mention::Term));
                if let Head::Call(function) | Head::Partial(function) = cert[term].head {
                    self.pending.push(Mention::Function(function));
                }
            }
        }
        None
    }

    fn add_sorts(&mut self, sorts: &[SortId]) {
        self.pending.extend(sorts.iter().copied().map(Mention::Sort));
    }

    fn add_statement(&mut self, statement: &Statement) {
        for &var in &statement.vars {
            self.add_sorts(&[self.cert[var].sort]);
        }
        self.pending.extend(statement.sides().map(Mention::Term));
    }
}
