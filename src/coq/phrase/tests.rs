//! Statements go from a live Coq through the translation and the search, and back.

use std::time::Duration;

use super::advice::{advise, in_gallina};
use super::counterexample::confirm;
use super::{Phrases, in_user_notation};
use crate::coq::dictionary::Translation;
use crate::coq::gallina::library::Library;
use crate::coq::gallina::syntax::Sequent;
use crate::coq::session::Session;
use crate::coq::translate::translate;
use crate::{Options, Verdict};

const LISTS: &str = "From Coq Require Import List Arith ZArith Permutation. Import ListNotations.";
/// What a search may spend on a statement. Unlike time, it is the same on every machine.
const WORK: u64 = 3_000_000;

fn start(definitions: &str) -> Session {
    let mut session = Session::for_test(&format!("{LISTS} {definitions}"));
    session.set_limit(Duration::from_secs(60));
    session
}

fn translated(session: &mut Session, claim: &str) -> (Sequent, Translation) {
    let mark = session.mark();
    assert!(session.run(&format!("Goal {claim}.")).unwrap().is_accepted(), "{claim}");
    let mut library = Library::default();
    let sequent = library.sequent(session).unwrap();
    let translation = translate(session, &mut library, &sequent, &[]).unwrap();
    session.back_to(mark).unwrap();
    (sequent, translation)
}

fn search(translation: &Translation) -> Verdict {
    let query = crate::read("test.smt2", translation.query.as_bytes()).unwrap();
    let timeout = Duration::from_secs(600);
    let options = Options { threads: 1, work: WORK, timeout, ..Options::default() };
    let mut verdict = None;
    crate::prove(query, &options, |answer| verdict = Some(answer.verdict.unwrap())).unwrap();
    verdict.unwrap()
}

/// The claim after its translation into a query and back.
fn restated(session: &mut Session, claim: &str) -> String {
    let (_, translation) = translated(session, claim);
    let (_, goal) = translation.query.rsplit_once("(prove ").unwrap();
    let statement = in_gallina(&translation, goal.trim_end().strip_suffix(')').unwrap());
    in_user_notation(session, &statement.expect(claim)).unwrap()
}

/// The values that Coq confirms against `claim`, from a refutation of `refuted`.
fn confirmed(session: &mut Session, refuted: &str, claim: &str) -> Option<String> {
    let (_, translation) = translated(session, refuted);
    let (sequent, _) = translated(session, claim);
    let Verdict::Refuted(evidence, ..) = search(&translation) else { panic!("{refuted}") };
    let (certificate, dictionary) = (evidence.certificate(), &translation.dictionary);
    let before = session.mark();
    let bindings =
        confirm(session, &mut Library::default(), &sequent, certificate, dictionary).unwrap();
    assert_eq!(session.mark(), before);
    let shown = bindings?.into_iter().map(|it| format!("{} := {}", it.name, it.value));
    Some(shown.collect::<Vec<_>>().join(", "))
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_statement_comes_back_as_a_person_wrote_it() {
    let mut session = start("Definition small (A : Set) (x : A) := x.");
    for claim in [
        "forall (A : Type) (x : A) (l : list A), ~ In x l -> l <> [x]",
        "forall a b : nat, a < b -> a <= b /\\ (a = 0 \\/ Nat.even b = true)",
        "forall (A : Type) (P : A -> Prop) (l : list A), Forall P l -> exists x : A, P x",
        "forall P Q : Prop, P -> P <-> Q",
        "forall (f : nat -> bool) (l : list nat), filter f l = l",
        "forall (n : nat) (l : list nat), Forall (fun x : nat => x < n) l",
        "forall (n : nat) (l : list nat), map (Init.Nat.add n) l = l",
        "forall a b : Z, (a < b)%Z -> (a * -3)%Z = (b / 2)%Z",
        "forall l : list nat, match l with | [] => 0 | x :: _ => x end = 1",
        "forall (A : Set) (x : A), small A x = x",
    ] {
        assert_eq!(restated(&mut session, claim), claim);
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_text_that_coq_would_misread_is_not_kept() {
    let mut session = start("Notation \"a +++ b\" := (Nat.mul a b) (at level 50, only printing).");
    let product = "forall n : nat, @eq nat (Nat.mul n n) n";
    assert_eq!(in_user_notation(&mut session, product).unwrap(), product);
    let empty = in_user_notation(&mut session, "@eq _ (@rev nat (@nil nat)) (@nil nat)");
    assert_eq!(empty.unwrap(), "@rev nat [] = []");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn coq_accepts_the_lemmas_and_definitions_of_a_proof() {
    let mut session = start(
        "Open Scope Z_scope.
         Inductive tree (A : Type) := leaf | node (l : tree A) (x : A) (r : tree A).
         Fixpoint items {A} (t : tree A) := match t with
           leaf _ => [] | node _ l x r => items l ++ x :: items r end.
         Fixpoint mirror {A} (t : tree A) := match t with
           leaf _ => leaf A | node _ l x r => node A (mirror r) x (mirror l) end.
         Fixpoint triangle n := match n with O => O | S m => (n + triangle m)%nat end.
         Fixpoint evens {A} (l : list A) := match l with x :: _ :: t => x :: evens t | _ => l end.",
    );
    let mut stated = 0;
    for claim in [
        "forall A (t : tree A), items (mirror t) = rev (items t)",
        "forall n, (2 * triangle n = n * (n + 1))%nat",
        "forall A (l : list A), (length (evens l) <= length l)%nat",
    ] {
        let (_, translation) = translated(&mut session, claim);
        let Verdict::Proved(evidence) = search(&translation) else { panic!("{claim}") };
        let certificate = evidence.certificate();
        let phrases = Phrases::new(certificate, &translation.dictionary);
        let mut sentences = phrases.definitions().unwrap();
        for lemma in certificate.lemmas() {
            let statement = phrases.statement(&certificate[lemma].statement).unwrap();
            assert!(!statement.contains("BinInt"), "{statement}");
            sentences.push(format!("Check ({statement} : Prop)."));
            stated += 1;
        }
        let reply = session.ask(&sentences.join("\n")).unwrap();
        assert!(reply.is_accepted(), "{sentences:?} {reply:?}");
    }
    assert!(stated > 0);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn coq_confirms_counterexamples() {
    let mut session = start(
        "Require Import Coq.Bool.Bool. Definition fee n := 3 + n. Opaque fee.
         Definition commutes (f : nat -> nat -> nat) := forall a b, f a b = f b a.",
    );
    for (claim, values) in [
        ("forall n, fee n = n", "n := 0"),
        ("forall A (l : list A), l <> [] -> length l = 0", "A := nat, l := [0]"),
        ("forall z, (0 <= z)%Z", "z := (-1)%Z"),
        ("forall P Q : Prop, P \\/ Q -> P", "P := False, Q := True"),
        ("forall l : list nat, NoDup (l ++ l)", "l := [0]"),
        ("forall l : list nat, Permutation (l ++ l) l", "l := [0]"),
    ] {
        assert_eq!(confirmed(&mut session, claim, claim).as_deref(), Some(values), "{claim}");
    }
    for claim in [
        "forall (f : nat -> nat) a b, f a = f b",
        "forall a b, reflect (a < b) (a <=? b)",
        "commutes Nat.sub",
        "forall A (P : A -> Prop) l, Exists P l -> Forall P l",
    ] {
        assert!(confirmed(&mut session, claim, claim).is_some(), "{claim}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_counterexample_gives_values_to_the_variables_of_sections() {
    let mut session = start(
        "Module M. Section Outer. Variable A : Type. Variable unused : nat.
         Hypothesis positive : 0 < 1.
         Inductive box := empty | full (x : A).
         Section Inner. Variable weight : A -> nat.
         Definition load b := match b with empty => 0 | full x => weight x end.",
    );
    let claim = "forall b, load b = 0";
    let values = confirmed(&mut session, claim, claim).unwrap();
    let start = "A := nat, unused := 0, weight := fun _ : nat => 1, b := full nat ";
    assert!(values.starts_with(start), "{values}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn values_that_do_not_refute_the_statement_are_not_confirmed() {
    let mut session = start("Parameter rate : nat -> nat.");
    assert_eq!(confirmed(&mut session, "forall n, n + 1 = n", "forall n, n + 0 = n"), None);
    let open = "forall n, rate n = 0";
    assert_eq!(confirmed(&mut session, open, open), None);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn advice_is_in_the_users_notations() {
    let mut session = start("");
    let (_, translation) = translated(&mut session, "forall A (l : list A), rev (rev l) = l");
    let formula = "(forall ((l list_A)) (= (app l nil) l))";
    let stuck = crate::Stuck {
        reason: crate::Reason::Timeout,
        subgoal: Some("(forall ((l list_A)) (=> (= (rev l) nil) false))".into()),
        conjectures: vec![formula.into(), "(= cut ...".into()],
        not_seen_to_terminate: Vec::new(),
    };
    let advice = advise(&mut session, &translation, &stuck).unwrap();
    assert_eq!(advice.stuck_goal.unwrap(), "forall (A : Type) (l : list A), rev l = [] -> False");
    assert_eq!(advice.conjectures, ["forall (A : Type) (l : list A), l ++ [] = l"]);
}
