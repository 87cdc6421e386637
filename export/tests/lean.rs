//! The Lean back end: snapshots, and real Lean where it is installed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// `fib` recurses both on `k` and on a field of `k`, and `walk` matches on `m` before it descends.
const NESTED: &str = "
(equicert 1
 (datatypes ($Nat ($O) ($S $Nat)))
 (function $fib ($Nat) Int defined)
 (function $walk ($Nat $Nat) Int defined)
 (variables (?n $Nat) (?m $Nat) (?k $Nat) (?j $Nat))
 (define ($fib (?n) 0
  (match ?n (() #0) ((?k) (match ?k (() #1) ((?j) (add ($fib ?k) ($fib ?j))))))))
 (define ($walk (?n ?m) 0
  (match ?m (() ($fib ?n)) ((?j) (match ?n (() #0) ((?k) ($walk ?k ?j)))))))
 (theorem $stops (forall (?n) (= ($walk ?n $O) ($fib ?n))) (notes)
  (rewrite (left) forward (equation $walk 0) ?n) (refl)))";

fn export(draft: &str) -> String {
    let sealed = equicert_kernel::seal(draft).unwrap();
    equicert_export::to_lean(&equicert_kernel::check(sealed.as_bytes()).unwrap()).unwrap()
}

/// The name of each draft, and its export.
fn exports() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/drafts");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let export = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (name, export(&fs::read_to_string(path).unwrap()))
    };
    paths.filter(|path| path.extension().is_some_and(|e| e == "draft")).map(export).collect()
}

#[test]
fn every_export_is_as_its_snapshot() {
    let exports = exports();
    assert!(exports.len() >= 7);
    for (name, source) in exports {
        insta::assert_snapshot!(name, source);
        assert!(!source.contains("sorry") && !source.contains("\nimport"));
        assert!(!source.contains("eq_def"));
    }
}

#[test]
fn nested_recursion_is_spelled_as_lean_needs() {
    let source = export(NESTED);
    let source = source.replace(['«', '»'], "");
    assert!(source.contains("| Nat.S j => fib (Nat.S j) + fib j"), "{source}");
    let unfolding = "
  intro n m
  cases m with
  | O =>
    exact rfl
  | S j =>
    cases n with
    | O =>
      exact rfl
    | S k =>
      exact rfl
";
    assert!(source.contains(unfolding), "{source}");
    assert!(!source.contains("smartUnfolding"), "{source}");
}

#[test]
#[cfg_attr(not(has_lean), ignore = "needs lean")]
fn lean_accepts_every_export() {
    let folder = tempfile::tempdir().unwrap();
    for source in exports().into_iter().map(|(_, source)| source).chain([export(NESTED)]) {
        fs::write(folder.path().join("goal.lean"), &source).unwrap();
        let output = Command::new("lean").arg(folder.path().join("goal.lean")).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && !said.contains("sorryAx"), "{source}\n{said}");
    }
}
