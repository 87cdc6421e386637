//! The certificates in `examples` are still accepted, and together they use the whole format.

use std::collections::BTreeSet;
use std::fs;

use equicert_kernel::proof::{Fact, Rule};
use equicert_kernel::{Certificate, check};

fn examples() -> Vec<Certificate> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "cert"))
        .map(|path| {
            check(&fs::read(&path).unwrap())
                .unwrap_or_else(|rejection| panic!("{}: {rejection}", path.display()))
        })
        .collect()
}

fn rules(certificate: &Certificate) -> impl Iterator<Item = &Rule> {
    let lemmas = certificate.lemmas().map(|lemma| &certificate[lemma]).chain([certificate.goal()]);
    lemmas.flat_map(|lemma| &lemma.proof.steps).map(|step| &step.rule)
}

/// Asserts that the labels of all the examples' steps are exactly the expected words.
fn assert_labels(expected: &str, label: impl Fn(&Rule) -> Option<String>) {
    let found: BTreeSet<String> = examples().iter().flat_map(rules).filter_map(label).collect();
    assert_eq!(found, expected.split(' ').map(String::from).collect());
}

#[test]
fn proofs_and_refutations_are_accepted() {
    let refutes: BTreeSet<bool> = examples().iter().map(|c| c.counterexample().is_some()).collect();
    assert_eq!(refutes, [false, true].into());
}

#[test]
fn every_goal_comes_with_its_steps() {
    assert!(examples().iter().all(|certificate| !certificate.goal().proof.steps.is_empty()));
}

#[test]
fn every_rule_occurs() {
    assert_labels(
        "refl reduce rewrite ring cases inject clash have generalize induct measure linear",
        |rule| Some(rule.name().into()),
    );
}

#[test]
fn every_kind_of_fact_and_every_law_occurs() {
    assert_labels(
        "hyp assumption lemma equation EqIntro EqElim DivMod ModLow ModHigh ProductSign",
        |rule| {
            let Rule::Rewrite { fact, .. } = rule else { return None };
            Some(match fact {
                Fact::Hypothesis(_) => "hyp".into(),
                Fact::Assumption(_) => "assumption".into(),
                Fact::Lemma(_) => "lemma".into(),
                Fact::Equation(..) => "equation".into(),
                Fact::Law(law) => format!("{law:?}"),
            })
        },
    );
}

#[test]
fn the_longer_form_of_each_rule_occurs() {
    assert_labels("mutual lexicographic two-sided backward", |rule| match rule {
        Rule::Induct(parts) if parts.len() > 1 => Some("mutual".into()),
        Rule::Measure { measures, .. } if measures.len() > 1 => Some("lexicographic".into()),
        Rule::Linear(refutations) if refutations.len() > 1 => Some("two-sided".into()),
        Rule::Rewrite { backward: true, .. } => Some("backward".into()),
        _ => None,
    });
}

#[test]
fn the_longer_form_of_each_item_occurs() {
    let examples = examples();
    let totals = || examples.iter().flat_map(Certificate::totals);
    let members = || totals().flat_map(|total| &total.members);
    assert!(totals().any(|total| total.members.len() > 1));
    assert!(members().any(|member| member.measures.len() > 1));
    assert!(members().any(|member| member.domain.is_some()));
    let mut quantifiers = examples.iter().flat_map(Certificate::quantifiers);
    assert!(quantifiers.any(|quantifier| quantifier.bound.len() > 1));
}
