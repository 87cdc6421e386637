//! Sets `cfg(has_coqc)` and its like, so a test is ignored without its tool.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=PATH");
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = || env::split_paths(&path).filter(|folder| folder.is_dir());
    for tool in ["chromium", "coqc", "cvc5", "why3", "z3"] {
        println!("cargo::rustc-check-cfg=cfg(has_{tool})");
        if folders().any(|folder| folder.join(tool).is_file()) {
            println!("cargo::rustc-cfg=has_{tool}");
        }
    }
    // Installing or removing a tool changes one of these.
    folders().for_each(|folder| println!("cargo::rerun-if-changed={}", folder.display()));
}
