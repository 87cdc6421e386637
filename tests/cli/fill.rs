//! `equicert fill`, with real Coq.

use std::process::Command;

use crate::support::{Run, Scratch};

const FILL: &str = "fill --json --timeout 60";

fn fill(source: &str, flags: &str) -> (Run, String) {
    let scratch = Scratch::with(&[("A.v", source)]);
    let run = scratch.run(&format!("{FILL} A.v {flags}"));
    assert_eq!(scratch.read("A.v"), source);
    assert_eq!(scratch.list("."), ["A.v", "out"], "{}", run.stderr);
    let filled = scratch.read("out/A.v");
    (run, filled)
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn one_line_proofs_replace_partial_scripts_and_bring_lia() {
    let source = "Require List.\n(* Admitted. *)\nDefinition missing : nat.\nAdmitted.\n\
        Lemma two : 1 + 1 = 2.\nAdmitted.\n\
        Lemma more n : n <= n + 1.\nProof.\n  destruct n. admit.\nAdmitted. Check more.\n";
    let (run, filled) = fill(source, "");
    let expected = "Require List.\nFrom Coq Require Import Lia.\n\
        (* Admitted. *)\nDefinition missing : nat.\nAdmitted.\n\
        Lemma two : 1 + 1 = 2.\nProof. reflexivity. Qed.\n\
        Lemma more n : n <= n + 1.\nProof.\n  lia.\nQed. Check more.\n";
    assert_eq!(filled, expected);
    let run = run.exits(0);
    assert_eq!(run.column("goal"), ["two", "more"]);
    assert_eq!(run.lines()[1]["line"], 7);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn the_example_gets_a_helper_and_a_certificate_for_its_query() {
    let scratch = Scratch::with(&[("A.v", include_str!("../../examples/reverse.v"))]);
    let run = scratch.run(&format!("{FILL} A.v --in-place")).exits(0);
    assert!(!run.lines()[0]["lemmas"].as_array().unwrap().is_empty());
    assert!(!scratch.read("A.v").contains("Admitted"));
    let compiled = Command::new("coqc").arg("A.v").current_dir(scratch.path(".")).status();
    assert!(compiled.unwrap().success());
    scratch.run("check out/A_total_rev.cert --against out/A_total_rev.smt2").exits(0);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_lemma_in_a_section_keeps_its_type() {
    let source = "Module M. Section S.\n  Variables a b : nat.\n  Lemma same : a = a.\n  Admitted.\n\
        End S. End M.\nCheck M.same 1 2 : 1 = 1.\n";
    let (run, filled) = fill(source, "");
    run.exits(0);
    assert_eq!(filled, source.replace("Admitted.", "Proof using All. reflexivity. Qed."));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_classical_axiom_needs_leave_and_is_listed() {
    let source = "From Coq Require Import Classical.\nLemma em : forall P, P \\/ ~ P.\nAdmitted.\n";
    let (run, filled) = fill(source, "");
    run.exits(3);
    assert_eq!(filled, source);
    let run = fill(source, "--classical").0.exits(0);
    assert!(run.lines()[0]["axioms"][0].as_str().unwrap().ends_with(".classic"));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn an_admitted_lemma_is_listed_and_a_refuted_one_is_not_used() {
    let source = "Lemma wrong : forall n, n - 1 + 1 = n.\nAdmitted.\n\
        Lemma again : forall n, n - 1 + 1 = n.\nAdmitted.\n";
    let (run, filled) = fill(source, "");
    assert_eq!(filled, source);
    assert_eq!(run.exits(1).column("status"), ["refuted", "refuted"]);

    let source = "Parameter P : nat -> Prop.\nLemma all : forall n, P n.\nAdmitted.\n\
        Lemma each : forall n, P n.\nAdmitted.\n";
    let lines = fill(source, "--only each").0.exits(0).lines();
    let assumptions = lines[0]["assumptions"].as_array().unwrap();
    assert_eq!(assumptions.iter().map(|it| &it["name"]).collect::<Vec<_>>(), ["all"]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn lia_is_given_up_where_it_breaks_the_rest_of_the_file() {
    let source = "Lemma small : 1 <= 2 + 2.\nAdmitted.\nFail Print Ltac lia.\n";
    let (run, filled) = fill(source, "");
    assert!(!filled.contains("lia. Qed") && !filled.contains("Lia"), "{filled}");
    assert_eq!(run.column("status")[0] == "proved", filled != source);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_file_that_does_not_compile_gets_the_error_of_coq_and_no_result() {
    let scratch = Scratch::with(&[("A.v", "Lemma t : True.\nAdmitted.\nCheck nowhere.\n")]);
    let run = scratch.run(&format!("{FILL} A.v")).exits(2);
    assert!(run.stderr.contains("line 3") && run.stderr.contains("nowhere"), "{}", run.stderr);
    assert_eq!(run.column("status"), ["error"]);
    assert_eq!(scratch.list("."), ["A.v"]);
}

#[test]
fn a_missing_coq_is_an_error() {
    let scratch = Scratch::with(&[("A.v", "Lemma t : True.\nAdmitted.\n")]);
    let run = scratch.run_with_own_tools("fill A.v").exits(2);
    assert!(run.stderr.to_lowercase().contains("coq"), "{}", run.stderr);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_file_sees_the_proofs_of_those_that_it_requires() {
    let scratch = Scratch::with(&[
        ("p/_CoqProject", "-Q . P\n"),
        ("p/A.v", "From P Require Import sub.B.\nLemma again : ok 0.\nAdmitted.\n"),
        (
            "p/sub/B.v",
            "Definition ok n := n + 0 = n.\nLemma base : ok 0.\nAdmitted.\n\
            Definition user := base.\n",
        ),
    ]);
    let run = scratch.run(&format!("{FILL} p")).exits(0);
    assert_eq!(run.column("goal"), ["base", "again"]);
    assert!(!scratch.read("out/sub/B.v").contains("Admitted"));
    assert_eq!(scratch.list("p"), ["A.v", "_CoqProject", "sub"]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_proof_that_breaks_the_rest_of_the_file_is_dropped() {
    // The partial script keeps the section's variable out of the type of `second`.
    let source = "Lemma first : True.\nAdmitted.\nSection S. Variable a : nat.\n\
        Lemma second : True.\nProof. clear a. exact I. Admitted.\nEnd S.\nCheck second : True.\n\
        Lemma third : True.\nAdmitted.\n";
    let (run, filled) = fill(source, "");
    assert_eq!(run.exits(3).column("status"), ["proved", "unknown", "proved"]);
    assert_eq!(filled, source.replace("\nAdmitted.", "\nProof. reflexivity. Qed."));
}
