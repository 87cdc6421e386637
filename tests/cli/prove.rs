//! Verdicts, reports and exit statuses.

use crate::support::{OUT_OF_REACH, Scratch, TRUE};

const SUM_REV_SORT: &str = include_str!("../../examples/sum_rev_sort.eq");

#[test]
fn a_person_gets_the_verdict_the_lemmas_and_the_files() {
    let scratch = Scratch::with(&[("q.eq", SUM_REV_SORT)]);
    let run = scratch.run("prove q.eq --coq --timeout 120").exits(0);
    assert!(run.stdout.starts_with("proved sum_rev_sort (q.eq, "), "{}", run.stdout);
    for detail in ["sum (rev xs) = sum (sort xs)", "\n  lemma ", "q.cert\n", "q.v\n"] {
        assert!(run.stdout.contains(detail), "no {detail} in {}", run.stdout);
    }
    assert_eq!(scratch.list("out"), ["q.cert", "q.v"]);
    assert!(scratch.read("out/q.v").contains("Print Assumptions sum_rev_sort."));
}

#[test]
fn json_says_what_the_written_certificate_says() {
    let scratch = Scratch::with(&[("q.eq", SUM_REV_SORT)]);
    let line = &scratch.run("prove q.eq --json --timeout 120 --out a/b").exits(0).lines()[0];
    assert_eq!([&line["file"], &line["goal"], &line["status"]], ["q.eq", "sum_rev_sort", "proved"]);
    assert!(
        line["seconds"].is_number() && line.get("coq").is_none() && line.get("error").is_none()
    );
    assert_eq!(line["assumptions"], serde_json::json!([]));
    let text = scratch.read(line["certificate"].as_str().unwrap());
    let certificate = equicert::check(text.as_bytes()).unwrap();
    let hashes: Vec<&str> = certificate.lemmas().map(|id| certificate[id].hash.as_str()).collect();
    let lemmas = line["lemmas"].as_array().unwrap();
    assert!(!lemmas.is_empty() && lemmas.iter().map(|lemma| &lemma["hash"]).eq(&hashes));
}

#[test]
fn every_example_is_proved() {
    let scratch = Scratch::with(&[]);
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let entry = entry.unwrap();
        if entry.path().is_file() {
            std::fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
        }
    }
    scratch.run("prove . --timeout 120").exits(0);
    scratch.run("check out").exits(0);
}

#[test]
fn an_unknown_goal_exits_with_three_and_writes_nothing() {
    let scratch = Scratch::with(&[("hard.smt2", OUT_OF_REACH)]);
    let line = &scratch.run("prove hard.smt2 --json --coq --timeout 0.05").exits(3).lines()[0];
    assert_eq!(line["status"], "unknown");
    assert!(line["reason"].is_string() && line["lemmas"].is_array());
    assert_eq!(scratch.list("."), ["hard.smt2"]);
}

#[test]
fn bad_input_wins_and_the_other_files_go_on() {
    let files = [("hard.smt2", OUT_OF_REACH), ("bad.eq", "Let f x = ;"), ("good.eq", TRUE)];
    let arguments = "prove hard.smt2 missing.eq bad.eq good.eq --json --timeout 1 --jobs 3";
    let run = Scratch::with(&files).run(arguments).exits(2);
    assert_eq!(run.column("file"), ["hard.smt2", "missing.eq", "bad.eq", "good.eq"]);
    assert_eq!(run.column("status"), ["unknown", "error", "error", "proved"]);
    assert!(run.column("error")[2].starts_with("bad.eq:1:11: "), "{}", run.stdout);
}

#[test]
fn a_mistake_is_shown_with_its_source_line() {
    let run =
        Scratch::with(&[("q.eq", &TRUE.replace("plus n zero", "plus n zro"))]).run("prove q.eq");
    let run = run.exits(2);
    assert!(run.stderr.contains("q.eq:3:38") && run.stderr.contains("zro"), "{}", run.stderr);
    assert!(run.stderr.contains("Theorem plus_zero") && !run.stderr.contains('\x1b'));
    assert_eq!(run.stdout, "");
}

#[test]
fn bad_usage_exits_with_two() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    for options in ["--timeout 0", "--timeout nan", "--timeout inf", "--jobs 0", "--strategy best"]
    {
        assert!(scratch.run(&format!("prove q.eq {options}")).exits(2).stderr.contains("invalid"));
    }
    scratch.run("").exits(2);
    scratch.run("prove").exits(2);
    assert!(scratch.run("--help").exits(0).stdout.contains("Exit status"));
}
