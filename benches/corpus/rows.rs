//! One result for each goal and prover, as tab-separated text.

use std::path::Path;
use std::{fs, io};

pub const OURS: &str = "equicert";
pub const RIVAL: &str = "cvc5";

#[derive(Default)]
pub struct Row {
    pub suite: String,
    pub problem: String,
    pub peer: String,
    pub status: String,
    /// Of the whole process.
    pub seconds: f64,
    pub megabytes: f64,
    /// How many hints the proof assumes without proving them.
    pub hints: usize,
}

impl Row {
    pub fn of(file: &Path, peer: &str) -> Row {
        let suite = stem(file.parent().unwrap_or(file));
        Row { suite, problem: stem(file), peer: peer.into(), ..Row::default() }
    }

    pub fn is_of(&self, file: &Path) -> bool {
        let Row { suite, problem, .. } = Row::of(file, "");
        self.suite == suite && self.problem.split('#').next() == Some(&problem)
    }

    pub fn key(&self) -> (&str, &str) {
        (&self.suite, &self.problem)
    }

    pub fn is_proved(&self) -> bool {
        self.status == "proved"
    }
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Reads the first four columns, which are all that a comparison needs.
pub fn read(path: &Path) -> io::Result<Vec<Row>> {
    let row = |line: &str| {
        let mut cells = line.split('\t').map(String::from);
        let [suite, problem, peer, status] = [(); 4].map(|()| cells.next().unwrap_or_default());
        Row { suite, problem, peer, status, ..Row::default() }
    };
    Ok(fs::read_to_string(path)?.lines().skip(1).map(row).collect())
}

pub fn write(path: &Path, rows: &[Row]) -> io::Result<()> {
    let mut text = String::from("suite\tproblem\tpeer\tstatus\tseconds\tmegabytes\thints\n");
    for Row { suite, problem, peer, status, seconds, megabytes, hints } in rows {
        text += &format!(
            "{suite}\t{problem}\t{peer}\t{status}\t{seconds:.4}\t{megabytes:.0}\t{hints}\n"
        );
    }
    fs::write(path, text)
}
