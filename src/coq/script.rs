//! What goes into a user's file for one hole.

/// A proof, and what must stand above its theorem.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    /// Whole sentences that define the functions which the search invented.
    pub definitions: Vec<String>,
    pub lemmas: Vec<HelperLemma>,
    /// The tactics between `Proof.` and `Qed.`, in lines that are not indented.
    pub proof: String,
}

#[derive(Clone, Debug)]
pub(crate) struct HelperLemma {
    /// A name that is not in use.
    pub name: String,
    pub statement: String,
    pub proof: String,
}

/// A construct that the translation lacks, as a noun phrase: "a dependent type".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Unsupported(pub String);
