//! The time and memory of checking certificates 1, 10, 100 and 1,000 times the usual size.

use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use equicert_kernel::{check, seal};

const USUAL_LEMMAS: usize = 8;

/// A chain of functions, each with an induction that uses the lemma of the one before.
fn certificate(lemmas: usize) -> String {
    let mut definitions =
        String::from("(function $f0 ($N) $N defined) (define ($f0 (?n) none ?n))");
    let mut proofs =
        String::from("(lemma $l0 (forall (?n) (= ($f0 ?n) ?n)) (notes) (reduce ?n ?n) (refl))");
    for (before, at) in (0..).zip(1..=lemmas) {
        definitions += &format!(
            "(function $f{at} ($N) $N defined)
             (define ($f{at} (?n) 0 (match ?n (() $z) ((?k) ($s ($f{before} ($f{at} ?k)))))))"
        );
        let kind = if at == lemmas { "theorem" } else { "lemma" };
        proofs += &format!(
            "({kind} $l{at} (forall (?n) (= ($f{at} ?n) ?n)) (notes)
               (induct ?n () (() (?k))) (reduce $z $z) (refl)
               (reduce ($s ($f{before} ($f{at} ?k))) ($s ?k))
               (rewrite (left 0) forward (lemma $l{before}) ($f{at} ?k))
               (rewrite (left 0) forward (hyp 0)) (refl))"
        );
    }
    let sorts = "(datatypes ($N ($z) ($s $N))) (variables (?n $N) (?k $N))";
    seal(&format!("(equicert 1 {sorts} {definitions} {proofs})")).unwrap()
}

/// The most memory that this process has held, on Linux.
fn peak_kilobytes() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}

fn measure(path: &str) {
    let bytes = fs::read(path).unwrap();
    let time = || {
        let start = Instant::now();
        check(&bytes).unwrap();
        start.elapsed()
    };
    let (before, first) = (peak_kilobytes(), time());
    let grown = peak_kilobytes().zip(before).map_or("?".into(), |(a, b)| (a - b).to_string());
    let best = (0..10).map(|_| time()).fold(first, Ord::min);
    println!("{:>10} {:>10.2} {grown:>10}", bytes.len(), best.as_secs_f64() * 1e3);
}

fn main() {
    if let Ok(path) = env::var("SCALING_CERTIFICATE") {
        return measure(&path);
    }
    println!("{:>10} {:>10} {:>10}", "bytes", "ms", "kB");
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/scaling.cert");
    for factor in [1, 10, 100, 1_000] {
        fs::write(path, certificate(factor * USUAL_LEMMAS)).unwrap();
        // Peak memory is a property of a process, so each size gets its own.
        let mut child = Command::new(env::current_exe().unwrap());
        assert!(child.env("SCALING_CERTIFICATE", path).status().unwrap().success());
    }
}
