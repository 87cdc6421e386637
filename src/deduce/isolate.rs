//! Rearranging equations and comparisons of integers into the form that makes the best rule.

use super::order::TermOrder;
use super::recursion::Recursions;
use crate::arith::Polynomial;
use crate::logic::{Equation, Head, Op, Program, SortId, Term};

/// See [`super::Theory::isolated`].
pub(super) fn isolated(
    program: &mut Program,
    recursions: &Recursions,
    claim: Equation,
) -> Equation {
    if let Head::Op(op @ (Op::Le | Op::Lt)) = program.head(claim.left)
        && let &[a, b] = program.args(claim.left)
    {
        let difference = Polynomial::difference(program, a, b, 0);
        let sides = without_subtraction(program, &difference);
        return Equation::new(program.op(op, &sides), claim.right);
    }
    if program.sort(claim.left) != SortId::INT {
        return claim;
    }
    let difference = Polynomial::difference(program, claim.left, claim.right, 0);
    let order = TermOrder::new(program, recursions);
    let greatest = difference.atoms().reduce(|a, b| if order.greater(a, b) { a } else { b });
    if let Some(atom) = greatest
        && difference.solvable(program).contains(&atom)
    {
        return Equation::new(atom, difference.solved_for(atom).to_term(program));
    }
    let [left, right] = without_subtraction(program, &difference);
    Equation::new(left, right)
}

/// Two sums with this difference.
fn without_subtraction(program: &mut Program, difference: &Polynomial) -> [Term; 2] {
    let (plus, minus) = difference.by_sign();
    [plus.to_term(program), minus.to_term(program)]
}
