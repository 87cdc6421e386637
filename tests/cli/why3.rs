//! The driver of `examples/why3`, under the real Why3.

use std::env;
use std::path::Path;
use std::process::Command;

use crate::support::Scratch;

/// Why3's result for each goal of the file.
fn results(file: &Path) -> Vec<String> {
    let binaries = Path::new(env!("CARGO_BIN_EXE_equicert")).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&path))).unwrap();
    let output = Command::new("why3")
        .args(["prove", "-C", "why3.conf", "-P", "equicert"])
        .arg(file)
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/why3"))
        .env("PATH", path)
        .output()
        .unwrap();
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8(output.stdout).unwrap();
    let results = report.lines().filter_map(|line| line.strip_prefix("Prover result is: "));
    results.map(|result| result.rsplit_once(" (").unwrap().0.to_owned()).collect()
}

#[test]
#[cfg_attr(not(has_why3), ignore = "needs why3")]
fn the_example_is_valid() {
    assert_eq!(results(Path::new("queue.mlw")), ["Valid"; 3]);
}

#[test]
#[cfg_attr(not(has_why3), ignore = "needs why3")]
fn a_false_goal_is_not_valid() {
    let theory = "theory Count
      use int.Int
      type nat = Zero | Succ nat
      function count (n: nat) : int = match n with Zero -> 0 | Succ m -> 1 + count m end
      goal natural: forall n. 0 <= count n
      goal small: forall n. count n < 3
    end";
    let scratch = Scratch::with(&[("count.mlw", theory)]);
    assert_eq!(results(&scratch.path("count.mlw")), ["Valid", "Unknown (sat)"]);
}
