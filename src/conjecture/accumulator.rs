//! Accumulator generalization: from `g xs start = f xs` to `g xs acc = ?(f xs, acc)`.

use super::express::{QUICK, THOROUGH};
use super::{Environment, LemmaChain};
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Term};
use crate::proof::Provenance;

pub(super) fn quick(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    propose(env, subgoal, QUICK)
}

pub(super) fn thorough(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    propose(env, subgoal, 2 * THOROUGH)
}

fn propose(env: &mut Environment, subgoal: &Subgoal, effort: usize) -> Vec<LemmaChain> {
    let mut plans = Vec::new();
    for Equation { left, right } in [subgoal.goal, subgoal.goal.flipped()] {
        let mut draft = env.draft(&subgoal.premises, subgoal.goal);
        let mut general = left;
        for call in env.theory.program.subterms([left]).into_iter().rev() {
            let Some(fun) = env.theory.program.as_call(call) else { continue };
            let mut args: Args = env.theory.program.args_owned(call);
            let recursion = env.theory.recursion(fun);
            // A second matched argument that starts at a constant is state too.
            let starts = recursion
                .matched
                .iter()
                .skip(1)
                .filter(|&&at| env.theory.program.is_closed(args[at]));
            let places: Vec<usize> = recursion.accumulators.iter().chain(starts).copied().collect();
            for at in places {
                let program = &env.theory.program;
                let repeated =
                    args.iter().filter(|&&arg| program.contains(arg, args[at])).count() > 1;
                if program.as_var(args[at]).is_none() || repeated {
                    args[at] = env.stand_in(&mut draft, args[at]);
                }
            }
            let opened = env.theory.program.call(fun, &args);
            general = env.theory.program.replace(general, &[(call, opened)]);
        }
        if general == left {
            continue;
        }
        let program = &mut env.theory.program;
        let vars = program.variables_of([general]);
        let vars = program.vars(&vars);
        let starts = draft
            .bindings
            .iter()
            .map(|binding| binding.1)
            .filter(|&t| program.is_closed(t))
            .collect();
        // The other side, and the other side with an accumulator where it has that one's start.
        let moved =
            draft.bindings.iter().map(|&(var, start)| program.replace(right, &[(start, var)]));
        let mut known =
            [vars.to_vec(), moved.collect(), program.subterms([right]), starts].concat();
        known.extend(env.with_other_flags(&known));
        let mut leaves = env.leaves(known);
        leaves.retain(|leaf| leaf.0.as_bool().is_none());
        if let Some(goal) = env.equation_for(general, &subgoal.premises, &leaves, effort) {
            draft.goal = goal;
            env.drop_premises(&mut draft, &[]);
            plans.push(env.plan(&draft, Provenance::Accumulator, 0));
        }
    }
    plans
}

impl Environment {
    /// The arguments of the term's calls that their recursion changes without looking at them.
    pub(super) fn accumulated(&self, term: Term) -> Vec<Term> {
        let program = &self.theory.program;
        let of_call = |call: Term| {
            let recursion = self.theory.recursion(program.as_call(call)?);
            Some(
                recursion.accumulators.iter().map(|&at| program.args(call)[at]).collect::<Vec<_>>(),
            )
        };
        program.subterms([term]).into_iter().filter_map(of_call).flatten().collect()
    }
}
