//! Instances of lemmas that rewriting would not find on its own.

use std::cmp::Reverse;

use super::branch::Instance;
use super::trigger::{bind_remaining, match_loosely};
use super::tuning::{LEMMA_INSTANTIATION_COST, MOST_INSTANCES};
use super::{Attempt, Branch, Subgoal};
use crate::deduce::Implication;
use crate::logic::{Args, Equation, Statement, Subst, Term};
use crate::proof::{Fact, LemmaId, Proof};

/// The search's memory of which lemmas were proved for which subgoal.
pub(crate) trait ProvedLemmas {
    /// The lemmas meant for the subgoal, each with its instance.
    fn lemmas_for(&self, subgoal: &Subgoal) -> Vec<(LemmaId, Args)>;
}

/// For an attempt outside any search.
pub(crate) struct NoLemmas;

impl ProvedLemmas for NoLemmas {
    fn lemmas_for(&self, _: &Subgoal) -> Vec<(LemmaId, Args)> {
        Vec::new()
    }
}

impl Attempt<'_> {
    /// Adds the lemmas that were proved for this very subgoal. Reports whether any was new.
    pub(super) fn add_proved_lemmas(&mut self, branch: &mut Branch, subgoal: &Subgoal) -> bool {
        let mut added = false;
        for (lemma, terms) in self.proved.lemmas_for(subgoal) {
            let instance = Instance { fact: Fact::Lemma(lemma), terms };
            if branch.instances.contains(&instance) {
                continue;
            }
            let statement = &self.theory.lemmas[lemma.index()].statement;
            let program = &mut self.theory.program;
            let implication = Implication::new(program, instance.fact, statement, &instance.terms);
            branch.instances.push(instance);
            self.theory.suppose(&mut branch.context, implication);
            added = true;
        }
        added
    }

    /// Solves the goal with instances of the known facts that rewriting may have passed over, such
    /// as those whose premises are undecided.
    pub(super) fn by_instantiating_lemmas(
        &mut self,
        branch: &Branch,
        goal: Equation,
    ) -> Option<Proof> {
        if branch.is_speculative {
            return None;
        }
        let mut extended = branch.charged(LEMMA_INSTANTIATION_COST)?;
        extended.is_speculative = true;
        let calls = branch.calls(&self.theory.program, goal);
        for (fact, statement) in self.theory.known.clone() {
            if !self.theory.always_rewrites.contains(&fact) {
                self.instantiate(&mut extended, fact, &statement, &calls);
            }
        }
        let knows_more = extended.context.absurd.is_some()
            || extended.context.pending.len() > branch.context.pending.len()
            || !extended.context.terms().eq(branch.context.terms());
        if knows_more { self.solve(&mut extended, goal) } else { None }
    }

    /// Adds an instance of the fact wherever its largest call matches one of `calls`.
    fn instantiate(
        &mut self,
        branch: &mut Branch,
        fact: Fact,
        statement: &Statement,
        calls: &[Term],
    ) {
        let program = &self.theory.program;
        let mut triggers = program.subterms(statement.terms());
        triggers.retain(|&term| program.as_call(term).is_some());
        triggers.sort_by_key(|&term| Reverse(program.size(term)));
        let Some(&largest) = triggers.first() else { return };
        for &call in calls {
            if branch.instances.len() >= MOST_INSTANCES {
                return;
            }
            let program = &mut self.theory.program;
            let mut subst = Subst::default();
            if !match_loosely(program, largest, call, &mut subst) {
                continue;
            }
            bind_remaining(program, &triggers, calls, statement.vars.len(), &mut subst);
            let terms: Option<Args> = statement.vars.iter().map(|&var| subst.get(var)).collect();
            let Some(terms) = terms else { continue };
            let instance = Instance { fact, terms };
            if !branch.instances.contains(&instance) {
                let implication = Implication::new(program, fact, statement, &instance.terms);
                branch.instances.push(instance);
                self.theory.suppose(&mut branch.context, implication);
            }
        }
    }
}
