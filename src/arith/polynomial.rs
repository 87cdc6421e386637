//! Polynomials whose unknowns are terms. An *atom* is an integer term that is not a literal, a
//! sum, a difference, a negation or a product, or one that is too large to expand.

use dashu_int::IBig;
use smallvec::SmallVec;

use super::tuning::{LARGEST_EXPANDED_TERM, MOST_PRODUCT_MONOMIALS};
use crate::logic::{Head, Op, Program, Term};
use crate::meter::watch::tick;

/// A product of atoms, sorted. The empty one is 1.
pub(crate) type Monomial = SmallVec<[Term; 4]>;

/// A monomial times a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Summand {
    pub monomial: Monomial,
    pub coefficient: IBig,
}

/// A sum in normal form, so that equal polynomials compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial {
    /// In increasing order of monomial, which puts the constant first. No coefficient is zero.
    parts: Vec<Summand>,
}

impl Polynomial {
    /// The expansion of an integer term.
    pub(crate) fn of(program: &Program, term: Term) -> Polynomial {
        let mut parts = Vec::with_capacity(8);
        expand(program, term, 1, &mut parts);
        Polynomial::normalized(parts)
    }

    /// `left - right + offset`
    pub(crate) fn difference(program: &Program, left: Term, right: Term, offset: i32) -> Self {
        let mut parts = Vec::with_capacity(8);
        parts.push(Summand::constant(offset.into()));
        expand(program, left, 1, &mut parts);
        expand(program, right, -1, &mut parts);
        Polynomial::normalized(parts)
    }

    fn normalized(mut parts: Vec<Summand>) -> Polynomial {
        parts.sort_unstable_by(|a, b| a.monomial.cmp(&b.monomial));
        parts.dedup_by(|later, kept| {
            let same = later.monomial == kept.monomial;
            if same {
                kept.coefficient += &later.coefficient;
            }
            same
        });
        parts.retain(|part| !part.coefficient.is_zero());
        Polynomial { parts }
    }

    fn constant_part(&self) -> Option<&Summand> {
        self.parts.first().filter(|part| part.monomial.is_empty())
    }

    /// The value when every atom is zero.
    pub(crate) fn constant(&self) -> IBig {
        self.constant_part().map_or(IBig::ZERO, |part| part.coefficient.clone())
    }

    /// Whether it has no atom.
    pub(crate) fn is_constant(&self) -> bool {
        self.summands().is_empty()
    }

    /// The summands other than the constant.
    pub(super) fn summands(&self) -> &[Summand] {
        if self.constant_part().is_some() { &self.parts[1..] } else { &self.parts }
    }

    /// The monomials other than the constant.
    pub(crate) fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.summands().iter().map(|summand| &summand.monomial)
    }

    /// Every occurrence of an atom.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = Term> {
        self.monomials().flatten().copied()
    }

    /// The atoms that `self = 0` can be solved for: those with a coefficient of 1 or -1 that
    /// occur nowhere else, not even inside another atom.
    pub(crate) fn solvable(&self, program: &Program) -> Vec<Term> {
        let mut solvable = Vec::new();
        for Summand { monomial, coefficient } in self.summands() {
            if let [atom] = monomial[..]
                && (coefficient.is_one() || *coefficient == IBig::NEG_ONE)
                && self.atoms().filter(|&other| program.contains(other, atom)).count() == 1
            {
                solvable.push(atom);
            }
        }
        solvable
    }

    /// What a [solvable](Self::solvable) atom equals when `self = 0`.
    pub(crate) fn solved_for(&self, atom: Term) -> Polynomial {
        let is_atom = |part: &Summand| part.monomial.as_slice() == [atom];
        // The coefficient is 1 or -1, so multiplying by it is dividing by it.
        let own = self.parts.iter().find(|part| is_atom(part));
        let factor = own.map_or(IBig::ONE, |part| -&part.coefficient);
        let others = self.parts.iter().filter(|part| !is_atom(part));
        Polynomial { parts: others.map(|part| part.times(&factor)).collect() }
    }

    /// `(plus, minus)` with positive coefficients only, such that `self = plus - minus`.
    pub(crate) fn by_sign(&self) -> (Polynomial, Polynomial) {
        let mut plus = Polynomial::default();
        let mut minus = Polynomial::default();
        for part in &self.parts {
            if part.is_positive() {
                plus.parts.push(part.clone());
            } else {
                minus.parts.push(part.times(&IBig::NEG_ONE));
            }
        }
        (plus, minus)
    }

    /// The canonical term: what is added, then what is subtracted, each with its constant last.
    pub(crate) fn to_term(&self, program: &mut Program) -> Term {
        if self.is_constant() {
            return program.int(self.constant());
        }
        let in_order = self.summands().iter().chain(self.constant_part());
        let mut sum = None;
        for part in in_order.clone().filter(|part| part.is_positive()) {
            let added = scaled(program, part.coefficient.clone(), &part.monomial);
            sum = Some(match sum {
                None => added,
                Some(sum) => program.op(Op::Add, &[sum, added]),
            });
        }
        for part in in_order.filter(|part| !part.is_positive()) {
            let subtracted = scaled(program, -&part.coefficient, &part.monomial);
            sum = Some(match sum {
                None => program.op(Op::Neg, &[subtracted]),
                Some(sum) => program.op(Op::Sub, &[sum, subtracted]),
            });
        }
        sum.unwrap_or_else(|| program.int(0))
    }
}

impl Summand {
    fn constant(coefficient: IBig) -> Summand {
        Summand { monomial: Monomial::new(), coefficient }
    }

    fn atom(atom: Term, sign: i32) -> Summand {
        Summand { monomial: Monomial::from_slice(&[atom]), coefficient: sign.into() }
    }

    fn is_positive(&self) -> bool {
        self.coefficient > IBig::ZERO
    }

    fn times(&self, factor: &IBig) -> Summand {
        Summand { monomial: self.monomial.clone(), coefficient: &self.coefficient * factor }
    }
}

/// The term for `factor` times the atoms.
fn scaled(program: &mut Program, factor: IBig, atoms: &[Term]) -> Term {
    match atoms.iter().copied().reduce(|product, atom| program.op(Op::Mul, &[product, atom])) {
        None => program.int(factor),
        Some(product) if factor.is_one() => product,
        Some(product) => {
            let factor = program.int(factor);
            program.op(Op::Mul, &[factor, product])
        }
    }
}

/// Appends the summands of `sign * term`, in any order and with repetitions.
fn expand(program: &Program, term: Term, sign: i32, parts: &mut Vec<Summand>) {
    if program.size(term) > LARGEST_EXPANDED_TERM {
        parts.push(Summand::atom(term, sign));
        return;
    }
    match (program.head(term), program.args(term)) {
        (Head::Int(id), _) => parts.push(Summand::constant(program.integer(id) * sign)),
        (Head::Op(Op::Add), &[a, b]) => {
            expand(program, a, sign, parts);
            expand(program, b, sign, parts);
        }
        (Head::Op(Op::Sub), &[a, b]) => {
            expand(program, a, sign, parts);
            expand(program, b, -sign, parts);
        }
        (Head::Op(Op::Neg), &[a]) => expand(program, a, -sign, parts),
        (Head::Op(Op::Mul), &[a, b]) => {
            let a = Polynomial::of(program, a);
            let b = Polynomial::of(program, b);
            if a.parts.len() * b.parts.len() > MOST_PRODUCT_MONOMIALS {
                parts.push(Summand::atom(term, sign));
            } else {
                expand_product(&a, &b, sign, parts);
            }
        }
        _ => parts.push(Summand::atom(term, sign)),
    }
}

fn expand_product(a: &Polynomial, b: &Polynomial, sign: i32, parts: &mut Vec<Summand>) {
    for left in &a.parts {
        for right in &b.parts {
            tick();
            let mut monomial: Monomial =
                left.monomial.iter().chain(&right.monomial).copied().collect();
            monomial.sort_unstable();
            let coefficient = &left.coefficient * &right.coefficient * sign;
            parts.push(Summand { monomial, coefficient });
        }
    }
}
