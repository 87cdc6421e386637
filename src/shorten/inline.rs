//! Replaces a lemma whose proof is a single step by that step.

use rustc_hash::FxHashSet;

use super::development::Development;
use super::rebuild::{distinct_parts, instantiate, replace_uses};
use crate::logic::Subst;
use crate::proof::{Fact, Proof, Rule, Why};

/// How many identities of polynomials may come with the step: one to arrange each side.
const MOST_REARRANGEMENTS: usize = 2;

pub(super) fn inline_single_steps(development: &mut Development) {
    let mut inlined = FxHashSet::default();
    for id in development.in_order() {
        if !inlined.is_empty() {
            let (program, lemmas) = (&mut development.theory.program, &development.theory.lemmas);
            let proof = replace_uses(&lemmas[id.index()].proof, &mut |used| match used.fact {
                Fact::Lemma(cited) if inlined.contains(&cited) => {
                    let lemma = &lemmas[cited.index()];
                    let subst = Subst::zip(&lemma.statement.vars, &used.instance);
                    instantiate(program, &lemma.proof, &subst, &used.premises)
                }
                _ => used.into_proof(),
            });
            development.lemma_mut(id).proof = proof;
        }
        if development.is_auxiliary(id) && is_single_step(&development.lemma(id).proof) {
            inlined.insert(id);
        }
    }
}

/// Whether it is equational reasoning with at most one fact.
fn is_single_step(proof: &Proof) -> bool {
    let (mut facts, mut rearrangements) = (0, 0);
    for part in distinct_parts(proof) {
        match part.rule() {
            Some(Rule::Use { fact: Fact::Induction(_), .. }) => return false,
            Some(Rule::Use { .. }) => facts += 1,
            Some(Rule::Symmetry(_) | Rule::Chain(..) | Rule::Sides { .. }) => {}
            Some(Rule::Congruence(_)) => {}
            Some(_) => return false,
            None => rearrangements += usize::from(matches!(part.why, Why::Ring)),
        }
    }
    facts <= 1 && rearrangements <= MOST_REARRANGEMENTS
}
