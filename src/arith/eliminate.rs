//! Fourier-Motzkin elimination with integer rounding, which records how each row was made.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use smallvec::SmallVec;

use super::Polynomial;
use crate::logic::{Equation, Head, Op, Program, SortId, Term};
use crate::proof::{Row, Source};

/// Elimination gives up when it holds more rows than this.
const MOST_ROWS: usize = 160;

/// `polynomial >= 0`, or `polynomial = 0`.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub polynomial: Polynomial,
    pub equality: bool,
}

impl Bound {
    /// The bound that the kernel reads from an equation.
    pub(crate) fn of(program: &Program, claim: Equation) -> Option<Bound> {
        let bound = |a, b, offset, equality| {
            Some(Bound { polynomial: Polynomial::difference(program, a, b, offset), equality })
        };
        if program.sort(claim.left) == SortId::INT {
            return bound(claim.left, claim.right, 0, true);
        }
        let (Head::Op(op), &[a, b]) = (program.head(claim.left), program.args(claim.left)) else {
            return None;
        };
        match (op, claim.right.as_bool()?) {
            (Op::Eq, true) if program.sort(a) == SortId::INT => bound(a, b, 0, true),
            (Op::Le, true) => bound(b, a, 0, false),
            (Op::Lt, false) => bound(a, b, 0, false),
            (Op::Lt, true) => bound(b, a, -1, false),
            (Op::Le, false) => bound(a, b, -1, false),
            _ => None,
        }
    }

    /// `a < b`
    pub(crate) fn less(program: &Program, a: Term, b: Term) -> Bound {
        Bound { polynomial: Polynomial::difference(program, b, a, -1), equality: false }
    }
}

#[derive(Clone, Copy)]
enum Made {
    Given(Source),
    Sum([(usize, i64); 2]),
    Divided(usize, i64),
}

#[derive(Clone)]
struct Line {
    coefficients: SmallVec<[i64; 12]>,
    constant: IBig,
    made: usize,
}

/// Shows that the bounds have no integer solution. Adds the rows it combined to `work`.
pub(crate) fn refute(bounds: &[(Source, &Bound)], work: &mut u64) -> Option<Vec<Row>> {
    let mut columns: Vec<&[Term]> = Vec::new();
    for (atoms, _) in bounds.iter().flat_map(|(_, bound)| bound.polynomial.monomials()) {
        if !columns.contains(&atoms.as_slice()) {
            columns.push(atoms);
        }
    }
    let mut history = History(Vec::with_capacity(4 * bounds.len()));
    let (mut equalities, mut lines) = (Vec::new(), Vec::with_capacity(bounds.len()));
    for &(source, bound) in bounds {
        let mut coefficients = SmallVec::from_elem(0, columns.len());
        let fits = bound.polynomial.monomials().iter().try_for_each(|(atoms, coefficient)| {
            let column = columns.iter().position(|column| *column == atoms.as_slice())?;
            coefficients[column] = i64::from(i32::try_from(coefficient).ok()?);
            Some(())
        });
        if fits.is_some() {
            let made = history.record(Made::Given(source));
            let line = Line { coefficients, constant: bound.polynomial.constant(), made };
            if bound.equality { equalities.push(line) } else { lines.push(line) }
        }
    }
    let contradiction = history.eliminate(equalities, lines, columns.len());
    *work += 2 + (history.0.len() * (6 + columns.len()) / 6) as u64;
    Some(history.rows(contradiction?))
}

struct History(Vec<Made>);

impl History {
    fn record(&mut self, made: Made) -> usize {
        self.0.push(made);
        self.0.len() - 1
    }

    fn combine(&mut self, a: &Line, x: i64, b: &Line, y: i64) -> Option<Line> {
        let sum = |(p, q): (&i64, &i64)| {
            p.checked_mul(x)?.checked_add(q.checked_mul(y)?).filter(|&sum| sum != i64::MIN)
        };
        Some(Line {
            coefficients: a
                .coefficients
                .iter()
                .zip(&b.coefficients)
                .map(sum)
                .collect::<Option<_>>()?,
            constant: &a.constant * x + &b.constant * y,
            made: self.record(Made::Sum([(a.made, x), (b.made, y)])),
        })
    }

    /// The entry of a row that is a negative constant.
    fn eliminate(
        &mut self,
        mut equalities: Vec<Line>,
        mut fresh: Vec<Line>,
        width: usize,
    ) -> Option<usize> {
        let unit = |line: &Line| line.coefficients.iter().position(|c| c.abs() == 1);
        while let Some((at, column)) =
            equalities.iter().enumerate().find_map(|(at, line)| Some((at, unit(line)?)))
        {
            let pivot = equalities.swap_remove(at);
            for line in equalities.iter_mut().chain(&mut fresh) {
                let weight = -line.coefficients[column] * pivot.coefficients[column];
                if weight != 0 {
                    *line = self.combine(line, 1, &pivot, weight)?;
                }
            }
        }
        for line in equalities {
            fresh.extend(self.combine(&line, -1, &line, 0));
            fresh.push(line);
        }
        let mut lines: Vec<Line> = Vec::with_capacity(fresh.len());
        loop {
            for line in fresh.drain(..) {
                if let Some(made) = self.keep(line, &mut lines) {
                    return Some(made);
                }
            }
            let column = cheapest_column(&lines, width)?;
            let (lower, upper): (Vec<_>, Vec<_>) = lines
                .extract_if(.., |line| line.coefficients[column] != 0)
                .partition(|line| line.coefficients[column] > 0);
            if lines.len() + lower.len() * upper.len() > MOST_ROWS {
                return None;
            }
            for (a, b) in lower.iter().flat_map(|a| upper.iter().map(move |b| (a, b))) {
                fresh.extend(self.combine(a, -b.coefficients[column], b, a.coefficients[column]));
            }
        }
    }

    /// Rounds a line and keeps it unless a stronger one is there. Reports a contradiction.
    fn keep(&mut self, mut line: Line, lines: &mut Vec<Line>) -> Option<usize> {
        let divisor = line.coefficients.iter().fold(0, |divisor, &c| gcd(divisor, c.abs()));
        if divisor == 0 {
            return (line.constant < IBig::ZERO).then_some(line.made);
        }
        if divisor > 1 {
            line.coefficients.iter_mut().for_each(|c| *c /= divisor);
            line.constant = line.constant.div_euclid(IBig::from(divisor));
            line.made = self.record(Made::Divided(line.made, divisor));
        }
        match lines.iter_mut().find(|known| known.coefficients == line.coefficients) {
            Some(known) if line.constant < known.constant => *known = line,
            Some(_) => {}
            None => lines.push(line),
        }
        None
    }

    fn rows(&self, last: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        self.add_row(last, 1, &mut rows, &mut Vec::new());
        rows
    }

    /// Flattens the sums below an entry into one row, after the rounded rows that it needs.
    fn add_row(
        &self,
        top: usize,
        divisor: i64,
        rows: &mut Vec<Row>,
        done: &mut Vec<(usize, usize)>,
    ) {
        let mut weights = vec![IBig::ZERO; top + 1];
        weights[top] = IBig::ONE;
        let mut summands = Vec::new();
        for at in (0..=top).rev() {
            let weight = std::mem::take(&mut weights[at]);
            match self.0[at] {
                _ if weight.is_zero() => {}
                Made::Given(source) => summands.push((weight, source)),
                Made::Sum(parts) => {
                    parts.iter().for_each(|&(part, x)| weights[part] += &weight * x)
                }
                Made::Divided(part, divisor) => {
                    let known = done.iter().find(|entry| entry.0 == at).map(|entry| entry.1);
                    let row = known.unwrap_or_else(|| {
                        self.add_row(part, divisor, rows, done);
                        done.push((at, rows.len() - 1));
                        rows.len() - 1
                    });
                    summands.push((weight, Source::Row(row)));
                }
            }
        }
        rows.push(Row { divisor: divisor.into(), summands });
    }
}

/// The column whose elimination adds the fewest rows, preferring one that loses no integer fact.
fn cheapest_column(lines: &[Line], width: usize) -> Option<usize> {
    let cost = |column: usize| {
        let (mut count, mut largest) = ([0_usize; 2], [0_i64; 2]);
        for c in lines.iter().map(|line| line.coefficients[column]).filter(|&c| c != 0) {
            let side = usize::from(c > 0);
            count[side] += 1;
            largest[side] = largest[side].max(c.abs());
        }
        let inexact = largest[0] > 1 && largest[1] > 1;
        (count != [0, 0]).then_some((inexact, count[0] * count[1], column))
    };
    (0..width).filter_map(cost).min().map(|(_, _, column)| column)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
