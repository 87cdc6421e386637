//! What a certificate says for its readers alone: the notes, and the names of lemmas.

use super::atom;
use crate::deduce::Theory;
use crate::logic::{Equation, Head, Program};
use crate::print;
use crate::proof::Lemma;

/// How many symbols make up a lemma's name. More gives fewer namesakes, and longer names.
const SYMBOLS_IN_NAME: usize = 2;

/// How many subterms are searched for them. A shared term can be exponentially large as a tree.
const MOST_SUBTERMS_SEARCHED: usize = 40;

/// The first symbols of a conclusion, as in `sum_snoc`.
pub(super) fn descriptive_name(program: &Program, conclusion: Equation) -> String {
    let mut symbols: Vec<&str> = Vec::new();
    let mut stack = vec![conclusion.right, conclusion.left];
    for _ in 0..MOST_SUBTERMS_SEARCHED {
        let Some(term) = stack.pop() else { break };
        match program.head(term) {
            Head::Call(fun) if !program.is_anonymous(fun) => {
                symbols.push(program.written_function(fun));
            }
            Head::Ctor(ctor) if term.as_bool().is_none() => {
                symbols.push(program.written_ctor(ctor));
            }
            _ => {}
        }
        if symbols.len() == SYMBOLS_IN_NAME {
            break;
        }
        stack.extend(program.args(term).iter().rev());
    }
    symbols.resize(SYMBOLS_IN_NAME, "fact");
    symbols.join("_")
}

/// How a lemma was found, and the names of the hints that it uses.
pub(super) fn lemma_notes(theory: &Theory, lemma: &Lemma, hints: &[&str]) -> String {
    let from = lemma.from.map(|subgoal| print::equation(&theory.program, subgoal));
    let mut notes = vec![("tactic", lemma.provenance.name())];
    if let Some(form) = lemma.form {
        notes.push(("form", form));
    }
    if let Some(from) = &from {
        notes.push(("from", from));
    }
    for hint in hints {
        notes.push(("hint", hint));
    }
    notes_text(notes.into_iter())
}

/// The `notes` list of these keys and texts. A key must need no escaping.
pub(super) fn notes_text<'n>(notes: impl Iterator<Item = (&'n str, &'n str)>) -> String {
    let pairs = notes.map(|(key, text)| format!(" (${key} {})", atom::name(text)));
    format!("(notes{})", pairs.collect::<String>())
}
