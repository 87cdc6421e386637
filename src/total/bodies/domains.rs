//! Guessing where a recursion ends that does not end everywhere.

use super::literal_equations;
use crate::deduce::Theory;
use crate::logic::{Head, Op, Program, RecursiveFunction, RecursiveGroup, SortId, Term};

/// Each guess costs a search for measures.
const MOST_GUESSES: usize = 5;

/// The group on smaller domains, the likeliest first.
pub(crate) fn with_domains(theory: &mut Theory, group: &RecursiveGroup) -> Vec<RecursiveGroup> {
    // An equation with a new premise follows from the query only as a weakening of one of its own.
    let has_domain = group.members.iter().any(|member| member.domain != Term::TRUE);
    if has_domain || literal_equations(theory, group).is_none() {
        return Vec::new();
    }
    let guesses: Vec<Vec<Term>> =
        group.members.iter().map(|member| guesses(&mut theory.program, member)).collect();
    let count = guesses.iter().map(Vec::len).max().unwrap_or(0).min(MOST_GUESSES);
    let narrowed = |rank: usize| {
        let mut group = group.clone();
        for (member, own) in group.members.iter_mut().zip(&guesses) {
            member.domain = own.get(rank).or(own.first()).copied().unwrap_or(Term::TRUE);
        }
        group
    };
    (0..count).map(narrowed).collect()
}

/// A loop that stops where two numbers are equal must start on the right side of that point.
/// Failing that, the numbers that it compares may be meant to be natural, or positive.
fn guesses(program: &mut Program, member: &RecursiveFunction) -> Vec<Term> {
    let mut comparisons = program.subterms(member.body.terms());
    comparisons.retain(|&term| {
        matches!(program.head(term), Head::Op(Op::Eq | Op::Le | Op::Lt))
            && program.sort(program.args(term)[0]) == SortId::INT
    });
    let (mut likely, mut unlikely) = (Vec::new(), Vec::new());
    for &test in &comparisons {
        let (Head::Op(Op::Eq), &[a, b]) = (program.head(test), program.args(test)) else {
            continue;
        };
        if !is_plain(program, member, a) || !is_plain(program, member, b) {
            continue;
        }
        for sides in [[a, b], [b, a]] {
            // Few loops count up to a literal.
            let list = if program.as_int(sides[1]).is_some() { &mut unlikely } else { &mut likely };
            list.push(program.op(Op::Le, &sides));
        }
    }

    let compared = program.variables_of(comparisons);
    let mut numbers = member.params.clone();
    numbers.retain(|param| program[*param].sort == SortId::INT && compared.contains(param));
    let (zero, numbers) = (program.int(0), program.vars(&numbers));
    for op in [Op::Le, Op::Lt] {
        let bounds: Vec<Term> = numbers.iter().map(|&it| program.op(op, &[zero, it])).collect();
        likely.extend(bounds.into_iter().reduce(|all, next| program.op(Op::And, &[all, next])));
    }

    let mut guesses = Vec::new();
    for guess in likely.into_iter().chain(unlikely) {
        if !guesses.contains(&guess) {
            guesses.push(guess);
        }
    }
    guesses
}

/// Whether the term is made of parameters, literals, sums and defined functions of parameters.
fn is_plain(program: &Program, member: &RecursiveFunction, term: Term) -> bool {
    let reached = program.functions_reached(vec![term], |_| Vec::new());
    reached.iter().all(|&fun| program[fun].definition.is_some())
        && program.subterms([term]).into_iter().all(|part| match program.head(part) {
            Head::Var(var) => member.params.contains(&var),
            Head::Int(_) | Head::Call(_) | Head::Op(Op::Add | Op::Sub | Op::Neg) => true,
            _ => false,
        })
}
