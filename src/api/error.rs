//! Everything that can keep a query from its answer.

use std::any::Any;
use std::io;

use equicert_export::ExportError;
use equicert_kernel::Rejection;

use crate::read::ReadError;

/// A failure to read, prove or export.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The query has a mistake, or uses something that is not supported.
    #[error(transparent)]
    Query(Box<ReadError>),
    /// The kernel rejected a certificate that the prover wrote. This is a bug in equicert.
    #[error("internal error: the kernel rejected the prover's certificate: {rejection}")]
    Rejected {
        /// The kernel's reason.
        #[source]
        rejection: Box<Rejection>,
        /// What the prover wrote.
        text: String,
    },
    /// The certificate is not about the query.
    #[error(transparent)]
    Mismatch(super::Mismatch),
    /// Any other bug in equicert.
    #[error("internal error: {0}")]
    Internal(String),
    /// The certificate cannot be exported.
    #[error(transparent)]
    Export(ExportError),
    /// The system refused a thread.
    #[error("cannot start a thread: {0}")]
    Thread(#[source] io::Error),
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

#[cfg(test)]
mod tests {
    use std::error::Error as _;

    use super::{Error, ExportError, io};

    #[test]
    fn the_refusal_of_a_thread_is_the_source() {
        let refusal = || io::Error::other("no room");
        let direct = Error::Thread(refusal());
        let in_export = Error::Export(ExportError::Thread(refusal()));
        assert_eq!(direct.to_string(), "cannot start a thread: no room");
        assert_eq!(in_export.to_string(), "cannot start a thread for the export: no room");
        for error in [direct, in_export] {
            assert!(error.source().is_some_and(|source| source.is::<io::Error>()));
        }
    }
}
