//! For each rule, a proof that it accepts and forgeries that it rejects.

mod common;

use common::{accept, reject, theorem};

/// Accepts the proof, then rejects each copy with one piece of text replaced, for its reason.
#[track_caller]
fn only(items: &str, forgeries: &[(&str, &str, &str)]) {
    accept(items);
    for (old, new, reason) in forgeries {
        assert!(items.contains(old), "{old} is not in the proof");
        reject(&items.replace(old, new), reason);
    }
}

#[test]
fn structural_induction() {
    let steps = "(induct ?n () (() (?k)))
        (reduce $zero $zero) (refl)
        (reduce ($succ ($plus ?k $zero)) ($succ ?k)) (rewrite (left 0) forward (hyp 0)) (refl)";
    only(
        &theorem("(?n) (= ($plus ?n $zero) ?n)", steps),
        &[
            ("(reduce $zero $zero)", "(rewrite (left) forward (hyp 0))", "hypothesis 0 of 0"),
            ("(reduce $zero $zero)", "(reduce ?k ?k)", "step 1 (reduce): expected a variable in"),
            ("(reduce $zero $zero)", "(reduce $zero ($succ $zero))", "expected zero, found succ"),
            ("(rewrite (left 0) forward (hyp 0))", "", "in goal, step 4 (refl): the right side"),
            ("(left 0)", "(left)", "the term at the position"),
            ("(() (?k))", "(() (?n))", "a fresh variable"),
            ("(() (?k))", "(())", "the number of cases"),
            ("(induct", "(have #0 #0) (refl) (induct", "only as the first step"),
            ("(hyp 0)) (refl)", "(hyp 0))", "a step for each goal"),
            ("(hyp 0)) (refl)", "(hyp 0)) (refl) (refl)", "a goal for each step"),
            ("(hyp 0)", "(lemma $goal)", "declared earlier"),
        ],
    );
}

#[test]
fn mutual_induction() {
    let steps = "(induct ?t () ((?us)) ((forall (?ts) (= (eq ?ts ?ts) true)) ?ts (() (?u ?us))))
        (reduce (eq ?us ?us) true) (rewrite (left) forward (hyp 0)) (refl)
        (reduce true true) (refl)
        (reduce (and (eq ?u ?u) (eq ?us ?us)) true)
        (rewrite (left 0) forward (hyp 0)) (rewrite (left 1) forward (hyp 1))
        (reduce true true) (refl)";
    only(
        &theorem("(?t) (= (eq ?t ?t) true)", steps),
        &[("(?ts) (= (eq ?ts ?ts) true)) ?ts", "(?u) (= true false)) ?u", "different datatypes")],
    );
}

#[test]
fn induction_on_a_measure() {
    let assumptions = "(assume $base (forall () (= ($f #0) #0)))
        (assume $unused (forall () (= ($f #-1) #7)))
        (assume $step (forall (?x) (= (le ?x #0) false) (= ($f ?x) ($f (sub ?x #1)))))";
    let steps = "(measure (?x) (?y)) (cases (le ?x #0) (() ()))
        (have ?x #0) (linear ((#1 (#1 goal) (#1 (hyp 0)))) ((#1 (#1 goal) (#1 (hyp 2)))))
        (rewrite (left 0) forward (hyp 3)) (rewrite (left) forward (assumption $base)) (refl)
        (rewrite (left) forward (assumption $step) ?x) (rewrite (left) forward (hyp 2)) (refl)
        (rewrite (left) forward (hyp 1) (sub ?x #1))
        (linear ((#1 (#1 goal) (#1 (hyp 2))))) (linear ((#1 (#1 goal))))
        (linear ((#1 (#1 goal) (#1 (hyp 2))))) (refl)";
    let items = assumptions.to_owned() + &theorem("(?x) (= (le #0 ?x) true) (= ($f ?x) #0)", steps);
    let certificate = accept(&items);
    let used = certificate.goal().assumptions.iter().map(|&id| &certificate[id].name);
    assert!(used.eq(["base", "step"]));
    only(
        &items,
        &[
            ("(?x) (?y))", "(?x) (?x))", "a fresh variable"),
            ("(measure (?x)", "(measure ((mul #0 ?x))", "a negative constant"),
            ("(#1 (hyp 0))", "(#1 (hyp 1))", "without variables or premises"),
        ],
    );
}

#[test]
fn cases_and_constructors() {
    let steps =
        "(cases ?n (() (?k))) (clash 0) (inject 0) (rewrite (left 0) forward (hyp 1)) (refl)";
    only(
        &theorem("(?n ?m) (= ?n ($succ ?m)) (= ?n ($succ ?m))", steps),
        &[
            ("(inject 0)", "(clash 0)", "different constructors"),
            ("(clash 0)", "(inject 0)", "the same constructor"),
            ("(() (?k))", "(() (?m))", "a fresh variable"),
        ],
    );
}

#[test]
fn generalization_and_polynomials() {
    let steps = "(generalize ((?y ($f ?x))) (mul ?y (add ?y #1)) (add ?y (mul ?y ?y)))
        (ring (left) (add ?y (mul ?y ?y))) (refl)";
    let statement = "(?x) (= (mul ($f ?x) (add ($f ?x) #1)) (add ($f ?x) (mul ($f ?x) ($f ?x))))";
    only(
        &theorem(statement, steps),
        &[
            ("?y", "?x", "a fresh variable"),
            ("(?y ($f ?x))", "(?y ?x)", "with the terms put back"),
            ("#1", "#2", "the polynomial: expected 2 * y + 1 * y * y, found 1 * y + 1 * y * y"),
        ],
    );
}

#[test]
fn integer_rounding() {
    let steps = "(linear ((#2 (#1 (hyp 0))) (#2 (#-1 (hyp 0))) (#1 (#1 (row 0)) (#1 (row 1)))))";
    only(
        &theorem("(?x) (= (mul #2 ?x) #1) (= true false)", steps),
        &[
            ("(mul #2 ?x) #1", "(mul #2 ?x) #2", "a negative constant"),
            ("(mul #2 ?x) #1", "(mul #3 ?x) #3", "a positive divisor"),
            ("(= (mul #2 ?x) #1)", "(= (le #1 (mul #2 ?x)) true)", "no negative weight"),
            ("(#1 (row 1))", "(#1 (row 2))", "row 2 of 2"),
            ("(#1 (row 1))", "(#1 goal)", "a bound on integers"),
        ],
    );
}

#[test]
fn laws_and_equations() {
    let divisor = "(= (eq ?y #0) false)";
    for (law, premises, conclusion) in [
        ("eq-intro", &["(= ?x ?y)"][..], "(eq ?x ?y) true"),
        ("eq-elim", &["(= (eq ?x ?y) true)"], "?x ?y"),
        ("div-mod", &[divisor], "?x (add (mul ?y (div ?x ?y)) (mod ?x ?y))"),
        ("mod-low", &[divisor], "(le #0 (mod ?x ?y)) true"),
        ("mod-high", &[divisor], "(lt (mod ?x ?y) (ite (lt ?y #0) (neg ?y) ?y)) true"),
        (
            "product-sign",
            &["(= (le #0 ?x) true)", "(= (le #0 ?y) true)"],
            "(le #0 (mul ?x ?y)) true",
        ),
    ] {
        let given = |n| format!("(rewrite (left) forward (hyp {n})) (refl)");
        let given: String = (0..premises.len()).map(given).collect();
        let steps = format!("(rewrite (right) backward (law {law}) ?x ?y) {given} (refl)");
        let statement = format!("(?x ?y) {} (= {conclusion})", premises.concat());
        only(&theorem(&statement, &steps), &[(&given, "", "the right side")]);
    }
    only(
        &theorem(
            "(?n ?k) (= ($plus ($succ ?n) ?k) ($succ ($plus ?n ?k)))",
            "(rewrite (left) forward (equation $plus 1) ?k ?n) (refl)",
        ),
        &[("1) ?k ?n", "1) ?n ?k", "at the position"), ("1) ?k ?n", "1) ?k #0", "the sort")],
    );
}

#[test]
fn reduction_of_the_built_ins() {
    let reduces = |from, to| {
        theorem(&format!("(?n ?m ?p) (= {from} {to})"), &format!("(reduce {to} {to}) (refl)"))
    };
    for (from, to) in [
        ("(div #-7 #-2)", "#4"),
        ("(mod #-7 #-2)", "#1"),
        ("(ite (lt #1 (neg #2)) #0 (sub (mul #2 #3) #1))", "#5"),
        ("(or (not (le #1 #1)) ?p)", "?p"),
        ("(eq ($succ ?n) ($succ ?m))", "(eq ?n ?m)"),
        ("(apply (partial $plus ($succ $zero)) ?n)", "($succ ?n)"),
    ] {
        accept(&reduces(from, to));
    }
    for (from, to) in [("(div #1 #0)", "#0"), ("(and ?p true)", "?p"), ("(eq ?n ?m)", "false")] {
        reject(&reduces(from, to), "the normal form");
    }
}

#[test]
fn refutations() {
    let items = "(function $g (Int) Int chosen) (define ($g (?x) none #0))
        (assume $open (forall (?x) (= ($f ?x) ?x)))
        (assume $trivial (forall (?x) (= ?x ?x)))
        (lemma $same (forall (?y) (= ?y ?y)) (notes) (refl))
        (refutation $goal (forall (?x) (= (lt ($g ?x) ?x) true)) (notes) (#0)
          (rewrite (left) backward (hyp 0)) (reduce false false) (refl))";
    let certificate = accept(items);
    assert!(certificate.goal().assumptions.iter().map(|&id| &certificate[id].name).eq(["open"]));
    only(
        items,
        &[
            ("(#0)", "(#1)", "the normal form"),
            ("(#0)", "(?x)", "a variable in scope"),
            ("($f ?x)", "($g ?x)", "in open: expected no chosen"),
        ],
    );
    let trivial = theorem("() (= #0 #0)", "(refl)");
    reject(&format!("(chosen-sort $S $a) {trivial}"), "only in a refutation");
}

#[test]
fn declarations() {
    let define = |body| format!("(function $g ($Nat) $Nat defined) (define ($g (?n) 0 {body}))");
    for (items, reason) in [
        ("(datatypes ($S ($c $S)))".into(), "a datatype that has a value"),
        ("(datatypes ($S ($a) ($c (-> $S Bool))))".into(), "through a function sort"),
        ("(terms (eq (partial $f) (partial $f)))".into(), "holds no function"),
        ("(function $g () Int defined)".into(), "one definition"),
        ("(define ($f (?x) none ?x))".into(), "one definition"),
        ("(sort $Nat)".into(), "only once"),
        (define("($succ ($g ?n))"), "a part of the decreasing parameter"),
        (define("(match ($succ ?n) (() ?n) ((?k) ($g ?k)))"), "a part of the decreasing"),
        (define("(apply (partial $g) ?n)"), "a full call"),
        (define("(match ?n (() ?n) ((?n) ($g ?n)))"), "a fresh variable"),
        (define("?m"), "a variable in scope"),
    ] {
        reject(&(items + &theorem("() (= #0 #0)", "(refl)")), reason);
    }
}
