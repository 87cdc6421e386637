//! Questions about terms, and the terms that can be made from one.

use crate::conjecture::tuning::limit;
use crate::deduce::Theory;
use crate::eval::Layout;
use crate::logic::{Args, Equation, Op, Program, Term};

/// Whether one of the sides is too large to look at.
pub(crate) fn any_too_large(program: &Program, sides: impl IntoIterator<Item = Term>) -> bool {
    sides.into_iter().any(|side| program.size(side) > limit::SIDE_SIZE)
}

/// The variables in the terms, as terms, in order of occurrence.
pub(crate) fn variables(program: &Program, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut found = program.subterms(terms);
    found.retain(|&term| program.as_var(term).is_some());
    found
}

/// The calls in the terms, each after those inside it.
pub(crate) fn calls(program: &Program, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut found = program.subterms(terms);
    found.retain(|&term| program.as_call(term).is_some());
    found
}

/// Whether the term only reads a number or a field off its argument.
pub(crate) fn is_transparent(theory: &Theory, term: Term) -> bool {
    let call = theory.program.as_call(term);
    call.is_some_and(|fun| theory.is_embedding(fun) || theory.is_projection(fun))
}

/// Whether the term calls a function that the search made up.
pub(crate) fn calls_invented(theory: &Theory, term: Term) -> bool {
    theory.functions_in([term]).iter().any(|&fun| theory.is_invented(fun))
}

/// The claim `low <= high`.
pub(crate) fn at_most(program: &mut Program, low: Term, high: Term) -> Equation {
    Equation::new(program.op(Op::Le, &[low, high]), Term::TRUE)
}

/// One claim that says all of these, if there are any.
pub(crate) fn conjunction(program: &mut Program, claims: &[Equation]) -> Option<Equation> {
    if let [only] = claims {
        return Some(*only);
    }
    let tests: Vec<Term> = claims.iter().map(|claim| program.op(Op::Eq, &claim.sides())).collect();
    let all = tests.into_iter().rev().reduce(|rest, test| program.op(Op::And, &[test, rest]))?;
    Some(Equation::new(all, Term::TRUE))
}

/// The ways to pick one term from each of the choices, none twice. Only the first `most` are kept
/// after each pick.
pub(crate) fn distinct_arguments(choices: &[Vec<Term>], most: usize) -> Vec<Args> {
    let mut lists = vec![Args::new()];
    for choice in choices {
        let mut longer = Vec::new();
        for list in &lists {
            for &term in choice.iter().filter(|term| !list.contains(term)).take(most - longer.len())
            {
                let mut extended = list.clone();
                extended.push(term);
                longer.push(extended);
            }
        }
        lists = longer;
    }
    lists
}

/// What the outer parts of a term make of each of the variables, put in place of an inner part.
/// `sum xs` is a bypass of `sum (rev xs)`.
pub(crate) fn bypasses(program: &mut Program, term: Term, variables: &[Term]) -> Vec<Term> {
    let parts = program.subterms([term]);
    let mut found = Vec::new();
    for &inner in &parts {
        if program.args(inner).is_empty() {
            continue;
        }
        for &var in variables {
            let belongs_elsewhere = !program.contains(inner, var) && program.contains(term, var);
            if program.sort(var) != program.sort(inner) || belongs_elsewhere {
                continue;
            }
            for &outer in parts.iter().rev() {
                if outer != inner && program.contains(outer, inner) {
                    found.push(program.replace(outer, &[(inner, var)]));
                }
            }
        }
    }
    // With every argument of the root bypassed at once, all on the left or all on the right.
    for pick in [<[Term]>::first, <[Term]>::last] {
        let bypass = |&arg: &Term| {
            let mut inner = program.args(arg).to_vec();
            inner.retain(|&var| variables.contains(&var) && program.sort(var) == program.sort(arg));
            pick(&inner).copied().unwrap_or(arg)
        };
        let args: Args = program.args(term).iter().map(bypass).collect();
        let bypassed = program.make(program.head(term), &args);
        if bypassed != term {
            found.push(bypassed);
        }
    }
    found
}

/// The calls among the terms, with each value for a flag that they start from.
pub(crate) fn with_other_flags(program: &mut Program, terms: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for &call in terms {
        let Some(fun) = program.as_call(call) else { continue };
        let args = program.args_owned(call);
        for (at, &flag) in args.iter().enumerate() {
            let sort = program.sort(flag);
            if program.as_ctor(flag).is_none() || Layout::of(program, sort) != Layout::Enumeration {
                continue;
            }
            for ctor in program.ctors_of(sort).to_vec() {
                let mut changed = args.clone();
                changed[at] = program.ctor(ctor, &[]);
                found.push(program.call(fun, &changed));
            }
        }
    }
    found
}
