//! Random testing of what a certificate claims, by an evaluator that shares no code with the kernel.
//!
//! Each sample draws a model too: a size for the unknown sorts, and a meaning for each unknown
//! function and for division by zero. A proved statement holds in every model of its assumptions.
//! Total functions and quantifiers have the meanings that `items.rs` gives them.

mod items;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use equicert_kernel::logic::{
    AssumptionId, Body, CtorId, Equation, FunId, Head, Op, Sort, SortId, Statement, TermId, VarId,
};
use equicert_kernel::{Certificate, Lemma};
use num_bigint::{BigInt, Sign};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const SAMPLES: usize = 60;
const FUEL: usize = 20_000;
const MAX_DEPTH: usize = 300;
const MAX_BITS: u64 = 4096;

/// What testing says of a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It held on every sample that met its premises, and some did.
    Survived,
    /// No sample met its premises and assumptions.
    Vacuous,
    /// It rests on a quantified assumption, compares functions, or takes too long to evaluate.
    Skipped,
    /// It is false at these values.
    Falsified(String),
}

/// The verdict on the goal, unless a lemma or an assumption that an item declares is false.
pub fn judge(certificate: &Certificate, rng: &mut SmallRng) -> Verdict {
    for lemma in certificate.lemmas() {
        let Lemma { statement, assumptions, name, .. } = &certificate[lemma];
        if let Verdict::Falsified(at) = holds(certificate, statement, assumptions, rng) {
            return Verdict::Falsified(format!("lemma {name}: {at}"));
        }
    }
    let mut plain = vec![];
    for id in certificate.assumptions() {
        if !certificate.is_justified(id) {
            plain.push(id);
        } else if let Verdict::Falsified(at) =
            holds(certificate, &certificate[id].statement, &plain, rng)
        {
            return Verdict::Falsified(format!("assumption {}: {at}", certificate[id].name));
        }
    }
    let Lemma { statement, assumptions, .. } = certificate.goal();
    match certificate.counterexample() {
        None => holds(certificate, statement, assumptions, rng),
        Some(values) => fails_at(certificate, statement, assumptions, values, rng),
    }
}

/// Tests a statement at random values.
pub fn holds(
    certificate: &Certificate,
    statement: &Statement,
    assumptions: &[AssumptionId],
    rng: &mut SmallRng,
) -> Verdict {
    sample(certificate, assumptions, rng, |model, rng| {
        let size = rng.random_range(0..6);
        let draw = |&var: &VarId| Some((var, model.value(certificate[var].sort, size, rng)?));
        let scope: Scope = statement.vars.iter().map(draw).collect::<Option<_>>()?;
        Some(match model.truth(statement, &scope)? {
            Truth::Vacuous => Verdict::Vacuous,
            Truth::True => Verdict::Survived,
            Truth::False => Verdict::Falsified(format!("{scope:?}")),
        })
    })
}

/// Tests that a statement is false at the given values.
pub fn fails_at(
    certificate: &Certificate,
    statement: &Statement,
    assumptions: &[AssumptionId],
    values: &[TermId],
    rng: &mut SmallRng,
) -> Verdict {
    sample(certificate, assumptions, rng, |model, _| {
        let values = model.eval_all(values, &[])?;
        let scope: Scope = statement.vars.iter().copied().zip(values).collect();
        Some(match model.truth(statement, &scope)? {
            Truth::False => Verdict::Survived,
            _ => Verdict::Falsified(format!("no counterexample: {scope:?}")),
        })
    })
}

fn sample(
    certificate: &Certificate,
    assumptions: &[AssumptionId],
    rng: &mut SmallRng,
    test: impl Fn(&mut Model, &mut SmallRng) -> Option<Verdict>,
) -> Verdict {
    let assumed: Vec<_> = assumptions.iter().map(|&id| &certificate[id].statement).collect();
    if assumed.iter().any(|statement| !statement.vars.is_empty()) {
        return Verdict::Skipped;
    }
    let mut once = || {
        let mut model = Model {
            certificate,
            seed: rng.random(),
            fuel: FUEL,
            depth: 0,
            caller: None,
            fault: None,
        };
        for statement in &assumed {
            if let Truth::False = model.truth(statement, &[])? {
                return Some(Verdict::Vacuous);
            }
        }
        let verdict = test(&mut model, rng);
        model.fault.map(Verdict::Falsified).or(verdict)
    };
    let mut overall = Verdict::Skipped;
    for _ in 0..SAMPLES {
        match once() {
            Some(falsified @ Verdict::Falsified(_)) => return falsified,
            Some(verdict) if overall != Verdict::Survived => overall = verdict,
            _ => {}
        }
    }
    overall
}

#[derive(Clone, Debug, Hash)]
enum Value {
    Int(BigInt),
    Data(CtorId, Rc<[Value]>),
    /// An element of an unknown sort.
    Element(u64),
    Partial(FunId, Rc<[Value]>),
    /// A random function, by its seed.
    Table(u64),
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Data(if truth { CtorId::TRUE } else { CtorId::FALSE }, Rc::new([]))
    }
}

enum Truth {
    True,
    False,
    Vacuous,
}

type Scope = Vec<(VarId, Value)>;

/// Its methods give `None` for what they cannot evaluate.
struct Model<'a> {
    certificate: &'a Certificate,
    seed: u64,
    fuel: usize,
    depth: usize,
    caller: Option<items::Caller>,
    /// A recursive call that the kernel should not have accepted.
    fault: Option<String>,
}

impl Model<'_> {
    fn nested<T>(&mut self, job: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.depth += 1;
        let result = if self.depth < MAX_DEPTH { job(self) } else { None };
        self.depth -= 1;
        result
    }

    fn truth(&mut self, statement: &Statement, scope: &[(VarId, Value)]) -> Option<Truth> {
        let mut met = |&Equation { left, right }| {
            let sides = self.eval_all(&[left, right], scope)?;
            self.equal(&sides[0], &sides[1])
        };
        for premise in &statement.premises {
            if !met(premise)? {
                return Some(Truth::Vacuous);
            }
        }
        Some(if met(&statement.conclusion)? { Truth::True } else { Truth::False })
    }

    fn equal(&mut self, a: &Value, b: &Value) -> Option<bool> {
        self.nested(|model| match (a, b) {
            (Value::Int(a), Value::Int(b)) => Some(a == b),
            (Value::Element(a), Value::Element(b)) => Some(a == b),
            (Value::Data(c, a), Value::Data(d, b)) => {
                let mut fields = a.iter().zip(b.iter());
                fields.try_fold(c == d, |same, (a, b)| Some(same && model.equal(a, b)?))
            }
            _ => None,
        })
    }

    fn value(&mut self, sort: SortId, size: usize, rng: &mut SmallRng) -> Option<Value> {
        let certificate = self.certificate;
        self.nested(|model| match &certificate[sort] {
            Sort::Int => {
                let bound = *[1, 2, 4, 12].choose(rng)?;
                Some(Value::Int(rng.random_range(-bound..=bound).into()))
            }
            Sort::Unknown(_) => Some(Value::Element(rng.random_range(0..=model.seed % 3))),
            Sort::Function(..) => Some(Value::Table(rng.random())),
            Sort::Data { ctors, .. } => {
                // The better of two draws: more fields while there is room, fewer afterwards.
                let mut draws = [*ctors.choose(rng)?, *ctors.choose(rng)?];
                draws.sort_by_key(|&ctor| certificate[ctor].fields.len());
                let ctor = draws[usize::from(size > 0)];
                let fields = certificate[ctor].fields.iter();
                let fields = fields.map(|&field| model.value(field, size.saturating_sub(1), rng));
                Some(Value::Data(ctor, fields.collect::<Option<_>>()?))
            }
        })
    }

    /// The result of a random function: the same for the same function and arguments.
    fn look_up(&mut self, function: impl Hash, args: &[Value], result: SortId) -> Option<Value> {
        // Two functions can be equal and look different, so they make no key.
        for arg in args {
            self.equal(arg, arg)?;
        }
        let mut hasher = DefaultHasher::new();
        (self.seed, function, args).hash(&mut hasher);
        self.value(result, 2, &mut SmallRng::seed_from_u64(hasher.finish()))
    }

    fn eval_all(&mut self, terms: &[TermId], scope: &[(VarId, Value)]) -> Option<Vec<Value>> {
        terms.iter().map(|&term| self.eval(term, scope)).collect()
    }

    fn eval(&mut self, term: TermId, scope: &[(VarId, Value)]) -> Option<Value> {
        let term = &self.certificate[term];
        self.nested(|model| {
            if let Head::Op(op @ (Op::Ite | Op::And | Op::Or)) = term.head {
                let test = matches!(model.eval(term.args[0], scope)?, Value::Data(CtorId::TRUE, _));
                return match (op, test) {
                    (Op::And, false) | (Op::Or, true) => Some(test.into()),
                    (Op::Ite, false) => model.eval(term.args[2], scope),
                    _ => model.eval(term.args[1], scope),
                };
            }
            let args = model.eval_all(&term.args, scope)?;
            match &term.head {
                Head::Var(var) => {
                    let binding = scope.iter().rfind(|(bound, _)| bound == var);
                    Some(binding.expect("the kernel accepted an unbound variable").1.clone())
                }
                Head::Int(integer) => Some(Value::Int(integer.clone())),
                Head::Ctor(ctor) => Some(Value::Data(*ctor, args.into())),
                Head::Call(function) => model.call(*function, args),
                Head::Partial(function) => Some(Value::Partial(*function, args.into())),
                Head::Op(op) => model.operate(*op, &args, term.sort),
            }
        })
    }

    fn call(&mut self, function: FunId, args: Vec<Value>) -> Option<Value> {
        let Some(definition) = &self.certificate[function].definition else {
            return self.call_unknown(function, args);
        };
        self.run(&definition.body, definition.params.iter().copied().zip(args).collect())
    }

    fn run(&mut self, mut body: &Body, mut scope: Scope) -> Option<Value> {
        loop {
            match body {
                Body::Leaf(result) => return self.eval(*result, &scope),
                Body::Match(term, arms) => {
                    let Value::Data(ctor, fields) = self.eval(*term, &scope)? else {
                        panic!("the kernel accepted a match on something other than data");
                    };
                    let Sort::Data { ctors, .. } = &self.certificate[self.certificate[ctor].sort]
                    else {
                        panic!("the kernel accepted a constructor of no datatype");
                    };
                    let (vars, arm) = &arms[ctors.iter().position(|&c| c == ctor).unwrap()];
                    scope.extend(vars.iter().copied().zip(fields.iter().cloned()));
                    body = arm;
                }
            }
        }
    }

    fn operate(&mut self, op: Op, args: &[Value], result: SortId) -> Option<Value> {
        use Value::{Data, Int, Partial, Table};
        let integer = |value: BigInt| (value.bits() <= MAX_BITS).then_some(Int(value));
        match (op, args) {
            (Op::Add, [Int(a), Int(b)]) => integer(a + b),
            (Op::Sub, [Int(a), Int(b)]) => integer(a - b),
            (Op::Mul, [Int(a), Int(b)]) => integer(a * b),
            (Op::Neg, [Int(a)]) => integer(-a),
            (Op::Div | Op::Mod, [Int(_), Int(b)]) if b.sign() == Sign::NoSign => {
                self.look_up(op, args, result)
            }
            (Op::Div | Op::Mod, [Int(a), Int(b)]) => {
                let modulus = BigInt::from(b.magnitude().clone());
                let remainder = (a % &modulus + &modulus) % &modulus;
                integer(if op == Op::Mod { remainder } else { (a - remainder) / b })
            }
            (Op::Le, [Int(a), Int(b)]) => Some((a <= b).into()),
            (Op::Lt, [Int(a), Int(b)]) => Some((a < b).into()),
            (Op::Eq, [a, b]) => self.equal(a, b).map(Value::from),
            (Op::Not, [Data(a, _)]) => Some((*a == CtorId::FALSE).into()),
            (Op::Apply, [Partial(f, first), rest @ ..]) => {
                // A total function may be given itself as an argument, and that is no recursion.
                let caller = self.caller.take();
                let result = self.call(*f, [first, rest].concat());
                self.caller = caller;
                result
            }
            (Op::Apply, [Table(seed), rest @ ..]) => self.look_up(("table", seed), rest, result),
            _ => panic!("the kernel accepted {op:?} on {args:?}"),
        }
    }
}
