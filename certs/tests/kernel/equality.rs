//! `refl`, `rewrite`, `have` and `generalize`, and how steps meet goals.

use crate::table::*;

#[test]
fn refl() {
    proofs(&[
        ("(?x) (= ($f ?x) ($f ?x))", "(refl)", Accepted),
        ("(?h) (= ?h ?h)", "(refl)", Accepted),
        ("(?x ?y) (= ?x ?y)", "(refl)", SIDES),
        ("() (= (add #1 #1) #2)", "(refl)", SIDES),
    ]);
}

#[test]
fn each_goal_takes_one_step() {
    proofs(&[
        ("() (= #0 #0)", "", Leaves("0 = 0")),
        ("() (= #0 #0)", "(have #1 #1) (refl)", Leaves("0 = 0")),
        ("() (= #0 #0)", "(refl) (refl)", Unmet(OpenGoal)),
    ]);
}

#[test]
fn rewrite_at_a_position() {
    continuations(
        "(?x ?y) (= ?x ?y) (= (sub ?x ($f ?x)) (sub ?y ?x))",
        "",
        &[
            ("(rewrite (left 0) forward (hyp 0))", Leaves("y - f x = y - x")),
            ("(rewrite (left 1 0) forward (hyp 0))", Leaves("x - f y = y - x")),
            ("(rewrite (right 1) forward (hyp 0))", Leaves("x - f x = y - y")),
            ("(rewrite (right 0) backward (hyp 0))", Leaves("x - f x = x - x")),
            ("(rewrite (left) forward (hyp 0))", REDEX),
            ("(rewrite (left 0) backward (hyp 0))", REDEX),
            ("(rewrite (right 0) forward (hyp 0))", REDEX),
            ("(rewrite (left 2) forward (hyp 0))", Unmet(InRange)),
            ("(rewrite (left 0 0) forward (hyp 0))", Unmet(InRange)),
            ("(rewrite (left 0) forward (hyp 1))", Unmet(InRange)),
            ("(rewrite (left 0) forward (hyp 0) ?x)", TERM_COUNT),
        ],
    );
}

#[test]
fn rewrite_with_an_instance() {
    let facts = "(assume $a (forall (?x ?y) (= (lt ?x ?y) true) (= ?y #9) (= ($f ?x) ?y)))
        (lemma $l (forall (?x ?y) (= ?x ?y) (= ?x ?y)) (notes)
          (rewrite (left) forward (hyp 0)) (refl))";
    let goal = "(?x ?y) (= ($f ?y) #5)";
    proofs_after(
        facts,
        &[
            (goal, "(rewrite (left) forward (assumption $a) ?y ?x)", Leaves("y < x")),
            (goal, "(rewrite (left 0) forward (lemma $l) ?y #3)", Leaves("y = 3")),
            (goal, "(rewrite (left 0) forward (lemma $l) ?y ?y) (refl)", Leaves("f y = 5")),
            (goal, "(rewrite (left) forward (assumption $a) ?x ?y)", REDEX),
            (goal, "(rewrite (left) forward (assumption $a) ?y)", TERM_COUNT),
            (goal, "(rewrite (left) forward (assumption $a) ?y ?x ?x)", TERM_COUNT),
            (goal, "(rewrite (left) forward (assumption $a) ?y true)", SORT),
            (goal, "(rewrite (left) forward (assumption $a) ?y ?z)", Unmet(InScope)),
            (goal, "(rewrite (left) forward (assumption $b))", Unmet(Declared)),
            (goal, "(rewrite (left) forward (lemma $a))", Expects("a fact of the kind named")),
            (goal, "(rewrite (left) forward (assumption $l))", Expects("a fact of the kind named")),
        ],
    );
}

#[test]
fn rewrite_with_an_equation() {
    continuations(
        "(?n ?k) (= ($plus ($succ ?n) ?k) ($plus $zero ?k))",
        "",
        &[
            (
                "(rewrite (left) forward (equation $plus 1) ?k ?n)",
                Leaves("succ (plus n k) = plus zero k"),
            ),
            ("(rewrite (right) forward (equation $plus 0) ?k)", Leaves("plus (succ n) k = k")),
            ("(rewrite (left) forward (equation $plus 0) ?k)", REDEX),
            ("(rewrite (left) forward (equation $plus 1) ?n ?k)", REDEX),
            ("(rewrite (left) forward (equation $plus 2))", Unmet(InRange)),
            ("(rewrite (left) forward (equation $f 0))", Unmet(InRange)),
            ("(rewrite (left) forward (equation $succ 0))", Expects("a function")),
        ],
    );
}

#[test]
fn each_law_has_its_premises() {
    let divisor = "|- (y == 0) = false";
    for (law, left, goals) in [
        ("eq-intro", "(eq ?x ?y)", &["|- x = y", "|- true = (x == y)"][..]),
        ("eq-elim", "?x", &["|- x == y", "|- y = x"]),
        ("div-mod", "?x", &[divisor, "|- (y * (x div y)) + (x mod y) = x"]),
        ("mod-low", "(le #0 (mod ?x ?y))", &[divisor, "|- true = (0 <= (x mod y))"]),
        (
            "mod-high",
            "(lt (mod ?x ?y) (ite (lt ?y #0) (neg ?y) ?y))",
            &[divisor, "|- true = ((x mod y) < (if y < 0 then -y else y))"],
        ),
        (
            "product-sign",
            "(le #0 (mul ?x ?y))",
            &["|- 0 <= x", "|- 0 <= y", "|- true = (0 <= (x * y))"],
        ),
    ] {
        let statement = format!("(?x ?y) (= {left} {left})");
        let step = |terms| format!("(rewrite (left) forward (law {law}) {terms})");
        assert_eq!(subgoals(&statement, &step("?x ?y"), goals.len()), goals);
        proofs(&[
            (&statement, &step("?y ?x"), REDEX),
            (&statement, &step("?x"), TERM_COUNT),
            (&statement, &step("?x ?y ?y"), TERM_COUNT),
            (&statement, &step("?x true"), SORT),
            (&statement, &step("true ?y"), SORT),
            (&statement, &step("?x ?z"), Unmet(InScope)),
        ]);
    }
    proofs(&[
        ("(?n ?m) (= ?n ?m)", "(rewrite (left) forward (law eq-elim) ?n ?m)", Leaves("n == m")),
        ("(?h) (= ?h ?h)", "(rewrite (left) forward (law eq-elim) ?h ?h)", Unmet(Comparable)),
        ("(?h) (= ?h ?h)", "(rewrite (left) forward (law eq-intro) ?h ?h)", Unmet(Comparable)),
        ("(?n) (= ?n ?n)", "(rewrite (left) forward (law div-mod) ?n #1)", SORT),
    ]);
}

#[test]
fn have() {
    let goal = "(?x) (= ($f ?x) #0)";
    assert_eq!(subgoals(goal, "(have ?x #1)", 2), ["|- x = 1", "x = 1 |- f x = 0"]);
    proofs(&[
        (goal, "(have ?x #1) (rewrite (left) forward (hyp 0))", Unmet(InRange)),
        (goal, "(have ?y #1)", Unmet(InScope)),
        (goal, "(have #1 ?y)", Unmet(InScope)),
        (goal, "(have ?x true)", SORT),
    ]);
}

#[test]
fn generalize() {
    let left = Differs("the left side with the terms put back");
    let right = Differs("the right side with the terms put back");
    continuations(
        "(?x) (= (add ($f ?x) ?x) ($f ?x))",
        "",
        &[
            ("(generalize ((?y ($f ?x))) (add ?y ?x) ?y)", Leaves("y + x = y")),
            ("(generalize ((?y ($f ?x)) (?z ?x)) (add ?y ?z) ($f ?x))", Leaves("y + z = f x")),
            ("(generalize ((?y ?x)) (add ($f ?y) ?y) ($f ?y)) (have ?y ?x)", Leaves("y = x")),
            ("(generalize ((?y ($f ?x))) (add ?y ?y) ?y)", left),
            ("(generalize ((?y ($f ?x))) (add ?y ?x) ?x)", right),
            ("(generalize ((?x ?x)) (add ($f ?x) ?x) ($f ?x))", Unmet(Fresh)),
            ("(generalize ((?y ?x) (?y ($f ?x))) (add ?y ?x) ?y)", Unmet(Fresh)),
            ("(generalize ((?y ($f ?x)) (?z ?w)) (add ?y ?x) ?y)", Unmet(InScope)),
            ("(generalize ((?y ($f ?x)) (?z ?y)) (add ?y ?x) ?y)", Unmet(InScope)),
            ("(generalize ((?y ($f ?x))) (add ?y ?z) ?y)", Unmet(InScope)),
            ("(generalize ((?y ($f ?x))) (add ?y ?x) ?z)", Unmet(InScope)),
            ("(generalize ((?y ($f ?x)) (?p ?x)) (add ?y ?x) ?y)", SORT),
            ("(generalize ((?y ($f ?x))) ?y true)", SORT),
        ],
    );
}
