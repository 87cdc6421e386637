//! The query's operators in terms of the logic's.

use crate::logic::{Args, Op, SortId, Term};
use crate::read::error::{Cause, Result};
use crate::read::pipeline::builder::Builder;
use crate::read::surface::Builtin;

/// The order in which a comparison takes its operands: `a > b` is `b < a`.
#[derive(Clone, Copy)]
enum Operands {
    AsWritten,
    Swapped,
}

impl Builder<'_> {
    /// Type inference has checked the number of arguments.
    pub(super) fn operator(&mut self, op: Builtin, args: &[Term]) -> Result<Term> {
        let first = args[0];
        let rest = &args[1..];
        let sort = self.program.sort(first);
        if matches!(op, Builtin::Eq | Builtin::Distinct)
            && !matches!(sort, SortId::BOOL | SortId::INT)
            && self.holds_function(sort)
        {
            let what = "equality of functions, or of values that hold functions";
            return Err(Cause::unsupported(what).at(self.at));
        }
        if matches!(op, Builtin::Le | Builtin::Lt | Builtin::Ge | Builtin::Gt)
            && sort != SortId::INT
        {
            let found = "a type parameter that stands for another sort".into();
            return Err(Cause::Mismatch { wanted: "Int".into(), found }.at(self.at));
        }
        let program = &mut self.program;
        let mut nest_left =
            |op| rest.iter().fold(first, |left, &right| program.op(op, &[left, right]));
        Ok(match op {
            Builtin::Sub if rest.is_empty() => match program.as_int(first) {
                Some(value) => program.int(-value),
                None => program.op(Op::Neg, args),
            },
            Builtin::Add => nest_left(Op::Add),
            Builtin::Sub => nest_left(Op::Sub),
            Builtin::Mul => nest_left(Op::Mul),
            Builtin::Div => rest.iter().fold(first, |a, &b| self.divide(Op::Div, a, b)),
            Builtin::Mod => rest.iter().fold(first, |a, &b| self.divide(Op::Mod, a, b)),
            Builtin::Abs => {
                let zero = program.int(0);
                let negative = program.op(Op::Lt, &[first, zero]);
                let negated = program.op(Op::Neg, args);
                program.op(Op::Ite, &[negative, negated, first])
            }
            Builtin::Le => self.chain(Op::Le, args, Operands::AsWritten),
            Builtin::Lt => self.chain(Op::Lt, args, Operands::AsWritten),
            Builtin::Ge => self.chain(Op::Le, args, Operands::Swapped),
            Builtin::Gt => self.chain(Op::Lt, args, Operands::Swapped),
            Builtin::Eq => self.chain(Op::Eq, args, Operands::AsWritten),
            Builtin::Distinct => {
                self.spend(args.len().saturating_mul(args.len()))?;
                let pairs =
                    (1..).zip(args).flat_map(|(i, &a)| args[i..].iter().map(move |&b| (a, b)));
                let all: Vec<_> = pairs.map(|(a, b)| self.differ(a, b)).collect();
                self.nest_right(Op::And, &all).unwrap_or(Term::TRUE)
            }
            Builtin::Xor => rest.iter().fold(first, |a, &b| self.differ(a, b)),
            Builtin::Not => program.op(Op::Not, args),
            Builtin::And => self.nest_right(Op::And, args).unwrap_or(Term::TRUE),
            Builtin::Or => self.nest_right(Op::Or, args).unwrap_or(Term::FALSE),
            Builtin::Implies => {
                let implies = |conclusion, premise| {
                    let fails = program.op(Op::Not, &[premise]);
                    program.op(Op::Or, &[fails, conclusion])
                };
                args.iter().copied().rev().reduce(implies).unwrap_or(first)
            }
            Builtin::Ite => program.op(Op::Ite, args),
        })
    }

    pub(super) fn nest_right(&mut self, op: Op, args: &[Term]) -> Option<Term> {
        args.iter().copied().rev().reduce(|right, left| self.program.op(op, &[left, right]))
    }

    /// That `op` holds between each argument and the next.
    fn chain(&mut self, op: Op, args: &[Term], order: Operands) -> Term {
        let link = |pair: &[Term]| match order {
            Operands::AsWritten => [pair[0], pair[1]],
            Operands::Swapped => [pair[1], pair[0]],
        };
        let links: Args = args.windows(2).map(|pair| self.program.op(op, &link(pair))).collect();
        self.nest_right(Op::And, &links).unwrap_or(Term::TRUE)
    }

    fn differ(&mut self, a: Term, b: Term) -> Term {
        let same = self.program.op(Op::Eq, &[a, b]);
        self.program.op(Op::Not, &[same])
    }

    fn divide(&mut self, op: Op, a: Term, b: Term) -> Term {
        if self.program.as_int(b).is_some_and(|divisor| !divisor.is_zero()) {
            return self.program.op(op, &[a, b]);
        }
        let fun = self.total_division(op);
        self.program.call(fun, &[a, b])
    }
}
