//! The certificate format of equicert and the kernel that checks it.

#![forbid(unsafe_code)]

pub mod logic;
pub mod proof;

mod certificate;

pub use certificate::{Assumption, Certificate, Hash, Lemma};
