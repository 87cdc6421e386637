//! The strategies. Each looks at a stuck subgoal and proposes lemmas that would get past it.
//!
//! A strategy is one module, named as in `docs/strategies.md`. `algorithm` says when each is asked,
//! `tuning` holds their numbers, and `shared` what several of them need.

mod accumulators;
mod algorithm;
pub(crate) mod arithmetic_models;
mod bounds;
mod conditional_lemmas;
mod directed_synthesis;
mod environment;
mod exploration;
mod fragments;
mod generalization;
mod generalizing_apart;
mod lifting;
mod relations;
mod shared;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use algorithm::Algorithm;
pub(crate) use directed_synthesis::forms::{friendly_variables, spoils_forms};
pub(crate) use environment::{Checkpoint, Environment};

use crate::logic::{Args, Statement};
use crate::proof::Provenance;

/// A lemma to prove, tested already.
pub(crate) struct Proposal {
    pub statement: Statement,
    /// Where the subgoal needs it. Without an instance it is only a rule for rewriting.
    pub instance: Option<Args>,
    pub provenance: Provenance,
}

/// Lemmas to prove in turn, and how unpromising that looks.
pub(crate) struct LemmaChain {
    pub lemmas: Vec<Proposal>,
    pub penalty: u32,
}

/// What a strategy answers about a subgoal.
pub(crate) struct Proposals {
    /// Any one of them may get past the subgoal.
    pub chains: Vec<LemmaChain>,
    /// Whether the strategy stopped early, and would propose more if asked again.
    pub has_more: bool,
}

impl Proposals {
    /// All that the strategy has to propose.
    fn complete(chains: Vec<LemmaChain>) -> Proposals {
        Proposals { chains, has_more: false }
    }
}
