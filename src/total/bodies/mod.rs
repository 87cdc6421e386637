//! From the equations of constrained functions to proposed definitions. None is proposed yet.

use crate::deduce::Theory;
use crate::logic::{AssumptionId, FunId, RecursiveGroup};
use crate::proof::LemmaId;

pub(crate) fn groups(_: &mut Theory, _: &[FunId]) -> Vec<RecursiveGroup> {
    Vec::new()
}

pub(crate) fn with_domains(_: &mut Theory, _: &RecursiveGroup) -> Vec<RecursiveGroup> {
    Vec::new()
}

pub(crate) fn adopt(
    _: &mut Theory,
    _: &RecursiveGroup,
    _: &mut [LemmaId],
    _: u64,
) -> Option<Vec<Vec<AssumptionId>>> {
    None
}
