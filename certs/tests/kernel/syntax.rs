//! Text that does not follow the grammar.

use equicert_kernel::{Cause, check, seal};

use crate::table::*;

#[test]
fn another_version_is_refused_by_its_number() {
    for text in ["(equicert 3 (something new))", "(equicert 3)"] {
        let rejection = check(text.as_bytes()).unwrap_err();
        assert_eq!(rejection.cause, Cause::Version(3));
        assert_eq!(rejection.to_string(), "format version 3; this kernel reads versions 1 and 2");
        assert_eq!(seal(text).unwrap_err(), rejection);
    }
}

#[test]
fn files() {
    for (text, wanted) in [
        (&b""[..], "one S-expression"),
        (b"(equicert 1", "one S-expression"),
        (b"(equicert 1) (equicert 1)", "one S-expression"),
        (b"(equicert 1 \"text\")", "ASCII text without quotes"),
        (b"(equicert 1 ; comment\n \"text\")", "ASCII text without quotes"),
        (b"(equicert 1 \x1b)", "ASCII text without quotes"),
        (b"(equicert 1) ; \xff", "ASCII text without quotes"),
        (b"(other 1)", "(equicert 1 ...)"),
        (b"(equicert one)", "an index"),
        (b"(equicert 1)", "the hashes as the last item"),
        (draft(TRIVIAL).as_bytes(), "the hashes as the last item"),
        (b"(equicert 1 (hashes))", "an element"),
        (b"(equicert 1 (sort $S) (hashes))", "a theorem or a refutation"),
    ] {
        let cause = check(text).unwrap_err().cause;
        assert!(matches!(cause, Cause::Syntax { expected, .. } if expected == wanted), "{cause:?}");
    }
}

#[test]
fn no_truncation_is_accepted() {
    let sealed = seal(&draft(TRIVIAL)).unwrap();
    for length in (0..sealed.trim_end().len()).step_by(7) {
        assert!(check(&sealed.as_bytes()[..length]).is_err(), "{length}");
    }
}

#[test]
fn declarations() {
    items(
        "@",
        &[
            ("(axiom $a)", Expects("an item")),
            ("(datatypes)", Expects("an item")),
            ("(define)", Expects("an item")),
            (TRIVIAL, Expects("an item")),
            ("word", Expects("a list")),
            ("()", Expects("an element")),
            ("(function $g () Int trusted)", Expects("a role")),
            ("(variables (?v (-> Int)))", Expects("a function sort with a parameter")),
            ("(variables (?v (=> Int Int)))", Expects("a sort")),
            ("(variables (?v))", Expects("a variable and its sort")),
            ("(assume $a (exists () (= #0 #0)))", Expects("a statement")),
            ("(assume $a (forall ()))", Expects("a statement")),
            ("(assume $a (forall () (< #0 #0)))", Expects("an equation")),
            ("(lemma $l (forall () (= #0 #0)) (refl))", Expects("notes")),
            ("(lemma $l (forall () (= #0 #0)) (notes ($key)) (refl))", Expects("a key and a text")),
        ],
    );
}

#[test]
fn each_name_has_one_spelling() {
    let (name, variable) = (Expects("a name"), Expects("a variable"));
    items(
        "(sort @)",
        &[
            ("$aZ9_-.+*/<>=!'", Accepted),
            ("$%20%C3%A9", Accepted),
            ("S", name),
            ("$%41", name),
            ("$%c3%a9", name),
            ("$%2", name),
            ("$%FF", name),
            ("$a,b", name),
        ],
    );
    items(
        "(variables (@ Int))",
        &[("?v#12", Accepted), ("$v", variable), ("?v#", variable), ("?v#a", variable)],
    );
}

#[test]
fn terms() {
    let integer = Expects("an integer");
    items(
        "(terms @)",
        &[
            ("#-12 #0", Accepted),
            ("#", integer),
            ("#-", integer),
            ("#+1", integer),
            ("#1_0", integer),
            ("#1.5", integer),
            ("-1", Expects("an index")),
            ("1.5", Expects("an index")),
            ("($zero)", Expects("a term")),
            ("(pow #1 #1)", Expects("an operator")),
        ],
    );
}

#[test]
fn steps() {
    continuations(
        "() (= #0 #0)",
        "",
        &[
            ("(admit)", Expects("a step")),
            ("(refl #0)", Expects("a step")),
            ("(ring (middle) #0)", Expects("left or right")),
            ("(ring (left -1) #0)", Expects("an index")),
            ("(rewrite (left) sideways (hyp 0))", Expects("forward or backward")),
            ("(rewrite (left) forward (oracle))", Expects("a fact")),
            ("(rewrite (left) forward (law choice) #0 #0)", Expects("a law")),
            ("(generalize () #0 #0)", Expects("an element")),
            ("(linear ((1)))", Expects("an integer")),
            ("(linear ((#1 (#1 premise))))", Expects("a bound")),
        ],
    );
}
