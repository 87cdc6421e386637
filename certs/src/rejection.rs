//! Why a certificate is refused.

use std::fmt;

use crate::limits::Limit;
use crate::show::printable;

/// Boxed, so that the frames of deep recursions stay small.
pub(crate) type Result<T, E = Box<Rejection>> = std::result::Result<T, E>;

/// The first fault found in a certificate. Its texts are short and free of control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The name of the lemma, goal, assumption or declaration at fault.
    pub item: Option<String>,
    /// The step of its proof, counted from zero, and that step's rule.
    pub step: Option<(usize, &'static str)>,
    /// What is wrong.
    pub cause: Cause,
}

/// What is wrong with a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The text does not follow the grammar.
    Syntax {
        /// What the grammar has there.
        expected: &'static str,
        /// What the text has.
        found: String,
    },
    /// It is in a version of the format that this kernel does not know.
    Version(usize),
    /// It asks for more than a limit allows.
    Limit(Limit),
    /// Two things that must be the same differ.
    Mismatch {
        /// What was compared.
        subject: &'static str,
        /// What the kernel needs.
        expected: String,
        /// What the certificate gives.
        found: String,
    },
    /// A side condition fails.
    Unmet {
        /// The condition.
        expected: Requirement,
        /// What fails it.
        found: String,
    },
    /// The system refused the kernel its stack, so nothing was checked.
    NoStack(String),
}

/// Declares the side conditions, each with the one text that is its documentation and its message.
macro_rules! requirements {
    ($($name:ident: $text:literal,)*) => {
        /// A side condition of a declaration or a rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Requirement {
            $(#[doc = concat!("The kernel expects ", $text, ".")] $name,)*
        }

        impl fmt::Display for Requirement {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(match self { $(Self::$name => $text,)* })
            }
        }
    };
}

requirements! {
    Declared: "a name that is declared earlier",
    Unique: "a name that is declared only once",
    InRange: "an index in range",
    Inhabited: "a datatype that has a value",
    FirstOrderRecursion: "no recursion of a datatype through a function sort",
    Datatype: "a datatype",
    FunctionSort: "a function sort",
    Comparable: "a sort that holds no function",
    DefinedOnce: "one definition, before the first lemma, for each function that is not unknown",
    DefinedEarlier: "an unknown function, an earlier definition or a full call inside the group",
    DecreasingParameters: "a decreasing parameter for each function, all of one group of datatypes",
    SmallerArgument: "a recursive call on a part of the decreasing parameter",
    InScope: "a variable in scope",
    Fresh: "a fresh variable",
    PlainHypothesis: "a hypothesis without variables or premises",
    SameConstructor: "the same constructor on both sides",
    DifferentConstructors: "different constructors on the two sides",
    FirstStep: "an induction only as the first step of a lemma or theorem",
    OtherVariables: "other variables of the statement; in a mutual induction all, in order",
    MutualDatatypes: "induction variables of different datatypes of one group",
    Bound: "an equation that gives a bound on integers",
    NonNegativeWeight: "no negative weight on an inequality",
    Divisor: "a positive divisor of every coefficient",
    Contradiction: "a negative constant as the last row",
    OpenGoal: "a goal for each step",
    FinishedProof: "a step for each goal",
    ChoiceInRefutation: "chosen sorts and functions only in a refutation",
    UnconstrainedChoice: "no chosen sort or function that an assumption mentions",
    DefinedBeforeItems: "every definition before the first total function or quantifier",
    Novel: "an unknown function that no earlier assumption, lemma or item reaches",
    NotCircular: "an item that reaches its own functions only by full calls in a total body",
    Condition: "a premise that is one of the conditions of the call",
    UnconstrainedWitness: "no witness that an assumption, an item or the goal reaches",
}

impl Requirement {
    /// The rejection of what fails this condition.
    pub(crate) fn unmet(self, found: impl ToString) -> Box<Rejection> {
        Cause::Unmet { expected: self, found: printable(&found.to_string()) }.into()
    }

    /// Fails unless the condition holds. `found` names what is at fault.
    pub(crate) fn demand<T: ToString>(self, holds: bool, found: impl FnOnce() -> T) -> Result<()> {
        if holds { Ok(()) } else { Err(self.unmet(found())) }
    }
}

/// The rejection of two things that must be the same.
pub(crate) fn mismatch(subject: &'static str, expected: String, found: String) -> Box<Rejection> {
    Cause::Mismatch { subject, expected: printable(&expected), found: printable(&found) }.into()
}

/// Demands equal lengths. It goes before a `zip`, which would drop a surplus in silence.
pub(crate) fn same_count(subject: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected != found {
        return Err(mismatch(subject, expected.to_string(), found.to_string()));
    }
    Ok(())
}

/// The entry at an index that the certificate supplies.
pub(crate) fn entry<'a, T>(kind: &str, table: &'a [T], index: usize) -> Result<&'a T> {
    let missing = || Requirement::InRange.unmet(format!("{kind} {index} of {}", table.len()));
    table.get(index).ok_or_else(missing)
}

impl Rejection {
    /// Whether the certificate is at fault. If not, the system kept the kernel from judging it.
    pub fn is_verdict(&self) -> bool {
        !matches!(self.cause, Cause::NoStack(_))
    }

    /// Names the step at fault.
    pub(crate) fn at(self, step: usize, rule: &'static str) -> Box<Self> {
        Box::new(Rejection { step: Some((step, rule)), ..self })
    }

    /// Names the item at fault, unless a closer one is already named.
    pub(crate) fn within(mut self: Box<Self>, item: &str) -> Box<Self> {
        self.item.get_or_insert_with(|| printable(item));
        self
    }
}

impl From<Cause> for Box<Rejection> {
    fn from(cause: Cause) -> Self {
        Box::new(Rejection { item: None, step: None, cause })
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(item) = &self.item {
            write!(f, "in {item}")?;
            if let Some((step, rule)) = self.step {
                write!(f, ", step {step} ({rule})")?;
            }
            f.write_str(": ")?;
        }
        match &self.cause {
            Cause::Syntax { expected, found } => write!(f, "expected {expected}, found {found}"),
            Cause::Version(n) => {
                write!(f, "format version {n}; this kernel reads versions 1 and 2")
            }
            Cause::Limit(limit) => write!(f, "over the limit of {limit}"),
            Cause::Mismatch { subject, expected, found } => {
                write!(f, "{subject}: expected {expected}, found {found}")
            }
            Cause::Unmet { expected, found } => write!(f, "expected {expected}, found {found}"),
            Cause::NoStack(error) => write!(f, "cannot allocate the kernel's stack: {error}"),
        }
    }
}

impl std::error::Error for Rejection {}
