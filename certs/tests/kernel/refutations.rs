//! Refutations, what they may choose, and the assumptions that a certificate reports.

use crate::table::*;

fn refutation(statement: &str, values: &str, steps: &str) -> String {
    format!("(refutation $goal (forall {statement}) (notes) ({values}) {steps})")
}

fn of_falsehood() -> String {
    refutation("() (= true false)", "", "(clash 0)")
}

#[test]
fn the_values_refute_the_statement() {
    let steps = "(rewrite (left) backward (hyp 0)) (reduce false false) (refl)";
    for (values, steps, at, verdict) in [
        ("#0", steps, None, Accepted),
        ("#1", steps, Some(1), NORMAL_FORM),
        ("#0", "", None, Leaves("true = false")),
        ("?x", steps, None, Unmet(InScope)),
        ("", steps, None, TERM_COUNT),
        ("#0 #0", steps, None, TERM_COUNT),
        ("true", steps, None, SORT),
        ("#0", "(have ?x ?x)", Some(0), Unmet(InScope)),
        ("#0", "(measure (#0) (?y))", Some(0), Unmet(FirstStep)),
    ] {
        expect(&refutation("(?x) (= (lt #0 ?x) true)", values, steps), at, verdict);
    }
    let induct = refutation("(?n) (= ?n ?n)", "$zero", "(induct ?n () (() (?k)))");
    expect(&induct, Some(0), Unmet(FirstStep));
}

#[test]
fn the_values_must_meet_the_premises() {
    let (statement, steps) =
        ("(?x) (= ?x #0) (= true false)", "(rewrite (left) forward (hyp 0)) (refl) (refl)");
    expect(&refutation(statement, "#0", steps), None, Accepted);
    expect(&refutation(statement, "#1", steps), Some(1), SIDES);
    expect(&refutation(statement, "#1", "(clash 0)"), Some(0), Unmet(PlainHypothesis));
}

#[test]
fn only_a_refutation_chooses() {
    for choice in ["(chosen-sort $S $a)", "(function $c () Int chosen) (define ($c () none #0))"] {
        expect(&format!("{choice} {}", of_falsehood()), None, Accepted);
        expect(&format!("{choice} {TRIVIAL}"), None, Unmet(ChoiceInRefutation));
    }
}

#[test]
fn no_assumption_mentions_a_choice() {
    let theory = "(chosen-sort $S $a $b) (datatypes ($Box ($empty) ($box $S)))
        (datatypes ($Crate ($crate $Box)))
        (function $c (Int) Int chosen) (define ($c (?x) none ($f ?x)))
        (function $calls () Int defined) (define ($calls () none ($c #0)))
        (function $far () Int synthesized) (define ($far () none $calls))
        (function $tests () Int defined)
        (define ($tests () none (match (lt ($c #0) #0) (() #0) (() #1))))
        (function $make () $S unknown) (function $take ($S) Int unknown)
        (variables (?s $S) (?crate $Crate) (?from (-> $S Int)) (?to (-> Int $S)))
        (assume $first (forall (?x) (= ($f ?x) ?x)))";
    let constrained = Unmet(UnconstrainedChoice);
    for (assumption, verdict) in [
        ("(?n ?h) (= ($plus ?n ?n) ?n)", Accepted),
        ("() (= ($c #0) #1)", constrained),
        ("() (= #1 ($f ($c #0)))", constrained),
        ("() (= ($c #0) #1) (= #0 #1)", constrained),
        ("(?h) (= ?h (partial $c))", constrained),
        ("() (= $calls #1)", constrained),
        ("() (= $far #1)", constrained),
        ("() (= $tests #1)", constrained),
        ("(?s) (= #0 #0)", constrained),
        ("(?crate) (= #0 #0)", constrained),
        ("(?from) (= #0 #0)", constrained),
        ("(?to) (= #0 #0)", constrained),
        ("() (= $empty $empty)", constrained),
        ("() (= ($take $make) #0)", constrained),
    ] {
        let items = format!("{theory} (assume $second (forall {assumption})) {}", of_falsehood());
        expect(&items, None, verdict);
    }
}

#[test]
fn a_theorem_reports_every_assumption_it_rests_on() {
    let theory = "(assume $a (forall () (= ($f #0) #0))) (assume $b (forall () (= ($f #1) #1)))
        (assume $c (forall () (= ($f #2) #2)))
        (lemma $near (forall () (= ($f #0) #0)) (notes)
          (rewrite (left) forward (assumption $a)) (refl))
        (lemma $far (forall () (= ($f #0) #0)) (notes)
          (rewrite (left) forward (lemma $near)) (refl))
        (lemma $other (forall () (= ($f #2) #2)) (notes)
          (rewrite (left) forward (assumption $c)) (refl))";
    let using = |n, fact| format!("(have #{n} ($f #{n})) (rewrite (left) backward {fact}) (refl)");
    for (steps, names) in [
        (vec![], &[][..]),
        (vec![using(1, "(assumption $b)")], &["b"]),
        (vec![using(0, "(lemma $near)")], &["a"]),
        (vec![using(0, "(lemma $far)"), using(0, "(lemma $far)")], &["a"]),
        (
            vec![using(2, "(lemma $other)"), using(1, "(assumption $b)"), using(0, "(lemma $far)")],
            &["a", "b", "c"],
        ),
    ] {
        let goal = theorem("() (= #0 #0)", &(steps.concat() + "(refl)"));
        assert_eq!(reported(&format!("{theory} {goal}")), names, "{goal}");
    }
}

#[test]
fn a_refutation_reports_every_assumption_that_is_not_proved_outright() {
    let by_premise = "(rewrite (left) forward (hyp 0)) (refl)";
    let circular = format!("(rewrite (left) forward (assumption $a) ?x ?y) {by_premise} (refl)");
    let same = "(?x ?y) (= ?x ?y) (= ?x ?y)";
    for (assumption, lemma, steps, proved) in [
        (same, same, by_premise, true),
        (same, "(?y ?x) (= ?y ?x) (= ?y ?x)", by_premise, true),
        (same, "(?z ?w) (= ?z ?w) (= ?z ?w)", by_premise, true),
        (same, same, &circular, false),
        ("(?x ?y) (= ?x ?y)", same, by_premise, false),
        ("(?x ?y) (= ?x ?y)", "(?x ?y) (= ?x ?x)", "(refl)", false),
        ("(?x ?y) (= ?x ?x) (= ?x ?y)", same, by_premise, false),
        (same, "(?n ?m) (= ?n ?m) (= ?n ?m)", by_premise, false),
    ] {
        let items = format!(
            "(assume $a (forall {assumption})) (lemma $l (forall {lemma}) (notes) {steps}) {}",
            of_falsehood()
        );
        assert_eq!(reported(&items), if proved { &[][..] } else { &["a"] }, "{items}");
    }
}
