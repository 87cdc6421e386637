//! The step that both tactics end with: a part of the goal is replaced by a recursion.

use super::recursion::{Reach, as_recursion};
use crate::conjecture::shared::candidate::Candidate;
use crate::conjecture::{Environment, Proposal};
use crate::logic::{Equation, Term};
use crate::proof::Provenance;

/// A part of the goal to be turned into one recursion.
pub(super) struct Extraction {
    /// The part as it stands in the goal.
    pub term: Term,
    /// The part with variables below it.
    pub general: Term,
    /// The goal, with what those variables stand for.
    pub context: Candidate,
}

impl Extraction {
    /// The lemma that equates the part with a recursion on `var`, and the goal that it leaves.
    pub(super) fn replace_by_recursion(
        &self,
        env: &mut Environment,
        var: Term,
        reach: Reach,
        tactic: Provenance,
    ) -> Option<Vec<Proposal>> {
        let recursion = as_recursion(env, self.general, var, reach)?;
        let provenance = if recursion.is_lifted { Provenance::Lifting } else { tactic };
        let theory = &mut env.theory;
        let instance = self.context.instantiate(&mut theory.program, recursion.call);
        let rest =
            self.context.goal.map(|side| theory.program.replace(side, &[(self.term, instance)]));
        let lemma = self.context.with_claim(&[], Equation::new(self.general, recursion.call));
        let mut lemmas = vec![lemma.proposal(theory, provenance)];
        if rest.left != rest.right {
            let rest = Candidate::new(theory, &self.context.premises, rest);
            lemmas.push(rest.proposal(theory, Provenance::Transformed));
        }
        Some(lemmas)
    }
}
