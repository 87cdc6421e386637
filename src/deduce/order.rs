//! The lexicographic path order that orients equations.

use std::cmp::Ordering;

use super::Theory;
use crate::logic::{Head, Term};

/// Above this size terms are compared by size alone, since the path order is quadratic.
const LARGEST: u32 = 150;

impl Theory {
    /// Whether every instance of `a` is greater than the same instance of `b`.
    pub(crate) fn always_greater(&self, a: Term, b: Term) -> bool {
        self.program.size(a).max(self.program.size(b)) <= LARGEST && self.path_greater(a, b, false)
    }

    /// A total order on terms, in which variables are the smallest constants.
    pub(crate) fn greater(&self, a: Term, b: Term) -> bool {
        let sizes = [a, b].map(|term| self.program.size(term));
        if sizes[0].max(sizes[1]) > LARGEST {
            return (sizes[0], a) > (sizes[1], b);
        }
        self.path_greater(a, b, true)
    }

    fn path_greater(&self, a: Term, b: Term, ground: bool) -> bool {
        let program = &self.program;
        let (head, other) = (program.head(a), program.head(b));
        if a == b || !ground && matches!(head, Head::Var(_)) {
            return false;
        }
        if !ground && matches!(other, Head::Var(_)) {
            return program.contains(a, b);
        }
        let (left, right) = (program.args(a), program.args(b));
        let dominates = || right.iter().all(|&arg| self.path_greater(a, arg, ground));
        let holds = || left.iter().any(|&arg| arg == b || self.path_greater(arg, b, ground));
        match self.precedence(head, other).then(left.len().cmp(&right.len())) {
            Ordering::Greater => dominates(),
            Ordering::Less => holds(),
            Ordering::Equal => {
                let main =
                    program.as_call(a).and_then(|fun| self.recursion_ref(fun)?.matched.first());
                let mut positions = main.copied().into_iter().chain(0..left.len());
                let differing = positions.find(|&at| left[at] != right[at]);
                if differing.is_some_and(|at| self.path_greater(left[at], right[at], ground)) {
                    dominates()
                } else {
                    holds()
                }
            }
        }
    }

    fn precedence(&self, a: Head, b: Head) -> Ordering {
        let rank = |fun| self.recursion_ref(fun).map(|known| known.rank);
        match (a, b) {
            (Head::Call(f), Head::Call(g)) => rank(f).cmp(&rank(g)).then(f.cmp(&g)),
            _ => a.cmp(&b),
        }
    }
}
