//! Putting a term in place of a variable throughout a proof.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::logic::{Program, Subst, Term, VarId};
use crate::proof::{Arm, Proof, Rule, Why};

/// The same proof, about `term` wherever it was about `var`.
pub(super) fn substitute(program: &mut Program, proof: &Proof, var: VarId, term: Term) -> Proof {
    let subst = Subst::zip(&[var], &[term]);
    Substitution { program, var, subst, done: FxHashMap::default() }.proof(proof)
}

struct Substitution<'a> {
    program: &'a mut Program,
    var: VarId,
    subst: Subst,
    /// What each rule has become, so that shared parts stay shared.
    done: FxHashMap<*const Rule, Arc<Rule>>,
}

impl Substitution<'_> {
    fn term(&mut self, term: Term) -> Term {
        self.program.substitute(term, &self.subst)
    }

    fn proof(&mut self, proof: &Proof) -> Proof {
        let why = match &proof.why {
            Why::By(rule) => Why::By(self.shared_rule(rule)),
            other => other.clone(),
        };
        Proof { left: self.term(proof.left), right: self.term(proof.right), why }
    }

    fn proofs(&mut self, proofs: &[Proof]) -> Vec<Proof> {
        proofs.iter().map(|proof| self.proof(proof)).collect()
    }

    fn shared_rule(&mut self, rule: &Arc<Rule>) -> Arc<Rule> {
        if let Some(done) = self.done.get(&Arc::as_ptr(rule)) {
            return done.clone();
        }
        let new = Arc::new(self.rule(rule));
        self.done.insert(Arc::as_ptr(rule), new.clone());
        new
    }

    fn rule(&mut self, rule: &Rule) -> Rule {
        match rule {
            Rule::Symmetry(part) => Rule::Symmetry(self.proof(part)),
            Rule::Inject(part) => Rule::Inject(self.proof(part)),
            Rule::Absurd(part) => Rule::Absurd(self.proof(part)),
            Rule::Chain(first, second) => Rule::Chain(self.proof(first), self.proof(second)),
            Rule::Sides { left, right, rest } => Rule::Sides {
                left: self.proof(left),
                right: self.proof(right),
                rest: self.proof(rest),
            },
            Rule::Congruence(parts) => Rule::Congruence(self.proofs(parts)),
            Rule::Use { fact, instance, premises } => Rule::Use {
                fact: *fact,
                instance: instance.iter().map(|&term| self.term(term)).collect(),
                premises: self.proofs(premises),
            },
            Rule::Linear { hypotheses, refutations } => Rule::Linear {
                hypotheses: self.proofs(hypotheses),
                refutations: refutations.clone(),
            },
            Rule::Cases { term, arms } => Rule::Cases {
                term: self.term(*term),
                arms: arms.iter().map(|arm| self.arm(arm)).collect(),
            },
        }
    }

    fn arm(&mut self, arm: &Arm) -> Arm {
        // The proof of an earlier fact may have used the same variable for a field.
        let is_shadowed = arm.fields.contains(&self.var);
        let proof = if is_shadowed { arm.proof.clone() } else { self.proof(&arm.proof) };
        Arm { fields: arm.fields.clone(), proof }
    }
}
