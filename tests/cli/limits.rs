//! Searches that overrun, a limited address space, and certificates in other encodings.

use std::fs;

use crate::support::{Scratch, TRUE};

#[test]
fn a_goal_whose_terms_explode_is_unknown_and_the_next_is_tried() {
    let squaring = "Let pow b e = if e <= 0 then 1 else b * pow b (e - 1);
        Let loop acc b e = if e = 0 then acc
          else if e % 2 = 1 then loop (acc * b) (b * b) (e / 2) else loop acc (b * b) (e / 2);
        Theorem before : forall b. pow b 1 = b;
        Theorem same : forall b e. e >= 0 => loop 1 b e = pow b e;
        Theorem after : forall b. pow b 2 = b * b;";
    let scratch = Scratch::with(&[("power.eq", squaring)]);
    let run = scratch.run("prove power.eq --json --timeout 2");
    assert_eq!(run.column("status"), ["proved", "unknown", "proved"]);
}

#[test]
fn an_axiom_that_unfolds_without_end_lets_the_search_end() {
    let query = "(declare-fun p (Int) Bool)
        (assert (forall ((n Int)) (=> (p n) (p (+ n 1)))))
        (assert (p 0))
        (prove (forall ((n Int)) (p n)))";
    let scratch = Scratch::with(&[("step.smt2", query)]);
    assert_eq!(scratch.run("prove step.smt2 --json --timeout 1").column("status"), ["unknown"]);
}

#[test]
fn a_certificate_is_checked_and_reused_in_any_encoding() {
    let scratch = Scratch::with(&[("plus.eq", TRUE)]);
    scratch.run("prove plus.eq --out out").exits(0);
    let plain = scratch.read("out/plus.cert");
    let marked = format!("\u{feff}{plain}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let encodings: [Vec<u8>; 5] = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&plain, u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
    ];
    for bytes in encodings {
        fs::write(scratch.path("out/plus.cert"), bytes).unwrap();
        scratch.run("check out/plus.cert --against plus.eq").exits(0);
        scratch.run("audit out/plus.cert").exits(0);
        scratch.run("export out/plus.cert --to coq").exits(0);
        assert_eq!(scratch.run("prove plus.eq --out out --json").lines()[0]["reused"], true);
    }
    // The low byte of this character is a space.
    let foreign: Vec<u8> = utf16(&format!("{marked}\u{120}"), u16::to_le_bytes);
    fs::write(scratch.path("out/plus.cert"), foreign).unwrap();
    scratch.run("check out/plus.cert").exits(1);
}

#[cfg(target_os = "linux")]
mod in_500_megabytes {
    use std::process::{Command, Output};

    use crate::support::{Scratch, TRUE};

    fn run(scratch: &Scratch, arguments: &str) -> Output {
        let script = format!("ulimit -v 500000 && exec \"$0\" {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_equicert")]);
        shell.current_dir(scratch.path("")).output().unwrap()
    }

    #[test]
    fn every_command_works() {
        let long = format!("{TRUE}(* {} *)", "remark ".repeat(10_000));
        let scratch = Scratch::with(&[("a.eq", TRUE), ("b.eq", &long)]);
        for arguments in [
            "prove a.eq b.eq --jobs 2 --coq --lean --out out",
            "prove a.eq --jobs 2 --out out",
            "check out/a.cert --against a.eq",
            "audit out/a.cert",
            "export out/a.cert --to lean",
        ] {
            let output = run(&scratch, arguments);
            assert!(output.status.success(), "{arguments}: {output:?}");
        }
    }

    #[test]
    fn a_certificate_that_needs_more_stack_is_an_error_and_no_rejection() {
        let sums: String = (0..50_000).map(|below| format!(" (add {below} #1)")).collect();
        let draft = format!(
            "(equicert 1 (terms #0{sums}) (theorem $deep (forall () (= 50000 50000)) (notes) (refl)))"
        );
        let scratch = Scratch::with(&[("deep.cert", &equicert_kernel::seal(&draft).unwrap())]);
        scratch.run("check deep.cert").exits(0);
        let output = run(&scratch, "check deep.cert --json");
        assert!(String::from_utf8_lossy(&output.stdout).contains(r#""status":"error""#));
    }
}
