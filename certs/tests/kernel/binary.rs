//! The `equicert-check` binary.

use std::io::Write;
use std::process::{Command, Stdio};

use equicert_kernel::seal;

use crate::table::*;

const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

/// The exit status, and everything printed.
fn run(arguments: &[&str], input: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_equicert-check"));
    command.current_dir(FOLDER).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

fn run_on(items: &str) -> (i32, String) {
    run(&["-"], &seal(&draft(items)).unwrap_or_else(|_| draft(&format!("{items} (hashes)"))))
}

#[test]
fn it_prints_the_statement_the_assumptions_and_the_hashes() {
    let items = "(assume $fixed (forall (?x) (= ($f ?x) ?x))) (assume $idle (forall () (= #0 #0)))"
        .to_owned()
        + &theorem("() (= ($f #1) #1)", "(rewrite (left) forward (assumption $fixed) #1) (refl)");
    let certificate = accept(&items);
    let expected = format!(
        "-: accepted\n  proved goal: f 1 = 1\n  assuming fixed: forall (x : Int). f x = x\n  \
         statement hash   {}\n  certificate hash {}\n",
        certificate.statement_hash(),
        certificate.hash()
    );
    assert_eq!(run_on(&items), (0, expected));
}

#[test]
fn it_prints_a_counterexample_with_its_choices() {
    let (status, printed) = run_on(
        "(chosen-sort $S $a $b) (function $c () Int chosen) (define ($c () none #7))
         (refutation $goal (forall (?p) (= ?p false)) (notes) (true) (clash 0))",
    );
    let lines = "refuted goal: forall (p : Bool). p = false\n  at p = true\n  \
        choosing S = {a, b}\n  choosing c = 7\n  assuming nothing\n";
    assert!(status == 0 && printed.contains(lines), "{printed}");
}

#[test]
fn it_prints_the_definitions_on_request() {
    let sealed = seal(&draft(&theorem("() (= ($f #1) ($f #1))", "(refl)"))).unwrap();
    let (_, plain) = run(&["-"], &sealed);
    let expected = format!("{plain}  unknown function f : Int -> Int\n");
    assert_eq!(run(&["--definitions", "-"], &sealed), (0, expected));
    assert_eq!(run(&["--definitions"], "").0, 2);
}

#[test]
fn it_reports_the_worst_status() {
    std::fs::write(format!("{FOLDER}/good.cert"), seal(&draft(TRIVIAL)).unwrap()).unwrap();
    std::fs::write(format!("{FOLDER}/bad.cert"), draft(TRIVIAL)).unwrap();
    for (arguments, status, text) in [
        (&["good.cert"][..], 0, "good.cert: accepted"),
        (&["bad.cert", "good.cert"], 1, "good.cert: accepted"),
        (&["good.cert", "bad.cert"], 1, "bad.cert: rejected"),
        (&["missing.cert", "bad.cert"], 2, "missing.cert: cannot read"),
        (&[], 2, "usage:"),
        (&["--trust", "good.cert"], 2, "unknown option --trust"),
        (&["--help"], 0, "usage:"),
        (&["--version"], 0, env!("CARGO_PKG_VERSION")),
    ] {
        let (found, printed) = run(arguments, "");
        assert!(found == status && printed.contains(text), "{arguments:?}: {found}, {printed}");
    }
}

#[test]
fn it_refuses_a_certificate_with_an_endless_tail() {
    let padded = seal(&draft(TRIVIAL)).unwrap() + &" ".repeat(32 << 20);
    let (status, printed) = run(&["-"], &padded[..(32 << 20) + 1]);
    assert!(status == 1 && printed.contains("over the limit of 33554432 bytes"), "{printed}");
}

#[test]
fn no_name_puts_a_control_character_on_the_terminal() {
    // Escape, line feed, carriage return, NUL, delete, the 8-bit CSI and a right-to-left override.
    let name = "%1B%0A%0D%00%7F%C2%9B%E2%80%AE";
    let theory = "(chosen-sort $S@ $e@) (function $c@ () $S@ chosen) (define ($c@ () none $e@))
        (function $u@ () Int unknown) (variables (?v@ $S@)) (assume $a@ (forall () (= $u@ #0)))";
    let goal = |steps| {
        format!("(refutation $g@ (forall (?v@) (= true false)) (notes ($k@ $t@)) ($c@) {steps})")
    };
    let outputs = [
        (goal("(clash 0)"), 0, 8),
        (goal("(have $c@ $e@) (refl)"), 1, 1),
        (goal("(have ?v@ ?v@)"), 1, 1),
        (goal("(have $u@ $e@)"), 1, 1),
        (format!("(sort $S@) {TRIVIAL}"), 1, 1),
    ]
    .map(|(rest, status, lines)| {
        (run_on(&format!("{theory} {rest}").replace('@', name)), status, lines)
    });
    let missing = (run(&["\u{1b}\n.cert"], ""), 2, 1);
    for ((status, printed), expected, lines) in outputs.into_iter().chain([missing]) {
        assert_eq!((status, printed.lines().count()), (expected, lines), "{printed}");
        assert!(printed.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{printed:?}");
    }
}
