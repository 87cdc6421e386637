//! From the bytes of a query to the problems it poses.
//!
//! Both languages parse into one [`surface`] tree. Then come type inference ([`infer`]),
//! instantiation at the types in use ([`instantiate`]), lowering to terms and decision trees
//! ([`lower`]), definitions from asserted [`equations`], the [`termination`] check, and the copy
//! of what is still needed under its final names ([`finish`]).

mod builder;
mod coverage;
mod decode;
mod eq;
mod equations;
mod error;
mod finish;
mod infer;
mod instantiate;
mod limits;
mod lower;
mod names;
mod order;
mod pipeline;
mod remark;
mod smt;
mod spell;
mod surface;
mod termination;
#[cfg(test)]
mod tests;

pub(crate) use decode::utf8_or_latin1;
pub(crate) use eq::is_identifier as is_eq_identifier;
pub use error::ReadError;
pub(crate) use smt::is_simple_symbol as is_smt_symbol;

use crate::logic::{Problem, Syntax};
use error::{Cause, Result};
use pipeline::Pipeline;
use surface::{Item, Pos};

/// Reads the query called `name`. Needs a stack of 256 MB for the deepest input it accepts.
pub(crate) fn read(name: &str, bytes: &[u8]) -> std::result::Result<Vec<Problem>, ReadError> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(ReadError::new(name, "", &Cause::TooLarge("the file").at(Pos::START)));
    }
    let text = decode::text(bytes);
    problems(decode::syntax(name, &text), &text)
        .map_err(|fault| ReadError::new(name, &text, &fault))
}

fn problems(syntax: Syntax, text: &str) -> Result<Vec<Problem>> {
    let mut pipeline = Pipeline::new(syntax, text);
    let mut problems = Vec::new();
    let mut pose = |items: &[&Item]| pipeline.problem(items).map(|problem| problems.push(problem));
    match syntax {
        Syntax::Eq => eq::parse(text)
            .and_then(|items| pose(&items.iter().collect::<Vec<_>>()))
            .map_err(|fault| eq::explain(text, fault))?,
        Syntax::SmtLib => smt::parse(text, &mut pose)?,
    }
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
        infer::module(Syntax::SmtLib, &items.collect::<Vec<_>>()).map(drop)
    };
    smt::for_each_state(text, &mut check).map_err(|fault| ReadError::new("", text, &fault))
}
