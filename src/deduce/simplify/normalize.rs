//! Innermost rewriting with definitions, hypotheses and lemmas.

use smallvec::SmallVec;

use super::Simplifier;
use super::gate::Gate;
use crate::deduce::rule::{Kind, Rule};
use crate::logic::{Equation, Head, Op, SortId, Subst, Term};
use crate::proof::Proof;

impl Simplifier<'_> {
    /// A proof that the term equals its normal form, or what it had become when the work ran out.
    pub(in crate::deduce) fn normalize(&mut self, term: Term) -> Proof {
        if self.program.args(term).is_empty() && self.program.as_call(term).is_none() {
            // The right side of a known equation is normal already.
            return self.context.rewrite(term).cloned().unwrap_or(Proof::refl(term));
        }
        if let Some(proof) = self.context.normal_forms.get(&term) {
            return proof.clone();
        }
        self.meter.work += 1;
        if self.depth.rewrites > self.deepest_rewrite || self.meter.exhausted() {
            // Running this deep means a loop, which must not be entered again and again.
            self.meter.work += u64::from(self.deepest_rewrite);
            return Proof::refl(term);
        }
        self.depth.rewrites += 1;
        let arguments = self.normalize_arguments(term);
        let root = self.normalize_root(arguments.right);
        self.depth.rewrites -= 1;
        let proof = match root {
            Some(root) => arguments.then(root),
            None => arguments,
        };
        self.context.normal_forms.insert(term, proof.clone());
        proof
    }

    /// The normal forms of both sides.
    pub(super) fn normal_sides(&mut self, claim: Equation) -> Equation {
        claim.map(|side| self.normalize(side).right)
    }

    /// The branches of a decided condition are left alone: one of them is about to go.
    fn normalize_arguments(&mut self, term: Term) -> Proof {
        let lazy = matches!(self.program.head(term), Head::Op(Op::Ite | Op::And | Op::Or));
        let mut parts: SmallVec<[Proof; 4]> = SmallVec::new();
        for arg in self.program.args_owned(term) {
            let decided =
                lazy && parts.first().is_some_and(|first| first.right.as_bool().is_some());
            parts.push(if decided { Proof::refl(arg) } else { self.normalize(arg) });
        }
        self.program.congruence(term, &parts)
    }

    /// Normalizes a term whose arguments are normal. `None` if no rule applies.
    fn normalize_root(&mut self, term: Term) -> Option<Proof> {
        if let Some(known) = self.context.normal_forms.get(&term) {
            return Some(known.clone());
        }
        // The entry also stops a premise that leads back to this term.
        self.context.normal_forms.insert(term, Proof::refl(term));
        let step = self.step(term)?;
        let rest = self.normalize(step.right);
        let proof = step.then(rest);
        self.context.normal_forms.insert(term, proof.clone());
        Some(proof)
    }

    /// One rewrite at the root: by a hypothesis, or else a definition, or else a lemma.
    fn step(&mut self, term: Term) -> Option<Proof> {
        if let Some(proof) = self.context.rewrite(term) {
            return Some(proof.clone());
        }
        let head = self.program.head(term);
        let unfolded = match head {
            Head::Op(op) => self.builtin(op, term),
            Head::Call(fun) => self.rewrite_by_first(self.recursions.rules(fun), term),
            _ => None,
        };
        unfolded.or_else(|| self.rewrite_by_first(self.rules.rewrites(head), term))
    }

    fn rewrite_by_first(&mut self, rules: &[Rule], term: Term) -> Option<Proof> {
        rules.iter().find_map(|rule| self.rewrite(rule, term))
    }

    fn rewrite(&mut self, rule: &Rule, term: Term) -> Option<Proof> {
        let mut subst = Subst::default();
        if !self.program.matches(rule.trigger, term, &mut subst) {
            return None;
        }
        if rule.kind == Kind::Unordered {
            let result = self.program.substitute(rule.result(), &subst);
            if !self.order().greater(term, result) {
                return None;
            }
        }
        let proof = self.fire(rule, subst)?;
        if rule.is_gated() {
            let guarded = !rule.statement.premises.is_empty();
            if self.gate(proof.left, proof.right, guarded) != Gate::Open {
                return None;
            }
        }
        Some(if proof.left == term { proof } else { proof.flipped() })
    }

    /// Proves a claim by rewriting and arithmetic, without splitting cases.
    pub(in crate::deduce) fn holds(&mut self, claim: Equation) -> Option<Proof> {
        if let Some(absurd) = &self.context.absurd {
            return Some(absurd.clone().explode(claim));
        }
        let left = self.normalize(claim.left);
        let right = self.normalize(claim.right);
        let rest = self.same_value(Equation::new(left.right, right.right))?;
        Some(Proof::sides(left, right, rest))
    }

    /// Proves a claim whose sides are normal.
    pub(in crate::deduce) fn same_value(&mut self, claim: Equation) -> Option<Proof> {
        if claim.left == claim.right {
            return Some(Proof::refl(claim.left));
        }
        if self.program.sort(claim.left) == SortId::INT {
            return self.linear(claim);
        }
        let embedding = self.embedding_for(claim.left)?;
        let image = embedding.image(self.program, claim);
        Some(embedding.by_injectivity(claim, self.holds(image)?))
    }
}
