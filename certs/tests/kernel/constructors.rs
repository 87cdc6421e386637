//! `cases`, `inject` and `clash`.

use crate::table::*;

#[test]
fn cases_on_a_variable_replaces_it_everywhere() {
    let statement = "(?n ?m) (= ?m $zero) (= ?m ?n) (= ($plus ?n ?m) ?n)";
    assert_eq!(
        subgoals(statement, "(cases ?n (() (?k)))", 2),
        ["m = zero |- plus zero m = zero", "m = succ k |- plus (succ k) m = succ k"]
    );
}

#[test]
fn cases_on_another_term_adds_a_hypothesis() {
    assert_eq!(
        subgoals("(?n) (= ($plus ?n ?n) ?n)", "(cases ($plus ?n ?n) (() (?k)))", 2),
        ["plus n n = zero |- plus n n = n", "plus n n = succ k |- plus n n = n"]
    );
    assert_eq!(
        subgoals("(?x) (= ?x #0)", "(cases (lt ?x #0) (() ()))", 2),
        ["x < 0 |- x = 0", "(x < 0) = false |- x = 0"]
    );
}

#[test]
fn cases() {
    continuations(
        "(?n ?m ?x ?h) (= ?n ?n)",
        "",
        &[
            ("(cases ?n (() (?k))) (refl) (refl)", Accepted),
            ("(cases ?k (() (?j)))", Unmet(InScope)),
            ("(cases ?x ())", Unmet(Datatype)),
            ("(cases ?h ())", Unmet(Datatype)),
            ("(cases ?n ())", CASE_COUNT),
            ("(cases ?n (()))", CASE_COUNT),
            ("(cases ?n (() (?k) ()))", CASE_COUNT),
            ("(cases ?n (() ()))", TERM_COUNT),
            ("(cases ?n ((?k) ()))", TERM_COUNT),
            ("(cases ?n (() (?y)))", SORT),
            ("(cases ?n (() (?n)))", Unmet(Fresh)),
            ("(cases ?n (() (?m)))", Unmet(Fresh)),
            ("(cases ($succ ?n) (() (?m)))", Unmet(Fresh)),
        ],
    );
    let pair = "(datatypes ($Pair ($pair Int Int))) (variables (?r $Pair))";
    proofs_after(pair, &[("(?r) (= ?r ?r)", "(cases ?r ((?x ?x)))", Unmet(Fresh))]);
}

#[test]
fn a_case_has_its_own_variables() {
    continuations(
        "(?n ?m) (= ?m ?m)",
        "(cases ?n (() (?k)))",
        &[
            ("(refl) (have ?k ?m)", Leaves("k = m")),
            ("(cases ?m (() (?j))) (refl) (refl) (cases ?m (() (?j))) (refl) (refl)", Accepted),
            ("(have ?k ?k)", Unmet(InScope)),
            ("(have ?n ?n)", Unmet(InScope)),
            ("(cases ?m (() (?j))) (refl) (refl) (have ?j ?j)", Unmet(InScope)),
            ("(cases ?m (() (?n)))", Unmet(Fresh)),
            ("(refl) (cases ?m (() (?k)))", Unmet(Fresh)),
        ],
    );
}

#[test]
fn a_case_has_its_own_hypotheses() {
    continuations(
        "(?p) (= ?p false) (= #0 #0)",
        "",
        &[
            ("(cases ?p (() ())) (clash 0) (clash 0)", Unmet(DifferentConstructors)),
            (
                "(have #1 #1) (cases ?p (() ())) (refl) (refl) (clash 0)",
                Unmet(DifferentConstructors),
            ),
            (
                "(have #1 #1) (cases ?p (() ())) (refl) (refl)
                 (have ?p false) (rewrite (left) forward (hyp 0)) (refl) (refl)",
                Accepted,
            ),
            ("(cases (not true) (() ())) (refl) (clash 2)", Unmet(InRange)),
        ],
    );
}

#[test]
fn inject() {
    let lists = "(?x ?y ?xs ?ys) (= ($cons ?x ?xs) ($cons ?y ?ys)) (= ?y ?x)";
    assert_eq!(subgoals(lists, "(inject 0)", 1), ["x = y; xs = ys |- y = x"]);
    proofs(&[
        (lists, "(inject 0) (rewrite (right) forward (hyp 1)) (refl)", Accepted),
        (lists, "(inject 1)", Unmet(InRange)),
        ("() (= $zero $zero) (= #0 #1)", "(inject 0)", Leaves("0 = 1")),
        ("(?n) (= ($succ ?n) $zero) (= #0 #1)", "(inject 0)", Unmet(SameConstructor)),
        ("(?n) (= ($succ ?n) ?n) (= #0 #1)", "(inject 0)", Unmet(SameConstructor)),
        ("(?n) (= ?n ($succ ?n)) (= #0 #1)", "(inject 0)", Unmet(SameConstructor)),
        ("(?x ?y) (= ($f ?x) ($f ?y)) (= ?x ?y)", "(inject 0)", Unmet(SameConstructor)),
    ]);
}

#[test]
fn clash() {
    let unrelated = Unmet(DifferentConstructors);
    proofs(&[
        ("(?n) (= ($succ ?n) $zero) (= #0 #1)", "(clash 0)", Accepted),
        ("() (= true false) (= #0 #1)", "(clash 0)", Accepted),
        ("() (= true false) (= #0 #1)", "(clash 1)", Unmet(InRange)),
        ("(?n ?m) (= ($succ ?n) ($succ ?m)) (= #0 #1)", "(clash 0)", unrelated),
        ("(?n) (= ?n $zero) (= #0 #1)", "(clash 0)", unrelated),
        ("(?n) (= $zero ($plus ?n ?n)) (= #0 #1)", "(clash 0)", unrelated),
        ("() (= #0 #1) (= #0 #1)", "(clash 0)", unrelated),
    ]);
}

#[test]
fn only_plain_hypotheses_are_taken_apart() {
    for step in ["(inject @)", "(clash @)", "(linear ((#1 (#1 (hyp @)))))"] {
        let with_variables = "(induct ?n (?m) (() (?k))) (refl)".to_owned() + step;
        let with_premises = "(induct ?n () (() (?k))) (refl)".to_owned() + step;
        proofs(&[
            ("(?n ?m) (= ?m ?m)", &with_variables.replace('@', "0"), Unmet(PlainHypothesis)),
            ("(?n) (= ?n ?n) (= ?n ?n)", &with_premises.replace('@', "1"), Unmet(PlainHypothesis)),
        ]);
    }
}
