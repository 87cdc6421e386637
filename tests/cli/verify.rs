//! `--lean` and `--verify`.

use crate::support::{Scratch, TRUE};

#[test]
fn prove_and_export_write_the_same_lean_file() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    assert_eq!(scratch.run("prove q.eq --lean --json").exits(0).column("lean"), ["out/q.lean"]);
    let exported = scratch.run("export out/q.cert --to lean").exits(0).stdout;
    assert_eq!(exported, scratch.read("out/q.lean"));
    assert!(exported.contains("#print axioms «plus_zero»"));
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn real_coq_verifies_an_export() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    assert_eq!(
        scratch.run("prove q.eq --coq --verify --json").exits(0).lines()[0]["verified"],
        true
    );
    assert_eq!(scratch.list("out"), ["q.cert", "q.v"]);
}

#[test]
fn verifying_needs_an_export_and_its_checker() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    assert!(scratch.run("prove q.eq --verify").exits(2).stderr.contains("--coq"));
    let run = scratch.run_with_own_tools("prove q.eq --lean --verify").exits(2);
    assert!(run.stderr.contains("needs lean, which is not on PATH"), "{}", run.stderr);
}

#[test]
#[cfg(unix)]
fn a_failure_or_a_hole_is_a_rejection() {
    use std::os::unix::fs::PermissionsExt;
    for (tool, flag, script) in [
        ("coqc", "--coq", "echo Error: no; exit 1"),
        ("coqc", "--coq", "echo Axioms: hole"),
        ("lean", "--lean", "echo depends on axioms: sorryAx"),
    ] {
        let path = format!("bin/{tool}");
        let scratch = Scratch::with(&[("q.eq", TRUE), (&path, &format!("#!/bin/sh\n{script}"))]);
        std::fs::set_permissions(scratch.path(&path), PermissionsExt::from_mode(0o755)).unwrap();
        let run =
            scratch.run_with_own_tools(&format!("prove q.eq {flag} --verify --json")).exits(2);
        assert_eq!(run.lines()[0]["verified"], false);
        assert!(run.stderr.contains(&format!("{tool} rejected the export")), "{}", run.stderr);
    }
}
