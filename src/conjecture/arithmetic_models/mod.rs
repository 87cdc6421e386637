//! Arithmetic models: a map from each counting datatype to the integers, and a formula for each
//! function on it. This strategy looks at no subgoal; the line in integers proves its lemmas first.

mod embedding;
mod formula;
mod readings;

pub(crate) use embedding::{best_embedding, embedding_laws};
pub(crate) use formula::{compute_by, formula};
pub(crate) use readings::counting_sorts;
