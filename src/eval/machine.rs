//! The evaluator: strict, with fuel, and with a cache of calls.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cache::CallCache;
use super::compile::Compiled;
use super::distribution::Distribution;
use super::generate::Generator;
use super::guess::Guessing;
use super::tuning::{ENTRIES_CLEARED_PER_WORK, FUEL, LEAST_FUEL_DIVISOR, SPARE_FUNCTIONS};
use super::value::{Shape, Tag, Value, Values};
use crate::logic::{Assumption, Definition, FunId, Head, Op, Program, SortId};
use crate::meter::Meter;

/// Each function's code, compiled when it is first called.
#[derive(Default)]
struct CodeTable {
    functions: Arc<[OnceLock<Compiled>]>,
}

impl Clone for CodeTable {
    /// Code holds values, and those that two machines make later are not the same.
    fn clone(&self) -> CodeTable {
        CodeTable::default()
    }
}

/// What an evaluation reads but does not change.
#[derive(Clone, Copy)]
pub(super) struct Env<'a> {
    pub program: &'a Program,
    pub code: &'a [OnceLock<Compiled>],
}

/// An evaluator, with the values that it has made. They mean nothing to another.
#[derive(Clone)]
pub(crate) struct Machine {
    pub values: Values,
    /// The calls made so far.
    pub work: u64,
    /// Ends every evaluation once the run must end.
    pub meter: Meter,
    /// The calls that one evaluation may make.
    pub fuel_limit: u32,
    /// Whether a result has depended on a value that the query leaves open.
    pub has_guessed: bool,
    pub(super) guessing: Guessing,
    pub(super) generator: Generator,

    code: CodeTable,
    /// Faster definitions, in which Peano numbers pass for integers.
    pub(super) shortcuts: FxHashMap<FunId, Definition>,
    pub(super) cache: CallCache,
    pub(super) stack: Vec<Value>,
    /// The calls that the present evaluation may still make.
    pub(super) fuel: u32,
}

impl Machine {
    pub(crate) fn new(program: &Program, assumptions: &[Assumption], seed: u64) -> Machine {
        Machine {
            values: Values::default(),
            work: 0,
            meter: Meter::new(Default::default()),
            fuel_limit: FUEL,
            has_guessed: false,
            guessing: Guessing::new(program, assumptions),
            generator: Generator::new(program, seed),
            code: CodeTable::default(),
            shortcuts: FxHashMap::default(),
            cache: CallCache::new(),
            stack: Vec::new(),
            fuel: 0,
        }
    }

    /// Frees every value. None from before may be used again.
    pub(crate) fn forget(&mut self) {
        self.values = Values::default();
        self.code = CodeTable::default();
        self.forget_calls();
    }

    pub(super) fn forget_calls(&mut self) {
        self.work += self.cache.capacity() as u64 / ENTRIES_CLEARED_PER_WORK;
        self.cache.clear();
    }

    /// The integer literals of the problem, other than the smallest.
    pub(crate) fn constants(&self) -> &[i64] {
        &self.generator.constants
    }

    /// A random value, which is the same for the same seed.
    pub(crate) fn sample(
        &mut self,
        program: &Program,
        sort: SortId,
        distribution: Distribution,
        seed: u64,
    ) -> Value {
        self.generator.sample(program, &mut self.values, sort, distribution, seed)
    }

    /// Evaluates a function by this definition from now on.
    pub(crate) fn take_shortcut(&mut self, fun: FunId, definition: Definition) {
        self.shortcuts.insert(fun, definition);
        self.code = CodeTable::default();
        self.forget_calls();
    }

    /// A handle on the code table, with a place for every function of the program.
    fn code(&mut self, program: &Program) -> Arc<[OnceLock<Compiled>]> {
        let count = program.function_ids().len();
        if self.code.functions.len() < count {
            self.code.functions = (0..count + SPARE_FUNCTIONS).map(|_| OnceLock::new()).collect();
        }
        self.code.functions.clone()
    }

    /// Applies a constructor, function or operator to values; `sort` is that of the first of them.
    pub(crate) fn apply(
        &mut self,
        program: &Program,
        head: Head,
        sort: SortId,
        args: &[Value],
    ) -> Value {
        let code = self.code(program);
        self.apply_in(Env { program, code: &code }, head, sort, args)
    }

    /// Applies it to each row of the columns, until `failures_left` rows have had no result.
    /// The rows after that are undefined.
    pub(crate) fn apply_all(
        &mut self,
        program: &Program,
        head: Head,
        sort: SortId,
        columns: &[&[Value]],
        mut failures_left: usize,
        results: &mut [Value],
    ) {
        let code = self.code(program);
        let shape = if let Head::Ctor(ctor) = head { Some(Shape::of(program, ctor)) } else { None };
        let mut args: SmallVec<[Value; 6]> = SmallVec::from_elem(Value::UNDEFINED, columns.len());
        let full_limit = self.fuel_limit;
        for (row, result) in results.iter_mut().enumerate() {
            for (arg, column) in args.iter_mut().zip(columns) {
                *arg = column[row];
            }
            *result = match shape {
                _ if failures_left == 0 => Value::UNDEFINED,
                Some(shape) if !args.contains(&Value::UNDEFINED) => self.values.build(shape, &args),
                _ => self.apply_in(Env { program, code: &code }, head, sort, &args),
            };
            if *result == Value::UNDEFINED {
                failures_left = failures_left.saturating_sub(1);
                // Where one row ran out of fuel, others will, and need not take so long about it.
                if self.fuel == 0 {
                    self.fuel_limit = (self.fuel_limit / 2).max(full_limit / LEAST_FUEL_DIVISOR);
                }
            }
        }
        self.fuel_limit = full_limit;
    }

    fn apply_in(&mut self, env: Env, head: Head, sort: SortId, args: &[Value]) -> Value {
        self.fuel = self.fuel_limit;
        self.stack.clear();
        let result = match (head, args) {
            // The operand that is not taken may be undefined.
            (Head::Op(Op::Ite), &[Value::TRUE, chosen, _] | &[Value::FALSE, _, chosen]) => {
                Some(chosen)
            }
            (Head::Op(Op::And), &[Value::TRUE, second])
            | (Head::Op(Op::Or), &[Value::FALSE, second]) => Some(second),
            (Head::Op(Op::And | Op::Or), &[first, _]) => Some(first),
            _ if args.contains(&Value::UNDEFINED) => None,
            (Head::Op(op), _) => self.operate(env, op, sort, args),
            (Head::Ctor(ctor), _) => Some(self.values.build(Shape::of(env.program, ctor), args)),
            (Head::Partial(fun), _) => Some(self.values.node(Tag::Closure(fun), args)),
            (Head::Call(fun), _) => {
                self.cache.grow_for(self.meter.work);
                self.stack.extend_from_slice(args);
                self.call(env, fun, 0)
            }
            (Head::Var(_) | Head::Int(_), _) => None,
        };
        result.unwrap_or(Value::UNDEFINED)
    }
}
