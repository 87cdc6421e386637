//! Making names unique, and guessing the one that was meant.

use rustc_hash::FxHashMap;

/// The names in use in one namespace, each with the last number tried after it.
#[derive(Clone, Default)]
pub(super) struct Names(FxHashMap<String, usize>);

impl Names {
    /// Takes `wanted` or, if that is in use, the first free one of `wanted_2`, `wanted_3`, ...
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let number = self.0.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }

    /// Claims a name for each entry, the preferred ones first.
    pub(super) fn claim_all(&mut self, wanted: &mut [(String, bool)]) {
        for turn in [true, false] {
            for (name, _) in wanted.iter_mut().filter(|(_, preferred)| *preferred == turn) {
                *name = self.claim(name);
            }
        }
    }
}

/// The known name that is fewest edits from `name`, if it is close enough to be a slip.
pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let allowed = name.len().div_ceil(3);
    let close =
        known.filter(|other| name.len() <= 64 && other.len().abs_diff(name.len()) <= allowed);
    let (distance, best) = close.map(|other| (edit_distance(name, other), other)).min()?;
    (distance <= allowed).then(|| best.to_owned())
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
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
