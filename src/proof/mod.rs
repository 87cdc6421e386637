//! The proof object: a light, shared trace of why two terms are equal, and the lemmas built on it.

mod lemma;
mod linear;

use std::sync::Arc;

pub(crate) use lemma::{Induction, Lemma, LemmaId, Provenance};
pub(crate) use linear::{Row, Source};

use crate::logic::{Args, AssumptionId, Equation, FunId, Head, Op, Program, Term, VarId};

/// A proof of `left = right` from the hypotheses in force where it is used.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub left: Term,
    pub right: Term,
    pub why: Why,
}

#[derive(Clone, Debug)]
pub(crate) enum Why {
    /// The kernel's reduction shows it. Any run of reductions collapses into this, at no cost.
    Reduce,
    /// It is a hypothesis, in one direction or the other.
    Hypothesis,
    /// The sides are the same polynomial.
    Ring,
    By(Arc<Rule>),
}

#[derive(Debug)]
pub(crate) enum Rule {
    Symmetry(Proof),
    Chain(Proof, Proof),
    /// Simplifies the left side and the right side, then proves what remains.
    Sides {
        left: Proof,
        right: Proof,
        rest: Proof,
    },
    /// One proof for each argument.
    Congruence(Vec<Proof>),
    Use {
        fact: Fact,
        instance: Args,
        premises: Vec<Proof>,
    },
    /// Equal constructors have equal fields.
    Inject(Proof),
    /// Anything follows when different constructors are equal.
    Absurd(Proof),
    Linear {
        hypotheses: Vec<Proof>,
        refutations: Vec<Vec<Row>>,
    },
    /// Each arm has the hypothesis `term = pattern`.
    Cases {
        term: Term,
        arms: Vec<(Vec<VarId>, Proof)>,
    },
}

/// A statement that a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Lemma(LemmaId),
    Assumption(AssumptionId),
    /// The equation of a leaf of a definition.
    Equation(FunId, usize),
    /// A law of the certificate format, by its name there.
    Law(Law),
    /// An induction hypothesis, by its position among them.
    Induction(usize),
}

/// The laws of the built-in operators, as the certificate format states them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Law {
    EqIntro,
    EqElim,
    DivMod,
    ModLow,
    ModHigh,
    ProductSign,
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
            Rule::Cases { arms, .. } => arms.iter().map(|(_, arm)| arm).collect(),
        }
    }
}

impl Proof {
    pub(crate) fn refl(term: Term) -> Proof {
        Proof::reduce(term, term)
    }

    pub(crate) fn reduce(left: Term, right: Term) -> Proof {
        Proof { left, right, why: Why::Reduce }
    }

    pub(crate) fn hypothesis(claim: Equation) -> Proof {
        Proof { left: claim.left, right: claim.right, why: Why::Hypothesis }
    }

    pub(crate) fn by(claim: Equation, rule: Rule) -> Proof {
        Proof { left: claim.left, right: claim.right, why: Why::By(Arc::new(rule)) }
    }

    pub(crate) fn using(
        claim: Equation,
        fact: Fact,
        terms: &[Term],
        premises: Vec<Proof>,
    ) -> Proof {
        Proof::by(claim, Rule::Use { fact, instance: Args::from_slice(terms), premises })
    }

    pub(crate) fn claim(&self) -> Equation {
        Equation::new(self.left, self.right)
    }

    pub(crate) fn rule(&self) -> Option<&Rule> {
        if let Why::By(rule) = &self.why { Some(rule) } else { None }
    }

    pub(crate) fn is_reduction(&self) -> bool {
        matches!(self.why, Why::Reduce)
    }

    pub(crate) fn flipped(self) -> Proof {
        match self.rule() {
            None => Proof { left: self.right, right: self.left, why: self.why },
            Some(Rule::Symmetry(inner)) => inner.clone(),
            Some(_) => Proof::by(self.claim().flipped(), Rule::Symmetry(self)),
        }
    }

    /// Transitivity.
    pub(crate) fn then(self, next: Proof) -> Proof {
        debug_assert_eq!(self.right, next.left);
        if self.left == self.right {
            next
        } else if next.left == next.right {
            self
        } else if self.left == next.right || self.is_reduction() && next.is_reduction() {
            Proof::reduce(self.left, next.right)
        } else {
            Proof::by(Equation::new(self.left, next.right), Rule::Chain(self, next))
        }
    }

    /// From `a = a'`, `b = b'` and `a' = b'`, that `a = b`.
    pub(crate) fn sides(left: Proof, right: Proof, rest: Proof) -> Proof {
        debug_assert_eq!(Equation::new(left.right, right.right), rest.claim());
        let claim = Equation::new(left.left, right.left);
        if claim == rest.claim() {
            rest
        } else if [&left, &right, &rest].iter().all(|part| part.is_reduction()) {
            Proof::reduce(claim.left, claim.right)
        } else {
            Proof::by(claim, Rule::Sides { left, right, rest })
        }
    }

    /// Any claim, from this proof that two different constructors are equal.
    pub(crate) fn explode(self, claim: Equation) -> Proof {
        if self.claim() == claim { self } else { Proof::by(claim, Rule::Absurd(self)) }
    }

    /// A claim from its proofs for a Boolean term that is true, and false.
    pub(crate) fn decide(term: Term, if_true: Proof, if_false: Proof) -> Proof {
        let claim = if_true.claim();
        let arms = vec![(Vec::new(), if_true), (Vec::new(), if_false)];
        Proof::by(claim, Rule::Cases { term, arms })
    }
}

impl Program {
    /// Equal arguments give equal terms. `left` is `head` over the left sides of the parts.
    pub(crate) fn congruence(&mut self, left: Term, parts: &[Proof]) -> Proof {
        if parts.iter().all(|part| part.left == part.right) {
            return Proof::refl(left);
        }
        let args: Args = parts.iter().map(|part| part.right).collect();
        let right = self.make(self.head(left), &args);
        if parts.iter().all(Proof::is_reduction) {
            return Proof::reduce(left, right);
        }
        Proof::by(Equation::new(left, right), Rule::Congruence(parts.to_vec()))
    }

    /// Rewrites by `proof` those arguments of `term` that are its left side.
    pub(crate) fn in_arguments(&mut self, term: Term, proof: &Proof) -> Proof {
        let part = |&arg: &Term| if arg == proof.left { proof.clone() } else { Proof::refl(arg) };
        let parts: Vec<Proof> = self.args(term).iter().map(part).collect();
        self.congruence(term, &parts)
    }

    /// From `a = b`, that `f a = f b`.
    pub(crate) fn under(&mut self, head: Head, proof: &Proof) -> Proof {
        let left = self.make(head, &[proof.left]);
        self.congruence(left, std::slice::from_ref(proof))
    }

    /// From `a = b`, that `(eq a b) = true`.
    pub(crate) fn eq_intro(&mut self, proof: Proof) -> Proof {
        let sides = proof.claim().sides();
        let claim = Equation::new(self.op(Op::Eq, &sides), Term::TRUE);
        Proof::using(claim, Fact::Law(Law::EqIntro), &sides, vec![proof])
    }

    /// From `(eq a b) = true`, that `a = b`.
    pub(crate) fn eq_elim(&self, proof: Proof) -> Proof {
        let sides = self.args(proof.left);
        Proof::using(Equation::new(sides[0], sides[1]), Fact::Law(Law::EqElim), sides, vec![proof])
    }
}
