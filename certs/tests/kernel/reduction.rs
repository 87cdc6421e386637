//! `reduce`.

use crate::table::*;

const FUNCTIONS: &str = "
  (datatypes ($Triple ($triple Int Int Int)))
  (function $sign (Int) Int defined)
  (define ($sign (?x) none (match (lt ?x #0) (() #-1) (() #1))))
  (function $one ($Nat) Int defined)
  (define ($one (?n) 0 #1))
  (function $minus (Int Int) Int defined)
  (define ($minus (?x ?y) none (sub ?x ?y)))
  (function $sum ($List) Int defined)
  (define ($sum (?xs) 0 (match ?xs (() #0) ((?x ?ys) (add ?x ($sum ?ys))))))";

/// Each term has the normal form of the second, and not that of the third.
#[track_caller]
fn normal_forms(rows: &[(&str, &str, &str)]) {
    for (term, right, wrong) in rows {
        let statement = format!("(?n ?m ?x ?y ?p ?q ?h) (= {term} {right})");
        proofs_after(
            FUNCTIONS,
            &[
                (&statement, &format!("(reduce {right} {right}) (refl)"), Accepted),
                (&statement, &format!("(reduce {wrong} {right})"), NORMAL_FORM),
            ],
        );
    }
}

#[test]
fn reduce() {
    continuations(
        "(?x) (= (add #1 #1) (add #1 #2))",
        "",
        &[
            ("(reduce #2 #3)", Leaves("2 = 3")),
            ("(reduce (mul #1 #2) (add #2 #1))", Leaves("1 * 2 = 2 + 1")),
            ("(reduce #3 #3)", NORMAL_FORM),
            ("(reduce #2 #2)", NORMAL_FORM),
            ("(reduce #3 #2)", NORMAL_FORM),
            ("(reduce (sub #1 #1) #3)", NORMAL_FORM),
            ("(reduce (add #0 #1) #3)", NORMAL_FORM),
            ("(reduce (add #1 #0) #3)", NORMAL_FORM),
            ("(reduce (ite true #2 ?y) #3)", Unmet(InScope)),
            ("(reduce #2 (ite true #3 ?y))", Unmet(InScope)),
            ("(reduce #2 true)", SORT),
            ("(reduce true true)", NORMAL_FORM),
        ],
    );
}

#[test]
fn integers() {
    normal_forms(&[
        ("(add #7 #3)", "#10", "#4"),
        ("(sub #7 #3)", "#4", "#-4"),
        ("(neg #7)", "#-7", "#7"),
        ("(mul #7 #-3)", "#-21", "#21"),
        ("(mul #4294967296 #4294967296)", "#18446744073709551616", "#0"),
        ("(div #7 #2)", "#3", "#4"),
        ("(div #-7 #2)", "#-4", "#-3"),
        ("(div #7 #-2)", "#-3", "#-4"),
        ("(div #-7 #-2)", "#4", "#3"),
        ("(mod #7 #-3)", "#1", "#-2"),
        ("(mod #-7 #3)", "#2", "#-1"),
        ("(mod #-7 #-3)", "#2", "#-1"),
        ("(mod #-6 #3)", "#0", "#3"),
        ("(div #1 (sub #1 #1))", "(div #1 #0)", "#0"),
        ("(mod #1 (sub #1 #1))", "(mod #1 #0)", "#1"),
        ("(add ?x (add #0 #0))", "(add ?x #0)", "?x"),
    ]);
}

#[test]
fn comparisons() {
    for (op, answers) in
        [("le", [true, true, false]), ("lt", [true, false, false]), ("eq", [false, true, false])]
    {
        for (left, answer) in answers.into_iter().enumerate() {
            let term = format!("({op} #{left} #1)");
            normal_forms(&[(&term, &answer.to_string(), &(!answer).to_string())]);
        }
    }
}

#[test]
fn connectives_look_at_their_first_argument() {
    normal_forms(&[
        ("(not true)", "false", "true"),
        ("(not false)", "true", "false"),
        ("(and true ?p)", "?p", "true"),
        ("(and false ?p)", "false", "?p"),
        ("(or true ?p)", "true", "?p"),
        ("(or false ?p)", "?p", "false"),
        ("(ite (lt #0 #1) ?x ?y)", "?x", "?y"),
        ("(ite (lt #1 #0) ?x ?y)", "?y", "?x"),
        ("(and ?p (not false))", "(and ?p true)", "?p"),
        ("(ite ?p (neg #1) #-1)", "(ite ?p #-1 #-1)", "#-1"),
    ]);
}

#[test]
fn equality_of_constructors() {
    normal_forms(&[
        ("(eq $zero $zero)", "true", "false"),
        ("(eq $zero ($succ ?n))", "false", "true"),
        ("(eq ($succ ?n) ($succ ?m))", "(eq ?n ?m)", "true"),
        ("(eq ?n $zero)", "(eq ?n $zero)", "false"),
        ("(eq $zero ?n)", "(eq $zero ?n)", "false"),
        ("(eq ?x ?y)", "(eq ?x ?y)", "false"),
        ("(eq ($cons #1 $nil) ($cons #2 $nil))", "false", "true"),
        ("(eq ($cons #1 $nil) ($cons #1 ($cons #1 $nil)))", "false", "true"),
        (
            "(eq ($triple ?x #1 ?y) ($triple #0 #1 #2))",
            "(and (eq ?x #0) (eq ?y #2))",
            "(and (eq ?y #2) (eq ?x #0))",
        ),
    ]);
}

#[test]
fn calls() {
    normal_forms(&[
        ("($plus $zero ?n)", "?n", "$zero"),
        ("($plus ($succ ?m) ?n)", "($succ ($plus ?m ?n))", "($succ ($plus ?n ?m))"),
        ("($plus ?n $zero)", "($plus ?n $zero)", "?n"),
        ("($minus ?y ?x)", "(sub ?y ?x)", "(sub ?x ?x)"),
        ("(add ($minus #5 #1) ($minus #1 #5))", "#0", "#8"),
        ("(add ($minus #5 #1) (sub ?x ?y))", "(add #4 (sub ?x ?y))", "#8"),
        ("(add (sub ?x ?y) ($minus #5 #1))", "(add (sub ?x ?y) #4)", "#8"),
        ("($sum ($cons #1 ($cons #2 $nil)))", "#3", "#4"),
        ("($sign #-3)", "#-1", "#1"),
        ("($sign #3)", "#1", "#-1"),
        ("($sign ?x)", "($sign ?x)", "#1"),
        ("($one ($succ ?n))", "#1", "#0"),
        ("($one ?n)", "($one ?n)", "#1"),
        ("($f (add #1 #1))", "($f #2)", "#2"),
    ]);
}

#[test]
fn applications() {
    normal_forms(&[
        ("(apply (partial $minus #5) #1)", "#4", "#-4"),
        ("(apply (partial $minus) #5 #1)", "#4", "#-4"),
        ("(apply (partial $f) ?x)", "($f ?x)", "?x"),
        ("(apply ?h (neg #1))", "(apply ?h #-1)", "#-1"),
        ("(partial $minus (neg #1))", "(partial $minus #-1)", "(partial $minus #1)"),
    ]);
}
