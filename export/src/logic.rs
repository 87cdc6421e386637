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

/// What a proof without axioms is made of, each after those that it needs. `A |- B` is `Entails`.
/// To *encode* is to pass from a proposition to its Boolean, and to *decode* is to pass back.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entailment {
    /// The type of pairs, and its constructor and projections.
    Product,
    Pair,
    First,
    Second,
    /// From `P` and `x`, `P x -> exists x, P x`.
    Found,
    /// `(forall R, (A -> R) -> R) -> A`
    AnyGoal,
    /// `A -> (B -> R) -> R`
    Entails,
    /// From `A -> B`, `A |- B`.
    Implied,
    /// From `A |- B` and `B |- C`, `A |- C`.
    Then,
    /// From `a = u |- b = v`, `b = negb v |- a = negb u`.
    Contrapose,
    /// From any value and a property, a Boolean and a witness for the quantifier.
    DecideForall,
    DecideExists,
    EncodeNot,
    EncodeAnd,
    EncodeOr,
    EncodeImplies,
    EncodeIff,
    EncodeExists,
    DecodeAnd,
    DecodeOr,
    DecodeImplies,
    /// From `A |- a = v` and `A`, `a = negb v |- False`.
    Denied,
    /// From `A |- a = true` and `A`, `negb a || b = true |- b = true`.
    ModusPonens,
    /// From `A |- a = true` and `A`, `a = b |- b = true`.
    LeftToRight,
    RightToLeft,
    /// From the facts of two decisions, that their properties' equality entails their Booleans'.
    SameForall,
    SameExists,
    /// From `A |- b = false` and `~ C -> A`, `b = true |- C`, where `C` equates Booleans.
    NoneFound,
    /// From `b = false |- A`, `A -> R` and `~ C`, `(b = true -> (C -> R) -> R) -> R`.
    UnlessFound,
}

impl Entailment {
    pub fn of(self, args: impl IntoIterator<Item = Expr>) -> Expr {
        Builtin::Entailment(self).of(args)
    }
}

/// A binary connective of propositions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Iff,
}
