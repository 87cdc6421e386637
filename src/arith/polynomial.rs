//! Polynomials whose unknowns are terms.

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::logic::{Head, Op, Program, Term};
use crate::meter::watch::tick;

/// A product of atoms, sorted. The empty one is the constant.
pub(crate) type Monomial = SmallVec<[Term; 4]>;

/// Larger products and terms stay atoms, which is sound and keeps expansion cheap.
const MOST_MONOMIALS: usize = 400;
const LARGEST_TERM: u32 = 20_000;

/// Monomials in increasing order, none with a zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(Vec<(Monomial, IBig)>);

impl Polynomial {
    pub(crate) fn of(program: &Program, term: Term) -> Polynomial {
        Polynomial::sum(program, &[(term, 1)], 0)
    }

    /// `left - right + offset`
    pub(crate) fn difference(
        program: &Program,
        left: Term,
        right: Term,
        offset: i32,
    ) -> Polynomial {
        Polynomial::sum(program, &[(left, 1), (right, -1)], offset)
    }

    fn sum(program: &Program, terms: &[(Term, i32)], offset: i32) -> Polynomial {
        let mut parts = Vec::with_capacity(8);
        parts.push((Monomial::new(), IBig::from(offset)));
        for &(term, sign) in terms {
            collect(program, term, sign, &mut parts);
        }
        Polynomial::from_parts(parts)
    }

    pub(crate) fn from_parts(mut parts: Vec<(Monomial, IBig)>) -> Polynomial {
        parts.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        parts.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        parts.retain(|(_, coefficient)| !coefficient.is_zero());
        Polynomial(parts)
    }

    pub(crate) fn constant(&self) -> IBig {
        self.0.first().filter(|part| part.0.is_empty()).map_or(IBig::ZERO, |part| part.1.clone())
    }

    /// The monomials other than the constant.
    pub(crate) fn monomials(&self) -> &[(Monomial, IBig)] {
        let skip = self.0.first().is_some_and(|part| part.0.is_empty());
        &self.0[usize::from(skip)..]
    }

    /// The atoms that `self = 0` can be solved for.
    pub(crate) fn solvable(&self, program: &Program) -> Vec<Term> {
        let parts = self.monomials();
        let alone = |atom: Term| {
            let holders = parts.iter().flat_map(|part| &part.0);
            holders.filter(|&&other| program.contains(other, atom)).count() == 1
        };
        let unit = |coefficient: &IBig| coefficient.is_one() || *coefficient == IBig::NEG_ONE;
        let units = parts.iter().filter(|part| part.0.len() == 1 && unit(&part.1));
        units.map(|part| part.0[0]).filter(|&atom| alone(atom)).collect()
    }

    /// What a solvable atom equals when `self = 0`.
    pub(crate) fn solved_for(&self, atom: Term) -> Polynomial {
        let is_atom = |part: &&(Monomial, IBig)| part.0.as_slice() == [atom];
        let sign = self.0.iter().find(is_atom).map_or(IBig::ONE, |part| -&part.1);
        let rest = self.0.iter().filter(|part| !is_atom(part));
        Polynomial(rest.map(|(atoms, coefficient)| (atoms.clone(), coefficient * &sign)).collect())
    }

    /// The parts with a positive coefficient, and the negation of the others.
    pub(crate) fn by_sign(&self) -> (Polynomial, Polynomial) {
        let (plus, minus): (Vec<_>, Vec<_>) =
            self.0.iter().cloned().partition(|part| part.1 > IBig::ZERO);
        (Polynomial(plus), Polynomial(minus.into_iter().map(|(m, c)| (m, -c)).collect()))
    }

    /// The canonical term: what is added, then what is subtracted, each with its constant last.
    pub(crate) fn to_term(&self, program: &mut Program) -> Term {
        if self.monomials().is_empty() {
            return program.int(self.constant());
        }
        let mut sum = None;
        for positive in [true, false] {
            let constant = &self.0[..self.0.len() - self.monomials().len()];
            for (atoms, coefficient) in self.monomials().iter().chain(constant) {
                if (*coefficient > IBig::ZERO) != positive {
                    continue;
                }
                let size = if positive { coefficient.clone() } else { -coefficient };
                let part = match product(program, atoms) {
                    Some(product) if size.is_one() => product,
                    Some(product) => {
                        let factor = program.int(size);
                        program.op(Op::Mul, &[factor, product])
                    }
                    None => program.int(size),
                };
                sum = Some(match (sum, positive) {
                    (None, true) => part,
                    (None, false) => program.op(Op::Neg, &[part]),
                    (Some(sum), true) => program.op(Op::Add, &[sum, part]),
                    (Some(sum), false) => program.op(Op::Sub, &[sum, part]),
                });
            }
        }
        sum.unwrap_or_else(|| program.int(0))
    }
}

fn product(program: &mut Program, atoms: &[Term]) -> Option<Term> {
    atoms.iter().copied().reduce(|product, atom| program.op(Op::Mul, &[product, atom]))
}

fn collect(program: &Program, term: Term, sign: i32, parts: &mut Vec<(Monomial, IBig)>) {
    let atom = || (Monomial::from_slice(&[term]), IBig::from(sign));
    match (program.head(term), program.args(term)) {
        _ if program.size(term) > LARGEST_TERM => parts.push(atom()),
        (Head::Op(op @ (Op::Add | Op::Sub)), &[a, b]) => {
            collect(program, a, sign, parts);
            collect(program, b, if op == Op::Add { sign } else { -sign }, parts);
        }
        (Head::Op(Op::Neg), &[a]) => collect(program, a, -sign, parts),
        (Head::Op(Op::Mul), &[a, b]) => {
            let (a, b) = (Polynomial::of(program, a), Polynomial::of(program, b));
            if a.0.len() * b.0.len() > MOST_MONOMIALS {
                return parts.push(atom());
            }
            for (left, x) in &a.0 {
                for (right, y) in &b.0 {
                    tick();
                    let mut atoms: Monomial = left.iter().chain(right).copied().collect();
                    atoms.sort_unstable();
                    parts.push((atoms, x * y * sign));
                }
            }
        }
        _ => parts.push(match program.as_int(term) {
            Some(value) => (Monomial::new(), value * sign),
            None => atom(),
        }),
    }
}
