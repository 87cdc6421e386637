//! Assumptions that plainly contradict each other prove any goal, with a warning.

use serde_json::Value;

use crate::support::Scratch;

const DECLARATIONS: &str = "(declare-datatype Nat ((zero) (succ (pred Nat))))
    (declare-datatype Colour ((red) (green)))
    (declare-fun f (Int) Int) (declare-fun p (Int) Bool)";

/// The reports for a false goal with a variable, and for the goal that is just false.
fn reports(assertions: &str) -> [Value; 2] {
    ["(forall ((x Int)) (= x 0))", "(= true false)"].map(|goal| {
        let query = format!("{DECLARATIONS} {assertions} (prove {goal})");
        let scratch = Scratch::with(&[("query.smt2", &query)]);
        scratch.run("prove query.smt2 --json --timeout 60").lines().remove(0)
    })
}

#[test]
fn a_plain_contradiction_is_found_before_a_refutation() {
    for assertions in [
        "(assert (= zero (succ zero)))",
        "(assert (= green red)) (assert (= green red))",
        "(assert (forall ((x Int)) (> x 0)))",
        "(assert (forall ((x Int)) (distinct x 1234)))",
        "(assert (p 1)) (assert (not (p 1)))",
        "(assert (= (f 0) 0)) (assert (= (f 0) 1))",
        "(assert (> (f 0) 0)) (assert (< (f 0) 0))",
        "(assert (forall ((x Int)) (> (f x) x))) (assert (= (f 7) 3))",
        "(assert (forall ((x Int)) (> (f x) 0))) (assert (forall ((x Int)) (< (f x) 0)))",
        "(assert (or (p 1) (p 2))) (assert (= (p 1) (p 2))) (assert (not (and (p 1) (p 2))))",
    ] {
        for report in reports(assertions) {
            assert_eq!(report["status"], "proved", "{assertions}: {report}");
            assert_eq!(report["contradictory"], true, "{assertions}: {report}");
        }
    }
}

#[test]
fn assumptions_with_a_model_leave_a_false_goal_refuted() {
    for report in reports("(assert (forall ((x Int)) (> (f x) x))) (assert (< (f 7) 9))") {
        assert_eq!(report["status"], "refuted", "{report}");
        assert_eq!(report["assumptions"].as_array().unwrap().len(), 2, "{report}");
    }
}
