//! Linear arithmetic: choosing the bounds that bear on a claim, and refuting its negation.

use std::sync::Arc;

use super::Simplifier;
use crate::arith::{Bound, Monomial, refute};
use crate::deduce::context::ProvedBound;
use crate::deduce::tuning::MOST_MONOMIALS;
use crate::logic::{Equation, SortId, Term};
use crate::proof::{Proof, Row, Rule, Source};

impl Simplifier<'_> {
    /// Proves that a comparison is true, or that it is false.
    pub(super) fn decide_comparison(&mut self, comparison: Term) -> Option<Proof> {
        self.linear(Equation::new(comparison, Term::TRUE))
            .or_else(|| self.linear(Equation::new(comparison, Term::FALSE)))
    }

    /// Proves an equation of integers, or that a comparison has a given value.
    pub(super) fn linear(&mut self, claim: Equation) -> Option<Proof> {
        // The ways in which the claim could fail, in the kernel's order. They share their monomials.
        let negations = if self.program.sort(claim.left) == SortId::INT {
            vec![
                Bound::less(self.program, claim.left, claim.right),
                Bound::less(self.program, claim.right, claim.left),
            ]
        } else {
            let opposite = Term::from_bool(!claim.right.as_bool()?);
            vec![Bound::of(self.program, Equation::new(claim.left, opposite))?]
        };
        let given = self.relevant_bounds(&negations[0]);
        let mut refutations = Vec::new();
        for negation in &negations {
            refutations.push(self.refutation(&given, Some(negation))?);
        }
        Some(linear_proof(claim, &given, refutations))
    }

    /// Proves `true = false` from the bounds connected to one that has just become known.
    pub(super) fn contradiction(&mut self, newest: &Bound) -> Option<Proof> {
        let given = self.relevant_bounds(newest);
        let refutation = self.refutation(&given, None)?;
        Some(linear_proof(Equation::ABSURD, &given, vec![refutation]))
    }

    /// From an equation of integers and its bound, the same equation solved for an atom.
    pub(super) fn solve_for(&mut self, atom: Term, proof: Proof, bound: Bound) -> Option<Proof> {
        let value = bound.polynomial.solved_for(atom).to_term(self.program);
        let claim = Equation::new(atom, value);
        if claim == proof.claim() {
            return Some(proof);
        }
        if claim == proof.claim().flipped() {
            return Some(proof.flipped());
        }
        let given = [ProvedBound { proof, bound: Arc::new(bound) }];
        let not_below = self.refutation(&given, Some(&Bound::less(self.program, atom, value)));
        let not_above = self.refutation(&given, Some(&Bound::less(self.program, value, atom)));
        Some(linear_proof(claim, &given, vec![not_below?, not_above?]))
    }

    fn refutation(&mut self, given: &[ProvedBound], negation: Option<&Bound>) -> Option<Vec<Row>> {
        let mut bounds = Vec::with_capacity(given.len() + 1);
        if let Some(negation) = negation {
            bounds.push((Source::Goal, negation));
        }
        for (at, proved) in given.iter().enumerate() {
            bounds.push((Source::Hypothesis(at), &*proved.bound));
        }
        refute(&bounds, &mut self.meter.work)
    }

    /// The bounds that share a monomial with `start`, or with one of those, and so on.
    fn relevant_bounds(&mut self, start: &Bound) -> Vec<ProvedBound> {
        let mut relevant = Vec::new();
        let mut others = Vec::new();
        for known in &self.context.known {
            let Some(bound) = &known.bound else { continue };
            let list = if bound.polynomial.is_constant() { &mut relevant } else { &mut others };
            list.push(ProvedBound { proof: known.proof.clone(), bound: bound.clone() });
        }
        let mut monomials: Vec<Monomial> = start.polynomial.monomials().cloned().collect();
        for next in 0..MOST_MONOMIALS {
            let Some(monomial) = monomials.get(next).cloned() else { break };
            let first_new = relevant.len();
            relevant.extend(others.extract_if(.., |proved| {
                proved.bound.polynomial.monomials().any(|other| *other == monomial)
            }));
            relevant.extend(self.implied_bounds(monomial).iter().cloned());
            for proved in &relevant[first_new..] {
                for reached in proved.bound.polynomial.monomials() {
                    if !monomials.contains(reached) {
                        monomials.push(reached.clone());
                    }
                }
            }
        }
        relevant
    }
}

/// Keeps only the hypotheses that the refutations use, numbered in order of first use.
fn linear_proof(claim: Equation, given: &[ProvedBound], mut refutations: Vec<Vec<Row>>) -> Proof {
    let mut used = Vec::new();
    for (_, source) in refutations.iter_mut().flatten().flat_map(|row| &mut row.summands) {
        if let Source::Hypothesis(at) = source {
            *at = used.iter().position(|known| known == at).unwrap_or_else(|| {
                used.push(*at);
                used.len() - 1
            });
        }
    }
    let hypotheses = used.into_iter().map(|at| given[at].proof.clone()).collect();
    Proof::by(claim, Rule::Linear { hypotheses, refutations })
}
