//! What shows that certain assumptions are harmless: quantifiers, and recursions that end.

use super::{AssumptionId, Body, FunId, Term, VarId};

/// `predicate params` stands for `forall bound. body`. Both it and the witnesses are functions
/// without a definition.
#[derive(Clone, Debug)]
pub(crate) struct Quantifier {
    pub predicate: FunId,
    pub params: Vec<VarId>,
    pub bound: Vec<VarId>,
    pub body: Term,
    /// For each bound variable, a function of the parameters. Together they falsify the body if
    /// anything does.
    pub witnesses: Vec<FunId>,
    /// `predicate params = true => body = true`, over the parameters and then the bound variables.
    pub elimination: AssumptionId,
    /// `body at the witnesses = true => predicate params = true`, over the parameters.
    pub introduction: AssumptionId,
}

/// A proposed definition of constrained functions that may call each other.
#[derive(Clone, Debug)]
pub(crate) struct RecursiveGroup {
    pub members: Vec<RecursiveFunction>,
}

#[derive(Clone, Debug)]
pub(crate) struct RecursiveFunction {
    pub function: FunId,
    pub params: Vec<VarId>,
    /// A Boolean term over the parameters. The body is the function's only where it holds.
    pub domain: Term,
    pub body: Body,
    /// For a specialized copy of a defined function, the call over the parameters that it equals.
    pub copy_of: Option<Term>,
}
