//! What is printed of an accepted certificate: that it is whole, and that names cannot forge it.

use equicert_kernel::{Certificate, check, seal, show_name};

fn accepted(items: &str) -> Certificate {
    check(seal(&format!("(equicert 1 {items})")).unwrap().as_bytes()).unwrap()
}

fn definitions(certificate: &Certificate) -> Vec<String> {
    certificate.definitions().into_iter().map(|declaration| declaration.text).collect()
}

#[test]
fn a_look_alike_letter_does_not_pass_for_a_built_in_sort() {
    let certificate = accepted(
        "(datatypes ($%D0%86nt ($z))) (variables (?x $%D0%86nt))
         (theorem $t (forall (?x) (= ?x $z)) (notes) (cases ?x (())) (refl))",
    );
    let shown = certificate.to_string();
    assert!(shown.starts_with(r"  proved t: forall (x : |\u{406}nt|). x = z"), "{shown}");
}

#[test]
fn the_name_of_a_goal_or_an_assumption_does_not_pass_for_a_statement() {
    let certificate = accepted(
        "(assume $a%3A%20b (forall () (= #0 #1)))
         (theorem $t%3A%200%20=%201%20=>%20u (forall () (= #0 #1)) (notes)
           (rewrite (left) forward (assumption $a%3A%20b)) (refl))",
    );
    let lines = "  proved |t: 0 = 1 => u|: 0 = 1\n  assuming |a: b|: 0 = 1\n";
    assert!(certificate.to_string().starts_with(lines), "{certificate}");
}

#[test]
fn the_values_of_a_refutation_tell_its_variables_apart() {
    let certificate = accepted(
        "(variables (?x Bool) (?x#2 Bool))
         (refutation $t (forall (?x ?x#2) (= ?x ?x#2)) (notes) (true false) (clash 0))",
    );
    assert!(certificate.to_string().contains("at x = true\n  at x#2 = false\n"), "{certificate}");
}

#[test]
fn nothing_in_a_quoted_name_passes_for_its_end_or_for_an_escape() {
    for (name, shown) in [
        (r"a\", r"|a\\|"),
        ("a|", r"|a\||"),
        (r"\u{1b}", r"|\\u{1b}|"),
        ("\u{1b}", r"|\u{1b}|"),
        ("a\u{1c0}", r"|a\u{1c0}|"),
        (" a ", r"|\u{20}a |"),
    ] {
        assert_eq!(show_name(name), shown);
    }
}

#[test]
fn the_definitions_are_those_reached_each_after_what_it_mentions() {
    let certificate = accepted(
        "(sort $A) (sort $Idle) (sort $B) (datatypes ($List ($nil) ($cons $A $List)))
         (function $outer ($List) Int defined) (function $size ($List) Int synthesized)
         (function $weight ($A) Int unknown) (function $idle () Int unknown)
         (function $b () $B unknown) (variables (?l $List) (?h $A) (?l#2 $List))
         (define ($size (?l) 0 (match ?l (() #0)
           ((?h ?l#2) (match (lt ($weight ?h) #0) (() #1) (() ($size ?l#2)))))))
         (define ($outer (?l) none ($size ?l)))
         (assume $a (forall () (= $b $b)))
         (theorem $t (forall () (= ($outer $nil) #0)) (notes) (reduce #0 #0) (refl))",
    );
    let expected = "\
unknown sort A
unknown sort B
datatype List =
  | nil
  | cons A List
unknown function weight : A -> Int
unknown function b : B
synthesized function size (l : List) : Int =
  match l with
  | nil -> 0
  | cons h l#2 ->
    match weight h < 0 with
    | true -> 1
    | false -> size l#2
function outer (l : List) : Int = size l";
    assert_eq!(definitions(&certificate).join("\n"), expected);
}

#[test]
fn the_definitions_include_what_only_a_counterexample_mentions() {
    let certificate = check(include_bytes!("../../examples/refutation.cert")).unwrap();
    let names: Vec<String> = certificate.definitions().into_iter().map(|each| each.name).collect();
    assert_eq!(names, ["A", "List", "k", "pick", "map"]);
}

/// The text of `g`, whose body is `levels` terms, each made by `next` from the one before.
fn tower(levels: usize, next: fn(usize) -> String) -> String {
    let terms: String = (0..levels).map(next).collect();
    let certificate = accepted(&format!(
        "(function $g () Int defined) (terms #7 {terms}) (define ($g () none (add {levels} #42)))
         (theorem $t (forall () (= $g $g)) (notes) (refl))"
    ));
    definitions(&certificate).remove(0)
}

#[test]
fn a_deep_or_much_shared_definition_is_whole() {
    let deep = tower(20_000, |last| format!("(neg {last})"));
    assert_eq!(deep.matches('-').count(), 20_000);
    let shared = tower(100, |last| format!("(mul {last} {last})"));
    for text in [deep, shared] {
        assert!(text.contains(" + 42\n  where @1 = ") && !text.contains("..."), "{text}");
        assert!(text.len() < 300_000);
    }
}
