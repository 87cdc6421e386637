//! Proves functional programs equivalent and certifies the proof.

mod arith;
mod certify;
mod conjecture;
mod deduce;
mod eval;
mod induct;
mod logic;
mod print;
mod proof;
mod read;
mod search;
mod synth;
