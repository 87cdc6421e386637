//! The readers, from text to the printed problem.

mod bad_input;
mod eq;
mod quantifiers;
mod smt;

use super::read;
use crate::logic::{Origin, Problem};
use crate::print;

const EQ_LIST: &str = "Inductive List a = nil | cons a (List a); Inductive Nat = z | s Nat;\n";
const SMT_NAT: &str = "(declare-datatype Nat ((z) (s (p Nat))))\n";

fn problems(text: &str) -> Vec<Problem> {
    read("-", text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

fn problem(prelude: &str, text: &str) -> Problem {
    problems(&format!("{prelude}{text}")).remove(0)
}

/// A function's decreasing parameter and the equations of its leaves, without their binders.
fn definition(problem: &Problem, name: &str) -> Option<(Option<usize>, Vec<String>)> {
    let mut program = problem.program.clone();
    let fun = program.function_ids().find(|&fun| program[fun].name == name).expect(name);
    let definition = program[fun].definition.clone()?;
    let mut leaves = program.leaf_equations(fun, &definition.params, &definition.body);
    leaves.iter_mut().for_each(|leaf| leaf.vars.clear());
    let leaves = leaves.iter().map(|leaf| print::statement(&program, problem.syntax, leaf));
    Some((definition.decreasing, leaves.collect()))
}

#[track_caller]
fn assert_defined(problem: &Problem, name: &str, decreasing: Option<usize>, leaves: &[&str]) {
    let leaves = leaves.iter().map(|leaf| leaf.to_string()).collect();
    assert_eq!(definition(problem, name), Some((decreasing, leaves)));
}

fn goal(problem: &Problem) -> String {
    print::statement(&problem.program, problem.syntax, &problem.goals[0].statement)
}

/// Each assumption after the name of the function it is an equation of, or `-`.
fn assumptions(problem: &Problem) -> Vec<String> {
    let program = &problem.program;
    let shown = problem.assumptions.iter().map(|assumption| {
        let owner = assumption.defines.map_or("-", |fun| &program[fun].name);
        format!("{owner}: {}", print::statement(program, problem.syntax, &assumption.statement))
    });
    shown.collect()
}

fn function_names(problem: &Problem, origin: Origin) -> Vec<&str> {
    let functions = problem.program.function_ids().map(|fun| &problem.program[fun]);
    let mut names: Vec<_> = functions.filter(|f| f.origin == origin).map(|f| &*f.name).collect();
    names.sort_unstable();
    names
}
