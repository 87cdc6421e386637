//! Directed lemma synthesis (Sun et al., "Proving Functional Program Equivalence via Directed
//! Lemma Synthesis"): two forms in which induction is sure to make progress, and two tactics
//! that bring a goal into them.

mod extraction;
pub(super) mod forms;
mod recursion;
pub(super) mod remove_composition;
pub(super) mod switch_argument;

pub(super) use recursion::{Reach, RecursiveResult, State, as_recursion};

use super::algorithm::Name;
use super::tuning::{effort, limit};
use super::{Environment, Proposals};
use crate::induct::Subgoal;

/// Both tactics with little effort, for a goal in neither form.
pub(super) fn quick(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let mut chains = Vec::new();
    if forms::is_in_form(&env.theory, subgoal.goal) {
        return Proposals::complete(chains);
    }
    let reach = Reach::canonical(effort::QUICK_RECURSION);
    if !env.algorithm.leaves_out(Name::RemoveComposition) {
        chains.extend(remove_composition::apply(
            env,
            subgoal,
            reach,
            limit::RECURSIONS_SOUGHT_QUICKLY,
        ));
    }
    if !env.algorithm.leaves_out(Name::SwitchArgument) {
        chains.extend(switch_argument::apply(env, subgoal, reach));
    }
    Proposals::complete(chains)
}
