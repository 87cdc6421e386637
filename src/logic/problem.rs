//! Statements, and the problems that a query poses.

use super::{FunId, Program, Term, VarId, id};

id!(
    /// A position in [`Problem::assumptions`].
    AssumptionId
);

/// Two terms of one sort, claimed equal. A Boolean claim `p` is `p = true`, and its negation
/// `p = false`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Equation {
    pub left: Term,
    pub right: Term,
}

impl Equation {
    pub(crate) const ABSURD: Equation = Equation::new(Term::TRUE, Term::FALSE);

    pub(crate) const fn new(left: Term, right: Term) -> Equation {
        Equation { left, right }
    }

    pub(crate) fn flipped(self) -> Equation {
        Equation::new(self.right, self.left)
    }

    pub(crate) fn sides(self) -> [Term; 2] {
        [self.left, self.right]
    }

    pub(crate) fn map(self, mut change: impl FnMut(Term) -> Term) -> Equation {
        Equation::new(change(self.left), change(self.right))
    }
}

/// `forall vars. premises => conclusion`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Statement {
    pub vars: Vec<VarId>,
    pub premises: Vec<Equation>,
    pub conclusion: Equation,
}

impl Statement {
    /// The sides of the conclusion, then those of the premises.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        [&self.conclusion].into_iter().chain(&self.premises).flat_map(|equation| equation.sides())
    }

    /// Changes every side and keeps the variables.
    pub(crate) fn map(&self, mut change: impl FnMut(Term) -> Term) -> Statement {
        Statement {
            vars: self.vars.clone(),
            premises: self.premises.iter().map(|premise| premise.map(&mut change)).collect(),
            conclusion: self.conclusion.map(&mut change),
        }
    }
}

/// A statement that the query asserts and that did not become part of a definition.
#[derive(Clone, Debug)]
pub(crate) struct Assumption {
    pub name: String,
    pub statement: Statement,
    /// The constrained function that this is an equation of. The conclusion's left side is then
    /// a call of it on variables, constructors, integer literals and sums `variable + literal`,
    /// and a premise `term = pattern` may bind further variables.
    pub defines: Option<FunId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub name: String,
    pub statement: Statement,
}

/// The language a query was written in, which is also the one it is answered in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Eq,
    SmtLib,
}

/// Goals over one program and one set of assumptions. Their names and the assumptions' are
/// all different.
#[derive(Clone)]
pub(crate) struct Problem {
    pub program: Program,
    pub syntax: Syntax,
    pub assumptions: Vec<Assumption>,
    /// A note on each assertion that the logic cannot state. While there is one, a
    /// counterexample shows nothing.
    pub unused: Vec<String>,
    /// What the query may not mean as its author thinks.
    pub warnings: Vec<String>,
    pub goals: Vec<Goal>,
    /// The same problem as an earlier release stated it, if that differs. Its certificates fit this.
    pub earlier_reading: Option<Box<Problem>>,
}

impl Problem {
    /// The ways in which the problem has been stated, the current one first.
    pub(crate) fn readings(&self) -> impl Iterator<Item = &Problem> {
        std::iter::successors(Some(self), |problem| problem.earlier_reading.as_deref())
    }
}
