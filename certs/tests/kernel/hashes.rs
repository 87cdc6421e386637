//! Hashes notice damage, and follow meaning and not spelling.

use std::collections::HashSet;

use equicert_kernel::{Cause, check, seal};

use crate::table::*;

/// The entry of the `hashes` item that starts with `kind`.
fn entry(kind: &str, items: &str) -> String {
    let sealed = seal(&draft(items)).unwrap();
    let hashes = sealed.split_once("(hashes").unwrap().1;
    hashes.split_once(&format!("({kind} @")).unwrap().1[..64].to_owned()
}

#[track_caller]
fn all_differ(kind: &str, frame: &str, variants: &[&str]) {
    let mut seen = HashSet::new();
    for variant in variants {
        assert!(seen.insert(entry(kind, &frame.replace('@', variant))), "{variant}");
    }
}

#[test]
fn layout_does_not_matter() {
    let sealed = seal(&draft(TRIVIAL)).unwrap();
    assert!(sealed.starts_with(draft(TRIVIAL).strip_suffix(")\n").unwrap()));
    check(sealed.replace('\n', " ; a \"comment\" )\r\n").as_bytes()).unwrap();
    check(seal(&(draft(TRIVIAL) + "; )\n")).unwrap().as_bytes()).unwrap();
}

#[test]
fn damage_is_noticed() {
    let sealed = seal(&draft(TRIVIAL)).unwrap();
    let last = format!("(certificate @{})", entry("certificate", TRIVIAL));
    for (old, new, wanted) in [
        ("$goal", "$other", "a hash"),
        ("(notes)", "(notes ($by $hand))", "a hash"),
        ("(statement @", "(statement @0", "a hash"),
        ("(definition $plus", "(definition $f", "a hash"),
        (&last, "", "the number of hashes"),
        (&last, &last.repeat(2), "the number of hashes"),
    ] {
        let cause = check(sealed.replace(old, new).as_bytes()).unwrap_err().cause;
        assert!(matches!(cause, Cause::Mismatch { subject, .. } if subject == wanted), "{cause:?}");
    }
}

#[test]
fn a_statement_hash_tells_statements_apart() {
    all_differ(
        "statement",
        &theorem("@", ""),
        &[
            "(?x ?y) (= ?x ?y)",
            "(?x ?y) (= ?y ?x)",
            "(?x ?y) (= ?x ?x)",
            "(?n ?m) (= ?n ?m)",
            "(?x ?y ?z) (= ?x ?y)",
            "(?x ?y) (= ?x ?y) (= ?x ?y)",
            "(?x) (= (add ?x #1) ?x)",
            "(?x) (= (add ?x #2) ?x)",
            "(?x) (= (sub ?x #1) ?x)",
            "(?h) (= #0 #0)",
            "(?x) (= #0 #0)",
            "() (= true true)",
            "() (= true false)",
        ],
    );
}

#[test]
fn a_statement_hash_covers_what_the_statement_mentions() {
    all_differ(
        "statement",
        &format!("@ (variables (?s $S)) {}", theorem("(?s) (= ?s ?s)", "")),
        &[
            "(sort $S)",
            "(datatypes ($S ($a)))",
            "(datatypes ($S ($b)))",
            "(datatypes ($S ($a Int)))",
            "(datatypes ($S ($a (-> Int Int))))",
            "(datatypes ($S ($a (-> Int Bool))))",
            "(datatypes ($S ($a $T)) ($T ($b)))",
            "(datatypes ($S ($a $T)) ($T ($b) ($c)))",
        ],
    );
    all_differ(
        "statement",
        &format!(
            "(function $g ($Nat) $Nat defined) (function $outer () $Nat defined)
             (define ($g (?n) @)) (define ($outer () none ($g $zero))) {}",
            theorem("() (= $outer $zero)", "")
        ),
        &[
            "none ?n",
            "0 $zero",
            "0 (match ?n (() ?n) ((?k) ?n))",
            "0 (match ?n (() ?n) ((?k) ?k))",
            "0 (match $zero (() ?n) ((?k) ?k))",
        ],
    );
}

#[test]
fn a_statement_hash_ignores_spelling_and_choices() {
    let hash = |items: &str| entry("statement", items);
    let goal = theorem("(?x) (= ($g ?x) ?x)", "");
    let with = |role, body| {
        format!("(function $g (Int) Int {role}) (define ($g (?x) none {body})) {goal}")
    };
    let unknown = hash(&format!("(function $g (Int) Int unknown) {goal}"));
    assert_eq!(unknown, hash(&with("chosen", "#0")));
    assert_ne!(unknown, hash(&with("defined", "#0")));
    let renamed = format!("(sort $S) (terms #5 ?y) {}", with("defined", "1").replace("?x", "?y"));
    assert_eq!(hash(&with("defined", "?x")), hash(&renamed));
    let over =
        |sort| hash(&format!("{sort} (variables (?s $S)) {}", theorem("(?s) (= ?s ?s)", "")));
    assert_eq!(over("(sort $S)"), over("(chosen-sort $S $a)"));
    let earlier = "(assume $a (forall (?y ?x) (= ($f ?x) ?y)))";
    let goal = theorem("(?x ?y) (= ($f ?x) ?y)", "");
    assert_eq!(hash(&goal), hash(&format!("{earlier} {goal}")));
}

#[test]
fn a_lemma_hash_covers_what_its_proof_mentions() {
    let facts = "(assume $a (forall () (= #0 #1))) (assume $b (forall () (= #0 #2)))";
    all_differ(
        "lemma $l",
        &format!("{facts} (lemma $l (forall () (= #0 #0)) (notes) @) {TRIVIAL}"),
        &[
            "",
            "(have #1 #1)",
            "(rewrite (left) forward (assumption $a))",
            "(rewrite (left) forward (assumption $b))",
        ],
    );
}

#[test]
fn a_certificate_gives_the_hashes_of_its_file() {
    let certificate = accept(TRIVIAL);
    let plus = certificate.function_groups()[1][0];
    assert_eq!(certificate.function_hash(plus), entry("definition $plus", TRIVIAL));
    assert_eq!(certificate.statement_hash(), entry("statement", TRIVIAL));
    assert_eq!(certificate.hash(), entry("certificate", TRIVIAL));
}

/// Computed here from the format's description, so that the two cannot drift apart.
#[test]
fn hashes_are_as_documented() {
    let hash = |tag: &str, text: &str, children: &[[u8; 32]]| -> [u8; 32] {
        let length = (text.len() as u64).to_le_bytes();
        let parts = [tag.as_bytes(), b" ", &length, text.as_bytes(), children.as_flattened()];
        blake3::hash(&parts.concat()).into()
    };
    let hex = |digest| blake3::Hash::from_bytes(digest).to_hex().to_string();
    let goal = "(theorem $t (forall (?x) (= ?x ?x)) (notes) (refl))";
    let sealed = seal(&format!("(equicert 1 (variables  (?x Int))\n {goal})")).unwrap();
    let certificate = check(sealed.as_bytes()).unwrap();
    let int = hash("Int", "", &[]);
    let x = hash("variable", "0", &[int]);
    assert_eq!(certificate.statement_hash(), hex(hash("forall", "1", &[x, x, x])));
    let text = format!("(variables (?x Int)){goal}");
    assert_eq!(certificate.hash(), hex(hash("certificate", &text, &[])));
}

#[test]
fn a_sort_named_like_a_built_in_one_has_another_hash() {
    let goal = theorem("(?s) (= ?s ?s)", "");
    all_differ(
        "statement",
        &format!("(sort $Bool) (sort $Int) (variables (?s @)) {goal}"),
        &["Bool", "$Bool", "Int", "$Int"],
    );
}
