//! The items of version 2, which show that certain assumptions are harmless.
//!
//! An item gives a meaning to functions that are declared unknown, and declares assumptions whose
//! statements the kernel derives. Steps cite these like any other, but no verdict lists them.

use crate::logic::{AssumptionId, Body, Equation, FunId, LemmaId, TermId, VarId};

/// A group of recursive functions, with the reason why their recursion ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Total {
    /// The functions. They have equally many measures.
    pub members: Vec<TotalFunction>,
    /// One for each call inside the group: member by member, and in a body in prefix order.
    pub descents: Vec<Descent>,
}

/// A member of a [`Total`] group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TotalFunction {
    /// The function, whose role is unknown.
    pub function: FunId,
    /// Its parameters.
    pub params: Vec<VarId>,
    /// Where it is defined, unless that is everywhere. Nothing is known of it elsewhere.
    pub domain: Option<TermId>,
    /// Integers over the parameters, which each call lowers lexicographically.
    pub measures: Vec<TermId>,
    /// Its body.
    pub body: Body,
    /// One for each leaf, from left to right. The domain, if any, is the first premise of each.
    pub equations: Vec<AssumptionId>,
    /// For each equation, the hash that it would have without the premise of the domain.
    pub hashes_without_domain: Vec<String>,
}

/// A call inside a [`Total`] group, and the lemma by which it lowers the measures.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Descent {
    /// The member whose body has the call.
    pub caller: FunId,
    /// The variables in scope at the call.
    pub vars: Vec<VarId>,
    /// The call, with each matched variable replaced by its pattern.
    pub call: TermId,
    /// What holds wherever the call's value matters, outermost first.
    pub conditions: Vec<Equation>,
    /// That the call is in the callee's domain and lowers the measures.
    pub obligation: TermId,
    /// The lemma. Its instance concludes `obligation = true` from some of the conditions.
    pub lemma: LemmaId,
    /// A term for each of the lemma's variables.
    pub instance: Vec<TermId>,
}

/// A predicate that stands for `forall bound. body`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quantifier {
    /// The predicate, whose role is unknown.
    pub predicate: FunId,
    /// Its parameters.
    pub params: Vec<VarId>,
    /// The variables that it quantifies.
    pub bound: Vec<VarId>,
    /// A `Bool` over the parameters and the bound variables.
    pub body: TermId,
    /// For each bound variable, a function of the parameters. If the body can fail, it does there.
    pub witnesses: Vec<FunId>,
    /// `forall params bound. predicate params => body`
    pub elimination: AssumptionId,
    /// `forall params. body at the witnesses => predicate params`
    pub introduction: AssumptionId,
}

/// An item of either kind, by its position among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Total(usize),
    Quantifier(usize),
}

impl Total {
    /// The equations of all the members.
    pub(crate) fn equations(&self) -> impl Iterator<Item = AssumptionId> {
        self.members.iter().flat_map(|member| &member.equations).copied()
    }

    /// The terms of the item that its equations need not have: the measures and the instances.
    pub(crate) fn evidence(&self) -> impl Iterator<Item = TermId> {
        let measures = self.members.iter().flat_map(|member| &member.measures);
        measures.chain(self.descents.iter().flat_map(|descent| &descent.instance)).copied()
    }
}
