//! Exports hand-written certificates, and has real Coq check them through `coq-check/run`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use equicert_export::{ExportError, to_coq};

fn export(draft: &str) -> Result<String, ExportError> {
    let sealed = equicert_kernel::seal(draft).unwrap();
    to_coq(&equicert_kernel::check(sealed.as_bytes()).unwrap())
}

fn exported(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/drafts");
    export(&fs::read_to_string(folder.join(name).with_extension("draft")).unwrap()).unwrap()
}

fn coq_check(sources: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (index, source) in sources.iter().enumerate() {
        fs::write(folder.path().join(format!("file{index}.v")), source).unwrap();
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../coq-check/run");
    Command::new(script).arg(folder.path()).output().unwrap()
}

fn assert_accepted(source: &str) {
    let output = coq_check(&[source]);
    assert!(output.status.success(), "{source}\n{}", String::from_utf8_lossy(&output.stdout));
}

/// Proves `t = t`, where `t` is `link` applied `depth` times, each time to the entry before.
fn tower(depth: usize, link: impl Fn(usize) -> String) -> String {
    let terms: Vec<String> = (0..depth).map(link).collect();
    format!(
        "(equicert 1 (variables (?x Int)) (terms ?x {})
           (theorem $tower (forall (?x) (= {depth} {depth})) (notes) (refl)))",
        terms.join(" ")
    )
}

macro_rules! coq_accepts {
    ($($name:ident)*) => {$(
        #[test]
        #[cfg_attr(not(has_coqc), ignore = "needs coqc")]
        fn $name() {
            let source = exported(stringify!($name));
            assert_accepted(&source);
            assert!(source.lines().all(|line| line.chars().count() <= 100), "{source}");
        }
    )*};
}

coq_accepts!(lists cases mutual arithmetic measure refutation names);

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn a_denied_equality_is_rounded_from_both_sides() {
    let draft = "(equicert 1 (variables (?x Int) (?y Int))
        (theorem $odd (forall (?x ?y) (= (eq (mul #2 ?x) (add (mul #2 ?y) #1)) false)) (notes)
          (linear ((#2 (#1 goal)) (#2 (#-1 goal)) (#1 (#1 (row 0)) (#1 (row 1)))))))";
    assert_accepted(&export(draft).unwrap());
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn a_group_of_datatypes_need_not_be_mutual() {
    for subject in ["$Flag", "$Box", "$Chain"] {
        let draft = format!(
            "(equicert 1
               (datatypes ($Chain ($stop) ($link $Box $Chain)) ($Flag ($up) ($down))
                          ($Box ($box $Flag)))
               (variables (?a {subject}) (?b {subject}))
               (theorem $same (forall (?a ?b) (= (eq ?a ?b) true) (= ?a ?b)) (notes)
                 (rewrite (left) forward (law eq-elim) ?a ?b)
                 (rewrite (left) forward (hyp 0)) (refl) (refl)))"
        );
        assert_accepted(&export(&draft).unwrap());
    }
}

#[test]
fn a_small_proof_reads_as_expected() {
    let source = exported("lists");
    let (_header, rest) = source.split_once("*)\n").unwrap();
    insta::assert_snapshot!("lists", rest);
}

#[test]
fn only_what_the_proof_uses_is_assumed_or_imported() {
    let source = exported("cases");
    assert!(source.contains("Hypothesis p_zero"));
    assert!(!source.contains("spare"));
    assert!(!source.contains("Require"));
}

#[test]
fn a_refutation_negates_the_goal() {
    let source = exported("refutation").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(source.contains("Theorem map_id : ~ (forall (f : A -> A) (l : List),"), "{source}");
}

#[test]
fn an_exponential_term_is_refused() {
    let doubling = tower(60, |below| format!("(add {below} {below})"));
    assert!(matches!(export(&doubling), Err(ExportError::TooLarge)));
}

#[test]
fn a_deep_term_takes_linear_space() {
    let source = export(&tower(19_000, |below| format!("(add #1 {below})"))).unwrap();
    assert!(source.len() < 4_000_000, "{} bytes", source.len());
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn cases_nest_deeper_than_there_are_bullets() {
    let depth = 14;
    let splits: String = (0..depth).map(|n| format!("(cases (lt ?x #{n}) (() ()))")).collect();
    let draft = format!(
        "(equicert 1 (variables (?x Int))
           (theorem $nested (forall (?x) (= ?x ?x)) (notes) {splits} {}))",
        "(refl)".repeat(depth + 1)
    );
    assert_accepted(&export(&draft).unwrap());
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_check_fails_on_anything_but_a_closed_theorem() {
    let good = "Definition t := I. Print Assumptions t.";
    let error = "Definition t : False := I. Print Assumptions t.";
    let warning = "Fixpoint t (n : nat) := n. Print Assumptions t.";
    let axiom = "Axiom t : False. Print Assumptions t.";
    let silent = "Definition t := I.";
    assert_accepted(good);
    for bad in [error, warning, axiom, silent] {
        assert_eq!(coq_check(&[good, bad]).status.code(), Some(1), "{bad}");
    }
}

#[test]
fn coq_check_refuses_an_empty_folder() {
    assert_eq!(coq_check(&[]).status.code(), Some(2));
}
