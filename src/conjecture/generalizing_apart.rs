//! Generalizing apart: a new variable for some occurrences of a variable or a constant.

use super::shared::candidate::Candidate;
use super::shared::restating::restatements;
use super::shared::terms::calls;
use super::shared::widening::{Subterms, widen};
use super::tuning::limit;
use super::{Environment, Proposals};
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Program, Term};
use crate::proof::Provenance;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let mut chains = Vec::new();
    for base in restatements(env, subgoal).iter().take(limit::APART_RESTATEMENTS) {
        let mut candidate = widen(env, base, Subterms::Repeated);
        let bindings_before = candidate.bindings.len();
        let mut tests_left = limit::APART_TESTS;
        while let Some(looser) = separate(env, &candidate, &mut tests_left) {
            candidate = looser;
        }
        if candidate.bindings.len() > bindings_before {
            let mut candidate = widen(env, &candidate, Subterms::Repeated);
            candidate.drop_needless_premises(env);
            chains.push(candidate.chain(&mut env.theory, Provenance::Apart, 0));
        }
    }
    Proposals::complete(chains)
}

/// The candidate with a new variable for the first choice of occurrences that the tests allow.
fn separate(
    env: &mut Environment,
    candidate: &Candidate,
    tests_left: &mut usize,
) -> Option<Candidate> {
    let goal = candidate.goal;
    for leaf in separable_leaves(&env.theory.program, goal) {
        let mut looser = candidate.clone();
        let var = looser.new_variable_for(&mut env.theory, leaf);
        let program = &env.theory.program;
        let count = occurrences(program, goal.left, leaf) + occurrences(program, goal.right, leaf);
        let count = count.min(limit::APART_OCCURRENCES);
        let is_constant = program.is_closed(leaf);
        // Renaming most occurrences of a variable is the same as renaming the others.
        let is_useful =
            |chosen: &u32| is_constant || (count > 2 && 2 * chosen.count_ones() <= count);
        for chosen in choices(count).filter(is_useful) {
            *tests_left = tests_left.checked_sub(1)?;
            let mut renaming = Renaming { leaf, var, chosen };
            looser.goal = goal.map(|side| renaming.apply(&mut env.theory.program, side));
            if looser.test(env).convincing() {
                return Some(looser);
            }
        }
    }
    None
}

/// The goal's variables and constants, but for truth values.
fn separable_leaves(program: &Program, goal: Equation) -> Vec<Term> {
    let calls = calls(program, goal.sides());
    // A number inside arithmetic is part of a formula, not a starting value.
    let is_passed = |leaf: Term| calls.iter().any(|&call| program.args(call).contains(&leaf));
    let mut leaves = program.subterms(goal.sides());
    leaves.retain(|&leaf| {
        program.args(leaf).is_empty()
            && leaf.as_bool().is_none()
            && (program.as_int(leaf).is_none() || is_passed(leaf))
    });
    leaves
}

fn occurrences(program: &Program, term: Term, leaf: Term) -> u32 {
    if term == leaf {
        return 1;
    }
    program.args(term).iter().map(|&arg| occurrences(program, arg, leaf)).sum()
}

/// The sets of one or two among `count` occurrences, then those of three, as bits.
fn choices(count: u32) -> impl Iterator<Item = u32> {
    let up_to_two = (0..count).flat_map(move |a| (a..count).map(move |b| (1_u32 << a) | (1 << b)));
    let pairs = up_to_two.clone().filter(|set| set.count_ones() == 2);
    let triples =
        pairs.flat_map(move |pair| (pair.ilog2() + 1..count).map(move |c| pair | (1 << c)));
    up_to_two.chain(triples)
}

/// Replaces some occurrences of a leaf by a variable, going from left to right.
struct Renaming {
    leaf: Term,
    var: Term,
    /// One bit for each occurrence still to come, the next one lowest.
    chosen: u32,
}

impl Renaming {
    fn apply(&mut self, program: &mut Program, term: Term) -> Term {
        if term == self.leaf {
            let is_chosen = self.chosen & 1 == 1;
            self.chosen >>= 1;
            return if is_chosen { self.var } else { term };
        }
        let args = program.args_owned(term).into_iter();
        let args: Args = args.map(|arg| self.apply(program, arg)).collect();
        program.make(program.head(term), &args)
    }
}
