//! Drops the premises that a lemma's proof does not need, and the variables that only they had.

use rustc_hash::FxHashMap;

use super::development::Development;
use super::rebuild::{Use, reached_parts, replace_uses};
use crate::logic::{Program, Term};
use crate::proof::{Fact, Induction, Lemma, Proof, Rule, Why};

/// Which premises and variables of a statement stay, by position.
struct Kept {
    premises: Vec<bool>,
    vars: Vec<bool>,
}

pub(super) fn drop_unused(development: &mut Development) {
    let mut changed = FxHashMap::default();
    for id in development.in_order() {
        if !changed.is_empty() {
            let lemma = development.lemma_mut(id);
            lemma.proof = replace_uses(&lemma.proof, &mut |used| match used.fact {
                Fact::Lemma(cited) => trimmed(used, changed.get(&cited)),
                _ => used.into_proof(),
            });
        }
        let lemma = development.lemma(id);
        if !development.is_auxiliary(id) || lemma.statement.premises.is_empty() {
            continue;
        }
        let premises = needed_premises(lemma);
        if !premises.contains(&false) {
            continue;
        }
        let vars = needed_variables(&development.theory.program, lemma, &premises);
        let kept = Kept { premises, vars };
        let lemma = development.lemma_mut(id);
        lemma.proof = replace_uses(&lemma.proof, &mut |used| match used.fact {
            Fact::Induction(_) => trimmed(used, Some(&kept)),
            _ => used.into_proof(),
        });
        let statement = &mut lemma.statement;
        statement.premises = those_kept(&statement.premises, &kept.premises).copied().collect();
        statement.vars = those_kept(&statement.vars, &kept.vars).copied().collect();
        changed.insert(id, kept);
    }
}

/// The flags are for the last items: an induction on a measure puts premises before the lemma's.
fn those_kept<'a, T>(items: &'a [T], flags: &[bool]) -> impl Iterator<Item = &'a T> {
    let (first, flagged) = items.split_at(items.len().saturating_sub(flags.len()));
    first.iter().chain(flagged.iter().zip(flags).filter(|&(_, &stays)| stays).map(|(item, _)| item))
}

fn trimmed(mut used: Use, kept: Option<&Kept>) -> Proof {
    if let Some(kept) = kept {
        used.premises = those_kept(&used.premises, &kept.premises).cloned().collect();
        used.instance = those_kept(&used.instance, &kept.vars).copied().collect();
    }
    used.into_proof()
}

/// The parts that the proof has if its induction hypotheses ask only for these premises.
fn remaining_parts<'p>(proof: &'p Proof, kept: &[bool]) -> Vec<&'p Proof> {
    reached_parts(proof, |rule| match rule {
        Rule::Use { fact: Fact::Induction(_), premises, .. } => {
            those_kept(premises, kept).collect()
        }
        _ => rule.parts(),
    })
}

/// A premise that serves only to establish itself for the induction hypothesis is not needed.
fn needed_premises(lemma: &Lemma) -> Vec<bool> {
    let premises = &lemma.statement.premises;
    let mut needed = vec![false; premises.len()];
    loop {
        let mut parts = remaining_parts(&lemma.proof, &needed);
        parts.retain(|part| matches!(part.why, Why::Hypothesis));
        let claims = parts.iter().flat_map(|part| [part.claim(), part.claim().flipped()]);
        let used: Vec<bool> =
            premises.iter().map(|premise| claims.clone().any(|claim| claim == *premise)).collect();
        if used == needed {
            return needed;
        }
        needed = used;
    }
}

fn needed_variables(program: &Program, lemma: &Lemma, premises: &[bool]) -> Vec<bool> {
    let statement = &lemma.statement;
    let mut terms: Vec<Term> =
        those_kept(&statement.premises, premises).flat_map(|premise| premise.sides()).collect();
    if let Induction::Measure(measures) = &lemma.induction {
        terms.extend(measures);
    }
    for part in remaining_parts(&lemma.proof, premises) {
        terms.extend(part.claim().sides());
        match part.rule() {
            Some(Rule::Use { fact: Fact::Induction(_), instance, .. }) => {
                // A variable that is only passed on in its own place goes with that place.
                let places = instance.iter().zip(&statement.vars);
                let changed = places.filter(|&(&term, &var)| program.as_var(term) != Some(var));
                terms.extend(changed.map(|(&term, _)| term));
            }
            Some(Rule::Use { instance, .. }) => terms.extend(instance),
            Some(Rule::Cases { term, .. }) => terms.push(*term),
            _ => {}
        }
    }
    let mentioned = program.variables_of(terms);
    statement.vars.iter().map(|var| mentioned.contains(var)).collect()
}
