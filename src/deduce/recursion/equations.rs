//! A function's equations as rules.

use crate::arith::Polynomial;
use crate::deduce::Theory;
use crate::deduce::learn::restate;
use crate::deduce::rule::{Kind, Rule};
use crate::logic::{AssumptionId, Equation, FunId, Op, Program, SortId, Statement, Term};
use crate::proof::Fact;

/// One rule for each leaf of the definition, or for each equation of a constrained function.
pub(super) fn equations(theory: &mut Theory, fun: FunId) -> Vec<Rule> {
    let Some(definition) = theory.program[fun].definition.clone() else {
        let constraints = theory.recursions.constraints.get(&fun).cloned().unwrap_or_default();
        return constraints.into_iter().map(|id| constraint(theory, id)).collect();
    };
    let program = &mut theory.program;
    let leaves = program.leaf_equations(fun, &definition.params, &definition.body);
    let mut rules = Vec::new();
    for (leaf, statement) in leaves.into_iter().enumerate() {
        // The kernel unfolds a recursive call only on a constructor in its decreasing argument.
        let args = program.args(statement.conclusion.left);
        let reduces = definition.decreasing.is_none_or(|at| program.as_ctor(args[at]).is_some());
        rules.push(rule(Fact::Equation(fun, leaf), statement, Kind::Definition { reduces }));
    }
    rules
}

fn rule(fact: Fact, statement: Statement, kind: Kind) -> Rule {
    Rule { fact, trigger: statement.conclusion.left, statement, kind }
}

/// An equation of a constrained function, restated if need be with variables for its integer
/// patterns, so that plain matching applies it.
fn constraint(theory: &mut Theory, id: AssumptionId) -> Rule {
    let kind = Kind::Constraint { gated: false };
    let fact = Fact::Assumption(id);
    let written = theory.assumptions[id.index()].statement.clone();
    let program = &mut theory.program;
    let mut plain = written.clone();
    let mut instance = program.vars(&written.vars);
    let mut args = program.args_owned(written.conclusion.left);
    for arg in &mut args {
        if program.sort(*arg) == SortId::INT && program.as_var(*arg).is_none() {
            *arg = abstract_pattern(program, *arg, &mut plain, &mut instance);
        }
    }
    if plain.vars != written.vars {
        plain.conclusion.left = program.make(program.head(written.conclusion.left), &args);
        if let Some(lemma) = restate(theory, fact, &written, &instance, &plain) {
            return rule(lemma, plain, kind);
        }
    }
    rule(fact, written, kind)
}

/// A new variable `n` to stand for the pattern. For `k + 1`, `k` becomes `n - 1` in the statement
/// and in the instance that proves it. For a literal, the statement gains the premise that `n`
/// equals it.
fn abstract_pattern(
    program: &mut Program,
    pattern: Term,
    statement: &mut Statement,
    instance: &mut [Term],
) -> Term {
    let new_var = program.add_variable("n", SortId::INT);
    let new = program.var(new_var);
    if let [old_var] = program.variables_of([pattern])[..] {
        let old = program.var(old_var);
        let offset = program.op(Op::Sub, &[pattern, old]);
        let difference = program.op(Op::Sub, &[new, offset]);
        let solution = Polynomial::of(program, difference).to_term(program);
        *statement = statement.map(|term| program.replace(term, &[(old, solution)]));
        statement.vars.retain(|&var| var != old_var);
        for term in instance.iter_mut().filter(|term| **term == old) {
            *term = solution;
        }
    } else {
        let test = program.op(Op::Eq, &[new, pattern]);
        statement.premises.insert(0, Equation::new(test, Term::TRUE));
    }
    statement.vars.push(new_var);
    new
}
