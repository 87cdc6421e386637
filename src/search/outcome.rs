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

/// Where an unsuccessful search got to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stuck {
    /// Why it stopped.
    pub reason: Reason,
    /// The subgoal that it could not get past, in the query's syntax.
    pub subgoal: Option<String>,
    /// Statements that passed every test and were not proved, the most promising first.
    pub conjectures: Vec<String>,
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The time ran out.
    Timeout,
    /// No strategy had anything left to try.
    Exhausted,
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Reason::Timeout => "the time ran out",
            Reason::Exhausted => "no strategy had anything left to try",
        })
    }
}
