//! What a proof can do without.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Arm, Fact, Law, Proof, Rule, Source, Why};
use crate::logic::{Program, Term};

impl Proof {
    /// Whether its last rule can be written as rewrites.
    pub(crate) fn is_equational(&self) -> bool {
        !matches!(self.rule(), Some(Rule::Cases { .. } | Rule::Absurd(_) | Rule::Linear { .. }))
    }

    /// Whether it refutes the hypotheses, without a look at its claim.
    pub(crate) fn closes_any_goal(&self) -> bool {
        match self.rule() {
            Some(Rule::Absurd(_)) => true,
            Some(Rule::Linear { refutations, .. }) => {
                let mut summands = refutations.iter().flatten().flat_map(|row| &row.summands);
                refutations.len() == 1 && summands.all(|(_, source)| *source != Source::Goal)
            }
            _ => false,
        }
    }

    /// If it goes through `eq-intro` and back through `eq-elim`, or the other way round, the proof
    /// that it started from.
    pub(crate) fn before_detour(&self) -> Option<&Proof> {
        let start = self.premise_of_eq_law()?.premise_of_eq_law()?;
        (start.claim() == self.claim()).then_some(start)
    }

    fn premise_of_eq_law(&self) -> Option<&Proof> {
        match self.rule()? {
            Rule::Use { fact: Fact::Law(Law::EqIntro | Law::EqElim), premises, .. } => {
                premises.first()
            }
            _ => None,
        }
    }

    /// Whether the test holds of the proof or of a part, at any depth.
    fn any_part(&self, mut test: impl FnMut(&Proof) -> bool) -> bool {
        let mut visited = FxHashSet::default();
        let mut stack = vec![self];
        while let Some(proof) = stack.pop() {
            if test(proof) {
                return true;
            }
            if let Why::By(rule) = &proof.why
                && visited.insert(Arc::as_ptr(rule))
            {
                stack.extend(rule.parts());
            }
        }
        false
    }
}

impl Arm {
    /// Whether its proof holds without the split on `term`: it has no use for the hypothesis of
    /// its case, and does not mention its fields.
    pub(crate) fn ignores_split(&self, program: &Program, term: Term) -> bool {
        let cites_case = |part: &Proof| {
            matches!(part.why, Why::Hypothesis) && part.claim().sides().contains(&term)
        };
        if self.proof.any_part(cites_case) {
            return false;
        }
        let mut terms = Vec::new();
        self.proof.any_part(|part| {
            terms.extend(part.claim().sides());
            match part.rule() {
                Some(Rule::Use { instance, .. }) => terms.extend(instance.iter().copied()),
                Some(Rule::Cases { term, .. }) => terms.push(*term),
                _ => {}
            }
            false
        });
        !program.variables_of(terms).iter().any(|var| self.fields.contains(var))
    }
}
