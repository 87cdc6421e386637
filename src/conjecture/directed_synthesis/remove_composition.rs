//! Tactic 1: replaces a composition by a single recursion that is synthesized to equal it.

use super::extraction::Extraction;
use super::forms::{is_in_form, recurses_on, single_recursions};
use super::recursion::Reach;
use crate::conjecture::shared::candidate::Candidate;
use crate::conjecture::shared::terms::{calls_invented, is_transparent, variables};
use crate::conjecture::tuning::{limit, penalty};
use crate::conjecture::{Environment, LemmaChain, Proposals};
use crate::deduce::Theory;
use crate::induct::{Subgoal, recursion_variables};
use crate::logic::{Equation, Head, Op, Program, Term};
use crate::proof::Provenance;

pub(crate) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    Proposals::complete(apply(env, subgoal, env.algorithm.reach, limit::RECURSIONS_SOUGHT))
}

/// Seeks up to `most_sought` recursions, for the cheapest compositions first.
pub(super) fn apply(
    env: &mut Environment,
    subgoal: &Subgoal,
    reach: Reach,
    most_sought: usize,
) -> Vec<LemmaChain> {
    let mut penalty = backtracking_penalty(&env.theory, subgoal.goal);
    let extractions = extractions(env, subgoal);
    let choices = extractions.iter().flat_map(|extraction| {
        let vars = recursion_choices(&env.theory, extraction.general);
        vars.into_iter().map(move |var| (extraction, var))
    });
    let choices: Vec<_> = choices.take(most_sought).collect();
    let mut chains = Vec::new();
    for (extraction, var) in choices {
        if let Some(lemmas) =
            extraction.replace_by_recursion(env, var, reach, Provenance::RemoveComposition)
        {
            chains.push(LemmaChain { lemmas, penalty });
            penalty += penalty::LATER_COMPOSITION;
        }
        if chains.len() == limit::RECURSIONS_PROPOSED {
            break;
        }
    }
    chains
}

/// The tactic is meant for goals without a single recursion; any other use is backtracking.
fn backtracking_penalty(theory: &Theory, goal: Equation) -> u32 {
    let mut penalty = 0;
    if goal.sides().iter().any(|&side| !single_recursions(theory, side).is_empty()) {
        penalty += penalty::COMPOSITION_BESIDE_RECURSION;
    }
    if is_in_form(theory, goal) {
        penalty += penalty::COMPOSITION_IN_FORM;
    }
    penalty
}

/// The goal's compositions: calls first, then those with the fewest new variables, then the smallest.
fn extractions(env: &mut Environment, subgoal: &Subgoal) -> Vec<Extraction> {
    let theory = &mut env.theory;
    let base = Candidate::new(theory, &subgoal.premises, subgoal.goal);
    let mut found = Vec::new();
    for term in theory.program.subterms(subgoal.goal.sides()) {
        if is_composition(&theory.program, term)
            && (env.algorithm.wants_any_recursion || is_promising(theory, term))
        {
            found.push(extract(theory, &base, term));
        }
    }
    let program = &theory.program;
    found.sort_by_key(|it| {
        (program.as_call(it.term).is_none(), it.context.bindings.len(), program.size(it.general))
    });
    found
}

/// Whether the term is a call on more than variables, or an operator or constructor on a call.
fn is_composition(program: &Program, term: Term) -> bool {
    let args = program.args(term);
    match program.head(term) {
        Head::Op(Op::Ite) => false,
        Head::Call(_) => args.iter().any(|&arg| program.as_var(arg).is_none()),
        _ => args.iter().any(|&arg| program.as_call(arg).is_some()),
    }
}

/// Whether the composition joins two of the query's own computations.
fn is_promising(theory: &Theory, term: Term) -> bool {
    let program = &theory.program;
    let is_plain = |&arg: &Term| program.as_var(arg).is_some() || program.is_closed(arg);
    !calls_invented(theory, term)
        && !is_transparent(theory, term)
        && !program.args(term).iter().all(is_plain)
}

/// The term `c p1 .. pk` with variables for the arguments of each `pi`.
fn extract(theory: &mut Theory, base: &Candidate, term: Term) -> Extraction {
    let mut context = base.clone();
    let mut parts = theory.program.args_owned(term);
    for part in &mut parts {
        let mut args = theory.program.args_owned(*part);
        for arg in &mut args {
            *arg = context.variable_for(theory, *arg);
        }
        *part = theory.program.make(theory.program.head(*part), &args);
    }
    let general = theory.program.make(theory.program.head(term), &parts);
    Extraction { term, general, context }
}

/// The variables that the new function could recurse on, those that give a lemma in F1 first.
fn recursion_choices(theory: &Theory, term: Term) -> Vec<Term> {
    let program = &theory.program;
    let leading = recursion_variables(theory, term);
    let is_leading = |var: Term| program.as_var(var).is_some_and(|var| leading.contains(&var));
    let mut vars = variables(program, [term]);
    vars.retain(|&var| program.is_recursive(program.sort(var)));
    vars.sort_by_key(|&var| (!recurses_on(theory, term, var), !is_leading(var)));
    let friendly = vars.iter().filter(|&&var| recurses_on(theory, term, var)).count();
    vars.truncate(friendly.clamp(1, limit::RECURSION_VARIABLES));
    vars
}
