//! Datatypes that count, and the ways to read their values as integers.

use crate::conjecture::Environment;
use crate::eval::Layout;
use crate::logic::{Program, SortId};

/// A constructor stands for `scale * n + offset`, where `n` is what its field stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Digit {
    pub scale: i32,
    pub offset: i32,
}

/// A digit for each constructor of a sort.
pub(super) type Reading = Vec<Digit>;

/// What the constructor without a field stands for, and those with one.
struct Numeration {
    base: i32,
    digits: [Digit; 2],
}

const fn digit(scale: i32, offset: i32) -> Digit {
    Digit { scale, offset }
}

/// `0` and `n + 1`.
const PEANO: Numeration = Numeration { base: 0, digits: [digit(1, 1); 2] };
/// `1`, `2n` and `2n + 1`.
const POSITIVE_BINARY: Numeration = Numeration { base: 1, digits: [digit(2, 0), digit(2, 1)] };
/// `0`, `2n + 1` and `2n + 2`.
const BIJECTIVE_BINARY: Numeration = Numeration { base: 0, digits: [digit(2, 1), digit(2, 2)] };
/// `n` and `-n - 1`.
const SIGNED: Numeration = Numeration { base: 0, digits: [digit(1, 0), digit(-1, -1)] };
/// `0`, `n + 1` and `-n - 1`.
const SIGNED_WITH_ZERO: Numeration = Numeration { base: 0, digits: [digit(1, 1), digit(-1, -1)] };

/// The goal's sorts that might count, each after those inside it.
pub(crate) fn counting_sorts(env: &Environment) -> Vec<SortId> {
    let program = &env.theory.program;
    let mut sorts = Vec::new();
    for &fun in &env.functions {
        for &outer in program[fun].params.iter().chain([&program[fun].result]) {
            for sort in program.sorts_within(outer).into_iter().rev() {
                if !sorts.contains(&sort) && !numerations(program, sort).is_empty() {
                    sorts.push(sort);
                }
            }
        }
    }
    sorts
}

/// The injective ways to read a sort's constructors as digits or signs.
pub(super) fn readings(program: &Program, sort: SortId) -> Vec<Reading> {
    let mut readings = Vec::new();
    for &Numeration { base, digits: [first, second] } in numerations(program, sort) {
        for digits in [[first, second], [second, first]] {
            let mut digits = digits.into_iter();
            let mut reading = Reading::new();
            for &ctor in program.ctors_of(sort) {
                if program[ctor].fields.is_empty() {
                    reading.push(digit(0, base));
                } else {
                    reading.extend(digits.next());
                }
            }
            readings.push(reading);
        }
    }
    readings.dedup();
    readings
}

pub(super) fn is_peano(program: &Program, sort: SortId) -> bool {
    matches!(Layout::of(program, sort), Layout::Peano { .. })
}

/// Those that fit the shape of the sort.
fn numerations(program: &Program, sort: SortId) -> &'static [Numeration] {
    let mut constants = 0;
    let mut fields = Vec::new();
    for &ctor in program.ctors_of(sort) {
        match program[ctor].fields[..] {
            [] => constants += 1,
            [field] => fields.push(field),
            _ => return &[],
        }
    }
    if is_peano(program, sort) {
        return &[PEANO];
    }
    match (constants, &fields[..]) {
        (1, &[a, b]) if a == sort && b == sort => &[POSITIVE_BINARY, BIJECTIVE_BINARY],
        (0, &[a, b]) if a == b && is_peano(program, a) => &[SIGNED],
        (1, &[a, b]) if a == b && is_peano(program, a) => &[SIGNED_WITH_ZERO],
        _ => &[],
    }
}
