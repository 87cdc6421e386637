//! The proof object: a light, shared trace of why two terms are equal, and the lemmas built on it.
//!
//! Nothing here is checked. `certify` spells a proof out, and the kernel decides.

mod build;
mod fact;
mod lemma;
mod linear;
mod needs;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use fact::{Fact, Law};
pub(crate) use lemma::{Induction, Lemma, LemmaId, Provenance};
pub(crate) use linear::{Row, Source};

use crate::logic::{Args, Equation, Term, VarId};

/// A proof of `left = right` from the hypotheses in force where it is used.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub left: Term,
    pub right: Term,
    pub why: Why,
}

/// The reason for a claim.
#[derive(Clone, Debug)]
pub(crate) enum Why {
    /// The kernel's reduction shows it. Any run of reductions collapses into this, at no cost.
    Reduce,
    /// It is a hypothesis, in one direction or the other.
    Hypothesis,
    /// The sides are the same polynomial.
    Ring,
    /// It follows from other proofs. Copies of a proof share the rule.
    By(Arc<Rule>),
}

/// A way to derive a claim from other proofs.
#[derive(Debug)]
pub(crate) enum Rule {
    /// From `b = a`, that `a = b`.
    Symmetry(Proof),
    /// From `a = b` and `b = c`, that `a = c`.
    Chain(Proof, Proof),
    /// Simplifies the left side and the right side, then proves what remains.
    Sides { left: Proof, right: Proof, rest: Proof },
    /// One proof for each argument.
    Congruence(Vec<Proof>),
    /// An instance of a fact, with a proof of each of its premises.
    Use { fact: Fact, instance: Args, premises: Vec<Proof> },
    /// Equal constructors have equal fields.
    Inject(Proof),
    /// Anything follows when different constructors are equal.
    Absurd(Proof),
    /// Linear arithmetic. An equation of integers takes two refutations, and any other claim one.
    Linear { hypotheses: Vec<Proof>, refutations: Vec<Vec<Row>> },
    /// One arm for each constructor, in order. Each has the hypothesis `term = pattern`.
    Cases { term: Term, arms: Vec<Arm> },
}

/// One case of a split.
#[derive(Debug)]
pub(crate) struct Arm {
    /// The variables of its pattern.
    pub fields: Vec<VarId>,
    pub proof: Proof,
}

impl Rule {
    /// The proofs that this rule is built from.
    pub(crate) fn parts(&self) -> Vec<&Proof> {
        match self {
            Rule::Symmetry(part) | Rule::Inject(part) | Rule::Absurd(part) => vec![part],
            Rule::Chain(first, second) => vec![first, second],
            Rule::Sides { left, right, rest } => vec![left, right, rest],
            Rule::Congruence(parts)
            | Rule::Use { premises: parts, .. }
            | Rule::Linear { hypotheses: parts, .. } => parts.iter().collect(),
            Rule::Cases { arms, .. } => arms.iter().map(|arm| &arm.proof).collect(),
        }
    }
}

impl Proof {
    pub(crate) fn claim(&self) -> Equation {
        Equation::new(self.left, self.right)
    }

    /// The last rule of the proof, unless it needs none.
    pub(crate) fn rule(&self) -> Option<&Rule> {
        if let Why::By(rule) = &self.why { Some(rule) } else { None }
    }

    pub(crate) fn is_reduction(&self) -> bool {
        matches!(self.why, Why::Reduce)
    }

    /// Every use of a fact in the proof, with its instance. A shared part is visited once.
    pub(crate) fn uses(&self) -> Vec<(Fact, &[Term])> {
        let mut uses = Vec::new();
        let mut visited = FxHashSet::default();
        let mut stack = vec![self];
        while let Some(proof) = stack.pop() {
            let Why::By(rule) = &proof.why else { continue };
            if !visited.insert(Arc::as_ptr(rule)) {
                continue;
            }
            if let Rule::Use { fact, instance, .. } = &**rule {
                uses.push((*fact, instance.as_slice()));
            }
            stack.extend(rule.parts());
        }
        uses
    }
}
