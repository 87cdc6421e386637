//! `check --against`.

use assert_cmd::Command;

const LISTS: &str = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))
(define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons h t) (+ 1 (len t))))))
(declare-fun cost (Int) Int)";
const POSITIVE: &str = "(assert (forall ((x Int)) (> (cost x) 0)))";

/// Settles one query and checks its certificate against another.
fn against(settled: &str, other: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.smt2"), settled).unwrap();
    std::fs::write(folder.path().join("b.smt2"), other).unwrap();
    let run = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
        command.current_dir(folder.path()).args(arguments).output().unwrap()
    };
    run(&["prove", "a.smt2", "--timeout", "60"]);
    let output = run(&["check", "out/a.cert", "--against", "b.smt2"]);
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

fn assert_rejected(settled: &str, other: &str, cause: &str) {
    let (status, text) = against(settled, other);
    assert!(status == Some(1) && text.contains(cause), "{status:?} {text}");
}

#[test]
fn the_same_statement_is_accepted_under_other_variable_names_and_more_assumptions() {
    let query = format!("{LISTS}(prove (forall ((l L)) (>= (len l) 0)))");
    let other = format!("{LISTS}{POSITIVE}(prove (forall ((k L)) (>= (len k) 0)))");
    assert_eq!(against(&query, &other).0, Some(0));
}

#[test]
fn another_statement_or_definition_is_rejected() {
    let query = format!("{LISTS}(prove (forall ((l L)) (>= (len l) 0)))");
    assert_rejected(&query, &query.replace("(len l) 0", "(len l) 1"), "no goal of the query");
    assert_rejected(&query, &query.replace("(+ 1", "(- 1"), "no goal of the query");
}

#[test]
fn an_assumption_that_the_query_lacks_is_rejected() {
    let query = format!("{LISTS}{POSITIVE}(prove (forall ((l L)) (> (cost (len l)) 0)))");
    assert_eq!(against(&query, &query).0, Some(0));
    assert_rejected(&query, &query.replace(POSITIVE, ""), "does not assert");
}

#[test]
fn a_refutation_must_respect_every_assertion() {
    let goal = "(prove (forall ((l L)) (> (cost (len l)) 0)))";
    let query = format!("{LISTS}{goal}");
    assert_eq!(against(&query, &query).0, Some(0));
    assert_rejected(&query, &format!("{LISTS}{POSITIVE}{goal}"), "leaves out an assertion");
    let inner = "(assert (forall ((x Int)) (exists ((y Int)) (> (cost x) (* y y)))))";
    assert_rejected(&query, &format!("{LISTS}{inner}{goal}"), "leaves out an assertion");
}

#[test]
fn the_goal_is_reported_under_the_name_that_the_query_gives_it() {
    let goal = |name, bound| format!("(prove (! (>= (len nil) {bound}) :named {name}))");
    let other = format!("{LISTS}{}{}", goal("main", 1), goal("helper", 0));
    let (status, text) = against(&format!("{LISTS}{}", goal("main", 0)), &other);
    assert!(status == Some(0) && text.contains("as the query's goal helper"), "{text}");
}

/// Each certificate there was written by the first release, which read its query as it then did.
#[test]
fn a_released_certificate_still_fits_its_query() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let mut checked = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let query = entry.unwrap().path();
        if query.extension().is_some_and(|extension| extension != "cert") {
            let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
            command.arg("check").arg(query.with_extension("cert")).arg("--against").arg(query);
            command.assert().success();
            checked += 1;
        }
    }
    assert!(checked > 0);
}
