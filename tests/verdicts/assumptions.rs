//! What a verdict says that it rests on.

use crate::support::{not_refuted, not_settled_outright, proved, refuted};

const FEES: &str = "
    (declare-fun fee (Int) Int)
    (declare-fun rebate (Int) Int)
    (assert (! (forall ((x Int)) (<= (fee x) x)) :named capped))
    (assert (! (forall ((x Int)) (<= 0 (rebate x))) :named generous))
    (define-fun-rec fees ((r Row)) Int (match r ((end 0) ((put x t) (+ (fee x) (fees t))))))";

const SIZE_HINT: &str = "(assert (! (forall ((t Tree)) (>= (size t) 0)) :named natural))";

#[test]
fn a_proof_lists_exactly_the_assumptions_that_it_uses() {
    let claim = |body| format!("{FEES} (prove (forall ((r Row)) {body}))");
    proved(&claim("(= (fees (put 1 r)) (+ (fees r) (fee 1)))"), &[]);
    proved(&claim("(<= (fees r) (sum r))"), &["capped"]);
    proved(&claim("(<= (fee (sum r)) (+ (sum r) (rebate (sum r))))"), &["capped", "generous"]);
}

#[test]
fn equations_that_define_a_function_are_not_assumptions() {
    proved(
        "(declare-fun total (Row) Int)
         (assert (= (total end) 0))
         (assert (forall ((x Int) (t Row)) (= (total (put x t)) (+ (total t) x))))
         (prove (forall ((r Row)) (= (total r) (sum r))))",
        &[],
    );
}

#[test]
fn an_assertion_that_can_be_proved_is_not_assumed() {
    proved(&format!("{SIZE_HINT} (prove (forall ((t Tree)) (> (size (fork t 0 t)) 0)))"), &[]);
}

#[test]
fn a_refutation_lists_the_unproved_assumptions_even_if_it_uses_none() {
    refuted(&format!("{FEES} (prove (forall ((r Row)) (>= (sum r) 0)))"), &["capped", "generous"]);
}

#[test]
fn a_refutation_chooses_nothing_against_an_assumption() {
    not_refuted(&format!("{FEES} (prove (forall ((r Row)) (<= (fees r) (sum r))))"));
    not_refuted(
        "(declare-sort Id 0)
         (assert (forall ((a Id) (b Id)) (= a b)))
         (prove (forall ((a Id) (b Id) (c Id)) (or (= a b) (= b c))))",
    );
}

#[test]
fn nothing_is_refuted_while_an_assertion_is_left_out() {
    not_refuted(
        "(declare-fun code (Int) Int)
         (assert (forall ((y Real)) (= (code (to_int y)) 3)))
         (prove (forall ((x Int)) (= (code x) 3)))",
    );
}

#[test]
fn a_recursion_that_never_ends_is_no_definition() {
    not_settled_outright(
        "(define-fun-rec liar ((n Nat)) Bool (not (liar n)))
         (prove (forall ((n Nat)) (liar n)))",
    );
    not_settled_outright(
        "(define-fun-rec climb ((n Nat)) Nat (s (climb (s n))))
         (prove (= (climb z) z))",
    );
}

#[test]
fn equations_that_disagree_where_they_overlap_are_no_definition() {
    let overlapping = "
        (declare-fun pick (Row Row) Int)
        (assert (forall ((r Row)) (= (pick end r) 1)))
        (assert (forall ((r Row)) (= (pick r end) 2)))
        (assert (forall ((x Int) (y Int) (a Row) (b Row)) (= (pick (put x a) (put y b)) (pick a b))))";
    for result in 1..=3 {
        not_settled_outright(&format!("{overlapping} (prove (= (pick end end) {result}))"));
    }
}

#[test]
fn a_proof_from_a_false_assumption_lists_that_one() {
    let small = "(assert (! (forall ((t Tree)) (< (size t) 2)) :named small))";
    proved(&format!("{FEES} {small} (prove (forall ((n Nat)) (= n z)))"), &["small"]);
}

#[test]
fn the_command_warns_of_contradictory_assumptions_and_of_no_others() {
    let out = tempfile::tempdir().unwrap();
    let report = |claim: &str, flags: &[&str]| {
        let query = format!(
            "(declare-fun f (Int) Int) (assert (forall ((x Int)) {claim}))
             (prove (forall ((y Int)) (> (f y) 0)))"
        );
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_equicert"));
        command.args(["prove", "-", "--timeout", "60", "--out"]).arg(out.path()).args(flags);
        let output = command.write_stdin(query).assert().success().get_output().stdout.clone();
        String::from_utf8(output).unwrap()
    };
    for (claim, contradictory) in [("(< x 2)", true), ("(> (f x) 1)", false)] {
        let json: serde_json::Value = serde_json::from_str(&report(claim, &["--json"])).unwrap();
        assert_eq!(json["contradictory"] == true, contradictory, "{json}");
        assert_eq!(report(claim, &[]).contains("contradict each other"), contradictory);
    }
}
