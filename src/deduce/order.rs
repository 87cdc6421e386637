//! The lexicographic path order that orients equations.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::Theory;
use crate::logic::{Head, Term};

/// Above this size terms are compared by size alone, since the path order is quadratic.
const LARGEST: u32 = 150;

struct Comparison {
    /// Whether variables count as constants.
    ground: bool,
    /// The pairs compared so far; without them the order takes exponential time.
    known: FxHashMap<(Term, Term), bool>,
}

impl Comparison {
    fn new(ground: bool) -> Comparison {
        Comparison { ground, known: FxHashMap::default() }
    }
}

impl Theory {
    /// Whether every instance of `a` is greater than the same instance of `b`.
    pub(crate) fn always_greater(&self, a: Term, b: Term) -> bool {
        self.program.size(a).max(self.program.size(b)) <= LARGEST
            && self.path_greater(a, b, &mut Comparison::new(false))
    }

    /// A total order on terms, in which variables are constants, above only the starting values.
    pub(crate) fn greater(&self, a: Term, b: Term) -> bool {
        let sizes = [a, b].map(|term| self.program.size(term));
        if sizes[0].max(sizes[1]) > LARGEST {
            return (sizes[0], a) > (sizes[1], b);
        }
        self.path_greater(a, b, &mut Comparison::new(true))
    }

    fn path_greater(&self, a: Term, b: Term, comparison: &mut Comparison) -> bool {
        let program = &self.program;
        let (head, other) = (program.head(a), program.head(b));
        if a == b || !comparison.ground && matches!(head, Head::Var(_)) {
            return false;
        }
        if !comparison.ground && matches!(other, Head::Var(_)) {
            return program.contains(a, b);
        }
        let large = program.depth(a) + program.depth(b) > 6;
        if large && let Some(&known) = comparison.known.get(&(a, b)) {
            return known;
        }
        let (left, right) = (program.args(a), program.args(b));
        let leads = match self.precedence(head, other).then(left.len().cmp(&right.len())) {
            Ordering::Equal => {
                let main =
                    program.as_call(a).and_then(|fun| self.recursion_ref(fun)?.matched.first());
                let mut positions = main.copied().into_iter().chain(0..left.len());
                let differing = positions.find(|&at| left[at] != right[at]);
                differing.is_some_and(|at| self.path_greater(left[at], right[at], comparison))
            }
            order => order == Ordering::Greater,
        };
        let greater = if leads {
            right.iter().all(|&arg| self.path_greater(a, arg, comparison))
        } else {
            left.iter().any(|&arg| arg == b || self.path_greater(arg, b, comparison))
        };
        if large {
            comparison.known.insert((a, b), greater);
        }
        greater
    }

    /// Whether it is where an accumulator starts: a bare constructor, zero or one.
    fn is_origin(&self, head: Head) -> bool {
        match head {
            Head::Ctor(ctor) => self.program[ctor].fields.is_empty(),
            Head::Int(id) => {
                self.program.integer(id).is_zero() || self.program.integer(id).is_one()
            }
            _ => false,
        }
    }

    fn precedence(&self, a: Head, b: Head) -> Ordering {
        let rank = |fun| self.recursion_ref(fun).map(|known| known.rank);
        match (a, b) {
            (Head::Call(f), Head::Call(g)) => rank(f).cmp(&rank(g)).then(f.cmp(&g)),
            _ => (!self.is_origin(a), a).cmp(&(!self.is_origin(b), b)),
        }
    }
}
