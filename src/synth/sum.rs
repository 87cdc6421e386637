//! Integer answers that are a weighted sum of candidates.

use super::bank::{Bank, EntryId, Form};
use super::fit::integer_weights;
use super::lanes::{Lanes, column};
use super::tuning::{MOST_SUM_FEATURES, PAIRS_PER_WORK};
use crate::arith::Polynomial;
use crate::eval::Value;
use crate::logic::{Head, Op, SortId, Term};

/// The candidates that a sum may use, and the values of each.
pub(super) struct Features {
    pub entries: Vec<EntryId>,
    pub columns: Vec<Vec<i64>>,
}

impl Bank<'_> {
    /// The cheapest integer candidates that are neither sums nor literals.
    pub(super) fn features(&self, lanes: Lanes, most: usize) -> Features {
        let is_feature = |entry: &EntryId| match &self.entries[*entry as usize].form {
            Form::Node(head, _) => !matches!(head, Head::Op(Op::Add | Op::Sub)),
            Form::Leaf(term) => self.theory.program.as_int(*term).is_none(),
        };
        let usable = self
            .of_sort(SortId::INT)
            .filter(is_feature)
            .filter_map(|entry| Some((entry, column(self.values(entry), lanes)?)));
        let (entries, columns) = usable.take(most).unzip();
        Features { entries, columns }
    }

    /// A constant plus multiples of features that has the target's values on the lanes.
    pub(super) fn weighted_sum(&mut self, target: &[Value], lanes: Lanes) -> Option<Term> {
        let wanted = column(target, lanes)?;
        let Features { entries, mut columns } = self.features(lanes, MOST_SUM_FEATURES);
        // The weight of a column of ones is the constant.
        columns.insert(0, vec![1; wanted.len()]);
        self.theory.meter.work += (columns.len().pow(2) / PAIRS_PER_WORK) as u64;
        let weights = integer_weights(&columns, &wanted)?;
        let (&constant, weights) = weights.split_first()?;
        let mut sum = self.theory.program.int(constant);
        for (&entry, &weight) in entries.iter().zip(weights) {
            if weight != 0 {
                let feature = self.term(entry);
                let program = &mut self.theory.program;
                let weight = program.int(weight);
                let product = program.op(Op::Mul, &[weight, feature]);
                sum = program.op(Op::Add, &[sum, product]);
            }
        }
        let program = &mut self.theory.program;
        Some(Polynomial::of(program, sum).to_term(program))
    }
}
