//! Which files are read, and what is written.

use crate::support::{Scratch, TRUE};

#[test]
fn a_folder_is_searched_in_order() {
    let names = ["q/b.eq", "q/a/z.eq", "q/c.EQ", "q/notes.txt", "q/.hidden.eq", "empty/notes.txt"];
    let scratch = Scratch::with(&names.map(|name| (name, TRUE)));
    let run = scratch.run("prove q --json").exits(0);
    assert_eq!(run.column("file"), ["q/a/z.eq", "q/b.eq", "q/c.EQ"]);
    assert!(scratch.run("prove empty").exits(2).stderr.contains("no .eq or .smt2 file"));
}

#[test]
fn a_dash_is_the_standard_input() {
    let run = Scratch::with(&[]).pipe(TRUE, "prove - --json").exits(0);
    assert_eq!(run.column("certificate"), ["out/stdin.cert"]);
}

#[test]
fn output_names_are_distinct_module_names() {
    let names = ["q/1 é.eq", "q/A-b.eq", "q/a.b.eq", "q/a_b_2.eq", "q/match.eq", "q/λ.eq"];
    let scratch = Scratch::with(&names.map(|name| (name, TRUE)));
    scratch.write("q/two.eq", &format!("{TRUE} Theorem same : forall n. plus zero n = n;"));
    scratch.run("prove q").exits(0);
    let expected = "A_b a_b_2 a_b_2_2 goal goal_1 goal_match two_plus_zero two_same".split(' ');
    assert_eq!(
        scratch.list("out"),
        expected.map(|name| format!("{name}.cert")).collect::<Vec<_>>()
    );
}

#[test]
fn certificates_do_not_depend_on_the_number_of_jobs() {
    let sorting = include_str!("../../examples/sum_rev_sort.eq");
    let scratch = Scratch::with(&[("a/q.eq", sorting), ("b/q.eq", TRUE)]);
    scratch.run("prove a b --timeout 120 --jobs 1 --out one").exits(0);
    scratch.run("prove a b --timeout 120 --jobs 2 --out two").exits(0);
    for name in ["q.cert", "q_2.cert"] {
        assert_eq!(scratch.read(&format!("one/{name}")), scratch.read(&format!("two/{name}")));
    }
}

#[test]
fn a_goal_whose_certificate_cannot_be_written_is_an_error() {
    let scratch = Scratch::with(&[("q.eq", TRUE), ("file", ""), ("out/q.cert/in_the_way", "")]);
    for out in ["file", "out"] {
        let run = scratch.run(&format!("prove q.eq --json --coq --out {out}")).exits(2);
        assert_eq!(run.column("status"), ["error"]);
        assert!(run.stderr.contains("cannot"));
    }
    assert_eq!(scratch.list("out"), ["q.cert"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::with(&[("q.eq", TRUE)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_equicert"));
    command.current_dir(scratch.path(".")).args(["prove", "q.eq"]).stdout(writer);
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(2), &b""[..]));
    assert_eq!(scratch.list("out"), ["q.cert"]);
}
