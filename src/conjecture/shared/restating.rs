//! The ways to state a stuck subgoal as a lemma, before anything in it is generalized.

use std::cmp::Reverse;

use super::candidate::Candidate;
use super::terms::any_too_large;
use crate::arith::Polynomial;
use crate::conjecture::Environment;
use crate::conjecture::tuning::limit;
use crate::deduce::Theory;
use crate::induct::Subgoal;
use crate::logic::{Equation, Op, Program, SortId, Term};

/// A term and what to put in its place, as `Program::replace` takes them.
type Replacement = (Term, Term);

/// The subgoal in each of the forms that its hypotheses allow, without needless premises.
pub(crate) fn restatements(env: &mut Environment, subgoal: &Subgoal) -> Vec<Candidate> {
    let program = &env.theory.program;
    if any_too_large(program, subgoal.goal.sides()) {
        return Vec::new();
    }
    // A hypothesis such as `sorted t = true` stays as a premise. The others rewrite the goal.
    let is_condition = |claim: &Equation| {
        program.as_ctor(claim.right).is_some() && program.args(claim.right).is_empty()
    };
    let (conditions, equations): (Vec<Equation>, Vec<Equation>) =
        subgoal.hypotheses.iter().copied().partition(is_condition);
    // New variables must avoid those of every hypothesis.
    let known = [&subgoal.premises[..], &subgoal.hypotheses[..]].concat();
    let mut base = Candidate::new(&env.theory, &known, subgoal.goal);
    base.premises = [&subgoal.premises[..], &conditions[..]].concat();
    if !base.test(env).passed() {
        return Vec::new();
    }
    base.drop_needless_premises_except(env, &conditions);
    let bases = if base.test(env).convincing() { vec![base] } else { contrapositives(env, base) };
    let mut restatements = Vec::new();
    for base in bases {
        for goal in variants(&mut env.theory, base.goal, &equations) {
            restatements.push(base.with_goal(goal));
        }
    }
    restatements
}

/// Where the premises cannot all hold, the claims that one of the largest is false.
fn contrapositives(env: &mut Environment, mut base: Candidate) -> Vec<Candidate> {
    base.goal = Equation::ABSURD;
    base.drop_needless_premises(env);
    let program = &env.theory.program;
    let mut premises = base.premises.clone();
    premises.sort_by_key(|it| (Reverse(program.size(it.left)), it.right != Term::FALSE));
    let deny = |premise| {
        let goal = denial(&mut env.theory, premise)?;
        Some(base.with_claim(&base.premises_without(premise), goal))
    };
    premises.into_iter().filter_map(deny).take(limit::CONTRAPOSITIVES).collect()
}

/// The claim that a premise is false.
fn denial(theory: &mut Theory, premise: Equation) -> Option<Equation> {
    let program = &mut theory.program;
    match premise.right.as_bool() {
        Some(true) => Some(Equation::new(premise.left, Term::FALSE)),
        Some(false) => theory.conjuncts(Equation::new(premise.left, Term::TRUE)).first().copied(),
        None if program.has_equality(program.sort(premise.left)) => {
            Some(Equation::new(program.op(Op::Eq, &premise.sides()), Term::FALSE))
        }
        None => None,
    }
}

/// The goal, and the goal with each hypothesis used the other way round on one side or both.
fn variants(theory: &mut Theory, goal: Equation, hypotheses: &[Equation]) -> Vec<Equation> {
    let mut together = Vec::new();
    let mut singly = Vec::new();
    for &hypothesis in hypotheses {
        let ways = reversals(&mut theory.program, hypothesis);
        together.extend(ways.first().copied());
        singly.extend(ways.into_iter().map(|way| vec![way]));
    }
    let mut variants = vec![goal];
    // All the hypotheses at once come first: a tree has one for each subtree.
    for replacements in [together].into_iter().chain(singly) {
        let both = goal.map(|side| theory.program.replace(side, &replacements));
        let right_only = Equation::new(goal.left, both.right);
        let left_only = Equation::new(both.left, goal.right);
        for variant in [right_only, left_only, both] {
            let variant = variant.map(|side| theory.simplified(side));
            if variant.left != variant.right && !variants.contains(&variant) {
                variants.push(variant);
            }
        }
    }
    variants.truncate(limit::VARIANTS);
    variants
}

/// The hypothesis from right to left, or in integers solved for another of its atoms.
fn reversals(program: &mut Program, hypothesis: Equation) -> Vec<Replacement> {
    if program.sort(hypothesis.left) != SortId::INT {
        return vec![(hypothesis.right, hypothesis.left)];
    }
    let difference = Polynomial::difference(program, hypothesis.left, hypothesis.right, 0);
    let atoms = difference.solvable(program).into_iter().rev();
    atoms
        .filter(|&atom| atom != hypothesis.left)
        .take(limit::SOLVED_ATOMS)
        .map(|atom| (atom, difference.solved_for(atom).to_term(program)))
        .collect()
}
