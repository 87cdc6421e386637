//! Each kind of shortening, on lemmas that are proved in turn. The kernel checks every result.

use super::development::Development;
use super::{Retries, descriptive_name, inline, merge, premises, shortened};
use crate::induct::fixture::Fixture;
use crate::proof::{Fact, LemmaId};

/// Proves the theorems with those before them as rules. The last is the goal.
fn development(theorems: &[&str]) -> Development {
    let theorems = theorems.iter().enumerate().map(|(at, it)| format!("Theorem t{at} : {it}"));
    let mut fixture = Fixture::new(&theorems.collect::<Vec<_>>().join(";\n"));
    let mut goal = LemmaId::new(0);
    for (at, statement) in fixture.goals.clone().iter().enumerate() {
        goal = fixture.proofs(at)[0];
        fixture.theory.learn(Fact::Lemma(goal), statement);
    }
    Development { theory: fixture.theory, goal, descents: Vec::new() }
}

/// The certificate's text, once the kernel has accepted it.
fn checked(mut development: Development) -> String {
    development.renumber();
    let draft = crate::certify::theorem(&mut development.theory, development.goal);
    let sealed = equicert_kernel::seal(&draft).unwrap();
    equicert_kernel::check(sealed.as_bytes()).unwrap();
    draft
}

fn lemma_count(development: &Development) -> usize {
    development.in_order().len() - 1
}

const SUM_APP: &str = "forall a b. sum (app a b) = sum a + sum b";
const SUM_REV: &str = "forall a. sum (rev a) = sum a";

#[test]
fn a_premise_that_only_the_hypothesis_asks_for_goes_with_its_variable() {
    let mut development = development(&["forall a c. 0 < sum c => app a nil = a"]);
    let lemma = development.goal;
    // Only a lemma that is not the goal may change.
    development.goal = development.theory.record(development.lemma(lemma).clone());
    let statement = development.lemma(lemma).statement.clone();
    let instance = development.theory.program.vars(&statement.vars);
    let given = statement.premises.iter().copied().map(crate::proof::Proof::hypothesis).collect();
    let goal = development.goal;
    development.lemma_mut(goal).proof =
        crate::proof::Proof::using(statement.conclusion, Fact::Lemma(lemma), &instance, given);
    premises::drop_unused(&mut development);
    let stronger = &development.lemma(lemma).statement;
    assert_eq!((stronger.premises.len(), stronger.vars.len()), (0, 1));
    assert_eq!(development.lemma(goal).statement, statement);
    checked(development);
}

#[test]
fn an_instance_of_a_later_lemma_is_merged_and_inlined() {
    let special = "forall a x. sum (app a (cons x nil)) = sum a + sum (cons x nil)";
    let goal = "forall a b. sum (app (rev a) b) = sum a + sum b";
    let mut development = development(&[special, SUM_REV, SUM_APP, goal]);
    let special = LemmaId::new(0);
    assert!(development.in_order().contains(&special));
    merge::merge_instances(&mut development);
    inline::inline_single_steps(&mut development);
    assert!(!development.in_order().contains(&special));
    checked(development);
}

#[test]
fn a_goal_that_restates_its_lemma_takes_its_place() {
    let found = development(&["forall a. app a nil = a", "forall b. b = app b nil"]);
    assert_eq!(lemma_count(&found), 1);
    let short = shortened(&found.theory, found.goal, &[], Retries::Brief { seed: 0 });
    assert_eq!(lemma_count(&short), 0);
    checked(short);
}

#[test]
fn variables_are_named_as_in_the_definitions() {
    let found = development(&["forall p q. sum (app p q) = sum p + sum q", SUM_REV]);
    let text = checked(shortened(&found.theory, found.goal, &[], Retries::Brief { seed: 0 }));
    let text: String = text.split('#').map(|it| it.trim_start_matches(char::is_numeric)).collect();
    assert!(text.contains("(lemma $sum_app (forall (?a ?b)"), "{text}");
    assert!(text.contains("(induct ?a () (() (?h ?t)))"), "{text}");
}

#[test]
fn lemmas_are_named_by_their_shape() {
    for (statement, name) in [
        ("forall a b. app a b = app b a", "app_comm"),
        ("forall a b c. app a (app b c) = app (app a b) c", "app_assoc"),
        ("forall a b c. app a (app b c) = app b (app a c)", "app_left_comm"),
        ("forall a. app a nil = a", "app_nil_r"),
        ("forall a. rev (rev a) = a", "rev_involutive"),
        ("forall a. 0 <= len a", "len_nonneg"),
        ("forall a. len (positives a) <= len a", "len_positives_le"),
        (SUM_REV, "sum_rev"),
    ] {
        let fixture = Fixture::new(&format!("Theorem t : {statement}"));
        assert_eq!(descriptive_name(&fixture.theory.program, fixture.goals[0].conclusion), name);
    }
}

#[test]
fn the_first_example_cites_only_the_lemmas_that_it_needs() {
    let source = include_bytes!("../../examples/sum_rev_sort.eq");
    let query = crate::read("sum_rev_sort.eq", source).unwrap();
    let mut answers = Vec::new();
    crate::prove(query, &crate::Options::default(), |answer| answers.push(answer)).unwrap();
    let Ok(crate::Verdict::Proved(evidence)) = &answers[0].verdict else { panic!("not proved") };
    assert_eq!(evidence.certificate().lemmas().count(), 2, "{}", evidence.text());
}
