//! Each limit refuses what exceeds it, and sharing keeps large terms cheap.

use equicert_kernel::{Cause, Limit, check};
use num_bigint::BigInt;

use crate::table::*;

/// A term table whose entry `n + 1` is `step` with `n` for each `@`.
fn chain(first: &str, step: &str, length: usize) -> String {
    let entries: String = (0..length).map(|n| step.replace('@', &n.to_string())).collect();
    format!("(terms {first} {entries})")
}

fn power_of_two(exponent: usize) -> BigInt {
    BigInt::from(1) << exponent
}

#[test]
fn bytes() {
    let large = vec![b' '; (32 << 20) + 1];
    assert_eq!(check(&large).unwrap_err().cause, Cause::Limit(Limit::Bytes));
    assert_eq!(Limit::Bytes.maximum(), 32 << 20);
}

#[test]
fn nesting() {
    let nested = |depth| format!("{}#0{}", "(neg ".repeat(depth), ")".repeat(depth));
    let room = Limit::Nesting.maximum() - 2;
    items("(terms @)", &[(&nested(room), Accepted), (&nested(room + 1), Over(Limit::Nesting))]);
    items(";@\n", &[(&"(".repeat(3_000), Accepted)]);
    let hidden = format!("(terms {}", "(neg ;)\n".repeat(room + 1));
    items("@", &[(&hidden, Over(Limit::Nesting)), (&"(".repeat(100_000), Over(Limit::Nesting))]);
}

#[test]
fn the_depth_of_a_term() {
    let deep = chain("$zero", "($succ @)", Limit::TermDepth.maximum());
    assert_eq!(
        check(draft(&(deep + TRIVIAL + "(hashes)")).as_bytes()).unwrap_err().cause,
        Cause::Limit(Limit::TermDepth)
    );
}

#[test]
fn the_deepest_terms_fit_the_stack() {
    let deep = Limit::TermDepth.maximum() - 1;
    let steps = "(ring (left) (neg ?x)) (refl)";
    let certificate = accept(
        &(chain("?x", "(neg @)", deep) + &theorem(&format!("(?x) (= {deep} (neg ?x))"), steps)),
    );
    assert!(certificate.show_statement(&certificate.goal().statement).len() < 2_100);
}

#[test]
fn the_size_of_a_number() {
    let (bits, over) = (Limit::NumberBits.maximum(), Over(Limit::NumberBits));
    let largest = power_of_two(bits) - 1;
    items(
        "(terms #@)",
        &[
            (&format!("{largest}"), Accepted),
            (&format!("{}", power_of_two(bits)), over),
            (&"0".repeat(30_000), over),
        ],
    );
    let squares = chain("#2", "(mul @ @)", 60);
    let weighted = format!("(linear ((#1 (#{largest} (hyp 0)))))");
    let divided = format!("(linear ((#{} (#1 (hyp 0)))))", power_of_two(bits));
    proofs_after(
        &squares,
        &[
            ("() (= 60 #0)", "(reduce #0 #0)", over),
            ("() (= 60 #0)", "(ring (left) #0)", over),
            ("() (= #0 #2) (= #0 #1)", &weighted, over),
            ("() (= #0 #2) (= #0 #1)", &divided, over),
        ],
    );
}

#[test]
fn the_depth_of_a_reduction() {
    let body = format!("{}($count ?k){}", "(neg ".repeat(500), ")".repeat(500));
    let count = format!(
        "(function $count ($Nat) Int defined) (define ($count (?n) 0 (match ?n (() #0) ((?k) {body}))))"
    );
    let goal = "() (= ($count 900) #0)";
    let items = chain("$zero", "($succ @)", 900) + &count;
    proofs_after(&items, &[(goal, "(reduce #0 #0)", Over(Limit::ReductionDepth))]);
}

#[test]
fn work() {
    let compare = "(function $all ($Nat Int) Bool defined)
        (define ($all (?n ?x) 0 (match ?n (() true) ((?k) (and (le ?x ?x) ($all ?k ?x))))))";
    let goal = |rounds| format!("() (= ($all {rounds} #{}) true)", power_of_two(65_000));
    proofs_after(
        &(chain("$zero", "($succ @)", 7_000) + compare),
        &[
            (&goal(5_000), "(reduce true true) (refl)", Accepted),
            (&goal(7_000), "(reduce true true)", Over(Limit::Work)),
        ],
    );
}

#[test]
fn memory() {
    let width = 10_001;
    let names = (0..width).map(|n| format!("?v#{n} "));
    let variables: String = names.clone().map(|name| format!("({name} Int)")).collect();
    let wide = format!("(function $wide ({}) Int unknown)", "Int ".repeat(width));
    let terms = format!("($wide {}) ($wide {})", names.collect::<String>(), "0 ".repeat(width));
    items(&format!("(variables {variables}) {wide} (terms @)"), &[(&terms, Over(Limit::Space))]);
}

/// Written out, each of these terms has more than 2^200 nodes.
#[test]
fn shared_terms_are_visited_once() {
    let cases = "(cases ?p (() ())) (reduce true true) (refl) (reduce false false) (refl)";
    proofs_after(&chain("?p", "(and @ (or @ @))", 200), &[("(?p) (= 200 ?p)", cases, Accepted)]);
    let sums = chain("?x", "(sub (add @ @) @)", 200);
    let define = "(function $g (Int) Int defined) (define ($g (?x) none 200))";
    proofs_after(
        &(sums.clone() + define),
        &[
            ("(?x) (= 200 ?x)", "(ring (left) ?x) (refl)", Accepted),
            ("(?x) (= (le 200 ?x) true)", "(linear ((#1 (#1 goal))))", Accepted),
            ("() (= ($g #3) #3)", "(reduce #3 #3) (refl)", Accepted),
            ("(?x) (= 200 #0)", "(refl)", SIDES),
        ],
    );
    let choice = "(chosen-sort $S $a) (assume $big (forall (?x) (= 200 ?x)))";
    accept(&format!(
        "{sums} {choice} (refutation $r (forall () (= true false)) (notes) () (clash 0))"
    ));
}

#[test]
fn shared_comparisons_and_calls_are_made_once() {
    let twice = "(datatypes ($Bin ($leaf Int) ($fork $Bin $Bin)))";
    let entries: String = (0..400).map(|n| format!("($fork {n} {n})")).collect();
    let size = "(variables (?a $Bin) (?b $Bin) (?c $Bin)) (function $ends ($Bin) Bool defined)
        (define ($ends (?a) 0 (match ?a ((?x) true) ((?b ?c) (and ($ends ?b) ($ends ?c))))))";
    proofs_after(
        &format!("{twice} {size} (terms ($leaf #1) ($leaf (add #0 #1)) {entries})"),
        &[
            ("() (= 400 401)", "(reduce 400 400) (refl)", Accepted),
            ("() (= (eq 400 401) true)", "(reduce true true) (refl)", Accepted),
            ("() (= ($ends 400) true)", "(reduce true true) (refl)", Accepted),
        ],
    );
}

#[test]
fn what_is_not_needed_is_not_evaluated() {
    proofs_after(
        &chain("#2", "(mul @ @)", 60),
        &[
            (
                "() (= (add 60 (neg #1)) (add 60 #-1))",
                "(reduce (add 60 #-1) (add 60 #-1)) (refl)",
                Accepted,
            ),
            ("() (= (ite true #0 60) #0)", "(reduce #0 #0) (refl)", Accepted),
        ],
    );
}

#[test]
fn bodies_nest_deeply() {
    let variables: String = (0..=100).map(|n| format!("(?v#{n} $Nat)")).collect();
    let arm = |inner, n| format!("(match ?v#{n} (() $zero) ((?v#{}) {inner}))", n + 1);
    let body = (0..100).rev().fold("($g ?v#100)".to_owned(), arm);
    let define = format!("(function $g ($Nat) $Nat defined) (define ($g (?v#0) 0 {body}))");
    accept(&format!("(variables {variables}) {define} {TRIVIAL}"));
}

#[test]
fn evaluations_that_have_ended_do_not_count_as_depth() {
    let twice = "(function $grow ($Nat Int) Int defined)
        (define ($grow (?n ?x) 0 (match ?n (() #1)
          ((?k) (add ($grow ?k (add ?x ?x)) ($grow ?k (add (add ?x ?x) #1)))))))";
    let items = chain("$zero", "($succ @)", 18) + twice;
    let steps = "(reduce #262144 #262144) (refl)";
    proofs_after(&items, &[("() (= ($grow 18 #1) #262144)", steps, Accepted)]);
}

#[test]
fn wide_terms_that_wait_in_a_reduction_count_as_memory() {
    let (sorts, zeros) = ("Int ".repeat(5_000), "#0 ".repeat(4_999));
    let wide = format!(
        "(function $pick ({sorts}) Int unknown) (function $down ($Nat) Int defined)
         (define ($down (?n) 0 (match ?n (() #0) ((?k) ($pick ($down ?k) {zeros})))))"
    );
    let items = chain("$zero", "($succ @)", 7_000) + &wide;
    proofs_after(&items, &[("() (= ($down 7000) #0)", "(reduce #0 #0)", Over(Limit::Space))]);
}

#[test]
fn the_length_of_a_name() {
    let [longest, longer] = [4_095, 4_096].map(|length| "n".repeat(length));
    for item in ["(sort $@)", "(variables (?@ Int))"] {
        items(item, &[(&longest, Accepted), (&longer, Over(Limit::NameBytes))]);
    }
}
