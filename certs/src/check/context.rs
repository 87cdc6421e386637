//! The variables and hypotheses of the open goal. Leaving a branch undoes all that it added.
//!
//! Every rule keeps two invariants, which give freshness its meaning:
//!
//! - Each variable that is free in the goal or in a hypothesis is in scope.
//! - No variable that a hypothesis binds is fresh.
//!
//! So a fresh variable occurs nowhere, and nothing is assumed of it.

use std::collections::{HashMap, HashSet};
use std::mem;

use super::Checker;
use crate::logic::{Equation, Statement, TermId, VarId};
use crate::rejection::{Requirement, Result, entry};

/// A goal that a rule leaves, and how its context differs from the rule's.
pub(super) struct Branch {
    pub goal: Equation,
    /// Variables that are out of scope and not fresh, unless `kept` lists them too.
    pub retired: Vec<VarId>,
    /// The statement's variables that an induction keeps in scope.
    pub kept: Vec<VarId>,
    /// Fresh variables that come into scope.
    pub variables: Vec<VarId>,
    /// Hypotheses that are replaced, by position, as the public `Subgoal` records them.
    pub changed: Vec<(usize, Statement)>,
    /// Hypotheses that are added at the end.
    pub added: Vec<Statement>,
}

impl Branch {
    /// A goal in the same context.
    pub fn new(goal: Equation) -> Branch {
        Branch {
            goal,
            retired: vec![],
            kept: vec![],
            variables: vec![],
            changed: vec![],
            added: vec![],
        }
    }
}

/// Names a state of the context, by the length that its trail had.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    changes: usize,
}

impl Mark {
    /// No variable and no hypothesis.
    pub const EMPTY: Mark = Mark { changes: 0 };
}

/// What has become of a variable that is not fresh.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    InScope,
    Retired,
}

/// One change to the context, with what it takes to undo it.
enum Change {
    Status { var: VarId, old: Option<Status> },
    Replaced { position: usize, old: Statement },
    Added,
}

#[derive(Default)]
pub(super) struct Context {
    /// A variable is fresh if it has no entry.
    statuses: HashMap<VarId, Status>,
    hypotheses: Vec<Statement>,
    /// Every change since the empty context, oldest first.
    trail: Vec<Change>,
}

impl Context {
    pub fn in_scope(&self, var: VarId) -> bool {
        self.statuses.get(&var) == Some(&Status::InScope)
    }

    pub fn hypotheses(&self) -> &[Statement] {
        &self.hypotheses
    }

    /// Goes back to a state that the present one extends.
    pub fn undo_to(&mut self, mark: Mark) {
        for change in self.trail.drain(mark.changes..).rev() {
            match change {
                Change::Status { var, old: Some(old) } => {
                    self.statuses.insert(var, old);
                }
                Change::Status { var, old: None } => {
                    self.statuses.remove(&var);
                }
                Change::Replaced { position, old } => self.hypotheses[position] = old,
                Change::Added => {
                    self.hypotheses.pop();
                }
            }
        }
    }

    /// Makes the changes of a branch, and names the new state.
    pub fn enter(&mut self, branch: &Branch) -> Mark {
        for &var in &branch.retired {
            self.set_status(var, Status::Retired);
        }
        for &var in branch.kept.iter().chain(&branch.variables) {
            self.set_status(var, Status::InScope);
        }
        for &(position, ref new) in &branch.changed {
            let old = mem::replace(&mut self.hypotheses[position], new.clone());
            self.trail.push(Change::Replaced { position, old });
        }
        for hypothesis in &branch.added {
            self.hypotheses.push(hypothesis.clone());
            self.trail.push(Change::Added);
        }
        Mark { changes: self.trail.len() }
    }

    fn set_status(&mut self, var: VarId, status: Status) {
        let old = self.statuses.insert(var, status);
        self.trail.push(Change::Status { var, old });
    }
}

/// The side conditions that rules put on the context.
impl Checker<'_> {
    /// Demands that terms mention only variables in scope.
    pub(super) fn demand_in_scope(&mut self, terms: &[TermId]) -> Result<()> {
        for &term in terms {
            self.store.demand_scope(term, |var| self.context.in_scope(var))?;
        }
        Ok(())
    }

    /// Demands that variables are fresh and distinct, and returns them as a set.
    pub(super) fn demand_fresh(&self, vars: &[VarId]) -> Result<HashSet<VarId>> {
        let mut seen = HashSet::new();
        for &var in vars {
            let repeated = !seen.insert(var);
            let used = self.context.statuses.contains_key(&var);
            Requirement::Fresh.demand(!repeated && !used, || &self.store.cert[var].name)?;
        }
        Ok(seen)
    }

    /// A hypothesis without variables or premises: an equation that holds as it stands.
    pub(super) fn plain_hypothesis(&self, position: usize) -> Result<Equation> {
        let found = entry("hypothesis", self.context.hypotheses(), position)?;
        let plain = found.vars.is_empty() && found.premises.is_empty();
        Requirement::PlainHypothesis.demand(plain, || self.store.cert.show_statement(found))?;
        Ok(found.conclusion)
    }
}
