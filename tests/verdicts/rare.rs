//! False goals that small tests, machine words or a careless induction would let through.

use crate::support::{not_proved, refuted, value};

#[test]
fn one_large_label_is_enough_to_make_a_goal_false() {
    // The label is 759734084.
    not_proved(
        "(define-fun-rec audited ((t Tree)) Int
           (match t ((tip 0)
             ((fork l x r) (+ (audited l) (ite (= (+ (* 13 x) 5) 9876543097) 0 1) (audited r))))))
         (prove (forall ((t Tree)) (= (audited t) (size t))))",
    );
}

#[test]
fn a_goal_that_first_fails_at_105_is_not_proved() {
    not_proved(
        "(define-fun-rec phase ((period Int) (n Nat)) Int
           (match n ((z 0)
             ((s k) (let ((next (+ (phase period k) 1))) (ite (= next period) 0 next))))))
         (prove (forall ((n Nat))
           (=> (= (phase 3 n) 0) (= (phase 5 n) 0) (= (phase 7 n) 0) (= n z))))",
    );
}

#[test]
fn numbers_that_agree_in_their_low_128_bits_differ() {
    let found = refuted(
        "(define-fun-rec weigh ((t Tree)) Int
           (match t ((tip 0)
             ((fork l x r) (+ (weigh l) 680564733841876926926749214863536422913 (weigh r))))))
         (prove (forall ((t Tree)) (= (weigh t) (size t))))",
        &[],
    );
    assert_eq!([found.left, found.right], ["680564733841876926926749214863536422913", "1"]);
}

#[test]
fn the_induction_hypothesis_keeps_its_premise() {
    refuted(
        "(define-fun-rec clipped ((r Row)) Int
           (match r ((end 0) ((put x t) (+ (ite (< x 0) 0 x) (clipped t))))))
         (define-fun opens-high ((r Row)) Bool (match r ((end true) ((put x t) (> x 2)))))
         (prove (forall ((r Row)) (=> (opens-high r) (= (clipped r) (sum r)))))",
        &[],
    );
}

#[test]
fn a_valid_step_does_not_make_up_for_a_false_base() {
    refuted(
        "(define-fun-rec edges ((r Row)) Int (match r ((end 1) ((put x t) (+ x (edges t))))))
         (prove (forall ((r Row)) (= (edges r) (sum r))))",
        &[],
    );
}

#[test]
fn a_declared_constant_has_no_default_value() {
    let found = refuted(
        "(declare-const stock Tree)
         (declare-const price Int)
         (assert (not (= (* price (size stock)) 0)))
         (check-sat)",
        &[],
    );
    assert_ne!(value(&found, "stock"), "tip");
    assert_ne!(value(&found, "price"), "0");
}
