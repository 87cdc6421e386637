//! What becomes of a file and of each of its admitted statements.

use std::time::Duration;

use crate::coq::project::ProjectError;

/// A file with the proofs that were found, which Coq has accepted as a whole.
#[derive(Debug)]
#[non_exhaustive]
pub struct FilledFile {
    /// The new contents.
    pub contents: Vec<u8>,
    /// The statements that were tried, in their order.
    pub statements: Vec<FillAnswer>,
}

/// The result for one admitted statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FillAnswer {
    /// The theorem's name.
    pub name: String,
    /// The line on which it starts in the input, counted from 1.
    pub line: usize,
    /// Its sentence, on one line and without comments.
    pub statement: String,
    /// How long the search and Coq's check of this proof took.
    pub time: Duration,
    /// What was found.
    pub verdict: FillVerdict,
    /// Its translation into SMT-LIB, if one was made.
    pub query: Option<String>,
    /// The certificate for that query, if the search settled it.
    pub certificate: Option<String>,
}

/// Whether an admitted statement holds. All terms are in Coq's syntax.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FillVerdict {
    /// The file now has its proof.
    #[non_exhaustive]
    Proved {
        /// The helper lemmas above it, each with its statement.
        lemmas: Vec<NamedTerm>,
        /// The admitted statements and the user's axioms that the proof rests on.
        assumptions: Vec<NamedTerm>,
        /// The standard library's axioms that it rests on.
        axioms: Vec<String>,
    },
    /// Coq has confirmed that it fails where its variables have these values.
    Refuted(Vec<NamedTerm>),
    /// It stays admitted.
    #[non_exhaustive]
    Unknown {
        /// Why.
        reason: String,
        /// The goal that the search could not get past.
        subgoal: Option<String>,
        /// Lemmas that are worth trying.
        conjectures: Vec<String>,
    },
    /// It uses this construct, which cannot be translated.
    Unsupported(String),
}

impl FillVerdict {
    pub(super) fn unknown(reason: impl ToString) -> FillVerdict {
        FillVerdict::Unknown { reason: reason.to_string(), subgoal: None, conjectures: Vec::new() }
    }
}

/// A lemma with its statement, or a variable with its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedTerm {
    /// Its name in Coq.
    pub name: String,
    /// The statement or the value.
    pub term: String,
}

/// Why a file has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FillError {
    /// The file cannot be read.
    #[error("cannot read: {0}")]
    Read(#[source] std::io::Error),
    /// The file does not compile as it is. This is what Coq said.
    #[error("{0}")]
    DoesNotCompile(String),
    /// Coq is missing, or the project cannot be read, or a file that is required does not compile.
    #[error("{0}")]
    Setup(String),
    /// A bug in equicert, or a thread that the system refused.
    #[error(transparent)]
    Internal(crate::Error),
}

impl From<ProjectError> for FillError {
    fn from(error: ProjectError) -> FillError {
        FillError::Setup(error.to_string())
    }
}
