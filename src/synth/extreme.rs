//! The greatest or the least of a few sums, which is what an optimizing loop computes.

use super::bank::Bank;
use crate::arith::Polynomial;
use crate::eval::Value;
use crate::logic::{Op, Term};

const MOST_FEATURES: usize = 14;
const MOST_SUMS: usize = 4;
/// A sum must be the only one to reach the target on this many samples to be believed.
const FEWEST_LANES: u32 = 2;

/// Columns by position, each with its sign.
type Sum = [(usize, i64); 3];

impl Bank<'_> {
    pub(super) fn extreme(&mut self, target: &[Value]) -> Option<Term> {
        let lanes = (1 << target.len()) - 1;
        let wanted = super::assemble::column(target, lanes)?;
        let (features, mut columns) = self.features(lanes, MOST_FEATURES);
        columns.splice(0..0, [0, 1].map(|constant| vec![constant; wanted.len()]));
        self.theory.meter.work += (columns.len().pow(3) / 64) as u64;
        let (side, sums) =
            [1, -1].into_iter().find_map(|side| Some((side, cover(&columns, &wanted, side)?)))?;
        let mut terms: Vec<Term> = [0, 1].map(|number| self.theory.program.int(number)).into();
        terms.extend(features.into_iter().map(|feature| self.term(feature)));
        let program = &mut self.theory.program;
        let mut best = None;
        for sum in sums {
            let total = sum.iter().fold(terms[0], |total, &(at, sign)| {
                program.op(if sign > 0 { Op::Add } else { Op::Sub }, &[total, terms[at]])
            });
            let total = Polynomial::of(program, total).to_term(program);
            best = Some(best.map_or(total, |best| {
                let beaten =
                    program.op(Op::Le, &if side > 0 { [best, total] } else { [total, best] });
                program.op(Op::Ite, &[beaten, total, best])
            }));
        }
        best
    }
}

/// Sums that never pass the target on this side, of which one reaches it on every sample.
fn cover(columns: &[Vec<i64>], target: &[i64], side: i64) -> Option<Vec<Sum>> {
    let reach = |sum: Sum| {
        let mut lanes = 0_u64;
        for (lane, wanted) in target.iter().enumerate() {
            let total: i64 = sum.iter().map(|&(at, sign)| sign * columns[at][lane]).sum();
            match side * (wanted - total) {
                ..0 => return None,
                gap => lanes |= u64::from(gap == 0) << lane,
            }
        }
        (lanes.count_ones() >= FEWEST_LANES).then_some((sum, lanes))
    };
    let touching: Vec<(Sum, u64)> = sums(columns.len()).filter_map(reach).collect();
    let (mut open, mut chosen) = ((1 << target.len()) - 1, Vec::new());
    while open != 0 {
        let gain = |entry: &&(Sum, u64)| std::cmp::Reverse((entry.1 & open).count_ones());
        let &(sum, lanes) = touching.iter().min_by_key(gain)?;
        if chosen.len() == MOST_SUMS || lanes & open == 0 {
            return None;
        }
        chosen.push(sum);
        open &= !lanes;
    }
    Some(chosen)
}

/// Up to three columns with at most one subtracted, the shorter sums first. Column zero is zero.
fn sums(count: usize) -> impl Iterator<Item = Sum> {
    let pairs = move || (0..count).flat_map(|b| (0..b.max(1)).map(move |a| (a, b)));
    let short = pairs().map(|(a, b)| [(a, 1), (b, 1), (0, 1)]);
    let third = move |(a, b)| {
        let added = (b + 1..count).filter(move |_| a > 0).map(|c| (c, 1));
        let subtracted = (1..count).filter(move |&c| c != a && c != b).map(|c| (c, -1));
        added.chain(subtracted).map(move |last| [(a, 1), (b, 1), last])
    };
    short.chain(pairs().flat_map(third))
}
