//! Queries that tempt a prover into a wrong verdict, run through the library.

mod assumptions;
mod open;
mod rare;
mod reading;
mod scripts;
mod support;
