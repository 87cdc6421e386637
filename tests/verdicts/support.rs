//! Requiring or forbidding a verdict.

use std::time::Duration;

use equicert::{Counterexample, Evidence, Options, Reason, Verdict};

/// No search here should be ended by the time, which would let a slow machine pass unexamined.
const TIMEOUT: Duration = Duration::from_secs(120);
/// A search that must succeed ends when it does, so its work needs no limit.
const PATIENT: u64 = u64::MAX;
/// A search that may fail can use all of its work.
const BRIEF: u64 = 500_000;
/// Enough for any search here but those that unfold a recursion without end.
const MEMORY: usize = 256 << 20;

/// Declared before every query.
const PRELUDE: &str = "
    (declare-datatype Nat ((z) (s (p Nat))))
    (declare-datatype Row ((end) (put (first Int) (rest Row))))
    (declare-datatype Tree ((tip) (fork (left Tree) (label Int) (right Tree))))
    (define-fun-rec sum ((r Row)) Int (match r ((end 0) ((put x t) (+ x (sum t))))))
    (define-fun-rec size ((t Tree)) Int
      (match t ((tip 0) ((fork l x r) (+ (size l) 1 (size r))))))";

#[track_caller]
fn verdict(query: &str, work: u64) -> Verdict {
    let query = equicert::read("query.smt2", format!("{PRELUDE}\n{query}").as_bytes());
    let mut options = Options::default();
    options.timeout = TIMEOUT;
    options.work = work;
    options.memory = MEMORY;
    let mut answers = vec![];
    let query = query.unwrap_or_else(|error| panic!("{error}"));
    equicert::prove(query, &options, |answer| answers.push(answer)).unwrap();
    assert_eq!(answers.len(), 1);
    let verdict = answers.remove(0).verdict.unwrap_or_else(|error| panic!("{error}"));
    if let Verdict::Unknown(stuck) = &verdict {
        // Memory is counted as work is, so these end a search at the same point on every machine.
        let is_repeatable =
            matches!(stuck.reason, Reason::Work | Reason::Memory | Reason::Exhausted);
        assert!(is_repeatable, "the search was cut short: {}", stuck.reason);
    }
    verdict
}

fn describe(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Proved(evidence) => format!("proved:\n{}", evidence.text()),
        Verdict::Refuted(_, counterexample) => format!("refuted: {counterexample:?}"),
        Verdict::Unknown(stuck) => format!("unknown: {stuck:?}"),
    }
}

/// The names of the assumptions that a verdict rests on, sorted.
fn assumptions(evidence: &Evidence) -> Vec<&str> {
    let certificate = evidence.certificate();
    let ids = certificate.goal().assumptions.iter();
    let mut names: Vec<&str> = ids.map(|&id| certificate[id].name.as_str()).collect();
    names.sort();
    names
}

/// Requires a proof that rests on exactly these assumptions.
#[track_caller]
pub fn proved(query: &str, assuming: &[&str]) {
    match verdict(query, PATIENT) {
        Verdict::Proved(evidence) => assert_eq!(assumptions(&evidence), assuming),
        other => panic!("expected a proof, but it is {}", describe(&other)),
    }
}

/// Requires a refutation that rests on exactly these assumptions.
#[track_caller]
pub fn refuted(query: &str, assuming: &[&str]) -> Counterexample {
    match verdict(query, PATIENT) {
        Verdict::Refuted(evidence, counterexample) => {
            assert_eq!(assumptions(&evidence), assuming);
            assert_ne!(counterexample.left, counterexample.right);
            counterexample
        }
        other => panic!("expected a refutation, but it is {}", describe(&other)),
    }
}

/// Forbids a proof.
#[track_caller]
pub fn not_proved(query: &str) {
    let verdict = verdict(query, BRIEF);
    assert!(!matches!(verdict, Verdict::Proved(_)), "{}", describe(&verdict));
}

/// Forbids a refutation.
#[track_caller]
pub fn not_refuted(query: &str) {
    let verdict = verdict(query, BRIEF);
    assert!(!matches!(verdict, Verdict::Refuted(..)), "{}", describe(&verdict));
}

/// Forbids a proof or a refutation that claims to rest on nothing.
#[track_caller]
pub fn not_settled_outright(query: &str) {
    let verdict = verdict(query, BRIEF);
    if let Verdict::Proved(evidence) | Verdict::Refuted(evidence, _) = &verdict {
        assert!(!assumptions(evidence).is_empty(), "{}", describe(&verdict));
    }
}

/// The value that a counterexample gives to a variable or to an open call.
#[track_caller]
pub fn value<'a>(counterexample: &'a Counterexample, name: &str) -> &'a str {
    let found = counterexample.values.iter().find(|(known, _)| known == name);
    &found.unwrap_or_else(|| panic!("no {name} in {counterexample:?}")).1
}
