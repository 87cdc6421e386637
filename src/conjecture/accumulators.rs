//! Accumulators: from `g xs start = f xs` to `g xs acc = ?(f xs, acc)`.

use super::shared::candidate::Candidate;
use super::shared::synthesis::{Leaf, equation_for, leaves_from};
use super::shared::terms::{variables, with_other_flags};
use super::tuning::effort;
use super::{Environment, Proposals};
use crate::deduce::Theory;
use crate::induct::Subgoal;
use crate::logic::{Equation, FunId, Term};
use crate::proof::Provenance;

pub(super) fn quick(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, effort::QUICK)
}

pub(super) fn thorough(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, effort::THOROUGH_ACCUMULATOR)
}

fn propose(env: &mut Environment, subgoal: &Subgoal, effort: usize) -> Proposals {
    let mut chains = Vec::new();
    for Equation { left: side, right: other } in [subgoal.goal, subgoal.goal.flipped()] {
        let mut candidate = Candidate::new(&env.theory, &subgoal.premises, subgoal.goal);
        let general = generalize_starts(&mut env.theory, &mut candidate, side);
        if general == side {
            continue;
        }
        let leaves = leaves(env, &candidate, general, other);
        if let Some(goal) = equation_for(env, general, &subgoal.premises, &leaves, effort) {
            candidate.goal = goal;
            candidate.drop_needless_premises(env);
            chains.push(candidate.chain(&mut env.theory, Provenance::Accumulator, 0));
        }
    }
    Proposals::complete(chains)
}

/// The side with a new variable for the start of each accumulator that has none of its own.
fn generalize_starts(theory: &mut Theory, candidate: &mut Candidate, side: Term) -> Term {
    let mut general = side;
    for call in theory.program.subterms([side]).into_iter().rev() {
        let Some(fun) = theory.program.as_call(call) else { continue };
        let mut args = theory.program.args_owned(call);
        for at in state_positions(theory, fun, &args) {
            let program = &theory.program;
            let is_shared = args.iter().filter(|&&arg| program.contains(arg, args[at])).count() > 1;
            if program.as_var(args[at]).is_none() || is_shared {
                args[at] = candidate.new_variable_for(theory, args[at]);
            }
        }
        let opened = theory.program.call(fun, &args);
        general = theory.program.replace(general, &[(call, opened)]);
    }
    general
}

/// A call's accumulators. A further matched argument that starts at a constant is state too.
fn state_positions(theory: &Theory, fun: FunId, args: &[Term]) -> Vec<usize> {
    let recursion = theory.recursion(fun);
    let further_matched = recursion.matched.iter().skip(1);
    let from_constant = further_matched.filter(|&&at| theory.program.is_closed(args[at]));
    recursion.accumulators.iter().chain(from_constant).copied().collect()
}

/// What the new other side is built from.
fn leaves(env: &mut Environment, candidate: &Candidate, general: Term, other: Term) -> Vec<Leaf> {
    let program = &mut env.theory.program;
    let mut known = variables(program, [general]);
    // The other side with an accumulator where it has that one's start.
    for binding in &candidate.bindings {
        known.push(program.replace(other, &[(binding.term, binding.var)]));
    }
    known.extend(program.subterms([other]));
    let starts = candidate.bindings.iter().map(|binding| binding.term);
    known.extend(starts.filter(|&start| program.is_closed(start)));
    known.extend(with_other_flags(program, &known));
    let mut leaves = leaves_from(env, &known);
    leaves.retain(|(leaf, _)| leaf.as_bool().is_none());
    leaves
}
