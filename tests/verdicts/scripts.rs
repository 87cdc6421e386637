//! Scopes, dialects and commands of SMT-LIB scripts as solvers and other tools write them.

use equicert::{Options, Verdict};

use crate::support::{not_proved, not_refuted, proved, refuted};

/// Whether each goal of a whole script is proved or refuted.
fn proofs(script: &[u8]) -> Vec<bool> {
    let query = equicert::read("script.smt2", script).unwrap_or_else(|error| panic!("{error}"));
    let mut found = Vec::new();
    let receive = |answer: equicert::Answer| match answer.verdict {
        Ok(Verdict::Proved(_)) => found.push(true),
        Ok(Verdict::Refuted(..)) => found.push(false),
        other => panic!("{other:?}"),
    };
    equicert::prove(query, &Options::default(), receive).unwrap();
    found
}

#[test]
fn a_field_of_a_standard_pattern_is_a_variable() {
    let is_one =
        |field| format!("(define-fun one ((n Nat)) Bool (match n (((s {field}) true) (_ false))))");
    proved(&format!("{} (prove (one (s (s z))))", is_one("z")), &[]);
    proved(&format!("{} (prove (not (one (s (s z)))))", is_one("(z)")), &[]);
    proved("(prove (= 2 (match (s (s z)) (((s z) 1) ((s (s z)) 2) (other 3)))))", &[]);
}

#[test]
fn an_underscore_between_bars_is_a_symbol() {
    refuted("(define-fun |_| () Int 0) (prove (forall ((|_| Int)) (= |_| 0)))", &[]);
    proved(
        "(define-fun |_| () Nat z) (prove (match (s (s z)) (((s _) (= |_| z)) (z false))))",
        &[],
    );
}

#[test]
fn symbols_keep_their_bytes() {
    let differ = |a: &[u8], b: &[u8]| {
        let parts: [&[u8]; 9] =
            [b"(prove (forall ((|", a, b"| Int) (|", b, b"| Int)) (= |", a, b"| |", b, b"|)))"];
        proofs(&parts.concat()) == [false]
    };
    assert!(differ(b"a\rb", b"a\nb") && differ(b"a\r\nb", b"a\nb"));
    assert!(differ("é".as_bytes(), b"\xe9"));
    assert_eq!(proofs(b"; a comment\r(assert false)\r(check-sat)"), [true]);
}

#[test]
fn names_mean_what_they_meant_where_they_stand() {
    let later = "(define-fun abs ((x Int)) Int x)";
    refuted(&format!("(prove (forall ((x Int)) (= (abs x) x))) {later}"), &[]);
    let named = "(define-fun claim () Bool (forall ((x Int)) (= (abs x) x)))";
    refuted(&format!("{named} {later} (assert (not claim))"), &[]);
    proved(&format!("(declare-const k Int) (assert (< (abs k) 1)) {later} (prove (= k 0))"), &[]);
}

#[test]
fn a_type_parameter_of_the_goal_hides_no_sort_elsewhere() {
    let two = "(forall ((x a) (y a) (w a)) (not (distinct x y w)))";
    proved(
        &format!("(define-sort a () Bool) (define-fun two () Bool {two}) (prove (par (a) two))"),
        &[],
    );
    proved(
        "(define-sort a () Bool) (assert (exists ((x a) (y a) (w a)) (distinct x y w)))
         (prove (par (a) (forall ((x a) (y a)) (= x y))))",
        &[],
    );
}

#[test]
fn a_denial_at_every_type_is_not_refuted_at_one() {
    not_refuted("(assert (par (a) (not (forall ((x a) (y a)) (= x y)))))");
    proved("(assert (par (a) (not (forall ((x a)) (= x x)))))", &[]);
}

#[test]
fn an_underscore_applies_a_value_and_instantiates_a_polymorphic_name() {
    refuted("(prove (forall ((f (-> Int Int)) (x Int) (y Int)) (= (_ f x) (_ f y))))", &[]);
    proved("(declare-const c (par (a) a)) (prove (= (_ c Int) (as c Int)))", &[]);
}

#[test]
fn arrows_associate_to_the_right() {
    proved(
        "(define-fun both ((f (-> Int Int Int))) Int (@ f 1 2))
         (define-fun minus ((a Int) (b Int)) Int (- a b))
         (prove (forall ((g (-> Int (-> Int Int))))
           (and (= (both g) (@ (@ g 1) 2))
                (= (both minus) (both (lambda ((x Int) (y Int)) (- x y))) (- 1)))))",
        &[],
    );
}

#[test]
fn scopes_open_and_close_as_the_standard_says() {
    let zero = "(declare-fun f (Int) Int) (prove (= (f 0) 0))";
    proved(&format!("{zero} (push 0) (assert (forall ((x Int)) (= (f x) x)))"), &[]);
    let script = b"(set-option :global-declarations true) (push 70000) (declare-const n Int)
        (assert (! (> n 0) :named positive)) (check-sat-assuming ((< n 0))) (pop 70000)
        (check-sat-assuming ((< n 0))) (reset-assertions)
        (assert (< n 0)) (check-sat-assuming (positive)) (check-sat)";
    assert_eq!(proofs(script), [true, false, true, false]);
}

#[test]
fn a_label_defines_its_name() {
    proved("(declare-const x Int) (assert (> (! (+ x 1) :named y) 0)) (prove (> y 0))", &[]);
    proved("(assert (! (not (= (size tip) 0)) :named size))", &[]);
    not_proved(
        "(define-fun x () Int 0) (assert (let ((x 1)) (! (> x 0) :named q)))
         (assert (forall ((y Int)) (or q (< y y)))) (prove false)",
    );
}

#[test]
fn a_script_without_an_evident_goal_asks_for_a_contradiction() {
    assert_eq!(proofs(b"(assert (forall ((x Int)) (> x 0))) (check-sat)"), [true]);
    assert_eq!(proofs(b"(check-sat) (reset) (assert false) (check-sat)"), [false, true]);
    let axiom = "(declare-fun f (Int) Int) (assert (forall ((x Int)) (= (f x) x))) (check-sat)";
    assert_eq!(
        proofs(format!("{axiom} (assert (not (= (f 1) 1))) (check-sat)").as_bytes()),
        [true]
    );
}

#[test]
fn overloaded_names_are_told_apart_by_type() {
    proved(
        "(declare-datatype Bits ((end) (put (first Bool) (rest Bits))))
         (define-fun-rec sum ((r Bits)) Int (match r ((end 0) ((put x t) (+ 1 (sum t))))))
         (prove (and (= (sum (put true end)) 1) (= (sum (put 7 end)) 7) (first (put true end))
                     ((_ is end) (as end Row)) (is-put (rest (put 1 (put 2 end))))))",
        &[],
    );
}

#[test]
fn the_later_of_two_binders_wins() {
    proved("(prove (forall ((x Int) (x Bool)) (or x (not x))))", &[]);
    proved("(prove (let ((u 1) (u 2)) (= u 2)))", &[]);
}

#[test]
fn divisibility_is_read() {
    proved("(prove (forall ((n Int)) ((_ divisible 3) (* 6 n))))", &[]);
    refuted("(prove (forall ((n Int)) ((_ divisible 4) (* 6 n))))", &[]);
}

#[test]
fn every_spelling_of_a_polymorphic_definition_is_read() {
    for definition in [
        "(define-fun id (par (a) (((x a)) a)) x)",
        "(define-fun id (par (a) ((x a)) a x))",
        "(define-fun (par (a) (id ((x a)) a x)))",
        "(define-fun id :source Prelude.id :keep (par (a) (((x a)) a)) x)",
        "(define-funs-rec ((id (par (a) ((x a)) a))) (x))",
        "(define-funs-rec ((par (a) (id :source id ((x a)) a))) (x))",
        "(declare-sort-parameter A) (define-fun id ((x A)) A x)",
        "(declare-fun id (par (a) (a) a)) (assert :definition (par (a) (forall ((x a)) (= (id x) x))))",
    ] {
        proved(&format!("{definition} (prove (and (id true) (= (id 1) 1)))"), &[]);
    }
}

#[test]
fn annotations_of_datatypes_are_passed_over() {
    proved(
        "(declare-sort U :lambda 0)
         (declare-datatype Box :source Box ((none :source None) (box :source Box (it :source it U))))
         (prove :source claim (forall ((u U)) (distinct none (box u))))",
        &[],
    );
}

#[test]
fn the_list_of_z3_is_there_unless_the_script_has_its_own() {
    proved("(prove (forall ((l (List Int))) (= (tail (insert 1 l)) l)))", &[]);
    proved("(define-fun head ((l (List Int))) Int 7) (prove (= (head (insert 1 nil)) 7))", &[]);
}

#[test]
fn what_the_goal_does_not_reach_is_not_refused() {
    let spare = "(declare-const r Real) (declare-fun g ((Array Int Int) (_ BitVec 8)) String)
        (declare-datatype Money ((cash (amount Real)))) (define-fun half () Real 0.5)
        (declare-codatatypes ((Stream 0)) (((more (next Stream)))))
        (declare-datatype Loop ((loop (body (=> Loop Int)))))";
    proved(&format!("{spare} (assert (> r half)) (prove (= (size tip) 0))"), &[]);
    refuted(&format!("{spare} (prove (= (size tip) 1))"), &[]);
}

#[test]
fn what_is_left_out_forbids_a_refutation() {
    for constraint in [
        "(declare-const r Real) (assert (< r r))",
        "(define-fun-rec up ((x Real)) Real (+ 1.0 (up x)))",
        "(define-fun-rec up (par (a) (((x a)) Int)) (+ 1 (up x)))",
    ] {
        not_refuted(&format!("{constraint} (prove (= (size tip) 1))"));
    }
}

#[test]
fn a_choice_between_equations_is_a_definition() {
    proved(
        "(declare-fun add (Nat Nat) Nat) (declare-fun even (Nat) Bool)
         (assert (forall ((a Nat) (b Nat))
           (ite (is-z a) (= (add a b) b) (let ((k (p a))) (= (add a b) (s (add k b)))))))
         (assert (forall ((a Nat)) (ite (is-z a) (even a) (= (even a) (not (even (p a)))))))
         (prove (forall ((a Nat)) (even (add a a))))",
        &[],
    );
}

#[test]
fn a_polymorphic_assertion_is_listed_by_a_refutation_that_chooses_nothing() {
    let list = "(declare-datatype L (par (a) ((nil) (cons (hd a) (tl (L a))))))";
    let lemma = "(assert (par (a) (forall ((x a) (l (L a))) (= (tl (cons x l)) l))))";
    let script = format!("{list} {lemma} (prove (forall ((l (L Int))) (= l nil)))");
    assert_eq!(proofs(script.as_bytes()), [false]);
    let empty = "(assert (par (a) (= (tl (as nil (L a))) nil)))";
    not_refuted(&format!("{list} {empty} (prove (= (tl (as nil (L Int))) nil))"));
}
