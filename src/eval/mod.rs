//! Running programs on values, to test a conjecture before any effort goes into proving it.
//!
//! A [`Machine`] compiles functions and applies them to [`Value`]s, which may have holes for
//! narrowing. A [`Tester`] gives every variable a fixed series of values, and runs claims on them.

mod cache;
mod compile;
mod distribution;
mod generate;
mod guess;
mod interpret;
mod invariants;
mod machine;
mod operators;
mod premises;
mod quantified;
mod tester;
#[cfg(test)]
mod tests;
mod tuning;
mod value;

pub(crate) use distribution::Distribution;
pub(crate) use guess::{Guess, Guessed, Traced};
pub(crate) use machine::Machine;
pub(crate) use tester::{Sample, Tester, Trial};
pub(crate) use value::{Layout, Shape, Value};
