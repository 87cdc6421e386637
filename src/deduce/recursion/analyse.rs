//! The role of each parameter of a function, and the function's place in the precedence.

use super::admit::Reached;
use super::{Rank, Recursion, Recursions, body_terms};
use crate::deduce::rule::{Kind, Rule};
use crate::logic::{FunId, Origin, Program, SortId, Term};

/// What a function's equations do with one parameter.
#[derive(Clone)]
struct Parameter {
    /// Some equation has a constructor there.
    matched: bool,
    /// Some call of the function itself passes something else there.
    changed: bool,
    /// Every recursive call is of the function itself, and passes a direct field there.
    steps: bool,
}

/// Kinds of function, least first. Lemmas rewrite downwards, so they turn loops into plain
/// recursions, push observers and maps through concatenation, and end in arithmetic.
#[derive(Clone, Copy)]
enum Class {
    Synthesized,
    /// Not recursive, or from scalars to a scalar.
    Basic,
    /// A binary operation on one sort, such as concatenation.
    Operation,
    /// From a container to a scalar, such as a length.
    Observer,
    /// Any other plain recursion, such as a map.
    Transformer,
    /// A recursion with an accumulator.
    Loop,
}

/// Describes the next function to be admitted. Its callees outside `group` have been.
pub(super) fn analyse(
    program: &Program,
    admitted: &Recursions,
    reached: Reached,
    group: &[FunId],
) -> Recursion {
    let Reached { function, mut rules, callees } = reached;
    let parameters = parameters(program, function, &rules, group);
    let (mut matched, mut accumulators): (Vec<usize>, Vec<usize>) =
        (0..parameters.len()).partition(|&at| parameters[at].matched);
    accumulators.retain(|&at| parameters[at].changed);
    let decreasing = program[function].definition.as_ref().and_then(|known| known.decreasing);
    // False sorts first: a parameter that steps, then the decreasing one, then one that changes.
    matched.sort_by_key(|&at| {
        (!parameters[at].steps, Some(at) != decreasing, !parameters[at].changed)
    });
    let one_step = matched.first().is_some_and(|&at| parameters[at].steps);

    for rule in &mut rules {
        if needs_gate(program, rule, group) {
            rule.kind = Kind::Constraint { gated: true };
        }
    }
    let mut recursion = Recursion {
        rules,
        callees,
        group: group.to_vec(),
        matched,
        accumulators,
        one_step,
        rank: Rank::default(),
    };
    recursion.rank = rank(program, admitted, function, &recursion);
    recursion
}

fn parameters(program: &Program, fun: FunId, rules: &[Rule], group: &[FunId]) -> Vec<Parameter> {
    let unused = Parameter { matched: false, changed: false, steps: true };
    let mut parameters = vec![unused; program[fun].params.len()];
    for rule in rules {
        let calls = recursive_calls(program, rule, group);
        for (at, &pattern) in program.args(rule.trigger).iter().enumerate() {
            let parameter = &mut parameters[at];
            parameter.matched |= program.as_ctor(pattern).is_some();
            for &call in &calls {
                if program.as_call(call) == Some(fun) {
                    let arg = program.args(call)[at];
                    parameter.changed |= arg != pattern;
                    parameter.steps &= program.args(pattern).contains(&arg);
                } else {
                    parameter.steps = false;
                }
            }
        }
    }
    parameters
}

/// The calls that a rule makes inside its function's group.
fn recursive_calls(program: &Program, rule: &Rule, group: &[FunId]) -> Vec<Term> {
    let mut calls = program.subterms(body_terms(rule));
    calls.retain(|&term| program.as_call(term).is_some_and(|fun| group.contains(&fun)));
    calls
}

/// A recursive equation with no constructor on its left would match its own result for ever.
fn needs_gate(program: &Program, rule: &Rule, group: &[FunId]) -> bool {
    matches!(rule.kind, Kind::Constraint { .. })
        && program.args(rule.trigger).iter().all(|&arg| program.as_ctor(arg).is_none())
        && !recursive_calls(program, rule, group).is_empty()
}

/// A function of the query ranks above those that it calls.
fn rank(program: &Program, admitted: &Recursions, fun: FunId, recursion: &Recursion) -> Rank {
    let number = admitted.admitted + 1;
    if program[fun].origin == Origin::Synthesized {
        return (Class::Synthesized as u8, 0, number);
    }
    let mut level = (class(program, fun, recursion) as u8, 0);
    for callee in recursion.callees.iter().filter_map(|&callee| admitted.get(callee)) {
        let (class, height, _) = callee.rank;
        level = level.max((class, height + 1));
    }
    let (class, height) = level;
    (class, height, number)
}

fn class(program: &Program, fun: FunId, recursion: &Recursion) -> Class {
    let function = &program[fun];
    let takes_scalars = function.params.iter().all(|&sort| is_scalar(program, sort));
    let gives_scalar = is_scalar(program, function.result);
    if !recursion.is_recursive() {
        Class::Basic
    } else if !recursion.accumulators.is_empty() {
        Class::Loop
    } else if takes_scalars && gives_scalar {
        Class::Basic
    } else if function.params == [function.result; 2] {
        Class::Operation
    } else if gives_scalar {
        Class::Observer
    } else {
        Class::Transformer
    }
}

/// Whether values of the sort are numbers or flags rather than containers.
pub(in crate::deduce) fn is_scalar(program: &Program, sort: SortId) -> bool {
    program.ctors_of(sort).iter().all(|&ctor| program[ctor].fields.len() <= 1)
}
