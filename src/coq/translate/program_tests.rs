//! Programs are translated from a live Coq, and the search judges what the queries mean.

use super::translate;
use crate::coq::dictionary::Translation;
use crate::coq::gallina::library::{Failure, Library};
use crate::coq::session::Session;
use crate::{Options, Verdict};

fn translation(session: &mut Session, claim: &str) -> Result<Translation, Failure> {
    let mark = session.mark();
    let reply = session.run(&format!("Goal {claim}.")).unwrap();
    assert!(reply.is_accepted(), "{claim}: {reply:?}");
    let mut library = Library::default();
    let sequent = library.sequent(session).unwrap();
    let translation = translate(session, &mut library, &sequent, &[]);
    for text in translation.iter().flat_map(|it| it.dictionary.symbols.values()).map(|it| &it.text)
    {
        let types = translation.iter().flat_map(|it| &it.dictionary.type_variables);
        let binders: String = types.map(|name| format!("({name} : Type) ")).collect();
        let reply = session.ask(&format!("Check fun {binders}(_ : Type) => {text}.")).unwrap();
        assert!(reply.is_accepted(), "{text}: {reply:?}");
    }
    session.back_to(mark).unwrap();
    translation
}

fn verdict(text: &str) -> Verdict {
    let query = crate::read("query.smt2", text.as_bytes());
    let query = query.unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut verdicts = Vec::new();
    crate::prove(query, &Options::default(), |answer| verdicts.push(answer.verdict)).unwrap();
    verdicts.remove(0).unwrap()
}

/// Each claim must be proved, or refuted if it is listed as false.
fn check(source: &str, true_claims: &[&str], false_claims: &[&str]) {
    let mut session = Session::for_test(source);
    for claim in true_claims.iter().chain(false_claims) {
        let text = translation(&mut session, claim).expect(claim).query;
        let is_right = match verdict(&text) {
            Verdict::Proved(_) => true_claims.contains(claim),
            Verdict::Refuted(..) => false_claims.contains(claim),
            _ => false,
        };
        assert!(is_right, "{claim}\n{text}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn polymorphic_functions_and_closures() {
    check(
        "Require Import List. Definition id' := nat.
         Definition update (f : id' -> nat) k v := fun j => if Nat.eqb k j then v else f j.
         Definition twice {A} (f : A -> A) x := f (f x).",
        &[
            "forall A (l' : list A), l' ++ nil = l'",
            "forall A B (f : A -> B) l, length (map f l) = length l",
            "forall f k v, update (update f k 0) k v k = v",
            "forall n, twice twice S n = 4 + n",
            "forall (l : list id') n, map (fun x => n + x) l = map (Nat.add n) l",
            "forall (f : nat -> nat -> nat) a b, fst (f a, b) b = f a b",
        ],
        &["forall l : list nat, rev l = l"],
    );
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn nested_and_mutual_recursion_is_structural() {
    let source = "Require Import List. Inductive rose := Node (kids : list rose).
        Fixpoint size t := match t with Node l => S (list_sum (map size l)) end.
        Fixpoint count t := match t with Node l =>
          S ((fix go l := match l with nil => 0 | x :: r => count x + go r end) l) end.
        Fixpoint ev n := match n with 0 => true | S k => od k end
        with od n := match n with 0 => false | S k => ev k end.";
    check(source, &["forall t, size t = count t", "forall n, ev n = negb (od n)"], &[]);
    let claim = "forall l, size (Node l) = S (list_sum (map size l))";
    let symbols = translation(&mut Session::for_test(source), claim).unwrap().dictionary.symbols;
    assert_eq!(symbols["map"].text, "(@map (@rose) (@nat) (@size))");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn integers_compute_as_in_coq() {
    let source = "Require Import ZArith. Open Scope Z_scope.
        Definition digit z := match z with 0 => 5 | 1 => 6 | 6 => 7 | -2 => 8 | _ => z end.";
    let mut session = Session::for_test(source);
    let mut claims = Vec::new();
    let binary = "Z.div Z.modulo Z.quot Z.rem Z.max Z.min Z.pow Z.compare Z.geb";
    let unary = "digit Z.abs Z.sgn Z.div2 Z.odd Z.to_nat Z.abs_nat Z.to_N";
    let pairs = ["7 2", "(-7) 2", "7 (-2)", "(-7) (-2)", "7 0"];
    let singles = ["0", "1", "6", "(-2)", "(-3)"];
    for (functions, arguments) in [(binary, pairs), (unary, singles)] {
        for function in functions.split(' ') {
            let equations = arguments.map(|arguments| {
                let reply = session.run(&format!("Compute {function} {arguments}.")).unwrap();
                let printed = reply.accepted().unwrap();
                format!("{function} {arguments} {}", printed.split(':').next().unwrap().trim())
            });
            claims.push(equations.join(" /\\ "));
        }
    }
    let claims: Vec<&str> = claims.iter().map(String::as_str).collect();
    check(source, &claims, &["forall x y, 0 <= x mod y"]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn decisions_are_booleans_and_proofs_are_erased() {
    check(
        "Require Import Arith List String.
         Definition before (n : nat) (_ : n <> 0) := pred n.
         Definition down n := match Nat.eq_dec n 0 with left _ => 0 | right p => S (before n p) end.",
        &[
            "forall x l, count_occ Nat.eq_dec (x :: l) x = S (count_occ Nat.eq_dec l x)",
            "forall s, (if string_dec s s then String.eqb \"a\" \"b\" else true) = false",
        ],
        &["forall n, (if Nat.eq_dec n 1 then 0 else n) = n"],
    );
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn functions_that_are_compared_become_an_unknown_sort() {
    let mut session = Session::for_test(
        "Definition set (s : nat -> nat) k := fun j => if Nat.eqb k j then 1 else s j.
         Definition step s k := match k with 0 => None | S k => Some (set s k) end.",
    );
    let claim = "forall s t k, step s (S k) = Some t -> t k = 1";
    let text = translation(&mut session, claim).unwrap().query;
    assert!(text.contains("(declare-sort nat_to_nat 0)"), "{text}");
    assert!(matches!(verdict(&text), Verdict::Proved(_)), "{text}");
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_users_own_names_are_not_the_librarys() {
    check(
        "Inductive bool := true | false. Definition andb (a b : bool) := a.",
        &["forall b, andb true b = true"],
        &["forall a b, andb a b = andb b a"],
    );
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn dependent_and_coinductive_types_are_named() {
    let mut session = Session::for_test(
        "Inductive vector : nat -> Type := Nil : vector 0 | One : vector 1.
         CoInductive stream := More (n : nat) (s : stream).",
    );
    for (claim, construct) in [
        ("forall v : vector 0, v = Nil", "the dependent type `vector`"),
        ("forall s, More 0 s = s", "the coinductive type `stream`"),
    ] {
        assert_eq!(translation(&mut session, claim).unwrap_err().to_string(), construct);
    }
}
