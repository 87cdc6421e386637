//! Hashes, limits, printing and the `equicert-check` binary.

mod common;

use std::process::Command;

use common::{accept, draft, judge, reject, theorem};
use equicert_kernel::{Cause, Limit, check, seal};

fn trivial() -> String {
    theorem("(?n) (= ?n ?n)", "(refl)")
}

/// A term table whose entry `n + 1` is `step` with `n` for each `@`.
fn chain(first: &str, step: &str, length: usize) -> String {
    let entries: String = (0..length).map(|n| step.replace('@', &n.to_string())).collect();
    format!("(terms {first} {entries})")
}

#[test]
fn hashes_ignore_layout_and_notice_damage() {
    let sealed = seal(&draft(&trivial())).unwrap();
    assert!(sealed.starts_with(draft(&trivial()).strip_suffix(")\n").unwrap()));
    check(sealed.replace('\n', " ; a \"comment\" )\r\n").as_bytes()).unwrap();
    let damaged = check(sealed.replace("$goal", "$other").as_bytes()).unwrap_err();
    assert!(matches!(damaged.cause, Cause::Mismatch { subject: "a hash", .. }));
    let newer = check(sealed.replace("equicert 1", "equicert 2").as_bytes()).unwrap_err();
    assert_eq!(newer.cause, Cause::Version(2));
    assert!(check(draft(&trivial()).as_bytes()).is_err());
}

#[test]
fn a_statement_hash_follows_meaning() {
    let hash = |items: &str| {
        let sealed = seal(&draft(items)).unwrap();
        sealed.lines().find(|line| line.contains("(statement @")).unwrap().to_owned()
    };
    let goal = theorem("(?x) (= ($g ?x) ?x)", "");
    let with = |role, body| {
        format!("(function $g (Int) Int {role}) (define ($g (?x) none {body})) {goal}")
    };
    let unknown = hash(&format!("(function $g (Int) Int unknown) {goal}"));
    assert_eq!(unknown, hash(&with("chosen", "#0")));
    assert_ne!(unknown, hash(&with("defined", "#0")));
    assert_ne!(hash(&with("defined", "#0")), hash(&with("defined", "#1")));
    let renamed = format!("(sort $S) (terms #5 ?y) {}", with("defined", "1").replace("?x", "?y"));
    assert_eq!(hash(&with("defined", "?x")), hash(&renamed));
}

#[test]
fn deep_and_shared_terms_are_checked() {
    let deep = Limit::TermDepth.maximum() - 2;
    let statement = format!("(?n) (= ($plus {deep} ?n) ($plus {deep} ?n))");
    let steps = format!("(cases ?n (() (?k))) (reduce {deep} {deep}) (refl) (refl)");
    let certificate = accept(&(chain("$zero", "($succ @)", deep) + &theorem(&statement, &steps)));
    assert!(certificate.show_statement(&certificate.goal().statement).len() < 2_100);
    let open = theorem(&format!("(?x) (= {deep} ?x)"), "(ring (left) ?x) (refl)");
    accept(&(chain("?x", "(neg @)", deep) + &open));

    let steps = "(cases ?p (() ())) (reduce true true) (refl) (reduce false false) (refl)";
    accept(&(chain("?p", "(and @ (or @ @))", 500) + &theorem("(?p) (= 500 ?p)", steps)));
}

#[test]
fn excess_is_refused() {
    let limit = |items: String| judge(&items).unwrap_err().cause;
    let nested = "(".repeat(1_000_000);
    assert_eq!(check(nested.as_bytes()).unwrap_err().cause, Cause::Limit(Limit::Nesting));
    let deep = chain("$zero", "($succ @)", Limit::TermDepth.maximum());
    assert_eq!(limit(deep + &trivial()), Cause::Limit(Limit::TermDepth));
    let squares = chain("#2", "(mul @ @)", 60) + &theorem("() (= 60 #0)", "(reduce #0 #0)");
    assert_eq!(limit(squares), Cause::Limit(Limit::NumberBits));
    let count = "(function $count ($Nat) Int defined)
        (define ($count (?n) 0 (match ?n (() #0) ((?k) (neg (neg (neg (neg ($count ?k)))))))))";
    let goal = theorem("() (= ($count 90000) #1)", "(reduce #1 #1)");
    let waiting = chain("$zero", "($succ @)", 90_000) + count + &goal;
    assert_eq!(limit(waiting), Cause::Limit(Limit::ReductionDepth));
}

#[test]
fn bodies_nest_deeply() {
    let variables: String = (0..=300).map(|n| format!("(?v#{n} $Nat)")).collect();
    let arm = |inner, n| format!("(match ?v#{n} (() $zero) ((?v#{}) {inner}))", n + 1);
    let body = (0..300).rev().fold("($g ?v#300)".to_owned(), arm);
    let define = format!("(function $g ($Nat) $Nat defined) (define ($g (?v#0) 0 {body}))");
    accept(&format!("(variables {variables}) {define} {}", trivial()));
}

#[test]
fn printing_is_readable_and_safe() {
    let variables = "(variables (?%1B Int) (?x#2 Int))";
    let statement = "(?x ?x#2 ?%1B) (= (lt ?x ?x#2) true) (= ($f (neg ?%1B)) ($f (neg ?%1B)))";
    let certificate = accept(&(variables.to_owned() + &theorem(statement, "(refl)")));
    assert_eq!(
        certificate.show_statement(&certificate.goal().statement),
        r"forall (x : Int) (x#2 : Int) (|\u{1b}| : Int). x < x#2 => f (-|\u{1b}|) = f (-|\u{1b}|)"
    );
    assert_eq!(
        certificate.show_definition(certificate.function_groups()[1][0]),
        "Let plus (n : Nat) (m : Nat) : Nat = match n with | zero -> m | succ k -> succ (plus k m) end"
    );
    reject("(theorem $%1B (forall () (= #0 #1)) (notes) (refl))", r"in \u{1b}, step 0 (refl)");
}

#[test]
fn the_binary_reports_the_worst_status() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    std::fs::write(format!("{folder}/good.cert"), seal(&draft(&trivial())).unwrap()).unwrap();
    std::fs::write(format!("{folder}/bad.cert"), draft(&trivial())).unwrap();
    for (files, status) in [
        (&["good.cert"][..], 0),
        (&["bad.cert", "good.cert"], 1),
        (&["missing.cert", "bad.cert"], 2),
        (&[], 2),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_equicert-check"));
        let output = command.current_dir(folder).args(files).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{files:?}");
        let stated = String::from_utf8_lossy(&output.stdout).contains("forall (n : Nat). n = n");
        assert_eq!(stated, files.contains(&"good.cert"));
    }
}
