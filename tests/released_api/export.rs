//! The crate `equicert-export`.

use std::error::Error;
use std::io;

use equicert_export::{ExportError, is_reserved, to_coq, to_lean};
use equicert_kernel::Certificate;

use crate::shapes::Shareable;

const _: fn(&Certificate) -> Result<String, ExportError> = to_coq;
const _: fn(&Certificate) -> Result<String, ExportError> = to_lean;
const _: fn(&str) -> bool = is_reserved;

implement!([ExportError]: Error + Shareable);
const _: fn() -> ExportError = || ExportError::TooLarge;
const _: fn(io::Error) -> ExportError = ExportError::Thread;
