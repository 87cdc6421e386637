//! Whole proofs of false statements. Each has one flaw, and is rejected for that flaw.

use crate::table::*;

const ABSURD: &str = "() (= true false)";

#[track_caller]
fn forged(theory: &str, (statement, steps): (&str, &str), at: Option<usize>, verdict: Verdict) {
    expect(&format!("{theory} {}", theorem(statement, steps)), at, verdict);
}

#[test]
fn an_empty_datatype() {
    let theory = "(datatypes ($Loop ($loop $Loop))) (variables (?a $Loop) (?b $Loop))
        (function $some-loop () $Loop unknown)
        (lemma $no-loop (forall (?a) (= true false)) (notes) (induct ?a () ((?b))) (clash 0))";
    let steps = "(rewrite (left) forward (lemma $no-loop) $some-loop) (refl)";
    forged(theory, (ABSURD, steps), None, Unmet(Inhabited));
}

#[test]
fn a_datatype_that_holds_its_own_predicates() {
    let theory = "(datatypes ($Set ($set (-> $Set Bool))))
        (variables (?s $Set) (?has (-> $Set Bool)))
        (function $odd ($Set) Bool defined)
        (define ($odd (?s) none (match ?s ((?has) (not (apply ?has ?s))))))
        (terms ($odd ($set (partial $odd))))";
    let case = |n| {
        format!(
            "(have (not 0) 0) (reduce 0 0) (refl) (have true false)
             (rewrite ({n}) backward (hyp 0)) (rewrite ({n}) backward (hyp 1))
             (rewrite ({n} 0) forward (hyp 0)) (reduce {0} {0}) (refl) (clash 2)",
            n == "right"
        )
    };
    let steps = format!("(cases 0 (() ())) {} {}", case("left"), case("right"));
    forged(theory, (ABSURD, &steps), None, Unmet(FirstOrderRecursion));
}

#[test]
fn an_ill_sorted_instance() {
    let theory = "(datatypes ($Unit ($unit))) (variables (?a $Unit) (?b $Unit))
        (lemma $alike (forall (?a ?b) (= ?a ?b)) (notes) (cases ?a (())) (cases ?b (())) (refl))";
    let steps = "(rewrite (left) forward (lemma $alike) true false) (refl)";
    forged(theory, (ABSURD, steps), Some(0), SORT);
}

#[test]
fn a_definition_that_does_not_terminate() {
    let theory = "(function $g ($Nat) Int defined) (define ($g (?n) 0 (add ($g ?n) #1)))";
    let steps = "(have ($g $zero) (add ($g $zero) #1))
        (rewrite (left) forward (equation $g 0) $zero) (refl) (linear ((#1 (#1 (hyp 0)))))";
    forged(theory, (ABSURD, steps), None, Unmet(SmallerArgument));
}

#[test]
fn a_cycle_of_definitions() {
    let theory = "(function $a () Int defined) (function $b () Int defined)
        (define ($a () none (add $b #1))) (define ($b () none $a))";
    let steps = "(have $a (add $a #1)) (rewrite (left) forward (equation $a 0))
        (rewrite (left 0) forward (equation $b 0)) (refl) (linear ((#1 (#1 (hyp 0)))))";
    forged(theory, (ABSURD, steps), None, Unmet(DefinedEarlier));
}

#[test]
fn a_missing_arm_or_case() {
    let theory = "(function $g ($Nat) Int defined) (define ($g (?n) 0 (match ?n (() #0))))";
    let steps = "(cases ?n (() (?k))) (reduce #0 #0) (refl) (reduce #0 #0) (refl)";
    forged(theory, ("(?n) (= ($g ?n) #0)", steps), None, CASE_COUNT);
    forged("", ("(?n) (= ?n $zero)", "(cases ?n (())) (refl)"), Some(0), CASE_COUNT);
}

#[test]
fn a_field_that_is_not_fresh() {
    let statement = "(?n ?m) (= (eq ?n $zero) false) (= ?n ($succ ?m))";
    let rest = "(have true false) (rewrite (right) backward (hyp 0)) (reduce true true) (refl)
        (clash 1) (refl)";
    for step in ["(cases ?n (() (?m)))", "(induct ?n () (() (?m)))"] {
        forged("", (statement, &format!("{step} {rest}")), Some(0), Unmet(Fresh));
    }
}

#[test]
fn a_generalization_that_is_not_fresh() {
    let steps = "(generalize ((?x ?y)) ?x #0) (rewrite (left) forward (hyp 0)) (refl)";
    forged("", ("(?x ?y) (= ?x #0) (= ?y #0)", steps), Some(0), Unmet(Fresh));
}

#[test]
fn a_lemma_that_uses_itself_or_a_later_one() {
    let by = |name| format!("(rewrite (left) forward (lemma {name})) (refl)");
    let lemma = |name, used| format!("(lemma {name} (forall {ABSURD}) (notes) {})", by(used));
    for theory in [lemma("$a", "$a"), lemma("$a", "$b") + &lemma("$b", "$a"), lemma("$a", "$goal")]
    {
        forged(&theory, (ABSURD, &by("$a")), Some(0), Unmet(Declared));
    }
    forged("", (ABSURD, &by("$goal")), Some(0), Unmet(Declared));
}

#[test]
fn a_lemma_without_a_proof() {
    let lemma = |steps| format!("(lemma $a (forall {ABSURD}) (notes) {steps})");
    let steps = "(rewrite (left) forward (lemma $a)) (refl)";
    forged(&lemma(""), (ABSURD, steps), None, Leaves("true = false"));
    forged(&lemma("(refl)"), ("() (= #0 #0)", "(refl)"), Some(0), SIDES);
}

#[test]
fn an_induction_hypothesis_in_another_case() {
    forged(
        "",
        ("(?n) (= true false)", "(induct ?n () (() (?k))) (clash 0) (clash 0)"),
        Some(1),
        Unmet(InRange),
    );
    let theory = "(datatypes ($Down ($more $Down) ($end))) (variables (?a $Down) (?b $Down))";
    let steps = "(induct ?a () ((?b) ())) (clash 0) (clash 0)";
    forged(theory, ("(?a) (= true false)", steps), Some(2), Unmet(InRange));
}

#[test]
fn an_induction_hypothesis_without_its_premise() {
    let statement = "(?n) (= ?n ($succ $zero)) (= true false)";
    let start = "(induct ?n () (() (?k))) (clash 0)";
    forged("", (statement, &format!("{start} (clash 1)")), Some(2), Unmet(PlainHypothesis));
    let steps = format!("{start} (rewrite (left) forward (hyp 1)) (refl)");
    forged("", (statement, &steps), Some(3), SIDES);
}

#[test]
fn a_premise_about_the_induction_variable_kept_as_it_was() {
    // The premise of the step is about `succ k`, so it does not discharge the one about `k`.
    let steps = "(induct ?n () (() (?k))) (clash 0)
        (rewrite (left) forward (hyp 1)) (rewrite (left) forward (hyp 0)) (refl) (refl)";
    forged("", ("(?n) (= ?n ($succ $zero)) (= true false)", steps), Some(3), REDEX);
}

#[test]
fn an_induction_under_a_hypothesis_about_its_variable() {
    let steps = "(cases (eq ?n $zero) (() ()))
        (rewrite (left) forward (hyp 0)) (refl) (induct ?n () (() (?k)))";
    forged("", ("(?n) (= (eq ?n $zero) true)", steps), Some(3), Unmet(FirstStep));
}

#[test]
fn a_measure_that_does_not_fall_or_falls_forever() {
    let goal = "(?x) (= true false)";
    let steps = |measure, at| {
        format!(
            "(measure ({measure}) (?y)) (rewrite (left) forward (hyp 0) {at})
             (linear ((#1 (#1 goal)))) (linear ((#1 (#1 goal)))) (refl)"
        )
    };
    forged("", (goal, &steps("?x", "(sub ?x #1)")), Some(2), Unmet(Contradiction));
    forged("", (goal, &steps("#0", "?x")), Some(3), Unmet(Contradiction));
}

#[test]
fn a_counterexample_that_breaks_an_assumption() {
    let items = "(function $c () Bool chosen) (define ($c () none false))
        (assume $holds (forall () (= $c true)))
        (refutation $goal (forall () (= $c true)) (notes) ()
          (rewrite (left) backward (hyp 0)) (reduce false false) (refl))";
    expect(items, None, Unmet(UnconstrainedChoice));
    accept(&items.replace("(assume $holds (forall () (= $c true)))", ""));
}

#[test]
fn a_theorem_that_holds_only_for_a_choice() {
    let theory = "(chosen-sort $S $only) (variables (?a $S) (?b $S))";
    let steps = "(cases ?a (())) (cases ?b (())) (refl)";
    forged(theory, ("(?a ?b) (= ?a ?b)", steps), None, Unmet(ChoiceInRefutation));
}

#[test]
fn an_assumption_passed_off_as_a_lemma() {
    let assumption = format!("(assume $a (forall {ABSURD}))");
    let by = |fact| format!("(rewrite (left) forward {fact}) (refl)");
    forged(&assumption, (ABSURD, &by("(lemma $a)")), Some(0), Expects("a fact of the kind named"));
    let lemma = format!("(lemma $l (forall {ABSURD}) (notes) {})", by("(assumption $a)"));
    let goal = theorem(ABSURD, &by("(lemma $l)"));
    assert_eq!(reported(&format!("{assumption} {lemma} {goal}")), ["a"]);
}
