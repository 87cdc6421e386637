//! The rule `linear`: cutting planes over the integers.

use num_bigint::BigInt;

use super::Checker;
use super::context::Branch;
use super::integers::is_negative;
use super::polynomial::Polynomial;
use crate::certificate::Certificate;
use crate::logic::{Equation, Head, Op, SortId, TermId};
use crate::proof::{Bound, Row};
use crate::rejection::{Requirement, Result, entry, same_count};

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Equal,
    AtLeast,
    Greater,
}

/// `larger` stands in a relation to `smaller`. Both are integers.
#[derive(Clone, Copy)]
struct Comparison {
    larger: TermId,
    relation: Relation,
    smaller: TermId,
}

impl Comparison {
    fn new(larger: TermId, relation: Relation, smaller: TermId) -> Comparison {
        Comparison { larger, relation, smaller }
    }

    /// What an equation says about integers, if anything.
    fn of(cert: &Certificate, equation: Equation) -> Option<Comparison> {
        let left = &cert[equation.left];
        let comparison = match (&left.head, left.args.as_slice(), equation.right) {
            (Head::Op(Op::Eq), &[a, b], TermId::TRUE) => Self::new(a, Relation::Equal, b),
            (Head::Op(Op::Le), &[a, b], TermId::TRUE) => Self::new(b, Relation::AtLeast, a),
            (Head::Op(Op::Lt), &[a, b], TermId::TRUE) => Self::new(b, Relation::Greater, a),
            (Head::Op(Op::Le), &[a, b], TermId::FALSE) => Self::new(a, Relation::Greater, b),
            (Head::Op(Op::Lt), &[a, b], TermId::FALSE) => Self::new(a, Relation::AtLeast, b),
            _ => Self::new(equation.left, Relation::Equal, equation.right),
        };
        // An equality may be of any sort.
        if cert[comparison.larger].sort == SortId::INT { Some(comparison) } else { None }
    }
}

impl Checker<'_> {
    /// `(linear (row+)+)` closes a goal, with one refutation for each way in which it could fail.
    ///
    /// Sound because, if the hypotheses held and the goal failed in that way, every row would be
    /// at least zero, and the last one is a negative constant.
    pub(super) fn linear(
        &mut self,
        goal: Equation,
        refutations: &[Vec<Row>],
    ) -> Result<Vec<Branch>> {
        let failures = self.ways_to_fail(goal, refutations.len());
        same_count("the number of refutations", failures.len(), refutations.len())?;
        for (failure, rows) in failures.into_iter().zip(refutations) {
            let mut derived = vec![];
            for row in rows {
                derived.push(self.derive_row(row, failure, &derived)?);
            }
            let last = derived.pop().unwrap_or_default();
            Requirement::Contradiction
                .demand(last.is_negative_constant(), || last.show(&self.store.cert))?;
        }
        Ok(vec![])
    }

    /// Cases of which one holds if the goal is false. `None` is a case in which nothing is known,
    /// so that the hypotheses must be refuted alone.
    ///
    /// The certificate's number of refutations only chooses between two such lists for `a = b` on
    /// integers: `a < b` and `a > b`, or `None` alone. Each covers every way to fail.
    fn ways_to_fail(&self, goal: Equation, refutations: usize) -> Vec<Option<Comparison>> {
        let cert = &self.store.cert;
        let Equation { left, right } = goal;
        match right {
            TermId::TRUE => vec![Comparison::of(cert, Equation::new(left, TermId::FALSE))],
            TermId::FALSE => vec![Comparison::of(cert, Equation::new(left, TermId::TRUE))],
            _ if cert[left].sort == SortId::INT && refutations > 1 => vec![
                Some(Comparison::new(right, Relation::Greater, left)),
                Some(Comparison::new(left, Relation::Greater, right)),
            ],
            _ => vec![None],
        }
    }

    /// The polynomial of a row. It is at least zero, because each summand is.
    fn derive_row(
        &mut self,
        row: &Row,
        failure: Option<Comparison>,
        earlier: &[Polynomial],
    ) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for (weight, bound) in &row.summands {
            match *bound {
                Bound::Hypothesis(position) => {
                    let comparison = self.hypothesis_comparison(position)?;
                    self.add_comparison(&mut sum, weight, comparison)?;
                }
                Bound::Goal => {
                    let comparison = failure.ok_or_else(|| Requirement::Bound.unmet("the goal"))?;
                    self.add_comparison(&mut sum, weight, comparison)?;
                }
                Bound::Row(position) => {
                    Requirement::NonNegativeWeight.demand(!is_negative(weight), || weight)?;
                    sum.add_multiple(&mut self.store, weight, entry("row", earlier, position)?)?;
                }
            }
        }
        sum.divide_rounding_down(&mut self.store, &row.divisor)?;
        Ok(sum)
    }

    fn hypothesis_comparison(&self, position: usize) -> Result<Comparison> {
        let cert = &self.store.cert;
        let hypothesis = self.plain_hypothesis(position)?;
        Comparison::of(cert, hypothesis)
            .ok_or_else(|| Requirement::Bound.unmet(cert.show_equation(hypothesis)))
    }

    /// Adds `weight * (larger - smaller - gap)`, which is at least zero.
    fn add_comparison(
        &mut self,
        sum: &mut Polynomial,
        weight: &BigInt,
        comparison: Comparison,
    ) -> Result<()> {
        let Comparison { larger, relation, smaller } = comparison;
        // The difference of equals is zero, whatever it is multiplied by.
        let admitted = relation == Relation::Equal || !is_negative(weight);
        Requirement::NonNegativeWeight.demand(admitted, || weight)?;
        let gap = match relation {
            Relation::Equal | Relation::AtLeast => 0,
            // Between integers, `a > b` is `a - b - 1 >= 0`.
            Relation::Greater => 1,
        };
        let negated = -weight;
        self.expansions.add_term(&mut self.store, sum, weight, larger)?;
        self.expansions.add_term(&mut self.store, sum, &negated, smaller)?;
        sum.add_multiple(&mut self.store, &negated, &Polynomial::constant(BigInt::from(gap)))
    }
}
