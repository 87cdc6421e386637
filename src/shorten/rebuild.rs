//! Walking and copying proofs. A shared part is visited once, and stays shared in the copy.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Args, Equation, Program, Subst, Term, VarId};
use crate::proof::{Arm, Fact, Proof, Rule, Why};

/// Tells shared parts apart. It is never dereferenced.
type Address = *const Rule;

/// A use of a fact, taken apart.
pub(crate) struct Use {
    pub claim: Equation,
    pub fact: Fact,
    pub instance: Args,
    pub premises: Vec<Proof>,
}

impl Use {
    pub(crate) fn into_proof(self) -> Proof {
        Proof::using(self.claim, self.fact, &self.instance, self.premises)
    }
}

/// The proof and its parts, each before its own parts.
pub(super) fn distinct_parts(proof: &Proof) -> Vec<&Proof> {
    reached_parts(proof, Rule::parts)
}

/// The proof and what is reached from it through the parts that `followed` gives.
pub(super) fn reached_parts<'p>(
    proof: &'p Proof,
    followed: impl Fn(&'p Rule) -> Vec<&'p Proof>,
) -> Vec<&'p Proof> {
    let mut seen = FxHashSet::<Address>::default();
    let (mut reached, mut stack) = (Vec::new(), vec![proof]);
    while let Some(proof) = stack.pop() {
        if let Some(rule) = proof.rule() {
            if !seen.insert(rule) {
                continue;
            }
            stack.extend(followed(rule).into_iter().rev());
        }
        reached.push(proof);
    }
    reached
}

/// The proof with each use of a fact replaced by another proof of its claim.
pub(crate) fn replace_uses(proof: &Proof, replace: &mut dyn FnMut(Use) -> Proof) -> Proof {
    struct Uses<'a>(&'a mut dyn FnMut(Use) -> Proof);

    impl Change for Uses<'_> {
        fn fact(&mut self, used: Use) -> Proof {
            (self.0)(used)
        }
    }

    Copier { change: Uses(replace), done: FxHashMap::default() }.copy(proof)
}

/// The proof at other terms. The fields of its cases may only be replaced by variables. Where a
/// hypothesis becomes the claim of one of `premises`, that proof takes its place.
pub(super) fn instantiate(
    program: &mut Program,
    proof: &Proof,
    subst: &Subst,
    premises: &[Proof],
) -> Proof {
    let change = Instantiation { program, subst, premises, terms: FxHashMap::default() };
    Copier { change, done: FxHashMap::default() }.copy(proof)
}

/// How a copy differs from its original.
trait Change {
    fn term(&mut self, term: Term) -> Term {
        term
    }

    fn field(&mut self, field: VarId) -> VarId {
        field
    }

    fn hypothesis(&mut self, claim: Equation) -> Proof {
        Proof::hypothesis(claim)
    }

    fn fact(&mut self, used: Use) -> Proof {
        used.into_proof()
    }
}

struct Instantiation<'a> {
    program: &'a mut Program,
    subst: &'a Subst,
    premises: &'a [Proof],
    terms: FxHashMap<Term, Term>,
}

impl Change for Instantiation<'_> {
    fn term(&mut self, term: Term) -> Term {
        *self.terms.entry(term).or_insert_with(|| self.program.substitute(term, self.subst))
    }

    fn field(&mut self, field: VarId) -> VarId {
        self.subst.get(field).and_then(|term| self.program.as_var(term)).unwrap_or(field)
    }

    fn hypothesis(&mut self, claim: Equation) -> Proof {
        let proof_of = |claim| self.premises.iter().find(|it| it.claim() == claim).cloned();
        proof_of(claim)
            .or_else(|| proof_of(claim.flipped()).map(Proof::flipped))
            .unwrap_or_else(|| Proof::hypothesis(claim))
    }
}

struct Copier<C> {
    change: C,
    done: FxHashMap<Address, Proof>,
}

impl<C: Change> Copier<C> {
    fn copy(&mut self, proof: &Proof) -> Proof {
        let claim = proof.claim().map(|side| self.change.term(side));
        let Some(rule) = proof.rule() else {
            return match &proof.why {
                Why::Hypothesis => self.change.hypothesis(claim),
                why => Proof { left: claim.left, right: claim.right, why: why.clone() },
            };
        };
        let address: Address = rule;
        if let Some(copy) = self.done.get(&address).filter(|copy| copy.claim() == claim) {
            return copy.clone();
        }
        let copy = self.copy_rule(claim, rule);
        self.done.insert(address, copy.clone());
        copy
    }

    fn copy_all(&mut self, proofs: &[Proof]) -> Vec<Proof> {
        proofs.iter().map(|proof| self.copy(proof)).collect()
    }

    fn copy_rule(&mut self, claim: Equation, rule: &Rule) -> Proof {
        let copy = match rule {
            Rule::Use { fact, instance, premises } => {
                let instance = instance.iter().map(|&term| self.change.term(term)).collect();
                let premises = self.copy_all(premises);
                return self.change.fact(Use { claim, fact: *fact, instance, premises });
            }
            Rule::Symmetry(part) => return self.copy(part).flipped(),
            Rule::Chain(first, second) => Rule::Chain(self.copy(first), self.copy(second)),
            Rule::Sides { left, right, rest } => Rule::Sides {
                left: self.copy(left),
                right: self.copy(right),
                rest: self.copy(rest),
            },
            Rule::Congruence(parts) => Rule::Congruence(self.copy_all(parts)),
            Rule::Inject(part) => Rule::Inject(self.copy(part)),
            Rule::Absurd(part) => Rule::Absurd(self.copy(part)),
            Rule::Linear { hypotheses, refutations } => Rule::Linear {
                hypotheses: self.copy_all(hypotheses),
                refutations: refutations.clone(),
            },
            Rule::Cases { term, arms } => Rule::Cases {
                term: self.change.term(*term),
                arms: arms.iter().map(|arm| self.copy_arm(arm)).collect(),
            },
        };
        Proof::by(claim, copy)
    }

    fn copy_arm(&mut self, arm: &Arm) -> Arm {
        let fields = arm.fields.iter().map(|&field| self.change.field(field)).collect();
        Arm { fields, proof: self.copy(&arm.proof) }
    }
}
