//! Built-in operators on values. These steps are justified by the kernel's reduction, so each
//! must give what that gives.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;

use crate::deduce::tuning::LARGEST_FACTOR_BITS;
use crate::logic::{Args, Head, Op, Program, Term};

/// The result of the operator, if its arguments determine one.
pub(super) fn compute(program: &mut Program, op: Op, args: &[Term]) -> Option<Term> {
    let first = args[0];
    match (op, program.head(first)) {
        (Op::Not, _) => Some(Term::from_bool(!first.as_bool()?)),
        (Op::And, _) => Some(if first.as_bool()? { args[1] } else { Term::FALSE }),
        (Op::Or, _) => Some(if first.as_bool()? { Term::TRUE } else { args[1] }),
        (Op::Ite, _) => Some(if first.as_bool()? { args[1] } else { args[2] }),
        (Op::Apply, Head::Partial(fun)) => {
            let all: Args = program.args(first).iter().chain(&args[1..]).copied().collect();
            Some(program.call(fun, &all))
        }
        (Op::Eq, Head::Ctor(ctor)) => {
            let same_ctor = program.as_ctor(args[1])? == ctor;
            Some(if same_ctor { equal_fields(program, first, args[1]) } else { Term::FALSE })
        }
        _ => on_literals(program, op, first, *args.last()?),
    }
}

/// The conjunction, nested to the right, that compares two values field by field.
fn equal_fields(program: &mut Program, a: Term, b: Term) -> Term {
    let fields = program.args_owned(a).into_iter().zip(program.args_owned(b));
    let tests: Args = fields.map(|(a, b)| program.op(Op::Eq, &[a, b])).collect();
    let all = tests.into_iter().rev().reduce(|rest, test| program.op(Op::And, &[test, rest]));
    all.unwrap_or(Term::TRUE)
}

/// A negation ignores `b`.
fn on_literals(program: &mut Program, op: Op, a: Term, b: Term) -> Option<Term> {
    let a = program.as_int(a)?;
    let b = program.as_int(b)?;
    let value = match op {
        Op::Le => return Some(Term::from_bool(a <= b)),
        Op::Lt => return Some(Term::from_bool(a < b)),
        Op::Eq => return Some(Term::from_bool(a == b)),
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Neg => -a,
        Op::Mul if is_small_factor(a) && is_small_factor(b) => a * b,
        Op::Div | Op::Mod if !b.is_zero() => {
            let (quotient, remainder) = a.div_rem_euclid(b);
            if op == Op::Div { quotient } else { IBig::from(remainder) }
        }
        _ => return None,
    };
    Some(program.int(value))
}

fn is_small_factor(number: &IBig) -> bool {
    let (_, words) = number.as_sign_words();
    words.len() * (u64::BITS as usize) < LARGEST_FACTOR_BITS
}
