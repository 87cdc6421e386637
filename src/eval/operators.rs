//! The operators that need all their operands.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;

use super::guess::Guessed;
use super::machine::{Env, Machine};
use super::tuning::{BIG_OPERATION_WORK, COMPARISON_NODES, LARGEST_FACTOR_WORDS};
use super::value::{Tag, Value};
use crate::logic::{Op, SortId};

impl Machine {
    /// Applies any operator but `Ite`, `And` and `Or`; `sort` is that of the first operand.
    /// Division by zero has no result.
    pub(super) fn operate(
        &mut self,
        env: Env,
        op: Op,
        sort: SortId,
        args: &[Value],
    ) -> Option<Value> {
        // They are the same for an operator with one operand.
        let first = args[0];
        let last = args[args.len() - 1];
        match (op, first.as_small(), last.as_small()) {
            (Op::Eq, ..) => {
                let mut budget = COMPARISON_NODES;
                self.values.equal(first, last, &mut budget).defined()
            }
            _ if first.is_hole() => Some(first),
            (Op::Not, ..) => Some(Value::from_bool(first != Value::TRUE)),
            // A function that is a number is one that was drawn at random.
            (Op::Apply, Some(_), _) => {
                Some(self.guess(env.program, Guessed::Value(sort, first), &args[1..]))
            }
            (Op::Apply, None, _) => {
                let Tag::Closure(fun) = self.values.tag(first) else { return None };
                let given = self.values.children(first);
                let start = self.stack.len();
                self.stack.extend(given.iter().chain(&args[1..]));
                self.call(env, fun, start)
            }
            _ if last.is_hole() => Some(last),
            (_, Some(a), Some(b)) => self.operate_on_small(op, a.into(), b.into()),
            _ => self.operate_on_big(op, first, last),
        }
    }

    /// Small numbers have 31 bits, so nothing here overflows.
    #[inline(always)]
    fn operate_on_small(&mut self, op: Op, a: i64, b: i64) -> Option<Value> {
        let number = match op {
            Op::Le => return Some(Value::from_bool(a <= b)),
            Op::Lt => return Some(Value::from_bool(a < b)),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Neg => -a,
            Op::Mul => a * b,
            Op::Div => a.checked_div_euclid(b)?,
            _ => a.checked_rem_euclid(b)?,
        };
        Some(self.values.int(number))
    }

    fn operate_on_big(&mut self, op: Op, first: Value, last: Value) -> Option<Value> {
        let a = self.values.as_big(first);
        let b = self.values.as_big(last);
        let words = word_count(&a) + word_count(&b);
        let number = match op {
            Op::Le => return Some(Value::from_bool(a <= b)),
            Op::Lt => return Some(Value::from_bool(a < b)),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Neg => -a,
            Op::Mul if words <= LARGEST_FACTOR_WORDS => a * b,
            Op::Div | Op::Mod if !b.is_zero() => {
                let (quotient, remainder) = a.div_rem_euclid(b);
                if op == Op::Div { quotient } else { remainder.into() }
            }
            _ => return None,
        };
        self.work += BIG_OPERATION_WORK;
        Some(self.values.big(number))
    }
}

fn word_count(number: &IBig) -> usize {
    let (_sign, words) = number.as_sign_words();
    words.len()
}
