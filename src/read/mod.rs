//! From the bytes of a query to the problems it poses.
//!
//! Each [`language`] has a folder ([`eq`], [`smt`]) that only parses, to the one [`surface`] tree.
//! The [`pipeline`] that they share makes problems of that tree.

mod decode;
mod eq;
mod error;
mod language;
mod limits;
mod names;
mod pipeline;
mod position;
mod smt;
mod surface;
#[cfg(test)]
mod tests;

pub(crate) use decode::utf8_or_latin1;
pub(crate) use eq::is_identifier as is_eq_identifier;
pub use error::ReadError;
pub(crate) use smt::is_simple_symbol as is_smt_symbol;

use crate::logic::{Problem, Syntax};
use error::{Cause, Result};
use language::Language;
use pipeline::Pipeline;
use position::Pos;
use surface::Item;

/// Reads the query called `name`. Needs a stack of 256 MB for the deepest input it accepts.
pub(crate) fn read(name: &str, bytes: &[u8]) -> std::result::Result<Vec<Problem>, ReadError> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(ReadError::new(name, "", &Cause::TooLarge("the file").at(Pos::START)));
    }
    let text = decode::text(bytes);
    let language = match decode::syntax(name, &text) {
        Syntax::Eq => eq::LANGUAGE,
        Syntax::SmtLib => smt::LANGUAGE,
    };
    problems(&language, &text).map_err(|fault| ReadError::new(name, &text, &fault))
}

fn problems(language: &Language, text: &str) -> Result<Vec<Problem>> {
    let mut pipeline = Pipeline::new(language.rules, text);
    let mut problems = Vec::new();
    (language.parse)(text, &mut |items| {
        problems.push(pipeline.problem(items)?);
        Ok(())
    })?;
    if problems.iter().all(|problem| problem.goals.is_empty()) {
        return Err(Cause::NoGoal.at(Pos::new(text.trim_end().len())));
    }
    Ok(problems)
}

/// Parses and type-checks a script, without posing any problem. What is merely unsupported passes.
pub(crate) fn validate_smt(text: &str) -> std::result::Result<(), ReadError> {
    let mut check = |items: &[&Item]| {
        // Unlike goals, assertions may share a name and may be left out.
        let claims: Vec<_> =
            items.iter().map(|item| item.claim().cloned().map(Item::Assert)).collect();
        let items = items.iter().zip(&claims).map(|(&item, claim)| claim.as_ref().unwrap_or(item));
        pipeline::check_types(smt::LANGUAGE.rules, &items.collect::<Vec<_>>())
    };
    smt::for_each_state(text, &mut check).map_err(|fault| ReadError::new("", text, &fault))
}
