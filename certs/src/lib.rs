//! The certificate format of equicert and the kernel that checks it.
//!
//! [`check`] is the only way to get a [`Certificate`]. It reads the theory (`read`), compares the
//! hashes (`hash`) and replays each proof (`check`), over one table of terms (`store`).
//!
//! ```
//! let draft = "(equicert 1 (variables (?x Int))
//!     (theorem $double (forall (?x) (= (add ?x ?x) (mul #2 ?x))) (notes)
//!       (ring (left) (mul #2 ?x)) (refl)))";
//! let sealed = equicert_kernel::seal(draft)?;
//! let certificate = equicert_kernel::check(sealed.as_bytes())?;
//! let statement = certificate.show_statement(&certificate.goal().statement);
//! assert_eq!(statement, "forall (x : Int). x + x = 2 * x");
//! # Ok::<(), equicert_kernel::Rejection>(())
//! ```

#![forbid(unsafe_code)]

pub mod justification;
pub mod logic;
pub mod proof;

mod certificate;
mod check;
mod hash;
mod keyword;
mod limits;
mod reach;
mod read;
mod rejection;
mod show;
mod stack;
mod store;

pub use certificate::{Assumption, Certificate, Hash, Lemma};
pub use limits::Limit;
pub use read::encoding::narrowed;
pub use rejection::{Cause, Rejection, Requirement};
pub use show::{Declaration, printable, show_name};

/// Checks a certificate: its syntax, its theory, its hashes and every proof in it.
pub fn check(bytes: &[u8]) -> Result<Certificate, Rejection> {
    stack::with_enough(|| {
        // The limit is on the file as it is saved, before UTF-16 is narrowed.
        Limit::Bytes.allow(bytes.len())?;
        let document = read::Document::parse(&narrowed(bytes))?;
        let sealed = document.split_hashes()?;
        let mut draft = read::draft(document.version, sealed.items)?;
        let computed = hash::assign(&mut draft, sealed.items)?;
        hash::compare(&computed, sealed.hashes)?;
        check::proofs(draft)
    })
}

/// Appends the `hashes` item to a certificate that lacks it, keeping its layout.
///
/// The declarations and definitions must be well formed. The proofs are parsed but not checked.
pub fn seal(draft: &str) -> Result<String, Rejection> {
    stack::with_enough(|| {
        let document = read::Document::parse(draft.as_bytes())?;
        let mut read = read::draft(document.version, &document.items)?;
        let entries = hash::assign(&mut read, &document.items)?;
        let (before, after) = draft.split_at(document.last_parenthesis);
        Ok(format!("{before}\n  (hashes\n    {}){after}", entries.join("\n    ")))
    })
}
