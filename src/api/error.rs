//! Everything that can keep a query from its answer.

use std::any::Any;
use std::{fmt, io};

use equicert_export::ExportError;
use equicert_kernel::Rejection;

use crate::read::ReadError;

/// A failure to read, prove or export.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The query has a mistake, or uses something that is not supported.
    Query(Box<ReadError>),
    /// The kernel rejected a certificate that the prover wrote. This is a bug in equicert.
    Rejected {
        /// The kernel's reason.
        rejection: Box<Rejection>,
        /// What the prover wrote.
        text: String,
    },
    /// The certificate is not about the query.
    Mismatch(super::Mismatch),
    /// Any other bug in equicert.
    Internal(String),
    /// The certificate cannot be exported.
    Export(ExportError),
    /// The system refused a thread.
    Thread(io::Error),
}

impl Error {
    /// What it means when the kernel does not accept a text that the prover wrote.
    pub(super) fn from_rejection(rejection: Rejection, text: String) -> Error {
        match rejection.is_verdict() {
            true => Error::Rejected { rejection: Box::new(rejection), text },
            false => Error::Thread(io::Error::other(rejection)),
        }
    }

    pub(super) fn from_panic(payload: Box<dyn Any + Send>) -> Error {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Error::Internal(message.unwrap_or("a panic").into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Query(mistake) => write!(f, "{mistake}"),
            Error::Rejected { rejection, .. } => {
                write!(
                    f,
                    "internal error: the kernel rejected the prover's certificate: {rejection}"
                )
            }
            Error::Mismatch(mismatch) => write!(f, "{mismatch}"),
            Error::Internal(message) => write!(f, "internal error: {message}"),
            Error::Export(error) => write!(f, "{error}"),
            Error::Thread(error) => write!(f, "cannot start a thread: {error}"),
        }
    }
}

impl std::error::Error for Error {}
