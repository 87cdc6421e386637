//! The polynomials of a linear refutation, needed to state the rows that round.

use std::collections::{BTreeMap, HashMap};

use equicert_kernel::Certificate;
use equicert_kernel::logic::{CtorId, Equation, Head, Op, TermId};
use num_bigint::{BigInt, Sign};

/// The non-zero coefficient of each monomial, which is a sorted list of atoms.
#[derive(Clone, Default)]
pub struct Polynomial(pub BTreeMap<Vec<TermId>, BigInt>);

impl Polynomial {
    pub fn add_multiple(&mut self, weight: &BigInt, other: &Polynomial) {
        for (monomial, coefficient) in &other.0 {
            self.add(monomial.clone(), weight * coefficient);
        }
    }

    /// Divides each coefficient by a positive number, rounding down.
    pub fn divided(self, divisor: &BigInt) -> Polynomial {
        let mut quotient = Polynomial::default();
        for (monomial, coefficient) in self.0 {
            let rounds_up = (&coefficient % divisor).sign() == Sign::Minus;
            quotient.add(monomial, coefficient / divisor - u8::from(rounds_up));
        }
        quotient
    }

    fn add(&mut self, monomial: Vec<TermId>, amount: BigInt) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + amount;
        if sum.sign() != Sign::NoSign {
            self.0.insert(monomial, sum);
        }
    }
}

/// Reads terms as polynomials, each shared one once.
pub struct Reader<'c> {
    certificate: &'c Certificate,
    known: HashMap<TermId, Polynomial>,
}

impl<'c> Reader<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Reader { certificate, known: HashMap::new() }
    }

    /// The bound that a hypothesis gives.
    pub fn bound(&mut self, equation: Equation) -> Polynomial {
        let comparison = self.comparison(equation, false);
        comparison.unwrap_or_else(|| self.difference(equation.left, equation.right, 0))
    }

    /// The bound that stands for a goal in its first or second refutation.
    pub fn denial(&mut self, goal: Equation, refutation: usize) -> Polynomial {
        self.comparison(goal, true).unwrap_or_else(|| match refutation {
            0 => self.difference(goal.right, goal.left, 1),
            _ => self.difference(goal.left, goal.right, 1),
        })
    }

    fn comparison(&mut self, equation: Equation, flipped: bool) -> Option<Polynomial> {
        let term = &self.certificate[equation.left];
        let holds = (self.certificate[equation.right].head == Head::Ctor(CtorId::TRUE)) != flipped;
        let &[a, b] = term.args.as_slice() else { return None };
        Some(match (&term.head, holds) {
            (Head::Op(Op::Eq), _) => self.difference(a, b, 0),
            (Head::Op(Op::Le), true) => self.difference(b, a, 0),
            (Head::Op(Op::Le), false) => self.difference(a, b, 1),
            (Head::Op(Op::Lt), true) => self.difference(b, a, 1),
            (Head::Op(Op::Lt), false) => self.difference(a, b, 0),
            _ => return None,
        })
    }

    /// `a - b - gap`
    fn difference(&mut self, a: TermId, b: TermId, gap: i8) -> Polynomial {
        let mut result = self.read(a);
        result.add_multiple(&BigInt::from(-1), &self.read(b));
        result.add(Vec::new(), BigInt::from(-gap));
        result
    }

    pub fn read(&mut self, id: TermId) -> Polynomial {
        if let Some(known) = self.known.get(&id) {
            return known.clone();
        }
        let term = &self.certificate[id];
        let mut result = Polynomial::default();
        match (&term.head, term.args.as_slice()) {
            (Head::Int(value), _) => result.add(Vec::new(), value.clone()),
            (Head::Op(Op::Neg), &[a]) => result.add_multiple(&BigInt::from(-1), &self.read(a)),
            (Head::Op(Op::Sub), &[a, b]) => result = self.difference(a, b, 0),
            (Head::Op(Op::Add), &[a, b]) => {
                result = self.read(a);
                result.add_multiple(&BigInt::from(1), &self.read(b));
            }
            (Head::Op(Op::Mul), &[a, b]) => {
                let right = self.read(b);
                for (first, weight) in self.read(a).0 {
                    for (second, coefficient) in &right.0 {
                        let mut monomial = [first.as_slice(), second].concat();
                        monomial.sort_unstable();
                        result.add(monomial, &weight * coefficient);
                    }
                }
            }
            _ => result.add(vec![id], BigInt::from(1)),
        }
        self.known.insert(id, result.clone());
        result
    }
}
