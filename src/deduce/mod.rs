//! Deduction without induction: rewriting, congruence and arithmetic, each step with its proof.

mod arithmetic;
mod assume;
mod blocker;
mod builtin;
mod context;
mod learn;
mod normalize;
mod order;
mod pool;
mod recursion;
mod rule;
mod theory;

pub(crate) use context::{Context, Implication};
pub(crate) use pool::Fresh;
pub(crate) use theory::{Embedding, Rulebook, Theory};
