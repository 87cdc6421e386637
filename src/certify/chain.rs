//! Equational reasoning, flattened into a list of rewrites and put in the order of writing.

use super::rewrite::{Direction, Goal, Rewrite, Side};
use super::scope::Scope;
use super::shorten::Chain;
use super::steps::Steps;
use crate::logic::{Equation, SortId};
use crate::proof::{Proof, Rule};

/// The rewrites of one side of the goal, while a proof is flattened.
struct Flattened {
    side: Side,
    rewrites: Vec<Rewrite>,
    /// The position that has been reached.
    path: Vec<usize>,
}

impl Flattened {
    fn new(side: Side) -> Self {
        Flattened { side, rewrites: Vec::new(), path: Vec::new() }
    }
}

/// How a goal is closed.
struct Plan {
    lefts: Vec<Rewrite>,
    rights: Vec<Rewrite>,
    /// The proof of the goal that the rewrites leave, unless its sides are the same.
    rest: Option<Proof>,
}

impl Steps<'_> {
    /// Closes the goal by rewriting its sides until they are the same, or until what remains of
    /// the proof is a step that is not equational.
    pub(super) fn chain(&mut self, scope: &mut Scope, proof: &Proof) {
        let claim = scope.claim(self.program, proof);
        let Plan { mut lefts, mut rights, rest } = self.plan(scope, proof, claim);
        // An impossible case closes any goal, so no rewrite is needed.
        let parts = lefts.iter().chain(&rights).map(|rewrite| &rewrite.proof);
        if let Some(absurd) = parts.chain(&rest).find(|part| part.closes_any_goal()) {
            return self.contradiction(scope, absurd);
        }
        if rest.is_none() && !self.meet_at_generalization(&mut lefts, &mut rights, Side::Right) {
            self.meet_at_generalization(&mut rights, &mut lefts, Side::Left);
        }
        let linear = rest.as_ref().filter(|rest| self.needs_linear(scope, rest));
        if linear.is_some() {
            for (start, rewrites) in [(claim.left, &mut lefts), (claim.right, &mut rights)] {
                let mut chain = Chain::shortened(self.program, start, std::mem::take(rewrites));
                chain.drop_rearrangements(self.program);
                *rewrites = chain.rewrites;
            }
        }
        let mut rewrites = self.in_writing_order(lefts, rights);
        if let Some(last) = rewrites.last_mut() {
            last.closes_goal = rest.is_none();
        }
        let mut goal = Goal::new(claim);
        for rewrite in &rewrites {
            self.rewrite(scope, &mut goal, rewrite);
        }
        self.write_reductions(&mut goal);
        if let Some(Rule::Linear { hypotheses, refutations }) = linear.and_then(Proof::rule) {
            self.linear(scope, hypotheses, refutations);
        } else if let Some(rest) = &rest {
            self.prove(scope, rest);
        } else {
            self.line(format_args!("refl"));
        }
    }

    fn needs_linear(&mut self, scope: &Scope, proof: &Proof) -> bool {
        let claim = scope.claim(self.program, proof);
        matches!(proof.rule(), Some(Rule::Linear { .. }))
            && claim.left != claim.right
            && !scope.knows(claim)
    }

    fn plan(&mut self, scope: &Scope, proof: &Proof, claim: Equation) -> Plan {
        let mut lefts = Flattened::new(Side::Left);
        let mut rights = Flattened::new(Side::Right);
        let mut rest = proof;
        while let Some(Rule::Sides { left, right, rest: inner }) = rest.rule() {
            self.flatten(scope, left, Direction::Forward, &mut lefts);
            self.flatten(scope, right, Direction::Forward, &mut rights);
            rest = inner;
        }
        rest = rest.before_detour().unwrap_or(rest);
        if rest.is_equational() {
            self.flatten(scope, rest, Direction::Forward, &mut lefts);
        }
        let mut lefts = Chain::shortened(self.program, claim.left, lefts.rewrites);
        let mut rights = Chain::shortened(self.program, claim.right, rights.rewrites);
        if !rest.is_equational() {
            let rest = Some(rest.clone());
            return Plan { lefts: lefts.rewrites, rights: rights.rewrites, rest };
        }
        lefts.gather_rings(self.program, Side::Left);
        rights.gather_rings(self.program, Side::Right);
        lefts.join(self.program, rights);
        self.divided(scope, lefts.rewrites)
    }

    /// Shares out between the sides the rewrites that lead from the left one to the right one.
    /// They meet at a step that would need a `have` and can close the goal instead, if there is one.
    fn divided(&self, scope: &Scope, mut lefts: Vec<Rewrite>) -> Plan {
        let mut steps = lefts.iter().enumerate().rev();
        let closing = steps.find_map(|(at, rewrite)| Some((at, self.as_closing(scope, rewrite)?)));
        let (others, rest) = match closing {
            Some((at, rest)) => {
                let others = lefts.split_off(at + 1);
                lefts.pop();
                (others, Some(rest))
            }
            None => (lefts.split_off(lefts.partition_point(|it| it.side == Side::Left)), None),
        };
        for rewrite in &mut lefts {
            rewrite.side = Side::Left;
        }
        let rights = others.into_iter().rev();
        let rights = rights.map(|it| Rewrite { side: Side::Right, ..it.reversed() }).collect();
        Plan { lefts, rights, rest }
    }

    /// A proof that is not equational of the goal `from = to`, if the rewrite has one.
    fn as_closing(&self, scope: &Scope, rewrite: &Rewrite) -> Option<Proof> {
        let Rewrite { proof, path, direction, from, to, .. } = rewrite;
        if !path.is_empty() || proof.is_equational() || scope.knows(Equation::new(*from, *to)) {
            return None;
        }
        match (direction, proof.rule()?) {
            (Direction::Forward, _) => Some(proof.clone()),
            // The two refutations of an equation change places with its sides.
            (Direction::Backward, Rule::Linear { hypotheses, refutations })
                if self.program.sort(*from) == SortId::INT =>
            {
                let refutations = refutations.iter().rev().cloned().collect();
                let rule = Rule::Linear { hypotheses: hypotheses.clone(), refutations };
                Some(Proof::by(proof.claim().flipped(), rule))
            }
            (Direction::Backward, _) => None,
        }
    }

    /// The rewrites that lead from the left side of the proof's claim to the right, unshortened.
    pub(super) fn rewrites_of(&mut self, scope: &Scope, proof: &Proof) -> Vec<Rewrite> {
        let mut flattened = Flattened::new(Side::Left);
        self.flatten(scope, proof, Direction::Forward, &mut flattened);
        flattened.rewrites
    }

    /// Appends the rewrites that lead from one side of the proof's claim to the other.
    fn flatten(
        &mut self,
        scope: &Scope,
        proof: &Proof,
        direction: Direction,
        chain: &mut Flattened,
    ) {
        if proof.left == proof.right {
            return;
        }
        let claim = scope.claim(self.program, proof);
        if claim.left == claim.right {
            return;
        }
        if let Some(start) = proof.before_detour().filter(|_| !scope.knows(claim)) {
            return self.flatten(scope, start, direction, chain);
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
                    proof: proof.clone(),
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
    fn in_writing_order(&self, lefts: Vec<Rewrite>, rights: Vec<Rewrite>) -> Vec<Rewrite> {
        // A side that ends by a fact at its root goes last, where the fact closes the goal.
        let at_root = |last: &Rewrite| last.path.is_empty() && !last.proof.is_reduction();
        let right_generalizes = rights.last().is_some_and(|last| self.generalizes(last));
        let left_goes_last = lefts.last().is_some_and(at_root) && !right_generalizes;
        let (first, mut second) = if left_goes_last { (rights, lefts) } else { (lefts, rights) };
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
    fn meet_at_generalization(
        &self,
        chain: &mut Vec<Rewrite>,
        other: &mut Vec<Rewrite>,
        other_side: Side,
    ) -> bool {
        let Some(at) = chain.iter().position(|rewrite| self.generalizes(rewrite)) else {
            return false;
        };
        // Both chains end in the same term, so the other can go on from there.
        for rewrite in chain.drain(at + 1..).rev() {
            other.push(Rewrite { side: other_side, ..rewrite.reversed() });
        }
        true
    }
}
