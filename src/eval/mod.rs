//! Running programs on values, to test a conjecture before any effort goes into proving it.

mod compile;
mod generate;
mod guess;
mod invariants;
mod machine;
mod premises;
mod tester;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use generate::Mood;
pub(crate) use guess::{Guess, Guessed};
pub(crate) use machine::Machine;
pub(crate) use tester::{Sample, Tester, Trial};
pub(crate) use value::{Layout, Shape, Value};
