//! Definitions are total, terminate, and give the right equations.

use crate::table::*;

const ON_NAT: &str = "(function $g ($Nat $Nat) $Nat defined) (define ($g (?n ?m) 0 @))";

#[test]
fn bodies_are_exhaustive_and_well_sorted() {
    items(
        ON_NAT,
        &[
            ("(match ?n (() ?m) ((?k) ?k))", Accepted),
            ("(match ?n)", CASE_COUNT),
            ("(match ?n (() ?m))", CASE_COUNT),
            ("(match ?n (() ?m) ((?k) ?k) (() ?m))", CASE_COUNT),
            ("(match ?n (() ?m) ((?k) (match ?k (() ?m))))", CASE_COUNT),
            ("(match ?n (() ?m) (() ?m))", TERM_COUNT),
            ("(match ?n (() ?m) ((?x) ?m))", SORT),
            ("(match #0)", Unmet(Datatype)),
            ("#0", SORT),
            ("(match ?n (() ?m) ((?k) #0))", SORT),
            ("?k", Unmet(InScope)),
            ("(match ?k (() ?m) ((?j) ?m))", Unmet(InScope)),
            ("(match ?n (() ?k) ((?k) ?k))", Unmet(InScope)),
            ("(match ?n (() ?m) ((?n) ?n))", Unmet(Fresh)),
            ("(match ?n (() ?m) ((?m) ?m))", Unmet(Fresh)),
        ],
    );
}

#[test]
fn recursion_is_on_a_part() {
    let larger = Unmet(SmallerArgument);
    items(
        &ON_NAT.replace('@', "(match ?n (() ?m) ((?k) @))"),
        &[
            ("($g ?k ($g ?k ?n))", Accepted),
            ("(match ?k (() ?m) ((?j) ($plus ($g ?j ?m) ($g ?k ?m))))", Accepted),
            ("(match ($g ?k ?m) (() ?m) ((?j) ?j))", Accepted),
            ("($g ?n ?k)", larger),
            ("($g ?m ?k)", larger),
            ("($g ($succ ?k) ?m)", larger),
            ("($g $zero ?m)", larger),
            ("($succ ($g ?k ($g ?n ?m)))", larger),
            ("(match ($g ?n ?m) (() ?m) ((?j) ?j))", larger),
            ("(match ?m (() ?m) ((?j) ($g ?j ?m)))", larger),
            ("(match ($succ ?n) (() ?m) ((?j) ($g ?j ?m)))", larger),
            ("(apply (partial $g ?k) ?m)", Unmet(DefinedEarlier)),
        ],
    );
}

#[test]
fn headers() {
    items(
        "(function $g (Int $Nat) Int defined) (define @)",
        &[
            ("($g (?x ?n) none ?x)", Accepted),
            ("($g (?x ?n) 1 (match ?n (() ?x) ((?k) ($g ?x ?k))))", Accepted),
            ("($g (?x ?n) none (match ?n (() ?x) ((?k) ($g ?x ?k))))", Unmet(SmallerArgument)),
            ("($g (?x ?n) 0 ?x)", Unmet(Datatype)),
            ("($g (?x ?n) 2 ?x)", Unmet(InRange)),
            ("($g (?x) none ?x)", TERM_COUNT),
            ("($g (?x ?y) none ?x)", SORT),
            ("($g (?x ?x) none ?x)", Unmet(Fresh)),
            ("($zero () none $zero)", Expects("a function")),
        ],
    );
}

#[test]
fn each_function_is_defined_once_and_in_order() {
    let lemma = "(lemma $l (forall () (= #0 #0)) (notes) (refl))";
    items(
        "(function $a () Int defined) (function $b () Int synthesized) (define ($a () none #0)) @",
        &[
            ("(define ($b () none ($f $a)))", Accepted),
            ("", Unmet(DefinedOnce)),
            ("(define ($b () none #0)) (define ($b () none #1))", Unmet(DefinedOnce)),
            ("(define ($b () none #0) ($b () none #1))", Unmet(DefinedOnce)),
            ("(define ($b () none #0)) (define ($f (?x) none ?x))", Unmet(DefinedOnce)),
            (&format!("{lemma} (define ($b () none #0))"), Unmet(DefinedOnce)),
            ("(define ($b () none $b))", Unmet(SmallerArgument)),
        ],
    );
    items(
        "(function $a (Int) Int defined) (function $b (Int) Int defined)
         (define ($a (?x) none @)) (define ($b (?x) none ($a ?x)))",
        &[
            ("(apply (partial $f) ?x)", Accepted),
            ("($b ?x)", Unmet(DefinedEarlier)),
            ("(apply (partial $b) ?x)", Unmet(DefinedEarlier)),
        ],
    );
}

#[test]
fn mutual_groups() {
    let frame = "(function $a ($Tree) Int defined) (function $b ($Forest $Nat) Int defined)
        (define ($a (?t) 0 (match ?t ((?ts) @1))) ($b (?ts ?n) @2))";
    let (call, disagree) = ("($b ?ts $zero)", Unmet(DecreasingParameters));
    for (first, second, verdict) in [
        (call, "0 (match ?ts (() #0) ((?u ?us) (add ($a ?u) ($b ?us ?n))))", Accepted),
        ("#0", "none #0", Accepted),
        ("#0", "1 #0", Accepted),
        (call, "0 ($a ($node ?ts))", Unmet(SmallerArgument)),
        (call, "none #0", Unmet(SmallerArgument)),
        (call, "1 #0", Unmet(SmallerArgument)),
        ("#0", "1 (match ?n (() #0) ((?k) ($b ?ts ?k)))", disagree),
        ("(match ?ts (() #0) ((?u ?us) ($a ?u)))", "none #0", disagree),
    ] {
        items("@", &[(&frame.replace("@1", first).replace("@2", second), verdict)]);
    }
}

#[test]
fn each_leaf_gives_an_equation() {
    let body = "(match ($plus ?n ?m)
        (() (match ?n (() ?n) ((?k) ($g ?k ?n))))
        ((?k) (match ?k (() ?k) ((?j) (match ?k (() ?m) ((?i) ?i))))))";
    let certificate =
        accept(&format!("(variables (?i $Nat)) {} {TRIVIAL}", ON_NAT.replace('@', body)));
    let function = &certificate[certificate.function_groups()[2][0]];
    let equations = &function.definition.as_ref().unwrap().equations;
    let shown: Vec<_> =
        equations.iter().map(|e| certificate.show_statement(e).replace(" : Nat", "")).collect();
    assert_eq!(
        shown,
        [
            "forall (m). plus zero m = zero => g zero m = zero",
            "forall (m) (k). plus (succ k) m = zero => g (succ k) m = g k (succ k)",
            "forall (n) (m). plus n m = succ zero => g n m = zero",
            "forall (n) (m) (j). plus n m = succ (succ j) => succ j = zero => g n m = m",
            "forall (n) (m) (j) (i). plus n m = succ (succ j) => succ j = succ i => g n m = i",
        ]
    );
}
