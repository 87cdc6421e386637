//! The lexicographic path order that orients equations.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::recursion::Recursions;
use super::tuning::{DEEPEST_UNCACHED_PAIR, LARGEST_PATH_ORDERED};
use crate::logic::{Head, Program, Term};

#[derive(Clone, Copy)]
pub(super) struct TermOrder<'a> {
    program: &'a Program,
    recursions: &'a Recursions,
}

impl<'a> TermOrder<'a> {
    pub(super) fn new(program: &'a Program, recursions: &'a Recursions) -> Self {
        TermOrder { program, recursions }
    }

    /// Whether every instance of `a` is greater than the same instance of `b`.
    pub(super) fn always_greater(self, a: Term, b: Term) -> bool {
        !self.too_large(a, b) && Comparison::new(self, Variables::Unknown).greater(a, b)
    }

    /// A total order on terms, in which variables are constants, above only the initial values.
    pub(super) fn greater(self, a: Term, b: Term) -> bool {
        if self.too_large(a, b) {
            return (self.program.size(a), a) > (self.program.size(b), b);
        }
        Comparison::new(self, Variables::Constant).greater(a, b)
    }

    fn too_large(self, a: Term, b: Term) -> bool {
        self.program.size(a).max(self.program.size(b)) > LARGEST_PATH_ORDERED
    }

    fn precedence(self, a: Head, b: Head) -> Ordering {
        if let (Head::Call(f), Head::Call(g)) = (a, b) {
            let rank = |fun| self.recursions.get(fun).map(|recursion| recursion.rank);
            return rank(f).cmp(&rank(g)).then(f.cmp(&g));
        }
        // Initial values are least. Otherwise the order of `Head`'s variants decides.
        self.is_initial_value(b).cmp(&self.is_initial_value(a)).then(a.cmp(&b))
    }

    /// Whether it is where an accumulator starts: a bare constructor, zero or one.
    fn is_initial_value(self, head: Head) -> bool {
        match head {
            Head::Ctor(ctor) => self.program[ctor].fields.is_empty(),
            Head::Int(id) => {
                let value = self.program.integer(id);
                value.is_zero() || value.is_one()
            }
            _ => false,
        }
    }

    /// The argument that is compared before the others: the one that a call recurses on.
    fn main_position(self, term: Term) -> Option<usize> {
        self.recursions.get(self.program.as_call(term)?)?.matched.first().copied()
    }
}

/// What a variable stands for in a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variables {
    Unknown,
    Constant,
}

/// One comparison in progress.
struct Comparison<'a> {
    order: TermOrder<'a>,
    variables: Variables,
    /// The pairs compared so far; without them the order takes exponential time.
    cache: FxHashMap<(Term, Term), bool>,
}

impl<'a> Comparison<'a> {
    fn new(order: TermOrder<'a>, variables: Variables) -> Self {
        Comparison { order, variables, cache: FxHashMap::default() }
    }

    fn greater(&mut self, a: Term, b: Term) -> bool {
        let program = self.order.program;
        if a == b {
            return false;
        }
        if self.variables == Variables::Unknown {
            if program.as_var(a).is_some() {
                return false;
            }
            if program.as_var(b).is_some() {
                return program.contains(a, b);
            }
        }
        let cached = program.depth(a) + program.depth(b) > DEEPEST_UNCACHED_PAIR;
        if cached && let Some(&known) = self.cache.get(&(a, b)) {
            return known;
        }
        let greater = if self.greater_at_root(a, b) {
            program.args(b).iter().all(|&arg| self.greater(a, arg))
        } else {
            program.args(a).iter().any(|&arg| arg == b || self.greater(arg, b))
        };
        if cached {
            self.cache.insert((a, b), greater);
        }
        greater
    }

    /// Whether `a` has the greater symbol, or the same one and the greater of the first
    /// arguments that differ.
    fn greater_at_root(&mut self, a: Term, b: Term) -> bool {
        let program = self.order.program;
        let (left, right) = (program.args(a), program.args(b));
        let symbols = self.order.precedence(program.head(a), program.head(b));
        match symbols.then(left.len().cmp(&right.len())) {
            Ordering::Greater => true,
            Ordering::Less => false,
            Ordering::Equal => {
                let mut positions = self.order.main_position(a).into_iter().chain(0..left.len());
                let differing = positions.find(|&at| left[at] != right[at]);
                differing.is_some_and(|at| self.greater(left[at], right[at]))
            }
        }
    }
}
