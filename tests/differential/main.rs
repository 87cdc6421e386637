//! Compares equicert with cvc5 on random SMT-LIB scripts whose names clash.
//!
//! `DIFFERENTIAL_COUNT` scripts are made, from the seeds that start at `DIFFERENTIAL_SEED`. Each
//! script that fails is saved, and a count of 1 with its seed runs it again.

mod cvc5;
mod declare;
mod generator;
mod scope;
mod script;
mod term;

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use cvc5::Status;
use equicert::{Options, Verdict};
use script::Script;

const DEFAULT_COUNT: u64 = 200;
/// A check that is settled at all usually takes a few milliseconds.
const TIMEOUT: Duration = Duration::from_millis(100);
/// The least shares of all checks that both must find `sat` and `unsat`. They are about half of
/// what is usual, which leaves room for a slow machine.
const LEAST_PERCENT_SAT: usize = 10;
const LEAST_PERCENT_UNSAT: usize = 30;
/// A smaller run, such as that of one script, says nothing about those shares.
const LEAST_CHECKS_FOR_SHARES: usize = 400;

#[derive(Debug, Default)]
struct Tally {
    checks: usize,
    both_sat: usize,
    both_unsat: usize,
}

fn setting(variable: &str, default: u64) -> u64 {
    let Ok(text) = env::var(variable) else { return default };
    text.parse().unwrap_or_else(|_| panic!("{variable} should be a number"))
}

/// What a verdict says of the assertions of its check.
fn status(verdict: &Verdict) -> Status {
    match verdict {
        Verdict::Proved(_) => Status::Unsat,
        Verdict::Refuted(evidence, _) if evidence.certificate().goal().assumptions.is_empty() => {
            Status::Sat
        }
        _ => Status::Unknown,
    }
}

/// The status of each goal that equicert finds in the text, or its first error.
fn answers(text: &str) -> Result<Vec<Status>, equicert::Error> {
    let query = equicert::read("random.smt2", text.as_bytes())?;
    let mut options = Options::default();
    options.timeout = TIMEOUT;
    let mut found = Vec::new();
    equicert::prove(query, &options, |answer| found.push(answer.verdict.map(|v| status(&v))))?;
    found.into_iter().collect()
}

/// The status of each check of the script according to equicert.
fn statuses(script: &Script) -> Result<Vec<Status>, equicert::Error> {
    let found = answers(&script.text)?;
    if found.len() >= script.checks.len() {
        return Ok(found);
    }
    // A check with no evident goal is passed over when a goal follows, so ask each alone.
    let alone: Result<Vec<_>, _> = script.checks.iter().map(|check| answers(check)).collect();
    Ok(alone?.concat())
}

/// Counts the checks of a script on which the two agree, or says what is wrong.
fn compare(script: &Script, tally: &mut Tally) -> Result<(), String> {
    tally.checks += script.checks.len();
    let found = statuses(script).map_err(|error| error.to_string())?;
    if found.len() != script.checks.len() {
        return Err(format!("{} answers to {} checks", found.len(), script.checks.len()));
    }
    for (number, (ours, theirs)) in (1..).zip(found.iter().zip(cvc5::statuses(script))) {
        match (ours, theirs) {
            (Status::Unknown, _) | (_, Status::Unknown) => {}
            (Status::Sat, Status::Sat) => tally.both_sat += 1,
            (Status::Unsat, Status::Unsat) => tally.both_unsat += 1,
            _ => return Err(format!("check {number} is {ours:?}, but cvc5 says {theirs:?}")),
        }
    }
    Ok(())
}

#[test]
#[cfg_attr(not(has_cvc5), ignore = "needs cvc5")]
fn random_scripts_get_the_verdicts_of_cvc5() {
    let first = setting("DIFFERENTIAL_SEED", 0);
    let count = setting("DIFFERENTIAL_COUNT", DEFAULT_COUNT);
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for script in (0..count).map(|offset| script::generate(first.wrapping_add(offset))) {
        if let Err(failure) = compare(&script, &mut tally) {
            let name = format!("differential_{}.smt2", script.seed);
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
            fs::write(&path, &script.text).unwrap();
            failures.push(format!("{}: {failure}", path.display()));
        }
    }
    println!("{tally:?}");
    assert!(failures.is_empty(), "{} scripts failed:\n{}", failures.len(), failures.join("\n"));
    if tally.checks >= LEAST_CHECKS_FOR_SHARES {
        assert!(100 * tally.both_sat >= LEAST_PERCENT_SAT * tally.checks, "{tally:?}");
        assert!(100 * tally.both_unsat >= LEAST_PERCENT_UNSAT * tally.checks, "{tally:?}");
    }
}
