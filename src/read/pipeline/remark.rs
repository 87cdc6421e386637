//! What the reader has to say about a query that it does not refuse.

use crate::read::error::Cause;
use crate::read::position::{Pos, line_ends};

/// A sentence about one place: the subject, its line, and the predicate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Remark {
    at: Pos,
    subject: &'static str,
    predicate: String,
}

pub(super) const ASSERTION: &str = "the assertion";
pub(super) const DEFINITION: &str = "the recursive definition";

impl Remark {
    pub(super) fn new(subject: &'static str, at: Pos, predicate: impl Into<String>) -> Remark {
        Remark { at, subject, predicate: predicate.into() }
    }

    /// That something is left out, if the cause is a limit of the logic and not a mistake.
    pub(super) fn left_out(subject: &'static str, at: Pos, cause: &Cause) -> Option<Remark> {
        let predicate = match cause {
            Cause::InnerQuantifier => "has an inner quantifier, and is not used".to_owned(),
            Cause::Unsupported(what) => format!("needs {what}, and is not used"),
            _ => return None,
        };
        Some(Remark::new(subject, at, predicate))
    }
}

/// The sentences, in the order of their places and without repeats.
pub(super) fn sentences(mut remarks: Vec<Remark>, text: &str) -> Vec<String> {
    remarks.sort_unstable();
    remarks.dedup();
    let mut line = 1;
    let mut counted = 0;
    let sentence = |Remark { at, subject, predicate }| {
        let passed = text.get(counted..at.index()).unwrap_or_default();
        line += line_ends(passed);
        counted = at.index();
        format!("{subject} on line {line} {predicate}")
    };
    remarks.into_iter().map(sentence).collect()
}
