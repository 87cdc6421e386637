//! Reads and writes `goals.tsv`.

use std::collections::BTreeSet;
use std::{fmt, fs};

use equicert::Strategy;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/net/goals.tsv");
const HEADER: &str = "file\tgoal\tsearch\tverdict\tnotes\tceiling";
const NO_NOTES: &str = "-";

/// What is required of the search for one goal.
pub struct Row {
    pub file: String,
    pub goal: String,
    /// `full` or `directed`, as for `--strategy`.
    pub search: String,
    /// `proved` or `refuted`.
    pub verdict: String,
    /// For each of these, the proof must have a lemma with that `tactic` note.
    pub notes: BTreeSet<String>,
    /// The most work that the search may take.
    pub ceiling: u64,
}

impl Row {
    fn parse(line: &str) -> Option<Row> {
        let columns: Vec<&str> = line.split('\t').collect();
        let [file, goal, search, verdict, notes, ceiling] = columns[..] else { return None };
        Some(Row {
            file: file.into(),
            goal: goal.into(),
            search: search.into(),
            verdict: verdict.into(),
            notes: notes.split(',').filter(|&note| note != NO_NOTES).map(String::from).collect(),
            ceiling: ceiling.parse().ok()?,
        })
    }

    pub fn strategy(&self) -> Strategy {
        match self.search.as_str() {
            "full" => Strategy::Full,
            "directed" => Strategy::Directed,
            other => panic!("{} has the unknown search {other}", self.goal),
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Row { file, goal, search, verdict, notes, ceiling } = self;
        let notes: Vec<&str> = notes.iter().map(String::as_str).collect();
        let notes = if notes.is_empty() { NO_NOTES.into() } else { notes.join(",") };
        write!(out, "{file}\t{goal}\t{search}\t{verdict}\t{notes}\t{ceiling}")
    }
}

pub fn read() -> Vec<Row> {
    let text = fs::read_to_string(PATH).unwrap();
    let mut lines = text.lines();
    assert_eq!(lines.next(), Some(HEADER));
    lines.map(|line| Row::parse(line).unwrap_or_else(|| panic!("bad row: {line}"))).collect()
}

pub fn write(rows: &[Row]) {
    let lines: Vec<String> = rows.iter().map(Row::to_string).collect();
    // Renamed into place, since the other tests read the table meanwhile.
    let draft = format!("{PATH}.new");
    fs::write(&draft, format!("{HEADER}\n{}\n", lines.join("\n"))).unwrap();
    fs::rename(draft, PATH).unwrap();
}
