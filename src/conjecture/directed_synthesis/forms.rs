//! The forms F1 and F2, in which the induction hypothesis is sure to apply.

use crate::conjecture::shared::terms::calls;
use crate::deduce::Theory;
use crate::logic::{Equation, Program, Term, VarId};

/// A variable on which induction is sure to use its hypothesis.
#[derive(PartialEq, Eq)]
pub(crate) struct FriendlyVariable {
    pub var: VarId,
    /// The name of the form that makes it so.
    pub form: &'static str,
}

/// The goal's friendly variables, those of F1 first.
pub(crate) fn friendly_variables(theory: &Theory, goal: Equation) -> Vec<FriendlyVariable> {
    let program = &theory.program;
    let left_vars = single_recursions(theory, goal.left);
    let right_vars = single_recursions(theory, goal.right);
    let is_f2 = !left_vars.is_empty()
        && !right_vars.is_empty()
        && goal.sides().iter().all(|&side| program.as_call(side).is_some());
    let mut found = Vec::new();
    for (vars, other_side) in [(left_vars, goal.right), (right_vars, goal.left)] {
        for term in vars.into_iter().filter(|&term| program.is_recursive(program.sort(term))) {
            let Some(var) = program.as_var(term) else { continue };
            let friendly = if recurses_on(theory, other_side, term) {
                FriendlyVariable { var, form: "F1" }
            } else if is_f2 {
                FriendlyVariable { var, form: "F2" }
            } else {
                continue;
            };
            if !found.contains(&friendly) {
                found.push(friendly);
            }
        }
    }
    found.sort_by_key(|friendly| friendly.form);
    found
}

pub(super) fn is_in_form(theory: &Theory, goal: Equation) -> bool {
    !friendly_variables(theory, goal).is_empty()
}

/// Whether rewriting by the equation would turn single recursions into something else.
pub(crate) fn spoils_forms(theory: &Theory, equation: Equation) -> bool {
    let program = &theory.program;
    [equation, equation.flipped()].iter().any(|&Equation { left, right }| {
        let is_over_variables = program.args(left).iter().all(|&arg| program.as_var(arg).is_some());
        is_over_variables && program.as_call(left).is_some() && !theory.always_greater(right, left)
    })
}

/// The argument that a call recurses on.
pub(super) fn recursive_argument(theory: &Theory, call: Term) -> Option<Term> {
    let recursion = theory.recursion(theory.program.as_call(call)?);
    let &position = recursion.matched.first()?;
    recursion.is_recursive().then(|| theory.program.args(call)[position])
}

/// F1.1: the variables on which the side is a recursion over distinct variables. Operators and
/// constructors around it, and calls without the variable, do not hide its recursive call.
pub(super) fn single_recursions(theory: &Theory, side: Term) -> Vec<Term> {
    let program = &theory.program;
    if program.as_var(side).is_some() {
        return vec![side];
    }
    let calls = calls(program, [side]);
    let mut vars = Vec::new();
    for &call in &calls {
        if let Some(var) = recursive_argument(theory, call)
            && are_distinct_variables(program, program.args(call))
            && calls.iter().all(|&other| other == call || !program.contains(other, var))
        {
            vars.push(var);
        }
    }
    vars
}

fn are_distinct_variables(program: &Program, args: &[Term]) -> bool {
    args.iter()
        .enumerate()
        .all(|(at, arg)| program.as_var(*arg).is_some() && !args[..at].contains(arg))
}

/// F1.2: the variable is absent from the side, or some call there recurses on it and has it in
/// no other argument.
pub(super) fn recurses_on(theory: &Theory, side: Term, var: Term) -> bool {
    let program = &theory.program;
    let exposes = |call: Term| {
        recursive_argument(theory, call) == Some(var)
            && program.args(call).iter().filter(|&&arg| program.contains(arg, var)).count() == 1
    };
    side == var || !program.contains(side, var) || program.subterms([side]).into_iter().any(exposes)
}
