//! Evaluating closed terms in a model.

use std::rc::Rc;

use dashu_int::ops::{DivEuclid, RemEuclid};
use rustc_hash::FxHashMap;

use super::model::{Meaning, Model};
use super::value::Value;
use crate::logic::{Body, FunId, Head, Op, Program, Term, VarId};

/// The work that one command may take: a unit for each term, and more for large operands.
const FUEL: usize = 20_000_000;
const DEEPEST: usize = 40_000;
const LARGEST_VALUE: usize = 100_000;

const TOO_COSTLY: &str = "the value takes too long to compute, or is too large";
const QUANTIFIED: &str = "the value of a quantified formula cannot be computed";
const ILL_SORTED: &str = "internal error: a value is not of its term's sort";

type Outcome<T> = Result<T, &'static str>;

/// One call of a function.
#[derive(Default)]
pub(super) struct Frame {
    variables: FxHashMap<VarId, Value>,
    /// A `let` is shared subterms, so without this its value would be computed at each use.
    known: FxHashMap<Term, Value>,
}

pub(super) struct Evaluator<'m> {
    model: &'m Model,
    /// What each function that has been called means, by the address of its program.
    meanings: FxHashMap<(*const Program, FunId), Meaning>,
    fuel: usize,
    depth: usize,
}

impl<'m> Evaluator<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        Evaluator { model, meanings: FxHashMap::default(), fuel: FUEL, depth: 0 }
    }

    /// The value of a term. A variable that the frame lacks is a declared constant.
    pub(super) fn term(
        &mut self,
        program: &Rc<Program>,
        term: Term,
        frame: &mut Frame,
    ) -> Outcome<Value> {
        if let Some(value) = frame.known.get(&term) {
            return Ok(value.clone());
        }
        self.spend(1)?;
        if self.depth == DEEPEST {
            return Err(TOO_COSTLY);
        }
        self.depth += 1;
        let value = self.compute(program, term, frame)?;
        self.depth -= 1;
        if value.size() > LARGEST_VALUE {
            return Err(TOO_COSTLY);
        }
        frame.known.insert(term, value.clone());
        Ok(value)
    }

    fn spend(&mut self, work: usize) -> Outcome<()> {
        self.fuel = self.fuel.checked_sub(work).ok_or(TOO_COSTLY)?;
        Ok(())
    }

    fn compute(&mut self, program: &Rc<Program>, term: Term, frame: &mut Frame) -> Outcome<Value> {
        if let (Head::Op(Op::Ite), &[test, yes, no]) = (program.head(term), program.args(term)) {
            let branch = if self.term(program, test, frame)?.is_true() { yes } else { no };
            return self.term(program, branch, frame);
        }
        let mut args = Vec::new();
        for &arg in program.args(term) {
            let value = self.term(program, arg, frame)?;
            match (program.head(term), value.is_true()) {
                (Head::Op(Op::And), false) | (Head::Op(Op::Or), true) => return Ok(value),
                _ => args.push(value),
            }
        }
        match program.head(term) {
            Head::Var(var) => match frame.variables.get(&var) {
                Some(value) => Ok(value.clone()),
                None => self.apply(&self.model.constant(program, var), args),
            },
            Head::Int(id) => Ok(Value::Int(program.integer(id).clone())),
            Head::Ctor(ctor) => Ok(Value::data(program.ctor_rank(ctor), args)),
            Head::Partial(function) => Ok(Value::Closure(program.clone(), function, args.into())),
            Head::Call(function) => self.call(program, function, args),
            Head::Op(op) => self.operate(op, &args),
        }
    }

    fn call(&mut self, program: &Rc<Program>, function: FunId, args: Vec<Value>) -> Outcome<Value> {
        if program.quantifiers.iter().any(|quantifier| quantifier.predicate == function) {
            return Err(QUANTIFIED);
        }
        let meaning = self.meanings.entry((Rc::as_ptr(program), function));
        let meaning = meaning.or_insert_with(|| self.model.function(program, function)).clone();
        self.apply(&meaning, args)
    }

    fn apply(&mut self, meaning: &Meaning, args: Vec<Value>) -> Outcome<Value> {
        let (program, function) = match meaning {
            Meaning::Table(table) => return Ok(table.at(&args)),
            Meaning::Defined(program, function) => (program, *function),
        };
        let definition = program[function].definition.as_ref().ok_or(ILL_SORTED)?;
        let mut frame = Frame::default();
        frame.variables.extend(definition.params.iter().copied().zip(args));
        let mut body = &definition.body;
        loop {
            let (subject, arms) = match body {
                Body::Leaf(term) => return self.term(program, *term, &mut frame),
                Body::Match(subject, arms) => (*subject, arms),
            };
            let Value::Data { rank, fields, .. } = self.term(program, subject, &mut frame)? else {
                return Err(ILL_SORTED);
            };
            let (variables, arm) = arms.get(rank).ok_or(ILL_SORTED)?;
            frame.variables.extend(variables.iter().copied().zip(fields.iter().cloned()));
            body = arm;
        }
    }

    fn operate(&mut self, op: Op, args: &[Value]) -> Outcome<Value> {
        use Value::Int;
        self.spend(args.iter().map(Value::size).sum())?;
        Ok(match (op, args) {
            (Op::Add, [Int(a), Int(b)]) => Int(a + b),
            (Op::Sub, [Int(a), Int(b)]) => Int(a - b),
            (Op::Mul, [Int(a), Int(b)]) => Int(a * b),
            (Op::Neg, [Int(a)]) => Int(-a),
            // The reader has guarded each division against a zero divisor.
            (Op::Div, [Int(a), Int(b)]) if !b.is_zero() => Int(a.div_euclid(b)),
            (Op::Mod, [Int(a), Int(b)]) if !b.is_zero() => Int(a.rem_euclid(b).into()),
            (Op::Le, [Int(a), Int(b)]) => Value::from_bool(a <= b),
            (Op::Lt, [Int(a), Int(b)]) => Value::from_bool(a < b),
            (Op::Eq, [a, b]) => Value::from_bool(a == b),
            (Op::Not, [a]) => Value::from_bool(!a.is_true()),
            // An operand that decides the result has already been returned.
            (Op::And | Op::Or, [_, last]) => last.clone(),
            (Op::Apply, [Value::Table(table), rest @ ..]) => table.at(rest),
            (Op::Apply, [Value::Closure(program, function, first), rest @ ..]) => {
                self.call(program, *function, [first, rest].concat())?
            }
            _ => return Err(ILL_SORTED),
        })
    }
}
