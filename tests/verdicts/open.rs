//! What a query leaves open may be anything, but is the same each time.

use crate::support::{not_proved, not_refuted, proved, refuted, value};

/// Has no equation for the empty row.
const FINAL: &str = "
    (declare-fun final (Row) Int)
    (assert (forall ((x Int)) (= (final (put x end)) x)))
    (assert (forall ((x Int) (y Int) (t Row)) (= (final (put x (put y t))) (final (put y t)))))";

#[test]
fn a_selector_on_another_constructor_has_no_default() {
    not_proved("(prove (forall ((t Tree)) (<= (size (left t)) (size t))))");
    not_proved("(prove (= (p z) z))");
    not_proved("(prove (distinct (p z) z))");
}

#[test]
fn a_selector_on_its_own_constructor_is_known() {
    proved("(prove (forall ((n Nat)) (=> (distinct n z) (= (s (p n)) n))))", &[]);
}

#[test]
fn a_refutation_says_what_it_chose() {
    let found = refuted("(prove (= (label tip) 0))", &[]);
    assert_eq!(value(&found, "(label tip)"), found.left);
}

#[test]
fn a_missing_case_has_no_default() {
    not_proved(&format!("{FINAL} (prove (forall ((r Row)) (= (final (put 0 r)) (final r))))"));
}

#[test]
fn a_missing_case_that_is_never_reached_does_no_harm() {
    proved(
        &format!(
            "{FINAL}
             (define-fun-rec push ((r Row) (y Int)) Row
               (match r ((end (put y end)) ((put x t) (put x (push t y))))))
             (prove (forall ((x Int) (r Row) (y Int)) (= (final (put x (push r y))) y)))"
        ),
        &["final_equation", "final_equation_2"],
    );
}

#[test]
fn division_by_zero_follows_no_convention() {
    refuted("(prove (forall ((x Int)) (= (div x 0) 0)))", &[]);
    not_proved("(prove (forall ((x Int)) (distinct (div x 0) 0)))");
    not_proved("(prove (forall ((r Row)) (= (mod (sum r) 0) (sum r))))");
    not_proved("(prove (forall ((r Row) (t Tree)) (>= (mod (sum r) (size t)) 0)))");
}

#[test]
fn division_by_zero_is_a_function() {
    not_refuted("(prove (forall ((x Int)) (= (div (sum (put x end)) 0) (div x 0))))");
}

#[test]
fn an_unknown_sort_has_no_fixed_size() {
    not_proved("(declare-sort Id 0) (prove (forall ((a Id) (b Id)) (= a b)))");
    not_proved(
        "(declare-sort Id 0)
         (prove (forall ((a Id) (b Id) (c Id)) (or (= a b) (= b c) (= a c))))",
    );
}

#[test]
fn an_unknown_function_is_neither_constant_nor_linear() {
    not_proved(
        "(declare-fun tax (Int) Int)
         (define-fun-rec taxes ((r Row)) Int
           (match r ((end (tax 0)) ((put x t) (+ (- (tax x) (tax 0)) (taxes t))))))
         (prove (forall ((r Row)) (= (taxes r) (tax (sum r)))))",
    );
}
