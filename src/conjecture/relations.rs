//! Relations between the parts of a subgoal: subterms that behave alike, and the fields of a
//! tuple in terms of what the rest of the subgoal computes.

use super::shared::candidate::Candidate;
use super::shared::synthesis::{equation_for, leaves_from, projections};
use super::shared::terms::{any_too_large, conjunction, with_other_flags};
use super::shared::widening::{Subterms, widen};
use super::tuning::{effort, limit, samples};
use super::{Environment, Proposals};
use crate::eval::Value;
use crate::induct::Subgoal;
use crate::logic::{Equation, SortId, Term};
use crate::proof::Provenance;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    let base = Candidate::new(&env.theory, &subgoal.premises, subgoal.goal);
    let program = &env.theory.program;
    if any_too_large(program, base.terms()) {
        return Proposals::complete(Vec::new());
    }
    let hypotheses = subgoal.hypotheses.iter().flat_map(|claim| claim.sides());
    let mut terms = program.subterms(base.terms().chain(hypotheses));
    terms.retain(|&term| program.as_call(term).is_some() || program.as_var(term).is_some());
    terms.sort_by_key(|&term| program.size(term));
    let mut claims = fields_of_tuples(env, &base.premises, &terms);
    claims.extend(equal_pairs(env, &base.premises, &terms));
    let mut chains = Vec::new();
    for goal in claims {
        let mut candidate = base.with_goal(goal);
        if candidate.test(env).convincing() {
            candidate.drop_needless_premises(env);
            let candidate = widen(env, &candidate, Subterms::Repeated);
            chains.push(candidate.chain(&mut env.theory, Provenance::Relation, 0));
        }
    }
    Proposals::complete(chains)
}

/// The first term that was seen to have these values on the tests.
struct Behaviour {
    term: Term,
    sort: SortId,
    values: Vec<Value>,
}

/// Equates each term with the first that has the same values.
fn equal_pairs(env: &mut Environment, premises: &[Equation], terms: &[Term]) -> Vec<Equation> {
    let (program, tester) = (&env.theory.program, &mut env.tester);
    let samples = tester.samples(program, premises, samples::EQUAL_SUBTERMS);
    let mut seen: Vec<Behaviour> = Vec::new();
    let mut found: Vec<Equation> = Vec::new();
    for &term in terms {
        let sort = program.sort(term);
        let values: Vec<Value> =
            samples.iter().map(|&it| tester.value(program, term, it)).collect();
        // A term around a pair already found says nothing new, and neither does a constant.
        let holds_pair = found.iter().any(|pair| program.contains(term, pair.left));
        let is_constant = values.iter().all(|value| Some(value) == values.first());
        if holds_pair || is_constant {
            continue;
        }
        match seen.iter().find(|other| other.sort == sort && other.values == values) {
            Some(other) => found.push(Equation::new(term, other.term)),
            None => seen.push(Behaviour { term, sort, values }),
        }
    }
    found.truncate(limit::EQUAL_PAIRS);
    found
}

/// For each call that yields a tuple, all that can be said of its fields at once.
fn fields_of_tuples(env: &mut Environment, premises: &[Equation], terms: &[Term]) -> Vec<Equation> {
    let mut found = Vec::new();
    for &call in terms {
        let fields = projections(env, call);
        let program = &env.theory.program;
        let Some(fun) = program.as_call(call) else { continue };
        if fields.is_empty() || found.len() >= limit::RELATED_TUPLES {
            continue;
        }
        let own = program.variables_of([call]);
        let is_usable = |&term: &Term| {
            program.variables_of([term]).iter().all(|var| own.contains(var))
                && !env.theory.functions_in([term]).contains(&fun)
        };
        let mut known: Vec<Term> = terms.iter().copied().filter(is_usable).collect();
        let mut premises = premises.to_vec();
        premises.retain(|premise| premise.sides().iter().all(is_usable));
        known.extend(with_other_flags(&mut env.theory.program, &known));
        let leaves = leaves_from(env, &known);
        let mut claims = Vec::new();
        for field in fields {
            claims.extend(equation_for(env, field, &premises, &leaves, effort::RELATION));
        }
        found.extend(conjunction(&mut env.theory.program, &claims));
    }
    found
}
