//! What lemmas and the laws of division and multiplication say of a monomial.

use std::sync::Arc;

use super::Simplifier;
use crate::arith::{Bound, Monomial};
use crate::deduce::context::ProvedBound;
use crate::deduce::tuning::DEEPEST_MONOMIAL;
use crate::logic::{Equation, Head, Op, SortId, Subst, Term};
use crate::proof::{Fact, Law, Proof};

impl Simplifier<'_> {
    /// The bounds on a monomial that no hypothesis states.
    pub(super) fn implied_bounds(&mut self, monomial: Monomial) -> Arc<[ProvedBound]> {
        if let Some(known) = self.context.implied_bounds.get(&monomial) {
            return known.clone();
        }
        self.meter.work += 1;
        if self.depth.monomials >= DEEPEST_MONOMIAL || self.meter.exhausted() {
            return Arc::default();
        }
        self.depth.monomials += 1;
        // The empty entry stops a premise that asks about this monomial again.
        self.context.implied_bounds.insert(monomial.clone(), Arc::default());
        let proofs = if let [atom] = monomial[..] {
            self.facts_about(atom)
        } else {
            let mut proofs = self.multiplied_equations(&monomial);
            proofs.extend(self.product_sign(&monomial));
            proofs
        };
        let bounds: Arc<[ProvedBound]> =
            proofs.into_iter().filter_map(|proof| self.normalized_bound(proof)).collect();
        self.depth.monomials -= 1;
        self.context.implied_bounds.insert(monomial, bounds.clone());
        bounds
    }

    /// The proofs of an atom's implied bounds.
    pub(super) fn bounds_of_atom(&mut self, atom: Term) -> Vec<Proof> {
        let bounds = self.implied_bounds(Monomial::from_slice(&[atom]));
        bounds.iter().map(|proved| proved.proof.clone()).collect()
    }

    fn facts_about(&mut self, atom: Term) -> Vec<Proof> {
        let head = self.program.head(atom);
        let mut proofs = match (head, self.program.args(atom)) {
            (Head::Op(Op::Div | Op::Mod), &[a, b]) => self.division_laws(a, b),
            _ => Vec::new(),
        };
        for rule in self.rules.bounds(head) {
            let mut subst = Subst::default();
            if self.program.matches(rule.trigger, atom, &mut subst) {
                proofs.extend(self.fire(rule, subst));
            }
        }
        proofs
    }

    /// Normalizes the two numbers that a proof compares, but not the comparison, which would
    /// become `true`.
    fn normalized_bound(&mut self, proof: Proof) -> Option<ProvedBound> {
        let proof = if self.program.sort(proof.left) == SortId::INT {
            let left = self.normalize(proof.left);
            let right = self.normalize(proof.right);
            left.flipped().then(proof).then(right)
        } else {
            let args = self.program.args_owned(proof.left);
            let parts: Vec<Proof> = args.iter().map(|&arg| self.normalize(arg)).collect();
            self.program.congruence(proof.left, &parts).flipped().then(proof)
        };
        let bound = Arc::new(Bound::of(self.program, proof.claim())?);
        Some(ProvedBound { proof, bound })
    }

    /// `a = b * (a / b) + a % b` and `0 <= a % b < |b|`, if `b` is known not to be zero.
    fn division_laws(&mut self, a: Term, b: Term) -> Vec<Proof> {
        let zero = self.program.int(0);
        let is_zero = self.program.op(Op::Eq, &[b, zero]);
        let Some(nonzero) = self.holds(Equation::new(is_zero, Term::FALSE)) else {
            return Vec::new();
        };
        let program = &mut *self.program;
        let quotient = program.op(Op::Div, &[a, b]);
        let remainder = program.op(Op::Mod, &[a, b]);
        let multiple = program.op(Op::Mul, &[b, quotient]);
        let is_negative = program.op(Op::Lt, &[b, zero]);
        let opposite = program.op(Op::Neg, &[b]);
        let magnitude = program.op(Op::Ite, &[is_negative, opposite, b]);
        let by_law = |law, left, right| {
            Proof::using(Equation::new(left, right), Fact::Law(law), &[a, b], vec![nonzero.clone()])
        };
        vec![
            by_law(Law::DivMod, a, program.op(Op::Add, &[multiple, remainder])),
            by_law(Law::ModLow, program.op(Op::Le, &[zero, remainder]), Term::TRUE),
            by_law(Law::ModHigh, program.op(Op::Lt, &[remainder, magnitude]), Term::TRUE),
        ]
    }

    /// Each equation that a lemma gives for one of the atoms, times the other atoms.
    fn multiplied_equations(&mut self, atoms: &[Term]) -> Vec<Proof> {
        let mut proofs = Vec::new();
        for (at, &atom) in atoms.iter().enumerate() {
            let (before, after) = (&atoms[..at], &atoms[at + 1..]);
            if before.contains(&atom) {
                continue;
            }
            for mut equation in self.bounds_of_atom(atom) {
                if self.program.sort(equation.left) != SortId::INT {
                    continue;
                }
                for &factor in before.iter().chain(after) {
                    let product = self.program.op(Op::Mul, &[equation.left, factor]);
                    equation = self.program.congruence(product, &[equation, Proof::refl(factor)]);
                }
                proofs.push(equation);
            }
        }
        proofs
    }

    /// That a product is not negative, if neither its last atom nor the rest of it is.
    fn product_sign(&mut self, atoms: &[Term]) -> Option<Proof> {
        let (&last, rest) = atoms.split_last()?;
        let rest = rest.iter().copied().reduce(|a, b| self.program.op(Op::Mul, &[a, b]))?;
        let zero = self.program.int(0);
        let product = self.program.op(Op::Mul, &[rest, last]);
        let [rest_sign, last_sign, claim] = [rest, last, product]
            .map(|term| Equation::new(self.program.op(Op::Le, &[zero, term]), Term::TRUE));
        let premises = vec![self.linear(rest_sign)?, self.linear(last_sign)?];
        Some(Proof::using(claim, Fact::Law(Law::ProductSign), &[rest, last], premises))
    }
}
