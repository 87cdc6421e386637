//! Exploration: equations between small terms, of which a subgoal is offered those that fit it.

use std::cmp::Reverse;

use super::shared::synthesis::{Leaf, grammar};
use super::tuning::{cost, effort, limit, penalty, work};
use super::{Environment, LemmaChain, Proposal, Proposals};
use crate::deduce::{Fresh, Theory};
use crate::induct::Subgoal;
use crate::logic::{Equation, Program, SortId, Statement, Subst, Term};
use crate::proof::Provenance;
use crate::synth::explore;

#[derive(Clone, Default)]
pub(super) struct State {
    /// They depend on the goal's functions alone, so they are found once.
    equations: Option<Vec<Statement>>,
}

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let equations = env.exploration.equations.take().unwrap_or_else(|| find_equations(env));
    let theory = &mut env.theory;
    let terms = theory.program.subterms(subgoal.statement(&theory.program).terms());
    let mut chains = Vec::new();
    for statement in &equations {
        let Some(subst) = first_match(&theory.program, statement.conclusion, &terms) else {
            continue;
        };
        theory.meter.allow(work::PER_ANSWER);
        let [left, right] = statement.conclusion.sides().map(|side| theory.simplified(side));
        if left != right && chains.len() < limit::EXPLORED_PROPOSED {
            let proposal = Proposal {
                statement: statement.clone(),
                instance: statement.vars.iter().map(|&var| subst.get(var)).collect(),
                provenance: Provenance::Exploration,
            };
            let penalty = chains.len() as u32 / penalty::EXPLORED_PER_STEP;
            chains.push(LemmaChain { lemmas: vec![proposal], penalty });
        }
    }
    env.exploration.equations = Some(equations);
    Proposals::complete(chains)
}

/// How a side of the equation that is a call matches one of the terms.
fn first_match(program: &Program, equation: Equation, terms: &[Term]) -> Option<Subst> {
    for side in equation.sides() {
        if program.as_call(side).is_none() {
            continue;
        }
        for &term in terms {
            let mut subst = Subst::default();
            if program.matches(side, term, &mut subst) {
                return Some(subst);
            }
        }
    }
    None
}

/// Those that pass the tests and that neither rewriting nor a smaller one accounts for.
fn find_equations(env: &mut Environment) -> Vec<Statement> {
    let program = &env.theory.program;
    let params = env.functions.iter().flat_map(|&fun| &program[fun].params);
    let sorts: Vec<SortId> = params.copied().filter(|&sort| sort != SortId::BOOL).collect();
    let leaves = variables_of_each(&mut env.theory, &sorts);
    let grammar = grammar(env, &sorts);
    let Environment { theory, tester, .. } = env;
    let mut found = explore(theory, tester, &leaves, &grammar, effort::EXPLORATION);
    found.sort_by_cached_key(|claim| {
        let generality = theory.program.variables_of(claim.sides()).len();
        (theory.program.size(claim.left), Reverse(generality))
    });
    let mut kept: Vec<Statement> = Vec::new();
    for claim in found {
        theory.meter.allow(work::PER_ANSWER);
        theory.meter.work += kept.len() as u64 / work::MATCHES_PER_UNIT;
        let program = &theory.program;
        let is_new = program.as_call(claim.left).is_some()
            && !kept.iter().any(|known| has_instance(program, claim.left, known.conclusion.left));
        if is_new
            && kept.len() < limit::EXPLORED_EQUATIONS
            && theory.simplified(claim.left) == claim.left
            && theory.simplified(claim.right) != claim.left
            && tester.run(&theory.program, &[], claim).passed()
        {
            let (statement, _) = theory.canonical(&[], claim);
            kept.push(statement);
        }
    }
    kept
}

/// A few variables for each distinct sort.
fn variables_of_each(theory: &mut Theory, sorts: &[SortId]) -> Vec<Leaf> {
    let mut fresh = Fresh::default();
    let mut leaves = Vec::new();
    for (at, &sort) in sorts.iter().enumerate() {
        if !sorts[..at].contains(&sort) {
            for cost in cost::EXPLORED_VARIABLES {
                leaves.push((theory.fresh_term(&mut fresh, sort), cost));
            }
        }
    }
    leaves
}

fn has_instance(program: &Program, term: Term, pattern: Term) -> bool {
    program.matches(pattern, term, &mut Subst::default())
        || program.args(term).iter().any(|&arg| has_instance(program, arg, pattern))
}
