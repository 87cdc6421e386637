//! Quantified formulas in an attempt. Each is a call of a predicate, on which the attempt splits
//! as on any other condition. What is left to do depends on the value that the call then has.
//!
//! - A formula to be proved, or one known to be false, is `opening`'s: its bound variables become
//!   new variables of the branch.
//! - A formula known to be true is a [`Universal`]. `matching` finds its instances, `instances`
//!   adds them, and `rearranging` chains its equations.
//! - To prove `exists x. P` is to refute the universal `forall x. not P`, so `witnesses` looks for
//!   one instance that is false.

mod instances;
mod matching;
mod opening;
mod rearranging;
mod substitute;
mod tuning;
mod witnesses;

use super::{Attempt, Branch};
use crate::deduce::Implication;
use crate::logic::{Equation, Quantifier, Term};
use crate::proof::{Fact, Proof};

/// What a branch has done with its quantified formulas.
#[derive(Clone, Default)]
pub(super) struct Progress {
    /// The false formulas that have been given their witnesses.
    pub opened: Vec<Term>,
    /// The variables that stand for witnesses.
    witnesses: Vec<Term>,
    /// How often instances have been added.
    rounds: u8,
    /// Whether it confirms a counterexample. No induction will follow, so a recursion on a witness
    /// may be unrolled.
    pub is_refuting: bool,
}

/// A formula that is known to be true on a branch.
struct Universal {
    quantifier: Quantifier,
    /// Of `formula = true`.
    proof: Proof,
}

impl Universal {
    fn formula(&self) -> Term {
        self.proof.left
    }
}

impl Attempt<'_> {
    /// Proves that an instance of a fact is contradictory, without induction.
    pub(crate) fn contradict(mut self, instance: Implication) -> Option<Proof> {
        self.full_allowance = tuning::REFUTATION_ALLOWANCE;
        let (nothing, _) = self.theory.canonical(&[], Equation::ABSURD);
        let mut branch = Branch::new(self.theory, &nothing, self.full_allowance);
        branch.quantifiers.is_refuting = true;
        self.theory.suppose(&mut branch.context, instance);
        self.solve(&mut branch, Equation::ABSURD)
    }

    /// The quantified formulas that are known to have this value, the latest first.
    fn formulas_known(&self, branch: &Branch, value: Term) -> Vec<(Quantifier, Proof)> {
        let proofs = branch.context.known.iter().rev().map(|known| &known.proof);
        let with_quantifier = |proof: &Proof| {
            Some((self.theory.program.quantifier_called(proof.left)?.clone(), proof.clone()))
        };
        proofs.filter(|proof| proof.right == value).filter_map(with_quantifier).collect()
    }

    fn universals(&self, branch: &Branch) -> Vec<Universal> {
        let known = self.formulas_known(branch, Term::TRUE).into_iter();
        known.map(|(quantifier, proof)| Universal { quantifier, proof }).collect()
    }

    fn body_at(&mut self, universal: &Universal, values: &[Term]) -> Term {
        self.theory.program.body_at(&universal.quantifier, universal.formula(), values)
    }

    /// The proof that the body is true at these values.
    fn eliminate(&mut self, universal: &Universal, values: &[Term]) -> Proof {
        let claim = Equation::new(self.body_at(universal, values), Term::TRUE);
        let terms = [self.theory.program.args(universal.formula()), values].concat();
        let fact = Fact::Assumption(universal.quantifier.elimination);
        Proof::using(claim, fact, &terms, vec![universal.proof.clone()])
    }
}
