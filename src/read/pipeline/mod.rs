//! The stages from the items of any language to a problem.
//!
//! They are type inference ([`infer`]), instantiation at the types in use ([`instantiate`]),
//! lowering to terms and decision trees ([`lower`]), definitions from asserted [`equations`], the
//! [`termination`] check, and the copy of what is still needed under its final names ([`finish`]).
//! All but the first work on one [`builder`].

mod builder;
mod coverage;
mod equations;
mod finish;
mod infer;
mod instances;
mod instantiate;
mod lower;
mod order;
mod remark;
mod spell;
mod termination;

use builder::{Builder, Reading, body_terms, functions_in};
use infer::typed::{FunForm, FunIx, Module};
use lower::Root;
use remark::{DEFINITION, Remark};
use rustc_hash::FxHashSet;

use super::error::{Cause, Result};
use super::language::Rules;
use super::names::Names;
use super::surface::Item;
use crate::logic::{Problem, Sort};

/// Resolves the names of the items and checks their types, without making a problem of them.
pub(super) fn check_types(rules: Rules, items: &[&Item]) -> Result<()> {
    infer::module(rules, items).map(drop)
}

/// What the problems of one file share.
pub(super) struct Pipeline<'a> {
    rules: Rules,
    text: &'a str,
    goal_names: Names,
    work: usize,
}

impl<'a> Pipeline<'a> {
    pub(super) fn new(rules: Rules, text: &'a str) -> Self {
        Pipeline { rules, text, goal_names: Names::default(), work: 0 }
    }

    /// The problem that the items pose.
    pub(super) fn problem(&mut self, items: &[&Item]) -> Result<Problem> {
        let module = infer::module(self.rules, items)?;
        self.work += items.len() + module.work;
        let lifting =
            Reading { joins_branches: true, states_generically: false, lifts_quantifiers: true };
        let leaving_out = Reading { lifts_quantifiers: false, ..lifting };
        let work = self.work;
        let builder = match self.builder(&module, lifting) {
            Ok(builder) => builder,
            // The fault may be in an assertion that can be left out for its quantifier.
            Err(fault) => {
                self.work = work;
                self.builder(&module, leaving_out).map_err(|_| fault)?
            }
        };
        if !builder.has_lifted_quantifier {
            return Ok(self.finish(builder));
        }
        // A certificate may be about the problem without those assertions, and must still match.
        let goal_names = self.goal_names.clone();
        let mut earlier = Pipeline { rules: self.rules, text: self.text, goal_names, work };
        let without = earlier.builder(&module, leaving_out).map(|builder| earlier.finish(builder));
        let mut problem = self.finish(builder);
        problem.earlier_reading = without.ok().map(Box::new);
        Ok(problem)
    }

    /// The builder's problem, with its polymorphic assertions stated in the best way.
    fn finish(&mut self, builder: Builder) -> Problem {
        let module = builder.module;
        let reading = builder.reading;
        let mut differs = builder.has_joined_branches;
        let is_polymorphic = module.assertions.iter().any(|claim| !claim.vars.is_empty());
        let is_read_again = differs || is_polymorphic;
        let names = if is_read_again { self.goal_names.clone() } else { Names::default() };
        let mut problem = builder.finish(self.text, &mut self.goal_names);
        // A refutation that chooses nothing cannot break a polymorphic assertion at any type, so it
        // is enough to list that once.
        if is_polymorphic
            && leaves_nothing_open(&problem)
            && let Ok(builder) =
                self.builder(module, Reading { states_generically: true, ..reading })
            && builder.unused.is_empty()
        {
            let generic = builder.finish(self.text, &mut names.clone());
            if leaves_nothing_open(&generic) {
                problem = generic;
                differs = true;
            }
        }
        // A certificate may be about the plain reading, and must still match its query.
        if differs && let Ok(builder) = self.builder(module, Reading::default()) {
            problem.earlier_reading = Some(Box::new(builder.finish(self.text, &mut names.clone())));
        }
        problem
    }

    fn builder<'m>(&mut self, module: &'m Module, reading: Reading) -> Result<Builder<'m>> {
        let mut builder = Builder::new(module, self.rules, reading, self.work);
        match builder.lower_module(&Root::all(module)) {
            Err(fault) if self.rules.leaves_out_unsupported && is_limit_of_logic(&fault.cause) => {
                builder = self.lower_what_can_be_stated(module, reading)?;
            }
            lowered => lowered?,
        }
        builder.quantify_constants();
        builder.recover_definitions()?;
        builder.build_trees()?;
        builder.settle_recursion()?;
        builder.lift_statements()?;
        if self.rules.definitions_are_assertions {
            note_unused_recursion(&mut builder);
        }
        self.work = builder.work;
        Ok(builder)
    }

    /// Leaves out each root that the logic cannot state. That fails only if a goal needs one.
    fn lower_what_can_be_stated<'m>(
        &mut self,
        module: &'m Module,
        reading: Reading,
    ) -> Result<Builder<'m>> {
        let mut roots = Vec::new();
        let mut remarks = Vec::new();
        for root in Root::all(module) {
            let mut trial = Builder::new(module, self.rules, reading, self.work);
            match trial.try_root(root) {
                Ok(()) => roots.push(root),
                Err(fault) if is_limit_of_logic(&fault.cause) => {
                    remarks.extend(root.remark(module, &fault.cause));
                }
                Err(fault) => return Err(fault),
            }
            self.work = trial.work;
        }
        let mut builder = Builder::new(module, self.rules, reading, self.work);
        builder.unused.extend(remarks);
        builder.lower_module(&roots)?;
        Ok(builder)
    }
}

/// A polymorphic recursive definition that nothing uses is not in the program, yet its equations
/// may have no solution.
fn note_unused_recursion(builder: &mut Builder) {
    let module = builder.module;
    let used: FxHashSet<_> =
        builder.instances.functions.iter().map(|instance| instance.decl).collect();
    for (index, decl) in module.functions.iter().enumerate() {
        let is_spare = !decl.vars.is_empty() && !used.contains(&FunIx::new(index));
        if decl.form != FunForm::Recursive || !is_spare {
            continue;
        }
        let mut trial = Builder::new(module, builder.rules, builder.reading, builder.work);
        let settled = (trial.try_root(Root::Function(FunIx::new(index))))
            .and_then(|()| trial.build_trees())
            .and_then(|()| trial.settle_recursion());
        if settled.is_err() || !trial.facts.is_empty() {
            let why = "is not used, and is not seen to terminate";
            builder.unused.push(Remark::new(DEFINITION, decl.name.at, why));
        }
        builder.work = trial.work;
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
