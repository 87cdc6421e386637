//! Each of Coq's idioms is used where its result is certain, and not where it would go wrong.

use std::fs;
use std::process::Command;

const THEORY: &str = "
    (datatypes ($Nat ($zero) ($succ $Nat)))
    (function $plus ($Nat $Nat) $Nat defined) (function $leq ($Nat $Nat) Bool defined)
    (function $sum ($Nat $Nat) $Nat defined)
    (function $size ($Nat) Int defined) (function $twice ($Nat) $Nat defined)
    (function $f ($Nat) $Nat unknown) (function $g ($Nat $Nat) $Nat unknown)
    (function $p ($Nat) Bool unknown) (function $h (Int) $Nat unknown)
    (variables (?a $Nat) (?b $Nat) (?c $Nat) (?m $Nat) (?n $Nat) (?j $Nat) (?k $Nat)
               (?x Int) (?y Int))
    (define ($plus (?m ?n) 0 (match ?m (() ?n) ((?k) ($succ ($plus ?k ?n))))))
    (define ($leq (?m ?n) 1
      (match ?m (() true) ((?k) (match ?n (() false) ((?j) ($leq ?k ?j)))))))
    (define ($sum (?m ?n) 0 (match ?m (() ?n) ((?k) ($succ ($sum ?k ?n))))))
    (define ($size (?m) 0 (match ?m (() #0) ((?k) (add #1 ($size ?k))))))
    (define ($twice (?m) none ($g ?m ?m)))
    (assume $f_id (forall (?m) (= ($f ?m) ?m)))
    (assume $sum_g (forall (?m ?n) (= ($sum ?m ?n) ($g ?m ?n))))
    (assume $g_zero (forall (?m) (= ($g ?m $zero) ?m)))
    (assume $g_comm (forall (?m ?n) (= ($g ?m ?n) ($g ?n ?m))))
    (assume $g_left (forall (?m ?n) (= ($p ?m) true) (= ($g ?m ?n) ?m)))";

struct Case {
    /// What follows `forall` in the statement.
    statement: &'static str,
    steps: &'static str,
    /// A part of the Coq proof.
    expected: &'static str,
}

const CASES: &[Case] = &[
    Case {
        statement: "(?a ?x) 
            (= ($f ($h (add (add (add (add (add ?x ?x) ?x) ?x) ?x) ($size ($f ($plus $zero ?a))))))
               ($h (add (add (add (add (add ?x ?x) ?x) ?x) ?x) ($size ?a))))",
        steps: "(reduce ($f ($h (add (add (add (add (add ?x ?x) ?x) ?x) ?x) ($size ($f ?a)))))
                        ($h (add (add (add (add (add ?x ?x) ?x) ?x) ?x) ($size ?a))))
            (rewrite (left 0 0 1 0) forward (assumption $f_id) ?a)
            (rewrite (left) forward (assumption $f_id)
              ($h (add (add (add (add (add ?x ?x) ?x) ?x) ?x) ($size ?a)))) (refl)",
        expected: "cbn [plus].",
    },
    Case {
        statement: "(?a) (= ($plus ?a $zero) ?a)",
        steps: "(induct ?a () (() (?b))) (reduce $zero $zero) (refl)
            (reduce ($succ ($plus ?b $zero)) ($succ ?b)) (rewrite (left 0) forward (hyp 0)) (refl)",
        expected: "- reflexivity. - simpl. rewrite IH. reflexivity.",
    },
    // `simpl` would unfold `1 + _`.
    Case {
        statement: "(?a) (= ($size ?a) #3) (= ($size ($succ ?a)) #4)",
        steps: "(reduce (add #1 ($size ?a)) #4) (rewrite (left 1) forward (hyp 0))
            (reduce #4 #4) (refl)",
        expected: "cbn [size]. rewrite H. reflexivity.",
    },
    // `simpl` and `cbn` would expose the inner match of the second call.
    Case {
        statement: "(?a ?b) (= ($leq ?a ?b) true)
            (= (and ($leq ($succ ?a) ($succ ?b)) ($leq ?b ($succ ?a))) ($leq ?b ($succ ?a)))",
        steps: "(reduce (and ($leq ?a ?b) ($leq ?b ($succ ?a))) ($leq ?b ($succ ?a)))
            (rewrite (left 0) forward (hyp 0))
            (reduce ($leq ?b ($succ ?a)) ($leq ?b ($succ ?a))) (refl)",
        expected: "change (leq (succ a) (succ b)) with (leq a b). rewrite H.",
    },
    Case {
        statement: "(?a) (= ($succ ($twice $zero)) ($succ $zero))",
        steps: "(reduce ($succ ($g $zero $zero)) ($succ $zero))
            (rewrite (left 0) forward (assumption $g_zero) $zero) (refl)",
        expected: "unfold twice. rewrite g_zero.",
    },
    // One `rewrite` does the work of two steps.
    Case {
        statement: "(?a) (= ($g ($f ?a) ($f ?a)) ($g ?a ?a))",
        steps: "(rewrite (left 0) forward (assumption $f_id) ?a)
            (rewrite (left 1) forward (assumption $f_id) ?a) (refl)",
        expected: "intros a. rewrite f_id. reflexivity.",
    },
    // Coq would choose `f a`.
    Case {
        statement: "(?a ?b) (= ($g ($f ?a) ($f ?b)) ($g ($f ?a) ?b))",
        steps: "(rewrite (left 1) forward (assumption $f_id) ?b) (refl)",
        expected: "rewrite (f_id b).",
    },
    // Coq would match `zero` with `plus zero zero`.
    Case {
        statement: "(?a ?b) (= ($plus ($g ?a ($plus $zero $zero)) ($g ?b $zero))
            ($plus ($g ?a ($plus $zero $zero)) ?b))",
        steps: "(rewrite (left 1) forward (assumption $g_zero) ?b) (refl)",
        expected: "rewrite (g_zero b).",
    },
    // Coq would take `plus` for `sum`, which is defined alike.
    Case {
        statement: "(?a ?b) (= ($g ($plus ?b ?a) ($sum ?a ?b)) ($g ($plus ?b ?a) ($g ?a ?b)))",
        steps: "(rewrite (left 1) forward (assumption $sum_g) ?a ?b) (refl)",
        expected: "rewrite (sum_g a b).",
    },
    // The other occurrences of `a` must stay.
    Case {
        statement: "(?a) (= ($g ?a ?a) ($g ?a ($f ?a)))",
        steps: "(rewrite (left 1) backward (assumption $f_id) ?a) (refl)",
        expected: "pattern a at 2; rewrite <- (f_id a).",
    },
    Case {
        statement: "(?a ?b) (= ($g ?a ?b) ($g ?b ?a))",
        steps: "(rewrite (left) forward (assumption $g_comm) ?a ?b) (refl)",
        expected: "apply g_comm.",
    },
    Case {
        statement: "(?a ?b) (= ($p ?a) true) (= ($g ?a ?b) ?a)",
        steps: "(rewrite (left) forward (assumption $g_left) ?a ?b)
            (rewrite (left) forward (hyp 0)) (refl) (refl)",
        expected: "rewrite g_left by assumption.",
    },
    Case {
        statement: "(?a) (= (ite ($p ?a) ?a ?a) ?a)",
        steps: "(cases ($p ?a) (() ()))
            (rewrite (left 0) forward (hyp 0)) (reduce ?a ?a) (refl)
            (rewrite (left 0) forward (hyp 0)) (reduce ?a ?a) (refl)",
        expected: "destruct (p a) eqn:H; reflexivity.",
    },
    // A plain `destruct` would change the premise too.
    Case {
        statement: "(?a ?b) (= (ite ($p ?a) ?a ?a) ?b) (= ?b ?a)",
        steps: "(cases ($p ?a) (() ()))
            (rewrite (left) backward (hyp 0)) (rewrite (left 0) forward (hyp 1))
            (reduce ?a ?a) (refl)
            (rewrite (left) backward (hyp 0)) (rewrite (left 0) forward (hyp 1))
            (reduce ?a ?a) (refl)",
        expected: "destruct (p a) eqn:H1 in |- *",
    },
    Case {
        statement: "(?a ?b) (= ($succ ?a) ($succ ?b)) (= ?b ?a)",
        steps: "(inject 0) (rewrite (left) backward (hyp 1)) (refl)",
        expected: "injection (H) as H1. symmetry. exact H1.",
    },
    Case {
        statement: "(?a ?b) (= ($plus ($succ ?a) ?b) $zero) (= ?a ?b)",
        steps: "(have ($succ ($plus ?a ?b)) $zero) (reduce ($plus ($succ ?a) ?b) $zero)
            (rewrite (left) forward (hyp 0)) (refl) (clash 1)",
        expected: "intros a b H. discriminate H.",
    },
    // `injection` would go on to `a = b`.
    Case {
        statement: "(?a ?b) (= ($succ ($succ ?a)) ($succ ($succ ?b))) (= ($succ ?a) ($succ ?b))",
        steps: "(inject 0) (rewrite (left) forward (hyp 1)) (refl)",
        expected: "assert (H1 : succ a = succ b)",
    },
    Case {
        statement: "(?x ?y) (= (lt ?x ?y) true) (= (le (add #1 ?x) ?y) true)",
        steps: "(ring (left 0) (add ?x #1)) (linear ((#1 (#1 (hyp 0)) (#1 goal))))",
        expected: "intros x y H. lia.",
    },
    Case {
        statement: "(?x ?a ?b) (= (lt ?x ?x) true) (= ?a ?b)",
        steps: "(linear ((#1 (#1 (hyp 0)))))",
        expected: "intros x a b H. lia.",
    },
    // Neither `ring` nor `lia` looks inside `h`.
    Case {
        statement: "(?x ?y) (= ($h (add ?x ?y)) ($h (add ?y ?x)))",
        steps: "(ring (left 0) (add ?y ?x)) (refl)",
        expected: "replace (x + y) with (y + x) by ring. reflexivity.",
    },
    // `- 1` would be the literal.
    Case {
        statement: "(?a) (= ($h (neg #1)) ?a) (= ($f ($h #-1)) ($f ?a))",
        steps: "(reduce ($f ($h (neg #1))) ($f ?a)) (rewrite (left 0) forward (hyp 0)) (refl)",
        expected: "change (-1) with (Z.opp 1). rewrite H.",
    },
];

fn export(case: &Case) -> String {
    let Case { statement, steps, .. } = case;
    let draft =
        format!("(equicert 1 {THEORY} (theorem $goal (forall {statement}) (notes) {steps}))");
    let sealed = equicert_kernel::seal(&draft).expect(statement);
    let certificate = equicert_kernel::check(sealed.as_bytes()).expect(statement);
    equicert_export::to_coq(&certificate).unwrap()
}

#[test]
fn each_proof_has_the_expected_tactics() {
    for case in CASES {
        let source = export(case).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(source.contains(case.expected), "no `{}` in {source}", case.expected);
    }
}

#[test]
fn the_decreasing_parameter_is_named_only_if_another_might_be_taken() {
    let sources: String = CASES.iter().map(export).collect();
    assert!(sources.contains("Fixpoint plus (m n : Nat) : Nat"));
    assert!(sources.contains("Fixpoint leq (m n : Nat) {struct n} : bool"));
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_accepts_each_proof() {
    let folder = tempfile::tempdir().unwrap();
    for (index, case) in CASES.iter().enumerate() {
        fs::write(folder.path().join(format!("case{index}.v")), export(case)).unwrap();
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../coq-check/run");
    let output = Command::new(script).arg(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}
