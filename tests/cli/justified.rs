//! Certificates with total functions and quantifiers: what is shown, and which queries they fit.

use crate::support::Scratch;

const COUNT: &str = "(declare-fun count (Int) Int)
    (assert (forall ((n Int)) (= (count n) (ite (<= n 0) 0 (count (- n 1))))))";
const COUNT_BODY: &str = "(ite (le ?n #0) #0 ($count (sub ?n #1)))";
const COUNT_GOAL: &str = "(prove (= (count 0) 0))";
const BY_EQUATION: &str = "(theorem $goal (forall () (= ($count #0) #0)) (notes)
    (rewrite (left) forward (assumption $count_is) #0) (reduce #0 #0) (refl))";

const LOWER: &str = "(lemma $lower
    (forall (?n) (= (le ?n #0) false) (= (and (le #0 ?n) (lt (sub ?n #1) ?n)) true)) (notes)
    (have (le #0 ?n) true) (linear ((#1 (#1 (hyp 0)) (#1 goal))))
    (have (lt (sub ?n #1) ?n) true) (linear ((#1 (#1 goal))))
    (rewrite (left 0) forward (hyp 1)) (rewrite (left 1) forward (hyp 2)) (reduce true true) (refl))";

/// A certificate that defines `count` by this body on this domain, and ends in `rest`.
fn counting(domain: &str, body: &str, rest: &str) -> String {
    let descents = if body.contains("$count") { "($lower ?n)" } else { "" };
    let draft = format!(
        "(equicert 2 (function $count (Int) Int unknown) (variables (?n Int)) {LOWER}
         (total (($count (?n) {domain} (?n) {body} ($count_is))) ({descents})) {rest})"
    );
    equicert_kernel::seal(&draft).unwrap()
}

/// A certificate that gives the query's first quantifier this body, and ends in `rest`.
fn quantifying(body: &str, rest: &str) -> String {
    let draft = format!(
        "(equicert 2 (function $p (Int) Bool unknown) (function $for_all () Bool unknown)
         (function $x_witness () Int unknown) (variables (?x Int))
         (quantifier $for_all () (?x) {body} ($x_witness) $out $in) {rest})"
    );
    equicert_kernel::seal(&draft).unwrap()
}

/// What `check --against` prints of a certificate that the kernel accepts.
#[track_caller]
fn against(certificate: &str, query: &str, status: i32) -> String {
    let scratch = Scratch::with(&[("a.cert", certificate), ("q.smt2", query)]);
    scratch.run("check a.cert").exits(0);
    scratch.run("check a.cert --against q.smt2").exits(status).stdout
}

#[test]
fn a_total_function_is_shown_by_its_definition() {
    let shown =
        against(&counting("true", COUNT_BODY, BY_EQUATION), &format!("{COUNT}{COUNT_GOAL}"), 0);
    for line in
        ["total (define-fun-rec count ((n Int)) Int (ite", "assuming nothing", "meaning hash"]
    {
        assert!(shown.contains(line), "{shown}");
    }
}

#[test]
fn a_definition_that_the_query_lacks_is_rejected() {
    let forged = counting("true", "#0", BY_EQUATION);
    assert!(against(&forged, &format!("{COUNT}{COUNT_GOAL}"), 1).contains("assumes count_is"));
    let open = format!("(declare-fun count (Int) Int){COUNT_GOAL}");
    against(&counting("true", COUNT_BODY, BY_EQUATION), &open, 1);
}

#[test]
fn a_forged_definition_is_rejected_though_no_proof_cites_it() {
    let trivial = "(theorem $goal (forall () (= ($count #0) ($count #0))) (notes) (refl))";
    let query = format!("{COUNT}(prove (= (count 0) (count 0)))");
    against(&counting("true", COUNT_BODY, trivial), &query, 0);
    assert!(against(&counting("true", "#7", trivial), &query, 1).contains("gives count a meaning"));
}

#[test]
fn a_lemma_may_restate_an_assertion_but_not_hide_a_forged_equation() {
    let rest = "(lemma $restated (forall (?n) (= ($count ?n) (mul #0 ?n))) (notes)
        (rewrite (left) forward (assumption $count_is) ?n) (ring (right) #0) (refl))
        (theorem $goal (forall () (= ($count #0) #0)) (notes)
        (rewrite (left) forward (lemma $restated) #0) (reduce #0 #0) (refl))";
    let certificate = counting("true", "#0", rest);
    let zero =
        "(declare-fun count (Int) Int) (assert (forall ((n Int)) (= (count n) (+ (* 0 n) 0))))";
    against(&certificate, &format!("{COUNT}{COUNT_GOAL}"), 1);
    against(&certificate, &format!("{zero}{COUNT_GOAL}"), 1);

    let guarded = "(declare-fun count (Int) Int)
        (assert (forall ((n Int)) (=> (<= n 0) (= (count n) 0))))";
    let rest = "(lemma $restated (forall (?n) (= (le ?n #0) true) (= ($count ?n) #0)) (notes)
        (rewrite (left) forward (assumption $count_is) ?n) (refl))
        (theorem $goal (forall () (= ($count #0) #0)) (notes)
        (rewrite (left) forward (lemma $restated) #0) (reduce true true) (refl) (refl))";
    let certificate = counting("true", "#0", rest);
    against(&certificate, &format!("{guarded}{COUNT_GOAL}"), 0);
    let more = "(assert (forall ((n Int)) (=> (< 0 n) (= (count n) 1))))";
    against(&certificate, &format!("{guarded}{more}{COUNT_GOAL}"), 1);
}

#[test]
fn an_equation_on_a_domain_supports_a_proof_but_no_refutation() {
    let by_equation =
        "(rewrite (left) forward (assumption $count_is) #0) (reduce true true) (refl)";
    let proof = format!(
        "(theorem $goal (forall () (= ($count #0) #0)) (notes) {by_equation} (reduce #0 #0) (refl))"
    );
    // Outside the domain no function has this equation.
    let body = "(ite (le ?n #0) #0 (add #1 ($count ?n)))";
    let query = "(declare-fun count (Int) Int)
        (assert (forall ((n Int)) (= (count n) (ite (<= n 0) 0 (+ 1 (count n))))))";
    let on_domain = |rest: &str| {
        let draft = format!(
            "(equicert 2 (function $count (Int) Int unknown) (variables (?n Int))
             (lemma $never (forall (?n) (= (le ?n #0) true) (= (le ?n #0) false)
               (= (and (le ?n #0) (and (le #0 ?n) (lt ?n ?n))) true)) (notes)
              (have true false) (rewrite (left) backward (hyp 0)) (rewrite (left) forward (hyp 1))
              (refl) (clash 2))
             (total (($count (?n) (le ?n #0) (?n) {body} ($count_is))) (($never ?n))) {rest})"
        );
        equicert_kernel::seal(&draft).unwrap()
    };
    let shown = against(&on_domain(&proof), &format!("{query}{COUNT_GOAL}"), 0);
    assert!(shown.contains("only for (count n) where (<= n 0)"), "{shown}");
    let refutation = on_domain(
        "(refutation $goal (forall () (= #0 #1)) (notes) () (linear ((#1 (#1 (hyp 0))))))",
    );
    let shown = against(&refutation, &format!("{query}(prove (= 0 1))"), 1);
    assert!(shown.contains("leaves out an assertion"), "{shown}");
}

#[test]
fn a_quantifier_must_have_the_body_that_the_query_gives_it() {
    let query = |conclusion| {
        format!("(declare-fun p (Int) Bool) (prove (=> (forall ((x Int)) (p x)) {conclusion}))")
    };
    let denial = "(theorem $goal (forall () (= $for_all true) (= (not ($p #0)) true)) (notes)
        (rewrite (left) forward (assumption $out) #0) (rewrite (left) forward (hyp 0)) (refl) (refl))";
    let denied = query("(= (not (p 0)) true)");
    assert!(against(&quantifying("(not ($p ?x))", denial), &denied, 1).contains("assumes out"));

    let trivial = "(theorem $goal (forall () (= $for_all true) (= #0 #0)) (notes) (refl))";
    let shown = against(&quantifying("($p ?x)", trivial), &query("(= 0 0)"), 0);
    assert!(shown.contains("(=> (forall ((x Int)) (p x)) (= 0 0))"), "{shown}");
    let shown = against(&quantifying("(not ($p ?x))", trivial), &query("(= 0 0)"), 1);
    assert!(shown.contains("gives for_all a meaning"), "{shown}");
}

#[test]
fn the_audit_shows_measures_and_descents_and_no_justified_assumption() {
    let scratch = Scratch::with(&[("a.cert", &counting("true", COUNT_BODY, BY_EQUATION))]);
    let audit = &scratch.run("audit a.cert --json").exits(0).lines()[0];
    assert_eq!(audit["assumptions"].as_array().unwrap().len(), 0);
    assert_eq!(audit["total"][0]["measures"][0], "n");
    assert_eq!(audit["total"][0]["descents"][0]["call"], "count (n - 1)");
    assert_eq!(audit["total"][0]["descents"][0]["lemma"]["name"], "lower");
    assert_eq!(audit["goal"]["checked"]["uses"][0]["kind"], "total");
    let checked = &scratch.run("check a.cert --json").exits(0).lines()[0];
    assert_eq!(checked["total"][0], "count");
    let hash = checked["meaning_hash"].as_str().unwrap();
    assert_eq!(audit["meaning_hash"], hash);
    for form in ["audit a.cert", "audit a.cert --html -"] {
        let shown = scratch.run(form).exits(0).stdout;
        assert!(shown.contains(hash) && shown.contains("count (n - 1), if"), "{shown}");
        assert!(shown.contains("definition of ") && !shown.contains("count_is"), "{shown}");
    }
}

#[test]
fn a_proof_shows_the_quantifier_and_assumes_nothing() {
    let query = "(declare-fun p (Int) Bool) (prove (=> (forall ((x Int)) (p x)) (p 0)))";
    let scratch = Scratch::with(&[("q.smt2", query)]);
    for is_reused in [false, true] {
        let line = &scratch.run("prove q.smt2 --json --timeout 120").exits(0).lines()[0];
        assert_eq!(line["statement"], "(=> (forall ((x Int)) (p x)) (p 0))");
        assert_eq!(line["assumptions"].as_array().unwrap().len(), 0);
        assert_eq!(line["reused"] == true, is_reused);
    }
    let page = scratch.run("audit out/q.cert --html -").exits(0).stdout;
    assert!(page.contains("(forall x. p x)") && !page.contains("elimination"), "{page}");
}

#[test]
fn a_model_gives_no_value_to_a_quantifier() {
    let script = "(declare-const c Int) (assert (< 0 c)) (check-sat)
        (get-value ((exists ((x Int)) (< c x))))";
    let answers = Scratch::with(&[]).pipe(script, "smt --timeout 120").exits(0).stdout;
    assert!(answers.starts_with("sat\n(error") && answers.contains("quantified"), "{answers}");
}

#[test]
fn a_lemma_cannot_stand_in_for_an_assertion_about_a_choice() {
    // The forged definition of `count` contradicts its assumed one, and lets `c` be too large.
    let draft = format!(
        "(equicert 2 (function $count (Int) Int unknown) (function $c () Int chosen)
         (variables (?n Int)) (define ($c () none #7))
         (total (($count (?n) true (?n) #7 ($count_is))) ())
         (assume $real (forall (?n) (= ($count ?n) {COUNT_BODY})))
         (lemma $forged (forall (?n) (= (le $c ($count ?n)) true)) (notes)
           (rewrite (left 1) forward (assumption $count_is) ?n) (reduce true true) (refl))
         (refutation $goal (forall () (= (le $c #0) true)) (notes) ()
           (rewrite (left) backward (hyp 0)) (reduce false false) (refl)))"
    );
    let bound = "(declare-const c Int) (assert (forall ((n Int)) (<= c (count n))))";
    let query = format!("{COUNT}{bound}(prove (<= c 0))");
    let shown = against(&equicert_kernel::seal(&draft).unwrap(), &query, 1);
    assert!(shown.contains("gives c a meaning"), "{shown}");
}
