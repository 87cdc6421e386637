//! Deduction in one context. Rewriting, arithmetic and the proving of premises call one another,
//! so they share one type, with a file for each.

mod arithmetic;
mod assume;
mod blocker;
mod boolean;
mod builtin;
mod compute;
mod gate;
mod monomials;
mod normalize;
mod premises;

pub(super) use self::blocker::Blocker;
use super::embedding::Embeddings;
use super::index::RuleIndex;
use super::order::TermOrder;
use super::recursion::Recursions;
use super::{Context, Embedding, Theory};
use crate::logic::{Program, Term};
use crate::meter::Meter;

/// A theory and a context, for the length of one question. It builds terms, spends work and adds
/// to the context, but cannot change which facts are in use.
pub(super) struct Simplifier<'a> {
    program: &'a mut Program,
    meter: &'a mut Meter,
    context: &'a mut Context,
    recursions: &'a Recursions,
    rules: &'a RuleIndex,
    embeddings: &'a Embeddings,
    deepest_rewrite: u32,
    depth: Depth,
}

/// How many questions of each kind are waiting for the one in hand.
#[derive(Default)]
struct Depth {
    rewrites: u32,
    premises: u32,
    monomials: u32,
}

impl<'a> Simplifier<'a> {
    pub(super) fn new(theory: &'a mut Theory, context: &'a mut Context) -> Self {
        Simplifier {
            program: &mut theory.program,
            meter: &mut theory.meter,
            context,
            recursions: &theory.recursions,
            rules: &theory.rules,
            embeddings: &theory.embeddings,
            deepest_rewrite: theory.deepest,
            depth: Depth::default(),
        }
    }

    fn order(&self) -> TermOrder<'_> {
        TermOrder::new(self.program, self.recursions)
    }

    /// The embedding of the term's sort in the integers.
    fn embedding_for(&self, term: Term) -> Option<Embedding> {
        self.embeddings.get(&self.program.sort(term)).copied()
    }
}
