//! From typed expressions to terms without binders, and from those to decision trees.
//!
//! A match first becomes a chain of `ite` over testers, with selectors for its variables. So a
//! written match, a written tester chain and a list of asserted equations all take one form, from
//! which [`tree`] builds the decision tree.

mod branches;
mod expr;
mod helpers;
mod operator;
mod quantifier;
mod statement;
mod tree;

pub(super) use expr::Case;
use expr::{Polarity, Scope};
use statement::Implication;

use super::builder::{Builder, Fact, FlatBody};
use super::infer::typed::{Claim, FunForm, FunIx, Module};
use super::infer::types::SortIx;
use super::instances::{Instance, TypeEnv};
use super::remark::{ASSERTION, DEFINITION, Remark};
use crate::logic::{SortId, Statement, Term, VarId};
use crate::read::error::{Cause, Result};

/// A part of a query that goes into the program whether or not a goal needs it.
#[derive(Clone, Copy)]
pub(super) enum Root {
    Sort(SortIx),
    Function(FunIx),
    Assertion(usize),
}

impl Root {
    /// The monomorphic declarations and the assertions.
    pub(super) fn all(module: &Module) -> Vec<Root> {
        let mut roots = Vec::new();
        for (index, sort) in module.sorts.iter().enumerate() {
            if sort.vars.is_empty() {
                roots.push(Root::Sort(SortIx::new(index)));
            }
        }
        for (index, decl) in module.functions.iter().enumerate() {
            if decl.vars.is_empty() && decl.body.is_some() && decl.form != FunForm::Conjecture {
                roots.push(Root::Function(FunIx::new(index)));
            }
        }
        roots.extend((0..module.assertions.len()).map(Root::Assertion));
        roots
    }

    /// What is to be said if it is left out. A declaration that constrains nothing needs no word.
    pub(super) fn remark(self, module: &Module, cause: &Cause) -> Option<Remark> {
        match self {
            Root::Sort(_) => None,
            Root::Function(index) => {
                let decl = &module.functions[index.index()];
                Remark::left_out(DEFINITION, decl.name.at, cause)
                    .filter(|_| decl.form == FunForm::Recursive)
            }
            Root::Assertion(index) => {
                Remark::left_out(ASSERTION, module.assertions[index].formula.at, cause)
            }
        }
    }
}

impl<'m> Builder<'m> {
    /// Lowers the roots, the goals and every instance that they need.
    pub(super) fn lower_module(&mut self, roots: &[Root]) -> Result<()> {
        let module = self.module;
        let mut polymorphic = Vec::new();
        for &root in roots {
            match root {
                Root::Assertion(index) if !module.assertions[index].vars.is_empty() => {
                    polymorphic.push(&module.assertions[index]);
                }
                _ => self.lower_root(root)?,
            }
        }
        for goal in &module.goals {
            let types = self.goal_env(goal);
            let (vars, formula) = self.formula(goal, types)?;
            let Implication { premises, conclusion } = self.implication(formula, Vec::new())?;
            let conclusion = self.equation(conclusion);
            let statement = Statement { vars, premises, conclusion };
            self.goals.push(Fact::new(goal.name, goal.formula.at, statement));
        }
        let lowered = self.lower_bodies(0)?;
        for claim in &polymorphic {
            for types in self.assertion_envs(claim)? {
                self.assume(claim, types)?;
            }
        }
        for claim in polymorphic {
            self.state_generically(claim)?;
        }
        self.lower_bodies(lowered)?;
        self.check_datatypes()
    }

    /// Lowers one root and what it needs, to see whether the logic can state them.
    pub(super) fn try_root(&mut self, root: Root) -> Result<()> {
        self.lower_root(root)?;
        self.lower_bodies(0)?;
        self.check_datatypes()
    }

    fn lower_root(&mut self, root: Root) -> Result<()> {
        let module = self.module;
        match root {
            Root::Sort(index) => {
                self.at = module.sorts[index.index()].name.at;
                self.sort(module.sorts[index.index()].ty, &[]).map(drop)
            }
            Root::Function(index) => {
                self.at = module.functions[index.index()].name.at;
                let type_args = vec![SortId::INT; module.functions[index.index()].vars.len()];
                self.function(index, type_args).map(drop)
            }
            Root::Assertion(index) => self.assume(&module.assertions[index], TypeEnv::new()),
        }
    }

    /// Accounts for a polymorphic assertion at the types that the problem does not use.
    fn state_generically(&mut self, claim: &'m Claim) -> Result<()> {
        if !self.reading.states_generically {
            let why = "is polymorphic, and is used only at some types";
            self.unused.push(Remark::new(ASSERTION, claim.formula.at, why));
            return Ok(());
        }
        let first = self.facts.len();
        let types = self.goal_env(claim);
        self.assume(claim, types)?;
        self.facts[first..].iter_mut().for_each(|fact| fact.is_generic = true);
        Ok(())
    }

    /// Lowers the instances from the `next` one on, and says how many there are then.
    fn lower_bodies(&mut self, mut next: usize) -> Result<usize> {
        while let Some(&Instance { decl, fun }) = self.instances.functions.get(next) {
            next += 1;
            let decl = &self.module.functions[decl.index()];
            let Some(body) = &decl.body else { continue };
            let type_args = self.notes[fun.index()].type_args.iter().copied();
            let mut scope = Scope::new(decl.vars.iter().copied().zip(type_args).collect());
            let params = self.bind(&decl.params, &mut scope)?;
            let term = self.term(body, &mut scope, Polarity::Mixed)?;
            self.notes[fun.index()].body = Some(FlatBody { params, term });
        }
        Ok(next)
    }

    fn formula(&mut self, claim: &'m Claim, types: TypeEnv) -> Result<(Vec<VarId>, Term)> {
        let mut scope = Scope::new(types);
        let formula = self.term(&claim.formula, &mut scope, Polarity::Positive)?;
        Ok((scope.quantified, formula))
    }

    fn assume(&mut self, claim: &'m Claim, types: TypeEnv) -> Result<()> {
        let at = claim.formula.at;
        match self.formula(claim, types) {
            Ok((vars, formula)) => {
                let mut statements = Vec::new();
                self.clauses(&vars, Vec::new(), formula, &mut statements)?;
                self.facts.extend(statements.into_iter().map(|s| Fact::new(claim.name, at, s)));
            }
            Err(fault) if matches!(fault.cause, Cause::InnerQuantifier) => {
                self.unused.extend(Remark::left_out(ASSERTION, at, &fault.cause));
            }
            Err(fault) => return Err(fault),
        }
        Ok(())
    }
}
