//! The evaluator: strict, with fuel, and with a cache of calls.

use std::sync::{Arc, OnceLock};

use dashu_int::ops::DivRemEuclid;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::compile::{Code, Compiled, Pattern, compile};
use super::generate::{Generator, Mood};
use super::guess::{Guessed, Guessing};
use super::value::{Shape, Tag, Value, Values};
use crate::logic::{Assumption, Definition, FunId, Head, Op, Program, SortId};
use crate::meter::Meter;

const FUEL: u32 = 1500;
/// Integers of more words than this are not multiplied.
const LARGEST_FACTOR_WORDS: usize = 8;
const CACHED_ARITY: usize = 4;
const LARGEST_CACHE: usize = 1 << 15;
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Default)]
struct Cached {
    /// One more than the function's index, so that an empty entry matches nothing.
    fun: u32,
    args: [u64; 2],
    result: Value,
}

/// Each function's code, compiled when it is first called.
#[derive(Default)]
struct CodeTable(Arc<[OnceLock<Compiled>]>);

impl Clone for CodeTable {
    /// Code holds values, and those that two machines make later are not the same.
    fn clone(&self) -> CodeTable {
        CodeTable::default()
    }
}

#[derive(Clone, Copy)]
struct Env<'a> {
    program: &'a Program,
    code: &'a [OnceLock<Compiled>],
}

#[derive(Clone)]
pub(crate) struct Machine {
    pub values: Values,
    /// The calls made so far.
    pub work: u64,
    /// Ends every evaluation once the run must end.
    pub meter: Meter,
    /// The calls that one evaluation may make.
    pub tank: u32,
    /// Whether a result has depended on a value that the query leaves open.
    pub has_guessed: bool,
    pub(super) guessing: Guessing,
    pub(super) generator: Generator,

    code: CodeTable,
    /// Faster definitions, in which Peano numbers pass for integers.
    shortcuts: FxHashMap<FunId, Definition>,
    cache: Vec<Cached>,
    stack: Vec<Value>,
    fuel: u32,
}

impl Machine {
    pub(crate) fn new(program: &Program, assumptions: &[Assumption], seed: u64) -> Machine {
        Machine {
            values: Values::default(),
            work: 0,
            meter: Meter::new(Default::default()),
            tank: FUEL,
            has_guessed: false,
            guessing: Guessing::new(program, assumptions),
            generator: Generator::new(program, seed),
            code: CodeTable::default(),
            shortcuts: FxHashMap::default(),
            cache: vec![Cached::default(); 512],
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
        self.work += self.cache.len() as u64 / 16;
        self.cache.fill(Cached::default());
    }

    /// The integer literals of the problem, other than the smallest.
    pub(crate) fn constants(&self) -> &[i64] {
        &self.generator.constants
    }

    pub(crate) fn sample(
        &mut self,
        program: &Program,
        sort: SortId,
        mood: Mood,
        seed: u64,
    ) -> Value {
        self.generator.sample(program, &mut self.values, sort, mood, seed)
    }

    /// Evaluates a function by this definition from now on.
    pub(crate) fn take_shortcut(&mut self, fun: FunId, definition: Definition) {
        self.shortcuts.insert(fun, definition);
        self.code = CodeTable::default();
        self.forget_calls();
    }

    fn code(&mut self, program: &Program) -> Arc<[OnceLock<Compiled>]> {
        let count = program.function_ids().len();
        if self.code.0.len() < count {
            self.code.0 = (0..count + 16).map(|_| OnceLock::new()).collect();
        }
        self.code.0.clone()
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

    /// Applies it to each row of the columns, until `patience` rows have had no result.
    pub(crate) fn apply_all(
        &mut self,
        program: &Program,
        (head, sort): (Head, SortId),
        columns: &[&[Value]],
        mut patience: usize,
        results: &mut [Value],
    ) {
        let code = self.code(program);
        let shape = if let Head::Ctor(ctor) = head { Some(Shape::of(program, ctor)) } else { None };
        let mut args: SmallVec<[Value; 6]> = SmallVec::from_elem(Value::UNDEFINED, columns.len());
        let tank = self.tank;
        for (row, result) in results.iter_mut().enumerate() {
            args.iter_mut().zip(columns).for_each(|(arg, column)| *arg = column[row]);
            *result = match shape {
                _ if patience == 0 => Value::UNDEFINED,
                Some(shape) if !args.contains(&Value::UNDEFINED) => self.values.build(shape, &args),
                _ => self.apply_in(Env { program, code: &code }, head, sort, &args),
            };
            if *result == Value::UNDEFINED {
                patience = patience.saturating_sub(1);
                // Where one row ran dry, others will, and need not take so long about it.
                self.tank = if self.fuel == 0 { (self.tank / 2).max(tank / 12) } else { self.tank };
            }
        }
        self.tank = tank;
    }

    fn apply_in(&mut self, env: Env, head: Head, sort: SortId, args: &[Value]) -> Value {
        self.fuel = self.tank;
        self.stack.clear();
        let result = match (head, args) {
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
                if self.meter.work > 4 * self.cache.len() as u64 && self.cache.len() < LARGEST_CACHE
                {
                    self.cache = vec![Cached::default(); 4 * self.cache.len()];
                }
                self.stack.extend_from_slice(args);
                self.call(env, fun, 0)
            }
            (Head::Var(_) | Head::Int(_), _) => None,
        };
        result.unwrap_or(Value::UNDEFINED)
    }

    /// Calls a function on the values from `base` to the top of the stack, and pops them.
    fn call(&mut self, env: Env, fun: FunId, base: usize) -> Option<Value> {
        self.work += 1;
        let compiled = env.code[fun.index()].get_or_init(|| {
            let (equations, shortcut) = (self.guessing.equations(fun), self.shortcuts.get(&fun));
            compile(env.program, &mut self.values, fun, shortcut, equations)
        });
        let arity = self.stack.len() - base;
        let mut place = None;
        if compiled.is_worth_caching && arity <= CACHED_ARITY {
            let args =
                self.stack[base..].iter().fold(0, |key, arg| key << 32 | u128::from(arg.bits()));
            let halves =
                (args as u64).wrapping_mul(MIXER) ^ (args >> 64) as u64 ^ fun.index() as u64;
            let at = (halves.wrapping_mul(MIXER) >> 40) as usize & (self.cache.len() - 1);
            let key = (fun.index() as u32 + 1, [args as u64, (args >> 64) as u64]);
            let cached = &self.cache[at];
            if (cached.fun, cached.args) == key {
                self.stack.truncate(base);
                return cached.result.defined();
            }
            place = Some((at, key));
        }
        self.meter.work += 1;
        if self.meter.stopped() {
            return None;
        }
        let whole = self.fuel == self.tank;
        self.fuel = self.fuel.checked_sub(1)?;
        let result = self.enter(env, compiled, fun, base, arity);
        self.stack.truncate(base);
        // A failure is worth remembering only if the call had all the fuel to itself.
        if let Some((at, (fun, args))) =
            place.filter(|_| result.is_some() || whole && self.fuel == 0)
        {
            self.cache[at] = Cached { fun, args, result: result.unwrap_or(Value::UNDEFINED) };
        }
        result
    }

    #[inline(always)]
    fn enter(
        &mut self,
        env: Env,
        compiled: &Compiled,
        fun: FunId,
        base: usize,
        arity: usize,
    ) -> Option<Value> {
        (arity..compiled.slots).for_each(|_| self.stack.push(Value::UNDEFINED));
        'clauses: for clause in &compiled.clauses {
            for (scrutinee, pattern) in &clause.tests {
                let value = self.run(env, scrutinee, base)?;
                match self.matches(env, pattern, value, base)? {
                    Value::TRUE => {}
                    Value::FALSE => continue 'clauses,
                    hole => return Some(hole),
                }
            }
            return self.run(env, &clause.result, base);
        }
        let args: SmallVec<[Value; 4]> = SmallVec::from_slice(&self.stack[base..base + arity]);
        self.open_call(env.program, fun, &args)
    }

    /// True, false, or the hole that the match waits for.
    fn matches(&mut self, env: Env, pattern: &Pattern, value: Value, base: usize) -> Option<Value> {
        match pattern {
            Pattern::Bind(slot) => self.stack[base + *slot as usize] = value,
            _ if value.is_hole() => return Some(value),
            Pattern::Offset(slot, offset) => {
                self.stack[base + *slot as usize] =
                    self.operate(env, Op::Sub, SortId::INT, &[value, *offset])?;
            }
            Pattern::Equal(code) => {
                let other = self.run(env, code, base)?;
                return self.operate(env, Op::Eq, SortId::BOOL, &[value, other]);
            }
            Pattern::Symbol(symbol, fields) => {
                let Some(given) = self.values.arguments_of(*symbol, value) else {
                    return Some(Value::FALSE);
                };
                let given: SmallVec<[Value; 4]> = SmallVec::from_slice(given);
                for (field, value) in fields.iter().zip(given) {
                    if self.matches(env, field, value, base)? != Value::TRUE {
                        return Some(Value::FALSE);
                    }
                }
            }
            Pattern::Ctor(shape, _) if self.values.rank(shape.layout, value) != shape.rank => {
                return Some(Value::FALSE);
            }
            Pattern::Ctor(shape, fields) => {
                for (at, field) in fields.iter().enumerate() {
                    let result =
                        self.matches(env, field, self.values.field(shape.layout, value, at), base)?;
                    if result != Value::TRUE {
                        return Some(result);
                    }
                }
            }
        }
        Some(Value::TRUE)
    }

    #[inline(always)]
    fn operand(&mut self, env: Env, code: &Code, base: usize) -> Option<Value> {
        match code {
            Code::Slot(slot) => Some(self.stack[base + *slot as usize]),
            Code::Constant(value) => Some(*value),
            _ => self.run(env, code, base),
        }
    }

    /// Evaluates the codes onto the stack and returns where they start.
    fn push_all(&mut self, env: Env, codes: &[Code], base: usize) -> Option<usize> {
        let start = self.stack.len();
        for code in codes {
            let value = self.operand(env, code, base)?;
            self.stack.push(value);
        }
        Some(start)
    }

    fn run(&mut self, env: Env, code: &Code, base: usize) -> Option<Value> {
        match code {
            Code::Slot(slot) => Some(self.stack[base + *slot as usize]),
            Code::Constant(value) => Some(*value),
            Code::Natural(code) => self.run(env, code, base).filter(|n| n.as_small().is_some()),
            Code::Shared(slot, code) => {
                let at = base + *slot as usize;
                if self.stack[at] == Value::UNDEFINED {
                    self.stack[at] = self.run(env, code, base)?;
                }
                Some(self.stack[at])
            }
            Code::Call(fun, args) => {
                let start = self.push_all(env, args, base)?;
                self.call(env, *fun, start)
            }
            Code::Build(shape, args) => {
                let start = self.push_all(env, args, base)?;
                let value = self.values.build(*shape, &self.stack[start..]);
                self.stack.truncate(start);
                Some(value)
            }
            Code::Closure(fun, args) => {
                let start = self.push_all(env, args, base)?;
                let value = self.values.node(Tag::Closure(*fun), &self.stack[start..]);
                self.stack.truncate(start);
                Some(value)
            }
            Code::Match(scrutinee, layout, arms) => {
                let value = self.operand(env, scrutinee, base)?;
                if value.is_hole() {
                    return Some(value);
                }
                let (slots, arm) = arms.get(usize::from(self.values.rank(*layout, value)))?;
                for (at, &slot) in slots.iter().enumerate() {
                    self.stack[base + slot as usize] = self.values.field(*layout, value, at);
                }
                self.operand(env, arm, base)
            }
            Code::Op(op @ (Op::Ite | Op::And | Op::Or), _, args) => {
                let first = self.run(env, &args[0], base)?;
                match (op, first == Value::TRUE) {
                    (Op::Ite, _) if first.is_hole() => Some(first),
                    // The second operand may decide what the first cannot yet.
                    _ if first.is_hole() => {
                        let top = self.stack.len();
                        let decisive = Value::from_bool(*op == Op::Or);
                        let second = self.run(env, &args[1], base);
                        self.stack.truncate(top);
                        Some(if second == Some(decisive) { decisive } else { first })
                    }
                    (Op::And, false) | (Op::Or, true) => Some(first),
                    (Op::Ite, false) => self.run(env, &args[2], base),
                    _ => self.run(env, &args[1], base),
                }
            }
            Code::Op(op, sort, args) if args.len() == 2 => {
                let args = [self.operand(env, &args[0], base)?, self.operand(env, &args[1], base)?];
                self.operate(env, *op, *sort, &args)
            }
            Code::Op(op, sort, args) => {
                let start = self.push_all(env, args, base)?;
                let args: SmallVec<[Value; 4]> = self.stack.drain(start..).collect();
                self.operate(env, *op, *sort, &args)
            }
        }
    }

    fn operate(&mut self, env: Env, op: Op, sort: SortId, args: &[Value]) -> Option<Value> {
        let (first, last) = (args[0], args[args.len() - 1]);
        match (op, first.as_small(), last.as_small()) {
            (Op::Eq, ..) => self.values.equal(first, last, &mut 1000).defined(),
            _ if first.is_hole() => Some(first),
            (Op::Not, ..) => Some(Value::from_bool(first != Value::TRUE)),
            (Op::Apply, Some(_), _) => {
                Some(self.guess(env.program, Guessed::Value(sort, first), &args[1..]))
            }
            (Op::Apply, None, _) => {
                let (Tag::Closure(fun), given) = self.values.open(first) else { return None };
                let start = self.stack.len();
                self.stack.extend(given.iter().chain(&args[1..]));
                self.call(env, fun, start)
            }
            _ if last.is_hole() => Some(last),
            (_, Some(a), Some(b)) => {
                let (a, b) = (i64::from(a), i64::from(b));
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
            _ => self.operate_on_big(op, first, last),
        }
    }

    fn operate_on_big(&mut self, op: Op, first: Value, last: Value) -> Option<Value> {
        let (a, b) = (self.values.as_big(first), self.values.as_big(last));
        let words = a.as_sign_words().1.len() + b.as_sign_words().1.len();
        let number = match op {
            Op::Le => return Some(Value::from_bool(a <= b)),
            Op::Lt => return Some(Value::from_bool(a < b)),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Neg => -a,
            Op::Mul if words <= LARGEST_FACTOR_WORDS => a * b,
            Op::Div if !b.is_zero() => a.div_rem_euclid(b).0,
            Op::Mod if !b.is_zero() => a.div_rem_euclid(b).1.into(),
            _ => return None,
        };
        self.work += 8;
        Some(self.values.big(number))
    }
}
