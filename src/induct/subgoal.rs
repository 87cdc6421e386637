//! A goal together with what its branch knows: what is reported, and what tests are run on.

use super::{Attempt, Branch};
use crate::logic::{Equation, Program, Statement};

/// A goal that an attempt could not prove, with what it knew.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subgoal {
    /// The statement's premises and the conditions of the case.
    pub premises: Vec<Equation>,
    /// What induction hypotheses and lemmas gave. Equations among these have been applied.
    pub hypotheses: Vec<Equation>,
    pub goal: Equation,
}

impl Subgoal {
    /// The subgoal as a statement, with all that it knew as premises.
    pub(crate) fn statement(&self, program: &Program) -> Statement {
        let premises = [&self.premises[..], &self.hypotheses].concat();
        let open = Statement { vars: Vec::new(), premises, conclusion: self.goal };
        Statement { vars: program.variables_of(open.terms()), ..open }
    }
}

impl Attempt<'_> {
    pub(super) fn subgoal(&self, branch: &Branch, goal: Equation) -> Subgoal {
        let mut subgoal = Subgoal { premises: Vec::new(), hypotheses: Vec::new(), goal };
        for known in &branch.context.known {
            // A variable that is rewritten occurs nowhere else, so its equation says nothing.
            if known.rewrites && self.theory.program.as_var(known.proof.left).is_some() {
                continue;
            }
            // Its body at the witnesses says the same.
            if branch.quantifiers.opened.contains(&known.proof.left) {
                continue;
            }
            if known.derived {
                subgoal.hypotheses.push(known.proof.claim());
            } else {
                subgoal.premises.push(known.proof.claim());
            }
        }
        subgoal
    }

    /// Whether a claim holds on the branch, or at least on its tests.
    pub(super) fn is_plausible(&mut self, branch: &mut Branch, claim: Equation) -> bool {
        let claim = claim.map(|side| branch.normal_form(self.theory, side));
        if claim.left == claim.right {
            return true;
        }
        if claim.sides().iter().all(|&side| self.theory.program.as_ctor(side).is_some()) {
            return false;
        }
        let premises = self.subgoal(branch, claim).premises;
        self.tester.test(&mut self.theory.program, &premises, claim).passed()
    }
}
