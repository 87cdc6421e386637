//! Tactic 2: where one side recurses on a variable that the other passes along, replaces the
//! deepest such call by one that recurses on that argument.

use super::extraction::Extraction;
use super::forms::{is_in_form, recurses_on, recursive_argument, single_recursions};
use super::recursion::Reach;
use crate::conjecture::shared::candidate::Candidate;
use crate::conjecture::shared::terms::calls;
use crate::conjecture::tuning::penalty;
use crate::conjecture::{Environment, LemmaChain, Proposals};
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Term};
use crate::proof::Provenance;

pub(crate) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    Proposals::complete(apply(env, subgoal, env.algorithm.reach))
}

pub(super) fn apply(env: &mut Environment, subgoal: &Subgoal, reach: Reach) -> Vec<LemmaChain> {
    let mut chains = Vec::new();
    for Equation { left: side, right: other } in [subgoal.goal, subgoal.goal.flipped()] {
        for var in single_recursions(&env.theory, side) {
            if !recurses_on(&env.theory, other, var) {
                chains.extend(switch(env, subgoal, other, var, reach));
            }
        }
    }
    chains
}

/// Makes the deepest call of `side` that is passed `var` recurse on it.
fn switch(
    env: &mut Environment,
    subgoal: &Subgoal,
    side: Term,
    var: Term,
    reach: Reach,
) -> Option<LemmaChain> {
    let theory = &mut env.theory;
    let is_passed_var = |&call: &Term| theory.program.args(call).contains(&var);
    let term = calls(&theory.program, [side]).into_iter().find(is_passed_var)?;
    let mut context = Candidate::new(theory, &subgoal.premises, subgoal.goal);
    let args = theory.program.args_owned(term);
    let new_vars: Args = args.iter().map(|&arg| context.new_variable_for(theory, arg)).collect();
    let general = theory.program.make(theory.program.head(term), &new_vars);
    let current = recursive_argument(theory, general);
    let position = (0..args.len()).find(|&at| args[at] == var && Some(new_vars[at]) != current)?;
    let penalty = if is_in_form(theory, subgoal.goal) { penalty::SWITCH_IN_FORM } else { 0 };
    let extraction = Extraction { term, general, context };
    let lemmas = extraction.replace_by_recursion(
        env,
        new_vars[position],
        reach,
        Provenance::SwitchArgument,
    )?;
    Some(LemmaChain { lemmas, penalty })
}
