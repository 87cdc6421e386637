//! From a statement in a live Coq to a script that Coq accepts.

use std::time::{Duration, Instant};

use super::Stated;
use crate::coq::gallina::library::Library;
use crate::coq::script::Script;
use crate::coq::session::Session;
use crate::coq::translate::translate;
use crate::{Options, Verdict};

const PATIENCE: Duration = Duration::from_secs(120);
const LISTS: &str = "Require Import List. Import ListNotations.
    Fixpoint turn {A} (l acc : list A) := match l with [] => acc | x :: t => turn t (x :: acc) end.";

/// The script for `Theorem t <binders> : <claim>`, which is then run as it would be in a file.
fn script(source: &str, binders: &str, claim: &str) -> Script {
    let session = &mut Session::for_test(&format!("Require Import Lia. {source}"));
    session.set_limit(PATIENCE);
    let start = session.mark();
    let closed =
        if binders.is_empty() { claim.into() } else { format!("forall {binders}, {claim}") };
    assert!(session.run(&format!("Goal {closed}.")).unwrap().is_accepted());
    let library = &mut Library::default();
    let sequent = library.sequent(session).unwrap();
    session.back_to(start).unwrap();
    let translation = translate(session, library, &sequent, &[]).unwrap();
    let query = crate::read("query.smt2", translation.query.as_bytes()).unwrap();
    let mut verdict = None;
    let options = Options { timeout: PATIENCE, ..Options::default() };
    crate::prove(query, &options, |answer| verdict = answer.verdict.ok()).unwrap();
    let Some(Verdict::Proved(evidence)) = verdict else { panic!("{}", translation.query) };

    let header = format!("Theorem t {binders} : {claim}.");
    let (certificate, deadline) = (evidence.certificate(), Instant::now() + PATIENCE);
    let script = super::prove(session, certificate, &translation, &sequent, &header, deadline);
    let script = script.unwrap().expect("a script");
    assert_eq!(session.mark(), start);
    let mut sentences = script.definitions.clone();
    sentences.extend(script.lemmas.iter().map(|lemma| Stated::Lemma(lemma.clone()).text()));
    let file = format!("{}\n{header}\n{}\nQed.", sentences.join("\n"), script.proof);
    let reply = session.run(&file).unwrap();
    assert!(reply.is_accepted(), "{file}\n{reply:?}");
    println!("{file}");
    script
}

fn all_proofs(script: &Script) -> String {
    script.lemmas.iter().map(|lemma| &*lemma.proof).chain([&*script.proof]).collect()
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn the_library_is_cited_and_terms_are_plain() {
    let script = script(LISTS, "", "forall A (l m : list A), turn l m ++ [] = rev l ++ m");
    let proofs = all_proofs(&script);
    assert!(proofs.contains("app_nil_r") && !proofs.contains("@cons"), "{proofs}");
    assert!(script.lemmas.iter().all(|lemma| !lemma.statement.contains('@')));
    assert_eq!(script.lemmas[0].name, "t_aux1");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn binders_may_stand_before_the_colon_and_after_a_premise() {
    let source = format!("{LISTS} Set Implicit Arguments. Set Default Goal Selector \"!\".");
    let claim = "length l = n -> forall acc, length (turn l acc) = n + length acc";
    script(&source, "(n : nat) A (l : list A)", claim);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn an_opaque_function_is_unfolded_by_conversion() {
    let source = format!("{LISTS} Opaque turn.");
    let script = script(&source, "", "forall l acc : list bool, turn l acc = rev l ++ acc");
    assert!(all_proofs(&script).contains("change"));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_comparison_follows_from_its_test() {
    let source = "Require Import List.";
    script(source, "", "forall (p : nat -> bool) l, length (filter p l) <= length l");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn integers_need_no_import() {
    let source = "Fixpoint sum n := match n with 0 => 0 | S k => n + sum k end.";
    script(source, "", "forall n, 2 * sum n = n * S n");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_nested_datatype_gets_an_induction_principle() {
    let source = "Require Import List. Inductive tree A := Node (x : A) (sub : list (tree A)).
        Fixpoint copy {A} (t : tree A) := match t with Node _ x s => Node A x (map copy s) end.";
    let script = script(source, "", "forall A (t : tree A), copy t = t");
    assert!(script.definitions.concat().contains("fix "));
}
