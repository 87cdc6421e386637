//! Proves functional programs equivalent and certifies the proof.
//!
//! [`read`] a query, [`prove`] its goals, and [`check`], [`audit`] or [`export`] their certificates:
//!
//! ```
//! use equicert::{Options, Target, Verdict};
//!
//! let source = "
//!     Inductive Nat = zero | succ Nat;
//!     Let plus a b = match a with | zero -> b | succ n -> succ (plus n b) end;
//!     Theorem plus_zero : forall n. plus n zero = n;";
//! let query = equicert::read("plus.eq", source.as_bytes())?;
//!
//! let mut answers = vec![];
//! equicert::prove(query, &Options::default(), |answer| answers.push(answer))?;
//! let Ok(Verdict::Proved(evidence)) = &answers[0].verdict else { panic!("not proved") };
//!
//! // Anyone who has the text can check it again, without a search.
//! let certificate = equicert::check(evidence.text().as_bytes())?;
//! assert!(equicert::export(&certificate, Target::Coq)?.contains("Theorem plus_zero"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The types inside a [`Certificate`] are those of the crate `equicert-kernel`.

mod address_space;
mod api;
mod arith;
mod audit;
mod certify;
mod conjecture;
mod coq;
mod deduce;
mod eval;
mod graph;
mod induct;
mod logic;
mod meter;
mod print;
mod proof;
mod read;
mod refute;
mod search;
mod shorten;
mod synth;
mod total;

pub use api::{
    Answer, Error, Evidence, Mismatch, Query, Target, Verdict, Wording, answer_smt, check_against,
    export, prove, read, resume,
};
pub use audit::{Audit, audit, synthesized};
pub use coq::{
    FillAnswer, FillError, FillOptions, FillVerdict, FilledFile, NamedTerm, fill, fill_groups,
};
pub use equicert_kernel::{Certificate, Rejection, check};
pub use read::ReadError;
pub use search::{Counterexample, Options, Reason, Strategy, Stuck};
