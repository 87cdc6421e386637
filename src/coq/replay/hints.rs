//! What a certificate's proof says about how to prove a goal in Coq.

use equicert_kernel::Certificate;
use equicert_kernel::logic::{Head, TermId, VarId};
use equicert_kernel::proof::{Fact, Proof, Rule, Step};

use super::goal::identifier;
use crate::coq::gallina::syntax::{Name, Term};
use crate::coq::phrase::{Naming, Phrases};

/// A lemma that Coq has, or a hypothesis.
#[derive(Clone, Debug)]
pub(super) struct Known {
    pub name: Name,
    pub statement: Term,
    /// Whether the certificate rewrites with it from right to left.
    pub backward: bool,
    /// Whether `statement` has definitions unfolded, so that `rewrite` would not find its side.
    pub is_unfolded: bool,
}

/// A case split of the certificate.
#[derive(Clone, Debug)]
pub(super) struct Split {
    pub subject: String,
    /// The names of the fields of each constructor.
    pub cases: Vec<Vec<String>>,
}

/// A term at which the certificate uses a quantifier.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    /// Its text, in which [`hole`] marks each place that takes a variable of the goal.
    pub text: String,
    /// The type of each hole.
    pub holes: Vec<String>,
}

pub(super) fn hole(number: usize) -> String {
    format!("?hole{number}?")
}

#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    pub lemmas: Vec<Known>,
    pub splits: Vec<Split>,
    pub witnesses: Vec<Witness>,
}

/// The steps of the subtree at a step, in prefix order.
pub(super) fn steps_from(proof: &Proof, root: usize) -> Vec<&Step> {
    let (mut steps, mut pending) = (vec![], vec![root]);
    while let Some(step) = pending.pop().and_then(|index| proof.steps.get(index)) {
        steps.push(step);
        pending.extend(step.subgoals.iter().rev().map(|subgoal| subgoal.step.index()));
    }
    steps
}

impl Hints {
    pub fn lemma_names(&self) -> impl Iterator<Item = &Name> {
        self.lemmas.iter().filter(|lemma| !lemma.is_unfolded).map(|lemma| &lemma.name)
    }

    /// The splits and the witnesses of some steps.
    pub fn new(
        certificate: &Certificate,
        phrases: &Phrases,
        steps: &[&Step],
        names: &Naming,
    ) -> Self {
        let mut hints = Hints::default();
        let mut names = names.clone();
        let name = |variable: &VarId| identifier(&certificate[*variable].name);
        for step in steps {
            for variable in step.subgoals.iter().flat_map(|subgoal| &subgoal.variables) {
                if names.get(*variable).is_none() {
                    names.set(*variable, &name(variable));
                }
            }
            match &step.rule {
                Rule::Cases(subject, cases) if !phrases.is_logical(*subject, &names) => {
                    let Ok(subject) = phrases.term(*subject, &names) else { continue };
                    let cases = cases.iter().map(|fields| fields.iter().map(name).collect());
                    hints.splits.push(Split { subject, cases: cases.collect() });
                }
                Rule::Rewrite { fact: Fact::Assumption(used), instance, .. } => {
                    let quantifiers = certificate.quantifiers().iter();
                    for quantifier in quantifiers.filter(|q| q.elimination == *used) {
                        let values = instance.iter().skip(quantifier.params.len());
                        let found = values.filter_map(|&term| witness(certificate, phrases, term));
                        hints.witnesses.extend(found);
                    }
                }
                _ => {}
            }
        }
        hints
    }
}

/// A term with holes for its variables and for the certificate's own witnesses, which Coq has
/// under names that the certificate cannot know.
fn witness(certificate: &Certificate, phrases: &Phrases, term: TermId) -> Option<Witness> {
    let (mut names, mut holes, mut pending) = (Naming::default(), vec![], vec![term]);
    while let Some(next) = pending.pop() {
        if holes.contains(&next) {
            continue;
        }
        match &certificate[next].head {
            Head::Var(variable) => names.set(*variable, &hole(holes.len())),
            Head::Call(f) if certificate.quantifiers().iter().any(|q| q.witnesses.contains(f)) => {
                names.set_term(next, &hole(holes.len()));
            }
            _ => {
                pending.extend(&certificate[next].args);
                continue;
            }
        }
        holes.push(next);
    }
    let holes = holes.iter().map(|&hole| phrases.sort(certificate[hole].sort).ok());
    Some(Witness { text: phrases.term(term, &names).ok()?, holes: holes.collect::<Option<_>>()? })
}
