//! The polynomial, choice or comparison that a function on counting values is.

use crate::arith::Polynomial;
use crate::conjecture::Environment;
use crate::conjecture::shared::synthesis::Leaf;
use crate::conjecture::tuning::{cost, effort, polynomial, samples, work};
use crate::deduce::Fresh;
use crate::eval::Layout;
use crate::logic::{Body, Definition, Equation, FunId, Op, Program, SortId, Statement, Term};
use crate::synth::{Grammar, Task, integer_weights, synthesize};

/// What the function comes to in integers, if the tests suggest anything.
pub(crate) fn formula(env: &mut Environment, fun: FunId) -> Option<Statement> {
    let theory = &mut env.theory;
    let sorts = theory.program[fun].params.clone();
    let vars = theory.fresh_all(&mut Fresh::default(), &sorts);
    let args = theory.program.vars(&vars);
    let inputs: Vec<Term> = args.iter().map(|&arg| theory.as_number(arg)).collect::<Option<_>>()?;
    let call = theory.program.call(fun, &args);
    let result = theory.program[fun].result;
    let counts = sorts.iter().chain([&result]).any(|sort| theory.embeddings.contains_key(sort));
    theory.meter.allow(work::PER_TARGET);
    if !counts || theory.simplified(call) != call {
        return None;
    }
    let conclusion = match theory.as_number(call) {
        Some(number) => match fit_polynomial(env, number, &inputs) {
            Some(equation) => equation,
            None => Equation::new(number, piecewise(env, number, &inputs)?),
        },
        None => two_valued(env, call, &inputs)?,
    };
    Some(Statement { vars, premises: Vec::new(), conclusion })
}

/// Lets the tests compute by a proved formula, where Peano numbers are held as integers.
pub(crate) fn compute_by(env: &mut Environment, fun: FunId, formula: &Statement) {
    let program = &env.theory.program;
    let result = program[fun].result;
    let is_held_as_integer = result == SortId::INT || Layout::of(program, result) != Layout::Boxed;
    if is_held_as_integer && program.as_call(formula.conclusion.left).is_some() {
        let body = Body::Leaf(formula.conclusion.right);
        let shortcut = Definition { params: formula.vars.clone(), decreasing: None, body };
        env.tester.take_shortcut(fun, shortcut);
    }
}

/// A call that yields one of two constants, as a test on its inputs.
fn two_valued(env: &mut Environment, call: Term, inputs: &[Term]) -> Option<Equation> {
    let program = &mut env.theory.program;
    let sort = program.sort(call);
    let &[yes, no] = program.ctors_of(sort) else { return None };
    if Layout::of(program, sort) != Layout::Enumeration {
        return None;
    }
    let [yes, no] = [yes, no].map(|ctor| program.ctor(ctor, &[]));
    let target = program.op(Op::Eq, &[call, yes]);
    let args = program.args_owned(call);
    let test = plain_equality(env, target, &args).or_else(|| piecewise(env, target, inputs))?;
    let choice = env.theory.program.op(Op::Ite, &[test, yes, no]);
    Some(Equation::new(call, if yes == Term::TRUE { test } else { choice }))
}

/// The test that two arguments are equal, if the target behaves like it.
fn plain_equality(env: &mut Environment, target: Term, args: &[Term]) -> Option<Term> {
    let program = &mut env.theory.program;
    let &[first, second] = args else { return None };
    if program.sort(first) != program.sort(second) {
        return None;
    }
    let test = program.op(Op::Eq, args);
    env.tester.run(program, &[], Equation::new(target, test)).passed().then_some(test)
}

/// An equation between a multiple of the target and a polynomial in the inputs, by regression.
fn fit_polynomial(env: &mut Environment, target: Term, inputs: &[Term]) -> Option<Equation> {
    let monomials = monomials(&mut env.theory.program, inputs);
    let mut columns = value_columns(env, &[&monomials[..], &[target]].concat());
    let wanted = columns.pop()?;
    for denominator in polynomial::DENOMINATORS {
        let scaled: Vec<i64> = wanted.iter().map(|value| value * denominator).collect();
        if let Some(weights) = integer_weights(&columns, &scaled) {
            let program = &mut env.theory.program;
            let left = weighted_sum(program, &[target], &[denominator]);
            return Some(Equation::new(left, weighted_sum(program, &monomials, &weights)));
        }
    }
    None
}

/// The products of the inputs, by rising degree.
fn monomials(program: &mut Program, inputs: &[Term]) -> Vec<Term> {
    struct Monomial {
        product: Term,
        /// Only this input and later ones are multiplied in, so that no product is made twice.
        last_factor: usize,
    }
    let one = program.int(1);
    let mut all = vec![one];
    let mut highest = vec![Monomial { product: one, last_factor: 0 }];
    for _ in 0..polynomial::degree(inputs.len()) {
        for lower in std::mem::take(&mut highest) {
            for (last_factor, &input) in inputs.iter().enumerate().skip(lower.last_factor) {
                let product = program.op(Op::Mul, &[lower.product, input]);
                all.push(product);
                highest.push(Monomial { product, last_factor });
            }
        }
    }
    all
}

/// Each term's values, on the tests where all of them are small integers.
fn value_columns(env: &mut Environment, terms: &[Term]) -> Vec<Vec<i64>> {
    let (program, tester) = (&env.theory.program, &mut env.tester);
    let mut columns = vec![Vec::new(); terms.len()];
    for sample in tester.samples(program, &[], samples::POLYNOMIAL) {
        let value = |&term: &Term| tester.value(program, term, sample).as_small().map(i64::from);
        let Some(row) = terms.iter().map(value).collect::<Option<Vec<i64>>>() else { continue };
        for (column, value) in columns.iter_mut().zip(row) {
            column.push(value);
        }
    }
    columns
}

/// The sum of the terms times their weights, in normal form.
fn weighted_sum(program: &mut Program, terms: &[Term], weights: &[i64]) -> Term {
    let mut sum = program.int(0);
    for (&term, &weight) in terms.iter().zip(weights) {
        let weight = program.int(weight);
        let part = program.op(Op::Mul, &[weight, term]);
        sum = program.op(Op::Add, &[sum, part]);
    }
    Polynomial::of(program, sum).to_term(program)
}

/// A term of arithmetic, comparisons and choices that behaves like the target.
fn piecewise(env: &mut Environment, target: Term, inputs: &[Term]) -> Option<Term> {
    let program = &mut env.theory.program;
    let two = program.int(2);
    let mut leaves: Vec<Leaf> = inputs.iter().map(|&input| (input, cost::LEAF)).collect();
    if let &[input] = inputs {
        for op in [Op::Mod, Op::Div] {
            leaves.push((program.op(op, &[input, two]), cost::HALVED_LEAF));
        }
    }
    let task = Task {
        target,
        premises: &[],
        leaves: &leaves,
        grammar: &Grammar::arithmetic(program),
        effort: effort::PIECEWISE_MODEL,
        accept: &|_, _| true,
    };
    synthesize(&mut env.theory, &mut env.tester, &task)
}
