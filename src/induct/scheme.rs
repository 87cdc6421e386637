//! Which inductions are worth trying on a statement.

use crate::deduce::Theory;
use crate::logic::{Statement, Term, VarId};

/// The variables that the term's recursion waits for: its own matched arguments, and theirs.
pub(crate) fn recursion_variables(theory: &Theory, term: Term) -> Vec<VarId> {
    let program = &theory.program;
    if let Some(var) = program.as_var(term) {
        return vec![var];
    }
    let Some(fun) = program.as_call(term) else { return Vec::new() };
    let matched = theory.recursion(fun).matched.clone();
    matched.into_iter().flat_map(|at| recursion_variables(theory, program.args(term)[at])).collect()
}

/// The variables to try structural induction on, best first. A variable gains for each call that
/// recurses on it, and loses for each that would keep its constructor.
pub(crate) fn structural_schemes(theory: &Theory, statement: &Statement) -> Vec<VarId> {
    let program = &theory.program;
    let mut scores: Vec<(VarId, i32, bool)> =
        statement.vars.iter().map(|&var| (var, 0, false)).collect();
    for term in program.subterms(statement.terms()) {
        let Some(recursion) = program.as_call(term).map(|fun| theory.recursion(fun)) else {
            continue;
        };
        for (at, &arg) in program.args(term).iter().enumerate() {
            let place = recursion.matched.iter().position(|&matched| matched == at);
            // Under a constructor that the call is waiting behind, a variable is matched too.
            let waiting = place.is_some() && program.as_ctor(arg).is_some();
            let inner = if waiting { program.args(arg) } else { std::slice::from_ref(&arg) };
            for score in scores
                .iter_mut()
                .filter(|score| inner.iter().any(|&t| program.as_var(t) == Some(score.0)))
            {
                score.1 += match place {
                    _ if program.as_call(term).is_some_and(|fun| theory.is_embedding(fun)) => 0,
                    Some(0) if recursion.is_recursive() => 4,
                    Some(_) => 2,
                    None if recursion.accumulators.contains(&at) => -4,
                    None => -3,
                };
                score.2 |= place.is_some();
            }
        }
    }
    let has_calls = scores.iter().any(|score| score.2);
    scores.retain(|score| (score.2 || !has_calls) && program.is_recursive(program[score.0].sort));
    scores.sort_by_key(|score| -score.1);
    scores.into_iter().map(|score| score.0).collect()
}
