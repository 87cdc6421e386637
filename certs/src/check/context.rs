//! The variables and hypotheses of the open goal. Leaving a branch undoes all that it added.

use std::collections::HashMap;

use crate::logic::{Equation, Statement, VarId};
use crate::rejection::{Result, entry};

/// A goal that a rule leaves, and how its context differs from the rule's.
pub(super) struct Branch {
    pub goal: Equation,
    /// Variables that are out of scope and no longer fresh, unless a later field brings them in.
    pub retired: Vec<VarId>,
    /// The statement's variables that an induction keeps in scope.
    pub kept: Vec<VarId>,
    /// Fresh variables that come into scope.
    pub variables: Vec<VarId>,
    pub changed: Vec<(usize, Statement)>,
    pub added: Vec<Statement>,
}

impl From<Equation> for Branch {
    fn from(goal: Equation) -> Branch {
        let (retired, kept, variables) = (vec![], vec![], vec![]);
        Branch { goal, retired, kept, variables, changed: vec![], added: vec![] }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Fresh,
    InScope,
    Retired,
}

enum Undo {
    Status(VarId, Status),
    Changed(usize, Statement),
    Added,
}

#[derive(Default)]
pub(super) struct Context {
    statuses: HashMap<VarId, Status>,
    hypotheses: Vec<Statement>,
    trail: Vec<Undo>,
}

impl Context {
    fn status(&self, var: VarId) -> Status {
        self.statuses.get(&var).copied().unwrap_or(Status::Fresh)
    }

    pub fn in_scope(&self, var: VarId) -> bool {
        self.status(var) == Status::InScope
    }

    pub fn is_fresh(&self, var: VarId) -> bool {
        self.status(var) == Status::Fresh
    }

    pub fn hypotheses(&self) -> &[Statement] {
        &self.hypotheses
    }

    pub fn hypothesis(&self, position: usize) -> Result<&Statement> {
        entry("hypothesis", &self.hypotheses, position)
    }

    pub fn enter(&mut self, branch: &Branch) {
        let retired = branch.retired.iter().map(|&var| (var, Status::Retired));
        let in_scope = branch.kept.iter().chain(&branch.variables).map(|&v| (v, Status::InScope));
        for (var, status) in retired.chain(in_scope) {
            let old = self.statuses.insert(var, status).unwrap_or(Status::Fresh);
            self.trail.push(Undo::Status(var, old));
        }
        for (position, new) in &branch.changed {
            let old = std::mem::replace(&mut self.hypotheses[*position], new.clone());
            self.trail.push(Undo::Changed(*position, old));
        }
        self.hypotheses.extend_from_slice(&branch.added);
        self.trail.extend(branch.added.iter().map(|_| Undo::Added));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Status(var, old) => drop(self.statuses.insert(var, old)),
                Undo::Changed(position, old) => self.hypotheses[position] = old,
                Undo::Added => drop(self.hypotheses.pop()),
            }
        }
    }
}
