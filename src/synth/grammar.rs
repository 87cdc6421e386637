//! The building blocks that a synthesized term may use.

use crate::logic::{FunId, Head, Op, Program, Sort, SortId};

#[derive(Clone)]
pub(super) struct Component {
    pub head: Head,
    pub params: Vec<SortId>,
    pub result: SortId,
    pub cost: u8,
}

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
                let within = program.sorts_within(sort);
                sorts.extend(
                    within.into_iter().filter(|inner| !sorts.contains(inner)).collect::<Vec<_>>(),
                );
            }
        }
        for &fun in functions {
            grammar.add(Head::Call(fun), &program[fun].params, program[fun].result, 1);
        }
        for &sort in &sorts {
            for &ctor in program.ctors_of(sort) {
                grammar.add(Head::Ctor(ctor), &program[ctor].fields, sort, 1);
            }
            if let Sort::Function { params, result } = &program[sort] {
                grammar.add(Head::Op(Op::Apply), &[&[sort], &params[..]].concat(), *result, 1);
            } else if sort != SortId::BOOL
                && program.has_equality(sort)
                && program.ctors_of(sort).iter().all(|&ctor| program[ctor].fields.len() <= 1)
            {
                grammar.add(Head::Op(Op::Eq), &[sort; 2], SortId::BOOL, 1);
            }
        }
        grammar.has_integers = sorts.contains(&SortId::INT);
        if grammar.has_integers {
            grammar.add(Head::Op(Op::Le), &[SortId::INT; 2], SortId::BOOL, 1);
            for op in [Op::Add, Op::Sub, Op::Mul] {
                grammar.add(
                    Head::Op(op),
                    &[SortId::INT; 2],
                    SortId::INT,
                    if op == Op::Mul { 2 } else { 1 },
                );
            }
        }
        if sorts.contains(&SortId::BOOL) {
            grammar.add(Head::Op(Op::Not), &[SortId::BOOL], SortId::BOOL, 1);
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
