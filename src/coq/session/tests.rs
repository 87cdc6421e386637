use std::time::Duration;

use super::{Launch, Reply, Session, SessionError};

fn accepts(session: &mut Session, sentences: &str) -> bool {
    session.run(sentences).unwrap().is_accepted()
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn sentences_run_all_or_not_at_all() {
    let mut session = Session::for_test("");
    session.set_limit(Duration::from_secs(20));
    for wrong in ["Check b.", "Check (.", "Check 1", "Check \u{1}.", "}", "Definition."] {
        assert!(!accepts(&mut session, &format!("Definition a := 1. {wrong}")), "{wrong}");
        assert!(!accepts(&mut session, "Check a."), "{wrong}");
        assert!(accepts(&mut session, "Check 1."), "{wrong}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_question_leaves_no_trace() {
    let mut session = Session::for_test("");
    let printed = |reply: Reply| reply.accepted().unwrap();
    assert!(printed(session.ask("Definition a := 1. Print a.").unwrap()).contains("S O"));
    assert!(!session.ask("Check a.").unwrap().is_accepted());
    assert!(printed(session.run("Check 1.").unwrap()).starts_with('1'));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn goals_are_counted_and_a_closed_proof_is_reopened() {
    let mut session = Session::for_test("Goal True /\\ True. split.");
    let mark = session.mark();
    for (sentences, goals) in [("", 2), ("-", 1), ("exact I.", 0), ("- { exact I. } Qed.", 0)] {
        assert!(accepts(&mut session, sentences));
        assert_eq!(session.open_goals().unwrap(), goals);
    }
    session.back_to(mark).unwrap();
    assert_eq!(session.open_goals().unwrap(), 2);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn the_dialogue_survives_time_limits() {
    let mut session = Session::for_test("Goal True.");
    // The shortest limits race with the end of the sentence.
    for micros in [0, 100, 300, 1000, 3000, 50_000] {
        session.set_limit(Duration::from_micros(micros));
        assert!(!accepts(&mut session, "idtac. do 1000000 do 1000000 idtac."));
        assert_eq!(session.open_goals().unwrap(), 1);
    }
    session.set_limit(Duration::from_secs(60));
    assert!(accepts(&mut session, "exact I. Qed."));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn marks_outlast_the_end_of_coq() {
    let mut session = Session::for_test("Definition a := 1.");
    assert!(!accepts(&mut session, "Definition b := 1. Check c."));
    assert!(accepts(&mut session, "Definition b := 2."));
    let mark = session.mark();
    assert!(accepts(&mut session, "Definition c := 3."));
    assert!(!accepts(&mut session, "Quit."));
    assert!(accepts(&mut session, "Check c."));
    session.back_to(mark).unwrap();
    assert!(accepts(&mut session, "Check (a, b). Fail Check c."));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_coq_that_cannot_start_gives_its_reason() {
    let launch =
        Launch { program: "coqtop".into(), flags: vec!["-no-such".into()], folder: ".".into() };
    assert!(
        matches!(Session::start(&launch), Err(SessionError::Exited(why)) if why.contains("-no-such"))
    );
}

#[test]
fn a_missing_coq_is_an_error() {
    let launch = Launch { program: "no-such-coqtop".into(), flags: vec![], folder: ".".into() };
    assert!(matches!(Session::start(&launch), Err(SessionError::Start { .. })));
}
