//! The stages from the items of any language to a problem.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Reading, body_terms, functions_in};
use super::error::{Cause, Result};
use super::infer;
use super::infer::typed::{FunForm, FunIx, Module};
use super::lower::Root;
use super::names::Names;
use super::remark::{DEFINITION, Remark};
use super::surface::Item;
use crate::logic::{Problem, Sort, Syntax};

/// What the problems of one file share.
pub(super) struct Pipeline<'a> {
    syntax: Syntax,
    text: &'a str,
    goal_names: Names,
    work: usize,
}

impl<'a> Pipeline<'a> {
    pub(super) fn new(syntax: Syntax, text: &'a str) -> Self {
        Pipeline { syntax, text, goal_names: Names::default(), work: 0 }
    }

    pub(super) fn problem(&mut self, items: &[&Item]) -> Result<Problem> {
        let module = infer::module(self.syntax, items)?;
        self.work += items.len() + module.work;
        let reading = Reading { joins_branches: true, states_generically: false };
        let draft = self.draft(&module, reading)?;
        let mut differs = draft.has_joined_branches;
        let is_polymorphic = module.assertions.iter().any(|claim| !claim.vars.is_empty());
        let is_read_again = differs || is_polymorphic;
        let names = if is_read_again { self.goal_names.clone() } else { Names::default() };
        let mut problem = draft.finish(self.text, &mut self.goal_names);
        // A refutation that chooses nothing cannot break a polymorphic assertion at any type, so it
        // is enough to list that once.
        if is_polymorphic
            && leaves_nothing_open(&problem)
            && let Ok(draft) = self.draft(&module, Reading { states_generically: true, ..reading })
            && draft.unused.is_empty()
        {
            let generic = draft.finish(self.text, &mut names.clone());
            if leaves_nothing_open(&generic) {
                (problem, differs) = (generic, true);
            }
        }
        if differs && let Ok(draft) = self.draft(&module, Reading::default()) {
            problem.earlier_reading = Some(Box::new(draft.finish(self.text, &mut names.clone())));
        }
        Ok(problem)
    }

    fn draft<'m>(&mut self, module: &'m Module, reading: Reading) -> Result<Draft<'m>> {
        let mut draft = Draft::new(module, self.syntax, reading, self.work);
        match draft.lower_module(&Root::all(module)) {
            Err(fault) if self.syntax == Syntax::SmtLib && is_limit_of_logic(&fault.cause) => {
                draft = self.lower_what_can_be_stated(module, reading)?;
            }
            lowered => lowered?,
        }
        draft.quantify_constants();
        draft.recover_definitions()?;
        draft.build_trees()?;
        draft.settle_recursion()?;
        draft.lift_statements()?;
        note_unused_recursion(&mut draft);
        self.work = draft.work;
        Ok(draft)
    }

    /// Leaves out each root that the logic cannot state. That fails only if a goal needs one.
    fn lower_what_can_be_stated<'m>(
        &mut self,
        module: &'m Module,
        reading: Reading,
    ) -> Result<Draft<'m>> {
        let (mut roots, mut remarks) = (Vec::new(), Vec::new());
        for root in Root::all(module) {
            let mut trial = Draft::new(module, self.syntax, reading, self.work);
            match trial.try_root(root) {
                Ok(()) => roots.push(root),
                Err(fault) if is_limit_of_logic(&fault.cause) => {
                    remarks.extend(root.remark(module, &fault.cause));
                }
                Err(fault) => return Err(fault),
            }
            self.work = trial.work;
        }
        let mut draft = Draft::new(module, self.syntax, reading, self.work);
        draft.unused.extend(remarks);
        draft.lower_module(&roots)?;
        Ok(draft)
    }
}

/// A polymorphic recursive definition that nothing uses is not in the program, yet its equations
/// may have no solution.
fn note_unused_recursion(draft: &mut Draft) {
    let module = draft.module;
    let used: FxHashSet<_> = draft.instances.functions.iter().map(|&(index, _)| index).collect();
    for (index, decl) in module.functions.iter().enumerate() {
        let is_spare = !decl.vars.is_empty() && !used.contains(&FunIx::new(index));
        if draft.syntax != Syntax::SmtLib || decl.form != FunForm::Recursive || !is_spare {
            continue;
        }
        let mut trial = Draft::new(module, draft.syntax, draft.reading, draft.work);
        let settled = (trial.try_root(Root::Function(FunIx::new(index))))
            .and_then(|()| trial.build_trees())
            .and_then(|()| trial.settle_recursion());
        if settled.is_err() || !trial.facts.is_empty() {
            let why = "is not used, and is not seen to terminate";
            draft.unused.push(Remark::new(DEFINITION, decl.name.at, why));
        }
        draft.work = trial.work;
    }
}

fn is_limit_of_logic(cause: &Cause) -> bool {
    matches!(cause, Cause::InnerQuantifier | Cause::Unsupported(_))
}

/// Whether the goals reach no unknown function and no unknown sort.
fn leaves_nothing_open(problem: &Problem) -> bool {
    let program = &problem.program;
    let statements = || problem.goals.iter().map(|goal| &goal.statement);
    let sorts = statements().flat_map(|goal| &goal.vars).map(|&var| program[var].sort);
    let mut sorts = sorts.flat_map(|sort| program.sorts_within(sort));
    if sorts.any(|sort| matches!(program[sort], Sort::Unknown { .. })) {
        return false;
    }
    let mut open: Vec<_> = functions_in(program, statements().flat_map(|s| s.terms())).collect();
    let mut is_seen = vec![false; program.function_ids().len()];
    while let Some(fun) = open.pop() {
        if program[fun].definition.is_none() {
            return false;
        }
        if !std::mem::replace(&mut is_seen[fun.index()], true) {
            open.extend(functions_in(program, body_terms(program, fun)));
        }
    }
    true
}
