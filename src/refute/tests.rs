//! The refuter on goals whose counterexamples are known, and judged here without the evaluator.

use proptest::prelude::*;

use super::{Method, Refutation, Refuter};
use crate::deduce::Theory;
use crate::eval::Value;
use crate::logic::{Problem, Program, Term};

const DEFINITIONS: &str = "
    (declare-datatype Ints ((nil) (cons (head Int) (tail Ints))))
    (define-fun-rec len ((l Ints)) Int (match l ((nil 0) ((cons h t) (+ 1 (len t))))))
    (define-fun-rec sum ((l Ints)) Int (match l ((nil 0) ((cons h t) (+ h (sum t))))))
    (define-fun-rec app ((l Ints) (r Ints)) Ints
      (match l ((nil r) ((cons h t) (cons h (app t r))))))
    (define-fun-rec zigzag ((x Int) (l Ints)) Bool
      (match l ((nil true) ((cons h t) (and (= h x) (zigzag (- 1 x) t))))))
    (declare-fun open (Int) Int)
";

/// Ample for the false goals here.
const WORK: u64 = 200_000;
/// Enough for every method to take many steps on a true goal.
const WORK_ON_TRUE_GOALS: u64 = 3_000;

fn refuter(variables: &str, claim: &str, seed: u64) -> Refuter {
    let text = format!("{DEFINITIONS} (assert (not (forall ({variables}) {claim}))) (check-sat)");
    let problems = crate::read::read("goal.smt2", text.as_bytes());
    let Problem { program, assumptions, goals, .. } =
        problems.unwrap_or_else(|mistake| panic!("{mistake}")).remove(0);
    Refuter::new(&Theory::new(program, assumptions), &goals[0].statement, seed)
}

fn integer(program: &Program, term: Term) -> i64 {
    i64::try_from(program.as_int(term).expect("a literal")).unwrap()
}

/// The elements of the list that is the value of the goal's only variable.
fn list(refutation: &Refutation) -> Vec<i64> {
    let program = &refutation.theory.program;
    let mut rest = refutation.values[0];
    let mut elements = Vec::new();
    while let &[head, tail] = program.args(rest) {
        elements.push(integer(program, head));
        rest = tail;
    }
    elements
}

/// The first counterexample that one method finds by itself, before any shrinking.
fn find(refuter: &mut Refuter, method: Method, steps: usize) -> Option<Vec<Value>> {
    (0..steps).find_map(|_| refuter.step(method))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_counterexample_meets_the_premises_and_falsifies_the_conclusion(
        length in 1..5_usize, total in 0..12_i64, seed: u64,
    ) {
        let claim = format!("(=> (= (len l) {length}) (<= (sum l) {total}))");
        let refutation = refuter("(l Ints)", &claim, seed).run(WORK).expect("the goal is false");
        let elements = list(&refutation);
        prop_assert_eq!(elements.len(), length);
        prop_assert!(elements.iter().sum::<i64>() > total);
        prop_assert_ne!(refutation.sides[0], refutation.sides[1]);
    }

    #[test]
    fn every_method_finds_real_counterexamples(seed: u64) {
        for method in Method::ALL {
            let mut refuter = refuter("(l Ints)", "(=> (> (len l) 1) (< (sum l) 3))", seed);
            let values = find(&mut refuter, method, 5_000).expect("the goal is false");
            let elements = list(&refuter.certify(&values).expect("a proof"));
            prop_assert!(elements.len() > 1 && elements.iter().sum::<i64>() >= 3);
        }
    }

    #[test]
    fn shrinking_leaves_the_least_counterexample(length in 1..6_usize, seed: u64) {
        let mut refuter = refuter("(l Ints)", &format!("(< (len l) {length})"), seed);
        let values = find(&mut refuter, Method::Random, 5_000).expect("the goal is false");
        let shrunk = refuter.shrink(values);
        prop_assert_eq!(list(&refuter.certify(&shrunk).expect("a proof")), vec![0; length]);
    }

    #[test]
    fn shrinking_stops_at_the_edge_of_a_premise(edge in 3..500_i32, excess in 0..500_i32) {
        let mut refuter = refuter("(x Int)", &format!("(=> (>= x {edge}) (< x 0))"), 0);
        let shrunk = refuter.shrink(vec![Value::small(edge + excess)]);
        prop_assert_eq!(shrunk, vec![Value::small(edge)]);
    }

    #[test]
    fn a_true_goal_is_never_refuted(seed: u64) {
        for claim in [
            "(= (len (app l r)) (+ (len r) (len l)))",
            "(=> (zigzag 0 l) (<= (sum l) (len l)))",
            "(=> (= (app l r) r) (= (open (sum l)) (open 0)))",
        ] {
            let mut refuter = refuter("(l Ints) (r Ints)", claim, seed);
            prop_assert!(refuter.run(WORK_ON_TRUE_GOALS).is_none());
            // Nor did the evaluator offer one that only the proof turned down.
            prop_assert_eq!(refuter.failures, 0);
        }
    }

    #[test]
    fn a_seed_gives_one_counterexample(seed: u64) {
        let run = || refuter("(l Ints)", "(< (sum l) (+ 20 (len l)))", seed).run(WORK).unwrap();
        prop_assert_eq!(list(&run()), list(&run()));
    }
}

#[test]
fn narrowing_finds_a_counterexample_that_random_tests_miss() {
    let start = || refuter("(l Ints)", "(=> (zigzag 0 l) (distinct (len l) 20))", 0);
    assert!(find(&mut start(), Method::Random, 500).is_none());

    let mut refuter = start();
    let values = find(&mut refuter, Method::Exhaustive, 20_000).expect("the goal is false");
    assert_eq!(list(&refuter.certify(&values).expect("a proof")), [0, 1].repeat(10));
}

#[test]
fn narrowing_tries_the_neighbours_of_a_literal() {
    let mut refuter = refuter("(x Int)", "(distinct (- x 1) 987654)", 0);
    assert_eq!(find(&mut refuter, Method::Exhaustive, 200), Some(vec![Value::small(987_655)]));
}

#[test]
fn the_search_ends_on_a_finite_domain_but_not_on_the_integers() {
    let mut finite = refuter("(a Bool) (b Bool)", "(= (and a b) (and b a))", 0);
    assert!(finite.run(WORK_ON_TRUE_GOALS).is_none());
    assert!(finite.is_finished());

    let mut infinite = refuter("(x Int)", "(>= (* x x) x)", 0);
    assert!(infinite.run(WORK_ON_TRUE_GOALS).is_none());
    assert!(!infinite.is_finished());
}

#[test]
fn values_that_satisfy_the_goal_are_not_certified() {
    let mut refuter = refuter("(x Int)", "(< x 5)", 0);
    assert!(refuter.certify(&[Value::small(4)]).is_none());
    assert!(refuter.certify(&[Value::small(5)]).is_some());
}

#[test]
fn a_refutation_gives_the_results_chosen_for_an_open_function() {
    let mut refuter = refuter("(x Int)", "(= (open x) (open (+ x 1)))", 0);
    let refutation = refuter.run(WORK).expect("the goal is false");
    let [first, second] = refutation.choices[..] else { panic!("two calls decide the goal") };
    assert_ne!(first.right, second.right);
}
