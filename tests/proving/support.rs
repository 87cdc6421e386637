//! Runs the prover on the text of a query with one goal.

use assert_cmd::Command;
use equicert_kernel::proof::Rule;
use equicert_kernel::{Certificate, Lemma};
use serde_json::Value;

/// Lists of integers and Peano numbers, with the usual functions.
pub const PRELUDE: &str = "
Inductive List = nil | cons Int List;
Inductive Nat = zero | succ Nat;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let snoc x l = match l with | nil -> cons x nil | cons h t -> cons h (snoc x t) end;
Let rev l = match l with | nil -> nil | cons h t -> snoc h (rev t) end;
Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
Let ins x l = match l with
  | nil -> cons x nil
  | cons h t -> if x <= h then cons x l else cons h (ins x t) end;
Let sort l = match l with | nil -> nil | cons h t -> ins h (sort t) end;
Let plus a b = match a with | zero -> b | succ n -> succ (plus n b) end;
Let times a b = match a with | zero -> zero | succ n -> plus b (times n b) end;
";

/// The line of JSON for the last goal, and the text of its certificate if it has one.
pub struct Answer {
    pub line: Value,
    pub text: Option<String>,
}

pub fn ask(query: &str, flags: &[&str]) -> Answer {
    let out = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
    command.args(["prove", "-", "--json", "--out"]).arg(out.path()).args(flags);
    let output = command.write_stdin(query).output().unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let line: Value = serde_json::from_str(stdout.lines().last().expect("a verdict")).unwrap();
    let text = line["certificate"].as_str().map(|path| std::fs::read_to_string(path).unwrap());
    Answer { line, text }
}

/// The accepted certificate of a goal that must be proved.
pub fn proved(query: &str, flags: &[&str]) -> Certificate {
    let answer = ask(query, &[flags, &["--timeout", "120"]].concat());
    assert_eq!(answer.line["status"], "proved", "{}", answer.line);
    equicert_kernel::check(answer.text.unwrap().as_bytes()).unwrap()
}

/// The lemmas and then the goal.
pub fn all_lemmas(certificate: &Certificate) -> impl Iterator<Item = &Lemma> {
    certificate.lemmas().map(|id| &certificate[id]).chain([certificate.goal()])
}

pub fn has_note(certificate: &Certificate, key: &str, text: &str) -> bool {
    all_lemmas(certificate)
        .flat_map(|lemma| &lemma.notes)
        .any(|note| note.0 == key && note.1 == text)
}

pub fn has_step(certificate: &Certificate, wanted: impl Fn(&Rule) -> bool) -> bool {
    all_lemmas(certificate).flat_map(|lemma| &lemma.proof.steps).any(|step| wanted(&step.rule))
}
