//! Names for the large terms that a proof repeats.

use std::fs;
use std::process::Command;

use equicert_export::{to_coq, to_lean};
use equicert_kernel::Certificate;

/// A proof that has to spell out an instance `t`, which doubles in size at each level. Its variables
/// occur both under operators and not, and it calls an unknown function, so Coq has it in a section.
fn doubling(levels: usize, variable: &str) -> Certificate {
    let level =
        |below: usize| format!("(ite ?b (add {below} ?{variable}) ($g {below} (and ?b ?b)))");
    let terms: Vec<String> = (0..levels).map(level).collect();
    let draft = format!(
        "(equicert 1 (function $g (Int Bool) Int unknown) (variables (?{variable} Int) (?b Bool))
           (terms ?{variable} {})
           (assume $any (forall (?{variable} ?b) (= ?{variable} ?{variable}) (= ($g #0 ?b) #1)))
           (theorem $uses_any (forall (?{variable} ?b) (= (add {levels} ($g #0 ?b)) (add {levels} #1)))
             (notes) (rewrite (left 1) forward (assumption $any) {levels} ?b) (refl) (refl)))",
        terms.join(" ")
    );
    equicert_kernel::check(equicert_kernel::seal(&draft).unwrap().as_bytes()).unwrap()
}

#[test]
fn a_short_proof_is_written_out() {
    assert!(!to_coq(&doubling(3, "x")).unwrap().contains("Notation"));
    assert!(!to_lean(&doubling(3, "x")).unwrap().contains("notation"));
}

#[test]
fn a_long_proof_is_abbreviated_and_its_statement_is_not() {
    let source = to_coq(&doubling(7, "x")).unwrap();
    let (above, theorem) = source.split_once("Theorem").unwrap();
    let (statement, proof) = theorem.split_once("Proof.").unwrap();
    assert!(above.contains("Local Notation term1 b x :="), "{above}");
    assert!(!statement.contains("term"), "{statement}");
    assert!(proof.contains("term") && proof.len() < 1_000, "{proof}");
}

#[test]
fn a_name_hides_no_variable() {
    let source = to_coq(&doubling(7, "term1")).unwrap();
    assert!(source.contains("Local Notation term1_1 b term1 :="), "{source}");
}

#[test]
fn a_lean_notation_takes_the_unknown_functions_too() {
    let source = to_lean(&doubling(7, "x")).unwrap();
    assert!(source.contains(r#"local notation:max "term1(" «g» ", " «b» ", " «x» ")" =>"#));
    assert!(source.contains("term1(«g», «b», «x»)"), "{source}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_accepts_abbreviations_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("doubling.v"), to_coq(&doubling(7, "x")).unwrap()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../coq-check/run");
    let output = Command::new(script).arg(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
#[cfg_attr(not(has_lean), ignore = "needs lean")]
fn lean_accepts_abbreviations() {
    let file = tempfile::NamedTempFile::with_suffix(".lean").unwrap();
    fs::write(&file, to_lean(&doubling(7, "x")).unwrap()).unwrap();
    let output = Command::new("lean").arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}
