//! Datatypes that count, whose equations can be decided in the integers.

use rustc_hash::FxHashMap;

use crate::logic::{Equation, FunId, Program, SortId};
use crate::proof::{Fact, LemmaId, Proof};

/// An injective map from a datatype to the integers.
#[derive(Clone, Copy)]
pub(crate) struct Embedding {
    pub function: FunId,
    /// `function a = function b => a = b`, over `a` and `b` in that order.
    pub injective: LemmaId,
}

/// The embedding of each sort that has one.
pub(super) type Embeddings = FxHashMap<SortId, Embedding>;

impl Embedding {
    /// The claim that the two sides stand for the same integer.
    pub(super) fn image(self, program: &mut Program, claim: Equation) -> Equation {
        claim.map(|side| program.call(self.function, &[side]))
    }

    /// The claim, from a proof of its [image](Self::image).
    pub(super) fn by_injectivity(self, claim: Equation, image: Proof) -> Proof {
        Proof::using(claim, Fact::Lemma(self.injective), &claim.sides(), vec![image])
    }
}
