//! What a rejection says, and how statements are shown.

use crate::table::*;

#[test]
fn a_rejection_names_the_lemma_the_step_the_rule_and_both_things() {
    let lemma = |steps| format!("(lemma $sum (forall (?x) (= (add #1 #1) ?x)) (notes) {steps})");
    for (items, message) in [
        (
            lemma("(reduce #2 ?x) (refl)"),
            "in sum, step 1 (refl): the right side: expected 2, found x",
        ),
        (lemma("(reduce #3 ?x)"), "in sum, step 0 (reduce): the normal form: expected 2, found 3"),
        (
            lemma("(ring (right) (mul ?x ?x))"),
            "in sum, step 0 (ring): the polynomial: expected 1 * (x), found 1 * (x) * (x)",
        ),
        (lemma("(have ?y ?y)"), "in sum, step 0 (have): expected a variable in scope, found y"),
        (
            lemma("(refl) (have ?x true)"),
            "in sum, step 1 (have): the sort of a term: expected Int, found true : Bool",
        ),
        (lemma("(admit)"), "in sum, step 0 (no rule): expected a step, found (admit)"),
        (lemma(""), "in sum: expected a step for each goal, found 1 + 1 = x"),
        (
            "(function $g () Int defined) (define ($g () none ?x))".into(),
            "in g: expected a variable in scope, found x",
        ),
        ("(assume $a (forall () (= ?x #0)))".into(), "in a: expected a variable in scope, found x"),
    ] {
        assert_eq!(judge(&(items + TRIVIAL)).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_rejection_is_short() {
    let long = "a".repeat(10_000);
    for items in [format!("(sort ${long}) (sort ${long})"), format!("({long})")] {
        assert!(judge(&(items + TRIVIAL)).unwrap_err().to_string().len() < 4_200);
    }
}

#[test]
fn statements_are_readable() {
    let variables = "(variables (?%1B Int) (?x#2 Int))";
    let statement = "(?x ?x#2 ?%1B) (= (lt ?x ?x#2) true) (= ($f (neg ?%1B)) ($f (neg ?%1B)))";
    let certificate = accept(&(variables.to_owned() + &theorem(statement, "(refl)")));
    assert_eq!(
        certificate.show_statement(&certificate.goal().statement),
        r"forall (x : Int) (x#2 : Int) (|\u{1b}| : Int). x < x#2 => f (-|\u{1b}|) = f (-|\u{1b}|)"
    );
}

#[test]
fn no_name_passes_for_a_keyword_or_for_several_words() {
    for (atom, shown) in [("true", "|true|"), ("a%20b", "|a b|"), ("7", "|7|"), ("_a", "_a")] {
        let claim = theorem(&format!("() (= ${atom} ${atom})"), "(refl)");
        let certificate = accept(&format!("(function ${atom} () Int unknown) {claim}"));
        assert_eq!(certificate.show_term(certificate.goal().statement.conclusion.left), shown);
        let groups = certificate.function_groups().iter().flatten();
        assert_eq!(
            groups.filter(|&&id| certificate[id].name == shown.trim_matches('|')).count(),
            1
        );
    }
}

#[test]
fn a_choice_as_a_premise_does_not_swallow_the_conclusion() {
    let statement = "(?x) (= (ite (lt ?x #0) true false) true) (= ?x ?x)";
    let certificate = accept(&theorem(statement, "(refl)"));
    let shown = certificate.show_statement(&certificate.goal().statement);
    assert_eq!(shown, "forall (x : Int). (if x < 0 then true else false) => x = x");
}
