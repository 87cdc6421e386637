//! Turns a checked certificate into a file for a proof assistant.
//!
//! A certificate's names are made safe, its theory and proofs are lowered to a script that belongs
//! to no assistant, and a printer spells that script. Nothing is searched for again.

mod budget;
mod coq;
mod host;
mod layout;
mod lean;
mod logic;
mod lower;
mod names;
mod script;
mod share;

use std::{io, panic, thread};

use equicert_kernel::Certificate;

pub use host::{CoqDeclaration, CoqHost, CoqStyle};

/// Enough for the deepest nesting that the budget allows. Only the pages in use are ever mapped.
const STACK_BYTES: usize = 512 << 20;
/// Where the system refuses that stack, it and the nesting allowed are divided by this.
const SMALL_STACK_DIVISOR: usize = 8;

/// Library modules that a file of the same name, beside an export, would hide.
const MODULES: &str = "ClassicalEpsilon Classical_Prop Coq Corelib Datatypes Init Lake Lean Lia Std \
    Stdlib ZArith ZifyBool";

/// Why a certificate was not exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// Written out without sharing, its terms are too many or too deep.
    #[error(
        "the proof is too large to export: it has over {} symbols or nests over {} deep",
        budget::MAX_NODES,
        budget::MAX_DEPTH
    )]
    TooLarge,
    /// The system refused the thread that the export runs on.
    #[error("cannot start a thread for the export: {0}")]
    Thread(#[source] io::Error),
    /// A [`CoqHost`] was given a refutation, or a certificate with quantifiers.
    #[error("only a proof about equations can be written into another file")]
    NotEquational,
}

/// A Coq file that states the certificate's goal, or its negation, and replays its proof.
///
/// # Errors
///
/// [`ExportError::TooLarge`] if the file would be too large for Coq to read.
pub fn to_coq(certificate: &Certificate) -> Result<String, ExportError> {
    on_large_stack(|| {
        let mut script = lower::lower_idiomatic(certificate, &coq::RESERVED)?;
        share::share(&mut script);
        coq::print(&script)
    })
}

/// The axioms of the standard library that the Coq file rests on, sorted, and named as
/// `Print Assumptions` names them. Only a proof about quantifiers can need any, and a certificate
/// that cannot be exported has none.
pub fn coq_axioms(certificate: &Certificate) -> Vec<String> {
    let is_classical = || Ok(lower::lower_idiomatic(certificate, &coq::RESERVED)?.is_classical);
    if !certificate.quantifiers().is_empty() && on_large_stack(is_classical).unwrap_or(false) {
        coq::CLASSICAL_AXIOMS.map(String::from).to_vec()
    } else {
        Vec::new()
    }
}

/// A Lean 4 file, without imports, that says and does the same as the Coq file.
///
/// # Errors
///
/// [`ExportError::TooLarge`] if the file would be too large for Lean to read.
pub fn to_lean(certificate: &Certificate) -> Result<String, ExportError> {
    on_large_stack(|| lean::print(lower::lower(certificate, &lean::RESERVED)?))
}

/// Whether a word is a keyword of a proof assistant, or a library name or module that exports rely on.
pub fn is_reserved(word: &str) -> bool {
    let lists = [coq::RESERVED.everywhere, lean::RESERVED.everywhere, MODULES];
    lists.into_iter().flat_map(str::split_whitespace).any(|reserved| reserved == word)
}

fn on_large_stack<T: Send>(
    export: impl Fn() -> Result<T, ExportError> + Sync,
) -> Result<T, ExportError> {
    let run = |divisor: usize| {
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES / divisor);
            let worker = builder.spawn_scoped(scope, || {
                budget::DEPTH_ALLOWED.set(budget::MAX_DEPTH / divisor);
                export()
            });
            let worker = worker.map_err(ExportError::Thread)?;
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    };
    match run(1) {
        Err(refusal @ ExportError::Thread(_)) => run(SMALL_STACK_DIVISOR).map_err(|_| refusal),
        outcome => outcome,
    }
}
