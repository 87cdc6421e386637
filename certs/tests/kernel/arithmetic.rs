//! `ring` and `linear`.

use crate::table::*;

#[test]
fn ring() {
    let differs = Differs("the polynomial");
    for (old, new, verdict) in [
        ("(mul (add ?x ?y) (sub ?x ?y))", "(sub (mul ?x ?x) (mul ?y ?y))", Accepted),
        ("(add ?x (neg ?x))", "#0", Accepted),
        ("(mul #0 ?x)", "(sub #2 #2)", Accepted),
        ("(mul #3 (mul ($f ?x) #-2))", "(mul #-6 ($f ?x))", Accepted),
        ("(add ?x #1)", "?x", differs),
        ("(add ?x ?y)", "(sub ?x ?y)", differs),
        ("(sub ?x ?y)", "(sub ?y ?x)", differs),
        ("(neg ?x)", "?x", differs),
        ("(mul ?x ?x)", "?x", differs),
        ("(mul ?x ?y)", "(add ?x ?y)", differs),
        ("(mul #2 (div ?x #2))", "?x", differs),
        ("($f (add ?x ?y))", "($f (add ?y ?x))", differs),
        ("#0", "(sub ?z ?z)", Unmet(InScope)),
    ] {
        let rest = if matches!(verdict, Accepted) { "(refl)" } else { "" };
        let right = if matches!(verdict, Accepted) { new } else { old };
        let statement = format!("(?x ?y) (= {old} {right})");
        proofs(&[(&statement, &format!("(ring (left) {new}) {rest}"), verdict)]);
    }
    continuations(
        "(?x ?p) (= ?p (lt #0 (add ?x ?x)))",
        "",
        &[
            ("(ring (right 1) (mul #2 ?x))", Leaves("p = (0 < (2 * x))")),
            ("(ring (right 2) ?x)", Unmet(InRange)),
            ("(ring (left) ?p)", SORT),
            ("(ring (left) ?x)", SORT),
            ("(ring (right 0) ?p)", SORT),
        ],
    );
}

/// Each bound is met exactly: it contradicts the next value of `x`, and not the last one allowed.
#[test]
fn the_bound_of_each_hypothesis() {
    for (bound, weight, allowed, excluded) in [
        ("(= (le ?x #5) true)", 1, 5, 6),
        ("(= (lt ?x #5) true)", 1, 4, 5),
        ("(= (le ?x #5) false)", -1, 6, 5),
        ("(= (lt ?x #5) false)", -1, 5, 4),
        ("(= ?x #5)", -1, 5, 4),
        ("(= (eq ?x #5) true)", -1, 5, 4),
    ] {
        let step = format!("(linear ((#1 (#1 (hyp 0)) (#{weight} (hyp 1)))))");
        let at = |value| format!("(?x) {bound} (= ?x #{value}) (= true false)");
        proofs(&[(&at(excluded), &step, Accepted), (&at(allowed), &step, Unmet(Contradiction))]);
    }
}

#[test]
fn what_gives_no_bound() {
    for hypothesis in [
        "(= (eq ?x #0) false)",
        "(= (eq ?n $zero) true)",
        "(= ?n $zero)",
        "(= ?p true)",
        "(= (le #1 #0) ?p)",
        "(= true (le #1 #0))",
    ] {
        let statement = format!("(?x ?n ?p) {hypothesis} (= true false)");
        proofs(&[(&statement, "(linear ((#1 (#1 (hyp 0)))))", Unmet(Bound))]);
    }
}

#[test]
fn the_negated_goal() {
    let once = "(linear ((#1 (#1 goal))))";
    let twice = "(linear ((#1 (#1 goal))) ((#1 (#1 goal))))";
    let count = Differs("the number of refutations");
    proofs(&[
        ("(?x) (= (le ?x ?x) true)", once, Accepted),
        ("(?x) (= (lt ?x ?x) false)", once, Accepted),
        ("(?x) (= (eq ?x (add ?x #1)) false)", once, Accepted),
        ("(?x) (= (eq (add ?x #1) ?x) false)", "(linear ((#1 (#-1 goal))))", Accepted),
        ("(?x) (= (add ?x ?x) (mul #2 ?x))", twice, Accepted),
        ("(?x) (= (lt ?x ?x) true)", once, Unmet(Contradiction)),
        ("(?x) (= (le ?x ?x) false)", once, Unmet(Contradiction)),
        ("(?x) (= ?x (add ?x #1))", twice, Unmet(Contradiction)),
        ("(?x) (= (add ?x #1) ?x)", twice, Unmet(Contradiction)),
        ("(?x) (= (add ?x #1) ?x)", once, Unmet(Bound)),
        ("(?x) (= (eq ?x ?x) true)", once, Unmet(Bound)),
        ("(?n) (= ?n ?n)", once, Unmet(Bound)),
        ("(?n) (= ?n ?n)", twice, count),
        ("(?x) (= (le ?x ?x) true)", twice, count),
        ("(?x) (= ?x ?x)", "(linear ((#1 (#1 goal))) ((#1 (#1 goal))) ((#1)))", count),
        ("() (= (lt #1 #0) true)", "(linear ((#1 (#-1 goal))))", Unmet(NonNegativeWeight)),
        ("() (= #0 #5)", "(linear ((#1 (#-1 goal))) ((#1 (#1 goal))))", Unmet(NonNegativeWeight)),
        ("(?n) (= #0 #1) (= ?n $zero)", "(linear ((#1 (#1 (hyp 0)))))", Accepted),
        ("(?x) (= #0 #1) (= ?x #7)", "(linear ((#1 (#1 (hyp 0)))))", Accepted),
    ]);
}

#[test]
fn rows() {
    continuations(
        "(?x) (= (mul #2 ?x) #1) (= (le #0 #3) true) (= true false)",
        "",
        &[
            (
                "(linear ((#2 (#1 (hyp 0))) (#2 (#-1 (hyp 0))) (#1 (#1 (row 0)) (#1 (row 1)))))",
                Accepted,
            ),
            (
                "(linear ((#1 (#1 (hyp 0))) (#1 (#-1 (hyp 0))) (#1 (#1 (row 0)) (#1 (row 1)))))",
                Unmet(Contradiction),
            ),
            ("(linear ((#1 (#1 (hyp 0)))))", Unmet(Contradiction)),
            ("(linear ((#1 (#1 (hyp 1)))))", Unmet(Contradiction)),
            ("(linear ((#4 (#1 (hyp 1)))))", Unmet(Contradiction)),
            ("(linear ((#1 (#0 (hyp 1)))))", Unmet(Contradiction)),
            ("(linear ((#1)))", Unmet(Contradiction)),
            ("(linear ((#1 (#-1 (hyp 1)))))", Unmet(NonNegativeWeight)),
            ("(linear ((#1 (#1 (hyp 1))) (#1 (#-1 (row 0)))))", Unmet(NonNegativeWeight)),
            ("(linear ((#1 (#1 (hyp 0))) (#1 (#-1 (row 0)))))", Unmet(NonNegativeWeight)),
            ("(linear ((#-1 (#1 (hyp 1)))))", Unmet(Divisor)),
            ("(linear ((#0 (#1 (hyp 1)))))", Unmet(Divisor)),
            ("(linear ((#3 (#1 (hyp 0)))))", Unmet(Divisor)),
            ("(linear ((#1 (#1 (hyp 2)))))", Unmet(InRange)),
            ("(linear ((#1 (#1 (row 0)))))", Unmet(InRange)),
            ("(linear ())", Expects("an element")),
            ("(linear)", Expects("a step")),
        ],
    );
}

#[test]
fn only_the_last_row_of_a_refutation_counts_and_rows_are_its_own() {
    proofs(&[
        ("() (= #0 #1) (= #0 #2)", "(linear ((#1 (#1 (hyp 0))) (#1)))", Unmet(Contradiction)),
        (
            "() (= #1 #0)",
            "(linear ((#1 (#1 goal)) (#1 (#1 goal))) ((#1 (#1 (row 0)))))",
            Unmet(InRange),
        ),
    ]);
}
