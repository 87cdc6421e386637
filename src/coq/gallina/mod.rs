//! The terms of Coq, and the declarations that a live Coq prints.

pub(crate) mod syntax;
