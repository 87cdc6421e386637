//! Polynomial identities and linear arithmetic over the integers.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::Checker;
use super::context::Branch;
use crate::limits::Limit;
use crate::logic::{Equation, Head, Op, SortId, TermId};
use crate::proof::{Bound, Position, Row};
use crate::rejection::{Requirement, Result, entry, mismatch, same_count};
use crate::store::Store;

/// Non-zero coefficients by monomial. A monomial is its atoms in order; the constant has none.
type Polynomial = BTreeMap<Vec<TermId>, BigInt>;

/// The polynomial of each term expanded so far.
pub(super) type Polynomials = HashMap<TermId, Rc<Polynomial>>;

/// `larger - smaller - gap` is zero if `exact`, and at least zero otherwise.
#[derive(Clone, Copy)]
struct Comparison {
    larger: TermId,
    smaller: TermId,
    gap: u8,
    exact: bool,
}

impl Comparison {
    fn at_least(larger: TermId, smaller: TermId, gap: u8) -> Comparison {
        Comparison { larger, smaller, gap, exact: false }
    }
}

/// The Euclidean quotient and remainder, for a divisor that is not zero.
pub(super) fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let mut remainder = a % b;
    if remainder.sign() == Sign::Minus {
        remainder += BigInt::from(b.magnitude().clone());
    }
    ((a - &remainder) / b, remainder)
}

/// What multiplying or dividing two numbers costs.
pub(super) fn cost(a: &BigInt, b: &BigInt) -> usize {
    (1 + a.bits() as usize / 256) * (1 + b.bits() as usize / 256)
}

/// Adds `weight * factor * polynomial` to `sum`.
fn add_multiple(
    store: &mut Store,
    sum: &mut Polynomial,
    (factor, weight): (&[TermId], &BigInt),
    polynomial: &Polynomial,
) -> Result<()> {
    for (monomial, coefficient) in polynomial {
        store.spend(8 + cost(weight, coefficient))?;
        let total = weight * coefficient;
        store.keep(10 + factor.len() + monomial.len() + total.bits() as usize / 64)?;
        let mut monomial = [factor, monomial].concat();
        monomial.sort_unstable();
        let total = total + sum.remove(&monomial).unwrap_or_default();
        Limit::NumberBits.allow(total.bits() as usize)?;
        if total.sign() != Sign::NoSign {
            sum.insert(monomial, total);
        }
    }
    Ok(())
}

fn constant(value: BigInt) -> Polynomial {
    (value.sign() != Sign::NoSign).then_some((vec![], value)).into_iter().collect()
}

impl Checker<'_> {
    pub(super) fn ring(
        &mut self,
        goal: Equation,
        at: &Position,
        new: TermId,
    ) -> Result<Vec<Branch>> {
        self.in_scope(&[new])?;
        let goal = self.replace(goal, at, new, |this, old| {
            this.store.fits(&[SortId::INT; 2], &[old, new])?;
            let (expected, found) = (this.polynomial(old)?, this.polynomial(new)?);
            this.store
                .spend(expected.iter().map(|(m, c)| m.len() + cost(c, &BigInt::ZERO)).sum())?;
            if expected == found {
                return Ok(());
            }
            Err(mismatch("the polynomial", this.show(&expected), this.show(&found)))
        })?;
        Ok(vec![goal.into()])
    }

    pub(super) fn linear(
        &mut self,
        goal: Equation,
        refutations: &[Vec<Row>],
    ) -> Result<Vec<Branch>> {
        let Equation { left, right } = goal;
        let negations = match right {
            TermId::TRUE => vec![self.comparison(Equation::new(left, TermId::FALSE))],
            TermId::FALSE => vec![self.comparison(Equation::new(left, TermId::TRUE))],
            _ if self.store.cert[left].sort == SortId::INT && refutations.len() > 1 => {
                let apart = |larger, smaller| Some(Comparison::at_least(larger, smaller, 1));
                vec![apart(right, left), apart(left, right)]
            }
            _ => vec![None],
        };
        same_count("the number of refutations", negations.len(), refutations.len())?;
        for (negation, rows) in negations.into_iter().zip(refutations) {
            let mut derived = vec![];
            for row in rows {
                let sum = self.weighted_sum(row, negation, &derived)?;
                derived.push(self.round(sum, &row.divisor)?);
            }
            let last = derived.pop().unwrap_or_default();
            let negative = last.get(&vec![]).is_some_and(|value| value.sign() == Sign::Minus);
            Requirement::Contradiction.demand(negative && last.len() == 1, || self.show(&last))?;
        }
        Ok(vec![])
    }

    fn weighted_sum(
        &mut self,
        row: &Row,
        negated_goal: Option<Comparison>,
        derived: &[Polynomial],
    ) -> Result<Polynomial> {
        let mut sum = Polynomial::new();
        for (weight, bound) in &row.summands {
            let comparison = match *bound {
                Bound::Row(position) => {
                    let earlier = entry("row", derived, position)?;
                    add_multiple(&mut self.store, &mut sum, (&[], weight), earlier)?;
                    None
                }
                Bound::Goal => {
                    Some(negated_goal.ok_or_else(|| Requirement::Bound.unmet("the goal"))?)
                }
                Bound::Hypothesis(position) => {
                    let equation = self.plain_hypothesis(position)?;
                    let other =
                        || Requirement::Bound.unmet(self.store.cert.show_equation(equation));
                    Some(self.comparison(equation).ok_or_else(other)?)
                }
            };
            let admitted = weight.sign() != Sign::Minus || comparison.is_some_and(|c| c.exact);
            Requirement::NonNegativeWeight.demand(admitted, || weight)?;
            if let Some(Comparison { larger, smaller, gap, .. }) = comparison {
                self.add_term(&mut sum, weight, larger)?;
                self.add_term(&mut sum, &-weight, smaller)?;
                add_multiple(&mut self.store, &mut sum, (&[], &-weight), &constant(gap.into()))?;
            }
        }
        Ok(sum)
    }

    /// Divides a bound. Its monomials are integers, so its constant may be rounded down.
    fn round(&mut self, mut sum: Polynomial, divisor: &BigInt) -> Result<Polynomial> {
        Requirement::Divisor.demand(divisor.sign() == Sign::Plus, || divisor)?;
        for (monomial, coefficient) in &mut sum {
            self.store.spend(cost(coefficient, divisor))?;
            let (quotient, remainder) = divide(coefficient, divisor);
            let divides = monomial.is_empty() || remainder.sign() == Sign::NoSign;
            Requirement::Divisor.demand(divides, || format!("{divisor} for {coefficient}"))?;
            *coefficient = quotient;
        }
        sum.retain(|_, coefficient| coefficient.sign() != Sign::NoSign);
        Ok(sum)
    }

    fn comparison(&self, Equation { left, right }: Equation) -> Option<Comparison> {
        let cert = &self.store.cert;
        let equal = |a: TermId, b| {
            let exact = Comparison { larger: a, smaller: b, gap: 0, exact: true };
            (cert[a].sort == SortId::INT).then_some(exact)
        };
        match (&cert[left].head, &cert[left].args[..], right) {
            (Head::Op(Op::Eq), &[a, b], TermId::TRUE) => equal(a, b),
            (Head::Op(Op::Le), &[a, b], TermId::TRUE)
            | (Head::Op(Op::Lt), &[b, a], TermId::FALSE) => Some(Comparison::at_least(b, a, 0)),
            (Head::Op(Op::Lt), &[a, b], TermId::TRUE)
            | (Head::Op(Op::Le), &[b, a], TermId::FALSE) => Some(Comparison::at_least(b, a, 1)),
            _ => equal(left, right),
        }
    }

    fn add_term(&mut self, sum: &mut Polynomial, weight: &BigInt, term: TermId) -> Result<()> {
        let polynomial = self.polynomial(term)?;
        add_multiple(&mut self.store, sum, (&[], weight), &polynomial)
    }

    fn polynomial(&mut self, term: TermId) -> Result<Rc<Polynomial>> {
        if let Some(known) = self.polynomials.get(&term) {
            return Ok(known.clone());
        }
        let (node, mut sum) = (self.store.cert[term].clone(), Polynomial::new());
        self.store.keep(80 + node.args.len())?;
        match (node.head, &node.args[..]) {
            (Head::Int(value), _) => sum = constant(value),
            (Head::Op(Op::Neg), &[a]) => self.add_term(&mut sum, &(-1).into(), a)?,
            (Head::Op(op @ (Op::Add | Op::Sub)), &[a, b]) => {
                self.add_term(&mut sum, &1.into(), a)?;
                self.add_term(&mut sum, &(if op == Op::Add { 1 } else { -1 }).into(), b)?;
            }
            (Head::Op(Op::Mul), &[a, b]) => {
                let (a, b) = (self.polynomial(a)?, self.polynomial(b)?);
                self.store.spend(a.len())?;
                for (factor, weight) in a.iter() {
                    add_multiple(&mut self.store, &mut sum, (factor, weight), &b)?;
                }
            }
            _ => sum = Polynomial::from([(vec![term], 1.into())]),
        }
        Ok(self.polynomials.entry(term).or_insert(Rc::new(sum)).clone())
    }

    fn show(&self, polynomial: &Polynomial) -> String {
        self.store.cert.show_polynomial(polynomial)
    }
}
