//! The building blocks that a synthesized term may use.

use super::tuning::{MOST_COMPARED_FIELDS, PRODUCT_COST, UNIT_COST};
use crate::logic::{CtorId, FunId, Head, Op, Program, Sort, SortId};

/// A function, constructor or operator, with its signature.
#[derive(Clone)]
pub(super) struct Component {
    pub head: Head,
    pub params: Vec<SortId>,
    pub result: SortId,
    pub cost: u8,
}

/// The components of a search, in the order in which they are tried.
#[derive(Clone, Default)]
pub(crate) struct Grammar {
    pub(super) components: Vec<Component>,
    pub(super) has_integers: bool,
    /// Whether a leaf wins over a constant that behaves like it. Otherwise the constant wins, which
    /// is the safer guess where the tests cannot tell them apart.
    pub prefers_leaves: bool,
}

impl Grammar {
    /// These functions, with the constructors and operators of their sorts and of `more_sorts`.
    pub(crate) fn new(program: &Program, functions: &[FunId], more_sorts: &[SortId]) -> Grammar {
        let mut grammar = Grammar::default();
        let mut sorts: Vec<SortId> = Vec::new();
        let signatures = functions
            .iter()
            .flat_map(|&fun| program[fun].params.iter().chain([&program[fun].result]));
        for &sort in more_sorts.iter().chain(signatures) {
            if !sorts.contains(&sort) {
                for inner in program.sorts_within(sort) {
                    if !sorts.contains(&inner) {
                        sorts.push(inner);
                    }
                }
            }
        }
        for &fun in functions {
            grammar.add(Head::Call(fun), &program[fun].params, program[fun].result, UNIT_COST);
        }
        for &sort in &sorts {
            for &ctor in program.ctors_of(sort) {
                grammar.add(Head::Ctor(ctor), &program[ctor].fields, sort, UNIT_COST);
            }
            if let Sort::Function { params, result } = &program[sort] {
                grammar.add(
                    Head::Op(Op::Apply),
                    &[&[sort], &params[..]].concat(),
                    *result,
                    UNIT_COST,
                );
            } else if is_worth_comparing(program, sort) {
                grammar.add(Head::Op(Op::Eq), &[sort; 2], SortId::BOOL, UNIT_COST);
            }
        }
        grammar.has_integers = sorts.contains(&SortId::INT);
        if grammar.has_integers {
            grammar.add(Head::Op(Op::Le), &[SortId::INT; 2], SortId::BOOL, UNIT_COST);
            grammar.add(Head::Op(Op::Add), &[SortId::INT; 2], SortId::INT, UNIT_COST);
            grammar.add(Head::Op(Op::Sub), &[SortId::INT; 2], SortId::INT, UNIT_COST);
            grammar.add(Head::Op(Op::Mul), &[SortId::INT; 2], SortId::INT, PRODUCT_COST);
        }
        if sorts.contains(&SortId::BOOL) {
            grammar.add(Head::Op(Op::Not), &[SortId::BOOL], SortId::BOOL, UNIT_COST);
        }
        grammar
    }

    /// Sums, products and comparisons of integers.
    pub(crate) fn arithmetic(program: &Program) -> Grammar {
        Grammar::new(program, &[], &[SortId::INT, SortId::BOOL])
    }

    pub(crate) fn retain_functions(&mut self, keep: impl Fn(FunId) -> bool) {
        self.components
            .retain(|component| !matches!(component.head, Head::Call(fun) if !keep(fun)));
    }

    fn add(&mut self, head: Head, params: &[SortId], result: SortId, cost: u8) {
        self.components.push(Component { head, params: params.to_vec(), result, cost });
    }
}

fn is_worth_comparing(program: &Program, sort: SortId) -> bool {
    let is_narrow = |&ctor: &CtorId| program[ctor].fields.len() <= MOST_COMPARED_FIELDS;
    sort != SortId::BOOL
        && program.has_equality(sort)
        && program.ctors_of(sort).iter().all(is_narrow)
}
