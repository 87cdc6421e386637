//! Spellings for what a refutation makes up: elements of unknown sorts, and functions as values.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::logic::{FunId, FunSpelling, Head, Origin, Program, SortId, Term, VarId, Written};

/// Spells each element of a chosen sort as the sort's name and a number, and each function that
/// was made up for the `values` of the goal's `vars` as a lambda.
pub(crate) fn spell_choices(
    program: &mut Program,
    chosen_sorts: &[SortId],
    vars: &[VarId],
    values: &[Term],
) {
    let mut spellings = (*program.spellings).clone();
    let ctors = spellings.ctors.values().map(|written| written.name.clone());
    let functions = program.function_ids().map(|fun| program.written_function(fun).to_owned());
    let variables = vars.iter().map(|&var| program[var].name.clone());
    let mut taken: FxHashSet<String> = ctors.chain(functions).chain(variables).collect();
    // The order of the sorts differs between a search and its certificate.
    let mut chosen_sorts = chosen_sorts.to_vec();
    chosen_sorts.sort_by_key(|&sort| program.sort_name(sort));
    for sort in chosen_sorts {
        let stem = program.written_sort(sort);
        let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let names = (0..).map(|number| format!("{stem}{gap}{number}"));
        let free = names.filter(|name| taken.insert(name.clone()));
        for (&element, name) in program.ctors_of(sort).iter().zip(free) {
            spellings.ctors.insert(element, Written { name, mentions: Vec::new() });
        }
    }
    let bodies = |fun: FunId| program[fun].definition.iter().flat_map(|d| d.body.terms());
    let chosen = program.function_ids().filter(|&fun| program[fun].origin == Origin::Chosen);
    let mut roots: Vec<Term> = chosen.flat_map(bodies).chain(values.iter().copied()).collect();
    while !roots.is_empty() {
        for term in program.subterms(std::mem::take(&mut roots)) {
            if let Head::Partial(fun) = program.head(term)
                && program[fun].origin == Origin::Synthesized
                && spellings.functions.insert(fun, FunSpelling::Lifted).is_none()
            {
                roots.extend(bodies(fun));
            }
        }
    }
    program.spellings = Arc::new(spellings);
}
