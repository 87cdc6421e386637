//! Exports of quantifiers, with and without axioms.

use std::fs;
use std::process::Command;

use equicert_export::{coq_axioms, to_coq};
use equicert_kernel::Certificate;

const CLASSICAL: &str = include_str!("drafts/quantifiers.draft");
const HALF: &str = include_str!("quantifiers/half.draft");

/// Every number is zero or a successor, with a witness from an induction's case.
const PREDECESSOR: &str = "
(equicert 2
 (datatypes ($Nat ($O) ($S $Nat)))
 (function $none ($Nat) Bool unknown)
 (function $before ($Nat) $Nat unknown)
 (variables (?n $Nat) (?k $Nat) (?m $Nat))
 (quantifier $none (?n) (?k) (not (eq ?n ($S ?k))) ($before) $elim $intro)
 (theorem $predecessor (forall (?n) (= (eq ?n $O) false) (= ($none ?n) false)) (notes)
  (induct ?n () (() (?m)))
  (have true false) (rewrite (right) backward (hyp 0)) (reduce true true) (refl) (clash 1)
  (cases ($none ($S ?m)) (() ()))
  (have true false)
  (rewrite (left) backward (assumption $elim) ($S ?m) ?m) (rewrite (left) forward (hyp 2)) (refl)
  (rewrite (left 0) forward (law eq-intro) ($S ?m) ($S ?m)) (refl) (reduce false false) (refl)
  (clash 3)
  (rewrite (left) forward (hyp 2)) (refl)))";

fn checked(draft: &str) -> Certificate {
    equicert_kernel::check(equicert_kernel::seal(draft).unwrap().as_bytes()).unwrap()
}

fn example() -> Certificate {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../certs/examples/quantifier.cert");
    equicert_kernel::check(&fs::read(path).unwrap()).unwrap()
}

/// The export on one line.
fn flat(certificate: &Certificate) -> String {
    to_coq(certificate).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_accepted(source: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("goal.v"), source).unwrap();
    let mut run = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../coq-check/run"));
    run.arg(folder.path()).output().unwrap().status.success()
}

#[test]
fn statements_have_the_quantifiers() {
    let source = flat(&checked(PREDECESSOR));
    assert!(source.contains("Nat_eqb n O = false -> (exists k : Nat, n = S k)."), "{source}");
    let source = flat(&checked(CLASSICAL));
    assert!(source.contains("Hypothesis p_fails : ~ (forall x y : Z, p x y = true)."), "{source}");
    assert!(source.contains("(n : Z) : Prop := exists x : Z, x * x = n."), "{source}");
    assert!(source.contains("<-> square_holds n."), "{source}");
}

#[test]
fn axioms_are_used_only_where_the_proof_needs_them() {
    assert!(coq_axioms(&example()).is_empty());
    assert!(coq_axioms(&checked(PREDECESSOR)).is_empty());
    assert!(coq_axioms(&checked(HALF)).is_empty());
    let axioms = ["ClassicalEpsilon.constructive_indefinite_description", "Classical_Prop.classic"];
    assert_eq!(coq_axioms(&checked(CLASSICAL)), axioms);
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_accepts_both_kinds() {
    for certificate in [example(), checked(PREDECESSOR), checked(HALF), checked(CLASSICAL)] {
        let source = to_coq(&certificate).unwrap();
        assert!(is_accepted(&source), "{source}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_check_accepts_just_the_declared_axioms_of_the_library() {
    let declared = "(* Rests on the axiom Classical_Prop.classic. *)\n";
    let uses = "Local Set Warnings \"-deprecated\". From Coq Require Classical_Prop.
        Definition t := Classical_Prop.classic. Print Assumptions t.";
    let unused = "Definition t := I. Print Assumptions t.";
    let namesake = "Module Classical_Prop. Axiom classic : False. End Classical_Prop.
        Definition t := Classical_Prop.classic. Print Assumptions t.";
    assert!(is_accepted(&format!("{declared}{uses}")));
    assert!(!is_accepted(uses));
    assert!(!is_accepted(&format!("{declared}{unused}")));
    assert!(!is_accepted(&format!("{declared}{namesake}")));
    assert!(!is_accepted("(* Rests on the axiom t. *)\nAxiom t : False. Print Assumptions t."));
}
