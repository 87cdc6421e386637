//! How each function recurses: its equations as rules, and which arguments drive it.

mod admit;
mod analyse;
mod equations;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use self::admit::admit;
pub(super) use self::analyse::is_scalar;
use super::rule::Rule;
use crate::logic::{Assumption, AssumptionId, FunId, Head, Program, Term};

/// A function's place in the precedence: its class, its height in the call graph, and its number
/// in order of admission. A greater function is rewritten into smaller ones.
pub(crate) type Rank = (u8, u32, usize);

/// What is known of one function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recursion {
    pub rules: Vec<Rule>,
    /// The functions that it calls, in order of occurrence.
    pub callees: Vec<FunId>,
    /// The functions that it is mutually recursive with, itself too; empty without recursion.
    pub group: Vec<FunId>,
    /// The positions that it matches on, the one that it recurses on first.
    pub matched: Vec<usize>,
    /// The positions that it does not match on and that a recursive call changes.
    pub accumulators: Vec<usize>,
    /// Whether every recursive call is on a direct field of its first matched argument.
    pub one_step: bool,
    pub rank: Rank,
}

impl Recursion {
    pub(crate) fn is_recursive(&self) -> bool {
        !self.group.is_empty()
    }
}

/// What is known of the functions admitted so far.
#[derive(Clone, Default)]
pub(super) struct Recursions {
    by_function: Vec<Option<Arc<Recursion>>>,
    admitted: usize,
    /// The assumptions that are the equations of each constrained function.
    constraints: FxHashMap<FunId, Vec<AssumptionId>>,
}

impl Recursions {
    pub(super) fn new(assumptions: &[Assumption]) -> Recursions {
        let mut recursions = Recursions::default();
        for (at, assumption) in assumptions.iter().enumerate() {
            if let Some(fun) = assumption.defines {
                recursions.constraints.entry(fun).or_default().push(AssumptionId::new(at));
            }
        }
        recursions
    }

    pub(super) fn get(&self, fun: FunId) -> Option<&Arc<Recursion>> {
        self.by_function.get(fun.index())?.as_ref()
    }

    /// The function's equations; none if it has not been admitted.
    pub(super) fn rules(&self, fun: FunId) -> &[Rule] {
        self.get(fun).map_or(&[], |recursion| &recursion.rules)
    }

    /// These functions and all that they call, breadth first.
    pub(super) fn closure(&self, mut functions: Vec<FunId>) -> Vec<FunId> {
        let mut next = 0;
        while let Some(&fun) = functions.get(next) {
            next += 1;
            let Some(recursion) = self.get(fun) else { continue };
            for &callee in &recursion.callees {
                if !functions.contains(&callee) {
                    functions.push(callee);
                }
            }
        }
        functions
    }

    fn insert(&mut self, fun: FunId, recursion: Recursion) {
        if self.by_function.len() <= fun.index() {
            self.by_function.resize(fun.index() + 1, None);
        }
        self.by_function[fun.index()] = Some(Arc::new(recursion));
        self.admitted += 1;
    }
}

/// The functions that the terms mention directly, outermost first.
pub(super) fn functions_in(program: &Program, roots: impl IntoIterator<Item = Term>) -> Vec<FunId> {
    let mut functions = Vec::new();
    for term in program.subterms(roots).into_iter().rev() {
        if let Head::Call(fun) | Head::Partial(fun) = program.head(term)
            && !functions.contains(&fun)
        {
            functions.push(fun);
        }
    }
    functions
}

/// The terms of a function's equation other than the call that it defines, which comes first.
fn body_terms(rule: &Rule) -> impl Iterator<Item = Term> {
    rule.statement.terms().skip(1)
}
