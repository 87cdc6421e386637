//! Long runs: summaries, resuming, interrupts, memory and cores.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{OUT_OF_REACH, Scratch, TRUE};

const FALSE: &str = "Inductive Nat = zero | succ Nat; Theorem small : forall n. n = zero;";
const IN_INTEGERS: &str = "Inductive Nat = zero | succ Nat;
Let plus a b = match a with | zero -> b | succ n -> succ (plus n b) end;
Let times a b = match a with | zero -> zero | succ n -> plus b (times n b) end;
forall a b c. times (times a (plus b c)) a = times (plus c b) (times a a);";

fn reused(scratch: &Scratch, arguments: &str) -> Vec<bool> {
    scratch.run(arguments).lines().iter().map(|line| line["reused"] == true).collect()
}

#[test]
fn a_run_of_several_goals_ends_in_a_summary_and_a_pipe_gets_no_bar() {
    let scratch = Scratch::with(&[("q/a.eq", TRUE), ("q/b.eq", FALSE), ("q/c.eq", TRUE)]);
    let run = scratch.run("prove q").exits(1);
    assert!(run.stdout.lines().last().unwrap().starts_with("2 proved, 1 refuted in "));
    assert_eq!(run.stderr, "");
}

#[test]
fn a_second_run_checks_instead_of_searching() {
    let scratch = Scratch::with(&[("a/q.eq", TRUE), ("b/q.eq", FALSE)]);
    let first = scratch.run("prove a b --json").lines();
    let second = scratch.run("prove a b --json --coq").exits(1).lines();
    for (first, second) in first.iter().zip(&second) {
        assert!(first["reused"].is_null() && second["reused"] == true);
        for field in ["status", "certificate", "counterexample", "lemmas"] {
            assert_eq!(first[field], second[field]);
        }
    }
    assert_eq!(scratch.list("out"), ["q.cert", "q.v", "q_2.cert", "q_2.v"]);
    assert_eq!(reused(&scratch, "prove a b --json --force"), [false; 2]);
}

#[test]
fn a_stale_or_damaged_certificate_is_not_reused() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    scratch.run("prove q.eq").exits(0);
    scratch.write("out/q.cert", &scratch.read("out/q.cert").replace("forward", "backward"));
    assert_eq!(reused(&scratch, "prove q.eq --json"), [false]);
    scratch.write("q.eq", &TRUE.replace("zero -> b", "zero -> succ b"));
    assert_eq!(scratch.run("prove q.eq --json").column("status"), ["refuted"]);
}

#[test]
fn a_refutation_is_not_reused_once_its_variables_are_renamed() {
    let scratch = Scratch::with(&[("q.eq", "forall (x y : Int). x <= y;")]);
    scratch.run("prove q.eq").exits(1);
    scratch.write("q.eq", "forall (y x : Int). y <= x;");
    assert_eq!(reused(&scratch, "prove q.eq --json"), [false]);
}

#[test]
fn a_reused_goal_still_serves_a_new_one() {
    let second = "Theorem twice : forall n. plus (plus n zero) zero = n;";
    let scratch = Scratch::with(&[("q.eq", &format!("{TRUE} {second}"))]);
    scratch.run("prove q.eq").exits(0);
    let certificate = scratch.read("out/q_twice.cert");
    std::fs::remove_file(scratch.path("out/q_twice.cert")).unwrap();
    assert_eq!(reused(&scratch, "prove q.eq --json"), [true, false]);
    assert_eq!(scratch.read("out/q_twice.cert"), certificate);
}

#[test]
fn one_hard_goal_has_one_certificate_on_any_number_of_cores() {
    let scratch = Scratch::with(&[("q.eq", IN_INTEGERS)]);
    for jobs in 1..=3 {
        scratch.run(&format!("prove q.eq --timeout 120 --jobs {jobs} --out {jobs}")).exits(0);
        assert_eq!(scratch.read(&format!("{jobs}/q.cert")), scratch.read("1/q.cert"));
    }
    assert!(scratch.read("1/q.cert").contains("arithmetic-model"));
}

#[test]
fn too_little_memory_ends_in_unknown() {
    let scratch = Scratch::with(&[("q.smt2", OUT_OF_REACH)]);
    let run = scratch.run("prove q.smt2 --memory 1 --timeout 120 --json").exits(3);
    assert_eq!(run.column("reason"), ["the memory allowed ran out"]);
}

#[test]
#[cfg(unix)]
fn an_interrupt_keeps_what_is_finished() {
    let files = [("q/a.eq", TRUE), ("q/b.smt2", OUT_OF_REACH), ("q/c.smt2", OUT_OF_REACH)];
    let scratch = Scratch::with(&files);
    let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
    command.current_dir(scratch.path(".")).args("prove q --json --jobs 1 --timeout 600".split(' '));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.next().unwrap().unwrap().contains("proved"));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(lines.all(|line| line.unwrap().contains("interrupted")));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(scratch.list("out"), ["a.cert"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    scratch.run("prove q.eq").exits(0);
    let run = scratch.run("export out/q.cert --to coq -o /dev/full").exits(2);
    assert!(run.stderr.contains("cannot write /dev/full"));
}

#[test]
fn completions_know_the_options() {
    assert!(Scratch::with(&[]).run("completions bash").exits(0).stdout.contains("--timeout"));
}
