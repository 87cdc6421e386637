//! Filling files: the entry points.

mod attempt;
mod earlier;
mod judge;
mod one_line;
mod reliance;
mod result;
mod walk;

use std::path::Path;
use std::sync::atomic::Ordering;

pub use self::result::{FillAnswer, FillError, FillVerdict, FilledFile, NamedTerm};
use self::walk::{File, Walk};
use super::document::Document;
use super::project::Workspace;
use crate::Options;

/// How to fill. Start from [`FillOptions::default`] and set what should differ.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FillOptions {
    /// How to search. Its timeout is for one statement, Coq's part included.
    pub search: Options,
    /// If set, only the theorems with this name are tried.
    pub only: Option<String>,
    /// Whether a proof may rest on axioms of the standard library.
    pub classical: bool,
    /// Flags for Coq, besides those of a file's project.
    pub coq_flags: Vec<String>,
}

/// Sorts Coq files, by their positions, into groups that can be [filled](fill) at the same time.
/// Within a group, each file comes after those that it requires.
pub fn fill_groups(files: &[&Path], options: &FillOptions) -> Result<Vec<Vec<usize>>, FillError> {
    Ok(Workspace::new()?.with_flags(&options.coq_flags).groups(files))
}

/// Proves the admitted theorems of Coq files, in the order given, and changes none of the files.
///
/// A file that requires an earlier one sees that one's new proofs. `announce` is told the file, the
/// name and the line of each theorem as its turn comes, and `receive` each file's position and result.
pub fn fill(
    files: &[&Path],
    options: &FillOptions,
    announce: impl Fn(&Path, &str, usize) + Send,
    mut receive: impl FnMut(usize, Result<FilledFile, FillError>) + Send,
) -> Result<(), FillError> {
    let fill_all = move || {
        let workspace = &mut Workspace::new()?.with_flags(&options.coq_flags);
        let mut refuted = Vec::new();
        for (position, &path) in files.iter().enumerate() {
            if options.search.interrupt.load(Ordering::Relaxed) {
                break;
            }
            let result = std::fs::read(path).map_err(FillError::Read).and_then(|contents| {
                let file = File { path, document: &Document::new(&contents), workspace };
                let announce = |theorem: &str, line| announce(path, theorem, line);
                Walk::new(file, options, &mut refuted, &announce).fill()
            });
            receive(position, result);
        }
        Ok(())
    };
    crate::api::on_large_stack(fill_all).map_err(FillError::Internal)?
}
