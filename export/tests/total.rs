//! Total functions in Coq: defined without a hypothesis, and computing.

use std::fs;
use std::process::Command;

const DRAFT: &str = include_str!("drafts/total.draft");
const CORNERS: &str = include_str!("drafts/corners.draft");
const EXAMPLE: &[u8] = include_bytes!("../../certs/examples/total.cert");

fn export(certificate: &[u8]) -> String {
    equicert_export::to_coq(&equicert_kernel::check(certificate).unwrap()).unwrap()
}

fn export_draft(draft: &str) -> String {
    export(equicert_kernel::seal(draft).unwrap().as_bytes())
}

/// What the theorem is quantified over.
fn section_variables(source: &str) -> Vec<&str> {
    let declared = source.lines().filter_map(|line| {
        line.strip_prefix("Variable ").or_else(|| line.strip_prefix("Hypothesis "))
    });
    declared.filter_map(|rest| rest.split(' ').next()).collect()
}

/// Has Coq check an export, followed by further sentences.
fn assert_accepted_with(source: &str, further: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("total.v"), [source, further].concat()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../coq-check/run");
    let output = Command::new(script).arg(folder.path()).output().unwrap();
    assert!(output.status.success(), "{source}\n{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
fn only_what_the_certificate_leaves_open_is_assumed() {
    assert_eq!(section_variables(&export_draft(DRAFT)), ["A"]);
    assert_eq!(section_variables(&export(EXAMPLE)), ["stride", "stride_positive"]);
    assert_eq!(section_variables(&export_draft(CORNERS)), ["A", "A_inhabitant", "seed"]);
}

#[test]
fn the_body_and_the_equations_keep_their_names() {
    let source = export(EXAMPLE);
    assert!(source.contains("\n  if n <=? 0 then 0 else 1 + steps (n - stride).\n"), "{source}");
    for equation in ["ack_is", "even_zero", "even_next", "odd_is", "spaced_cons", "steps_is"] {
        assert!(source.contains(&format!("\nLemma {equation} :")), "{equation}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn total_functions_compute() {
    let further = "
        Goal ack 2 3 = 9. reflexivity. Qed.
        Goal ack 3 5 = 253. vm_compute. reflexivity. Qed.
        Goal acks (cons 1 (cons 2 nil)) = 12. reflexivity. Qed.
        Goal count 2 = cons 2 (cons 1 nil). reflexivity. Qed.
        Goal first Z 1 (more Z (more Z (one Z 7) 8) 9) = 8. reflexivity. Qed.";
    assert_accepted_with(&export_draft(DRAFT), further);
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn a_large_measure_costs_only_the_calls_that_are_made() {
    let further = "
        Goal steps (10 ^ 30) (10 ^ 31) = 10. vm_compute. reflexivity. Qed.
        Goal even 101 = false. reflexivity. Qed.";
    assert_accepted_with(&export(EXAMPLE), further);
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn functions_and_constants_may_be_results() {
    assert_accepted_with(&export_draft(CORNERS), "Goal start = 7. reflexivity. Qed.");
}
