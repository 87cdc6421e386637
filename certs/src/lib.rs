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

pub mod logic;
pub mod proof;

mod certificate;
mod check;
mod hash;
mod limits;
mod read;
mod rejection;
mod show;
mod store;

pub use certificate::{Assumption, Certificate, Hash, Lemma};
pub use limits::Limit;
pub use rejection::{Cause, Rejection, Requirement};
pub use show::printable;

use read::syntax::Document;

/// Enough for the deepest recursion that the limits allow. Only the part in use is ever touched.
const STACK_BYTES: usize = 512 << 20;

/// Checks a certificate: its syntax, its theory, its hashes and every proof in it.
pub fn check(bytes: &[u8]) -> Result<Certificate, Rejection> {
    on_large_stack(|| {
        let document = Document::parse(bytes)?;
        let (items, claimed) = document.sealed()?;
        let mut draft = read::draft(items)?;
        let entries = hash::assign(&mut draft, items)?;
        hash::compare(&entries, claimed)?;
        check::proofs(draft)
    })
}

/// Appends the `hashes` item to a certificate that lacks it, keeping its layout.
///
/// The declarations and definitions must be well formed. The proofs are parsed but not checked.
pub fn seal(draft: &str) -> Result<String, Rejection> {
    on_large_stack(|| {
        let document = Document::parse(draft.as_bytes())?;
        let items = document.items()?;
        let entries = hash::assign(&mut read::draft(items)?, items)?;
        let (before, after) = draft.split_at(document.last_parenthesis);
        Ok(format!("{before}\n  (hashes\n    ({})){after}", entries.join(")\n    (")))
    })
}

fn on_large_stack<T: Send>(
    job: impl FnOnce() -> rejection::Result<T> + Send,
) -> Result<T, Rejection> {
    let outcome = std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => Err(Cause::NoStack(error.to_string()).into()),
        }
    });
    outcome.map_err(|rejection| *rejection)
}
