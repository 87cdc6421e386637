//! The item `total`: its shape, its obligations, and what rests on it.

use crate::table::*;

const FUNCTIONS: &str = "(function $g (Int) Int unknown) (function $e (Int) Int unknown)
    (function $b (Int) Bool unknown) (function $size ($Nat) Int unknown)
    (function $walk ($Nat) Int unknown)";

const DESCENTS: Verdict = Differs("the number of descents");
const OBLIGATION: Verdict = Differs("the obligation of a call");
const FALLS: &str = "(and (le #0 ?x) (lt ?y ?x))";

/// A lemma proved from the false assumption `$absurd`, so that it may state anything.
fn granted(name: &str, vars: &str, premises: &[&str], claim: &str) -> String {
    format!(
        "(lemma {name} (forall ({vars}) {} (= {claim} true)) (notes) (have #0 #1)
           (rewrite (left) forward (assumption $absurd)) (refl) (linear ((#1 (#1 (hyp {}))))))",
        premises.join(" "),
        premises.len()
    )
}

/// Lemmas that any measure falls: always, if a term is true, and if it is false.
fn frame() -> String {
    let lemmas = [
        granted("$falls", "?x ?y", &[], FALLS),
        granted("$if", "?p ?x ?y", &["(= ?p true)"], FALLS),
        granted("$unless", "?p ?x ?y", &["(= ?p false)"], FALLS),
        granted("$any", "?p", &[], "?p"),
    ];
    format!("{FUNCTIONS} (assume $absurd (forall () (= #0 #1))) {} @", lemmas.join(" "))
}

#[test]
fn the_shape_of_a_member() {
    items(
        &frame().replace('@', "(total (@) ())"),
        &[
            ("($g (?x) true (?x) ?x ($is))", Accepted),
            ("($g (?x) (le #0 ?x) (?x #0) ($f ?x) ($is))", Accepted),
            ("($walk (?n) true (#0) (match ?n (() #0) ((?k) #1)) ($z $s))", Accepted),
            ("($walk (?n) true (#0) (match ?n (() #0)) ($z))", CASE_COUNT),
            ("", Expects("an element")),
            ("($g (?x) true () ?x ($is))", Expects("an element")),
            ("($g (?x) ?x (?x) ?x ($is))", SORT),
            ("($g (?x) true (true) ?x ($is))", SORT),
            ("($g (?x) true (?x) true ($is))", SORT),
            ("($g (?n) true (#0) #0 ($is))", SORT),
            ("($g () true (#0) #0 ($is))", TERM_COUNT),
            ("($g (?x) ?p (?x) ?x ($is))", Unmet(InScope)),
            ("($g (?x) true (?y) ?x ($is))", Unmet(InScope)),
            ("($g (?x) true (?x) ?y ($is))", Unmet(InScope)),
            ("($g (?x) true (?x) ?x ())", Differs("the number of equations")),
            ("($g (?x) true (?x) ?x ($is $too))", Differs("the number of equations")),
            ("($g (?x) true (?x) ?x ($falls))", Unmet(Unique)),
            (
                "($g (?x) true (?x) ?x ($is)) ($e (?x) true (?x ?x) ?x ($too))",
                Differs("the number of measures"),
            ),
        ],
    );
}

#[test]
fn each_call_has_one_descent_in_prefix_order() {
    let nested = "($g ($g #1)) ($is)))";
    items(
        &frame().replace('@', "(total (($g (?x) true (?x) @)"),
        &[
            ("($g #1) ($is))) (($falls ?x #1))", Accepted),
            ("($g #1) ($is))) ()", DESCENTS),
            ("#1 ($is))) (($falls ?x #1))", DESCENTS),
            ("($g #1) ($is))) (($falls ?x #2))", OBLIGATION),
            ("($g #1) ($is))) (($falls ?x))", TERM_COUNT),
            ("($g #1) ($is))) (($falls ?z #1))", Unmet(InScope)),
            ("($g #1) ($is))) (($absurd))", Expects("a lemma")),
            ("($g #1) ($is))) (($later))", Unmet(Declared)),
            (&format!("{nested} (($falls ?x ($g #1)) ($falls ?x #1))"), Accepted),
            (&format!("{nested} (($falls ?x #1) ($falls ?x ($g #1)))"), OBLIGATION),
            ("(add ($g #1) ($g #2)) ($is))) (($falls ?x #1) ($falls ?x #2))", Accepted),
            ("(add ($g #1) ($f ($g #1))) ($is))) (($falls ?x #1))", Accepted),
            ("(ite ($b ?x) ($g #1) ($g #1)) ($is))) (($falls ?x #1))", DESCENTS),
            ("(match (le ($g #1) #0) (() ($g #1)) (() #0)) ($t $u))) (($falls ?x #1))", DESCENTS),
        ],
    );
}

#[test]
fn a_descent_may_use_only_the_conditions_of_its_call() {
    // A body with one call, its equations, and the lemma that fits what is known of `0 < x` there.
    for (body, names, fitting) in [
        ("(ite C ($b #1) true)", "$t", "$if"),
        ("(ite C true ($b #1))", "$t", "$unless"),
        ("(and C ($b #1))", "$t", "$if"),
        ("(or C ($b #1))", "$t", "$unless"),
        ("(not (or C (and true ($b #1))))", "$t", "$unless"),
        ("(match C (() ($b #1)) (() true))", "$t $u", "$if"),
        ("(match C (() true) (() ($b #1)))", "$t $u", "$unless"),
        ("(and ($b #1) C)", "$t", "neither"),
        ("(or ($b #1) C)", "$t", "neither"),
        ("(eq C ($b #1))", "$t", "neither"),
        ("(ite ($b #1) C C)", "$t", "neither"),
        ("(eq (and C true) ($b #1))", "$t", "neither"),
    ] {
        for lemma in ["$if", "$unless"] {
            let total =
                format!("(total (($b (?x) true (?x) {body} ({names}))) (({lemma} C ?x #1)))");
            let verdict = if lemma == fitting { Accepted } else { Unmet(Condition) };
            items(&frame(), &[(&total.replace('C', "(lt #0 ?x)"), verdict)]);
        }
    }
}

#[test]
fn an_obligation_has_the_callee_s_domain_and_measures_and_the_caller_s_patterns() {
    let obligation = "(and (lt #5 ($size ?k))
        (or (and (le #0 ($size ($succ ?k))) (lt (neg ($size ?k)) ($size ($succ ?k))))
            (and (le (neg ($size ?k)) ($size ($succ ?k))) (and (le #0 #1) (lt #2 #1)))))";
    let total = format!(
        "(total (($walk (?n) (not (eq ?n $zero)) (($size ?n) #1)
                   (match ?n (() #0) ((?k) ($g ($size ?k)))) ($z $s))
                 ($g (?x) (lt #5 ?x) ((neg ?x) #2) #0 ($is)))
                (($any {obligation})))"
    );
    let certificate = accept(&(frame().replace('@', &total) + TRIVIAL));
    let total = &certificate.totals()[0];
    let conditions = total.descents[0].conditions.iter();
    let conditions: Vec<_> = conditions.map(|&each| certificate.show_equation(each)).collect();
    assert_eq!(conditions, ["not (succ k == zero)"]);
    assert_eq!(
        certificate.show_statement(&certificate[total.members[0].equations[1]].statement),
        "forall (k : Nat). not (succ k == zero) => walk (succ k) = g (size k)"
    );
}

#[test]
fn what_reaches_a_member_rests_on_the_assumptions_of_the_descents() {
    let defined =
        "(function $via (Int) Int defined) (define ($via (?x) none ($g ?x))) (assume $absurd";
    let theory = frame().replacen("(assume $absurd", defined, 1).replace(
        '@',
        "(total (($g (?x) true (?x) ($g #1) ($g_is))) (($falls ?x #1)))
         (total (($e (?x) true (?x) ($g ?x) ($e_is))) ())
         (total (($size (?n) true (#0) #0 ($size_is))) ())
         (assume $about (forall () (= #3 ($g #0))))",
    );
    let there_and_back = |fact: &str| {
        format!("(rewrite (left) forward {fact}) (rewrite (left) backward {fact}) (refl)")
    };
    for (term, steps, expected) in [
        ("($f #0)", "(refl)", &[][..]),
        ("($size $zero)", &there_and_back("(assumption $size_is) $zero"), &[]),
        ("($g #0)", "(refl)", &["absurd"]),
        ("(partial $g)", "(refl)", &["absurd"]),
        ("($via #0)", "(refl)", &["absurd"]),
        ("($e #0)", "(refl)", &["absurd"]),
        ("#0", "(have ($g #0) ($g #0)) (refl) (refl)", &["absurd"]),
        ("#3", &there_and_back("(assumption $about)"), &["absurd", "about"]),
    ] {
        let goal = theorem(&format!("() (= {term} {term})"), steps);
        assert_eq!(reported(&format!("{theory} {goal}")), expected, "{term}");
    }
}

#[test]
fn a_refutation_lists_plain_assumptions_and_chooses_nothing_that_an_item_reaches() {
    let refuting = |member: &str| {
        format!(
            "{FUNCTIONS} (function $c () Int chosen) (define ($c () none #0))
             (assume $plain (forall () (= ($f #0) #0))) (total ({member}) ())
             (refutation $goal (forall () (= true false)) (notes) () (clash 0))"
        )
    };
    assert_eq!(reported(&refuting("($g (?x) true (?x) ?x ($is))")), ["plain"]);
    for member in [
        "($g (?x) true (?x) $c ($is))",
        "($g (?x) true ($c) ?x ($is))",
        "($g (?x) (le $c ?x) (?x) ?x ($is))",
    ] {
        expect(&refuting(member), None, Unmet(UnconstrainedChoice));
    }
}

#[test]
fn an_assumption_of_a_descent_is_not_proved_by_the_function_that_needs_it() {
    // From `g x = 1 + g x` follows `0 = 1`, the very assumption that let `g` be defined.
    let circle = "(total (($g (?x) true (?x) (add #1 ($g ?x)) ($is))) (($falls ?x ?x)))
        (lemma $again (forall () (= #0 #1)) (notes)
          (have ($g #0) (add #1 ($g #0))) (rewrite (left) forward (assumption $is) #0) (refl)
          (linear ((#1 (#1 (hyp 0))))))
        (refutation $goal (forall () (= true false)) (notes) () (clash 0))";
    assert_eq!(reported(&frame().replace('@', circle)), ["absurd"]);
}

#[test]
fn shared_calls_under_ever_more_conditions_meet_a_limit() {
    let levels: String = (0..60).map(|n| format!("(ite ($b #{n}) {n} {n})")).collect();
    let total = format!(
        "(function $wide (Int {}) Int unknown) (terms ($wide ($g #0) {}) {levels})
         (total (($g (?x) true (?x) 60 ($is))) ())",
        "Int ".repeat(500),
        "#0 ".repeat(500)
    );
    items(&format!("{FUNCTIONS} @"), &[(&total, Over(equicert_kernel::Limit::Space))]);
}
