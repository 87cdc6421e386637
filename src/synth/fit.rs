//! Exact linear regression with small integer weights.

use super::tuning::{LARGEST_WEIGHT, SPARE_ROWS};

/// Elimination runs modulo this prime, so that numbers stay one word long.
const PRIME: i64 = (1 << 31) - 1;

/// A column reduced by those before it, and the weights of the original columns in it.
struct Reduced {
    pivot: usize,
    values: Vec<i64>,
    weights: Vec<i64>,
}

impl Reduced {
    fn scale(&mut self, factor: i64) {
        for number in self.values.iter_mut().chain(&mut self.weights) {
            *number = *number * factor % PRIME;
        }
    }

    /// Clears the row of the basis column's pivot, where that column must be one.
    fn subtract(&mut self, basis: &Reduced) {
        let factor = PRIME - self.values[basis.pivot];
        if factor != PRIME {
            let ours = self.values.iter_mut().chain(&mut self.weights);
            for (ours, theirs) in ours.zip(basis.values.iter().chain(&basis.weights)) {
                *ours = (*ours + factor * theirs) % PRIME;
            }
        }
    }
}

/// Weights under which the earliest possible columns add up to the target.
pub(crate) fn integer_weights(columns: &[Vec<i64>], target: &[i64]) -> Option<Vec<i64>> {
    let start = |values: &[i64]| Reduced {
        pivot: 0,
        values: values.iter().map(|value| value.rem_euclid(PRIME)).collect(),
        weights: vec![0; columns.len()],
    };
    let mut rest = start(target);
    let mut basis: Vec<Reduced> = Vec::new();
    for (at, column) in columns.iter().enumerate() {
        if basis.len() + SPARE_ROWS > target.len() {
            return None;
        }
        let mut column = start(column);
        column.weights[at] = 1;
        for earlier in &basis {
            column.subtract(earlier);
        }
        if let Some(pivot) = column.values.iter().position(|&value| value != 0) {
            column.scale(inverse(column.values[pivot]));
            column.pivot = pivot;
            rest.subtract(&column);
            basis.push(column);
        }
        if rest.values.iter().all(|&value| value == 0) {
            // The target plus the weighted columns is zero, so the answer is their negation.
            let negated = |&weight: &i64| if weight > PRIME / 2 { PRIME - weight } else { -weight };
            let weights: Vec<i64> = rest.weights.iter().map(negated).collect();
            return weights.iter().all(|weight| weight.abs() <= LARGEST_WEIGHT).then_some(weights);
        }
    }
    None
}

/// The inverse modulo the prime, by the extended Euclidean algorithm.
fn inverse(value: i64) -> i64 {
    // Throughout, `a = x * value` and `b = y * value` modulo the prime.
    let (mut a, mut b) = (value, PRIME);
    let (mut x, mut y) = (1_i64, 0);
    while b != 0 {
        let quotient = a / b;
        (a, b) = (b, a - quotient * b);
        (x, y) = (y, x - quotient * y);
    }
    x.rem_euclid(PRIME)
}

#[cfg(test)]
mod tests {
    use super::integer_weights;

    #[test]
    fn finds_negative_weights_and_refuses_fractions() {
        let xs: Vec<i64> = (0..12).map(|x| 2 * x).collect();
        let columns = [vec![1; 12], xs.clone(), xs.iter().map(|x| x * x).collect()];
        let target: Vec<i64> = xs.iter().map(|x| 3 * x * x - 2 * x + 7).collect();
        assert_eq!(integer_weights(&columns, &target), Some(vec![7, -2, 3]));
        let halves: Vec<i64> = xs.iter().map(|x| x / 2).collect();
        assert_eq!(integer_weights(&columns, &halves), None);
    }
}
