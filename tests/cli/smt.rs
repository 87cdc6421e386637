//! `equicert smt`: the responses to each kind of command.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::support::{OUT_OF_REACH, Scratch};

const LISTS: &str = "(declare-datatype L (par (a) ((nil) (cons (head a) (tail (L a))))))
(define-fun-rec len ((l (L Int))) Int (match l ((nil 0) ((cons x r) (+ 1 (len r))))))
(declare-const l (L Int))
";

fn responses(script: &str) -> Vec<String> {
    let run = Scratch::with(&[]).pipe(script, "smt").exits(0);
    run.stdout.lines().map(|line| line.trim().into()).collect()
}

/// The responses, with each error cut down to that word.
fn outline(script: &str) -> String {
    let short = |line: String| if line.starts_with("(error \"") { "error".into() } else { line };
    responses(script).into_iter().map(short).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_command_is_answered_before_the_next_is_sent() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
    let mut solver =
        command.arg("smt").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = solver.stdin.take().unwrap();
    let mut output = BufReader::new(solver.stdout.take().unwrap()).lines();
    for (command, response) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-const |a)| Int)", "success"),
        ("(assert ; a comment )\n (= (- |a)|) 2))", "success"),
        ("(echo \"a \"\")\"\"\")", "\"a \"\")\"\"\""),
        ("(check-sat)", "sat"),
        ("(get-value (|a)|))", "((|a)| (- 2)))"),
        ("(exit)", "success"),
    ] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), response);
    }
    assert!(solver.wait().unwrap().success());
}

#[test]
fn scopes_come_and_go() {
    let script = "(check-sat) (declare-const n Int) (assert (> n 0))
        (push 2) (assert (< n 0)) (check-sat) (get-info :assertion-stack-levels)
        (pop 1) (check-sat) (get-assertions) (declare-const m Int) (push 0) (pop 2) (assert (> m 0))
        (pop 1) (assert (> m 0)) (check-sat-assuming ((< n 0))) (check-sat)
        (reset-assertions) (assert (> n 0)) (exit) (check-sat)";
    let expected =
        "sat unsat (:assertion-stack-levels 2) sat ((> n 0)) error error unsat sat error";
    assert_eq!(outline(script), expected);
}

#[test]
fn global_declarations_outlive_their_scope() {
    let script = "(set-option :global-declarations true)
        (push 1) (declare-const p Bool) (assert p) (pop 1) (assert (not p)) (check-sat)
        (reset-assertions) (check-sat-assuming (p))
        (reset) (get-option :global-declarations) (assert p)";
    assert_eq!(outline(script), "sat sat false error");
}

#[test]
fn a_wrong_command_has_no_effect() {
    let script = "(declare-const n Int)\n(assert (and false\nm))\n(declare-const n Int) ) word
        (frobnicate) (push x) (get-model) (check-sat-assuming (n)) (check-sat) (assert";
    assert_eq!(outline(script), "error error error error error error error error sat error");
    assert!(responses(script)[0].starts_with("(error \"line 3: unknown"));
}

#[test]
fn a_refused_assertion_rules_out_sat_while_in_scope() {
    for refused in [
        "(assert (< 1.5 0.5))",
        "(declare-const x Real) (assert (< x x))",
        "(declare-const s (Seq Int)) (assert (distinct s s))",
    ] {
        let script = format!("(push 1) {refused} (check-sat) (prove (< 0 1)) (pop 1) (check-sat)");
        assert_eq!(outline(&script).replace("error ", ""), "unknown unsat sat", "{refused}");
    }
}

#[test]
fn unknown_keeps_its_reason() {
    let assumed = "(declare-fun f (Int) Int) (assert (forall ((x Int)) (< (f x) (f (f x)))))
        (assert (not (forall ((y Int)) (> y 0)))) (check-sat) (get-model)";
    assert_eq!(outline(assumed), "unknown error");
    let reals = "(prove (forall ((x Real)) (< x x))) (get-info :reason-unknown)";
    let answers = responses(reals);
    assert!(answers[0] == "unknown" && answers[1].contains("real numbers"), "{answers:?}");
    let slow = format!("{OUT_OF_REACH} (get-info :reason-unknown)");
    let run = Scratch::with(&[]).pipe(&slow, "smt --timeout 0.001").exits(0);
    assert_eq!(run.stdout, "unknown\n(:reason-unknown timeout)\n");
}

#[test]
fn options_and_information() {
    let script = "(get-info :name) (get-info :error-behavior) (get-info :colour) (get-proof)
        (set-option :produce-proofs true) (set-option :regular-output-channel \"stdout\")
        (set-option :random-seed 7) (get-option :random-seed) (set-option :print-success 1)";
    let expected = "(:name \"equicert\") (:error-behavior continued-execution) \
        unsupported unsupported unsupported 7 error";
    assert_eq!(outline(script), expected);
}

#[test]
fn terms_are_evaluated_in_the_model() {
    let script = format!(
        "{LISTS} (declare-const spare Int) (assert (! (= (len l) 1) :named single))
        (assert (= (head l) 7)) (check-sat)
        (get-value (l (len (cons 0 l)) (div (- 7) 2) spare ((_ is nil) (tail l))))
        (get-value ((match l ((nil 0) ((cons x r) (* x x))))))
        (get-assignment) (get-value (nothing)) (assert true) (get-value (l))"
    );
    let expected = "sat ((l (cons 7 (as nil (L Int)))) ((len (cons 0 l)) 2) ((div (- 7) 2) (- 4)) \
        (spare 0) (((_ is nil) (tail l)) true)) (((match l ((nil 0) ((cons x r) (* x x)))) 49)) \
        ((single true)) error error";
    assert_eq!(outline(&script), expected);
}

#[test]
fn the_model_keeps_the_choices_for_what_is_open() {
    let script = format!(
        "{LISTS} (declare-sort U 0) (declare-const u U) (declare-const v U)
        (define-fun claim () Bool
          (and (distinct u v) (= (len l) 0) (> (head l) 0) (< (div 3 0) 0)))
        (assert claim) (check-sat)
        (get-value (claim (> (head (as nil (L Int))) 0) (< (div 3 0) 0) (= u v)))"
    );
    let expected = "sat ((claim true) ((> (head (as nil (L Int))) 0) true) \
        ((< (div 3 0) 0) true) ((= u v) false))";
    assert_eq!(outline(&script), expected);
}

#[test]
fn assertions_about_a_declared_function_have_a_model() {
    let script = "(declare-fun f (Int) Int) (assert (= (f 1) 2)) (assert (> (f 2) (f 1)))
        (check-sat) (get-value ((f 1) (> (f 2) 2))) (check-sat-assuming ((< (f 2) 0)))";
    assert_eq!(outline(script), "sat (((f 1) 2) ((> (f 2) 2) true)) unsat");
}

#[test]
fn the_printed_model_satisfies_the_script() {
    let datatype = "(declare-datatype N ((z) (s (p N))))";
    let declarations = "(declare-fun f (Int N) Int) (declare-fun idle (N) Bool)
        (declare-fun even (N) Bool) (declare-fun odd (N) Bool) (declare-const n N)";
    let claims = [
        "(and (even z) (not (odd z)))",
        "(forall ((m N)) (and (= (even (s m)) (odd m)) (= (odd (s m)) (even m))))",
        "(and (odd n) (< (f 1 n) (f 2 z)))",
    ];
    let assertions = claims.map(|claim| format!("(assert {claim})")).concat();
    let answers =
        responses(&format!("{datatype} {declarations} {assertions} (check-sat) (get-model)"));
    assert_eq!(answers[..2], ["sat", "("]);
    let model = answers[2..answers.len() - 1].join("\n");
    let goals = claims.map(|claim| format!("(prove {claim})")).concat();
    let again = format!("{datatype} {model} {goals} (prove (idle n))");
    assert_eq!(outline(&again), "unsat unsat unsat unsat", "{model}");
}

#[test]
fn certificates_are_written_only_on_request() {
    let script = format!("{LISTS} (prove (>= (len l) 0)) (prove (> (len l) 0))");
    let scratch = Scratch::with(&[("q.smt2", &script)]);
    assert_eq!(scratch.run("smt q.smt2").exits(0).stdout, "unsat\nsat\n");
    assert_eq!(scratch.list("."), ["q.smt2"]);
    scratch.run("smt q.smt2 --out kept").exits(0);
    assert_eq!(scratch.list("kept"), ["q.cert", "q_2.cert"]);
    scratch.run("check kept --against q.smt2").exits(0);
    scratch.run("smt missing.smt2").exits(2);
}
