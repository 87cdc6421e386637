//! The state of one branch of an attempt.

use super::quantifiers::Progress;
use crate::deduce::{Context, Fresh, Theory};
use crate::logic::{Args, Equation, Program, Statement, Term, VarId};
use crate::proof::Fact;

/// What holds in one case, and what may still be spent on it.
#[derive(Clone)]
pub(super) struct Branch {
    pub context: Context,
    pub fresh: Fresh,
    /// The fields of the induction variable that have a hypothesis, in the order of the hypotheses.
    pub smaller: Vec<VarId>,
    /// The instances of facts that have been added, so that none is added twice.
    pub instances: Vec<Instance>,
    /// What is left to pay for steps that could be repeated for ever.
    pub allowance: u8,
    /// Whether it has had no split but those that make the cases of the induction.
    pub is_whole_case: bool,
    /// Whether it is a side attempt, which instantiates no further lemmas and does not ask for a
    /// larger allowance.
    pub is_speculative: bool,
    pub quantifiers: Progress,
}

/// A fact, and a term for each of its variables.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Instance {
    pub fact: Fact,
    pub terms: Args,
}

impl Branch {
    /// The branch that knows the statement's premises.
    pub(super) fn new(theory: &mut Theory, statement: &Statement, allowance: u8) -> Branch {
        Branch {
            context: theory.context_of(&statement.premises),
            fresh: theory.avoiding(&statement.vars),
            smaller: Vec::new(),
            instances: Vec::new(),
            allowance,
            is_whole_case: true,
            is_speculative: false,
            quantifiers: Progress::default(),
        }
    }

    /// A copy that has paid the cost, if the allowance covers it.
    pub(super) fn charged(&self, cost: u8) -> Option<Branch> {
        let allowance = self.allowance.checked_sub(cost)?;
        Some(Branch { allowance, ..self.clone() })
    }

    /// The normal form of a term here, without its proof.
    pub(super) fn normal_form(&mut self, theory: &mut Theory, term: Term) -> Term {
        theory.normalize(&mut self.context, term).right
    }

    pub(super) fn normal_forms(&mut self, theory: &mut Theory, terms: &[Term]) -> Args {
        terms.iter().map(|&term| self.normal_form(theory, term)).collect()
    }

    /// The subterms of the goal and of everything known.
    pub(super) fn subterms(&self, program: &Program, goal: Equation) -> Vec<Term> {
        program.subterms(goal.sides().into_iter().chain(self.context.terms()))
    }

    /// The calls in the goal, the premises and the conditions of the case. Those that only
    /// instances of facts have are left out, since each would ask for another instance.
    pub(super) fn calls(&self, program: &Program, goal: Equation) -> Vec<Term> {
        let given = self.context.known.iter().filter(|known| !known.derived);
        let given = given.flat_map(|known| known.proof.claim().sides());
        let mut calls = program.subterms(goal.sides().into_iter().chain(given));
        calls.retain(|&term| program.as_call(term).is_some());
        calls
    }
}
