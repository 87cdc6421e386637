//! Sorts, datatypes, names, and the sorts of terms.

use crate::table::*;

#[test]
fn datatypes_have_values() {
    items(
        "@",
        &[
            ("(datatypes ($A ($a $B)) ($B ($b $C)) ($C ($c $A) ($end)))", Accepted),
            ("(sort $S) (datatypes ($A ($a $S (-> Int $S))))", Accepted),
            ("(datatypes ($A))", Unmet(Inhabited)),
            ("(datatypes ($A ($a $A)))", Unmet(Inhabited)),
            ("(datatypes ($A ($a Int $A)))", Unmet(Inhabited)),
            ("(datatypes ($A ($a $B)) ($B ($b $A)))", Unmet(Inhabited)),
            ("(datatypes ($A ($a)) ($B ($b $A $B)))", Unmet(Inhabited)),
            ("(chosen-sort $A)", Unmet(Inhabited)),
        ],
    );
}

#[test]
fn datatypes_do_not_recurse_through_functions() {
    items(
        "(datatypes ($A ($end) ($a @)) ($B ($b)))",
        &[
            ("(-> $Nat $Nat)", Accepted),
            ("(-> $A Bool)", Unmet(FirstOrderRecursion)),
            ("(-> Int $A)", Unmet(FirstOrderRecursion)),
            ("(-> Int $B Int)", Unmet(FirstOrderRecursion)),
            ("(-> (-> $A Bool) Bool)", Unmet(FirstOrderRecursion)),
            ("(-> Int (-> Int $B))", Unmet(FirstOrderRecursion)),
        ],
    );
    items("@", &[("(datatypes ($A ($a))) (variables (?g (-> $A $A)))", Accepted)]);
}

#[test]
fn names_are_declared_once_and_before_use() {
    let fact = "(forall () (= #0 #0))";
    items(
        "@",
        &[
            ("(sort $zero) (sort $Int) (function $Nat () Int unknown)", Accepted),
            ("(variables (?x#2 Bool))", Accepted),
            ("(sort $Nat)", Unmet(Unique)),
            ("(datatypes ($A ($a)) ($A ($b)))", Unmet(Unique)),
            ("(datatypes ($A ($a) ($a)))", Unmet(Unique)),
            ("(datatypes ($A ($f)))", Unmet(Unique)),
            ("(function $zero () Int unknown)", Unmet(Unique)),
            ("(variables (?x Bool))", Unmet(Unique)),
            (&format!("(assume $a {fact}) (assume $a {fact})"), Unmet(Unique)),
            (&format!("(assume $a {fact}) (lemma $a {fact} (notes) (refl))"), Unmet(Unique)),
            (&format!("(assume $goal {fact})"), Unmet(Unique)),
            ("(datatypes ($A ($a $B))) (sort $B)", Unmet(Declared)),
            ("(function $g ($S) Int unknown)", Unmet(Declared)),
            ("(terms $g) (function $g () Int unknown)", Unmet(Declared)),
            ("(terms ?other)", Unmet(Declared)),
            ("(terms #0 (neg 0))", Accepted),
            ("(terms #0 (neg 1))", Unmet(InRange)),
        ],
    );
}

#[test]
fn operators_are_well_sorted() {
    for (op, args, result) in [
        ("add", &["?x", "?y"][..], "#0"),
        ("sub", &["?x", "?y"], "#0"),
        ("mul", &["?x", "?y"], "#0"),
        ("div", &["?x", "?y"], "#0"),
        ("mod", &["?x", "?y"], "#0"),
        ("neg", &["?x"], "#0"),
        ("le", &["?x", "?y"], "true"),
        ("lt", &["?x", "?y"], "true"),
        ("eq", &["?x", "?y"], "true"),
        ("not", &["?p"], "true"),
        ("and", &["?p", "?p"], "true"),
        ("or", &["?p", "?p"], "true"),
        ("ite", &["?p", "?x", "?y"], "#0"),
        ("$cons", &["?x", "$nil"], "$nil"),
        ("$f", &["?x"], "#0"),
        ("apply ?h", &["?x"], "#0"),
    ] {
        let frame = format!("(assume $a (forall (?x ?y ?p ?h) (= ({op} @) {result})))");
        items(&frame, &[(&args.join(" "), Accepted), (&(args.join(" ") + " ?x"), TERM_COUNT)]);
        for position in 0..args.len() {
            let mut wrong = args.to_vec();
            wrong[position] = "$zero";
            items(&frame, &[(&wrong.join(" "), SORT)]);
        }
    }
}

#[test]
fn terms_are_well_sorted() {
    items(
        "(terms @)",
        &[
            ("(apply (partial $plus ?n) ?m) (apply (partial $plus) ?n ?m)", Accepted),
            ("(ite ?p ?h (partial $f))", Accepted),
            ("$succ", TERM_COUNT),
            ("$f", TERM_COUNT),
            ("(add ?x)", TERM_COUNT),
            ("(ite ?p)", Unmet(InRange)),
            ("(partial $f ?x)", Unmet(InRange)),
            ("(partial $plus ?x)", SORT),
            ("(partial $succ)", Expects("a function")),
            ("(apply ?x ?x)", Unmet(FunctionSort)),
            ("(apply ?h)", TERM_COUNT),
            ("(apply (partial $plus) ?n)", TERM_COUNT),
            ("(ite ?p ?h (partial $plus ?n))", SORT),
        ],
    );
}

#[test]
fn functions_are_not_compared() {
    let sorts =
        "(sort $S) (datatypes ($Box ($box (-> Int Int)))) (datatypes ($Crate ($crate $Box)))
        (datatypes ($A ($a $B)) ($B ($b) ($c Int $Box)))";
    items(
        &format!("{sorts} (variables (?v @)) (terms (eq ?v ?v))"),
        &[
            ("$S", Accepted),
            ("$Tree", Accepted),
            ("Bool", Accepted),
            ("(-> Int Int)", Unmet(Comparable)),
            ("$Box", Unmet(Comparable)),
            ("$Crate", Unmet(Comparable)),
            ("$A", Unmet(Comparable)),
            ("$B", Unmet(Comparable)),
        ],
    );
}

#[test]
fn statements_are_closed_and_well_sorted() {
    items(
        "(assume $a (forall @))",
        &[
            ("(?x ?y) (= ?x #0) (= ?y ?x)", Accepted),
            ("(?x) (= ?y ?x)", Unmet(InScope)),
            ("(?x) (= ?x ($f ?y))", Unmet(InScope)),
            ("(?x) (= ?y #0) (= ?x ?x)", Unmet(InScope)),
            ("(?x ?x) (= ?x ?x)", Unmet(Fresh)),
            ("(?x) (= ?x true)", SORT),
            ("(?x) (= ?x true) (= ?x ?x)", SORT),
        ],
    );
}
