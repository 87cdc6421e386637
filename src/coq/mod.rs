//! Filling the admitted proofs of a Coq file.

mod dictionary;
mod gallina;
mod phrase;
mod script;
mod sentences;
mod session;
mod translate;
