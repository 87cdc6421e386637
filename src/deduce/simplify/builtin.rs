//! Simplification of the built-in operators.

use super::Simplifier;
use super::boolean::{case, commute, connective, tautology};
use super::compute::compute;
use crate::arith::Polynomial;
use crate::logic::{Equation, Op, SortId, Term};
use crate::proof::{Proof, Why};

impl Simplifier<'_> {
    /// One step at the root of an operator whose arguments are normal.
    pub(super) fn builtin(&mut self, op: Op, term: Term) -> Option<Proof> {
        let args = self.program.args_owned(term);
        if let Some(result) = compute(self.program, op, &args) {
            return Some(Proof::reduce(term, result));
        }
        match op {
            Op::Add | Op::Sub | Op::Neg | Op::Mul => {
                let right = Polynomial::of(self.program, term).to_term(self.program);
                (right != term).then_some(Proof { left: term, right, why: Why::Ring })
            }
            Op::Le | Op::Lt => self.decide_comparison(term),
            Op::Eq => self.equality(term, args[0], args[1]),
            Op::Not | Op::And | Op::Or | Op::Ite => connective(self.program, op, term, &args),
            Op::Div | Op::Mod | Op::Apply => None,
        }
    }

    /// Simplifies `test`, which is `eq a b`.
    fn equality(&mut self, test: Term, a: Term, b: Term) -> Option<Proof> {
        if a == b {
            return Some(self.program.eq_intro(Proof::refl(a)));
        }
        let is_value =
            |term| self.program.as_ctor(term).is_some() || self.program.as_int(term).is_some();
        // A value goes to the right, or else the newer term, so that a test has one spelling.
        if (is_value(a), a) > (is_value(b), b) {
            return Some(commute(self.program, a, b));
        }
        if let Some(value) = b.as_bool() {
            let result = if value { a } else { self.program.op(Op::Not, &[a]) };
            return Some(tautology(self.program, Equation::new(test, result), a));
        }
        if self.program.sort(a) != SortId::INT {
            return self.embedded_equality(test, Equation::new(a, b));
        }
        if let Some(different) = self.linear(Equation::new(test, Term::FALSE)) {
            return Some(different);
        }
        let same = self.linear(Equation::new(a, b))?;
        Some(self.program.eq_intro(same))
    }

    /// Decides the test of a claim about counting values by the integers that they stand for.
    fn embedded_equality(&mut self, test: Term, claim: Equation) -> Option<Proof> {
        let embedding = self.embedding_for(claim.left)?;
        let image = embedding.image(self.program, claim);
        let image_test = self.program.op(Op::Eq, &image.sides());
        let decided = self.normalize(image_test);
        if decided.right.as_bool()? {
            let same = embedding.by_injectivity(claim, self.program.eq_elim(decided));
            return Some(self.program.eq_intro(same));
        }
        // The integers differ, and equal values would have equal integers.
        let same_values = self.program.eq_elim(case(test, true));
        let same_integers = self.program.under(self.program.head(image.left), &same_values);
        let absurd = self.program.eq_intro(same_integers).flipped().then(decided);
        let goal = Equation::new(test, Term::FALSE);
        Some(Proof::decide(test, absurd.explode(goal), case(test, false)))
    }
}
