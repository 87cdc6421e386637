//! From the equations of constrained functions to proposed definitions, and back.
//!
//! [`groups`] proposes: `row` puts each equation in a plain form, `tree` sorts the rows into a
//! decision tree, `coverage` finds where they give a value, and `specialize` removes recursion
//! through other functions. [`with_domains`] proposes less, for a recursion that does not always
//! end. Nothing proposed is trusted.
//!
//! Once a group is known to terminate, [`adopt`] makes proofs rest on its derived equations:
//! `restate` proves the query's equations from them, and `reprove` handles a narrowed domain.

mod adopt;
mod coverage;
mod deduction;
mod domains;
mod reprove;
mod restate;
mod row;
mod specialize;
#[cfg(test)]
mod tests;
mod tree;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::adopt::{Adopted, adopt, literal_equations};
use self::coverage::Covered;
use self::deduction::Deducer;
pub(crate) use self::domains::with_domains;
use self::row::Row;
use crate::deduce::Theory;
use crate::graph::components;
use crate::logic::{
    AssumptionId, Equation, FunId, Program, RecursiveFunction, RecursiveGroup, Statement, Subst,
    Term,
};

/// A function with more equations is a table of facts rather than a definition.
const MOST_EQUATIONS: usize = 256;

/// Definitions for the constrained functions that these reach, callees first. A group need not be
/// recursive, and a function whose equations miss a case is in none.
pub(crate) fn groups(theory: &mut Theory, functions: &[FunId]) -> Vec<RecursiveGroup> {
    let mut deducer = Deducer::default();
    let reached = reached_from(theory, functions);
    let mut proposed: FxHashMap<FunId, RecursiveFunction> = FxHashMap::default();
    for &function in &reached {
        if let Some(member) = propose(theory, &mut deducer, function) {
            proposed.insert(function, member);
        }
    }

    let places: FxHashMap<FunId, usize> = reached.iter().copied().zip(0..).collect();
    let callees = |function: &FunId| -> Vec<usize> {
        let terms = match proposed.get(function) {
            Some(member) => member.body.terms().into_iter().chain([member.domain]).collect(),
            None => meaning(&theory.program, *function),
        };
        theory.functions_in(terms).iter().filter_map(|callee| places.get(callee).copied()).collect()
    };
    let successors: Vec<Vec<usize>> = reached.iter().map(callees).collect();

    let mut groups = Vec::new();
    for component in components(&successors) {
        let mut cycle: Vec<FunId> = component.into_iter().map(|place| reached[place]).collect();
        cycle.sort();
        let members: Vec<_> = cycle.iter().filter_map(|fun| proposed.remove(fun)).collect();
        if !members.is_empty() {
            groups.extend(specialize::first_order(&mut theory.program, members, &cycle));
        }
    }
    groups
}

/// One equation for each leaf of the member's body, as the kernel derives them.
fn equations(program: &mut Program, member: &RecursiveFunction) -> Vec<Statement> {
    let mut equations = program.leaf_equations(member.function, &member.params, &member.body);
    if member.domain != Term::TRUE {
        for equation in &mut equations {
            let domain = domain_at(program, member, equation.conclusion.left);
            equation.premises.insert(0, domain);
        }
    }
    equations
}

/// That the arguments of a call of the member are in its domain.
fn domain_at(program: &mut Program, member: &RecursiveFunction, call: Term) -> Equation {
    let arguments = Subst::zip(&member.params, program.args(call));
    Equation::new(program.substitute(member.domain, &arguments), Term::TRUE)
}

/// The functions, and all that their definitions and equations mention.
fn reached_from(theory: &Theory, functions: &[FunId]) -> Vec<FunId> {
    let mut seen = FxHashSet::default();
    let mut reached: Vec<FunId> = functions.iter().copied().filter(|&f| seen.insert(f)).collect();
    let mut next = 0;
    while let Some(&function) = reached.get(next) {
        next += 1;
        let mut terms = meaning(&theory.program, function);
        for id in asserted_equations(theory, function) {
            terms.extend(theory.assumptions[id.index()].statement.terms());
        }
        reached.extend(theory.functions_in(terms).into_iter().filter(|&f| seen.insert(f)));
    }
    reached
}

/// The terms of the function's definition, or of the quantifier that it stands for.
fn meaning(program: &Program, function: FunId) -> Vec<Term> {
    if let Some(definition) = &program[function].definition {
        return definition.body.terms();
    }
    let quantifiers = program.quantifiers.iter().filter(|it| it.predicate == function);
    quantifiers.map(|quantifier| quantifier.body).collect()
}

fn asserted_equations(theory: &Theory, function: FunId) -> Vec<AssumptionId> {
    let ids = (0..theory.assumptions.len()).map(AssumptionId::new);
    ids.filter(|id| theory.assumptions[id.index()].defines == Some(function)).collect()
}

/// The equation of the function that is this statement, but for the names of its variables.
fn asserted_as(theory: &mut Theory, function: FunId, wanted: &Statement) -> Option<AssumptionId> {
    let candidates = asserted_equations(theory, function);
    let Theory { program, assumptions, .. } = theory;
    candidates.into_iter().find(|id| {
        let asserted = &assumptions[id.index()].statement;
        let sorts = |it: &Statement| it.vars.iter().map(|&v| program[v].sort).collect::<Vec<_>>();
        if sorts(asserted) != sorts(wanted) {
            return false;
        }
        let renaming = Subst::zip(&asserted.vars, &program.vars(&wanted.vars));
        let renamed = asserted.map(|term| program.substitute(term, &renaming));
        renamed.premises == wanted.premises && renamed.conclusion == wanted.conclusion
    })
}

/// The definition that the function's equations amount to, where the first that applies wins.
fn propose(
    theory: &mut Theory,
    deducer: &mut Deducer,
    function: FunId,
) -> Option<RecursiveFunction> {
    let ids = asserted_equations(theory, function);
    let is_defined = theory.program[function].definition.is_some();
    if is_defined || ids.is_empty() || ids.len() > MOST_EQUATIONS {
        return None;
    }
    let Theory { program, assumptions, .. } = &mut *theory;
    let rows: Vec<Row> =
        ids.iter().filter_map(|id| Row::of(program, &assumptions[id.index()].statement)).collect();
    let (params, tree) = tree::build(theory, deducer, function, &rows)?;
    let Covered { body, domain } = coverage::covered(theory, deducer, tree, &rows)?;
    Some(RecursiveFunction { function, params, domain, body, copy_of: None })
}
