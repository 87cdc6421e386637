//! Running compiled code.
//!
//! A call's slots lie on the stack from `base` up: its arguments, then its other variables and
//! shared subterms. `None` means that evaluation gave up, and may leave anything on the stack.
//! A hole as a result means that the result depends on that hole.

use smallvec::SmallVec;

use super::cache::CACHED_ARITY;
use super::compile::{Arm, Code, Compiled, Guard, Pattern, compile};
use super::machine::{Env, Machine};
use super::value::{Tag, Value};
use crate::logic::{FunId, Op, SortId};

impl Machine {
    /// Calls a function on the values from `base` to the top of the stack, and pops them.
    pub(super) fn call(&mut self, env: Env, fun: FunId, base: usize) -> Option<Value> {
        self.work += 1;
        let compiled = env.code[fun.index()].get_or_init(|| {
            let equations = self.guessing.equations(fun);
            let shortcut = self.shortcuts.get(&fun);
            compile(env.program, &mut self.values, fun, shortcut, equations)
        });
        let arity = self.stack.len() - base;
        let mut cache_key = None;
        if compiled.is_worth_caching && arity <= CACHED_ARITY {
            let key = self.cache.key(fun, &self.stack[base..]);
            if let Some(result) = self.cache.get(key) {
                self.stack.truncate(base);
                return result.defined();
            }
            cache_key = Some(key);
        }
        self.meter.work += 1;
        if self.meter.stopped() {
            return None;
        }
        let has_all_fuel = self.fuel == self.fuel_limit;
        self.fuel = self.fuel.checked_sub(1)?;
        let result = match env.program.quantifier_behind(fun) {
            Some(quantifier) => self.for_all(env, quantifier, compiled, base),
            None => self.enter(env, compiled, fun, base, arity),
        };
        self.stack.truncate(base);
        // A failure is worth remembering only if the call had all the fuel to itself.
        if let Some(key) = cache_key
            && (result.is_some() || (has_all_fuel && self.fuel == 0))
        {
            self.cache.insert(key, result.unwrap_or(Value::UNDEFINED));
        }
        result
    }

    /// Runs the first clause that applies to the arguments on the stack.
    #[inline(always)]
    fn enter(
        &mut self,
        env: Env,
        compiled: &Compiled,
        fun: FunId,
        base: usize,
        arity: usize,
    ) -> Option<Value> {
        // A shared subterm that has not run yet is known by its undefined slot.
        for _ in arity..compiled.slots {
            self.stack.push(Value::UNDEFINED);
        }
        'clauses: for clause in &compiled.clauses {
            for Guard { scrutinee, pattern } in &clause.guards {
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

    /// Like `run`, but the two commonest cases take no call.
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

    pub(super) fn run(&mut self, env: Env, code: &Code, base: usize) -> Option<Value> {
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
                let Arm { field_slots, body } =
                    arms.get(usize::from(self.values.rank(*layout, value)))?;
                for (at, &slot) in field_slots.iter().enumerate() {
                    self.stack[base + slot as usize] = self.values.field(*layout, value, at);
                }
                self.operand(env, body, base)
            }
            Code::Op(Op::Ite, _, args) => match self.run(env, &args[0], base)? {
                Value::TRUE => self.run(env, &args[1], base),
                condition if condition.is_hole() => Some(condition),
                _ => self.run(env, &args[2], base),
            },
            Code::Op(Op::And, _, args) => self.connective(env, Value::FALSE, args, base),
            Code::Op(Op::Or, _, args) => self.connective(env, Value::TRUE, args, base),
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

    /// A conjunction or disjunction, whose result is `decisive` if either operand is.
    #[inline(always)]
    fn connective(
        &mut self,
        env: Env,
        decisive: Value,
        args: &[Code],
        base: usize,
    ) -> Option<Value> {
        let first = self.run(env, &args[0], base)?;
        if !first.is_hole() {
            // As in a condition, every value but `true` counts as false.
            let decides = Value::from_bool(first == Value::TRUE) == decisive;
            return if decides { Some(first) } else { self.run(env, &args[1], base) };
        }
        // The second operand may decide what the first cannot yet. If it gives up instead,
        // evaluation goes on, so what it left on the stack must go.
        let top = self.stack.len();
        let second = self.run(env, &args[1], base);
        self.stack.truncate(top);
        Some(if second == Some(decisive) { decisive } else { first })
    }
}
