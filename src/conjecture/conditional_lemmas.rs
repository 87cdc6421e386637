//! Conditional lemmas: where a generalization is false, a premise that makes it true and that
//! holds of the term it replaced.

use std::cmp::Reverse;

use super::fragments::{self, Fragment};
use super::shared::candidate::Candidate;
use super::shared::restating::restatements;
use super::shared::terms::{at_most, calls, distinct_arguments, variables};
use super::shared::widening::{Subterms, widen};
use super::tuning::{effort, fragment_size, limit, samples};
use super::{Environment, LemmaChain, Proposals};
use crate::eval::Trial;
use crate::induct::Subgoal;
use crate::logic::{Equation, Program, SortId, Term};
use crate::proof::Provenance;

/// A premise of a lemma, and the fact that meets it where the subgoal needs the lemma.
#[derive(Clone, Copy)]
struct Guard {
    premise: Equation,
    fact: Equation,
}

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let mut chains = Vec::new();
    for base in restatements(env, subgoal).iter().take(limit::CONDITIONAL_RESTATEMENTS) {
        let base = widen(env, base, Subterms::Repeated);
        for call in replaceable_calls(&env.theory.program, base.goal) {
            chains.extend(guarded_generalization(env, &base, call));
        }
    }
    chains.extend(guarded_fragments(env, subgoal));
    Proposals::complete(chains)
}

/// The goal's inner calls that are no predicates: those on both sides first, then the largest.
fn replaceable_calls(program: &Program, goal: Equation) -> Vec<Term> {
    let sides = goal.sides();
    let mut calls = calls(program, sides);
    calls.retain(|&call| !sides.contains(&call) && program.sort(call) != SortId::BOOL);
    calls.sort_by_key(|&call| {
        let holders = sides.iter().filter(|&&side| program.contains(side, call)).count();
        Reverse((holders, program.size(call)))
    });
    calls.truncate(limit::CONDITIONAL_CALLS);
    calls
}

/// The goal over a variable in place of the call, under the weakest condition that will do.
fn guarded_generalization(
    env: &mut Environment,
    base: &Candidate,
    call: Term,
) -> Option<LemmaChain> {
    let mut general = base.clone();
    let var = general.generalize(&mut env.theory, call);
    if general.test(env).passed() {
        return None;
    }
    let all = variables(&env.theory.program, general.terms());
    let mut weakest = None;
    let mut least_rarity = usize::MAX;
    for premise in conditions(env, var, &all) {
        let fact = premise.map(|side| env.theory.program.replace(side, &[(var, call)]));
        if base.with_goal(fact).test(env).passed() && holds_under(env, &general, premise) {
            let rarity = rarity(env, premise);
            if rarity < least_rarity {
                least_rarity = rarity;
                weakest = Some(Guard { premise, fact });
            }
        }
    }
    let guard = weakest?;
    general.premises.push(guard.premise);
    let mut lemma = widen(env, &general, Subterms::Repeated);
    lemma.drop_needless_premises(env);
    Some(after_facts(env, &lemma, base, &[guard]))
}

/// Whether the candidate passes with one more premise, on enough tests that meet it.
fn holds_under(env: &mut Environment, candidate: &Candidate, premise: Equation) -> bool {
    let premises = [&candidate.premises[..], &[premise]].concat();
    let trial = env.tester.test(&mut env.theory.program, &premises, candidate.goal);
    matches!(trial, Trial::Passed { applicable, .. } if applicable >= samples::MEETING_CONDITION)
}

/// How many tests are drawn for every hundred that meet the condition.
fn rarity(env: &mut Environment, condition: Equation) -> usize {
    let meeting = env.tester.samples(&env.theory.program, &[condition], samples::RARITY);
    meeting.last().map_or(0, |last| last.index() * 100 / meeting.len())
}

/// The lemma, after those facts of its guards that the subgoal does not have already.
fn after_facts(
    env: &mut Environment,
    lemma: &Candidate,
    base: &Candidate,
    guards: &[Guard],
) -> LemmaChain {
    let mut lemmas = Vec::new();
    for guard in guards.iter().filter(|guard| !base.premises.contains(&guard.fact)) {
        let mut fact = widen(env, &base.with_goal(guard.fact), Subterms::All);
        fact.drop_needless_premises(env);
        lemmas.push(fact.proposal(&mut env.theory, Provenance::Conditional));
    }
    lemmas.push(lemma.proposal(&mut env.theory, Provenance::Conditional));
    LemmaChain { lemmas, penalty: 0 }
}

/// What fragments come to under the conditions that their arguments meet in the subgoal.
fn guarded_fragments(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let base = Candidate::new(&env.theory, &subgoal.premises, subgoal.goal);
    let by_size = fragment_size::ALL.map(|size| fragments::of_size(&mut env.theory, &base, size));
    let mut chains = Vec::new();
    for fragment in by_size.iter().flatten().filter(|fragment| fragment.in_goal) {
        if !env.theory.meter.stopped() && chains.len() < limit::CONDITIONAL_FRAGMENTS {
            chains.extend(guarded_fragment(env, &base, fragment));
        }
    }
    chains
}

fn guarded_fragment(
    env: &mut Environment,
    base: &Candidate,
    fragment: &Fragment,
) -> Option<LemmaChain> {
    let cut = &fragment.cut;
    let mut premises = Vec::new();
    let mut guards = Vec::new();
    let vars = variables(&env.theory.program, [cut.term]);
    for &var in &vars {
        for premise in conditions(env, var, &vars) {
            let program = &mut env.theory.program;
            let fact = premise.map(|side| cut.context.instantiate(program, side));
            let is_implied = env.tester.test(program, &premises, premise).passed();
            if !is_implied && base.with_goal(fact).test(env).convincing() {
                premises.push(premise);
                guards.push(Guard { premise, fact });
            }
        }
    }
    // With no effort, this mostly looks up whether the fragment has an equation without premises.
    if premises.is_empty() || fragments::equation(env, cut.term, &[], &[], 0).is_some() {
        return None;
    }
    let goal = fragments::equation(env, cut.term, &premises, &[], effort::CONDITIONAL_FRAGMENT)?;
    let mut lemma = cut.context.with_claim(&premises, goal);
    lemma.drop_needless_premises(env);
    guards.retain(|guard| lemma.premises.contains(&guard.premise));
    Some(after_facts(env, &lemma, base, &guards))
}

/// What can be said of a variable, alone or with others from `all`.
fn conditions(env: &mut Environment, var: Term, all: &[Term]) -> Vec<Equation> {
    let mut claims = predicates(env, var, all);
    claims.extend(comparisons(env, var, all));
    claims.truncate(limit::CONDITIONS);
    claims
}

/// That each of the goal's predicates holds of the variable, and that it does not.
fn predicates(env: &mut Environment, var: Term, all: &[Term]) -> Vec<Equation> {
    let program = &mut env.theory.program;
    let mut claims = Vec::new();
    for &fun in &env.functions {
        if program[fun].result != SortId::BOOL {
            continue;
        }
        let of_sort =
            |&sort: &SortId| all.iter().copied().filter(|&it| program.sort(it) == sort).collect();
        let choices: Vec<Vec<Term>> = program[fun].params.iter().map(of_sort).collect();
        for args in distinct_arguments(&choices, limit::CONDITIONS) {
            if args.contains(&var) {
                let call = program.call(fun, &args);
                claims.push(Equation::new(call, Term::TRUE));
                claims.push(Equation::new(call, Term::FALSE));
            }
        }
    }
    claims
}

/// How the variable's magnitudes compare with zero and with those of the others.
fn comparisons(env: &mut Environment, var: Term, all: &[Term]) -> Vec<Equation> {
    let mut others = vec![env.theory.program.int(0)];
    for &other in all.iter().filter(|&&other| other != var) {
        others.extend(magnitudes(env, other));
    }
    let mut claims = Vec::new();
    for own in magnitudes(env, var) {
        let theory = &mut env.theory;
        for &other in &others {
            let program = &theory.program;
            if program.sort(own) == program.sort(other) && !program.is_closed(other) {
                claims.push(Equation::new(own, other));
            }
            if let (Some(own), Some(other)) = (theory.as_number(own), theory.as_number(other)) {
                claims.push(at_most(&mut theory.program, own, other));
                claims.push(at_most(&mut theory.program, other, own));
            }
        }
    }
    claims
}

/// The variable if it is a number, and otherwise the numbers that the goal's functions make of it.
fn magnitudes(env: &mut Environment, var: Term) -> Vec<Term> {
    let theory = &mut env.theory;
    let sort = theory.program.sort(var);
    let is_number =
        |sort| sort == SortId::INT || (theory.is_scalar(sort) && theory.program.is_recursive(sort));
    if is_number(sort) {
        return vec![var];
    }
    let mut measures = env.functions.clone();
    measures.retain(|&fun| {
        let function = &theory.program[fun];
        function.params == [sort]
            && is_number(function.result)
            && theory.recursion(fun).is_recursive()
    });
    measures.into_iter().map(|fun| theory.program.call(fun, &[var])).collect()
}
