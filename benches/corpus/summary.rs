//! Counts and comparisons.

use std::collections::{BTreeMap, BTreeSet};

use crate::rows::{OURS, RIVAL, Row};

pub fn heading() {
    println!(
        "| suite | prover | goals | proved | on hints | in 0.1 s | refuted | errors | peak MB |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
}

pub fn counts(suite: &str, rows: &[&Row]) {
    for peer in [OURS, RIVAL] {
        let rows: Vec<&&Row> = rows.iter().filter(|row| row.peer == peer).collect();
        let count = |wanted: fn(&Row) -> bool| rows.iter().filter(|row| wanted(row)).count();
        let counts = [
            rows.len(),
            count(Row::is_proved),
            count(|row| row.is_proved() && row.hints > 0),
            count(|row| row.is_proved() && row.seconds <= 0.1),
            count(|row| row.status == "refuted"),
            count(|row| row.status == "error" || row.status == "crashed"),
        ];
        if let Some(peak) = rows.iter().map(|row| row.megabytes).reduce(f64::max) {
            let counts = counts.map(|count| count.to_string()).join(" | ");
            println!("| {suite} | {peer} | {counts} | {peak:.0} |");
        }
    }
}

/// Only goals that both sets of rows have are compared.
pub fn difference(label: &str, rows: &[Row], other: &[Row]) {
    let tried: BTreeSet<_> = other.iter().map(Row::key).collect();
    let theirs: BTreeSet<_> = other.iter().filter(|row| row.is_proved()).map(Row::key).collect();
    for (word, ours) in [("gained", true), ("lost", false)] {
        let differs = |row: &&Row| {
            let comparable = row.peer == OURS && tried.contains(&row.key());
            comparable && row.is_proved() == ours && theirs.contains(&row.key()) != ours
        };
        let names = rows.iter().filter(differs).map(|r| format!("{}/{}", r.suite, r.problem));
        let names: Vec<String> = names.collect();
        println!("\n{word} against {label}: {}\n{}", names.len(), names.join(" "));
    }
}

pub fn ratio(rows: &[Row]) {
    let times = |peer: &str| -> BTreeMap<_, f64> {
        let proved = rows.iter().filter(|row| row.peer == peer && row.is_proved());
        proved.map(|row| (row.key(), row.seconds)).collect()
    };
    let (ours, theirs) = (times(OURS), times(RIVAL));
    let logs: Vec<f64> =
        ours.iter().filter_map(|(key, ours)| Some((theirs.get(key)? / ours).ln())).collect();
    let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
    println!(
        "\non the {} goals that both prove, {RIVAL} takes {mean:.1} times as long",
        logs.len()
    );
}
