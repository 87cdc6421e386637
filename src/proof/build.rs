//! Building proofs. These constructors drop trivial steps and merge reductions, which keeps proof
//! objects small.

use std::sync::Arc;

use super::{Arm, Fact, Law, Proof, Rule, Why};
use crate::logic::{Args, Equation, Head, Op, Program, Term};

impl Proof {
    /// That a term equals itself.
    pub(crate) fn refl(term: Term) -> Proof {
        Proof::reduce(term, term)
    }

    /// The caller vouches that the kernel reduces both terms to one normal form.
    pub(crate) fn reduce(left: Term, right: Term) -> Proof {
        Proof { left, right, why: Why::Reduce }
    }

    /// The caller vouches that the claim is a hypothesis wherever the proof is used.
    pub(crate) fn hypothesis(claim: Equation) -> Proof {
        Proof { left: claim.left, right: claim.right, why: Why::Hypothesis }
    }

    /// A claim that follows by one rule.
    pub(crate) fn by(claim: Equation, rule: Rule) -> Proof {
        Proof { left: claim.left, right: claim.right, why: Why::By(Arc::new(rule)) }
    }

    /// The conclusion of a fact at these terms, from a proof of each of its premises.
    pub(crate) fn using(
        claim: Equation,
        fact: Fact,
        terms: &[Term],
        premises: Vec<Proof>,
    ) -> Proof {
        Proof::by(claim, Rule::Use { fact, instance: Args::from_slice(terms), premises })
    }

    /// Symmetry.
    pub(crate) fn flipped(self) -> Proof {
        match self.rule() {
            // Reductions, hypotheses and ring identities hold in either direction.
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
        } else if self.left == next.right || (self.is_reduction() && next.is_reduction()) {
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
        // `true` is the first constructor of `Bool`.
        let arms = [if_true, if_false].map(|proof| Arm { fields: Vec::new(), proof });
        Proof::by(claim, Rule::Cases { term, arms: arms.into() })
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
