//! Polynomials over the integers, and refutation of linear bounds.

mod eliminate;
mod polynomial;

pub(crate) use eliminate::{Bound, refute};
pub(crate) use polynomial::Polynomial;
