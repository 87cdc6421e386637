//! What errors and results say, and in which words.

use serde_json::json;

use crate::support::Scratch;

const LISTS: &str = "Inductive List a = nil | cons a (List a);
Let map f xs = match xs with | nil -> nil | cons x r -> cons (f x) (map f r) end;
Let app xs ys = match xs with | nil -> ys | cons x r -> cons x (app r ys) end;
Let rev xs = match xs with | nil -> nil | cons x r -> app (rev r) (cons x nil) end;
";

fn error(name: &str, text: &str) -> equicert::ReadError {
    match equicert::read(name, text.as_bytes()) {
        Err(equicert::Error::Query(mistake)) => *mistake,
        _ => panic!("no mistake in {text}"),
    }
}

#[test]
fn a_snippet_has_the_number_of_its_line_whatever_ends_the_lines() {
    for end in ["\n", "\r\n", "\r"] {
        for (name, lines, place) in [
            ("q.eq", ["true;", "", "false = nothing;", "true"], "q.eq:3:9"),
            ("q.smt2", ["(set-logic ALL)", "", "(prove nothing)", "(exit)"], "q.smt2:3:8"),
        ] {
            let shown = error(name, &lines.join(end)).render(false);
            assert!(shown.contains(place) && !shown.contains(lines[3]), "{shown}");
            assert!(shown.contains(&format!(" 3 │ {}", lines[2])), "{shown}");
        }
    }
}

#[test]
fn a_refusal_names_the_feature_of_another_language() {
    for (text, feature) in [
        ("let rec f n = f n; f 0 = 0", "`let rec`"),
        ("Let g x = let rec f n = f n in f x; true", "`let rec`; only"),
        ("Fixpoint f (n : Int) : Int := n.", "`Fixpoint`"),
        ("Definition one := 1; one = 1", "`Definition`"),
        ("type t = A | B; true", "`type`"),
        ("data T = A | B", "`data`"),
        ("Require Import List.", "`Require`"),
        ("Inductive T = a | b of Int * Int;", "`of`"),
        ("Inductive T : Type := a | b.", "a signature in a datatype"),
        ("Let f = function | a -> 1;", "`function`"),
        ("forall x. [x] = [x]", "list syntax"),
        ("Let f l = match l with x :: r -> x end;", "list syntax"),
        ("forall x r. (x :: r) = r", "list syntax"),
        ("forall x y. x ++ y = y", "an operator for appending"),
        ("forall x y. (x, y) = (y, x)", "tuples"),
        ("Let f (p : Int * Int) = p;", "tuples"),
        ("Let f n = match n with 0 -> 1 | _ -> 2 end;", "an integer pattern"),
        ("Let f g = g 1 2; f (+) = 3", "an operator as a value"),
        ("Let f g = g 1 2; f (-) = 3", "an operator as a value"),
        ("Theorem t : 1 = 1.\n", "a `.` at the end"),
        ("forall l. List.rev l = l", "a qualified name"),
        ("Let f b = match b with true -> 1 | false -> 0; true", "a `match` without `end`"),
        ("f :: Int -> Int", "a type signature"),
        ("Let f (x : 'a) = x;", "characters, and type variables"),
        ("Let f (n : int) = n + 1; true", "`int`"),
        ("True", "`True`"),
    ] {
        let message = error("q.eq", text).to_string();
        assert!(message.contains(&format!("not supported: {feature}")), "{text}: {message}");
    }
}

#[test]
fn the_words_of_other_languages_stay_free_as_names() {
    let text = "Let rec n = n; Let type case = rec case; type 1 = 1";
    assert!(equicert::read("q.eq", text.as_bytes()).is_ok());
    let message = error("q.eq", &format!("{text} + nothing")).to_string();
    assert!(message.contains("unknown name `nothing`"), "{message}");
}

#[test]
fn a_proof_is_shown_in_the_words_of_the_query_when_found_reused_and_checked() {
    let goal = "forall (xs : List Int). \
        map (fun (x : Int) -> x < 0) (rev xs) = rev (map (fun (x : Int) -> x < 0) xs)";
    let scratch = Scratch::with(&[("q.eq", &format!("{LISTS}{goal}"))]);
    let prove = "prove q.eq --json --timeout 120";
    for arguments in [prove, prove, "check out/q.cert --against q.eq --json"] {
        let run = scratch.run(arguments).exits(0);
        assert_eq!(run.column("statement"), [goal]);
        assert_ne!(run.lines()[0]["lemmas"], json!([]));
        for internal in ["lambda", "_Int", "_Bool", "#"] {
            assert!(!run.stdout.contains(internal), "{}", run.stdout);
        }
    }
    assert!(scratch.run("check out/q.cert --against q.eq").exits(0).stdout.contains(goal));
}

#[test]
fn a_function_in_a_counterexample_is_a_lambda() {
    let scratch = Scratch::with(&[("q.eq", &format!("{LISTS}forall f xs. map f xs = nil"))]);
    let runs = [0; 2].map(|_| scratch.run("prove q.eq --json --timeout 120").exits(1).lines());
    let (line, reused) = (&runs[0][0], &runs[1][0]);
    let values = line["counterexample"]["values"].as_array().unwrap();
    assert!(values.len() == 2 && values[0]["value"].as_str().unwrap().starts_with("fun (x : "));
    assert!(line.get("synthesized").is_none() && !line["statement"].to_string().contains('_'));
    assert!(reused["reused"] == true && reused["counterexample"] == line["counterexample"]);
}

#[test]
fn an_smt_lib_query_is_answered_in_smt_lib() {
    let goal = "(forall ((x Int)) (< 0 (cost x)))";
    let scratch =
        Scratch::with(&[("q.smt2", &format!("(declare-fun cost (Int) Int) (prove {goal})"))]);
    assert_eq!(
        scratch.run("prove q.smt2 --json --timeout 120").exits(1).column("statement"),
        [goal]
    );
    let checked = scratch.run("check out/q.cert --against q.smt2").exits(0).stdout;
    assert!(checked.contains("choosing (define-fun cost ((x Int)) Int "), "{checked}");
}

#[test]
fn an_unknown_goal_names_the_functions_that_were_not_seen_to_terminate() {
    let query = "Let unrelated n = unrelated (n + 1) + 0;
        Let hail n = if n <= 1 then 1 else if n % 2 = 0 then hail (n / 2) else hail (3 * n + 1);
        forall n. hail n = 1";
    let scratch = Scratch::with(&[("q.eq", query)]);
    let line = &scratch.run("prove q.eq --json --timeout 0.2").exits(3).lines()[0];
    assert_eq!(line["not_seen_to_terminate"], json!(["hail"]));
}

#[test]
fn a_warning_of_the_reader_is_shown() {
    let query = "(declare-datatype N ((zero) (succ (pred N))))
        (define-fun one ((n N)) Bool (match n (((succ zero) true) (other false))))
        (prove (one (succ zero)))";
    let scratch = Scratch::with(&[("q.smt2", query)]);
    assert!(scratch.run("prove q.smt2").exits(0).stdout.contains("\n  warning "));
    let line = &scratch.run("prove q.smt2 --json").exits(0).lines()[0];
    assert!(line["warnings"][0].as_str().unwrap().contains("zero"));
}
