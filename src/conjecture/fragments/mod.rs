//! Fragments: for a few connected calls of a subgoal, a simpler term that they equal. Failing
//! that, an equation under premises, bounds, or a recursion that they equal.

mod cutting;
mod equations;

pub(super) use cutting::{Cut, Fragment, of_size};
pub(super) use equations::{State, equation};

use super::algorithm::Name;
use super::directed_synthesis::{Reach, as_recursion};
use super::shared::candidate::Candidate;
use super::shared::terms::{any_too_large, calls, calls_invented};
use super::tuning::{effort, fragment_size, limit, penalty, work};
use super::{Environment, LemmaChain, Proposals, bounds};
use crate::deduce::{Context, Theory};
use crate::induct::{Subgoal, recursion_variables};
use crate::logic::{Equation, Program, Term};
use crate::proof::Provenance;

pub(super) fn small(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, fragment_size::SMALL, effort::QUICK)
}

pub(super) fn large(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, fragment_size::LARGE, effort::LARGE_FRAGMENT)
}

pub(super) fn thorough(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, &fragment_size::ALL, effort::THOROUGH)
}

fn propose(env: &mut Environment, subgoal: &Subgoal, sizes: &[usize], effort: usize) -> Proposals {
    let known = [&subgoal.premises[..], &subgoal.hypotheses].concat();
    let base = Candidate::new(&env.theory, &known, subgoal.goal);
    let mut chains = Vec::new();
    if any_too_large(&env.theory.program, base.terms()) {
        return Proposals::complete(chains);
    }
    let end_of_turn = env.theory.meter.work + work::FRAGMENTS_TURN;
    for &size in sizes {
        let mut fragments = of_size(&mut env.theory, &base, size);
        fragments.sort_by_key(|fragment| !fragment.in_goal);
        for fragment in fragments {
            // The next turn starts over, and gets further since the answers so far are kept.
            if env.theory.meter.work > end_of_turn {
                return Proposals { chains, has_more: true };
            }
            env.theory.meter.allow(work::PER_TARGET);
            if needs_lemma(&mut env.theory, fragment.cut.term) && !env.theory.meter.stopped() {
                chains.extend(lemmas_about(env, &fragment, effort));
            }
        }
    }
    Proposals::complete(chains)
}

/// Whether neither rewriting nor a case split would get past the term.
fn needs_lemma(theory: &mut Theory, term: Term) -> bool {
    let blocker = theory.blocker(&mut Context::default(), term);
    let program = &theory.program;
    let recurses = program.as_call(term).is_some_and(|fun| theory.recursion(fun).is_recursive());
    let needs_split = blocker.is_some_and(|blocker| {
        // A call that picks among finitely many cases, or that is halfway through its patterns,
        // goes on once its argument is split.
        let only_chooses = !recurses && !program.is_recursive(program.sort(blocker.term));
        only_chooses || blocker.begun
    });
    theory.simplified(term) == term && !needs_split
}

fn lemmas_about(env: &mut Environment, fragment: &Fragment, effort: usize) -> Vec<LemmaChain> {
    let penalty = if fragment.in_goal { 0 } else { penalty::FRAGMENT_OUTSIDE_GOAL };
    if let Some(lemma) = unconditional_equation(env, fragment, effort) {
        return vec![lemma.chain(&mut env.theory, Provenance::Fragment, penalty)];
    }
    let cut = &fragment.cut;
    let mut chains = Vec::new();
    let premises = own_premises(&mut env.theory.program, cut);
    if !premises.is_empty()
        && let Some(goal) = equation(env, cut.term, &premises, &[], effort)
    {
        let mut lemma = cut.context.with_claim(&premises, goal);
        lemma.drop_needless_premises(env);
        chains.push(lemma.chain(&mut env.theory, Provenance::Conditional, penalty));
    }
    let Some(number) = env.theory.as_number(cut.term) else { return chains };
    let is_thorough = effort >= effort::THOROUGH;
    // Bounds take no synthesis, so more effort would only find the same ones.
    if !is_thorough && !env.algorithm.leaves_out(Name::Bounds) {
        let proposed_already = chains.len();
        chains.extend(bounds::propose(env, cut, number, &premises, proposed_already, penalty));
    }
    let least_size = if is_thorough {
        fragment_size::FOR_RECURSION_WHEN_THOROUGH
    } else {
        fragment_size::FOR_RECURSION
    };
    if chains.is_empty() && fragment.in_goal && fragment.size >= least_size {
        chains.extend(equal_recursion(env, number, &cut.context));
    }
    chains
}

/// An equation for the fragment with its variables apart, or else for the fragment as it is.
fn unconditional_equation(
    env: &mut Environment,
    fragment: &Fragment,
    effort: usize,
) -> Option<Candidate> {
    if let Some(apart) = &fragment.apart
        && let Some(goal) = equation(env, apart.term, &[], &[], effort)
    {
        return Some(apart.context.with_claim(&[], goal));
    }
    let cut = &fragment.cut;
    let nearby =
        if effort > effort::QUICK { nearby_calls(&env.theory.program, cut) } else { Vec::new() };
    let goal = equation(env, cut.term, &[], &nearby, effort)?;
    Some(cut.context.with_claim(&[], goal))
}

/// The subgoal's other calls on the fragment's variables, which an answer may well use.
fn nearby_calls(program: &Program, cut: &Cut) -> Vec<Term> {
    let parts = program.subterms([cut.term]);
    let is_own_variable = |arg: &Term| program.as_var(*arg).is_some() && parts.contains(arg);
    let mut calls = calls(program, cut.context.terms());
    calls.retain(|call| program.args(*call).iter().all(is_own_variable) && !parts.contains(call));
    calls.truncate(limit::NEARBY_CALLS);
    calls
}

/// What the subgoal knows of the fragment's variables alone.
fn own_premises(program: &mut Program, cut: &Cut) -> Vec<Equation> {
    let to_variables: Vec<_> = cut.context.bindings.iter().map(|it| (it.term, it.var)).collect();
    let own = program.variables_of([cut.term]);
    let mut premises = Vec::new();
    for premise in &cut.context.premises {
        let premise = premise.map(|side| program.replace(side, &to_variables));
        let is_own = program.variables_of(premise.sides()).iter().all(|var| own.contains(var));
        // A premise that mentions the fragment, or defines a variable, would make the lemma
        // a restatement of that premise.
        let gives_answer =
            |&side: &Term| program.contains(side, cut.term) || program.as_var(side).is_some();
        if is_own && !premise.sides().iter().any(gives_answer) {
            premises.push(premise);
        }
    }
    premises
}

/// What remove-composition does, on a fragment that is deeper than those it extracts itself.
fn equal_recursion(env: &mut Environment, term: Term, context: &Candidate) -> Option<LemmaChain> {
    let &[var] = &recursion_variables(&env.theory, term)[..] else { return None };
    if calls_invented(&env.theory, term) {
        return None;
    }
    let var = env.theory.program.var(var);
    let recursion = as_recursion(env, term, var, Reach::canonical(effort::FRAGMENT_RECURSION))?;
    let lemma = context.with_claim(&[], Equation::new(term, recursion.call));
    Some(lemma.chain(
        &mut env.theory,
        Provenance::RemoveComposition,
        penalty::FRAGMENT_AS_RECURSION,
    ))
}
