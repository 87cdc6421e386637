//! Sets `cfg(has_chromium)`, so that the tests that need a browser are reported as ignored without it.

use std::env;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_chromium)");
    println!("cargo::rerun-if-env-changed=PATH");
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = || env::split_paths(&path).filter(|folder| folder.is_dir());
    match folders().map(|folder| folder.join("chromium")).find(|file| file.is_file()) {
        Some(chromium) => {
            println!("cargo::rustc-cfg=has_chromium");
            println!("cargo::rerun-if-changed={}", chromium.display());
        }
        // Installing Chromium changes one of these.
        None => {
            folders().for_each(|folder| println!("cargo::rerun-if-changed={}", folder.display()))
        }
    }
}
