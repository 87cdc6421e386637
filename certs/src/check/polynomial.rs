//! Polynomials with integer coefficients, over atoms that are integer terms.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::integers::{cost, divide, is_negative, is_zero, length};
use crate::certificate::Certificate;
use crate::limits::Limit;
use crate::logic::{Head, Op, TermId};
use crate::rejection::{Requirement, Result};
use crate::store::{BITS_PER_WORD, Store};

/// Roughly what a remembered expansion and a monomial take, besides their lists.
const WORDS_PER_EXPANSION: usize = 80;
const WORDS_PER_MONOMIAL: usize = 10;

/// A message shows this many monomials, and this many atoms of each.
const SHOWN_MONOMIALS: usize = 16;
const SHOWN_ATOMS: usize = 8;

/// A product of atoms, sorted by id. The constant's is empty.
type Monomial = Vec<TermId>;

/// No coefficient is zero and each monomial is sorted, so `==` is the equality of polynomials.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Polynomial {
    coefficients: BTreeMap<Monomial, BigInt>,
}

impl Polynomial {
    pub fn constant(value: BigInt) -> Polynomial {
        let mut coefficients = BTreeMap::new();
        if !is_zero(&value) {
            coefficients.insert(Monomial::new(), value);
        }
        Polynomial { coefficients }
    }

    fn atom(term: TermId) -> Polynomial {
        Polynomial { coefficients: BTreeMap::from([(vec![term], BigInt::from(1))]) }
    }

    pub fn is_negative_constant(&self) -> bool {
        let constant = self.coefficients.get(&Monomial::new());
        self.coefficients.len() == 1 && constant.is_some_and(is_negative)
    }

    /// The work of comparing it with another.
    pub fn comparison_cost(&self) -> usize {
        self.coefficients.iter().map(|(monomial, value)| monomial.len() + length(value)).sum()
    }

    /// Adds `weight * other`.
    pub fn add_multiple(
        &mut self,
        store: &mut Store,
        weight: &BigInt,
        other: &Polynomial,
    ) -> Result<()> {
        self.add_product(store, weight, &[], other)
    }

    /// Adds `weight * factor * other`, where `factor` is a monomial.
    fn add_product(
        &mut self,
        store: &mut Store,
        weight: &BigInt,
        factor: &[TermId],
        other: &Polynomial,
    ) -> Result<()> {
        for (monomial, coefficient) in &other.coefficients {
            store.spend(8 + cost(weight, coefficient))?;
            let addend = weight * coefficient;
            let digits = addend.bits() as usize / BITS_PER_WORD;
            store.keep(WORDS_PER_MONOMIAL + factor.len() + monomial.len() + digits)?;

            let mut product = [factor, monomial].concat();
            product.sort_unstable();
            let total = addend + self.coefficients.remove(&product).unwrap_or_default();
            Limit::NumberBits.allow(total.bits() as usize)?;
            if !is_zero(&total) {
                self.coefficients.insert(product, total);
            }
        }
        Ok(())
    }

    /// Divides by a positive number that divides every coefficient but the constant, which is
    /// rounded down. If the polynomial was at least zero, it still is: `d * p + c >= 0` gives
    /// `p >= -c / d`, and as `p` is an integer, `p + floor(c / d) >= 0`.
    pub fn divide_rounding_down(&mut self, store: &mut Store, divisor: &BigInt) -> Result<()> {
        Requirement::Divisor.demand(divisor.sign() == Sign::Plus, || divisor)?;
        for (monomial, coefficient) in &mut self.coefficients {
            store.spend(cost(coefficient, divisor))?;
            // By a positive divisor, the Euclidean quotient is the one rounded down.
            let division = divide(coefficient, divisor);
            let admitted = monomial.is_empty() || is_zero(&division.remainder);
            Requirement::Divisor.demand(admitted, || format!("{divisor} for {coefficient}"))?;
            *coefficient = division.quotient;
        }
        self.coefficients.retain(|_, coefficient| !is_zero(coefficient));
        Ok(())
    }

    pub fn show(&self, cert: &Certificate) -> String {
        let mut summands = vec![];
        for (monomial, coefficient) in self.coefficients.iter().take(SHOWN_MONOMIALS) {
            let mut summand = coefficient.to_string();
            for &atom in monomial.iter().take(SHOWN_ATOMS) {
                summand += &format!(" * ({})", cert.show_term(atom));
            }
            summands.push(summand);
        }
        if summands.is_empty() { "0".into() } else { summands.join(" + ") }
    }
}

/// The polynomial of each term expanded so far.
#[derive(Default)]
pub(super) struct Expansions {
    known: HashMap<TermId, Rc<Polynomial>>,
}

impl Expansions {
    /// The polynomial that an integer term equals, by the laws of a commutative ring alone.
    pub fn expand(&mut self, store: &mut Store, term: TermId) -> Result<Rc<Polynomial>> {
        if let Some(known) = self.known.get(&term) {
            return Ok(Rc::clone(known));
        }
        let node = store.cert[term].clone();
        store.keep(WORDS_PER_EXPANSION + node.args.len())?;
        let mut sum = Polynomial::default();
        match (node.head, node.args.as_slice()) {
            (Head::Int(value), _) => sum = Polynomial::constant(value),
            (Head::Op(Op::Neg), &[a]) => self.add_term(store, &mut sum, &BigInt::from(-1), a)?,
            (Head::Op(Op::Add), &[a, b]) => {
                self.add_term(store, &mut sum, &BigInt::from(1), a)?;
                self.add_term(store, &mut sum, &BigInt::from(1), b)?;
            }
            (Head::Op(Op::Sub), &[a, b]) => {
                self.add_term(store, &mut sum, &BigInt::from(1), a)?;
                self.add_term(store, &mut sum, &BigInt::from(-1), b)?;
            }
            (Head::Op(Op::Mul), &[a, b]) => {
                let left = self.expand(store, a)?;
                let right = self.expand(store, b)?;
                store.spend(left.coefficients.len())?;
                for (factor, weight) in &left.coefficients {
                    sum.add_product(store, weight, factor, &right)?;
                }
            }
            _ => sum = Polynomial::atom(term),
        }
        let sum = Rc::new(sum);
        self.known.insert(term, Rc::clone(&sum));
        Ok(sum)
    }

    /// Adds `weight * term` to a sum.
    pub fn add_term(
        &mut self,
        store: &mut Store,
        sum: &mut Polynomial,
        weight: &BigInt,
        term: TermId,
    ) -> Result<()> {
        let polynomial = self.expand(store, term)?;
        sum.add_multiple(store, weight, &polynomial)
    }
}
