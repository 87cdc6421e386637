//! The commands, flags, exit statuses and JSON fields of the release's `docs/command-line.md`.

use std::fs;

use serde_json::Value;

// The other tests of the command line use the rest of it.
#[allow(dead_code)]
#[path = "../cli/support.rs"]
mod support;

use support::{OUT_OF_REACH, Scratch, TRUE};

const FALSE: &str = "forall (x : Int). x < 3;";

/// Its proof under `--strategy directed` has lemmas and a synthesized function.
const SYNTHESIS: &str = "Inductive List = nil | cons Int List;
    Let snoc x l = match l with | nil -> cons x nil | cons h t -> cons h (snoc x t) end;
    Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
    Let double l = match l with | nil -> nil | cons h t -> cons (2 * h) (double t) end;
    Let twice l = match l with | nil -> nil | cons h t -> snoc h (cons h (twice t)) end;
    forall xs. sum (double xs) = sum (twice xs);";

/// Its proof rests on the first assertion, and the logic cannot state the second.
const ASSUMING: &str = "(declare-fun f (Int) Int)
    (assert (forall ((x Int)) (< x (f x))))
    (assert (forall ((x Real)) (< x (+ x 1.0))))
    (prove (forall ((x Int)) (< x (f (f x)))))";

const CONTRADICTORY: &str = "(declare-fun f (Int) Int) (assert (forall ((x Int)) (< x 2)))
    (prove (forall ((y Int)) (> (f y) 0)))";

/// The fields that every line of `prove --json` has.
const ALWAYS: &str = "file:string status:string seconds:number assumptions:list lemmas:list";
const FACT: &str = "name:string statement:string hash:string";

/// Requires each `name:type` of the list.
#[track_caller]
fn assert_fields(object: &Value, fields: &str) {
    for field in fields.split_whitespace() {
        let (name, expected) = field.split_once(':').unwrap();
        let found = match object.get(name) {
            None => "absent",
            Some(Value::Null) => "null",
            Some(Value::Bool(_)) => "bool",
            Some(Value::Number(_)) => "number",
            Some(Value::String(_)) => "string",
            Some(Value::Array(_)) => "list",
            Some(Value::Object(_)) => "object",
        };
        assert_eq!(found, expected, "the field {name} of {object}");
    }
}

/// The line of JSON for a query with one goal.
#[track_caller]
fn prove(scratch: &Scratch, arguments: &str, exit: i32, status: &str) -> Value {
    let line = scratch.run(&format!("prove --json {arguments}")).exits(exit).lines().remove(0);
    assert_fields(&line, ALWAYS);
    assert_eq!(line["status"], status);
    line
}

#[test]
fn prove_takes_its_flags_and_reports_a_proof() {
    let scratch = Scratch::with(&[("q.eq", SYNTHESIS)]);
    let arguments = "q.eq --out there --coq --lean --timeout 120.5 --memory 512 --jobs 1 --seed 0";
    let line = prove(&scratch, &format!("{arguments} --strategy directed"), 0, "proved");
    assert_fields(&line, "goal:string statement:string synthesized:list reused:absent");
    for (field, extension) in [("certificate", "cert"), ("coq", "v"), ("lean", "lean")] {
        assert_eq!(line[field], format!("there/q.{extension}"));
        assert!(scratch.path(&format!("there/q.{extension}")).is_file());
    }
    let lemmas = line["lemmas"].as_array().unwrap();
    lemmas.iter().for_each(|lemma| assert_fields(lemma, FACT));
    assert!(lemmas.iter().any(|lemma| lemma["tactic"].is_string() && lemma["from"].is_string()));

    assert_eq!(prove(&scratch, arguments, 0, "proved")["reused"], true);
    let forced = prove(&scratch, &format!("{arguments} --strategy full --force"), 0, "proved");
    assert_fields(&forced, "reused:absent");
}

#[test]
fn prove_reports_what_a_verdict_rests_on() {
    let scratch = Scratch::with(&[("a.smt2", ASSUMING), ("c.smt2", CONTRADICTORY)]);
    let line = prove(&scratch, "a.smt2 --timeout 120", 0, "proved");
    assert_fields(&line, "hints:list unused:list contradictory:absent");
    assert_fields(&line["assumptions"][0], FACT);
    assert_eq!(prove(&scratch, "c.smt2 --timeout 120", 0, "proved")["contradictory"], true);
}

#[test]
fn prove_reports_a_refutation_an_unknown_goal_and_an_error() {
    let scratch = Scratch::with(&[("wrong.eq", FALSE), ("hard.smt2", OUT_OF_REACH)]);
    let refuted = prove(&scratch, "wrong.eq --timeout 120", 1, "refuted");
    assert_fields(&refuted, "statement:string certificate:string");
    assert_fields(&refuted["counterexample"], "values:list left:string right:string");
    assert_fields(&refuted["counterexample"]["values"][0], "variable:string value:string");

    let unknown = prove(&scratch, "hard.smt2 --timeout 0.05", 3, "unknown");
    assert_fields(&unknown, "reason:string conjectures:list");
    assert!(unknown.get("subgoal").is_some(), "{unknown}");

    assert_fields(&prove(&scratch, "missing.eq", 2, "error"), "goal:null error:string");
}

#[test]
fn an_error_wins_over_a_refutation_and_that_over_an_unknown_goal() {
    let scratch = Scratch::with(&[("all/wrong.eq", FALSE), ("all/hard.smt2", OUT_OF_REACH)]);
    // The later runs reuse this refutation, so their short time decides nothing.
    scratch.run("prove all/wrong.eq --timeout 120").exits(1);
    scratch.run("prove all --timeout 0.05").exits(1);
    scratch.run("prove all missing.eq --timeout 0.05").exits(2);
    scratch.run("prove").exits(2);
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn prove_verifies_its_exports() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    assert_eq!(prove(&scratch, "q.eq --coq --verify --timeout 120", 0, "proved")["verified"], true);
}

#[test]
#[cfg(unix)]
fn an_interrupted_run_exits_with_130() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let scratch = Scratch::with(&[("a.eq", TRUE), ("b.smt2", OUT_OF_REACH)]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
    command.args(["prove", "a.eq", "b.smt2", "--json", "--jobs", "1", "--timeout", "120"]);
    command.current_dir(scratch.path("")).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    // The first verdict shows that the run is under way.
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

/// A folder with `q.eq`, its certificate `out/stdin.cert`, and `bad.cert`, which is rejected.
fn with_certificates() -> Scratch {
    let scratch = Scratch::with(&[("q.eq", SYNTHESIS), ("wrong.eq", FALSE), ("bad.cert", "()")]);
    scratch.pipe(SYNTHESIS, "prove - --strategy directed --timeout 120").exits(0);
    scratch
}

#[test]
fn check_accepts_and_rejects() {
    let scratch = with_certificates();
    let check = |arguments: &str, exit: i32, status: &str| {
        let line = scratch.run(&format!("check --json {arguments}")).exits(exit).lines().remove(0);
        assert_fields(&line, "file:string");
        assert_eq!(line["status"], status);
        line
    };
    let accepted = check("out --against q.eq", 0, "accepted");
    assert_eq!(accepted["verdict"], "proved");
    assert_fields(&accepted, "goal:string statement_hash:string hash:string statement:string");
    assert_fields(&accepted, "assumptions:list lemmas:list synthesized:list");
    assert_fields(&check("out --against wrong.eq", 1, "rejected"), "error:string");
    assert_fields(&check("bad.cert", 1, "rejected"), "error:string");
    assert_fields(&check("missing.cert", 2, "error"), "error:string");
    scratch.pipe(&scratch.read("out/stdin.cert"), "check -").exits(0);

    scratch.run("prove wrong.eq --timeout 120").exits(1);
    assert_eq!(check("out/wrong.cert", 0, "accepted")["verdict"], "refuted");
}

#[test]
fn audit_reports_in_three_forms() {
    let scratch = with_certificates();
    assert!(!scratch.pipe(&scratch.read("out/stdin.cert"), "audit -").exits(0).stdout.is_empty());
    let report = scratch.run("audit out/stdin.cert --json").exits(0).lines().remove(0);
    assert_fields(&report, "verdict:string hash:string statement_hash:string goal:object");
    assert_fields(&report, "lemmas:list assumptions:list synthesized:list counts:object");
    assert_fields(&report, "abridged:bool");
    assert_fields(&report["goal"], "name:string checked:object annotations:list");
    scratch.run("audit out/stdin.cert --html page.html").exits(0);
    let page = scratch.run("audit out/stdin.cert --html -").exits(0).stdout;
    assert_eq!(page.trim_end(), scratch.read("page.html").trim_end());
    assert_eq!(scratch.run("audit bad.cert").exits(1).stdout, "");
}

#[test]
fn export_writes_for_both_assistants() {
    let scratch = with_certificates();
    for (target, keyword) in [("coq", "Theorem"), ("lean", "theorem")] {
        let printed = scratch.run(&format!("export out/stdin.cert --to {target}")).exits(0).stdout;
        assert!(printed.contains(keyword));
        scratch.run(&format!("export out/stdin.cert --to {target} -o file")).exits(0);
        assert_eq!(scratch.read("file"), printed);
    }
    scratch.run("export bad.cert --to coq -o never").exits(1);
    assert!(!fs::exists(scratch.path("never")).unwrap());
}

#[test]
fn completions_serves_five_shells() {
    let scratch = Scratch::with(&[]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(scratch.run(&format!("completions {shell}")).exits(0).stdout.contains("prove"));
    }
}
