//! Statements with connectives and inductive predicates, from a live Coq to a verdict.

use crate::coq::dictionary::{SymbolKind, Translation};
use crate::coq::facts::relevant;
use crate::coq::gallina::library::Library;
use crate::coq::gallina::syntax::Name;
use crate::coq::session::Session;
use crate::{Options, Verdict};

const SOURCE: &str = "
    From Coq Require Import List Permutation. Import ListNotations.
    Inductive even : nat -> Prop := even_0 : even 0 | even_2 n : even n -> even (S (S n)).
    Inductive rising : list nat -> Prop :=
    | rising_0 : rising []
    | rising_1 x : rising [x]
    | rising_2 x y l : x <= y -> rising (y :: l) -> rising (x :: y :: l).
    Inductive grows : list nat -> list nat -> Prop :=
    | grows_push x l : grows l (x :: l)
    | grows_twice a b c : grows a b -> grows b c -> grows a c.
    Fixpoint double n := match n with 0 => 0 | S k => S (S (double k)) end.
    Definition All := forall (A : Type) (x : A), In x [x].
    Lemma double_S : forall n, double (S n) = S (S (double n)). Proof. reflexivity. Qed.
    Lemma aside : forall l : list nat, rev l = rev l. Proof. reflexivity. Qed.";

/// With the facts that are relevant, if `earlier` is given.
fn translated(claim: &str, earlier: Option<&[Name]>) -> Translation {
    let mut session = Session::for_test(&format!("{SOURCE} Goal {claim}."));
    let mut library = Library::default();
    let sequent = library.sequent(&mut session).unwrap();
    let facts = earlier.map(|names| relevant(&mut session, &mut library, &sequent, names));
    super::translate(&mut session, &mut library, &sequent, &facts.unwrap_or_default()).unwrap()
}

fn verdict(translation: &Translation) -> Verdict {
    let query = crate::read("goal.smt2", translation.query.as_bytes()).unwrap();
    let options = Options { trusts_assumptions: true, ..Options::default() };
    let mut verdicts = Vec::new();
    crate::prove(query, &options, |answer| verdicts.push(answer.verdict)).unwrap();
    verdicts.remove(0).unwrap()
}

fn proved(claim: &str) -> Translation {
    let translation = translated(claim, None);
    assert!(matches!(verdict(&translation), Verdict::Proved(_)), "{}", translation.query);
    translation
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn connectives_and_orders_keep_their_meaning() {
    proved("forall (P : Prop) n, (P /\\ n > 0 <-> P /\\ exists m, n = S m) /\\ ~ n < 0");
    let wrong = translated("forall n m, n >= m -> m < n", None);
    assert!(matches!(verdict(&wrong), Verdict::Refuted(..)));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_statement_given_by_name_may_quantify_over_types() {
    assert_eq!(proved("All").dictionary.type_variables, ["A"]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn structural_rules_make_a_function() {
    for claim in [
        "forall n, even (double n)",
        "forall x l, rising (x :: l) -> rising l",
        "forall A (P : A -> Prop) l m, Forall P (l ++ m) -> Forall P m",
    ] {
        assert!(proved(claim).dictionary.facts.is_empty());
    }
    let wrong = translated("forall x l, rising l -> rising (x :: l)", None);
    assert!(matches!(verdict(&wrong), Verdict::Refuted(..)));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn other_rules_are_asserted_and_a_premise_has_a_derivation() {
    let by_rules = proved("forall x l m, grows l m -> grows l (x :: m)");
    assert_eq!(by_rules.dictionary.facts["grows_push"], "(@grows_push)");
    let by_induction = proved("forall a b, grows a b -> b <> []");
    let mut symbols = by_induction.dictionary.symbols.values();
    assert!(symbols.any(|symbol| symbol.kind == SymbolKind::Derivation));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_permutation_is_counted_only_where_it_is_to_be_shown() {
    let shown = proved("forall (x y : nat) l, Permutation (x :: y :: l) (y :: x :: l)");
    assert_eq!(shown.dictionary.unfoldings.len(), 1);
    let given = proved("forall l m : list nat, Permutation l m -> length l = length m");
    assert!(given.dictionary.unfoldings.is_empty());
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn facts_speak_of_the_goals_functions_at_its_types() {
    let earlier = ["double_S".into(), "aside".into()];
    let claim = "forall n, [double n] ++ [] = [double n]";
    let facts = translated(claim, Some(&earlier)).dictionary.facts;
    assert_eq!(facts["app_nil_r"], "(@app_nil_r (@nat))");
    assert!(facts.contains_key("double_S") && !facts.contains_key("aside"));
}
