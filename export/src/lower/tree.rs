//! The shape of a proof: which runs of its steps can be written as one.

use equicert_kernel::Certificate;
use equicert_kernel::logic::{Equation, Head, Op, Statement, TermId};
use equicert_kernel::proof::{self, Position, Proof, Rule};

/// A proof, with what is known of each of its subtrees. Steps are named by their position.
pub struct Tree<'p> {
    pub steps: &'p [proof::Step],
    hypotheses: &'p [Statement],
    parents: Vec<Option<(usize, &'p proof::Subgoal)>>,
    /// Whether the subtree only reduces.
    pub computes: Vec<bool>,
    /// Whether the subtree can be written as one term.
    pub direct: Vec<bool>,
    /// Whether the subtree only rearranges the polynomials that its sides are.
    pub rings: Vec<bool>,
    /// Whether the step only reduces the side that was just rewritten.
    pub absorbed: Vec<bool>,
}

impl<'p> Tree<'p> {
    pub fn new(certificate: &Certificate, proof: &'p Proof) -> Self {
        let count = proof.steps.len();
        let mut tree = Tree {
            steps: &proof.steps,
            hypotheses: &proof.hypotheses,
            parents: vec![None; count],
            computes: vec![false; count],
            direct: vec![false; count],
            rings: vec![false; count],
            absorbed: vec![false; count],
        };
        for (at, step) in proof.steps.iter().enumerate().rev() {
            for subgoal in &step.subgoals {
                tree.parents[subgoal.step.index()] = Some((at, subgoal));
            }
            let all_direct = step.subgoals.iter().all(|subgoal| tree.direct[subgoal.step.index()]);
            let then_computes = tree.computes[tree.next(at)];
            (tree.computes[at], tree.direct[at]) = match step.rule {
                _ if step.goal.left == step.goal.right => (true, true),
                Rule::Reduce(_) => (then_computes, all_direct),
                Rule::Generalize { .. } => (false, all_direct),
                Rule::Rewrite { .. } => (false, all_direct && then_computes),
                _ => (false, false),
            };
            let next = tree.next(at);
            tree.rings[at] = step.goal.left == step.goal.right
                || matches!(&step.rule, Rule::Ring(position, _) if tree.rings[next] && {
                    let (above, _) = descent(certificate, step.goal, position);
                    above.into_iter().all(|term| is_polynomial(certificate, term))
                });
            if let (Rule::Rewrite { at: position, .. }, Rule::Reduce(reduced)) =
                (&step.rule, &proof.steps[next].rule)
            {
                let other = |goal: Equation| if position.right { goal.left } else { goal.right };
                tree.absorbed[next] = other(*reduced) == other(step.goal);
            }
        }
        tree
    }

    /// The step that takes up the last subgoal.
    pub fn next(&self, at: usize) -> usize {
        self.steps[at].subgoals.last().map_or(at, |subgoal| subgoal.step.index())
    }

    /// The steps that take up all subgoals but the last.
    pub fn side_goals(&self, at: usize) -> impl Iterator<Item = usize> {
        let subgoals = self.steps[at].subgoals.split_last().map_or(&[][..], |(_, rest)| rest);
        subgoals.iter().map(|subgoal| subgoal.step.index())
    }

    /// The conclusion of each hypothesis of a step.
    pub fn conclusions(&self, at: usize) -> Vec<Equation> {
        self.hypotheses_at(at).iter().map(|hypothesis| hypothesis.conclusion).collect()
    }

    /// The hypotheses of a step.
    pub fn hypotheses_at(&self, mut at: usize) -> Vec<&'p Statement> {
        let mut way = Vec::new();
        while let Some((parent, subgoal)) = self.parents[at] {
            way.push(subgoal);
            at = parent;
        }
        let initial = if let Rule::Induct(_) = self.steps[at].rule { &[] } else { self.hypotheses };
        let mut known: Vec<&Statement> = initial.iter().collect();
        for subgoal in way.into_iter().rev() {
            for (index, changed) in &subgoal.changed {
                if let Some(old) = known.get_mut(*index) {
                    *old = changed;
                }
            }
            known.extend(&subgoal.added);
        }
        known
    }
}

pub fn side(goal: Equation, position: &Position) -> TermId {
    if position.right { goal.right } else { goal.left }
}

/// The terms above a position, and the one at it.
pub fn descent(certificate: &Certificate, goal: Equation, at: &Position) -> (Vec<TermId>, TermId) {
    let mut above = Vec::new();
    let mut term = side(goal, at);
    for &index in &at.path {
        above.push(term);
        term = certificate[term].args[index];
    }
    (above, term)
}

pub fn is_polynomial(certificate: &Certificate, term: TermId) -> bool {
    matches!(certificate[term].head, Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul))
}
