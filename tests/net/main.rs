//! A net that catches a loss of strength: small goals, each with its verdict, the strategies that
//! its proof must show, and a ceiling on its work. Work is counted and not timed, so the results
//! are the same on every machine.
//!
//! The goals are in `queries/`, one a line. Each is posed alone, so none profits from another's
//! lemmas. `goals.tsv` has a row for each, and for each way to search it.
//!
//! | command | does |
//! |---|---|
//! | `cargo test --test net` | checks every row |
//! | `NET_NOTE=lifting cargo test --test net` | checks only the rows that require that `tactic` note; `any` stands for every note |
//! | `NET_RECORD=1 cargo test --test net` | rewrites the ceilings after a deliberate change; read the difference before committing it |
//!
//! Recording never changes a verdict or a note. To add a goal, add its row with a ceiling of 0 and
//! record. A goal that passes its ceiling by more than [`OVERRUN`] needs a higher one first.

mod query;
mod table;

use std::collections::BTreeSet;
use std::time::Duration;
use std::{env, fs};

use equicert::{Certificate, Options, Verdict};
use table::Row;

/// The `tactic` note of each strategy in `docs/strategies.md`.
const STRATEGY_NOTES: [&str; 12] = [
    "remove-composition",
    "switch-argument",
    "generalization",
    "lifting",
    "fragment",
    "bound",
    "generalization-apart",
    "accumulator",
    "relation",
    "conditional",
    "arithmetic-model",
    "exploration",
];

/// Only a search that has stopped counting its work meets this limit.
const TIMEOUT: Duration = Duration::from_secs(300);
/// A search may pass its ceiling by this much, so that a failure can say what the goal now takes.
const OVERRUN: u64 = 500_000;
/// A recorded ceiling is the measured work and this share of it, rounded up to a multiple of
/// [`CEILING_STEP`].
const MARGIN_PERCENT: u64 = 25;
const CEILING_STEP: u64 = 10;

/// What the search for one row came to.
struct Measured {
    verdict: String,
    notes: BTreeSet<String>,
    work: u64,
}

fn tactic_notes(certificate: &Certificate) -> BTreeSet<String> {
    let notes = certificate.lemmas().flat_map(|lemma| &certificate[lemma].notes);
    notes.filter(|(key, _)| key == "tactic").map(|(_, text)| text.clone()).collect()
}

fn measure(row: &Row) -> Measured {
    let mut options = Options::default();
    options.strategy = row.strategy();
    options.timeout = TIMEOUT;
    options.work = row.ceiling + OVERRUN;
    let mut answers = Vec::new();
    let query = query::with_only(&row.file, &row.goal);
    equicert::prove(query, &options, |answer| answers.push(answer)).unwrap();
    let answer = answers.pop().expect("an answer for the goal");
    let (verdict, notes) = match answer.verdict {
        Ok(Verdict::Proved(evidence)) => ("proved".into(), tactic_notes(evidence.certificate())),
        Ok(Verdict::Refuted(..)) => ("refuted".into(), BTreeSet::new()),
        Ok(Verdict::Unknown(stuck)) => (format!("unknown ({})", stuck.reason), BTreeSet::new()),
        Err(error) => (format!("an error ({error})"), BTreeSet::new()),
    };
    Measured { verdict, notes, work: answer.work }
}

/// A line on the row and its figures, if the search fell short of it.
fn shortfall(row: &Row, measured: &Measured) -> Option<String> {
    let fault = if measured.verdict != row.verdict {
        format!("{} instead of {}", measured.verdict, row.verdict)
    } else if !row.notes.is_subset(&measured.notes) {
        format!("needs the notes {:?} but has {:?}", row.notes, measured.notes)
    } else if measured.work > row.ceiling {
        "too much work".into()
    } else {
        return None;
    };
    let Row { file, goal, search, ceiling, .. } = row;
    Some(format!("{file} {goal} ({search}): {fault}; work {}, ceiling {ceiling}", measured.work))
}

fn is_selected(row: &Row) -> bool {
    match env::var("NET_NOTE").as_deref() {
        Ok("any") => !row.notes.is_empty(),
        Ok(note) => row.notes.contains(note),
        Err(_) => true,
    }
}

#[test]
fn every_goal_gets_its_verdict_and_notes_within_its_ceiling() {
    let is_recording = env::var_os("NET_RECORD").is_some();
    let mut rows = table::read();
    let mut failures = Vec::new();
    let mut tried = 0;
    for row in rows.iter_mut().filter(|row| is_selected(row)) {
        let measured = measure(row);
        if is_recording && measured.verdict == row.verdict {
            let with_margin = measured.work + measured.work * MARGIN_PERCENT / 100;
            row.ceiling = with_margin.next_multiple_of(CEILING_STEP);
        }
        failures.extend(shortfall(row, &measured));
        tried += 1;
    }
    if is_recording {
        table::write(&rows);
    }
    assert!(tried > 0, "no row requires the note in NET_NOTE");
    assert!(failures.is_empty(), "{} of {tried} failed:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn every_strategy_is_required_by_some_goal() {
    let rows = table::read();
    let is_required = |note: &str| rows.iter().any(|row| row.notes.contains(note));
    let missing: Vec<_> = STRATEGY_NOTES.into_iter().filter(|note| !is_required(note)).collect();
    assert!(missing.is_empty(), "no row requires {missing:?}");
}

#[test]
fn every_goal_of_the_queries_has_a_row() {
    let rows = table::read();
    for entry in fs::read_dir(query::FOLDER).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        for goal in query::whole(&file).goals() {
            let has_row = rows.iter().any(|row| row.file == file && row.goal == goal);
            assert!(has_row, "{file} {goal} has no row");
        }
    }
}
