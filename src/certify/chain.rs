//! Equational reasoning, flattened into a list of rewrites and put in the order of writing.

use super::rewrite::{Direction, Goal, Rewrite, Side};
use super::scope::Scope;
use super::steps::Steps;
use crate::proof::{Proof, Rule};

/// The rewrites of one side of the goal, in order.
struct Chain<'p> {
    side: Side,
    rewrites: Vec<Rewrite<'p>>,
    /// While a proof is flattened, the position that has been reached.
    path: Vec<usize>,
}

impl Chain<'_> {
    fn new(side: Side) -> Self {
        Chain { side, rewrites: Vec::new(), path: Vec::new() }
    }

    /// Whether it ends by replacing the whole side, other than by a reduction.
    fn ends_at_root(&self) -> bool {
        self.rewrites.last().is_some_and(|last| last.path.is_empty() && !last.proof.is_reduction())
    }
}

impl Steps<'_> {
    /// Closes the goal by rewriting its sides until they are the same, or until what remains of
    /// the proof is a step that is not equational.
    pub(super) fn chain(&mut self, scope: &mut Scope, proof: &Proof) {
        let mut goal = Goal::new(scope.claim(self.program, proof));
        let mut lefts = Chain::new(Side::Left);
        let mut rights = Chain::new(Side::Right);
        let mut rest = proof;
        while let Some(Rule::Sides { left, right, rest: inner }) = rest.rule() {
            self.flatten(scope, left, Direction::Forward, &mut lefts);
            self.flatten(scope, right, Direction::Forward, &mut rights);
            rest = inner;
        }
        let is_equational = !matches!(
            rest.rule(),
            Some(Rule::Cases { .. } | Rule::Absurd(_) | Rule::Linear { .. })
        );
        if is_equational {
            self.flatten(scope, rest, Direction::Forward, &mut lefts);
            if !self.meet_at_generalization(&mut lefts, &mut rights) {
                self.meet_at_generalization(&mut rights, &mut lefts);
            }
        }
        let mut rewrites = self.in_writing_order(lefts, rights);
        if is_equational && let Some(last) = rewrites.last_mut() {
            last.closes_goal = true;
        }
        for rewrite in &rewrites {
            self.rewrite(scope, &mut goal, rewrite);
        }
        // An impossible case closes any goal, so its last reductions are not needed.
        if let Some(Rule::Absurd(clash)) = rest.rule() {
            return self.clash(scope, clash);
        }
        self.write_reductions(&mut goal);
        if is_equational {
            self.line(format_args!("refl"));
        } else {
            self.prove(scope, rest);
        }
    }

    /// Appends the rewrites that lead from one side of the proof's claim to the other.
    fn flatten<'p>(
        &mut self,
        scope: &Scope,
        proof: &'p Proof,
        direction: Direction,
        chain: &mut Chain<'p>,
    ) {
        if proof.left == proof.right {
            return;
        }
        let claim = scope.claim(self.program, proof);
        if claim.left == claim.right {
            return;
        }
        // A claim that is a hypothesis takes one rewrite, however it was derived.
        match proof.rule().filter(|_| !scope.knows(claim)) {
            Some(Rule::Symmetry(inner)) => self.flatten(scope, inner, direction.reversed(), chain),
            Some(Rule::Chain(first, second)) => {
                let (first, second) = direction.order(first, second);
                self.flatten(scope, first, direction, chain);
                self.flatten(scope, second, direction, chain);
            }
            Some(Rule::Sides { left, right, rest }) => {
                let (start, end) = direction.order(left, right);
                self.flatten(scope, start, Direction::Forward, chain);
                self.flatten(scope, rest, direction, chain);
                self.flatten(scope, end, Direction::Backward, chain);
            }
            Some(Rule::Congruence(parts)) => {
                for (at, part) in parts.iter().enumerate() {
                    chain.path.push(at);
                    self.flatten(scope, part, direction, chain);
                    chain.path.pop();
                }
            }
            _ => {
                let (from, to) = direction.order(claim.left, claim.right);
                chain.rewrites.push(Rewrite {
                    proof,
                    side: chain.side,
                    path: chain.path.clone(),
                    direction,
                    from,
                    to,
                    closes_goal: false,
                });
            }
        }
    }

    /// The rewrites of both sides in one list. The sides are independent, so this only decides how
    /// the proof reads.
    fn in_writing_order<'p>(&self, lefts: Chain<'p>, rights: Chain<'p>) -> Vec<Rewrite<'p>> {
        // A side that ends by a fact at its root goes last, where the fact closes the goal.
        let right_generalizes = rights.rewrites.last().is_some_and(|last| self.generalizes(last));
        let (first, mut second) = if lefts.ends_at_root() && !right_generalizes {
            (rights.rewrites, lefts.rewrites)
        } else {
            (lefts.rewrites, rights.rewrites)
        };
        // The opening reductions of both sides go together, so that they make one step.
        let reductions = second.iter().take_while(|rewrite| rewrite.proof.is_reduction()).count();
        let mut rewrites: Vec<Rewrite> = second.drain(..reductions).collect();
        rewrites.extend(first);
        rewrites.extend(second);
        rewrites
    }

    /// Whether it replaces a whole side by a lemma that was found by generalization.
    fn generalizes(&self, rewrite: &Rewrite) -> bool {
        let Some(Rule::Use { fact, .. }) = rewrite.proof.rule() else { return false };
        rewrite.path.is_empty() && self.text.generalizations.contains_key(fact)
    }

    /// If a generalization rewrites one side as a whole, undoes the later rewrites of that side on
    /// the other instead, so that the goal becomes an instance of the lemma. Reports whether one does.
    fn meet_at_generalization<'p>(&self, chain: &mut Chain<'p>, other: &mut Chain<'p>) -> bool {
        let Some(at) = chain.rewrites.iter().position(|rewrite| self.generalizes(rewrite)) else {
            return false;
        };
        // Both chains end in the same term, so the other can go on from there.
        for rewrite in chain.rewrites.drain(at + 1..).rev() {
            other.rewrites.push(Rewrite {
                side: other.side,
                direction: rewrite.direction.reversed(),
                from: rewrite.to,
                to: rewrite.from,
                ..rewrite
            });
        }
        true
    }
}
