//! Proves a lemma that is an instance of another by citing that one. It is then a single step.

use super::development::Development;
use crate::logic::{Args, Equation, Program, Statement, Subst};
use crate::proof::{Fact, Induction, LemmaId, Proof};

pub(super) fn merge_instances(development: &mut Development) {
    let lemmas = development.in_order();
    let last_descent = lemmas.iter().rposition(|id| development.descents.contains(id));
    for (at, &special) in lemmas.iter().enumerate() {
        if !development.is_auxiliary(special) {
            continue;
        }
        let from_general = |&general: &LemmaId| {
            let statement = &development.lemma(special).statement;
            let proof = as_instance(development, general, statement)?;
            (!development.needed_by(general).contains(&special)).then_some(proof)
        };
        // A later lemma may rest on the very function that this one helps to show total.
        let allowed =
            if last_descent.is_some_and(|last| at < last) { &lemmas[..at] } else { &lemmas };
        let mut others = allowed.iter().filter(|&&other| other != special);
        if let Some(proof) = others.find_map(from_general) {
            let lemma = development.lemma_mut(special);
            lemma.proof = proof;
            lemma.induction = Induction::None;
        }
    }
}

/// A proof of the statement by one use of the lemma, in either direction.
fn as_instance(development: &Development, lemma: LemmaId, special: &Statement) -> Option<Proof> {
    let (program, general) = (&development.theory.program, &development.lemma(lemma).statement);
    let proof_of = |claim: Equation| {
        let mut subst = Subst::default();
        if !extend_match(program, general.conclusion, claim, &mut subst) {
            return None;
        }
        let mut premises = Vec::new();
        for &wanted in &general.premises {
            let mut given = special.premises.iter().flat_map(|&it| [it, it.flipped()]);
            let found = given.find(|&it| extend_match(program, wanted, it, &mut subst))?;
            premises.push(Proof::hypothesis(found));
        }
        let instance: Option<Args> = general.vars.iter().map(|&var| subst.get(var)).collect();
        Some(Proof::using(claim, Fact::Lemma(lemma), &instance?, premises))
    };
    let conclusion = special.conclusion;
    proof_of(conclusion).or_else(|| proof_of(conclusion.flipped()).map(Proof::flipped))
}

/// Extends `subst` so that it turns the pattern into the claim, or else leaves it as it is.
fn extend_match(program: &Program, pattern: Equation, claim: Equation, subst: &mut Subst) -> bool {
    let mut extended = subst.clone();
    let is_match = program.matches(pattern.left, claim.left, &mut extended)
        && program.matches(pattern.right, claim.right, &mut extended);
    if is_match {
        *subst = extended;
    }
    is_match
}
