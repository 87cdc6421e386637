//! A goal with the lemmas that it rests on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rebuild::{distinct_parts, replace_uses};
use crate::deduce::Theory;
use crate::proof::{Fact, Lemma, LemmaId, Proof, Rule, Why};

/// Until [`Development::renumber`], a lemma may cite a later one, though never in a circle.
pub(super) struct Development {
    pub theory: Theory,
    pub goal: LemmaId,
    /// The lemmas that show functions total. The goal need not cite them.
    pub descents: Vec<LemmaId>,
}

impl Development {
    pub(super) fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.theory.lemmas[id.index()]
    }

    pub(super) fn lemma_mut(&mut self, id: LemmaId) -> &mut Lemma {
        &mut self.theory.lemmas[id.index()]
    }

    /// The lemmas that the descents need and then the goal, each after those that it cites.
    pub(super) fn in_order(&self) -> Vec<LemmaId> {
        let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
        for &root in self.descents.iter().chain([&self.goal]) {
            self.visit(root, &mut seen, &mut order);
        }
        order
    }

    /// The lemmas that `root` needs, each after those that it cites, and last `root`.
    pub(super) fn needed_by(&self, root: LemmaId) -> Vec<LemmaId> {
        let mut order = Vec::new();
        self.visit(root, &mut FxHashSet::default(), &mut order);
        order
    }

    fn visit(&self, id: LemmaId, seen: &mut FxHashSet<LemmaId>, order: &mut Vec<LemmaId>) {
        if seen.insert(id) {
            for cited in cited_lemmas(&self.lemma(id).proof) {
                self.visit(cited, seen, order);
            }
            order.push(id);
        }
    }

    /// Whether the lemma may be changed or removed: the query neither states nor names it.
    pub(super) fn is_auxiliary(&self, id: LemmaId) -> bool {
        id != self.goal && self.lemma(id).name.is_none()
    }

    /// Records the lemmas again, so that each cites only those with smaller ids.
    pub(super) fn renumber(&mut self) {
        let mut new_ids = FxHashMap::default();
        for id in self.in_order() {
            let mut lemma = self.lemma(id).clone();
            lemma.proof = replace_uses(&lemma.proof, &mut |mut used| {
                if let Fact::Lemma(cited) = &mut used.fact {
                    *cited = new_ids.get(cited).copied().unwrap_or(*cited);
                }
                used.into_proof()
            });
            new_ids.insert(id, self.theory.record(lemma));
        }
        for root in self.descents.iter_mut().chain([&mut self.goal]) {
            *root = new_ids[root];
        }
    }
}

/// The lemmas that the proof cites, oldest first.
pub(super) fn cited_lemmas(proof: &Proof) -> Vec<LemmaId> {
    let as_lemma = |(fact, _)| if let Fact::Lemma(id) = fact { Some(id) } else { None };
    let mut lemmas: Vec<LemmaId> = proof.uses().into_iter().filter_map(as_lemma).collect();
    lemmas.sort();
    lemmas.dedup();
    lemmas
}

/// About how many steps of the proof a reader must follow. Reductions count for nothing.
pub(super) fn length(proof: &Proof) -> usize {
    let steps = |part: &Proof| match (&part.why, part.rule()) {
        (Why::Hypothesis | Why::Ring, _) => 1,
        (_, Some(Rule::Use { .. } | Rule::Inject(_) | Rule::Absurd(_))) => 1,
        (_, Some(Rule::Linear { refutations, .. })) => refutations.len(),
        (_, Some(Rule::Cases { arms, .. })) => arms.len(),
        _ => 0,
    };
    distinct_parts(proof).into_iter().map(steps).sum()
}
