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
    assert_eq!(page.matches("the same term").count(), 20_001);
    assert_eq!(page.matches("class=\"known\"").count(), 20_000);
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
fn a_browser_finds_the_graph_and_the_chains_and_takes_names_as_text() {
    let document = in_browser(&with_names_after(MARKUP));
    assert!(!document.contains("<script") && !document.contains("<img"), "{document}");
    let name = MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    assert!(document.contains(&format!("<title>Audit of {name}twice</title>")), "{document}");
    assert!(document.contains(&format!("</small> {name}right_zero</h3>")), "{document}");
    let graph = &document[document.find("<svg").unwrap()..document.find("</svg>").unwrap()];
    assert_eq!([graph.matches("<rect").count(), graph.matches("marker-end").count()], [4, 2]);
    assert_eq!(document.matches("<div class=\"line\">").count(), 13);
    assert_links_resolve(&document);
}

fn assert_links_resolve(page: &str) {
    for link in page.split("href=\"").skip(1) {
        let id = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert_eq!(page.matches(&format!("id=\"{id}\"")).count(), 1, "things called {id}");
    }
}

fn page(draft: &str) -> String {
    sealed(draft).run("audit a.cert --html -").exits(0).stdout
}

/// The rows of a page's proofs as text, with `[replaced]` and `{new}` subterms.
fn rows(page: &str) -> Vec<String> {
    let marks = [("<u>", "["), ("</u>", "]"), ("<mark>", "{"), ("</mark>", "}")];
    let columns = [("</span>", " "), ("<small>", " | ")];
    let rows = page.lines().filter(|line| line.starts_with("<div")).map(|line| {
        let tags = marks.iter().chain(&columns);
        let line = tags.fold(line.to_owned(), |line, (tag, text)| line.replace(tag, text));
        line.split(['<', '>']).step_by(2).collect::<String>().trim_matches([' ', '|']).to_owned()
    });
    rows.collect()
}

#[test]
fn a_proof_is_a_chain_with_reasons_and_marked_changes() {
    let expected = [
        "plus (plus k zero) [k]",
        "= plus (plus k zero) {zero} | assumption k_zero",
        "= k | generalization, below",
        "plus ([plus a zero]) zero",
        "= [plus {a} zero] | lemma right_zero",
        "= {a} | lemma right_zero",
        "plus n zero",
        "= n | induction on n, below",
        "[plus zero zero]",
        "= {zero} | computation with plus",
        "h0 plus m zero = m | given by the induction",
        "[plus (succ m) zero]",
        "= {succ ([plus m zero])} | computation with plus",
        "= succ {m} | hypothesis h0",
    ];
    assert_eq!(rows(&page(DRAFT)), expected);
}

#[test]
fn steps_on_the_right_are_read_backward_and_namesakes_stay_apart() {
    let page = page(
        "(equicert 1 (variables (?x Int) (?x#2 Int))
          (assume $a (forall (?x ?x#2) (= ?x ?x#2) (= (neg ?x#2) (neg ?x))))
          (theorem $t (forall (?x ?x#2) (= ?x ?x#2) (= (neg ?x) (sub #0 ?x#2))) (notes)
            (ring (right) (neg ?x#2))
            (rewrite (right) forward (assumption $a) ?x ?x#2)
            (rewrite (left) forward (hyp 0)) (refl) (refl)))",
    );
    let expected = [
        "h0 x = x#2 | given",
        "[-x]",
        "= {[-x#2]} | assumption a",
        "[x]",
        "= {x#2} | hypothesis h0",
        "= {0 - x#2} | arithmetic",
    ];
    assert_eq!(rows(&page), expected);
    assert_eq!(page.matches("<summary>side condition</summary>").count(), 1);
}

#[test]
fn a_citation_links_to_the_hypothesis_of_its_own_branch() {
    let page = page(
        "(equicert 1 (variables (?p Bool))
          (theorem $t (forall (?p) (= ?p true) (= true ?p)) (notes)
            (have ?p ?p) (cases ?p (() ())) (refl) (clash 0)
            (rewrite (right) forward (hyp 0)) (refl)))",
    );
    assert!(page.contains("contradiction in <a href=\"#goal-3-h0\">"), "{page}");
    assert!(page.contains("hypothesis <a href=\"#goal-0-h0\">"), "{page}");
}

#[test]
fn every_link_of_every_frozen_example_leads_somewhere() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/certs/examples");
    for entry in std::fs::read_dir(folder).unwrap() {
        let bytes = std::fs::read(entry.unwrap().path()).unwrap();
        let page = equicert::audit(&equicert::check(&bytes).unwrap()).to_html();
        assert!(page.contains("class=\"line\""));
        assert_links_resolve(&page);
    }
}

#[test]
fn every_form_shows_the_definitions_and_check_does_on_request() {
    let sources = [
        "datatype Nat =\n  | zero\n  | succ Nat",
        "unknown function k : Nat",
        "synthesized function plus (a : Nat) (b : Nat) : Nat =\n  match a with\n  \
         | zero -> b\n  | succ n -> succ (plus n b)",
    ];
    let named = ["Nat", "k", "plus"].into_iter().zip(sources);
    let listed: Value =
        named.map(|(name, source)| json!({"name": name, "source": source})).collect();
    let scratch = sealed(DRAFT);
    let field = |command| scratch.run(command).exits(0).lines()[0].get("definitions").cloned();
    assert_eq!(field("audit a.cert --json"), Some(listed.clone()));
    assert_eq!(field("check a.cert --json --definitions"), Some(listed));
    assert_eq!(field("check a.cert --json"), None);

    let indented = sources.join("\n").replace('\n', "\n  ");
    let has_them = |command| scratch.run(command).exits(0).stdout.contains(&indented);
    assert!(has_them("audit a.cert") && has_them("check a.cert --definitions"));
    assert!(!has_them("check a.cert"));
    let page = page(DRAFT);
    assert!(sources.iter().all(|source| page.contains(&source.replace('>', "&gt;"))), "{page}");
}

#[test]
fn names_cannot_forge_the_verdict_in_the_text() {
    let scratch = sealed(
        "(equicert 1 (variables (?x Bool) (?x#2 Bool))
          (refutation $t%3A%20u (forall (?x ?x#2) (= ?x ?x#2)) (notes) (true false) (clash 0)))",
    );
    let text = scratch.run("audit a.cert").exits(0).stdout;
    assert!(text.contains("refuted |t: u|: forall") && text.contains(" x#2 = false"), "{text}");
}
