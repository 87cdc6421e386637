//! Goals whose verdict turns on reading SMT-LIB exactly.

use crate::support::{proved, refuted};

#[test]
fn division_is_euclidean() {
    proved(
        "(define-fun-rec spill ((t Tree)) Int
           (match t ((tip 0) ((fork l x r) (+ (spill l) (mod x (- 5)) (spill r))))))
         (prove (forall ((t Tree))
           (and (<= 0 (spill t))
                (= (div (- 11) 4) (- 3)) (= (mod (- 11) 4) 1)
                (= (div 11 (- 4)) (- 2)) (= (mod 11 (- 4)) 3)
                (= (div (- 11) (- 4)) 3) (= (mod (- 11) (- 4)) 1))))",
        &[],
    );
    refuted("(prove (forall ((x Int)) (= (div (- x) 3) (- (div x 3)))))", &[]);
}

#[test]
fn integers_are_not_rationals() {
    proved("(prove (forall ((t Tree) (k Int)) (distinct (* 6 (size t)) (+ (* 9 k) 2))))", &[]);
    proved("(prove (forall ((r Row)) (=> (< 3 (* 3 (sum r)) 9) (= (sum r) 2))))", &[]);
}

#[test]
fn let_binds_in_parallel_and_names_are_hidden_only_locally() {
    proved(
        "(define-fun-rec rotate ((n Nat) (a Int) (b Int) (sum Int)) Int
           (match n ((z (+ a b sum)) ((s n) (let ((a b) (b sum) (sum a)) (rotate n a b sum))))))
         (prove (forall ((n Nat) (size Int) (r Int) (k Int))
           (= (rotate n size r k) (let ((sum (sum (put r end))) (r size)) (+ sum r k)))))",
        &[],
    );
}

#[test]
fn operators_of_three_arguments_group_as_the_standard_says() {
    let claim = |body| {
        format!("(prove (forall ((i Int) (j Int) (k Int) (u Bool) (v Bool) (w Bool)) {body}))")
    };
    for (form, meaning, misreading) in [
        ("(>= i j k)", "(and (>= i j) (>= j k))", "(and (>= i j) (>= i k))"),
        ("(- i j k)", "(- i (+ j k))", "(+ (- i j) k)"),
        ("(div 100 7 2)", "7", "33"),
        ("(distinct u v w)", "false", "(and (xor u v) (xor v w))"),
        ("(=> u v w)", "(or (not u) (not v) w)", "(or (and u (not v)) w)"),
        ("(= u v w)", "(and (= u v) (= v w))", "(= u (= v w))"),
        ("(xor u v w)", "(xor (xor u v) w)", "(and (or u v w) (not (and u v w)))"),
    ] {
        proved(&claim(format!("(= {form} {meaning})")), &[]);
        refuted(&claim(format!("(= {form} {misreading})")), &[]);
    }
}

#[test]
fn the_first_arm_that_matches_is_taken() {
    proved(
        "(define-fun crown ((t Tree)) Int
           (match t ((tip 0) (whole (size whole)) ((fork l x r) (- 1)))))
         (prove (forall ((t Tree)) (= (crown t) (size t))))",
        &[],
    );
}

#[test]
fn keywords_of_other_languages_are_ordinary_names() {
    proved(
        "(declare-datatype Prop ((Some) (None (theorem Int) (with Prop))))
         (define-fun False () Int 2)
         (define-fun-rec Fixpoint ((refl Prop) (in Int)) Int
           (match refl ((Some in) ((None if then) (Fixpoint then (+ in (* False if)))))))
         (define-fun-rec Admitted ((Set Prop)) Int
           (match Set ((Some 0) ((None add mul) (+ add add (Admitted mul))))))
         (prove (forall ((Proof Prop) (axiom Int))
           (= (Fixpoint Proof axiom) (+ axiom (Admitted Proof)))))",
        &[],
    );
}

#[test]
fn names_that_look_alike_stay_apart() {
    let names = "
        (define-fun |k 1| () Int 1) (define-fun k_1 () Int 10) (define-fun K_1 () Int 100)
        (define-fun |k%201| () Int 1000) (define-fun |#7| () Int 10000)
        (define-fun-rec |) (assume ∞| ((|ñ;| Nat)) Int
          (match |ñ;| ((|z| 0) ((s |\"|) (+ |k 1| |k_1| K_1 |k%201| |#7| (|) (assume ∞| |\"|))))))
        (define-fun-rec |数| ((?n Nat)) Int (match ?n ((z 0) ((s $n) (+ 11111 (|数| $n))))))";
    proved(
        &format!("{names} (prove (forall ((|(| Nat)) (= (|) (assume ∞| |(|) (|数| |(|))))"),
        &[],
    );
    refuted(&format!("{names} (prove (= |k 1| k_1))"), &[]);
}

#[test]
fn a_side_condition_is_never_refuted_in_place_of_the_conjecture() {
    let constants = "(declare-const t Tree) (declare-const k Int)";
    let conjecture = "(assert (distinct (size (fork t k t)) (+ 1 (* 2 (size t)))))";
    for side in ["(>= k 0)", "(not (= k 0))", "(exists ((a Int)) (< a k))"] {
        proved(&format!("{constants} {conjecture} (assert {side})"), &[]);
        proved(&format!("{constants} (assert {side}) {conjecture}"), &[]);
    }
    proved("(declare-const k Int) (assert (not (= (size tip) 0))) (assert (> k 0))", &[]);
}

#[test]
fn a_side_condition_binds_the_counterexample() {
    let found = refuted("(declare-const k Int) (assert (> k 4)) (assert (not (> k 5)))", &[]);
    assert_eq!(crate::support::value(&found, "k"), "5");
}

#[test]
fn a_finite_datatype_has_no_other_values() {
    proved("(declare-datatype One ((one))) (prove (forall ((a One) (b One)) (= a b)))", &[]);
    proved(
        "(declare-datatype Two ((on) (off)))
         (prove (forall ((a Two) (b Two) (c Two)) (or (= a b) (= b c) (= a c))))",
        &[],
    );
}
