//! Accumulator generalization: from `g xs start = f xs` to `g xs acc = ?(f xs, acc)`.

use super::express::{QUICK, THOROUGH};
use super::{Lab, Plan};
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Term};
use crate::proof::Tactic;

pub(super) fn quick(lab: &mut Lab, subgoal: &Subgoal) -> Vec<Plan> {
    propose(lab, subgoal, QUICK)
}

pub(super) fn thorough(lab: &mut Lab, subgoal: &Subgoal) -> Vec<Plan> {
    propose(lab, subgoal, 2 * THOROUGH)
}

fn propose(lab: &mut Lab, subgoal: &Subgoal, effort: usize) -> Vec<Plan> {
    let mut plans = Vec::new();
    for Equation { left, right } in [subgoal.goal, subgoal.goal.flipped()] {
        let mut draft = lab.draft(&subgoal.premises, subgoal.goal);
        let mut general = left;
        for call in lab.theory.program.subterms([left]).into_iter().rev() {
            let Some(fun) = lab.theory.program.as_call(call) else { continue };
            let mut args: Args = lab.theory.program.args_owned(call);
            let recursion = lab.theory.recursion(fun);
            // A second matched argument that starts at a constant is state too.
            let starts = recursion
                .matched
                .iter()
                .skip(1)
                .filter(|&&at| lab.theory.program.is_closed(args[at]));
            let places: Vec<usize> = recursion.accumulators.iter().chain(starts).copied().collect();
            for at in places {
                let program = &lab.theory.program;
                let repeated =
                    args.iter().filter(|&&arg| program.contains(arg, args[at])).count() > 1;
                if program.as_var(args[at]).is_none() || repeated {
                    args[at] = lab.stand_in(&mut draft, args[at]);
                }
            }
            let opened = lab.theory.program.call(fun, &args);
            general = lab.theory.program.replace(general, &[(call, opened)]);
        }
        if general == left {
            continue;
        }
        let program = &mut lab.theory.program;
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
        known.extend(lab.with_other_flags(&known));
        let mut leaves = lab.leaves(known);
        leaves.retain(|leaf| leaf.0.as_bool().is_none());
        if let Some(goal) = lab.equation_for(general, &subgoal.premises, &leaves, effort) {
            draft.goal = goal;
            lab.drop_premises(&mut draft, &[]);
            plans.push(lab.plan(&draft, Tactic::Accumulator, 0));
        }
    }
    plans
}

impl Lab {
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
