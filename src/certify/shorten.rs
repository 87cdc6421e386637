//! Shortening a list of rewrites. Each rewrite that is appended may undo earlier ones, do their
//! work as well as its own, or go in front of a `ring` step, which can then join a later one.

use super::position::{
    arithmetic_levels, is_discarded, is_inequality, is_ring_operation, only_place, overlap,
    replaced, same_polynomials, subterm,
};
use super::rewrite::{Direction, Rewrite, Side};
use crate::logic::{Program, SortId, Term};
use crate::proof::{Proof, Why};

/// How many earlier rewrites a new one is compared with. It keeps the time linear.
const LOOK_BACK: usize = 32;

/// The rewrites that lead from one term to another, in order.
pub(super) struct Chain {
    pub rewrites: Vec<Rewrite>,
    /// The term that they reach.
    pub end: Term,
}

impl Chain {
    /// A chain that does what these rewrites do to `start`, in no more steps.
    pub(super) fn shortened(program: &mut Program, start: Term, rewrites: Vec<Rewrite>) -> Chain {
        let mut chain = Chain { rewrites: Vec::with_capacity(rewrites.len()), end: start };
        for rewrite in rewrites {
            chain.push(program, rewrite);
        }
        chain
    }

    /// Goes on backwards through a chain that has the same end. What both do alike is cut.
    pub(super) fn join(&mut self, program: &mut Program, other: Chain) {
        for rewrite in other.rewrites.into_iter().rev() {
            // Reductions stay on their own sides, where they run in the direction of evaluation.
            let may_absorb = rewrite.is_ring();
            self.append(program, rewrite.reversed(), may_absorb);
        }
    }

    /// Makes one last step of the `ring` steps that no other step needs.
    pub(super) fn gather_rings(&mut self, program: &mut Program, side: Side) {
        if program.sort(self.end) == SortId::INT && self.rewrites.iter().any(Rewrite::is_ring) {
            self.append(program, self.idle_ring(side), true);
        }
    }

    /// Drops the steps that only rearrange the polynomials at the end, as `linear` does itself.
    pub(super) fn drop_rearrangements(&mut self, program: &mut Program) {
        if program.sort(self.end) == SortId::INT || is_inequality(program, self.end) {
            let mut ring = self.idle_ring(Side::Left);
            self.absorb(program, &mut ring);
            self.end = ring.from;
        }
    }

    /// A `ring` step on the whole of the end that changes nothing.
    fn idle_ring(&self, side: Side) -> Rewrite {
        Rewrite {
            proof: Proof { left: self.end, right: self.end, why: Why::Ring },
            side,
            path: Vec::new(),
            direction: Direction::Forward,
            from: self.end,
            to: self.end,
            closes_goal: false,
        }
    }

    fn push(&mut self, program: &mut Program, mut rewrite: Rewrite) {
        if let Some(ring) = self.take_ring_around(program, &mut rewrite) {
            self.push(program, rewrite);
            self.append(program, ring, true);
        } else {
            self.append(program, rewrite, true);
        }
    }

    fn append(&mut self, program: &mut Program, mut rewrite: Rewrite, may_absorb: bool) {
        let before = self.end;
        self.end = replaced(program, before, &rewrite.path, rewrite.to);
        if self.cut_loop(program, before, &rewrite.path) {
            return;
        }
        if may_absorb && (rewrite.is_ring() || rewrite.proof.is_reduction()) {
            self.absorb(program, &mut rewrite);
        }
        if rewrite.from != rewrite.to {
            self.rewrites.push(rewrite);
        }
    }

    /// The places in the list that a new rewrite is compared with, the latest first.
    fn recent(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.rewrites.len()).rev().take(LOOK_BACK)
    }

    /// A rewrite at `path` has just turned `before` into the end. If that restores a subterm,
    /// removes all that has been done in it since, and reports so.
    fn cut_loop(&mut self, program: &mut Program, mut before: Term, path: &[usize]) -> bool {
        let mut place = path;
        for at in self.recent() {
            let earlier = &self.rewrites[at];
            before = replaced(program, before, &earlier.path, earlier.from);
            if place.starts_with(&earlier.path) {
                place = &place[..earlier.path.len()];
            }
            if earlier.path.starts_with(place)
                && subterm(program, before, place) == subterm(program, self.end, place)
            {
                let since = self.rewrites.split_off(at);
                self.rewrites.extend(since.into_iter().filter(|it| !it.path.starts_with(place)));
                return true;
            }
        }
        false
    }

    /// Removes the earlier rewrites that a new `ring` step or reduction can do without, and starts
    /// it from the term that they would have changed.
    fn absorb(&mut self, program: &mut Program, last: &mut Rewrite) {
        for at in self.recent() {
            let earlier = &self.rewrites[at];
            let Some(inner) = earlier.path.strip_prefix(&last.path[..]) else { continue };
            if self.rewrites[at + 1..].iter().any(|later| overlap(&later.path, &earlier.path)) {
                continue;
            }
            let is_needless = if last.is_ring() {
                arithmetic_levels(program, last.from, inner) == inner.len()
                    && (earlier.is_ring() || same_polynomials(program, earlier.from, earlier.to))
            } else {
                earlier.proof.is_reduction() || is_discarded(program, last.from, inner)
            };
            if is_needless {
                last.from = replaced(program, last.from, inner, earlier.from);
                self.rewrites.remove(at);
            }
        }
    }

    /// If the rewrite is inside an atom that a `ring` step has only moved, takes that step out,
    /// points the rewrite at the atom's old place, and returns the step that must follow it.
    fn take_ring_around(&mut self, program: &mut Program, next: &mut Rewrite) -> Option<Rewrite> {
        let at = self.recent().find(|&at| overlap(&self.rewrites[at].path, &next.path))?;
        let ring = &self.rewrites[at];
        if !ring.is_ring()
            || next.is_ring()
            || self.rewrites[at + 1..].iter().any(|later| overlap(&later.path, &ring.path))
        {
            return None;
        }
        let inner = next.path.strip_prefix(&ring.path[..])?;
        let (to_atom, in_atom) = inner.split_at(arithmetic_levels(program, ring.to, inner));
        let atom = subterm(program, ring.to, to_atom);
        if is_ring_operation(program, atom) || program.as_int(atom).is_some() {
            return None;
        }
        only_place(program, ring.to, atom)?;
        let old_place = only_place(program, ring.from, atom)?;

        let mut ring = self.rewrites.remove(at);
        self.end = replaced(program, self.end, &ring.path, ring.from);
        let new_atom = replaced(program, atom, in_atom, next.to);
        ring.from = replaced(program, ring.from, &old_place, new_atom);
        ring.to = replaced(program, ring.to, to_atom, new_atom);
        next.path = [&ring.path[..], &old_place, in_atom].concat();
        Some(ring)
    }
}
