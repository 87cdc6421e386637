//! Sets of the samples of one search. A sample's position among them is its lane.

use super::tuning::{FIRST_SAMPLES, MOST_CORRECTIONS};
use crate::eval::Value;

/// One bit for each lane.
pub(super) type Lanes = u64;

const _: () = assert!(FIRST_SAMPLES + MOST_CORRECTIONS < Lanes::BITS as usize);

/// The first `count` lanes.
pub(super) fn all(count: usize) -> Lanes {
    (1 << count) - 1
}

pub(super) fn contains(lanes: Lanes, lane: usize) -> bool {
    (lanes >> lane) & 1 == 1
}

/// The values on the lanes.
pub(super) fn select(values: &[Value], lanes: Lanes) -> impl Iterator<Item = Value> {
    (0..values.len()).filter(move |&lane| contains(lanes, lane)).map(|lane| values[lane])
}

/// The values on the lanes, if all are small integers.
pub(super) fn column(values: &[Value], lanes: Lanes) -> Option<Vec<i64>> {
    select(values, lanes).map(|value| value.as_small().map(i64::from)).collect()
}
