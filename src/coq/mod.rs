//! Filling the admitted proofs of a Coq file.

mod cite;
mod dictionary;
mod exact;
mod facts;
mod gallina;
mod phrase;
mod project;
mod replay;
mod script;
mod sentences;
mod session;
mod translate;
