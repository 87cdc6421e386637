//! The kernel accepts the certificate of whatever an attempt proves.

mod shortening;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use super::{atom, theorem};
use crate::induct::fixture::Fixture;
use crate::proof::{Fact, LemmaId, Proof, Provenance};

fn is_accepted(certificate: &str) -> bool {
    let sealed = equicert_kernel::seal(certificate);
    sealed.is_ok_and(|sealed| equicert_kernel::check(sealed.as_bytes()).is_ok())
}

#[track_caller]
fn checked(fixture: &mut Fixture, lemma: LemmaId) -> String {
    let certificate = theorem(&mut fixture.theory, lemma);
    assert!(is_accepted(&certificate), "{certificate}");
    certificate
}

/// The checked certificates of all the proofs that attempts find for a goal.
fn certificates(goal: &str) -> Vec<String> {
    let mut fixture = Fixture::new(goal);
    fixture.proofs(0).into_iter().map(|lemma| checked(&mut fixture, lemma)).collect()
}

#[test]
fn each_kind_of_step_is_written_and_accepted() {
    let goals = [
        ("refl", "forall a. app nil a = a"),
        ("reduce", "forall a. app nil a = a"),
        ("rewrite", "forall a. app a nil = a"),
        ("induct", "forall n l. add_up n l = n + sum l"),
        ("ring", "forall x y. (x + y) * (x - y) = x * x - y * y"),
        ("cases", "forall l. len (positives l) <= len l"),
        ("linear", "forall x y. x < y => 2 * x < 2 * y"),
        ("have", "forall a x y. x < y => (if x <= y then a else nil) = a"),
        ("inject", "forall x a b. cons x (rev a) = cons x (rev b) => rev a = rev b"),
        ("clash", "forall x a. cons x a = nil => sum a = x"),
        ("measure", "forall l. sum (swap l) = sum l"),
        ("measure", "forall i n. i <= n => steps i n = n - i"),
    ];
    for (step, goal) in goals {
        let written = certificates(goal).concat();
        assert!(written.contains(&format!("\n  ({step}")), "no {step} for {goal}:\n{written}");
    }
}

#[test]
fn an_induction_whose_hypothesis_is_unused_is_not_written() {
    let written = certificates("forall a. app nil a = a");
    assert_eq!(written.len(), 2);
    assert!(!written.concat().contains("(induct"));
}

#[test]
fn only_the_lemma_that_is_used_is_written_and_its_generalization_is_a_step() {
    let mut fixture = Fixture::new(
        "forall a. 0 <= len a; forall a. app a nil = a; forall a. app (rev a) nil = rev a",
    );
    for goal in 0..2 {
        let lemma = fixture.proofs(goal)[0];
        fixture.theory.lemmas[lemma.index()].provenance = Provenance::Generalization;
        fixture.theory.learn(Fact::Lemma(lemma), &fixture.goals[goal]);
    }
    let lemma = fixture.proofs(2)[0];
    let written = checked(&mut fixture, lemma);
    assert!(written.contains("(lemma $app_nil_r (forall"), "{written}");
    assert!(written.contains("(generalize"), "{written}");
    assert!(!written.contains("$len"), "{written}");
}

#[test]
fn the_certificate_of_a_wrong_proof_is_refused() {
    let mut fixture = Fixture::new("forall a. app a nil = a");
    let lemma = fixture.proofs(0)[0];
    let claim = fixture.goals[0].conclusion;
    fixture.theory.lemmas[lemma.index()].proof = Proof::reduce(claim.left, claim.right);
    assert!(!is_accepted(&theorem(&mut fixture.theory, lemma)));
}

#[test]
fn names_are_escaped_byte_by_byte() {
    assert_eq!(atom::name("a-b' (é)"), "$a-b'%20%28%C3%A9%29");
}

/// The text of a list over the variables `a`, `b` and `x`.
fn list() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "a", "b", "nil"][..]).prop_map(String::from);
    leaf.prop_recursive(2, 4, 2, |inner| {
        let function = select(&["cons x", "cons 1", "positives", "swap", "app b"][..]);
        (function, inner).prop_map(|(function, list)| format!("({function} {list})"))
    })
}

/// A claim about lists that is often true, under a premise that may be false.
fn goal() -> impl Strategy<Value = String> {
    let premises = ["", "0 < x =>", "L = R =>", "cons x L = cons 1 R =>", "len L < len R =>"];
    let conclusions = [
        "L = R",
        "app L nil = L",
        "sum (app L R) = sum R + sum L",
        "add_up x L = sum L + x",
        "len (positives L) <= len L",
        "len (swap L) = len L",
        "0 <= sum (positives L) || x < 0",
    ];
    let parts = (select(premises.to_vec()), select(conclusions.to_vec()), list(), list());
    parts.prop_map(|(premise, conclusion, left, right)| {
        let claim = format!("{premise} {conclusion}").replace('L', &left).replace('R', &right);
        format!("forall (a : List) (b : List) (x : Int). {claim}")
    })
}

#[test]
fn the_kernel_accepts_every_proof_of_a_random_goal() {
    const CASES: u32 = 100;
    let mut runner = TestRunner::new(ProptestConfig {
        cases: CASES,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    });
    let proved = std::cell::Cell::new(0);
    let outcome = runner.run(&goal(), |goal| {
        if !certificates(&goal).is_empty() {
            proved.set(proved.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(proved.get() >= CASES / 3, "only {} goals were proved", proved.get());
}
