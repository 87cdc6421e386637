//! The Lean back end: snapshots, and real Lean where it is installed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn exports() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/drafts");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let export = |path: PathBuf| {
        let sealed = equicert_kernel::seal(&fs::read_to_string(&path).unwrap()).unwrap();
        let certificate = equicert_kernel::check(sealed.as_bytes()).unwrap();
        (path.with_extension("lean"), equicert_export::to_lean(&certificate).unwrap())
    };
    paths.filter(|path| path.extension().is_some_and(|e| e == "draft")).map(export).collect()
}

/// `UPDATE_SNAPSHOTS=1` writes them anew.
#[test]
fn every_export_is_as_its_snapshot() {
    let exports = exports();
    assert!(exports.len() >= 7);
    for (snapshot, source) in exports {
        if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(&snapshot, &source).unwrap();
        }
        assert_eq!(source, fs::read_to_string(&snapshot).unwrap(), "{}", snapshot.display());
        assert!(!source.contains("sorry") && !source.contains("\nimport"));
    }
}

#[test]
#[cfg_attr(not(has_lean), ignore = "needs lean")]
fn lean_accepts_every_export() {
    let folder = tempfile::tempdir().unwrap();
    for (_, source) in exports() {
        fs::write(folder.path().join("goal.lean"), &source).unwrap();
        let output = Command::new("lean").arg(folder.path().join("goal.lean")).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && !said.contains("sorryAx"), "{source}\n{said}");
    }
}
