//! An order of functions and facts that follows from the goals, not from names or from the file.
//! The search breaks ties by ids, so this keeps it from depending on how a query was laid out.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::builder::{Builder, Fact, functions_in};
use crate::logic::{FunId, Head, Origin, Term};

#[derive(Default)]
pub(super) struct Order {
    pub functions: Vec<FunId>,
    /// Positions in the builder's facts.
    pub facts: Vec<usize>,
    places: FxHashMap<FunId, usize>,
}

/// Where a fact goes. Equations come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// By its function's place, which is `usize::MAX` while it has none.
    Equation { place: usize },
    /// The hash knows functions only by their place so far.
    Other { size: usize, hash: u64 },
}

impl Builder<'_> {
    /// The functions that the goals need, then those of the facts, then the query's other definitions.
    pub(super) fn canonical_order(&mut self) -> Order {
        let mut order = Order::default();
        let mut equations: FxHashMap<FunId, Vec<usize>> = FxHashMap::default();
        for at in self.sorted_facts(&order) {
            if let Some(fun) = self.facts[at].defines {
                equations.entry(fun).or_default().push(at);
            }
        }
        let stated = self.goals.iter().flat_map(|goal| goal.statement.terms());
        self.reach(functions_in(&self.program, stated).collect(), &equations, &mut order);
        order.facts = self.sorted_facts(&order);
        let stated = order.facts.iter().flat_map(|&at| self.facts[at].statement.terms());
        let program = &self.program;
        let defined = |&fun: &FunId| {
            program[fun].origin == Origin::Query && program[fun].definition.is_some()
        };
        let rest = functions_in(program, stated).chain(program.function_ids().filter(defined));
        self.reach(rest.collect(), &equations, &mut order);
        order
    }

    fn reach(
        &mut self,
        mut open: Vec<FunId>,
        equations: &FxHashMap<FunId, Vec<usize>>,
        order: &mut Order,
    ) {
        open.reverse();
        while let Some(fun) = open.pop() {
            if order.places.contains_key(&fun) {
                continue;
            }
            order.places.insert(fun, order.functions.len());
            order.functions.push(fun);
            self.define_accessor(fun);
            let own = equations.get(&fun).into_iter().flatten();
            let stated = own.flat_map(|&at| self.facts[at].statement.terms());
            let terms = self.meaning_of(fun).into_iter().chain(stated);
            open.extend(functions_in(&self.program, terms));
            if let Some(quantified) = &self.notes[fun.index()].quantified {
                open.extend(quantified.witnesses.iter().rev());
            }
        }
    }

    /// Equations by their function, each function's in the order written; then the other facts,
    /// small ones first.
    fn sorted_facts(&self, order: &Order) -> Vec<usize> {
        let mut positions: Vec<usize> = (0..self.facts.len()).collect();
        positions.sort_by_cached_key(|&at| match self.facts[at].defines {
            Some(fun) => {
                Rank::Equation { place: order.places.get(&fun).copied().unwrap_or(usize::MAX) }
            }
            None => self.rank_by_shape(&self.facts[at], order),
        });
        positions
    }

    fn rank_by_shape(&self, fact: &Fact, order: &Order) -> Rank {
        let program = &self.program;
        let terms = program.subterms(fact.statement.terms());
        let mut hashes: FxHashMap<Term, u64> = FxHashMap::default();
        for (at, &term) in terms.iter().enumerate() {
            let root = match program.head(term) {
                Head::Var(_) => FxBuildHasher.hash_one(at),
                Head::Int(_) => FxBuildHasher.hash_one(program.as_int(term)),
                Head::Call(fun) | Head::Partial(fun) => {
                    FxBuildHasher.hash_one(order.places.get(&fun))
                }
                head => FxBuildHasher.hash_one(head),
            };
            let args: Vec<u64> = program.args(term).iter().map(|arg| hashes[arg]).collect();
            hashes.insert(term, FxBuildHasher.hash_one((root, args)));
        }
        let sides: Vec<u64> = fact.statement.terms().map(|side| hashes[&side]).collect();
        Rank::Other { size: terms.len(), hash: FxBuildHasher.hash_one(sides) }
    }
}
