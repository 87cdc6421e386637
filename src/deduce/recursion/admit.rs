//! Finding the groups of mutually recursive functions, callees first.
//!
//! This is Tarjan's algorithm on a graph that is found as it goes. A function's equations, and so
//! its callees, are made when it is reached, and making them may rewrite with the groups already
//! finished.

use super::analyse::analyse;
use super::equations::equations;
use super::{body_terms, functions_in};
use crate::deduce::Theory;
use crate::deduce::rule::Rule;
use crate::logic::FunId;

/// A function that has been reached, and whose group is not complete yet.
pub(super) struct Reached {
    pub function: FunId,
    pub rules: Vec<Rule>,
    pub callees: Vec<FunId>,
}

/// Analyses these functions and all that they call. They are numbered as they are met, so that
/// nothing depends on their names or on the order of their definitions.
pub(in crate::deduce) fn admit(theory: &mut Theory, functions: &[FunId]) {
    let mut stack = Vec::new();
    for &function in functions {
        visit(theory, function, &mut stack);
    }
}

/// The lowest position of the stack that the function reaches, or `None` once it is admitted.
fn visit(theory: &mut Theory, function: FunId, stack: &mut Vec<Reached>) -> Option<usize> {
    if theory.recursions.get(function).is_some() {
        return None;
    }
    if let Some(position) = stack.iter().position(|reached| reached.function == function) {
        return Some(position);
    }
    let rules = equations(theory, function);
    let formula = theory.program.quantifier_behind(function).map(|quantifier| quantifier.body);
    let callees = functions_in(&theory.program, rules.iter().flat_map(body_terms).chain(formula));
    let position = stack.len();
    stack.push(Reached { function, rules, callees: callees.clone() });
    let lowest = callees.iter().filter_map(|&callee| visit(theory, callee, stack)).min();
    if lowest.is_some_and(|lowest| lowest < position) {
        return lowest;
    }

    let members = stack.split_off(position);
    let mut group = Vec::new();
    if lowest == Some(position) {
        group.extend(members.iter().map(|member| member.function));
    }
    for member in members {
        let function = member.function;
        let recursion = analyse(&theory.program, &theory.recursions, member, &group);
        theory.recursions.insert(function, recursion);
    }
    None
}
