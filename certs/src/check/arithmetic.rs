//! Polynomial identities and linear arithmetic over the integers.

use super::*;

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

/// What an equation says about integers, if anything.
type Known = Option<Comparison>;

/// A monomial with its coefficient.
type Factor<'a> = (&'a [TermId], &'a BigInt);

fn at_least(larger: TermId, smaller: TermId, gap: u8) -> Known {
    Some(Comparison { larger, smaller, gap, exact: false })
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

fn constant(value: BigInt) -> Polynomial {
    (value.sign() != Sign::NoSign).then_some((vec![], value)).into_iter().collect()
}

impl Checker<'_> {
    pub(super) fn ring(&mut self, goal: Equation, at: &Position, new: TermId) -> Branches {
        self.in_scope(&[new])?;
        let (old, goal) = self.replace(goal, at, new)?;
        self.store.fits(&[SortId::INT], &[old])?;
        let (expected, found) = (self.polynomial(old)?, self.polynomial(new)?);
        self.store.spend(expected.iter().map(|(m, c)| m.len() + cost(c, &BigInt::ZERO)).sum())?;
        let differ = || mismatch("the polynomial", self.show(&expected), self.show(&found));
        (expected == found).then(|| vec![goal.into()]).ok_or_else(differ)
    }

    pub(super) fn linear(&mut self, goal: Equation, refutations: &[Vec<Row>]) -> Branches {
        let Equation { left, right } = goal;
        let negations = match right {
            TermId::TRUE => vec![self.comparison(Equation::new(left, TermId::FALSE))],
            TermId::FALSE => vec![self.comparison(Equation::new(left, TermId::TRUE))],
            _ if self.store.cert[left].sort == SortId::INT && refutations.len() > 1 => {
                vec![at_least(right, left, 1), at_least(left, right, 1)]
            }
            _ => vec![None],
        };
        same_count("the number of refutations", negations.len(), refutations.len())?;
        for (negation, rows) in negations.into_iter().zip(refutations) {
            let mut derived = vec![];
            for row in rows {
                let sum = self.sum(row, negation, &derived)?;
                derived.push(self.round(sum, &row.divisor)?);
            }
            let last = derived.pop().unwrap_or_default();
            let negative = last.get(&vec![]).is_some_and(|value| value.sign() == Sign::Minus);
            Requirement::Contradiction.demand(negative && last.len() == 1, || self.show(&last))?;
        }
        Ok(vec![])
    }

    fn sum(&mut self, row: &Row, goal: Known, rows: &[Polynomial]) -> Result<Polynomial> {
        let mut sum = Polynomial::new();
        for (weight, bound) in &row.summands {
            let comparison = self.bound(*bound, goal)?;
            let admitted = weight.sign() != Sign::Minus || comparison.is_some_and(|c| c.exact);
            Requirement::NonNegativeWeight.demand(admitted, || weight)?;
            if let Some(Comparison { larger, smaller, gap, .. }) = comparison {
                self.add_term(&mut sum, weight, larger)?;
                self.add_term(&mut sum, &-weight, smaller)?;
                self.add(&mut sum, (&[], &-weight), &constant(gap.into()))?;
            } else if let Bound::Row(position) = *bound {
                self.add(&mut sum, (&[], weight), entry("row", rows, position)?)?;
            }
        }
        Ok(sum)
    }

    /// What a hypothesis or the negated goal says. An earlier row is no comparison of terms.
    fn bound(&self, bound: Bound, goal: Known) -> Result<Known> {
        let hypothesis = match bound {
            Bound::Row(_) => return Ok(None),
            Bound::Goal if goal.is_some() => return Ok(goal),
            Bound::Goal => return Err(Requirement::Bound.unmet("the goal")),
            Bound::Hypothesis(position) => self.plain_hypothesis(position)?,
        };
        let other = || Requirement::Bound.unmet(self.store.cert.show_equation(hypothesis));
        self.comparison(hypothesis).map(Some).ok_or_else(other)
    }

    /// Adds to `sum` the product of a weighted monomial and a polynomial.
    fn add(&mut self, sum: &mut Polynomial, by: Factor, of: &Polynomial) -> Result<()> {
        let (factor, weight) = by;
        for (monomial, coefficient) in of {
            self.store.spend(8 + cost(weight, coefficient))?;
            let total = weight * coefficient;
            self.store.keep(10 + factor.len() + monomial.len() + total.bits() as usize / 64)?;
            let mut monomial = [factor, monomial].concat();
            monomial.sort_unstable();
            let total = total + sum.remove(&monomial).unwrap_or_default();
            Limit::NumberBits.allow(total.bits() as usize)?;
            sum.extend((total.sign() != Sign::NoSign).then_some((monomial, total)));
        }
        Ok(())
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

    fn comparison(&self, Equation { left, right }: Equation) -> Known {
        let cert = &self.store.cert;
        let equal = |a: TermId, b| {
            let exact = Comparison { larger: a, smaller: b, gap: 0, exact: true };
            (cert[a].sort == SortId::INT).then_some(exact)
        };
        match (&cert[left].head, &cert[left].args[..], right) {
            (Head::Op(Op::Eq), &[a, b], TermId::TRUE) => equal(a, b),
            (Head::Op(Op::Le), &[a, b], TermId::TRUE)
            | (Head::Op(Op::Lt), &[b, a], TermId::FALSE) => at_least(b, a, 0),
            (Head::Op(Op::Lt), &[a, b], TermId::TRUE)
            | (Head::Op(Op::Le), &[b, a], TermId::FALSE) => at_least(b, a, 1),
            _ => equal(left, right),
        }
    }

    fn add_term(&mut self, sum: &mut Polynomial, weight: &BigInt, term: TermId) -> Result<()> {
        let polynomial = self.polynomial(term)?;
        self.add(sum, (&[], weight), &polynomial)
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
                    self.add(&mut sum, (factor, weight), &b)?;
                }
            }
            _ => sum = Polynomial::from([(vec![term], 1.into())]),
        }
        Ok(self.polynomials.entry(term).or_insert(Rc::new(sum)).clone())
    }

    fn show(&self, polynomial: &Polynomial) -> String {
        let atom = |atom: &TermId| format!(" * ({})", self.store.cert.show_term(*atom));
        let product = |atoms: &[TermId]| atoms.iter().take(8).map(atom).collect::<String>();
        let sum = polynomial.iter().take(16).map(|(atoms, c)| c.to_string() + &product(atoms));
        sum.reduce(|sum, next| sum + " + " + &next).unwrap_or("0".into())
    }
}
