//! The item `quantifier`: its shape, its two assumptions, and how it is shown.

use crate::table::*;

const FUNCTIONS: &str = "(function $Q (Int) Bool unknown) (function $w (Int) Int unknown)
    (function $R (Int) Bool unknown) (function $v (Int) Int unknown)
    (function $u (Int) $Nat unknown)";

/// `Q y` is `forall x. not (y < x)`, and `R z` is `forall x. Q (x + z) || z < x`.
const NESTED: &str = "(quantifier $Q (?y) (?x) (not (lt ?y ?x)) ($w) $Qe $Qi)
    (quantifier $R (?z) (?x) (or ($Q (add ?x ?z)) (lt ?z ?x)) ($v) $Re $Ri)";

#[test]
fn the_shape_of_a_quantifier() {
    items(
        &format!("{FUNCTIONS} (quantifier @ $elim $intro)"),
        &[
            ("$Q (?y) (?x) (le ?x ?y) ($w)", Accepted),
            ("$Q (?y) (?x ?n) (eq ?n $zero) ($w $u)", Accepted),
            ("$Q (?y) (?x ?n) true ($u $w)", SORT),
            ("$Q (?y) (?x ?z) true ($w)", TERM_COUNT),
            ("$Q (?y) () true ($w)", TERM_COUNT),
            ("$Q (?y) () true ()", Expects("an element")),
            ("$Q (?y) (?x ?z) true ($w $w)", Unmet(Novel)),
            ("$Q (?y) (?p) ?p ($Q)", Unmet(Novel)),
            ("$Q (?x) (?x) true ($w)", Unmet(Fresh)),
            ("$Q () (?x) true ($w)", TERM_COUNT),
            ("$v (?y) (?x) true ($w)", SORT),
            ("$Q (?y) (?x) ?x ($w)", SORT),
            ("$Q (?y) (?x) (le ?x ?z) ($w)", Unmet(InScope)),
            ("$Q (?y) (?x) true", Expects("an item")),
        ],
    );
}

#[test]
fn the_two_assumptions_are_derived_and_not_reported() {
    let steps = "(rewrite (left) forward (assumption $intro) #0) (reduce true true) (refl) (refl)";
    let certificate = accept(&format!(
        "{FUNCTIONS} (quantifier $Q (?y) (?x) (or true (le ?x ?y)) ($w) $elim $intro) {}",
        theorem("() (= ($Q #0) true)", steps)
    ));
    assert_eq!(certificate.goal().assumptions, []);
    let quantifier = &certificate.quantifiers()[0];
    let shown = [quantifier.elimination, quantifier.introduction].map(|id| {
        assert!(certificate.is_justified(id));
        certificate.show_statement(&certificate[id].statement)
    });
    assert_eq!(
        shown,
        [
            "forall (y : Int) (x : Int). (forall (x#2 : Int). true || (x#2 <= y)) => true || (x <= y)",
            "forall (y : Int). true || (w y <= y) => (forall (x : Int). true || (x <= y))",
        ]
    );
}

#[test]
fn a_predicate_is_shown_as_its_quantifier_and_captures_nothing() {
    for (statement, expected) in [
        ("() (= ($Q #1) true)", "(forall (x : Int). not (1 < x))"),
        ("() (= ($Q (add #1 #2)) false)", "(exists (x : Int). (1 + 2) < x)"),
        ("() (= (not ($Q #1)) true)", "(exists (x : Int). 1 < x)"),
        (
            "() (= (and ($Q #1) (not ($Q #2))) true)",
            "(forall (x : Int). not (1 < x)) && (exists (x : Int). 2 < x)",
        ),
        ("(?x) (= ($Q ?x) false)", "forall (x : Int). (exists (x#2 : Int). x < x#2)"),
        (
            "() (= (not ($R #1)) true)",
            "not (forall (x : Int). (forall (x#2 : Int). not ((x + 1) < x#2)) || (1 < x))",
        ),
        ("() (= (apply (partial $Q) #1) true)", "(fun (y : Int). forall (x : Int). not (y < x)) 1"),
    ] {
        let certificate =
            accept(&format!("{FUNCTIONS} {NESTED} (assume $a (forall {statement})) {TRIVIAL}"));
        let last = certificate.assumptions().last().unwrap();
        assert_eq!(certificate.show_statement(&certificate[last].statement), expected);
    }
}

#[test]
fn a_long_chain_of_quantifiers_that_doubles_is_shown_in_bounded_text() {
    let mut theory = String::from("(function $Q0 () Bool unknown)");
    for n in 1..=200 {
        let inner = n - 1;
        theory += &format!(
            "(function $Q{n} () Bool unknown) (function $w{n} () Int unknown)
             (quantifier $Q{n} () (?x) (and $Q{inner} $Q{inner}) ($w{n}) $e{n} $i{n})"
        );
    }
    let certificate = accept(&(theory + &theorem("() (= $Q200 $Q200)", "(refl)")));
    let shown = certificate.show_statement(&certificate.goal().statement);
    assert!(shown.ends_with("...") && shown.len() < 3_000, "{shown}");
}
