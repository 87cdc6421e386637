//! Making names unique, and guessing the one that was meant.

use rustc_hash::FxHashMap;

/// No slip is looked for in a name of more bytes than this.
const LONGEST_MISSPELLING: usize = 64;
/// A slip changes at most one letter in this many.
const LETTERS_PER_SLIP: usize = 3;

/// The names in use in one namespace.
#[derive(Clone, Default)]
pub(super) struct Names {
    /// For each name, the last number that was tried after it.
    last_numbers: FxHashMap<String, usize>,
}

/// A name that something would like to have.
pub(super) struct Wanted {
    pub name: String,
    /// Whether it chooses before those that are not preferred.
    pub is_preferred: bool,
}

impl Wanted {
    /// The written name, which is preferred, or else the fallback.
    pub(super) fn written_or(written: Option<&str>, fallback: &str) -> Wanted {
        Wanted { name: written.unwrap_or(fallback).to_owned(), is_preferred: written.is_some() }
    }
}

impl Names {
    /// Takes `wanted` or, if that is in use, the first free one of `wanted_2`, `wanted_3`, ...
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.last_numbers.contains_key(&name) {
            let number = self.last_numbers.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.last_numbers.insert(name.clone(), 1);
        name
    }

    /// Claims a name for each entry, the preferred ones first, and gives them in the entries' order.
    pub(super) fn claim_all(&mut self, mut wanted: Vec<Wanted>) -> Vec<String> {
        for is_preferred in [true, false] {
            for entry in wanted.iter_mut().filter(|entry| entry.is_preferred == is_preferred) {
                entry.name = self.claim(&entry.name);
            }
        }
        wanted.into_iter().map(|entry| entry.name).collect()
    }
}

/// The known name that is fewest edits from `name`, if it is close enough to be a slip.
pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let allowed = name.len().div_ceil(LETTERS_PER_SLIP);
    let close = known.filter(|other| {
        name.len() <= LONGEST_MISSPELLING && other.len().abs_diff(name.len()) <= allowed
    });
    let (distance, best) = close.map(|other| (edit_distance(name, other), other)).min()?;
    (distance <= allowed).then(|| best.to_owned())
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &str, b: &str) -> usize {
    let a = a.as_bytes();
    let b = b.as_bytes();
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let best = replace.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
                let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if swapped { best.min(table[i - 2][j - 2] + 1) } else { best }
            };
        }
    }
    table[a.len()][b.len()]
}
