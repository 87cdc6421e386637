//! Simplification of the built-in operators.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;

use super::{Context, Theory};
use crate::arith::Polynomial;
use crate::logic::{Args, Equation, Head, Op, SortId, Term};
use crate::proof::{Proof, Why};

/// Literals with more bits than this are not multiplied.
const LARGEST_FACTOR_BITS: usize = 1 << 14;

impl Theory {
    /// One step at the root of an operator whose arguments are normal.
    pub(super) fn builtin(&mut self, context: &mut Context, op: Op, term: Term) -> Option<Proof> {
        let args = self.program.args_owned(term);
        if let Some(result) = self.compute(op, &args) {
            return Some(Proof::reduce(term, result));
        }
        match op {
            Op::Add | Op::Sub | Op::Neg | Op::Mul => {
                let right = Polynomial::of(&self.program, term).to_term(&mut self.program);
                (right != term).then_some(Proof { left: term, right, why: Why::Ring })
            }
            Op::Le | Op::Lt => self.compare(context, term),
            Op::Eq => self.equality(context, term, args[0], args[1]),
            Op::Not | Op::And | Op::Or | Op::Ite => self.connective(op, term, &args),
            Op::Div | Op::Mod | Op::Apply => None,
        }
    }

    /// What the kernel's reduction makes of an operator.
    fn compute(&mut self, op: Op, args: &[Term]) -> Option<Term> {
        let program = &mut self.program;
        let first = args[0];
        match (op, program.head(first)) {
            (Op::Not, _) => Some(Term::from_bool(!first.as_bool()?)),
            (Op::And, _) => Some(if first.as_bool()? { args[1] } else { first }),
            (Op::Or, _) => Some(if first.as_bool()? { first } else { args[1] }),
            (Op::Ite, _) => Some(if first.as_bool()? { args[1] } else { args[2] }),
            (Op::Apply, Head::Partial(fun)) => {
                let all: Args = program.args(first).iter().chain(&args[1..]).copied().collect();
                Some(program.call(fun, &all))
            }
            (Op::Eq, Head::Ctor(ctor)) => {
                if program.as_ctor(args[1])? != ctor {
                    return Some(Term::FALSE);
                }
                let fields = program.args_owned(first).into_iter().zip(program.args_owned(args[1]));
                let tests: Args = fields.map(|(a, b)| program.op(Op::Eq, &[a, b])).collect();
                let all =
                    tests.into_iter().rev().reduce(|rest, test| program.op(Op::And, &[test, rest]));
                Some(all.unwrap_or(Term::TRUE))
            }
            _ => {
                let (a, b) = (program.as_int(first)?, program.as_int(*args.last()?)?);
                let value = match op {
                    Op::Le => return Some(Term::from_bool(a <= b)),
                    Op::Lt => return Some(Term::from_bool(a < b)),
                    Op::Eq => return Some(Term::from_bool(a == b)),
                    Op::Add => a + b,
                    Op::Sub => a - b,
                    Op::Neg => -a,
                    Op::Mul
                        if [a, b]
                            .iter()
                            .all(|n| n.as_sign_words().1.len() * 64 < LARGEST_FACTOR_BITS) =>
                    {
                        a * b
                    }
                    Op::Div if !b.is_zero() => a.div_rem_euclid(b).0,
                    Op::Mod if !b.is_zero() => IBig::from(a.div_rem_euclid(b).1),
                    _ => return None,
                };
                Some(program.int(value))
            }
        }
    }

    fn connective(&mut self, op: Op, term: Term, args: &[Term]) -> Option<Proof> {
        let first = args[0];
        let result = match (op, &args[1..]) {
            (Op::And, &[Term::TRUE]) | (Op::Or, &[Term::FALSE]) => first,
            (Op::And | Op::Or, &[second]) if second.as_bool().is_some() || second == first => {
                second
            }
            (Op::Ite, &[Term::TRUE, Term::FALSE]) => first,
            (Op::Ite, &[a, b]) if a == b && a != first => {
                let [if_true, if_false] = [Term::TRUE, Term::FALSE].map(|value| {
                    let case = Proof::hypothesis(Equation::new(first, value));
                    let decided = self.program.in_arguments(term, &case);
                    let chosen = Proof::reduce(decided.right, a);
                    decided.then(chosen)
                });
                return Some(Proof::decide(first, if_true, if_false));
            }
            (Op::Not, _) if self.program.head(first) == Head::Op(Op::Not) => {
                let atom = self.program.args(first)[0];
                return Some(self.tautology(Equation::new(term, atom), atom));
            }
            _ => return None,
        };
        Some(self.tautology(Equation::new(term, result), first))
    }

    fn equality(&mut self, context: &mut Context, term: Term, a: Term, b: Term) -> Option<Proof> {
        if a == b {
            return Some(self.program.eq_intro(Proof::refl(a)));
        }
        let is_value =
            |term| self.program.as_ctor(term).is_some() || self.program.as_int(term).is_some();
        // Constructors go to the right, so that `x = nil` has one spelling.
        if (is_value(a), a) > (is_value(b), b) {
            return Some(self.commute(a, b));
        }
        if let Some(value) = b.as_bool() {
            let result = if value { a } else { self.program.op(Op::Not, &[a]) };
            return Some(self.tautology(Equation::new(term, result), a));
        }
        if self.program.sort(a) == SortId::INT {
            let differ = self.linear(context, Equation::new(term, Term::FALSE));
            return differ.or_else(|| {
                let same = self.linear(context, Equation::new(a, b))?;
                Some(self.program.eq_intro(same))
            });
        }
        self.counted_equality(context, term, Equation::new(a, b))
    }

    /// Decides an equality of counting values by the integers that they stand for.
    fn counted_equality(
        &mut self,
        context: &mut Context,
        term: Term,
        claim: Equation,
    ) -> Option<Proof> {
        let images = self.embedded(claim)?;
        let test = self.program.op(Op::Eq, &images.sides());
        let decided = self.normalize(context, test);
        if decided.right.as_bool()? {
            let same = self.by_injectivity(claim, self.program.eq_elim(decided))?;
            return Some(self.program.eq_intro(same));
        }
        let same = self.program.eq_elim(Proof::hypothesis(Equation::new(term, Term::TRUE)));
        let same = self.program.under(self.program.head(images.left), &same);
        let absurd = self.program.eq_intro(same).flipped().then(decided);
        let goal = Equation::new(term, Term::FALSE);
        Some(Proof::decide(term, absurd.explode(goal), Proof::hypothesis(goal)))
    }

    /// `(eq a b) = (eq b a)`
    fn commute(&mut self, a: Term, b: Term) -> Proof {
        let (ab, ba) = (self.program.op(Op::Eq, &[a, b]), self.program.op(Op::Eq, &[b, a]));
        let is = |term, value| Proof::hypothesis(Equation::new(term, value));
        let mut mirrored = |term| {
            let same = self.program.eq_elim(is(term, Term::TRUE)).flipped();
            self.program.eq_intro(same)
        };
        let first_holds = is(ab, Term::TRUE).then(mirrored(ab).flipped());
        let second_holds = mirrored(ba).then(is(ba, Term::TRUE).flipped());
        let neither = is(ab, Term::FALSE).then(is(ba, Term::FALSE).flipped());
        Proof::decide(ab, first_holds, Proof::decide(ba, second_holds, neither))
    }

    /// A claim that reduction proves once the Boolean `atom` is given either value.
    fn tautology(&mut self, claim: Equation, atom: Term) -> Proof {
        let [if_true, if_false] = [Term::TRUE, Term::FALSE].map(|value| {
            let case = Proof::hypothesis(Equation::new(atom, value));
            let [left, right] = claim.sides().map(|side| self.under_connectives(side, &case));
            let rest = Proof::reduce(left.right, right.right);
            Proof::sides(left, right, rest)
        });
        Proof::decide(atom, if_true, if_false)
    }

    /// Rewrites by `case` its left side, which is the term, an argument, or under a double negation.
    fn under_connectives(&mut self, term: Term, case: &Proof) -> Proof {
        match (self.program.head(term), self.program.args(term)) {
            _ if term == case.left => case.clone(),
            (Head::Op(Op::Not), &[inner]) => {
                let inner = self.under_connectives(inner, case);
                self.program.congruence(term, &[inner])
            }
            _ => self.program.in_arguments(term, case),
        }
    }
}
