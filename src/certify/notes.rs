//! What a certificate says for its readers alone: the notes, and the names of lemmas.

use super::atom;
use crate::deduce::Theory;
use crate::print;
use crate::proof::Lemma;
pub(super) use crate::shorten::descriptive_name;

/// How a lemma was found, and then the further keys and texts.
pub(super) fn lemma_notes(theory: &Theory, lemma: &Lemma, further: &[(&str, &str)]) -> String {
    let from = lemma.from.map(|subgoal| print::equation(&theory.program, subgoal));
    let mut notes = vec![("tactic", lemma.provenance.name())];
    if let Some(form) = lemma.form {
        notes.push(("form", form));
    }
    if let Some(from) = &from {
        notes.push(("from", from));
    }
    notes.extend(further);
    notes_text(notes.into_iter())
}

/// The `notes` list of these keys and texts. A key must need no escaping.
pub(super) fn notes_text<'n>(notes: impl Iterator<Item = (&'n str, &'n str)>) -> String {
    let pairs = notes.map(|(key, text)| format!(" (${key} {})", atom::name(text)));
    format!("(notes{})", pairs.collect::<String>())
}
