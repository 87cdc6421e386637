//! The statements above a hole, sorted by whether a proof may use them freely.

use crate::coq::gallina::syntax::Name;
use crate::coq::holes::{self, Outline};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Proved,
    /// It is admitted, or rests on something that is.
    Assumed,
    Refuted,
}

struct Statement {
    name: String,
    position: usize,
    standing: Standing,
}

/// The oldest first.
#[derive(Default)]
pub(super) struct Earlier(Vec<Statement>);

impl Earlier {
    pub fn add(&mut self, name: &str, position: usize, standing: Standing) {
        self.0.push(Statement { name: name.into(), position, standing });
    }

    pub fn has(&self, standing: Standing) -> bool {
        self.0.iter().any(|it| it.standing == standing)
    }

    /// The standing that a proof has by the names in its text. Coq has the last word on it.
    pub fn standing_of(&self, proof: &str) -> Standing {
        let doubtful = self.0.iter().filter(|it| it.standing != Standing::Proved);
        let words: Vec<&str> = holes::words(proof).collect();
        let cited: Vec<_> = doubtful.filter(|it| words.contains(&it.name.as_str())).collect();
        if cited.iter().any(|it| it.standing == Standing::Refuted) {
            Standing::Refuted
        } else if cited.is_empty() {
            Standing::Proved
        } else {
            Standing::Assumed
        }
    }

    /// The names of those with one of these standings, as they are written at a position.
    pub fn names(&self, standings: &[Standing], outline: &Outline, at: usize) -> Vec<Name> {
        let wanted = self.0.iter().filter(|it| standings.contains(&it.standing));
        wanted.map(|it| outline.qualified(&it.name, it.position, at).into()).collect()
    }
}
