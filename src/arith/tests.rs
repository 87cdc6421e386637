//! Polynomials against direct evaluation, and elimination against replay and known solutions.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Bound, Polynomial, refute};
use crate::logic::{Equation, Head, Op, Program, SortId, Term};
use crate::proof::{Row, Source};

const UNKNOWNS: usize = 3;

/// A value for each unknown.
type Point = [i64; UNKNOWNS];

#[derive(Clone, Debug)]
enum Expression {
    Unknown(usize),
    Literal(i64),
    Operation(Op, Vec<Expression>),
}

fn expression() -> impl Strategy<Value = Expression> {
    let unknown = (0..UNKNOWNS).prop_map(Expression::Unknown);
    let literal = (-4..=4_i64).prop_map(Expression::Literal);
    prop_oneof![unknown, literal].prop_recursive(3, 12, 2, |inner| {
        let op = prop::sample::select(vec![Op::Add, Op::Sub, Op::Mul]);
        prop_oneof![
            4 => (op, inner.clone(), inner.clone())
                .prop_map(|(op, a, b)| Expression::Operation(op, vec![a, b])),
            1 => inner.prop_map(|a| Expression::Operation(Op::Neg, vec![a])),
        ]
    })
}

fn point() -> impl Strategy<Value = Point> {
    prop::array::uniform3(-5..=5_i64)
}

/// `coefficients * unknowns + constant`, which is zero or at least zero.
#[derive(Clone, Debug)]
struct Linear {
    coefficients: Point,
    constant: i64,
    equality: bool,
}

impl Linear {
    fn at_least_zero(coefficients: Point, constant: i64) -> Linear {
        Linear { coefficients, constant, equality: false }
    }

    fn value(&self, point: Point) -> i64 {
        self.coefficients.iter().zip(point).map(|(c, x)| c * x).sum::<i64>() + self.constant
    }
}

fn system() -> impl Strategy<Value = Vec<Linear>> {
    let linear = (point(), -8..=8_i64, prop::bool::weighted(0.2))
        .prop_map(|(coefficients, constant, equality)| Linear { coefficients, constant, equality });
    prop::collection::vec(linear, 1..9)
}

struct Fixture {
    program: Program,
    unknowns: [Term; UNKNOWNS],
}

impl Fixture {
    fn new() -> Fixture {
        let mut program = Program::new();
        let unknowns = ["x", "y", "z"].map(|name| {
            let var = program.add_variable(name, SortId::INT);
            program.var(var)
        });
        Fixture { program, unknowns }
    }

    fn term(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Unknown(at) => self.unknowns[*at],
            Expression::Literal(value) => self.program.int(*value),
            Expression::Operation(op, args) => {
                let args: Vec<Term> = args.iter().map(|arg| self.term(arg)).collect();
                self.program.op(*op, &args)
            }
        }
    }

    fn value(&self, term: Term, point: Point) -> IBig {
        let arg = |at: usize| self.value(self.program.args(term)[at], point);
        match self.program.head(term) {
            Head::Int(id) => self.program.integer(id).clone(),
            Head::Op(Op::Add) => arg(0) + arg(1),
            Head::Op(Op::Sub) => arg(0) - arg(1),
            Head::Op(Op::Mul) => arg(0) * arg(1),
            Head::Op(Op::Neg) => -arg(0),
            _ => point[self.unknowns.iter().position(|&known| known == term).unwrap()].into(),
        }
    }

    fn value_of(&mut self, polynomial: &Polynomial, point: Point) -> IBig {
        let term = polynomial.to_term(&mut self.program);
        self.value(term, point)
    }

    fn bound(&mut self, linear: &Linear) -> Bound {
        let mut sum = self.program.int(linear.constant);
        for (coefficient, unknown) in linear.coefficients.into_iter().zip(self.unknowns) {
            let factor = self.program.int(coefficient);
            let product = self.program.op(Op::Mul, &[factor, unknown]);
            sum = self.program.op(Op::Add, &[sum, product]);
        }
        Bound { polynomial: Polynomial::of(&self.program, sum), equality: linear.equality }
    }
}

fn refutation(system: &[Linear]) -> Option<Vec<Row>> {
    let mut fixture = Fixture::new();
    let bounds: Vec<Bound> = system.iter().map(|linear| fixture.bound(linear)).collect();
    let numbered: Vec<_> = (0..).map(Source::Hypothesis).zip(&bounds).collect();
    refute(&numbered, &mut 0)
}

/// Replays the rows, and asserts that each is legal and that the last is a negative constant.
fn assert_refutes(rows: &[Row], system: &[Linear]) {
    // Each is the coefficients, and then the constant.
    let mut results: Vec<Vec<IBig>> = Vec::new();
    for row in rows {
        let mut sum = vec![IBig::ZERO; UNKNOWNS + 1];
        for (weight, source) in &row.summands {
            let (numbers, equality) = match *source {
                Source::Hypothesis(at) => {
                    let Linear { coefficients, constant, equality } = system[at];
                    (coefficients.into_iter().chain([constant]).map(IBig::from).collect(), equality)
                }
                Source::Row(at) => (results[at].clone(), false),
                Source::Goal => panic!("no goal was given"),
            };
            assert!(equality || *weight > IBig::ZERO, "an inequality is reversed");
            for (total, number) in sum.iter_mut().zip(numbers) {
                *total += weight * number;
            }
        }
        assert!(row.divisor > IBig::ZERO);
        assert!(sum[..UNKNOWNS].iter().all(|total| (total % &row.divisor).is_zero()));
        results.push(sum.iter().map(|total| total.div_euclid(&row.divisor)).collect());
    }
    let last = results.last().expect("a refutation has a row");
    assert!(last[..UNKNOWNS].iter().all(IBig::is_zero) && last[UNKNOWNS] < IBig::ZERO);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_normal_form_keeps_the_value_and_is_normal(a in expression(), point in point()) {
        let mut fixture = Fixture::new();
        let term = fixture.term(&a);
        let polynomial = Polynomial::of(&fixture.program, term);
        let normal = polynomial.to_term(&mut fixture.program);
        prop_assert_eq!(fixture.value(normal, point), fixture.value(term, point));
        prop_assert_eq!(polynomial.constant(), fixture.value(term, [0; UNKNOWNS]));
        prop_assert_eq!(Polynomial::of(&fixture.program, normal), polynomial);
    }

    #[test]
    fn the_ring_laws_hold(a in expression(), b in expression(), c in expression()) {
        let mut fixture = Fixture::new();
        let [a, b, c] = [a, b, c].map(|expression| fixture.term(&expression));
        let mut op = |op, x, y| fixture.program.op(op, &[x, y]);
        let (ab, ac, bc) = (op(Op::Mul, a, b), op(Op::Mul, a, c), op(Op::Mul, b, c));
        let sum = op(Op::Add, b, c);
        let laws = [
            (ab, op(Op::Mul, b, a)),
            (sum, op(Op::Add, c, b)),
            (op(Op::Mul, ab, c), op(Op::Mul, a, bc)),
            (op(Op::Mul, a, sum), op(Op::Add, ab, ac)),
            (op(Op::Sub, sum, c), b),
        ];
        let program = &fixture.program;
        for (left, right) in laws {
            prop_assert_eq!(Polynomial::of(program, left), Polynomial::of(program, right));
        }
    }

    #[test]
    fn rearranging_keeps_the_value(a in expression(), point in point()) {
        let mut fixture = Fixture::new();
        let term = fixture.term(&a);
        let polynomial = Polynomial::of(&fixture.program, term);
        let (plus, minus) = polynomial.by_sign();
        let difference = fixture.value_of(&plus, point) - fixture.value_of(&minus, point);
        prop_assert_eq!(difference, fixture.value(term, point));
        for atom in polynomial.solvable(&fixture.program) {
            let solution = polynomial.solved_for(atom).to_term(&mut fixture.program);
            let solved = fixture.program.replace(term, &[(atom, solution)]);
            prop_assert_eq!(fixture.value(solved, point), IBig::ZERO);
        }
    }

    #[test]
    fn a_bound_holds_just_where_its_comparison_does(point in point(), claimed: bool) {
        let mut fixture = Fixture::new();
        let [x, y, _] = fixture.unknowns;
        for (op, actual) in [(Op::Le, point[0] <= point[1]), (Op::Lt, point[0] < point[1])] {
            let claim = Equation::new(fixture.program.op(op, &[x, y]), Term::from_bool(claimed));
            let bound = Bound::of(&fixture.program, claim).unwrap();
            let holds = fixture.value_of(&bound.polynomial, point) >= IBig::ZERO;
            prop_assert_eq!(holds, actual == claimed);
        }
    }

    #[test]
    fn a_refutation_sums_to_a_negative_constant(system in system()) {
        let rows = refutation(&system);
        prop_assume!(rows.is_some());
        assert_refutes(&rows.unwrap(), &system);
    }

    #[test]
    fn a_system_with_a_solution_is_not_refuted(mut system in system(), solution in point()) {
        for linear in &mut system {
            // Most constraints hold with no slack, where a wrong rounding would show.
            let slack = if linear.equality { 0 } else { linear.constant.abs() / 6 };
            linear.constant += slack - linear.value(solution);
        }
        prop_assert!(refutation(&system).is_none());
    }
}

#[test]
fn rounding_refutes_what_only_fractions_satisfy() {
    let twice_x_is_one = [Linear { coefficients: [2, 0, 0], constant: -1, equality: true }];
    assert_refutes(&refutation(&twice_x_is_one).unwrap(), &twice_x_is_one);
}

#[test]
fn a_coefficient_too_large_loses_only_its_own_bound() {
    let system = [
        Linear::at_least_zero([i64::MAX, 1, 0], 0),
        Linear::at_least_zero([1, -1, 0], -1),
        Linear::at_least_zero([0, 1, -1], 0),
        Linear::at_least_zero([-1, 0, 1], 0),
    ];
    assert_refutes(&refutation(&system).unwrap(), &system);
}
