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

#[macro_use]
pub mod logic;
pub mod proof;

mod certificate;
mod check;
mod hash;
mod limits;
mod read;
mod rejection;
mod show;
mod stack;
mod store;

pub use certificate::{Assumption, Certificate, Hash, Lemma};
pub use limits::Limit;
pub use read::encoding::narrowed;
pub use rejection::{Cause, Rejection, Requirement};
pub use show::printable;

// The vocabulary that every module shares.
use rejection::{Result, entry, mismatch, same_count};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use {logic::*, proof::*, store::Store};
use {num_bigint::BigInt, num_bigint::Sign, sexp::Atom, sexp::Sexp, std::fmt, std::rc::Rc};

type Outcome<T> = std::result::Result<T, Rejection>;

/// Checks a certificate: its syntax, its theory, its hashes and every proof in it.
pub fn check(bytes: &[u8]) -> Outcome<Certificate> {
    stack::with_enough(|| {
        Limit::Bytes.allow(bytes.len())?;
        let (all, _) = read::syntax::parse(&narrowed(bytes))?;
        let (items, claimed) = read::syntax::before_hashes(&all)?;
        let mut draft = read::draft(items)?;
        hash::compare(&hash::assign(&mut draft, items)?, claimed)?;
        check::proofs(draft)
    })
}

/// Appends the `hashes` item to a certificate that lacks it, keeping its layout.
///
/// The declarations and definitions must be well formed. The proofs are parsed but not checked.
pub fn seal(draft: &str) -> Outcome<String> {
    stack::with_enough(|| {
        let (items, last_parenthesis) = read::syntax::parse(draft.as_bytes())?;
        let entries = hash::assign(&mut read::draft(&items)?, &items)?;
        let (before, after) = draft.split_at(last_parenthesis);
        Ok(format!("{before}\n  (hashes\n    ({})){after}", entries.join(")\n    (")))
    })
}
