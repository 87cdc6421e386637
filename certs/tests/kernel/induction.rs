//! `induct` and `measure`.

use crate::table::*;

#[test]
fn structural_induction_proves() {
    let steps = "(induct ?n () (() (?k)))
        (reduce $zero $zero) (refl)
        (reduce ($succ ($plus ?k $zero)) ($succ ?k)) (rewrite (left 0) forward (hyp 0)) (refl)";
    proofs(&[("(?n) (= ($plus ?n $zero) ?n)", steps, Accepted)]);
}

#[test]
fn premises_go_with_the_pattern_and_with_the_hypothesis() {
    let statement = "(?n ?m) (= ?m ?n) (= ($plus ?n ?m) ?n)";
    let base = "m = zero |- plus zero m = zero";
    assert_eq!(
        subgoals(statement, "(induct ?n () (() (?k)))", 2),
        [base, "m = succ k; m = k => plus k m = k |- plus (succ k) m = succ k"]
    );
    assert_eq!(
        subgoals(statement, "(induct ?n (?m) (() (?k)))", 2),
        [base, "m = succ k; forall (m : Nat). m = k => plus k m = k |- plus (succ k) m = succ k"]
    );
}

#[test]
fn only_fields_of_the_sort_get_a_hypothesis() {
    assert_eq!(
        subgoals("(?ts) (= ?ts $none)", "(induct ?ts () (() (?u ?us)))", 2),
        ["|- none = none", "us = none |- some u us = none"]
    );
}

#[test]
fn induct() {
    continuations(
        "(?n ?m ?x) (= ?n ?n)",
        "",
        &[
            ("(induct ?n (?x ?m) (() (?k))) (refl) (refl)", Accepted),
            ("(induct ?k () (() (?j)))", Unmet(InScope)),
            ("(induct ?x () ())", Unmet(Datatype)),
            ("(induct ?n (?n) (() (?k)))", Unmet(OtherVariables)),
            ("(induct ?n (?m ?y) (() (?k)))", Unmet(OtherVariables)),
            ("(induct ?n (?m ?m) (() (?k)))", Unmet(Fresh)),
            ("(induct ?n () (()))", CASE_COUNT),
            ("(induct ?n () (() ()))", TERM_COUNT),
            ("(induct ?n () (() (?y)))", SORT),
            ("(induct ?n () (() (?n)))", Unmet(Fresh)),
            ("(induct ?n () (() (?m)))", Unmet(Fresh)),
            ("(induct ?n (?m) (() (?m)))", Unmet(Fresh)),
            ("(have #0 #0) (induct ?n () (() (?k)))", Unmet(FirstStep)),
            ("(have #0 #0) (refl) (induct ?n () (() (?k)))", Unmet(FirstStep)),
            ("(induct ?n () (() (?k))) (induct ?m () (() (?j)))", Unmet(FirstStep)),
        ],
    );
}

#[test]
fn inside_a_case() {
    continuations(
        "(?n ?m) (= ($plus ?n ?m) ($plus ?n ?m))",
        "(induct ?n (?m) (() (?k)))",
        &[
            ("(have ?m ?m)", Leaves("m = m")),
            ("(have ?n ?n)", Unmet(InScope)),
            ("(have ?k ?k)", Unmet(InScope)),
            ("(cases ?m (() (?n)))", Unmet(Fresh)),
            ("(rewrite (left) forward (hyp 0) ?m)", Unmet(InRange)),
            ("(refl) (rewrite (left) forward (hyp 0) ?m)", REDEX),
            ("(refl) (have ($plus ?k ?k) ?k) (rewrite (left) forward (hyp 0))", TERM_COUNT),
        ],
    );
}

#[test]
fn cases_respects_what_a_hypothesis_binds() {
    let statement = "(?n ?m) (= ($plus ?n ?m) ($plus ?n ?m))";
    continuations(
        statement,
        "(induct ?n (?m) (() (?k))) (refl) (cases ?m (() (?j))) (have ($plus ?k ?k) ?k)",
        &[("(rewrite (left) forward (hyp 0) ?k)", Leaves("plus k k = k"))],
    );
    continuations(
        statement,
        "(induct ?n (?m) (() (?k))) (refl) (cases ?k (() (?j))) (have ($plus $zero $zero) ?m)",
        &[("(rewrite (left) forward (hyp 0) $zero)", Leaves("plus zero zero = m"))],
    );
    continuations(
        "(?n ?m) (= ?m $zero) (= ?n ?n)",
        "(induct ?n () (() (?k))) (refl) (cases ?m (() (?j))) (refl)",
        &[("(rewrite (left 0) forward (hyp 1))", Leaves("succ j = zero"))],
    );
}

#[test]
fn mutual_induction_proves() {
    let steps = "(induct ?t () ((?us)) ((forall (?ts) (= (eq ?ts ?ts) true)) ?ts (() (?u ?us))))
        (reduce (eq ?us ?us) true) (rewrite (left) forward (hyp 0)) (refl)
        (reduce true true) (refl)
        (reduce (and (eq ?u ?u) (eq ?us ?us)) true)
        (rewrite (left 0) forward (hyp 0)) (rewrite (left 1) forward (hyp 1))
        (reduce true true) (refl)";
    proofs(&[("(?t) (= (eq ?t ?t) true)", steps, Accepted)]);
}

#[test]
fn mutual_hypotheses_are_general() {
    let step =
        "(induct ?t (?x) ((?us)) ((forall (?y ?ts) (= ?y #1) (= ?ts $none)) ?ts (() (?u ?us))))";
    let (of_tree, of_forest) =
        ("forall (x : Int). x = 0 => u = u", "forall (y : Int). y = 1 => us = none");
    assert_eq!(
        subgoals("(?t ?x) (= ?x #0) (= ?t ?t)", step, 3),
        [
            format!("x = 0; {of_forest} |- node us = node us"),
            "y = 1 |- none = none".into(),
            format!("y = 1; {of_tree}; {of_forest} |- some u us = none"),
        ]
    );
}

#[test]
fn mutual_induct() {
    let forests = "((forall (?ts ?z) (= ?z ?z)) ?ts (() (?u ?us)))";
    for (generalized, other, rest, verdict) in [
        ("?x ?y", forests, "(refl) (refl) (refl)", Accepted),
        ("?x ?y", forests, "(refl)", Leaves("z = z")),
        ("?x ?y", forests, "(have ?z ?z)", Unmet(InScope)),
        ("?x ?y", forests, "(refl) (have ?x ?x)", Unmet(InScope)),
        ("?x ?y", forests, "(generalize ((?z #0)) ?x ?x)", Unmet(Fresh)),
        ("?x", forests, "", Unmet(OtherVariables)),
        ("?y ?x", forests, "", Unmet(OtherVariables)),
        ("?x ?y", &forests.repeat(2), "", Unmet(MutualDatatypes)),
        ("?x ?y", "((forall (?u) (= #0 #0)) ?u ((?us)))", "", Unmet(MutualDatatypes)),
        ("?x ?y", "((forall (?n) (= #0 #0)) ?n (() (?k)))", "", Unmet(MutualDatatypes)),
        ("?x ?y", "((forall () (= #0 #0)) ?ts (() (?u ?us)))", "", Unmet(InScope)),
        ("?x ?y", "((forall (?ts) (= ?x #0)) ?ts (() (?u ?us)))", "", Unmet(InScope)),
        ("?x ?y", "((forall (?ts) (= #0 #0)) ?ts (()))", "", CASE_COUNT),
        ("?x ?y", "((forall (?ts ?u) (= #0 #0)) ?ts (() (?u ?us)))", "", Unmet(Fresh)),
    ] {
        let steps = format!("(induct ?t ({generalized}) ((?us)) {other}) {rest}");
        proofs(&[("(?t ?x ?y) (= ?x ?x)", &steps, verdict)]);
    }
}

#[test]
fn a_field_is_not_captured_by_a_mutual_hypothesis() {
    let step = "(induct ?t (?us) ((?ts)) ((forall (?ts) (= #0 #0)) ?ts (() (?u ?us))))";
    proofs(&[("(?t ?us) (= ($node ?us) ?t)", step, Unmet(Fresh))]);
}

#[test]
fn a_measure_proves() {
    let assumptions = "(assume $base (forall () (= ($f #0) #0)))
        (assume $step (forall (?x) (= (le ?x #0) false) (= ($f ?x) ($f (sub ?x #1)))))";
    let steps = "(measure (?x) (?y)) (cases (le ?x #0) (() ()))
        (have ?x #0) (linear ((#1 (#1 goal) (#1 (hyp 0)))) ((#1 (#1 goal) (#1 (hyp 2)))))
        (rewrite (left 0) forward (hyp 3)) (rewrite (left) forward (assumption $base)) (refl)
        (rewrite (left) forward (assumption $step) ?x) (rewrite (left) forward (hyp 2)) (refl)
        (rewrite (left) forward (hyp 1) (sub ?x #1))
        (linear ((#1 (#1 goal) (#1 (hyp 2))))) (linear ((#1 (#1 goal))))
        (linear ((#1 (#1 goal) (#1 (hyp 2))))) (refl)";
    proofs_after(assumptions, &[("(?x) (= (le #0 ?x) true) (= ($f ?x) #0)", steps, Accepted)]);
}

#[test]
fn measures_are_lexicographic_and_bounded_below() {
    let copies = "forall (z : Int) (w : Int).";
    let first = format!("{copies} 0 <= z => z < x => z = 1 => f z = w");
    let second = format!("{copies} z = x => 0 <= f w => f w < f y => z = 1 => f z = w");
    assert_eq!(
        subgoals("(?x ?y) (= ?x #1) (= ($f ?x) ?y)", "(measure (?x ($f ?y)) (?z ?w))", 1),
        [format!("{first}; {second} |- f x = y")]
    );
}

#[test]
fn measure() {
    continuations(
        "(?x ?n) (= ?x ?x)",
        "",
        &[
            ("(measure (?x) (?y ?m)) (refl)", Accepted),
            ("(measure (?z) (?y ?m))", Unmet(InScope)),
            ("(measure (?x ?y) (?y ?m))", Unmet(InScope)),
            ("(measure (?n) (?y ?m))", SORT),
            ("(measure (?x) (?y))", TERM_COUNT),
            ("(measure (?x) (?m ?y))", SORT),
            ("(measure (?x) (?y ?n))", Unmet(Fresh)),
            ("(measure (?x) (?y ?y))", Unmet(Fresh)),
            ("(measure () (?y ?m))", Expects("an element")),
            ("(measure (?x) (?y ?m)) (have ?y ?y)", Unmet(InScope)),
            ("(measure (?x) (?y ?m)) (cases ?n (() (?m)))", Unmet(Fresh)),
            ("(have #0 #0) (measure (?x) (?y ?m))", Unmet(FirstStep)),
        ],
    );
}
