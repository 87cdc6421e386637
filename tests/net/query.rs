//! The query files, in which each goal has a name and a line to itself.

use std::fs;
use std::path::Path;

use equicert::Query;

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/net/queries");

fn text(file: &str) -> String {
    fs::read_to_string(Path::new(FOLDER).join(file)).unwrap_or_else(|e| panic!("{file}: {e}"))
}

fn parse(file: &str, text: &str) -> Query {
    equicert::read(file, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// The name in `Theorem NAME : ...` or in `(prove (! ... :named NAME))`.
fn goal_on(line: &str) -> Option<&str> {
    match line.strip_prefix("Theorem ") {
        Some(rest) => rest.split(' ').next(),
        None => line.strip_prefix("(prove ")?.strip_suffix("))")?.rsplit(' ').next(),
    }
}

pub fn whole(file: &str) -> Query {
    parse(file, &text(file))
}

/// The file without its other goals.
pub fn with_only(file: &str, goal: &str) -> Query {
    let text = text(file);
    let is_kept = |line: &&str| goal_on(line).is_none_or(|name| name == goal);
    let query = parse(file, &text.lines().filter(is_kept).collect::<Vec<_>>().join("\n"));
    assert_eq!(query.goals().collect::<Vec<_>>(), [goal], "in {file}");
    query
}
