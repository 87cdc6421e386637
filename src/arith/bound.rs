//! Comparisons of integers, as polynomials compared with zero.

use super::Polynomial;
use crate::logic::{Equation, Head, Op, Program, SortId, Term};

/// `polynomial >= 0`, or with `equality`, `polynomial = 0`.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub polynomial: Polynomial,
    pub equality: bool,
}

impl Bound {
    /// The bound that an equation states. The kernel must read the same one, sign included,
    /// since a refutation gives only the weight of each bound.
    pub(crate) fn of(program: &Program, claim: Equation) -> Option<Bound> {
        if program.sort(claim.left) == SortId::INT {
            return Some(Bound::equal(program, claim.left, claim.right));
        }
        let (Head::Op(op), &[a, b]) = (program.head(claim.left), program.args(claim.left)) else {
            return None;
        };
        match (op, claim.right.as_bool()?) {
            (Op::Eq, true) if program.sort(a) == SortId::INT => Some(Bound::equal(program, a, b)),
            (Op::Le, true) => Some(Bound::at_most(program, a, b)),
            (Op::Le, false) => Some(Bound::less(program, b, a)),
            (Op::Lt, true) => Some(Bound::less(program, a, b)),
            (Op::Lt, false) => Some(Bound::at_most(program, b, a)),
            _ => None,
        }
    }

    /// `a < b`, as `b - a - 1 >= 0`.
    pub(crate) fn less(program: &Program, a: Term, b: Term) -> Bound {
        Bound { polynomial: Polynomial::difference(program, b, a, -1), equality: false }
    }

    /// `a <= b`, as `b - a >= 0`.
    fn at_most(program: &Program, a: Term, b: Term) -> Bound {
        Bound { polynomial: Polynomial::difference(program, b, a, 0), equality: false }
    }

    /// `a = b`, as `a - b = 0`.
    fn equal(program: &Program, a: Term, b: Term) -> Bound {
        Bound { polynomial: Polynomial::difference(program, a, b, 0), equality: true }
    }
}
