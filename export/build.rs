//! Sets `cfg(has_coqc)`, so that the tests that need Coq are reported as ignored without it.

use std::env;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_coqc)");
    println!("cargo::rerun-if-env-changed=PATH");
    let path = env::var_os("PATH").unwrap_or_default();
    match env::split_paths(&path).map(|folder| folder.join("coqc")).find(|file| file.is_file()) {
        Some(coqc) => {
            println!("cargo::rustc-cfg=has_coqc");
            println!("cargo::rerun-if-changed={}", coqc.display());
        }
        // Installing Coq changes one of these.
        None => {
            for folder in env::split_paths(&path).filter(|folder| folder.is_dir()) {
                println!("cargo::rerun-if-changed={}", folder.display());
            }
        }
    }
}
