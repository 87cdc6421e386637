//! Replays a proof about quantifiers without an axiom, by Friedman's translation.
//!
//! Every lemma is stated with its quantifiers. Its proof has one goal throughout, an arbitrary
//! proposition `R`, and for such a goal each call of a quantifier's predicate can be given a Boolean
//! and a witness (`decisions`). The hypotheses then yield their Boolean forms (`entailment`), the
//! certificate's steps lead to the Boolean conclusion (`steps`), and that yields the proposition
//! (`conclusion`).
//!
//! Where something does not fit, as when a step rewrites an argument of a witness, the attempt is
//! given up for the classical export.

mod conclusion;
mod congruence;
mod contraposition;
mod decisions;
mod entailment;
mod steps;

pub use decisions::Decisions;
use equicert_kernel::logic::{SortId, Statement};
use equicert_kernel::proof::Rule;

use crate::lower::tree::Tree;
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, Name, Step, apply, named};

impl Lowering<'_> {
    /// Marks the script as one that needs the axioms, and gives a placeholder.
    pub(super) fn give_up(&mut self) -> Expr {
        self.quantifiers.is_classical = true;
        super::inferred()
    }

    /// `premises -> conclusion` with its quantifiers, where that is how it is to be stated.
    pub(in crate::lower) fn constructive_implication(
        &mut self,
        statement: &Statement,
        scope: &Scope,
    ) -> Option<Expr> {
        if !self.quantifiers.is_constructive || scope.decides || !self.has_quantifier(statement) {
            return None;
        }
        // An instance would be read with other connectives than the statement.
        if statement.vars.iter().any(|&variable| self.certificate[variable].sort == SortId::BOOL) {
            return Some(self.give_up());
        }
        Some(match self.exchange_in(statement).filter(|_| self.quantifiers.contraposes) {
            Some(exchange) => self.contrapositive(statement, exchange, scope),
            None => self.quantified_implication(statement, scope),
        })
    }

    /// The steps that prove the goal of step `at`, if it and its hypotheses have just been stated
    /// with their quantifiers, and there are some.
    pub(in crate::lower) fn constructive_proof(
        &mut self,
        tree: &Tree,
        at: usize,
        scope: &Scope,
    ) -> Option<Vec<Step>> {
        if !self.quantifiers.is_constructive || scope.decides {
            return None;
        }
        let replay = self.survey(tree);
        if !replay.involved[at] && !tree.hypotheses_at(at).iter().any(|h| self.has_quantifier(h)) {
            return None;
        }
        // Another part's induction hypothesis could be taken for a premise.
        if matches!(&tree.steps[0].rule, Rule::Induct(parts) if parts.len() > 1)
            && self.quantifiers.contraposes
        {
            self.give_up();
        }
        let scope = Scope { decides: true, has_other_hypotheses: true, ..scope.clone() };
        Some(self.prove_conclusion(&replay, at, scope))
    }

    /// Goes on with `B` under a new name, given that `A` entails it and a proof of `A`.
    fn obtain(
        &mut self,
        entails: Expr,
        proof: Expr,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Name {
        let name = self.fresh("H", scope);
        out.extend([continuing(apply(entails, [proof])), Step::Intro(vec![name.clone()])]);
        name
    }
}

/// Applies a proof whose last argument the following steps prove. [`nested`] moves them inside.
fn continuing(proof: Expr) -> Step {
    Step::Apply(proof, Vec::new())
}

fn nested(steps: Vec<Step>) -> Vec<Step> {
    let mut reversed = Vec::new();
    for step in steps.into_iter().rev() {
        match step {
            Step::Apply(proof, cases) if cases.is_empty() => {
                reversed.reverse();
                reversed = vec![Step::Apply(proof, vec![reversed])];
            }
            _ => reversed.push(step),
        }
    }
    reversed.reverse();
    reversed
}

/// The names of the goal `R`, and of the hypothesis that the certificate's goal implies it.
#[derive(Clone)]
struct Continuation {
    answer: Name,
    resume: Name,
}

impl Continuation {
    fn with(&self, proof: Expr) -> Expr {
        apply(named(&self.resume), [proof])
    }
}
