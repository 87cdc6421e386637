//! Which rules a lemma or an assumption gives.

use super::Theory;
use super::rule::{Kind, Rule};
use crate::arith::Bound;
use crate::logic::{Equation, Head, Op, Program, Statement, Term};
use crate::proof::Fact;

/// The rewrite rules of a fact, and then the rules that bound its atoms.
pub(super) fn rules_of(theory: &Theory, fact: Fact, statement: &Statement) -> Vec<Rule> {
    let program = &theory.program;
    let conclusion = statement.conclusion;
    // As a rule it would hide the formula from the attempt, which has to look inside.
    if conclusion.right.as_bool().is_some() && program.quantifier_called(conclusion.left).is_some()
    {
        return Vec::new();
    }
    let rule = |trigger, kind| Rule { fact, statement: statement.clone(), trigger, kind };
    let variables = program.variables_of(conclusion.sides()).len();
    // It is asked of subterms of the conclusion only, so counting is enough.
    let has_every_variable = |term: Term| program.variables_of([term]).len() == variables;

    let mut directions = vec![conclusion, conclusion.flipped()];
    directions.retain(|&direction| may_rewrite(theory, direction));
    let mut rules = Vec::new();
    for &Equation { left, right } in &directions {
        if right.as_bool().is_some() || theory.always_greater(left, right) {
            rules.push(rule(left, Kind::Oriented));
        }
    }
    if rules.is_empty()
        && !theory.always_greater(conclusion.left, conclusion.right)
        && !theory.always_greater(conclusion.right, conclusion.left)
    {
        for direction in &directions {
            if has_every_variable(direction.left) {
                rules.push(rule(direction.left, Kind::Unordered));
            }
        }
    }

    // An equation that rewrites leaves arithmetic nothing to bound.
    if let Some(bound) = Bound::of(program, conclusion)
        && (!bound.equality || rules.is_empty())
    {
        let atoms: Vec<Term> =
            bound.polynomial.atoms().filter(|&atom| program.as_var(atom).is_none()).collect();
        for &atom in &atoms {
            let is_better_trigger =
                |&other: &Term| theory.always_greater(other, atom) && has_every_variable(other);
            if !atoms.iter().any(is_better_trigger) {
                rules.push(rule(atom, Kind::Bound));
            }
        }
    }
    rules
}

/// Whether the left side may be replaced by the right, as far as their shapes go.
fn may_rewrite(theory: &Theory, Equation { left, right }: Equation) -> bool {
    let program = &theory.program;
    if !may_trigger(program, left) {
        return false;
    }
    let mentions_invented =
        |term| theory.functions_in([term]).iter().any(|&fun| theory.is_invented(fun));
    // An invented function stands for a term of the query. Rewriting neither brings one in, nor
    // turns a call of one on variables back into that term.
    match (mentions_invented(left), mentions_invented(right)) {
        (false, true) => false,
        (true, false) => program.args(left).iter().any(|&arg| program.as_var(arg).is_none()),
        _ => true,
    }
}

/// Variables and literals are never rewritten, and polynomials have their own normal form.
fn may_trigger(program: &Program, term: Term) -> bool {
    match program.head(term) {
        Head::Var(_) | Head::Int(_) | Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul) => false,
        _ => term.as_bool().is_none(),
    }
}
