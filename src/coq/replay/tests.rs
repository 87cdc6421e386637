use std::time::{Duration, Instant};

use crate::Verdict;
use crate::coq::gallina::library::Library;
use crate::coq::script::Script;
use crate::coq::session::Session;
use crate::coq::translate::translate;

const PRELUDE: &str = r#"From Coq Require Import List Arith Lia. Import ListNotations.
    Set Default Goal Selector "!". Set Implicit Arguments."#;

/// The script for a statement, which Coq must accept as it is.
fn replayed(source: &str, statement: &str) -> Script {
    let mut session = Session::for_test(&format!("{PRELUDE}\n{source}"));
    let (header, start) = (format!("Theorem claim : {statement}."), session.mark());
    assert!(session.run(&header).unwrap().is_accepted());
    let mut library = Library::default();
    let sequent = library.sequent(&mut session).unwrap();
    session.back_to(start).unwrap();
    let translation = translate(&mut session, &mut library, &sequent, &[]).unwrap();

    let patience = Duration::from_secs(300);
    let options =
        crate::Options { timeout: patience, trusts_assumptions: true, ..Default::default() };
    let mut verdict = None;
    let query = crate::read("query.smt2", translation.query.as_bytes()).unwrap();
    crate::prove(query, &options, |answer| verdict = answer.verdict.ok()).unwrap();
    let Some(Verdict::Proved(evidence)) = verdict else { panic!("no certificate: {statement}") };

    let deadline = Instant::now() + patience;
    let script =
        super::replay(&mut session, evidence.certificate(), &translation, &header, deadline);
    let script = script.unwrap().expect("a proof");
    assert_eq!(session.mark(), start);
    let mut text = script.definitions.join("\n");
    for lemma in &script.lemmas {
        text += &format!("\nLemma {} : {}.\n{}\nQed.", lemma.name, lemma.statement, lemma.proof);
    }
    text += &format!("\n{header}\n{}\nQed.", script.proof);
    let reply = session.run(&text).unwrap();
    assert!(reply.is_accepted(), "{text}\n{reply:?}");
    script
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn arithmetic_is_left_to_lia() {
    let script =
        replayed("", "forall (A : Type) (p : A -> bool) l, length (filter p l) <= length l");
    assert!(script.lemmas.is_empty(), "{script:?}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn membership_needs_no_decidable_equality() {
    let source = "Fixpoint twice (A : Type) (l : list A) :=
        match l with [] => [] | x :: r => x :: x :: twice r end.";
    let script = replayed(source, "forall (A : Type) (x : A) l, In x (twice l) <-> In x l");
    assert!(script.proof.contains("induction l"), "{script:?}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn an_invariant_gets_a_helper_lemma() {
    let source = "Fixpoint put x l :=
          match l with [] => [x] | y :: r => if x <=? y then x :: l else y :: put x r end.
        Fixpoint order l := match l with [] => [] | x :: r => put x (order r) end.
        Inductive rising : list nat -> Prop :=
        | none : rising [] | one x : rising [x]
        | more x y r : x <= y -> rising (y :: r) -> rising (x :: y :: r).";
    let script = replayed(source, "forall l, rising (order l)");
    assert!(script.lemmas.iter().any(|lemma| lemma.statement.contains("put")), "{script:?}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn an_induction_on_a_derivation_is_on_the_hypothesis() {
    let source = "Inductive reaches : nat -> nat -> Prop :=
        | hop n : reaches n (S (S n))
        | chain a b c : reaches a b -> reaches b c -> reaches a c.";
    let script = replayed(source, "forall a b, reaches a b -> a < b");
    assert!(script.proof.contains("induction"), "{script:?}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_type_alias_does_not_hide_a_lemma() {
    let source = "Definition key := nat.
        Fixpoint gather (new l : list key) :=
          match new with [] => l | k :: r => gather r (l ++ [k]) end.";
    let script = replayed(source, "forall k new l, In k l -> In k (gather new l)");
    assert!(!script.proof.contains("unfold key"), "{script:?}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_derivation_makes_the_lemmas_of_parity_needless() {
    let source = "Inductive paired : nat -> Prop :=
        | nobody : paired 0 | couple n : paired n -> paired (S (S n)).";
    let script = replayed(source, "forall a b, paired a -> paired b -> paired (a + b)");
    assert!(script.lemmas.is_empty(), "{script:?}");
}
