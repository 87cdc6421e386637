//! The facts of logic that relate a proposition with quantifiers to the Boolean that encodes it.

use crate::script::{Builtin, Expr};

/// A definition or lemma of logic, each after those that it needs. Below, `A` and `B` are
/// propositions that hold just when the Booleans `a` and `b` are true.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Logic {
    /// From a proposition `A`, `A <-> A`.
    Same,
    /// From `A -> B` and `B -> A`, `A <-> B`.
    Equivalent,
    /// From `A <-> B` and `B <-> C`, `A <-> C`.
    Chained,
    /// From `A <-> B`, `A -> B`.
    Forward,
    /// From `A <-> B`, `B -> A`.
    Backward,
    /// From a Boolean `a`, `a = false <-> negb a = true`.
    Negb,
    /// `~ A <-> a = false`
    Not,
    And,
    Or,
    /// `(A -> B) <-> negb a || b = true`
    Implies,
    /// `(A <-> B) <-> a = b`
    Iff,
    /// `(A -> B) /\ (~ A -> C) <-> (if a then b else c) = true`
    If,
    /// From `forall x, P x <-> ~ N x`, `(forall x, P x) <-> ~ exists x, N x`.
    NoneExists,
    /// The Boolean of any proposition. It and the next four are classical.
    Truth,
    /// From `A`, `A <-> truth A = true`.
    TruthHolds,
    /// From `A <-> ~ B`, `B <-> truth A = false`.
    TruthFails,
    /// From any value and a property, a value that lacks the property if one does.
    Hardest,
    /// From the same, `P (hardest any P) -> forall x, P x`.
    HardestSuffices,
}

impl Logic {
    pub fn of(self, args: impl IntoIterator<Item = Expr>) -> Expr {
        Builtin::Logic(self).of(args)
    }

    /// The definitions that its statement mentions.
    pub fn needs(self) -> &'static [Builtin] {
        match self {
            Logic::TruthHolds | Logic::TruthFails => &[Builtin::Logic(Logic::Truth)],
            Logic::HardestSuffices => &[Builtin::Logic(Logic::Hardest)],
            _ => &[],
        }
    }
}

/// A binary connective of propositions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Iff,
}
