//! From the bytes of a query to the problems it poses.
//!
//! Both languages parse into one [`surface`] tree. Then come type inference ([`infer`]),
//! instantiation at the types in use ([`instantiate`]), lowering to terms and decision trees
//! ([`lower`]), definitions from asserted [`equations`], the [`termination`] check, and the copy
//! of what is still needed under its final names ([`finish`]).

mod coverage;
mod decode;
mod draft;
mod eq;
mod equations;
mod error;
mod finish;
mod graph;
mod infer;
mod instantiate;
mod limits;
mod lower;
mod names;
mod order;
mod smt;
mod spell;
mod surface;
mod termination;
#[cfg(test)]
mod tests;

pub(crate) use eq::is_identifier as is_eq_identifier;
pub use error::ReadError;
pub(crate) use smt::is_simple_symbol as is_smt_symbol;

use crate::logic::{Problem, Syntax};
use draft::Draft;
use error::{Cause, Result};
use names::Names;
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
    let mut reader = Reader { syntax, text, goal_names: Names::default(), work: 0 };
    let mut problems = Vec::new();
    let mut pose = |items: &[&Item]| reader.problem(items).map(|problem| problems.push(problem));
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

/// What the problems of one file share.
struct Reader<'a> {
    syntax: Syntax,
    text: &'a str,
    goal_names: Names,
    work: usize,
}

impl Reader<'_> {
    fn problem(&mut self, items: &[&Item]) -> Result<Problem> {
        let module = infer::module(self.syntax, items)?;
        let mut draft = Draft::new(&module, self.syntax, self.work + items.len());
        draft.lower_module()?;
        draft.check_datatypes()?;
        draft.quantify_constants();
        draft.recover_definitions()?;
        draft.build_trees()?;
        draft.settle_recursion()?;
        draft.lift_statements()?;
        self.work = draft.work;
        Ok(draft.finish(self.text, &mut self.goal_names))
    }
}
