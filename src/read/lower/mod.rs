//! From typed expressions to terms without binders, and from those to decision trees.
//!
//! A match first becomes a chain of `ite` over testers, with selectors for its variables. So a
//! written match, a written tester chain and a list of asserted equations all take one form, from
//! which [`tree`] builds the decision tree.

mod expr;
mod helpers;
mod operator;
mod statement;
mod tree;

use expr::{Polarity, Scope};
pub(super) use helpers::Helpers;

use super::draft::{Draft, Fact};
use super::error::{Cause, Result};
use super::infer::typed::{Claim, FunIx};
use super::instantiate::TypeEnv;
use crate::logic::{Statement, Term, VarId};

impl<'m> Draft<'m> {
    /// Lowers every claim, every monomorphic declaration and every instance that they need.
    pub(super) fn lower_module(&mut self) -> Result<()> {
        let module = self.module;
        for sort in module.sorts.iter().filter(|sort| sort.vars.is_empty()) {
            self.at = sort.name.at;
            self.sort(sort.ty, &[])?;
        }
        for (index, decl) in module.functions.iter().enumerate() {
            if decl.vars.is_empty() && decl.body.is_some() {
                self.at = decl.name.at;
                self.function(FunIx::new(index), Vec::new())?;
            }
        }
        for claim in module.assertions.iter().filter(|claim| claim.vars.is_empty()) {
            self.assume(claim, TypeEnv::new())?;
        }
        for goal in &module.goals {
            let types = self.goal_env(goal);
            let (vars, formula) = self.formula(goal, types)?;
            let (premises, conclusion) = self.implication(formula, Vec::new())?;
            let conclusion = self.equation(conclusion);
            let statement = Statement { vars, premises, conclusion };
            self.goals.push(Fact::new(goal.name, goal.formula.at, statement));
        }
        let lowered = self.lower_bodies(0)?;
        for claim in module.assertions.iter().filter(|claim| !claim.vars.is_empty()) {
            self.unused.push((claim.formula.at, "is polymorphic, and is used only at some types"));
            for types in self.assertion_envs(claim)? {
                self.assume(claim, types)?;
            }
        }
        self.lower_bodies(lowered).map(drop)
    }

    /// Lowers the instances from the `next` one on, and says how many there are then.
    fn lower_bodies(&mut self, mut next: usize) -> Result<usize> {
        while let Some(&(index, fun)) = self.instances.functions.get(next) {
            next += 1;
            let decl = &self.module.functions[index.index()];
            let Some(body) = &decl.body else { continue };
            let type_args = self.notes[fun.index()].type_args.iter().copied();
            let mut scope = Scope::new(decl.vars.iter().copied().zip(type_args).collect());
            let params = self.bind(&decl.params, &mut scope)?;
            let body = self.term(body, &mut scope, Polarity::Mixed)?;
            self.notes[fun.index()].body = Some((params, body));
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
                self.unused.push((at, "has an inner quantifier, and is not used"));
            }
            Err(fault) => return Err(fault),
        }
        Ok(())
    }
}
