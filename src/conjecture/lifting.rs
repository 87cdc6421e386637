//! Lifting: lets a case of a synthesized recursion use more than its own recursive results.

use super::directed_synthesis::RecursiveResult;
use super::shared::synthesis::Leaf;
use super::tuning::cost;
use crate::deduce::Theory;
use crate::logic::{Args, Op, Program, SortId, Term, VarId};

/// Adds the recursive fields themselves, for the known functions to compute on, and the term's
/// results with one of its `others` variables changed.
pub(super) fn extend(
    program: &mut Program,
    term: Term,
    others: &[VarId],
    results: &mut Vec<RecursiveResult>,
    leaves: &mut Vec<Leaf>,
) {
    let mut vars: Vec<Term> = leaves.iter().map(|&(leaf, _)| leaf).collect();
    vars.retain(|&leaf| program.as_var(leaf).is_some());
    for RecursiveResult { field, changes, .. } in results.clone() {
        leaves.push((field, cost::LIFTED_LEAF));
        for other in program.vars(others) {
            for value in next_values(program, other, &vars) {
                let changes = [&changes[..], &[(other, value)]].concat();
                let changed = program.replace(term, &changes);
                results.push(RecursiveResult { term: changed, field, changes });
                leaves.push((changed, cost::LIFTED_LEAF));
            }
        }
    }
}

/// Whether an answer uses a recursive result, and does not fall back on the term's inner call.
pub(super) fn is_progress(
    theory: &mut Theory,
    answer: Term,
    term: Term,
    results: &[RecursiveResult],
) -> bool {
    let program = &mut theory.program;
    let innermost = program.subterms([term]).into_iter().find_map(|part| program.as_call(part));
    let hidden: Vec<_> = results.iter().map(|result| (result.term, result.field)).collect();
    let remainder = program.replace(answer, &hidden);
    remainder != answer
        && innermost.is_none_or(|fun| !theory.functions_in([remainder]).contains(&fun))
}

/// What an accumulator might become: one more or less, plus a variable, or a constructor around it.
fn next_values(program: &mut Program, value: Term, vars: &[Term]) -> Vec<Term> {
    let sort = program.sort(value);
    let mut found = Vec::new();
    if sort == SortId::INT {
        for &step in [program.int(1), program.int(-1)].iter().chain(vars) {
            if step != value && program.sort(step) == sort {
                found.push(program.op(Op::Add, &[value, step]));
            }
        }
    }
    for ctor in program.ctors_of(sort).to_vec() {
        let first_of_sort = |&sort: &SortId| {
            [value].iter().chain(vars).copied().find(|&it| program.sort(it) == sort)
        };
        let fields: Option<Args> = program[ctor].fields.iter().map(first_of_sort).collect();
        if let Some(fields) = fields {
            found.push(program.ctor(ctor, &fields));
        }
    }
    found
}
