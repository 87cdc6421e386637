//! Proves functional programs equivalent and certifies the proof.

mod logic;
mod print;
mod read;
