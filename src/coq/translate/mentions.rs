//! What a term mentions.

use super::reduce::walk;
use crate::coq::gallina::syntax::{Name, Term};

/// The global names in the term, each once.
pub(crate) fn globals(term: &Term) -> Vec<Name> {
    let mut names = Vec::new();
    walk(term, &mut Vec::new(), &mut |part, _| match part {
        Term::Global(name) if !names.contains(name) => names.push(name.clone()),
        _ => {}
    });
    names
}

/// The number of its nodes.
pub(crate) fn size(term: &Term) -> usize {
    let mut count = 0;
    walk(term, &mut Vec::new(), &mut |_, _| count += 1);
    count
}
