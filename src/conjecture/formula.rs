//! Arithmetic models: the polynomial, choice or comparison that a function on counting values is.

use super::Environment;
use crate::arith::Polynomial;
use crate::deduce::Fresh;
use crate::eval::Layout;
use crate::logic::{Body, Definition, Equation, FunId, Op, SortId, Statement, Term};
use crate::synth::{Grammar, Task, integer_weights, synthesize};

const EFFORT: usize = 300;
const SAMPLES: usize = 128;
/// What a polynomial with fractions for weights is multiplied by.
const DENOMINATORS: [i64; 6] = [1, 2, 3, 4, 6, 12];

impl Environment {
    /// What the function comes to in integers, if the tests suggest anything.
    pub(crate) fn formula(&mut self, fun: FunId) -> Option<Statement> {
        let theory = &mut self.theory;
        let sorts = theory.program[fun].params.clone();
        let vars = theory.fresh_all(&mut Fresh::default(), &sorts);
        let args = theory.program.vars(&vars);
        let inputs: Vec<Term> =
            args.iter().map(|&arg| theory.as_number(arg)).collect::<Option<_>>()?;
        let call = theory.program.call(fun, &args);
        let counts = sorts
            .iter()
            .chain([&theory.program[fun].result])
            .any(|sort| theory.embeddings.contains_key(sort));
        theory.meter.allow(20_000);
        if !counts || theory.simplified(call) != call {
            return None;
        }
        let conclusion =
            match (theory.as_number(call), theory.program.ctors_of(theory.program.sort(call))) {
                (Some(number), _) => self
                    .polynomial(number, &inputs)
                    .or_else(|| Some(Equation::new(number, self.piecewise(number, &inputs)?)))?,
                (None, &[yes, no])
                    if Layout::of(&theory.program, theory.program.sort(call))
                        == Layout::Enumeration =>
                {
                    let [yes, no] = [yes, no].map(|ctor| theory.program.ctor(ctor, &[]));
                    let target = theory.program.op(Op::Eq, &[call, yes]);
                    let test = self
                        .plain_equality(target, &args)
                        .or_else(|| self.piecewise(target, &inputs))?;
                    let choice = self.theory.program.op(Op::Ite, &[test, yes, no]);
                    Equation::new(call, if yes == Term::TRUE { test } else { choice })
                }
                _ => return None,
            };
        Some(Statement { vars, premises: Vec::new(), conclusion })
    }

    /// Lets the tests compute by a proved formula, where Peano numbers are held as integers.
    pub(crate) fn compute_by(&mut self, fun: FunId, formula: &Statement) {
        let program = &self.theory.program;
        let held_small = program[fun].result == SortId::INT
            || Layout::of(program, program[fun].result) != Layout::Boxed;
        if held_small && program.as_call(formula.conclusion.left).is_some() {
            let body = Body::Leaf(formula.conclusion.right);
            self.tester.take_shortcut(
                fun,
                Definition { params: formula.vars.clone(), decreasing: None, body },
            );
        }
    }

    fn plain_equality(&mut self, target: Term, args: &[Term]) -> Option<Term> {
        let program = &mut self.theory.program;
        let alike = args.len() == 2 && program.sort(args[0]) == program.sort(args[1]);
        let test = alike.then(|| program.op(Op::Eq, args))?;
        self.tester.run(program, &[], Equation::new(target, test)).passed().then_some(test)
    }

    fn polynomial(&mut self, target: Term, inputs: &[Term]) -> Option<Equation> {
        let Environment { theory, tester, .. } = self;
        let program = &mut theory.program;
        // Each monomial remembers its last factor, so that none is made twice.
        let mut monomials = vec![(program.int(1), 0)];
        let mut start = 0;
        for _ in 0..match inputs.len() {
            1 => 4,
            2..=4 => 3,
            _ => 2,
        } {
            for at in std::mem::replace(&mut start, monomials.len())..monomials.len() {
                let (product, last) = monomials[at];
                monomials.extend(
                    (last..inputs.len()).map(|k| (program.op(Op::Mul, &[product, inputs[k]]), k)),
                );
            }
        }
        let mut rows = Vec::new();
        for sample in tester.samples(program, &[], SAMPLES) {
            let terms = monomials.iter().map(|monomial| monomial.0).chain([target]);
            let row =
                terms.map(|term| tester.value(program, term, sample).as_small().map(i64::from));
            rows.extend(row.collect::<Option<Vec<i64>>>());
        }
        let mut columns: Vec<Vec<i64>> =
            (0..=monomials.len()).map(|at| rows.iter().map(|row| row[at]).collect()).collect();
        let wanted = columns.pop()?;
        let (denominator, weights) = DENOMINATORS.into_iter().find_map(|denominator| {
            let scaled: Vec<i64> = wanted.iter().map(|value| value * denominator).collect();
            Some((denominator, integer_weights(&columns, &scaled)?))
        })?;
        let mut weighted = |parts: &mut dyn Iterator<Item = (Term, i64)>| {
            let mut sum = program.int(0);
            for (term, weight) in parts {
                let weight = program.int(weight);
                let part = program.op(Op::Mul, &[weight, term]);
                sum = program.op(Op::Add, &[sum, part]);
            }
            Polynomial::of(program, sum).to_term(program)
        };
        let left = weighted(&mut [(target, denominator)].into_iter());
        Some(Equation::new(
            left,
            weighted(&mut monomials.iter().map(|monomial| monomial.0).zip(weights)),
        ))
    }

    fn piecewise(&mut self, target: Term, inputs: &[Term]) -> Option<Term> {
        let program = &mut self.theory.program;
        let two = program.int(2);
        let mut leaves: Vec<(Term, u8)> = inputs.iter().map(|&input| (input, 1)).collect();
        if let &[input] = inputs {
            leaves.extend([Op::Mod, Op::Div].map(|op| (program.op(op, &[input, two]), 2)));
        }
        let grammar = &Grammar::arithmetic(program);
        let task = Task {
            target,
            premises: &[],
            leaves: &leaves,
            grammar,
            effort: EFFORT,
            accept: &|_, _| true,
        };
        synthesize(&mut self.theory, &mut self.tester, &task)
    }
}
