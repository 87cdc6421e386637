//! The statements that a proof may use.

use super::LemmaId;
use crate::logic::{AssumptionId, FunId};

/// A statement that a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Lemma(LemmaId),
    Assumption(AssumptionId),
    /// The equation of a leaf of a definition.
    Equation(FunId, usize),
    /// A law of the built-in operators.
    Law(Law),
    /// An induction hypothesis, by its position among them.
    Induction(usize),
}

/// The laws of the built-in operators, as the certificate format states them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Law {
    EqIntro,
    EqElim,
    DivMod,
    ModLow,
    ModHigh,
    ProductSign,
}

impl Law {
    /// Its name in a certificate.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Law::EqIntro => "eq-intro",
            Law::EqElim => "eq-elim",
            Law::DivMod => "div-mod",
            Law::ModLow => "mod-low",
            Law::ModHigh => "mod-high",
            Law::ProductSign => "product-sign",
        }
    }
}
