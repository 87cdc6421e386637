//! What several strategies need.

pub(super) mod candidate;
pub(super) mod restating;
pub(super) mod synthesis;
pub(super) mod terms;
pub(super) mod widening;
