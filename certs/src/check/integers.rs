//! Computing with integer literals.

use num_bigint::{BigInt, Sign};

use crate::logic::{Head, Op, Term, TermId};
use crate::rejection::Result;
use crate::store::Store;

/// Multiplying two numbers below this size counts as one unit of work.
const BITS_PER_UNIT: usize = 256;

pub(super) struct Division {
    pub quotient: BigInt,
    pub remainder: BigInt,
}

/// Euclidean division by a `b` that is not zero: `a = b * quotient + remainder`, and
/// `0 <= remainder < |b|`.
pub(super) fn divide(a: &BigInt, b: &BigInt) -> Division {
    // `%` gives the remainder the sign of `a`.
    let mut remainder = a % b;
    if is_negative(&remainder) {
        remainder += BigInt::from(b.magnitude().clone());
    }
    Division { quotient: (a - &remainder) / b, remainder }
}

pub(super) fn is_zero(value: &BigInt) -> bool {
    value.sign() == Sign::NoSign
}

pub(super) fn is_negative(value: &BigInt) -> bool {
    value.sign() == Sign::Minus
}

/// The length of a number, in units of work.
pub(super) fn length(value: &BigInt) -> usize {
    1 + value.bits() as usize / BITS_PER_UNIT
}

/// What multiplying or dividing two numbers costs.
pub(super) fn cost(a: &BigInt, b: &BigInt) -> usize {
    length(a) * length(b)
}

/// The value of a term, if it is an operator on integer literals and does not divide by zero.
pub(super) fn compute(store: &mut Store, node: &Term) -> Result<Option<TermId>> {
    let Head::Op(op) = node.head else { return Ok(None) };
    let (first, second) = match node.args[..] {
        // `neg` has one operand, and is charged as if it had it twice.
        [only] => (only, only),
        [first, second] => (first, second),
        _ => return Ok(None),
    };
    let (Head::Int(a), Head::Int(b)) = (&store.cert[first].head, &store.cert[second].head) else {
        return Ok(None);
    };
    let (a, b) = (a.clone(), b.clone());
    store.spend(cost(&a, &b))?;
    let value = match op {
        Op::Add => store.integer(a + b)?,
        Op::Sub => store.integer(a - b)?,
        Op::Neg => store.integer(-a)?,
        Op::Mul => store.integer(a * b)?,
        Op::Div | Op::Mod if is_zero(&b) => return Ok(None),
        Op::Div => store.integer(divide(&a, &b).quotient)?,
        Op::Mod => store.integer(divide(&a, &b).remainder)?,
        Op::Le => TermId::from_bool(a <= b),
        Op::Lt => TermId::from_bool(a < b),
        Op::Eq => TermId::from_bool(a == b),
        Op::Not | Op::And | Op::Or | Op::Ite | Op::Apply => return Ok(None),
    };
    Ok(Some(value))
}
