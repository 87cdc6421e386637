//! Facts in the form that rewriting uses.

use crate::logic::{Args, Program, Statement, Subst, Term};
use crate::proof::{Fact, Proof};

/// A fact, and the subterm whose instances set it off.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub fact: Fact,
    pub statement: Statement,
    pub trigger: Term,
    pub kind: Kind,
}

/// Where a rule comes from, which decides when it fires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The equation of a definition. With `reduces`, the kernel's reduction applies it too.
    Definition { reduces: bool },
    /// An equation of a constrained function. With `gated`, nothing in its left side limits
    /// its use, so it fires only when the conditions above its recursive calls are decided.
    Constraint { gated: bool },
    /// A lemma whose trigger is its greater side.
    Oriented,
    /// A lemma with no greater side, which fires where the instance makes the term smaller.
    Unordered,
    /// A lemma that bounds the integer atom that is its trigger.
    Bound,
}

impl Rule {
    /// The side of the conclusion that is not the trigger.
    pub(crate) fn result(&self) -> Term {
        let conclusion = self.statement.conclusion;
        if conclusion.left == self.trigger { conclusion.right } else { conclusion.left }
    }

    /// Whether it is a lemma or an assumption, rather than an equation of its function.
    pub(super) fn is_lemma(&self) -> bool {
        !matches!(self.kind, Kind::Definition { .. } | Kind::Constraint { .. })
    }

    pub(super) fn is_gated(&self) -> bool {
        self.kind == Kind::Constraint { gated: true }
    }

    /// Whether a substitution for some of the rule's variables has them all.
    pub(super) fn is_bound_by(&self, subst: &Subst) -> bool {
        subst.pairs().len() == self.statement.vars.len()
    }

    /// The proof of the conclusion at `subst`, which binds every variable.
    pub(super) fn instance(
        &self,
        program: &mut Program,
        subst: &Subst,
        premises: Vec<Proof>,
    ) -> Proof {
        let claim = self.statement.conclusion.map(|side| program.substitute(side, subst));
        if self.kind == (Kind::Definition { reduces: true })
            && premises.iter().all(Proof::is_reduction)
        {
            return Proof::reduce(claim.left, claim.right);
        }
        let terms: Args = self.statement.vars.iter().filter_map(|&var| subst.get(var)).collect();
        Proof::using(claim, self.fact, &terms, premises)
    }
}
