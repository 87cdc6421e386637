//! A program written against the first release, commit 1f619dd, which must keep working.
//!
//! Most of it is checked by compiling. It names each public item with its signature and traits,
//! matches each exhaustive enum without a wildcard, and takes each open struct apart without `..`.
//! If a change breaks it, mend the change: these files only ever grow.

#[macro_use]
mod shapes;

mod command_line;
mod export;
mod kernel;
mod logic;
mod proof;
mod prover;
