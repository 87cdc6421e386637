//! Bounds: how a numeric fragment without an equation compares with simpler terms.

use super::fragments::Cut;
use super::shared::terms::{at_most, bypasses, variables};
use super::tuning::{limit, penalty};
use super::{Environment, LemmaChain};
use crate::deduce::Theory;
use crate::logic::{Equation, Program, SortId, Term};
use crate::proof::Provenance;

/// The bounds that pass the tests. `number` is the fragment as an integer, `premises` is what the
/// subgoal knows of its variables, and `earlier` counts the lemmas that it has already.
pub(super) fn propose(
    env: &mut Environment,
    fragment: &Cut,
    number: Term,
    premises: &[Equation],
    earlier: usize,
    fragment_penalty: u32,
) -> Vec<LemmaChain> {
    let signs = non_negative(&mut env.theory.program, fragment.term);
    let with_signs = [premises, &signs].concat();
    let mut found = Vec::new();
    for goal in comparisons(&mut env.theory, number) {
        let lemmas = earlier + found.len();
        // A constant lower bound is weaker than any lemma before it.
        if lemmas >= limit::LEMMAS_PER_FRAGMENT
            || (lemmas > 0 && is_from_constant(&env.theory.program, goal))
        {
            continue;
        }
        for premises in [premises, &with_signs] {
            let mut candidate = fragment.context.with_claim(premises, goal);
            if candidate.test(env).convincing() {
                candidate.drop_needless_premises(env);
                let penalty = fragment_penalty + penalty::BOUND;
                found.push(candidate.chain(&mut env.theory, Provenance::Bound, penalty));
                break;
            }
        }
    }
    found
}

fn is_from_constant(program: &Program, comparison: Equation) -> bool {
    program.args(comparison.left).first().is_some_and(|&low| program.is_closed(low))
}

/// That none of the term's integer variables is negative.
fn non_negative(program: &mut Program, term: Term) -> Vec<Equation> {
    let mut claims = Vec::new();
    for var in variables(program, [term]) {
        if program.sort(var) == SortId::INT {
            let zero = program.int(0);
            claims.push(at_most(program, zero, var));
        }
    }
    claims
}

/// Comparisons of a number with its bypasses, its variables, one and zero, strongest first.
/// Those that rewriting decides are left out.
fn comparisons(theory: &mut Theory, number: Term) -> Vec<Equation> {
    let vars = variables(&theory.program, [number]);
    let others = [bypasses(&mut theory.program, number, &vars), vars].concat();
    let others: Vec<Term> = others.into_iter().filter_map(|it| theory.as_number(it)).collect();
    let program = &mut theory.program;
    let constants = [program.int(1), program.int(0)];
    let mut claims = Vec::new();
    for other in others {
        claims.push(at_most(program, number, other));
        claims.push(at_most(program, other, number));
    }
    claims.extend(constants.map(|least| at_most(program, least, number)));
    claims.retain(|claim| theory.simplified(claim.left).as_bool().is_none());
    claims
}
