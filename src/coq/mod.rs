//! Filling the admitted proofs of a Coq file.

mod cite;
mod dictionary;
mod document;
mod exact;
mod facts;
mod fill;
mod gallina;
mod holes;
mod phrase;
mod project;
mod replay;
mod script;
mod sentences;
mod session;
mod translate;

pub use fill::{
    FillAnswer, FillError, FillOptions, FillVerdict, FilledFile, NamedTerm, fill, fill_groups,
};
