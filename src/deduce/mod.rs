//! Deduction without induction: rewriting, congruence and arithmetic, each step with its proof.
//!
//! A [`Theory`] holds what is true everywhere, and a [`Context`] what is assumed on one branch of
//! a proof. The theory answers a question about a context by way of a short-lived simplifier.
//!
//! Terms are numbered as they are built, and their numbers break ties. Building the same terms
//! in another order is sound, but changes which proofs are found.

mod context;
mod embedding;
mod index;
mod isolate;
mod learn;
mod order;
mod orient;
mod pool;
mod quantifiers;
mod recursion;
mod rule;
mod simplify;
#[cfg(test)]
mod tests;
mod theory;
mod tuning;

pub(crate) use context::{Context, Implication};
pub(crate) use embedding::Embedding;
pub(crate) use pool::Fresh;
pub(crate) use theory::{Rulebook, Theory};
