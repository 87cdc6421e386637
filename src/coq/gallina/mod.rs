//! The terms of Coq, and the declarations that a live Coq prints.

mod display;
pub(crate) mod library;
mod parse;
mod reports;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod variables;
