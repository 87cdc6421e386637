//! Which structural inductions are worth trying on a statement.

use std::cmp::Reverse;

use super::tuning::{SCORE_ACCUMULATED, SCORE_MATCHED, SCORE_PASSED_ON, SCORE_RECURSED_ON};
use crate::deduce::Theory;
use crate::logic::{FunId, Program, Statement, Term, VarId};

/// The variables that the term's recursion waits for: its own matched arguments, and theirs.
pub(crate) fn recursion_variables(theory: &Theory, term: Term) -> Vec<VarId> {
    let program = &theory.program;
    if let Some(var) = program.as_var(term) {
        return vec![var];
    }
    let Some(fun) = program.as_call(term) else { return Vec::new() };
    let recursion = theory.recursion(fun);
    let matched = recursion.matched.iter().map(|&at| program.args(term)[at]);
    matched.flat_map(|arg| recursion_variables(theory, arg)).collect()
}

/// A variable that might be inducted on.
struct Candidate {
    var: VarId,
    score: i32,
    /// Whether some call matches on it.
    is_matched: bool,
}

/// The variables to try structural induction on, best first. A variable gains for each call that
/// recurses on it, and loses for each that would keep its constructor.
pub(crate) fn structural_schemes(theory: &Theory, statement: &Statement) -> Vec<VarId> {
    let program = &theory.program;
    let mut candidates: Vec<Candidate> =
        statement.vars.iter().map(|&var| Candidate { var, score: 0, is_matched: false }).collect();
    for Argument { fun, at, term: arg } in arguments(program, statement.terms().collect()) {
        let is_matched = theory.recursion(fun).matched.contains(&at);
        // Under a constructor that the call is waiting behind, a variable is matched too.
        let exposed = if is_matched && program.as_ctor(arg).is_some() {
            program.args(arg)
        } else {
            std::slice::from_ref(&arg)
        };
        for candidate in &mut candidates {
            if exposed.iter().any(|&term| program.as_var(term) == Some(candidate.var)) {
                candidate.score += score_of_argument(theory, fun, at);
                candidate.is_matched |= is_matched;
            }
        }
    }
    if candidates.iter().any(|candidate| candidate.is_matched) {
        candidates.retain(|candidate| candidate.is_matched);
    }
    candidates.retain(|candidate| program.is_recursive(program[candidate.var].sort));
    // The sort is stable, so the statement's order breaks ties.
    candidates.sort_by_key(|candidate| Reverse(candidate.score));
    candidates.into_iter().map(|candidate| candidate.var).collect()
}

/// A term that a function is given at some position.
struct Argument {
    fun: FunId,
    at: usize,
    term: Term,
}

/// The arguments of the calls in the roots. A quantified formula counts as the calls in its body.
fn arguments(program: &Program, roots: Vec<Term>) -> Vec<Argument> {
    let mut found = Vec::new();
    for call in program.subterms(roots) {
        let Some(fun) = program.as_call(call) else { continue };
        let args = program.args(call);
        let Some(quantifier) = program.quantifier_behind(fun) else {
            found.extend(args.iter().enumerate().map(|(at, &term)| Argument { fun, at, term }));
            continue;
        };
        for inner in arguments(program, vec![quantifier.body]) {
            let is_given = |&param: &VarId| program.as_var(inner.term) == Some(param);
            let place = quantifier.params.iter().position(is_given);
            found.extend(place.map(|place| Argument { term: args[place], ..inner }));
        }
    }
    found
}

/// What a variable gains by being the argument of `fun` at this position.
fn score_of_argument(theory: &Theory, fun: FunId, at: usize) -> i32 {
    let recursion = theory.recursion(fun);
    if theory.is_embedding(fun) {
        // Arithmetic deals with these calls whichever variable is chosen.
        0
    } else if recursion.is_recursive() && recursion.matched.first() == Some(&at) {
        SCORE_RECURSED_ON
    } else if recursion.matched.contains(&at) {
        SCORE_MATCHED
    } else if recursion.accumulators.contains(&at) {
        SCORE_ACCUMULATED
    } else {
        SCORE_PASSED_ON
    }
}
