//! The variables and hypotheses of the open goal. Leaving a branch undoes all that it added.

use super::*;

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
        let (retired, kept, variables, changed, added) = Default::default();
        Branch { goal, retired, kept, variables, changed, added }
    }
}

enum Undo {
    Scope(VarId, Option<bool>),
    Changed(usize, Statement),
    Added,
}

#[derive(Default)]
pub(super) struct Context {
    /// Each variable that is not fresh, and whether it is in scope.
    scope: HashMap<VarId, bool>,
    pub hypotheses: Vec<Statement>,
    trail: Vec<Undo>,
}

impl Context {
    pub fn in_scope(&self, var: VarId) -> bool {
        self.scope.get(&var) == Some(&true)
    }

    pub fn is_fresh(&self, var: VarId) -> bool {
        !self.scope.contains_key(&var)
    }

    /// Goes back to the state that `mark` names, and from there into a branch. Returns its mark.
    pub fn enter(&mut self, mark: usize, branch: &Branch) -> usize {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Scope(var, Some(old)) => drop(self.scope.insert(var, old)),
                Undo::Scope(var, None) => drop(self.scope.remove(&var)),
                Undo::Changed(position, old) => self.hypotheses[position] = old,
                Undo::Added => drop(self.hypotheses.pop()),
            }
        }
        let entering = branch.kept.iter().chain(&branch.variables).map(|&var| (var, true));
        for (var, in_scope) in branch.retired.iter().map(|&var| (var, false)).chain(entering) {
            self.trail.push(Undo::Scope(var, self.scope.insert(var, in_scope)));
        }
        for (position, new) in &branch.changed {
            let old = std::mem::replace(&mut self.hypotheses[*position], new.clone());
            self.trail.push(Undo::Changed(*position, old));
        }
        self.hypotheses.extend_from_slice(&branch.added);
        self.trail.extend(branch.added.iter().map(|_| Undo::Added));
        self.trail.len()
    }
}
