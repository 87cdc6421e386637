//! Exploration: equations between small terms, of which a subgoal is offered those that fit it.

use super::{Environment, LemmaChain, Proposal};
use crate::deduce::Fresh;
use crate::induct::Subgoal;
use crate::logic::{Args, Program, SortId, Statement, Subst, Term};
use crate::proof::Provenance;
use crate::synth::explore;

const EFFORT: usize = 12_000;
const MOST_EQUATIONS: usize = 300;
const MOST_PLANS: usize = 12;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let equations = env.explored.take().unwrap_or_else(|| equations(env));
    let terms = env.theory.program.subterms(subgoal.statement(&env.theory.program).terms());
    let mut plans = Vec::new();
    for statement in &equations {
        let program = &env.theory.program;
        let instance = |side: Term| {
            terms.iter().filter(|_| program.as_call(side).is_some()).find_map(|&term| {
                let mut subst = Subst::default();
                program.matches(side, term, &mut subst).then_some(subst)
            })
        };
        let Some(subst) = statement.conclusion.sides().into_iter().find_map(instance) else {
            continue;
        };
        let instance: Option<Args> = statement.vars.iter().map(|&var| subst.get(var)).collect();
        env.theory.meter.allow(2_000);
        let [left, right] = statement.conclusion.sides().map(|side| env.theory.simplified(side));
        if left != right && plans.len() < MOST_PLANS {
            let proposal = Proposal {
                statement: statement.clone(),
                instance,
                provenance: Provenance::Exploration,
            };
            plans.push(LemmaChain { lemmas: vec![proposal], penalty: plans.len() as u32 / 2 });
        }
    }
    env.explored = Some(equations);
    plans
}

/// Those that pass the tests and that neither rewriting nor a smaller one accounts for.
fn equations(env: &mut Environment) -> Vec<Statement> {
    let program = &env.theory.program;
    let mut sorts: Vec<SortId> =
        env.functions.iter().flat_map(|&fun| program[fun].params.clone()).collect();
    sorts.retain(|&sort| sort != SortId::BOOL);
    let (mut fresh, mut leaves) = (Fresh::default(), Vec::new());
    for &sort in
        sorts.iter().enumerate().filter(|(at, sort)| !sorts[..*at].contains(sort)).map(|p| p.1)
    {
        for cost in [1, 1, 2] {
            leaves.push((env.theory.fresh_term(&mut fresh, sort), cost));
        }
    }
    let grammar = env.grammar(&sorts);
    let mut found = explore(&mut env.theory, &mut env.tester, &leaves, &grammar, EFFORT);
    let program = &env.theory.program;
    found.sort_by_cached_key(|claim| {
        (program.size(claim.left), std::cmp::Reverse(program.variables_of(claim.sides()).len()))
    });
    let mut kept: Vec<Statement> = Vec::new();
    for claim in found {
        env.theory.meter.allow(2_000);
        env.theory.meter.work += kept.len() as u64 / 16;
        let program = &env.theory.program;
        let is_new = program.as_call(claim.left).is_some()
            && !kept.iter().any(|known| has_instance(program, claim.left, known.conclusion.left));
        if is_new
            && kept.len() < MOST_EQUATIONS
            && env.theory.simplified(claim.left) == claim.left
            && env.theory.simplified(claim.right) != claim.left
            && env.tester.run(&env.theory.program, &[], claim).passed()
        {
            kept.push(env.theory.canonical(&[], claim).0);
        }
    }
    kept
}

fn has_instance(program: &Program, term: Term, pattern: Term) -> bool {
    program.matches(pattern, term, &mut Subst::default())
        || program.args(term).iter().any(|&arg| has_instance(program, arg, pattern))
}
