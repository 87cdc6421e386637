//! How each constraint of an elimination was derived, and the certificate's rows for one of them.

use dashu_int::IBig;

use crate::proof::{Row, Source};

/// A position in a [`History`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StepId(usize);

/// An earlier step times a weight.
#[derive(Clone, Copy)]
pub(super) struct Multiple {
    pub step: StepId,
    pub weight: i64,
}

/// One derivation. It refers to earlier steps only.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Given(Source),
    Sum([Multiple; 2]),
    /// A division of all the coefficients, with the constant rounded down.
    Rounded {
        step: StepId,
        divisor: i64,
    },
}

pub(super) struct History {
    steps: Vec<Step>,
}

/// The rows of a refutation so far.
#[derive(Default)]
struct Refutation {
    rows: Vec<Row>,
    /// For each row, the step that it stands for.
    steps: Vec<StepId>,
}

impl History {
    pub(super) fn with_capacity(capacity: usize) -> History {
        History { steps: Vec::with_capacity(capacity) }
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn record(&mut self, step: Step) -> StepId {
        self.steps.push(step);
        StepId(self.steps.len() - 1)
    }

    /// The rows that derive a step: one for each rounding that it needs, and then its own.
    pub(super) fn rows(&self, last: StepId) -> Vec<Row> {
        let mut refutation = Refutation::default();
        let summands = self.summands(last, &mut refutation);
        refutation.rows.push(Row { divisor: IBig::ONE, summands });
        refutation.rows
    }

    /// Flattens the sums below a step into one sum of given bounds and rounded rows.
    fn summands(&self, StepId(top): StepId, refutation: &mut Refutation) -> Vec<(IBig, Source)> {
        let mut weights = vec![IBig::ZERO; top + 1];
        weights[top] = IBig::ONE;
        let mut summands = Vec::new();
        // Going backwards, a step's weight is complete by the time that it is reached.
        for at in (0..=top).rev() {
            let total = std::mem::take(&mut weights[at]);
            if total.is_zero() {
                continue;
            }
            match self.steps[at] {
                Step::Given(source) => summands.push((total, source)),
                Step::Sum(parts) => {
                    for Multiple { step: StepId(part), weight } in parts {
                        weights[part] += &total * weight;
                    }
                }
                Step::Rounded { step, divisor } => {
                    let written = refutation.steps.iter().position(|&done| done == StepId(at));
                    let row = written.unwrap_or_else(|| {
                        let summands = self.summands(step, refutation);
                        refutation.rows.push(Row { divisor: divisor.into(), summands });
                        refutation.steps.push(StepId(at));
                        refutation.rows.len() - 1
                    });
                    summands.push((total, Source::Row(row)));
                }
            }
        }
        summands
    }
}
