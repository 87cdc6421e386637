//! `audit`, as text, as JSON and as a page in a browser.

use std::time::Duration;

use assert_cmd::Command;
use serde_json::{Value, json};

use crate::support::{Scratch, TRUE};

/// The goal cites `right_zero` twice and one of two assumptions. The tactic in the notes is a lie.
const DRAFT: &str = "(equicert 1 (datatypes ($Nat ($zero) ($succ $Nat)))
  (function $plus ($Nat $Nat) $Nat synthesized) (function $k () $Nat unknown)
  (variables (?a $Nat) (?b $Nat) (?n $Nat) (?m $Nat))
  (define ($plus (?a ?b) 0 (match ?a (() ?b) ((?n) ($succ ($plus ?n ?b))))))
  (assume $idle (forall () (= $k $k))) (assume $k_zero (forall () (= $k $zero)))
  (lemma $right_zero (forall (?n) (= ($plus ?n $zero) ?n)) (notes ($tactic $luck) ($from $a=b))
    (induct ?n () (() (?m)))
    (reduce $zero $zero) (refl)
    (reduce ($succ ($plus ?m $zero)) ($succ ?m)) (rewrite (left 0) forward (hyp 0)) (refl))
  (theorem $twice (forall () (= ($plus ($plus $k $zero) $k) $k)) (notes)
    (rewrite (left 1) forward (assumption $k_zero))
    (generalize ((?a $k)) ($plus ($plus ?a $zero) $zero) ?a)
    (rewrite (left 0) forward (lemma $right_zero) ?a)
    (rewrite (left) forward (lemma $right_zero) ?a) (refl)))";

const MARKUP: &str = "</title></svg><script>document.title='ran'</script><img src=\"x\">&lt;";

fn sealed(draft: &str) -> Scratch {
    Scratch::with(&[("a.cert", &equicert_kernel::seal(draft).unwrap())])
}

fn report(draft: &str) -> Value {
    sealed(draft).run("audit a.cert --json").exits(0).lines().remove(0)
}

/// `DRAFT` with a text put before every name, variable and note.
fn with_names_after(prefix: &str) -> String {
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"_-.+*/<>=!'".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let prefix: String = prefix.bytes().map(encode).collect();
    DRAFT.replace('$', &format!("${prefix}")).replace('?', &format!("?{prefix}"))
}

/// A proof in which each `have` is the first subgoal of the one before.
fn nested(depth: usize) -> String {
    let steps = "(have #0 #0) ".repeat(depth) + &"(refl) ".repeat(depth + 1);
    format!("(equicert 1 (theorem $deep (forall () (= #0 #0)) (notes) {steps}))")
}

/// The document that Chromium makes of the page for a draft.
fn in_browser(draft: &str) -> String {
    let scratch = sealed(draft);
    scratch.run("audit a.cert --html a.html").exits(0);
    let mut browser = Command::new("chromium");
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    browser.args(["--disable-sync", "--dump-dom"]);
    browser.arg(format!("--user-data-dir={}", scratch.path("profile").display()));
    // Chromium's sandbox does not start for root.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("file://{}", scratch.path("a.html").display()));
    let output = browser.timeout(Duration::from_secs(120)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_text_has_the_notes_only_after_what_was_checked() {
    let text = sealed(DRAFT).run("audit a.cert").exits(0).stdout;
    let (checked, notes) = text.split_once("ANNOTATIONS, NOT CHECKED").unwrap();
    for line in [
        "lemma right_zero: forall (n : Nat). plus n zero = n",
        "  used by      twice (2 times)",
        "  uses         assumption k_zero, right_zero (2 times)",
        "assuming k_zero: k = zero",
        "unneeded assumption idle: k = k",
        "  Let plus (a : Nat) (b : Nat) : Nat = \
         match a with | zero -> b | succ n -> succ (plus n b) end;",
        "in all, 11 steps: 1 induction, 2 reductions, 1 generalization, 2 lemma uses",
    ] {
        assert!(checked.lines().any(|found| found == line), "no `{line}` in\n{checked}");
    }
    assert!(!checked.contains("luck"));
    assert!(notes.contains("tactic       luck") && notes.contains("from subgoal a=b"), "{notes}");
}

#[test]
fn the_json_has_the_kernels_hashes_and_each_step() {
    let report = report(DRAFT);
    let accepted = sealed(DRAFT).run("check a.cert --json").exits(0).lines().remove(0);
    let (lemma, checked) = (&report["lemmas"][0], &report["lemmas"][0]["checked"]);
    assert_eq!(report["hash"], accepted["hash"]);
    assert_eq!(checked["hash"], accepted["lemmas"][0]["hash"]);
    assert_eq!(lemma["annotations"][0], json!({"key": "tactic", "text": "luck"}));
    assert_eq!(checked["used_by"], json!([{"kind": "goal", "name": "twice", "times": 2}]));
    let inductive_case = json!({
        "step": 3, "case": "n is succ m", "goal": "plus (succ m) zero = succ m",
        "hypotheses": [{"position": 0, "statement": "plus m zero = m"}],
    });
    assert_eq!(checked["steps"][0]["before"], "plus n zero = n");
    assert_eq!(checked["steps"][0]["after"][1], inductive_case);
    assert_eq!(
        report["goal"]["checked"]["steps"][2]["cites"],
        json!({"kind": "lemma", "index": 0})
    );
}

#[test]
fn a_hypothesis_has_the_number_that_later_steps_cite() {
    let report = report(
        "(equicert 1 (variables (?x Int) (?y Int))
          (theorem $t (forall (?x ?y) (= ?x ?y) (= ?y ?x)) (notes)
            (have ?x ?y) (rewrite (left) forward (hyp 0)) (refl)
            (rewrite (right) forward (hyp 1)) (refl)))",
    );
    let steps = &report["goal"]["checked"]["steps"];
    assert_eq!(steps[0]["after"][1]["hypotheses"], json!([{"position": 1, "statement": "x = y"}]));
    assert_eq!(steps[3]["detail"], "on the right by h1");
}

#[test]
fn a_refutation_shows_its_counterexample() {
    let scratch = Scratch::with(&[("q.eq", &TRUE.replace("zero = n", "zero = zero"))]);
    scratch.run("prove q.eq").exits(1);
    let text = scratch.pipe(&scratch.read("out/q.cert"), "audit -").exits(0).stdout;
    assert!(text.contains("refuted plus_zero") && text.contains(" n = succ "), "{text}");
}

#[test]
fn only_an_accepted_certificate_gets_a_report() {
    let scratch = sealed(&DRAFT.replace("(hyp 0)", "(hyp 1)"));
    for form in ["", "--json", "--html a.html"] {
        let run = scratch.run(&format!("audit a.cert {form}")).exits(1);
        assert!(run.stdout.is_empty() && run.stderr.contains("rejected: in right_zero"));
    }
    assert_eq!(scratch.list(""), ["a.cert"]);
}

#[test]
fn bad_usage_and_bad_paths_exit_with_two() {
    let scratch = sealed(DRAFT);
    scratch.run("audit missing.cert").exits(2);
    scratch.run("audit a.cert --json --html a.html").exits(2);
    scratch.run("audit a.cert --html missing/a.html").exits(2);
}

#[test]
fn no_form_has_a_control_character() {
    let scratch = sealed(&with_names_after("\x1b[2J\r\n\x7f\u{9b}\u{202e}"));
    for form in ["", "--json", "--html -"] {
        let text = scratch.run(&format!("audit a.cert {form}")).exits(0).stdout;
        assert!(text.chars().all(|c| c == '\n' || !(c.is_control() || c == '\u{202e}')), "{text}");
        assert!(text.contains("u{1b}[2J"));
    }
}

#[test]
fn names_add_no_markup_to_the_page() {
    let markup = |draft: &str| {
        let page = sealed(draft).run("audit a.cert --html -").exits(0).stdout;
        page.matches(['<', '>', '"']).collect::<String>()
    };
    assert_eq!(markup(&with_names_after(MARKUP)), markup(DRAFT));
}

#[test]
fn a_very_deep_proof_is_written_whole() {
    let page = sealed(&nested(20_000)).run("audit a.cert --html -").exits(0).stdout;
    assert_eq!(page.matches("class=\"step\"").count(), 40_001);
}

#[test]
fn a_report_of_huge_terms_is_abridged_and_still_counts_every_step() {
    let (name, steps) = ("x".repeat(2_000), "(reduce 0 0) ".repeat(5_000));
    let report = report(&format!(
        "(equicert 1 (variables (?{name} Int)) (terms ?{name})
          (theorem $t (forall (?{name}) (= 0 0)) (notes) {steps} (refl)))"
    ));
    assert_eq!(report["abridged"], true);
    assert_eq!(report["counts"]["reductions"], 5_000);
    assert_eq!(report["goal"]["checked"]["steps"][5_000]["before"], "...");
}

#[test]
#[cfg_attr(not(has_chromium), ignore = "chromium is not installed")]
fn a_browser_finds_the_graph_and_the_tree_and_takes_names_as_text() {
    let document = in_browser(&with_names_after(MARKUP));
    assert!(!document.contains("<script") && !document.contains("<img"), "{document}");
    let name = MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    assert!(document.contains(&format!("<title>Audit of {name}twice</title>")), "{document}");
    assert!(document.contains(&format!("</small> {name}right_zero</h3>")), "{document}");
    let graph = &document[document.find("<svg").unwrap()..document.find("</svg>").unwrap()];
    assert_eq!([graph.matches("<rect").count(), graph.matches("marker-end").count()], [4, 2]);
    assert_eq!(document.matches("<details class=\"step\">").count(), 11);
    for link in document.split("href=\"").skip(1) {
        let id = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert!(document.contains(&format!("id=\"{id}\"")), "nothing is called {id}");
    }
}
