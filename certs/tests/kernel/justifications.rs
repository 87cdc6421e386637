//! What the items of version 2 share: forgeries, the version, hashes and the printed verdict.

use equicert_kernel::{Cause, Certificate, check, seal};

use crate::table::*;

const THEORY: &str = "(function $g (Int) Int unknown) (function $e (Int) Int unknown)
    (function $Q () Bool unknown) (function $w () Int unknown)
    (function $R () Bool unknown) (function $v () Int unknown)
    (function $via-g (Int) Int defined) (define ($via-g (?x) none ($g ?x)))
    (function $via-Q () Bool defined) (define ($via-Q () none $Q))
    (function $via-w () Int defined) (define ($via-w () none $w))";

/// The obligation of a call `g x` in the body of `g x`. It is false.
const STAYS: &str = "(forall (?x) (= (and (le #0 ?x) (lt ?x ?x)) true))";

/// `g x = 1 + g x`, with the lemma `$falls` for its call.
const LOOP: &str = "(total (($g (?x) true (?x) (add #1 ($g ?x)) ($is))) (($falls ?x)))";

/// Closes any goal without hypotheses by `$is`, which says that `g x = 1 + g x`.
const BY_THE_LOOP: &str = "(have ($g #0) (add #1 ($g #0)))
    (rewrite (left) forward (assumption $is) #0) (refl) (linear ((#1 (#1 (hyp 0)))))";

/// A true lemma: a positive number may be counted down.
const DOWN: &str = "(lemma $down (forall (?x) (= (lt #0 ?x) true)
      (= (and (le #0 ?x) (lt (sub ?x #1) ?x)) true)) (notes)
    (have (le #0 ?x) true) (linear ((#1 (#1 (hyp 0)) (#1 goal))))
    (have (lt (sub ?x #1) ?x) true) (linear ((#1 (#1 goal))))
    (rewrite (left 0) forward (hyp 1)) (rewrite (left 1) forward (hyp 2)) (reduce true true) (refl))";

/// `Q` is `forall x. x == 0`, which is false.
const ALL_ZERO: &str = "(quantifier $Q () (?x) (eq ?x #0) ($w) $elim $intro)";

const IDENTITY: &str = "(total (($g (?x) true (?x) ?x ($g_is))) ())";

#[track_caller]
fn rows(rows: &[(&str, Verdict)]) {
    items(&format!("{THEORY} @"), rows);
}

#[track_caller]
fn counting(member: &str, verdict: Verdict) {
    rows(&[(&format!("{DOWN} (total (($g (?x) {member} ($is))) (($down ?x)))"), verdict)]);
}

#[test]
fn a_measure_that_does_not_fall() {
    let obligation = Differs("the obligation of a call");
    counting("true (?x) (ite (lt #0 ?x) ($g (sub ?x #1)) #0)", Accepted);
    counting("true (?x) (ite (lt #0 ?x) ($g (add ?x #1)) #0)", obligation);
    counting("true ((neg ?x)) (ite (lt #0 ?x) ($g (sub ?x #1)) #0)", obligation);
}

#[test]
fn a_function_that_loops() {
    counting("true (?x) ($g (sub ?x #1))", Unmet(Condition));
    counting("true (?x) (ite (lt #0 ?x) #0 ($g (sub ?x #1)))", Unmet(Condition));
    let unproved = format!("{THEORY} (lemma $falls {STAYS} (notes) (refl)) {LOOP}");
    expect(&(unproved + &theorem("() (= true false)", BY_THE_LOOP)), Some(0), SIDES);
}

#[test]
fn a_call_that_leaves_the_domain() {
    counting("(lt #0 ?x) (?x) ($g (sub ?x #1))", Differs("the obligation of a call"));
}

#[test]
fn an_obligation_proved_from_the_function_s_own_equation() {
    let lemma = format!("(lemma $falls {STAYS} (notes) {BY_THE_LOOP})");
    rows(&[(&format!("{LOOP} {lemma}"), Unmet(Declared))]);
    expect(&format!("{THEORY} {lemma} {LOOP} {TRIVIAL}"), Some(1), Unmet(Declared));
}

#[test]
fn an_obligation_proved_from_an_assumption_about_the_function() {
    let assumed = "(assume $was (forall (?x) (= ($g ?x) (add #1 ($g ?x)))))";
    let lemma = format!("(lemma $falls {STAYS} (notes) {})", BY_THE_LOOP.replace("$is", "$was"));
    rows(&[(&format!("{assumed} {lemma} {LOOP}"), Unmet(Novel))]);
}

#[test]
fn a_function_that_something_earlier_reaches() {
    items(
        &format!("{THEORY} @ {IDENTITY}"),
        &[
            ("(assume $a (forall () (= ($e #0) #1)))", Accepted),
            ("(assume $a (forall () (= ($g #0) #1)))", Unmet(Novel)),
            ("(assume $a (forall () (= ($via-g #0) #1)))", Unmet(Novel)),
            ("(lemma $l (forall () (= (partial $g) (partial $g))) (notes) (refl))", Unmet(Novel)),
            (
                "(lemma $l (forall () (= #0 #0)) (notes) (have ($g #0) ($g #0)) (refl) (refl))",
                Unmet(Novel),
            ),
            ("(total (($e (?x) true (?x) (add #1 ($g ?x)) ($e_is))) ())", Unmet(Novel)),
            ("(total (($e (?x) true (($g ?x)) #0 ($e_is))) ())", Unmet(Novel)),
            ("(quantifier $Q () (?x) (eq ($g ?x) #0) ($w) $elim $intro)", Unmet(Novel)),
        ],
    );
}

#[test]
fn a_hidden_call() {
    items(
        &format!("{THEORY} (total (($g (?x) @ ($is))) ())"),
        &[
            ("true (?x) (add #1 (apply (partial $g) ?x))", Unmet(NotCircular)),
            ("true (?x) (add #1 ($via-g ?x))", Unmet(NotCircular)),
            ("true (?x) (add #1 (apply (partial $via-g) ?x))", Unmet(NotCircular)),
            ("true (($g ?x)) #0", Unmet(NotCircular)),
            ("(eq ($g ?x) #0) (?x) #1", Unmet(NotCircular)),
        ],
    );
    let defined_later = "(function $later (Int) Int defined)
        (total (($g (?x) true (?x) (add #1 ($later ?x)) ($is))) ())
        (define ($later (?x) none ($g ?x)))";
    rows(&[(defined_later, Unmet(DefinedBeforeItems))]);
}

#[test]
fn a_function_justified_twice() {
    let unused_witness = "(quantifier $R () (?x) true ($w) $e2 $i2)";
    rows(&[
        (&format!("{IDENTITY} (total (($g (?x) true (?x) #0 ($is))) ())"), Unmet(Novel)),
        ("(total (($g (?x) true (?x) #0 ($a)) ($g (?x) true (?x) #1 ($b))) ())", Unmet(Novel)),
        ("(total (($via-g (?x) true (?x) #0 ($is))) ())", Unmet(Novel)),
        (&format!("{ALL_ZERO} (quantifier $Q () (?x) true ($v) $e2 $i2)"), Unmet(Novel)),
        (&format!("{ALL_ZERO} (total (($Q () true (#0) true ($is))) ())"), Unmet(Novel)),
        (&format!("{ALL_ZERO} (total (($w () true (#0) #0 ($is))) ())"), Unmet(Novel)),
        (&format!("{unused_witness} {ALL_ZERO}"), Unmet(Novel)),
    ]);
}

#[test]
fn a_quantifier_that_mentions_itself() {
    items(
        &format!("{THEORY} (quantifier $Q () (?x) @ ($w) $elim $intro)"),
        &[
            ("(not $R)", Accepted),
            ("(not $Q)", Unmet(NotCircular)),
            ("(not $via-Q)", Unmet(NotCircular)),
            ("(eq ?x $w)", Unmet(NotCircular)),
            ("(eq ?x $via-w)", Unmet(NotCircular)),
        ],
    );
    let each_other =
        "(quantifier $Q () (?x) (not $R) ($w) $e1 $i1) (quantifier $R () (?x) $Q ($v) $e2 $i2)";
    rows(&[(each_other, Unmet(Novel))]);
}

#[test]
fn a_witness_that_is_constrained() {
    let constrained = Unmet(UnconstrainedWitness);
    rows(&[(&format!("(assume $a (forall () (= $w #0))) {ALL_ZERO}"), Unmet(Novel))]);
    items(
        &format!("{THEORY} {ALL_ZERO} @"),
        &[
            ("(assume $a (forall () (= $Q false)))", Accepted),
            ("(lemma $l (forall () (= $w $w)) (notes) (refl))", Accepted),
            ("(assume $a (forall () (= $w #0)))", constrained),
            ("(assume $a (forall () (= $via-w #0)))", constrained),
            ("(quantifier $R () (?x) (eq ?x $w) ($v) $e2 $i2)", constrained),
            ("(total (($g (?x) true (?x) $w ($is))) ())", constrained),
            ("(total (($g (?x) true ($w) #0 ($is))) ())", constrained),
        ],
    );
    let steps = "(rewrite (left) forward (assumption $intro)) (rewrite (left) forward (hyp 0)) (refl) (refl)";
    let goal = theorem("() (= (eq $w #0) true) (= $Q true)", steps);
    expect(&format!("{THEORY} {ALL_ZERO} {goal}"), None, constrained);
}

#[test]
fn a_choice_that_is_constrained_through_a_quantifier() {
    let refutation = "(refutation $goal (forall () (= true false)) (notes) () (clash 0))";
    for choice in [
        "(function $c () Int chosen) (define ($c () none #0))
         (quantifier $Q () (?x) (eq ?x $c) ($w) $elim $intro)",
        "(chosen-sort $A $a) (variables (?a $A)) (function $some-a () $A unknown)
         (quantifier $Q () (?a) true ($some-a) $elim $intro)",
    ] {
        accept(&format!("{THEORY} {choice} {refutation}"));
        for constraint in [
            "(assume $holds (forall () (= $Q true)))",
            "(assume $holds (forall () (= $via-Q true)))",
            "(quantifier $R () (?x) $Q ($v) $e2 $i2) (assume $holds (forall () (= $R true)))",
            "(total (($g (?x) true (?x) (ite $Q #0 #1) ($is))) ())",
        ] {
            let items = format!("{THEORY} {choice} {constraint} {refutation}");
            expect(&items, None, Unmet(UnconstrainedChoice));
        }
    }
}

#[test]
fn a_lemma_that_stands_in_for_an_assumption_about_a_choice() {
    // The item and the plain assumption contradict each other, so the false `c = 1` follows.
    let certificate = accept(&format!(
        "{THEORY} (function $c () Int chosen) (define ($c () none #0)) {IDENTITY}
         (assume $one (forall () (= ($g #0) #1)))
         (lemma $plain (forall () (= ($g #0) #0)) (notes)
           (rewrite (left) forward (assumption $g_is) #0) (refl))
         (lemma $forged (forall () (= $c #1)) (notes) (reduce #0 #1)
           (rewrite (left) backward (lemma $plain)) (rewrite (left) forward (assumption $one)) (refl))
         (refutation $goal (forall () (= true false)) (notes) () (clash 0))"
    ));
    assert_eq!(certificate.choice_reached_by(certificate.lemmas().take(1)), None);
    assert_eq!(certificate.choice_reached_by(certificate.lemmas()), Some("c"));
}

#[test]
fn constructors_that_every_lemma_reaches_count_as_work() {
    let ctors: String = (0..25_000).map(|n| format!("($k{n})")).collect();
    let lemmas: String = (0..4_100)
        .map(|n| format!("(lemma $l{n} (forall () (= $k0 $k0)) (notes) (refl))"))
        .collect();
    let text =
        draft(&format!("{THEORY} (datatypes ($Wide {ctors})) {IDENTITY} {lemmas} {TRIVIAL}"));
    let cause = check(seal(&text).unwrap().as_bytes()).err().map(|fault| fault.cause);
    assert!(matches!(cause, Some(Cause::Limit(_))), "{cause:?}");
}

#[test]
fn version_1_has_neither_item() {
    for item in [IDENTITY, ALL_ZERO] {
        let text = draft(&format!("{THEORY} {item} {TRIVIAL}"));
        let as_version_1 = |text: &str| text.replace("(equicert 2", "(equicert 1");
        let cause = seal(&as_version_1(&text)).unwrap_err().cause;
        assert!(matches!(cause, Cause::Syntax { expected: "an item", .. }), "{cause:?}");
        assert!(check(as_version_1(&seal(&text).unwrap()).as_bytes()).is_err());
    }
}

fn about_g(items: &str) -> Certificate {
    accept(&format!("{THEORY} {items} {}", theorem("() (= ($via-g #0) ($via-g #0))", "(refl)")))
}

#[test]
fn the_meaning_hash_covers_the_items_that_are_reached_and_no_others() {
    let meaning = |items: &str| about_g(items).meaning_hash().map(String::from);
    assert_eq!(about_g("").statement_hash(), about_g(IDENTITY).statement_hash());
    assert_eq!(meaning(""), None);
    let renamed = "(total (($g (?y) true (#7) ?y ($other))) ())";
    assert_eq!(meaning(IDENTITY), meaning(&format!("{ALL_ZERO} {renamed}")));

    let uses_q = "(total (($g (?x) true (?x) (ite $Q #0 #1) ($is))) ())";
    let assumes_q = "(assume $a (forall () (= $Q true)))";
    let different = [
        meaning(ALL_ZERO),
        meaning(IDENTITY),
        meaning("(total (($g (?x) true (?x) #0 ($is))) ())"),
        meaning("(total (($g (?x) (le #0 ?x) (?x) ?x ($is))) ())"),
        meaning(uses_q),
        meaning(&format!("{ALL_ZERO} {uses_q}")),
        meaning(&format!("{} {uses_q}", ALL_ZERO.replace("#0", "#1"))),
        meaning(&format!("{ALL_ZERO} {assumes_q}")),
    ];
    let distinct: std::collections::HashSet<_> = different.iter().flatten().collect();
    assert_eq!(distinct.len(), different.len());
}

#[test]
fn an_equation_can_be_compared_with_an_assumption_and_a_lemma() {
    let certificate = about_g(
        "(total (($g (?x) (le #0 ?x) (?x) ?x ($is))) ())
         (assume $everywhere (forall (?y) (= ($g ?y) ?y)))
         (lemma $again (forall (?z) (= ($g ?z) ?z)) (notes)
           (rewrite (left) forward (assumption $everywhere) ?z) (refl))",
    );
    let member = &certificate.totals()[0].members[0];
    let everywhere = &certificate[certificate.assumptions().last().unwrap()].hash;
    assert_ne!(certificate[member.equations[0]].hash, *everywhere);
    assert_eq!(member.hashes_without_domain[0], *everywhere);
    assert_eq!(certificate.lemma_statement_hash(certificate.lemmas().next().unwrap()), everywhere);
}

#[test]
fn a_verdict_shows_a_total_function_as_a_definition() {
    let certificate = about_g(&format!(
        "{ALL_ZERO} (total (($e (?x) true (?x) #0 ($unused))) ())
         (total (($g (?x) (le #0 ?x) (?x) (ite $via-Q ?x #1) ($is))) ())"
    ));
    let text = certificate.to_string();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines[1], "  defining forall (x : Int). 0 <= x => g x = (if via-Q then x else 1)");
    assert_eq!(lines[2], "  assuming nothing");
    assert_eq!(lines[4], format!("  meaning hash     {}", certificate.meaning_hash().unwrap()));
    let texts: Vec<String> = certificate.definitions().into_iter().map(|each| each.text).collect();
    assert_eq!(
        texts,
        [
            "function via-Q : Bool = forall (x : Int). x == 0",
            "total function g (x : Int) : Int on (0 <= x) = if via-Q then x else 1",
            "function via-g (x : Int) : Int = g x",
        ]
    );
}
