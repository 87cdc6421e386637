//! Places in terms, and the part of a term that is a polynomial in its atoms.

use crate::arith::Polynomial;
use crate::logic::{Head, Op, Program, SortId, Term};

/// The largest term, as a tree, that is expanded or searched in order to save a step.
const LARGEST_EXAMINED: u32 = 400;

/// The term at the end of the path.
pub(super) fn subterm(program: &Program, term: Term, path: &[usize]) -> Term {
    path.iter().fold(term, |term, &at| program.args(term)[at])
}

/// The term with `new` at the end of the path.
pub(super) fn replaced(program: &mut Program, term: Term, path: &[usize], new: Term) -> Term {
    let Some((&at, rest)) = path.split_first() else { return new };
    let mut args = program.args_owned(term);
    args[at] = replaced(program, args[at], rest, new);
    program.make(program.head(term), &args)
}

/// Whether one of the places lies within the other.
pub(super) fn overlap(first: &[usize], second: &[usize]) -> bool {
    first.starts_with(second) || second.starts_with(first)
}

pub(super) fn is_ring_operation(program: &Program, term: Term) -> bool {
    matches!(program.head(term), Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul))
}

pub(super) fn is_inequality(program: &Program, term: Term) -> bool {
    matches!(program.head(term), Head::Op(Op::Le | Op::Lt))
}

/// How many levels of the path lead through ring operations, or an inequality above them.
pub(super) fn arithmetic_levels(program: &Program, mut term: Term, path: &[usize]) -> usize {
    for (level, &at) in path.iter().enumerate() {
        if !is_ring_operation(program, term) && !is_inequality(program, term) {
            return level;
        }
        term = program.args(term)[at];
    }
    path.len()
}

/// Whether the terms are the same polynomial, or the same inequality between such.
pub(super) fn same_polynomials(program: &Program, a: Term, b: Term) -> bool {
    if is_inequality(program, a) && program.head(a) == program.head(b) {
        let mut pairs = program.args(a).iter().zip(program.args(b));
        return pairs.all(|(&a, &b)| a == b || same_polynomials(program, a, b));
    }
    program.sort(a) == SortId::INT
        && program.size(a).max(program.size(b)) <= LARGEST_EXAMINED
        && Polynomial::of(program, a) == Polynomial::of(program, b)
}

/// The place of an atom in a polynomial, if it is written there just once.
pub(super) fn only_place(program: &Program, polynomial: Term, atom: Term) -> Option<Vec<usize>> {
    if program.size(polynomial) > LARGEST_EXAMINED {
        return None;
    }
    let mut found = None;
    let mut stack = vec![(polynomial, Vec::new())];
    while let Some((term, path)) = stack.pop() {
        if term == atom {
            if found.replace(path).is_some() {
                return None;
            }
        } else if is_ring_operation(program, term) {
            for (at, &arg) in program.args(term).iter().enumerate() {
                stack.push((arg, [&path[..], &[at]].concat()));
            }
        }
    }
    found
}

/// Whether the path leads into an argument that a decided `ite`, `and` or `or` discards.
pub(super) fn is_discarded(program: &Program, mut term: Term, path: &[usize]) -> bool {
    for &at in path {
        let args = program.args(term);
        let discarded = match (program.head(term), args[0].as_bool()) {
            (Head::Op(Op::Ite), Some(true)) => Some(2),
            (Head::Op(Op::Ite | Op::And), Some(false)) | (Head::Op(Op::Or), Some(true)) => Some(1),
            _ => None,
        };
        if discarded == Some(at) {
            return true;
        }
        term = args[at];
    }
    false
}
