//! Polynomials over the integers, and refutation of linear bounds.

mod bound;
mod eliminate;
mod history;
mod polynomial;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use bound::Bound;
pub(crate) use eliminate::refute;
pub(crate) use polynomial::{Monomial, Polynomial};
