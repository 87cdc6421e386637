//! Fourier-Motzkin elimination with integer rounding. Each monomial is an unknown of its own.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use smallvec::SmallVec;

use super::Bound;
use super::history::{History, Multiple, Step, StepId};
use super::tuning::{ELIMINATION_WORK, MOST_INEQUALITIES, UNKNOWNS_PER_WORK};
use crate::logic::Term;
use crate::proof::{Row, Source};

/// One for each unknown. None is `i64::MIN`, so each can be negated.
type Coefficients = SmallVec<[i64; 12]>;

/// A linear form that is zero or at least zero, according to the list that holds it.
struct Constraint {
    coefficients: Coefficients,
    constant: IBig,
    step: StepId,
}

/// Shows that the bounds have no integer solution, and adds the cost of trying to `work`.
/// `None` does not mean that they have one.
pub(crate) fn refute(bounds: &[(Source, &Bound)], work: &mut u64) -> Option<Vec<Row>> {
    let mut unknowns: Vec<&[Term]> = Vec::new();
    for monomial in bounds.iter().flat_map(|(_, bound)| bound.polynomial.monomials()) {
        if !unknowns.contains(&monomial.as_slice()) {
            unknowns.push(monomial);
        }
    }
    let mut history = History::with_capacity(4 * bounds.len());
    let mut equalities = Vec::new();
    let mut inequalities = Vec::with_capacity(bounds.len());
    for &(source, bound) in bounds {
        // Leaving out a bound can only lose a refutation.
        let Some(coefficients) = coefficients_of(bound, &unknowns) else { continue };
        let step = history.record(Step::Given(source));
        let constraint = Constraint { coefficients, constant: bound.polynomial.constant(), step };
        if bound.equality {
            equalities.push(constraint);
        } else {
            inequalities.push(constraint);
        }
    }
    let contradiction = eliminate_equalities(equalities, inequalities, &mut history)
        .and_then(|rest| eliminate_inequalities(rest, unknowns.len(), &mut history));
    let row_work = history.len() + history.len() * unknowns.len() / UNKNOWNS_PER_WORK;
    *work += ELIMINATION_WORK + row_work as u64;
    Some(history.rows(contradiction?))
}

/// `None` if a coefficient needs more than 32 bits, which leaves no room to multiply.
fn coefficients_of(bound: &Bound, unknowns: &[&[Term]]) -> Option<Coefficients> {
    let mut coefficients = Coefficients::from_elem(0, unknowns.len());
    for summand in bound.polynomial.summands() {
        let column = unknowns.iter().position(|&unknown| unknown == summand.monomial.as_slice())?;
        coefficients[column] = i64::from(i32::try_from(&summand.coefficient).ok()?);
    }
    Some(coefficients)
}

/// `x * a + y * b`, unless a coefficient overflows.
fn combine(
    x: i64,
    a: &Constraint,
    y: i64,
    b: &Constraint,
    history: &mut History,
) -> Option<Constraint> {
    let mut coefficients = Coefficients::with_capacity(a.coefficients.len());
    for (in_a, in_b) in a.coefficients.iter().zip(&b.coefficients) {
        let sum = in_a.checked_mul(x)?.checked_add(in_b.checked_mul(y)?)?;
        if sum == i64::MIN {
            return None;
        }
        coefficients.push(sum);
    }
    let parts = [Multiple { step: a.step, weight: x }, Multiple { step: b.step, weight: y }];
    Some(Constraint {
        coefficients,
        constant: &a.constant * x + &b.constant * y,
        step: history.record(Step::Sum(parts)),
    })
}

/// Substitutes each equality that has a coefficient of 1 or -1, and turns each other one into two
/// inequalities. `None` if a substitution overflows.
fn eliminate_equalities(
    mut equalities: Vec<Constraint>,
    mut inequalities: Vec<Constraint>,
    history: &mut History,
) -> Option<Vec<Constraint>> {
    while let Some(Pivot { row, column }) = unit_pivot(&equalities) {
        let pivot = equalities.swap_remove(row);
        for other in equalities.iter_mut().chain(&mut inequalities) {
            let weight = -other.coefficients[column] * pivot.coefficients[column];
            if weight != 0 {
                *other = combine(1, other, weight, &pivot, history)?;
            }
        }
    }
    for equality in equalities {
        let negated = combine(-1, &equality, 0, &equality, history);
        inequalities.extend(negated);
        inequalities.push(equality);
    }
    Some(inequalities)
}

struct Pivot {
    row: usize,
    column: usize,
}

/// The first coefficient that is 1 or -1.
fn unit_pivot(equalities: &[Constraint]) -> Option<Pivot> {
    equalities.iter().enumerate().find_map(|(row, equality)| {
        let column = equality.coefficients.iter().position(|c| c.abs() == 1)?;
        Some(Pivot { row, column })
    })
}

/// Eliminates one unknown after another, and gives the step that derives a negative constant.
fn eliminate_inequalities(
    mut derived: Vec<Constraint>,
    unknowns: usize,
    history: &mut History,
) -> Option<StepId> {
    let mut kept: Vec<Constraint> = Vec::with_capacity(derived.len());
    loop {
        for mut inequality in derived.drain(..) {
            let divisor = inequality.coefficients.iter().fold(0, |all, &c| gcd(all, c.abs()));
            let is_constant = divisor == 0;
            if !is_constant {
                round(&mut inequality, divisor, history);
                keep_strongest(inequality, &mut kept);
            } else if inequality.constant < IBig::ZERO {
                return Some(inequality.step);
            }
        }
        let column = cheapest_column(&kept, unknowns)?;
        let (lower_bounds, upper_bounds): (Vec<_>, Vec<_>) = kept
            .extract_if(.., |inequality| inequality.coefficients[column] != 0)
            .partition(|inequality| inequality.coefficients[column] > 0);
        if kept.len() + lower_bounds.len() * upper_bounds.len() > MOST_INEQUALITIES {
            return None;
        }
        for lower in &lower_bounds {
            for upper in &upper_bounds {
                // Both weights are positive, as a sum of inequalities requires.
                let lower_weight = -upper.coefficients[column];
                let upper_weight = lower.coefficients[column];
                derived.extend(combine(lower_weight, lower, upper_weight, upper, history));
            }
        }
    }
}

/// Divides by a common divisor of the coefficients. The unknowns are integers, so the constant
/// may be rounded down.
fn round(inequality: &mut Constraint, divisor: i64, history: &mut History) {
    if divisor == 1 {
        return;
    }
    for coefficient in &mut inequality.coefficients {
        *coefficient /= divisor;
    }
    inequality.constant = (&inequality.constant).div_euclid(IBig::from(divisor));
    inequality.step = history.record(Step::Rounded { step: inequality.step, divisor });
}

/// Of two inequalities with the same coefficients, the smaller constant implies the other.
fn keep_strongest(inequality: Constraint, kept: &mut Vec<Constraint>) {
    match kept.iter_mut().find(|known| known.coefficients == inequality.coefficients) {
        Some(known) if inequality.constant < known.constant => *known = inequality,
        Some(_) => {}
        None => kept.push(inequality),
    }
}

/// The inequalities that bound an unknown from one side.
#[derive(Default)]
struct Side {
    count: usize,
    largest_coefficient: i64,
}

/// What eliminating an unknown costs. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// Whether the result may have integer solutions that the system has not.
    inexact: bool,
    new_inequalities: usize,
    column: usize,
}

/// The unknown to eliminate next, if any is left.
fn cheapest_column(inequalities: &[Constraint], unknowns: usize) -> Option<usize> {
    let cheapest = (0..unknowns).filter_map(|column| cost_of(inequalities, column)).min()?;
    Some(cheapest.column)
}

fn cost_of(inequalities: &[Constraint], column: usize) -> Option<Cost> {
    let mut lower = Side::default();
    let mut upper = Side::default();
    for inequality in inequalities {
        let coefficient = inequality.coefficients[column];
        if coefficient != 0 {
            let side = if coefficient > 0 { &mut lower } else { &mut upper };
            side.count += 1;
            side.largest_coefficient = side.largest_coefficient.max(coefficient.abs());
        }
    }
    if lower.count + upper.count == 0 {
        return None;
    }
    let inexact = lower.largest_coefficient > 1 && upper.largest_coefficient > 1;
    Some(Cost { inexact, new_inequalities: lower.count * upper.count, column })
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
