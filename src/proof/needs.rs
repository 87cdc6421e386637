//! What a proof can do without.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Arm, Fact, Law, Proof, Rule, Source, Why};
use crate::logic::{Program, Term, VarId};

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

    /// The part that already proves its claim, if it goes on through `eq-intro` and back through
    /// `eq-elim`, or the other way round, or derives by arithmetic one of its own bounds.
    pub(crate) fn before_detour(&self) -> Option<&Proof> {
        let has_claim = |part: &&Proof| part.claim() == self.claim();
        match self.rule()? {
            Rule::Linear { hypotheses, .. } => hypotheses.iter().find(has_claim),
            _ => self.premise_of_eq_law()?.premise_of_eq_law().filter(has_claim),
        }
    }

    /// If it equates `true` and `false` through a comparison that arithmetic decides one way, a
    /// proof by arithmetic alone, in which the other way is a bound.
    pub(crate) fn as_linear_contradiction(&self) -> Option<Proof> {
        if self.left.as_bool()? == self.right.as_bool()? {
            return None;
        }
        self.ending_in_linear().or_else(|| self.clone().flipped().ending_in_linear())
    }

    fn ending_in_linear(&self) -> Option<Proof> {
        let (opposite, last) = self.split_last();
        let Rule::Linear { hypotheses, refutations } = last.rule()? else { return None };
        let mut refutations = refutations.clone();
        for (_, source) in refutations.iter_mut().flatten().flat_map(|row| &mut row.summands) {
            if *source == Source::Goal {
                *source = Source::Hypothesis(hypotheses.len());
            }
        }
        let hypotheses = hypotheses.iter().cloned().chain([opposite.flipped()]).collect();
        Some(Proof::by(self.claim(), Rule::Linear { hypotheses, refutations }))
    }

    /// A chain of equalities as all but its last link, and that link.
    fn split_last(&self) -> (Proof, Proof) {
        let (first, second) = match self.rule() {
            Some(Rule::Chain(first, second)) => (first.clone(), second.clone()),
            Some(Rule::Symmetry(inner)) => match inner.rule() {
                Some(Rule::Chain(a, b)) => (b.clone().flipped(), a.clone().flipped()),
                _ => return (Proof::refl(self.left), self.clone()),
            },
            _ => return (Proof::refl(self.left), self.clone()),
        };
        let (middle, last) = second.split_last();
        (first.then(middle), last)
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
    pub(crate) fn any_part(&self, mut test: impl FnMut(&Proof) -> bool) -> bool {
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

    /// Whether one of the variables occurs anywhere in it.
    pub(crate) fn mentions(&self, program: &Program, vars: &[VarId]) -> bool {
        let mut terms = Vec::new();
        self.any_part(|part| {
            terms.extend(part.claim().sides());
            match part.rule() {
                Some(Rule::Use { instance, .. }) => terms.extend(instance.iter().copied()),
                Some(Rule::Cases { term, .. }) => terms.push(*term),
                _ => {}
            }
            false
        });
        program.variables_of(terms).iter().any(|var| vars.contains(var))
    }
}

impl Arm {
    /// Whether its proof holds without the split on `term`: it has no use for the hypothesis of
    /// its case, and does not mention its fields.
    pub(crate) fn ignores_split(&self, program: &Program, term: Term) -> bool {
        let cites_case = |part: &Proof| {
            matches!(part.why, Why::Hypothesis) && part.claim().sides().contains(&term)
        };
        !self.proof.any_part(cites_case) && !self.proof.mentions(program, &self.fields)
    }
}
