//! Making a candidate as general as the tests allow.

use super::candidate::Candidate;
use crate::conjecture::Environment;
use crate::conjecture::tuning::limit;
use crate::logic::{Head, Op, Program, SortId, Term};

/// Which subterms may become variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subterms {
    Repeated,
    All,
}

/// Replaces subterms by variables, largest first, wherever the tests still pass.
pub(crate) fn widen(env: &mut Environment, candidate: &Candidate, which: Subterms) -> Candidate {
    let mut widest = candidate.clone();
    let mut tried: Vec<Term> = Vec::new();
    while tried.len() < limit::GENERALIZED_SUBTERMS
        && let Some(term) = next_subterm(env, &widest, which, &tried)
    {
        tried.push(term);
        let mut wider = widest.clone();
        wider.generalize(&mut env.theory, term);
        if wider.test(env).convincing() {
            widest = wider;
        }
    }
    widest
}

/// The largest call that is still to be tried, or else the largest other subterm.
fn next_subterm(
    env: &Environment,
    candidate: &Candidate,
    which: Subterms,
    tried: &[Term],
) -> Option<Term> {
    let program = &env.theory.program;
    let sides: Vec<Term> = candidate.terms().collect();
    let subterms = program.subterms(sides.iter().copied());
    let is_eligible = |&term: &Term| {
        has_eligible_head(env, term, which)
            && candidate.premises.iter().all(|premise| premise.left != term)
            && !tried.contains(&term)
            && (which == Subterms::All || is_repeated(program, term, &sides, &subterms))
    };
    let eligible = subterms.iter().copied().filter(is_eligible);
    eligible.max_by_key(|&term| (program.as_call(term).is_some(), program.size(term)))
}

fn has_eligible_head(env: &Environment, term: Term, which: Subterms) -> bool {
    let program = &env.theory.program;
    let takes_all = which == Subterms::All;
    match program.head(term) {
        Head::Var(_) => false,
        Head::Call(_) | Head::Op(Op::Apply | Op::Ite | Op::Div | Op::Mod) => true,
        Head::Ctor(_) if program.args(term).is_empty() => takes_all && term.as_bool().is_none(),
        Head::Int(_) => takes_all,
        _ => takes_all || (env.algorithm.generalizes_freely && program.sort(term) != SortId::BOOL),
    }
}

/// Whether the term is in two of the sides, or is an argument twice among their subterms.
fn is_repeated(program: &Program, term: Term, sides: &[Term], subterms: &[Term]) -> bool {
    let holders = sides.iter().filter(|&&side| program.contains(side, term));
    let arguments = subterms.iter().flat_map(|&parent| program.args(parent));
    holders.count() > 1 || arguments.filter(|&&arg| arg == term).count() > 1
}
