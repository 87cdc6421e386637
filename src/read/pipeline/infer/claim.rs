//! Checking assertions, and putting a goal together from them.

use super::checker::Checker;
use super::typed::{Claim, Expr, FunForm, Kind};
use super::types::Ty;
use crate::read::error::{Cause, Result};
use crate::read::pipeline::remark::{ASSERTION, Remark};
use crate::read::surface::{self, Builtin, Name};

/// Goals whose names can be compared for the cost of one step.
const GOALS_PER_STEP: usize = 8;

impl<'a> Checker<'a> {
    pub(super) fn claim(&mut self, claim: &surface::Claim<'a>) -> Result<Claim<'a>> {
        self.locals.clear();
        self.quantified.clear();
        self.uses.clear();
        let mut vars = self.enter_type_params(&claim.type_params)?;
        let formula = self.check(&claim.formula, Ty::BOOL)?;
        let named = self.type_params.iter().map(|param| param.ty);
        self.generalize(named.chain(self.quantified.iter().copied()), &mut vars, formula.at)?;
        let uses = std::mem::take(&mut self.uses);
        Ok(Claim { name: claim.name.map(|name| name.text), vars, formula, uses })
    }

    pub(super) fn goal(&mut self, claim: &surface::Claim<'a>) -> Result<Claim<'a>> {
        self.spend(self.module.goals.len() / GOALS_PER_STEP, claim.formula.at)?;
        let is_taken = |name: &Name| self.module.goals.iter().any(|g| g.name == Some(name.text));
        if let Some(name) = claim.name.filter(is_taken) {
            return Err(Cause::Duplicate(name.text.into()).at(name.at));
        }
        let mut goal = self.claim(claim)?;
        if self.rules.unfolds_named_goals {
            self.unfold_conjecture(&mut goal.formula);
        }
        Ok(goal)
    }

    pub(super) fn negated_goal(&mut self, claim: &surface::Claim<'a>) -> Result<()> {
        let goal = self.goal(claim)?;
        let at = goal.formula.at;
        // Its negation at every type is enough to contradict it, but more than is needed.
        if !goal.vars.is_empty() {
            let why = "is made for every type, so a counterexample at one type shows nothing";
            self.module.left_out.push(Remark::new(ASSERTION, at, why));
        }
        let formula = Expr { at, kind: Kind::Builtin(Builtin::Not, vec![goal.formula]) };
        self.module.goals.push(Claim { formula, ..goal });
        Ok(())
    }

    /// Puts its body for a defined constant that is all of the formula, or all that it denies.
    fn unfold_conjecture(&self, formula: &mut Expr<'a>) {
        let part = match formula {
            Expr { kind: Kind::Builtin(Builtin::Not, denied), .. } => &mut denied[0],
            whole => whole,
        };
        let Kind::Call(fun, ..) = part.kind else { return };
        let decl = &self.module.functions[fun.index()];
        if decl.params.is_empty()
            && decl.vars.is_empty()
            && decl.form != FunForm::Recursive
            && let Some(body) = &decl.body
        {
            *part = body.clone();
        }
    }

    pub(super) fn attach_premises(&mut self) {
        let mut parts = std::mem::take(&mut self.premises);
        let Some(goal) = self.module.goals.pop_if(|_| !parts.is_empty()) else { return };
        let at = goal.formula.at;
        parts.push(goal.formula);
        let formula = Expr { at, kind: Kind::Builtin(Builtin::Implies, parts) };
        self.module.goals.push(Claim { formula, ..goal });
    }
}
