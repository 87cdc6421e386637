//! How large a query may be. The manual's page on SMT-LIB lists the same figures.

use super::error::{Cause, Result};
use super::position::Pos;

pub(super) const FILE_BYTES: usize = 16 << 20;
/// Of the syntax, and of a term once its `let`s are substituted.
pub(super) const NESTING: usize = 10_000;
/// These two leave room within the kernel's limits.
pub(super) const DIGITS: usize = 19_000;
pub(super) const NAME_BYTES: usize = 1_000;
/// Nodes of one type, written out.
pub(super) const TYPE_SIZE: usize = 2_000;
/// Only polymorphic recursion nests type arguments this deep.
pub(super) const SORT_DEPTH: usize = 32;
pub(super) const SORTS: usize = 5_000;
pub(super) const FUNCTIONS: usize = 20_000;
/// Steps for one file, each about the cost of building a term.
const WORK: usize = 5_000_000;
/// Entries of a list that can be scanned for the cost of one step.
pub(super) const SCANNED_PER_STEP: usize = 32;

/// Adds `steps` to the `work` done, and refuses to go on past the limit.
pub(super) fn spend(work: &mut usize, steps: usize, at: Pos) -> Result<()> {
    *work = work.saturating_add(steps);
    if *work > WORK {
        Err(Cause::TooLarge("the work of reading this query").at(at))
    } else {
        Ok(())
    }
}
