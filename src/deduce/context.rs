//! What is known on one branch of a proof.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::arith::{Bound, Monomial};
use crate::logic::{Args, Equation, Program, Statement, Subst, Term};
use crate::proof::{Fact, Proof};

/// An equation that holds on this branch, simplified by all the others.
#[derive(Clone)]
pub(crate) struct Known {
    pub proof: Proof,
    /// Whether it came from an induction hypothesis or a lemma, not from a premise or a case.
    pub derived: bool,
    /// Whether its left side is rewritten to its right.
    pub rewrites: bool,
    /// What it tells arithmetic, unless it rewrites an integer away.
    pub(super) bound: Option<Arc<Bound>>,
}

/// An instance of a fact, waiting for its premises.
#[derive(Clone)]
pub(crate) struct Implication {
    pub fact: Fact,
    pub instance: Args,
    pub premises: Vec<Equation>,
    pub conclusion: Equation,
}

impl Implication {
    /// The fact's statement with `terms` for its variables.
    pub(crate) fn new(
        program: &mut Program,
        fact: Fact,
        statement: &Statement,
        terms: &[Term],
    ) -> Self {
        let subst = Subst::zip(&statement.vars, terms);
        let Statement { premises, conclusion, .. } =
            statement.map(|term| program.substitute(term, &subst));
        Implication { fact, instance: Args::from_slice(terms), premises, conclusion }
    }
}

/// A bound with its proof.
#[derive(Clone)]
pub(super) struct ProvedBound {
    pub proof: Proof,
    pub bound: Arc<Bound>,
}

/// The hypotheses of a branch, and caches of what follows from them.
#[derive(Default)]
pub(crate) struct Context {
    pub known: Vec<Known>,
    pub pending: Vec<Arc<Implication>>,
    /// A proof that different constructors are equal, once the branch is found impossible.
    pub absurd: Option<Proof>,
    /// For each term, a proof that it equals its normal form.
    pub(super) normal_forms: FxHashMap<Term, Proof>,
    /// The bounds that lemmas and laws give for each monomial.
    pub(super) implied_bounds: FxHashMap<Monomial, Arc<[ProvedBound]>>,
}

impl Clone for Context {
    /// A copy is made to assume more, which would empty the caches anyway.
    fn clone(&self) -> Context {
        Context {
            known: self.known.clone(),
            pending: self.pending.clone(),
            absurd: self.absurd.clone(),
            ..Context::default()
        }
    }
}

impl Context {
    /// The known equation that rewrites this very term.
    pub(super) fn rewrite(&self, term: Term) -> Option<&Proof> {
        let found = self.known.iter().find(|known| known.proof.left == term && known.rewrites);
        found.map(|known| &known.proof)
    }

    /// Must follow every change to `known`, since cached proofs may cite any of it.
    pub(super) fn clear_caches(&mut self) {
        self.normal_forms.clear();
        self.implied_bounds.clear();
    }

    /// Both sides of everything known.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.known.iter().flat_map(|known| known.proof.claim().sides())
    }
}
