//! What the search has to say of a goal.

use std::fmt;

pub(crate) enum Outcome {
    /// A certificate without its hashes. It means nothing until the kernel has accepted it.
    Settled {
        draft: String,
        counterexample: Option<Counterexample>,
    },
    Unknown(Stuck),
}

/// Values that make a goal false, in the query's syntax.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable's name and value.
    pub values: Vec<(String, String)>,
    /// What the left side of the goal comes to.
    pub left: String,
    /// What the right side comes to.
    pub right: String,
}

impl Counterexample {
    /// As the notes of its certificate, from which a later run shows it again.
    pub(super) fn notes(&self) -> impl Iterator<Item = (&str, &str)> {
        let values =
            self.values.iter().flat_map(|(name, value)| [("variable", &**name), ("value", value)]);
        values.chain([("left", &*self.left), ("right", &self.right)])
    }

    pub(crate) fn from_notes(notes: &[(String, String)]) -> Option<Counterexample> {
        let all = |key: &'static str| {
            notes.iter().filter(move |note| note.0 == key).map(|note| note.1.clone())
        };
        let values = all("variable").zip(all("value")).collect();
        Some(Counterexample { values, left: all("left").next()?, right: all("right").next()? })
    }
}

/// Where an unsuccessful search got to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stuck {
    /// Why it stopped.
    pub reason: Reason,
    /// The subgoal that it could not get past, in the query's syntax.
    pub subgoal: Option<String>,
    /// Statements that passed every test and a short run of the refuter but were not proved, the
    /// simplest first.
    pub conjectures: Vec<String>,
    /// The names of the functions that the goal depends on and that were not seen to terminate.
    /// Their equations are only assumptions.
    pub not_seen_to_terminate: Vec<String>,
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The time ran out.
    Timeout,
    /// No strategy had anything left to try.
    Exhausted,
    /// The memory allowed ran out.
    Memory,
    /// The run was interrupted.
    Interrupted,
    /// The work allowed ran out.
    Work,
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Reason::Timeout => "the time ran out",
            Reason::Work => "the work allowed ran out",
            Reason::Memory => "the memory allowed ran out",
            Reason::Interrupted => "the run was interrupted",
            Reason::Exhausted => "no strategy had anything left to try",
        })
    }
}
