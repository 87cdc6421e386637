//! Innermost rewriting with definitions, hypotheses and lemmas.

use smallvec::SmallVec;

use super::rule::{Kind, Rule};
use super::{Context, Theory};
use crate::logic::{Equation, Head, Op, SortId, Subst, Term};
use crate::proof::{Fact, Proof};

/// How many premises of lemmas may be under proof inside one another.
const DEEPEST_PREMISE: u32 = 3;

impl Theory {
    /// A proof that the term equals its normal form. When the work allowed runs out the result
    /// is still a proof, of less.
    pub(crate) fn normalize(&mut self, context: &mut Context, term: Term) -> Proof {
        if self.program.args(term).is_empty() && self.program.as_call(term).is_none() {
            return context.rewrite(term).cloned().unwrap_or(Proof::refl(term));
        }
        if let Some(proof) = context.normal.get(&term) {
            return proof.clone();
        }
        self.meter.work += 1;
        if self.depth > self.deepest || self.meter.exhausted() {
            // Running this deep means a loop, which must not be entered again and again.
            self.meter.work += u64::from(self.deepest);
            return Proof::refl(term);
        }
        self.depth += 1;
        let inner = self.normalize_arguments(context, term);
        let proof = match context.normal.get(&inner.right) {
            Some(known) => inner.then(known.clone()),
            None => {
                // The entry also stops a premise that leads back to this term.
                context.normal.insert(inner.right, Proof::refl(inner.right));
                match self.step(context, inner.right) {
                    None => inner,
                    Some(step) => {
                        let rest = step.clone().then(self.normalize(context, step.right));
                        context.normal.insert(inner.right, rest.clone());
                        inner.then(rest)
                    }
                }
            }
        };
        self.depth -= 1;
        context.normal.insert(term, proof.clone());
        proof
    }

    /// The normal form without hypotheses.
    pub(crate) fn simplified(&mut self, term: Term) -> Term {
        self.normalize(&mut Context::default(), term).right
    }

    /// The branches of a decided condition are left alone: one of them is about to go.
    fn normalize_arguments(&mut self, context: &mut Context, term: Term) -> Proof {
        let lazy = matches!(self.program.head(term), Head::Op(Op::Ite | Op::And | Op::Or));
        let mut parts: SmallVec<[Proof; 4]> = SmallVec::new();
        for arg in self.program.args_owned(term) {
            let decided =
                lazy && parts.first().is_some_and(|first| first.right.as_bool().is_some());
            parts.push(if decided { Proof::refl(arg) } else { self.normalize(context, arg) });
        }
        self.program.congruence(term, &parts)
    }

    /// One rewrite at the root of a term whose arguments are normal.
    fn step(&mut self, context: &mut Context, term: Term) -> Option<Proof> {
        if let Some(proof) = context.rewrite(term) {
            return Some(proof.clone());
        }
        let head = self.program.head(term);
        let unfolded = match head {
            Head::Op(op) => self.builtin(context, op, term),
            Head::Call(fun) => {
                let recursion = self.recursion(fun);
                recursion.rules.iter().find_map(|rule| self.rewrite(context, rule, term))
            }
            _ => None,
        };
        unfolded.or_else(|| {
            let rules = self.rewrites.get(head)?;
            rules.iter().find_map(|rule| self.rewrite(context, rule, term))
        })
    }

    fn rewrite(&mut self, context: &mut Context, rule: &Rule, term: Term) -> Option<Proof> {
        let mut subst = Subst::default();
        if !self.program.matches(rule.trigger, term, &mut subst) {
            return None;
        }
        if rule.kind == Kind::Unordered {
            let result = self.program.substitute(rule.result(), &subst);
            if !self.greater(term, result) {
                return None;
            }
        }
        let proof = self.fire(context, rule, subst)?;
        if rule.kind == (Kind::Constraint { gated: true }) {
            let unconditional = rule.statement.premises.is_empty();
            self.open_gate(context, proof.left, proof.right, unconditional).ok()?;
        }
        Some(if proof.left == term { proof } else { proof.flipped() })
    }

    /// Whether the body of a call may replace it: no recursive call in it stands under an
    /// undecided condition, which is the error, or under none at all.
    pub(super) fn open_gate(
        &mut self,
        context: &mut Context,
        call: Term,
        body: Term,
        unconditional: bool,
    ) -> Result<(), Option<Term>> {
        let group = self.program.as_call(call).map(|fun| self.recursion(fun)).unwrap_or_default();
        let recursive = |theory: &Theory, term| {
            theory.functions_in([term]).iter().any(|fun| group.group.contains(fun))
        };
        self.meter.work += 1 + u64::from(self.program.size(body).min(1_000) / 16);
        if self.meter.exhausted() {
            return Err(None);
        }
        if !recursive(self, body) {
            return Ok(());
        }
        let args = self.program.args_owned(body);
        match self.program.head(body) {
            Head::Op(op @ (Op::Ite | Op::And | Op::Or)) if !recursive(self, args[0]) => {
                let condition = self.normalize(context, args[0]).right;
                match (op, condition.as_bool().ok_or(Some(condition))?) {
                    (Op::And, false) | (Op::Or, true) => Ok(()),
                    (Op::Ite, false) => self.open_gate(context, call, args[2], false),
                    _ => self.open_gate(context, call, args[1], false),
                }
            }
            // A wrapper may open, since what it wraps waits for a condition or a constructor.
            head if unconditional && head == self.program.head(call) => Err(None),
            Head::Call(_) | Head::Op(_) | Head::Ctor(_) => {
                args.iter().try_for_each(|&arg| self.open_gate(context, call, arg, unconditional))
            }
            _ => Ok(()),
        }
    }

    /// The rule's conclusion, if its premises hold at an extension of `subst`.
    pub(super) fn fire(
        &mut self,
        context: &mut Context,
        rule: &Rule,
        mut subst: Subst,
    ) -> Option<Proof> {
        let mut premises = Vec::new();
        if !rule.statement.premises.is_empty() {
            let lemma =
                u32::from(!matches!(rule.kind, Kind::Definition { .. } | Kind::Constraint { .. }));
            if self.premise_depth + lemma > DEEPEST_PREMISE {
                return None;
            }
            self.premise_depth += lemma;
            let held = self.discharge(context, rule, &mut subst, &mut premises);
            self.premise_depth -= lemma;
            held?;
        }
        let complete = subst.pairs().len() == rule.statement.vars.len();
        complete.then(|| rule.instance(&mut self.program, &subst, premises))
    }

    /// Proves the premises after those in `proofs`, binding the variables that only they have.
    fn discharge(
        &mut self,
        context: &mut Context,
        rule: &Rule,
        subst: &mut Subst,
        proofs: &mut Vec<Proof>,
    ) -> Option<()> {
        let Some(&premise) = rule.statement.premises.get(proofs.len()) else {
            return Some(());
        };
        let complete = subst.pairs().len() == rule.statement.vars.len();
        let bound = |side| {
            complete
                || self.program.variables_of([side]).iter().all(|&var| subst.get(var).is_some())
        };
        let options: SmallVec<[Proof; 1]> = match premise.sides().map(bound) {
            [true, true] => {
                let claim = premise.map(|side| self.program.substitute(side, subst));
                proofs.push(self.holds(context, claim)?);
                return self.discharge(context, rule, subst, proofs);
            }
            [true, false] => {
                let scrutinee = self.program.substitute(premise.left, subst);
                [self.normalize(context, scrutinee)].into()
            }
            _ => context.known.iter().map(|known| known.proof.clone()).collect(),
        };
        let done = proofs.len();
        for option in options {
            let mut wider = subst.clone();
            if self.program.matches(premise.left, option.left, &mut wider)
                && self.program.matches(premise.right, option.right, &mut wider)
            {
                proofs.push(option);
                if self.discharge(context, rule, &mut wider, proofs).is_some() {
                    *subst = wider;
                    return Some(());
                }
                proofs.truncate(done);
            }
        }
        None
    }

    /// Proves a claim by rewriting and arithmetic, without splitting cases.
    pub(crate) fn holds(&mut self, context: &mut Context, claim: Equation) -> Option<Proof> {
        if let Some(absurd) = &context.absurd {
            return Some(absurd.clone().explode(claim));
        }
        let (left, right) =
            (self.normalize(context, claim.left), self.normalize(context, claim.right));
        let rest = self.same_value(context, Equation::new(left.right, right.right))?;
        Some(Proof::sides(left, right, rest))
    }

    /// Proves a claim whose sides are normal.
    pub(crate) fn same_value(&mut self, context: &mut Context, claim: Equation) -> Option<Proof> {
        if claim.left == claim.right {
            return Some(Proof::refl(claim.left));
        }
        if self.program.sort(claim.left) == SortId::INT {
            return self.linear(context, claim);
        }
        let images = self.embedded(claim)?;
        let proof = self.holds(context, images)?;
        self.by_injectivity(claim, proof)
    }

    /// The claim that the sides stand for the same integer, where their sort counts.
    pub(crate) fn embedded(&mut self, claim: Equation) -> Option<Equation> {
        let embedding = *self.embeddings.get(&self.program.sort(claim.left))?;
        Some(claim.map(|side| self.program.call(embedding.function, &[side])))
    }

    /// The claim of which this is [`Theory::embedded`], or else the claim itself.
    pub(crate) fn unembedded(&self, claim: Equation) -> Equation {
        match claim.sides().map(|side| self.program.as_call(side)) {
            [Some(f), Some(g)] if f == g && self.is_embedding(f) => {
                claim.map(|side| self.program.args(side)[0])
            }
            _ => claim,
        }
    }

    /// The claim, from a proof of [`Theory::embedded`] of it.
    pub(crate) fn by_injectivity(&self, claim: Equation, images: Proof) -> Option<Proof> {
        let embedding = self.embeddings.get(&self.program.sort(claim.left))?;
        Some(Proof::using(claim, Fact::Lemma(embedding.injective), &claim.sides(), vec![images]))
    }
}
