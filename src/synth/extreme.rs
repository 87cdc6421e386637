//! The greatest or the least of a few sums, which is what an optimizing loop computes.

use std::cmp::Reverse;

use super::bank::Bank;
use super::lanes::{self, Lanes};
use super::sum::Features;
use super::tuning::{
    FEWEST_EXTREME_SAMPLES, MOST_EXTREME_FEATURES, MOST_EXTREME_SUMS, TRIPLES_PER_WORK,
};
use crate::arith::Polynomial;
use crate::eval::Value;
use crate::logic::{Op, Term};

/// The columns that come before the features.
const CONSTANTS: [i64; 2] = [0, 1];
/// The column of zeros, which pads a short sum.
const ZERO: usize = 0;

#[derive(Clone, Copy)]
enum Extreme {
    Maximum,
    Minimum,
}

#[derive(Clone, Copy)]
struct Summand {
    column: usize,
    /// One or minus one.
    sign: i64,
}

type Sum = [Summand; 3];

/// A sum that never passes the target, and the lanes on which it equals it.
struct Bound {
    sum: Sum,
    tight: Lanes,
}

impl Bank<'_> {
    /// A maximum or else a minimum of sums that has the target's values.
    pub(super) fn extreme(&mut self, target: &[Value]) -> Option<Term> {
        let lanes = lanes::all(target.len());
        let wanted = lanes::column(target, lanes)?;
        let Features { entries, mut columns } = self.features(lanes, MOST_EXTREME_FEATURES);
        columns.splice(0..0, CONSTANTS.map(|constant| vec![constant; wanted.len()]));
        self.theory.meter.work += (columns.len().pow(3) / TRIPLES_PER_WORK) as u64;
        let (extreme, sums) = [Extreme::Maximum, Extreme::Minimum]
            .into_iter()
            .find_map(|extreme| Some((extreme, cover(&columns, &wanted, extreme)?)))?;

        let mut terms: Vec<Term> = CONSTANTS.map(|number| self.theory.program.int(number)).into();
        terms.extend(entries.into_iter().map(|entry| self.term(entry)));
        let program = &mut self.theory.program;
        let mut best = None;
        for sum in sums {
            let mut total = terms[ZERO];
            for Summand { column, sign } in sum {
                let op = if sign > 0 { Op::Add } else { Op::Sub };
                total = program.op(op, &[total, terms[column]]);
            }
            let total = Polynomial::of(program, total).to_term(program);
            let Some(so_far) = best else {
                best = Some(total);
                continue;
            };
            let is_beaten = match extreme {
                Extreme::Maximum => program.op(Op::Le, &[so_far, total]),
                Extreme::Minimum => program.op(Op::Le, &[total, so_far]),
            };
            best = Some(program.op(Op::Ite, &[is_beaten, total, so_far]));
        }
        best
    }
}

/// Sums that never pass the target, of which one reaches it on every sample: a greedy set cover.
fn cover(columns: &[Vec<i64>], target: &[i64], extreme: Extreme) -> Option<Vec<Sum>> {
    let bounds: Vec<Bound> =
        sums(columns.len()).filter_map(|sum| as_bound(sum, columns, target, extreme)).collect();
    let mut uncovered = lanes::all(target.len());
    let mut chosen = Vec::new();
    while uncovered != 0 {
        // Unlike `max_by_key`, this takes the first of equals, which is the shortest sum.
        let best =
            bounds.iter().min_by_key(|bound| Reverse((bound.tight & uncovered).count_ones()))?;
        if chosen.len() == MOST_EXTREME_SUMS || best.tight & uncovered == 0 {
            return None;
        }
        chosen.push(best.sum);
        uncovered &= !best.tight;
    }
    Some(chosen)
}

fn as_bound(sum: Sum, columns: &[Vec<i64>], target: &[i64], extreme: Extreme) -> Option<Bound> {
    let mut tight: Lanes = 0;
    for (lane, &wanted) in target.iter().enumerate() {
        let total: i64 = sum.iter().map(|part| part.sign * columns[part.column][lane]).sum();
        let passes = match extreme {
            Extreme::Maximum => total > wanted,
            Extreme::Minimum => total < wanted,
        };
        if passes {
            return None;
        }
        tight |= Lanes::from(total == wanted) << lane;
    }
    (tight.count_ones() >= FEWEST_EXTREME_SAMPLES).then_some(Bound { sum, tight })
}

/// Up to three of `count` columns with at most one subtracted, the shorter sums first.
fn sums(count: usize) -> impl Iterator<Item = Sum> {
    let plus = |column| Summand { column, sign: 1 };
    let minus = |column| Summand { column, sign: -1 };
    // Each `a < b`, and the zero column with itself.
    let pairs = move || (0..count).flat_map(|b| (0..b.max(1)).map(move |a| (a, b)));
    let short = pairs().map(move |(a, b)| [plus(a), plus(b), plus(ZERO)]);
    let long = pairs().flat_map(move |(a, b)| {
        let added = (b + 1..count).filter(move |_| a != ZERO).map(plus);
        let subtracted = (1..count).filter(move |&c| c != a && c != b).map(minus);
        added.chain(subtracted).map(move |last| [plus(a), plus(b), last])
    });
    short.chain(long)
}
