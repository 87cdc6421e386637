//! `check` and `export`.

use crate::support::{Scratch, TRUE};

/// Holds `out/q.cert` and `out/q.v`, and `bad.cert`, an altered copy with correct hashes.
fn proved() -> Scratch {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    scratch.run("prove q.eq --coq").exits(0);
    let text = scratch.read("out/q.cert");
    let draft = format!("{})", &text[..text.rfind("(hashes").unwrap()]);
    scratch.write("bad.cert", &equicert_kernel::seal(&draft.replace("(refl)", "")).unwrap());
    scratch
}

#[test]
fn check_prints_what_it_accepted() {
    let scratch = proved();
    let run = scratch.pipe(&scratch.read("out/q.cert"), "check -").exits(0);
    assert!(run.stdout.contains("proved plus_zero: forall (n : Nat). plus n zero = n"));
    assert!(scratch.run("check bad.cert out").exits(1).stdout.contains("rejected: in plus_zero"));
}

#[test]
fn check_gives_a_line_of_json_for_each_file() {
    let run = proved().run("check out bad.cert missing.cert --json").exits(2);
    assert_eq!(run.column("status"), ["accepted", "rejected", "error"]);
    assert_eq!(run.column("verdict"), ["proved", "", ""]);
    assert_eq!(run.column("hash")[0].len(), 64);
}

#[test]
fn an_accepted_refutation_exits_with_zero() {
    let draft = "(equicert 1 (refutation $no (forall () (= true false)) (notes) () (clash 0)))";
    let text = equicert_kernel::seal(draft).unwrap();
    let run = Scratch::with(&[]).pipe(&text, "check - --json").exits(0);
    assert_eq!(run.column("verdict"), ["refuted"]);
}

#[test]
fn check_lists_the_assumptions_that_a_proof_uses() {
    let draft = "(equicert 1 (function $k () Int unknown)
        (assume $idle (forall () (= (lt #0 $k) true))) (assume $one (forall () (= $k #1)))
        (theorem $goal (forall () (= $k #1)) (notes)
          (rewrite (left) forward (assumption $one)) (refl)))";
    let text = equicert_kernel::seal(draft).unwrap();
    let line = &Scratch::with(&[]).pipe(&text, "check - --json").exits(0).lines()[0];
    let [assumption] = &line["assumptions"].as_array().unwrap()[..] else { panic!("{line}") };
    assert_eq!([&assumption["name"], &assumption["statement"]], ["one", "k = 1"]);
}

#[test]
fn export_writes_what_prove_wrote() {
    let scratch = proved();
    assert_eq!(scratch.run("export out/q.cert --to coq").exits(0).stdout, scratch.read("out/q.v"));
    scratch.run("export out/q.cert --to coq -o again.v").exits(0);
    assert_eq!(scratch.read("again.v"), scratch.read("out/q.v"));
}

#[test]
fn export_refuses_a_rejected_certificate() {
    let scratch = proved();
    scratch.run("export bad.cert --to coq -o bad.v").exits(1);
    scratch.run("export missing.cert --to coq -o bad.v").exits(2);
    assert!(!scratch.path("bad.v").exists());
}
