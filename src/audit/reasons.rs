//! Why one line of a calculation follows from another, in words that link to what they cite.

use std::collections::{BTreeSet, HashSet};

use equicert_kernel::Certificate;
use equicert_kernel::logic::{AssumptionId, FunId, Head, Statement, TermId};
use equicert_kernel::proof::{Fact, Proof, Subgoal};

use super::notation::same_root;
use super::report::Item;
use super::steps::{first_added, law_name};

/// How many subterms of a reduction are looked at to name the functions that it unfolds.
const MAX_SUBTERMS: usize = 1_000;

pub(super) type Reason = Vec<Word>;

/// A part of a reason. What it cites is named when the page is written.
#[derive(Debug)]
pub(super) enum Word {
    Plain(&'static str),
    Code(String),
    Item(Item),
    /// An assumption with the word for it, or else what justifies it.
    Assumption(AssumptionId),
    Function(FunId),
    Hypothesis(HypothesisId),
}

/// A hypothesis, by the first step that has it in its present form.
#[derive(Clone, Copy, Debug)]
pub(super) struct HypothesisId {
    pub step: usize,
    pub position: usize,
}

/// The items after some words, with commas between them.
pub(super) fn listing(start: &'static str, items: impl Iterator<Item = Word>) -> Reason {
    let mut reason = vec![Word::Plain(start)];
    for item in items {
        if reason.len() > 1 {
            reason.push(Word::Plain(", "));
        }
        reason.push(item);
    }
    reason
}

pub(super) fn citation(hypotheses: &Hypotheses, fact: Fact) -> Reason {
    let (kind, cited) = match fact {
        Fact::Hypothesis(position) => ("hypothesis ", hypotheses.cite(position)),
        Fact::Assumption(id) => return vec![Word::Assumption(id)],
        Fact::Lemma(id) => ("lemma ", Word::Item(Item::Lemma(id.index()))),
        Fact::Equation(id, _) => ("definition of ", Word::Function(id)),
        Fact::Law(law) => ("law ", Word::Plain(law_name(law))),
    };
    vec![Word::Plain(kind), cited]
}

/// The reason for a reduction. The kernel does not record what it unfolds, so this names the
/// defined functions with a call that `written` has, in a part that changes, and `reduced` lacks.
/// If there are none, the step folds definitions, and the two change places.
pub(super) fn computation(certificate: &Certificate, written: TermId, reduced: TermId) -> Reason {
    let (old, new) = differences(certificate, written, reduced);
    let (old, new) = (subterms(certificate, old), subterms(certificate, new));
    let lost = |from: &HashSet<TermId>, to: &HashSet<TermId>| -> BTreeSet<FunId> {
        let calls = from.difference(to).filter_map(|&term| match certificate[term].head {
            Head::Call(id) if certificate[id].definition.is_some() => Some(id),
            _ => None,
        });
        if from.iter().any(|&term| may_unfold(certificate, term) && !to.contains(&term)) {
            calls.collect()
        } else {
            BTreeSet::new()
        }
    };
    let mut functions = lost(&old, &new);
    if functions.is_empty() {
        functions = lost(&new, &old);
    }
    let start = if functions.is_empty() { "computation" } else { "computation with " };
    listing(start, functions.into_iter().map(Word::Function))
}

/// Whether a term is a call whose decreasing argument, if it has one, starts with a constructor.
fn may_unfold(certificate: &Certificate, term: TermId) -> bool {
    let Head::Call(id) = certificate[term].head else { return false };
    let Some(definition) = &certificate[id].definition else { return false };
    let argument = definition.decreasing.map(|position| certificate[term].args[position]);
    argument.is_none_or(|argument| matches!(certificate[argument].head, Head::Ctor(_)))
}

/// The outermost parts in which two terms differ: those of the first, and those of the second.
fn differences(
    certificate: &Certificate,
    one: TermId,
    other: TermId,
) -> (Vec<TermId>, Vec<TermId>) {
    let mut pending = vec![(one, other)];
    let mut found = vec![];
    for _ in 0..MAX_SUBTERMS {
        let Some((one, other)) = pending.pop() else { break };
        // A call that unfolds may give another call of the same function.
        let unfolds = may_unfold(certificate, one) != may_unfold(certificate, other);
        if unfolds || !same_root(&certificate[one], &certificate[other]) {
            found.push((one, other));
            continue;
        }
        let pairs = certificate[one].args.iter().zip(&certificate[other].args).take(MAX_SUBTERMS);
        pending
            .extend(pairs.filter(|(one, other)| one != other).map(|(&one, &other)| (one, other)));
    }
    found.into_iter().unzip()
}

fn subterms(certificate: &Certificate, mut pending: Vec<TermId>) -> HashSet<TermId> {
    let mut seen = HashSet::new();
    for _ in 0..MAX_SUBTERMS {
        let Some(term) = pending.pop() else { break };
        if seen.insert(term) {
            pending.extend(certificate[term].args.iter().take(MAX_SUBTERMS));
        }
    }
    seen
}

/// Follows the steps of a proof in order, and knows where each hypothesis in force was stated.
pub(super) struct Hypotheses {
    /// For each step, the first step after its subtree.
    ends: Vec<usize>,
    /// For each step, the position that the first hypothesis added for it takes.
    first_added: Vec<usize>,
    /// For each step, the positions of the hypotheses that are new or changed in it.
    stated: Vec<Vec<usize>>,
    /// For each position, the steps on the way to the present one that state it.
    origins: Vec<Vec<usize>>,
    /// The steps on the way to the present one.
    ancestors: Vec<usize>,
}

impl Hypotheses {
    pub fn new(proof: &Proof) -> Hypotheses {
        let steps = proof.steps.len();
        let mut ends: Vec<usize> = (1..=steps).collect();
        for (at, step) in proof.steps.iter().enumerate().rev() {
            ends[at] = step.subgoals.last().map_or(at + 1, |last| ends[last.step.index()]);
        }
        let first_added = first_added(proof);
        let mut hypotheses = Hypotheses {
            ends,
            first_added,
            stated: vec![(0..proof.hypotheses.len()).collect()],
            origins: vec![],
            ancestors: vec![],
        };
        hypotheses.stated.resize(steps, vec![]);
        for subgoal in proof.steps.iter().flat_map(|step| &step.subgoals) {
            let positions = hypotheses.new_in(subgoal).into_iter().map(|(id, _)| id.position);
            hypotheses.stated[subgoal.step.index()] = positions.collect();
        }
        hypotheses
    }

    /// The hypotheses that are new or changed in a subgoal.
    pub fn new_in<'a>(&self, subgoal: &'a Subgoal) -> Vec<(HypothesisId, &'a Statement)> {
        let step = subgoal.step.index();
        let changed = subgoal.changed.iter().map(|(position, new)| (*position, new));
        let all = changed.chain((self.first_added[step]..).zip(&subgoal.added));
        all.map(|(position, statement)| (HypothesisId { step, position }, statement)).collect()
    }

    /// Moves on to the next step.
    pub fn enter(&mut self, step: usize) {
        while let Some(finished) = self.ancestors.pop_if(|last| self.ends[*last] <= step) {
            for &position in &self.stated[finished] {
                self.origins[position].pop();
            }
        }
        self.ancestors.push(step);
        for &position in &self.stated[step] {
            self.origins.resize(self.origins.len().max(position + 1), vec![]);
            self.origins[position].push(step);
        }
    }

    pub fn cite(&self, position: usize) -> Word {
        let origin = self.origins.get(position).and_then(|steps| steps.last());
        Word::Hypothesis(HypothesisId { step: origin.copied().unwrap_or_default(), position })
    }
}
