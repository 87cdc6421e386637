//! What is known on one branch of a proof.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::arith::Bound;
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
pub(super) type Proved = (Proof, Arc<Bound>);

#[derive(Default)]
pub(crate) struct Context {
    pub known: Vec<Known>,
    pub pending: Vec<Arc<Implication>>,
    /// A proof that different constructors are equal, once the branch is found impossible.
    pub absurd: Option<Proof>,
    pub(super) normal: FxHashMap<Term, Proof>,
    /// The bounds that lemmas and laws give for each monomial.
    pub(super) implied: FxHashMap<Args, Arc<[Proved]>>,
}

impl Clone for Context {
    /// A copy is made to assume more, which would empty the caches anyway.
    fn clone(&self) -> Context {
        let (known, pending, absurd) =
            (self.known.clone(), self.pending.clone(), self.absurd.clone());
        Context { known, pending, absurd, ..Context::default() }
    }
}

impl Context {
    pub(super) fn rewrite(&self, term: Term) -> Option<&Proof> {
        let found = self.known.iter().find(|known| known.proof.left == term && known.rewrites);
        found.map(|known| &known.proof)
    }

    pub(super) fn forget_normal_forms(&mut self) {
        self.normal.clear();
        self.implied.clear();
    }

    /// Both sides of everything known.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.known.iter().flat_map(|known| known.proof.claim().sides())
    }
}
