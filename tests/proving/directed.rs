//! The paper's algorithm alone.

use equicert_kernel::Certificate;
use equicert_kernel::logic::Role;
use equicert_kernel::proof::{Fact, Rule};

use crate::support::{PRELUDE, ask, has_note, has_step, proved};

const DIRECTED: &[&str] = &["--strategy", "directed"];

fn directed(more: &str) -> Certificate {
    proved(&format!("{PRELUDE}{more}"), DIRECTED)
}

#[test]
fn every_kind_of_step_is_in_the_proof_object() {
    let proof = directed("forall xs. sum (rev xs) = sum xs;");
    assert!(has_note(&proof, "form", "F1"));
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Induct(_))));
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Reduce(_))));
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Generalize { .. })));
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Rewrite { fact: Fact::Lemma(_), .. })));
}

#[test]
fn tactic_one_removes_a_composition() {
    let proof = directed(
        "Let negate l = match l with | nil -> nil | cons h t -> cons (0 - h) (negate t) end;
         forall a. sum (negate (rev a)) + sum a = 0;",
    );
    assert!(has_note(&proof, "tactic", "remove-composition"));
}

#[test]
fn tactic_two_switches_the_recursive_argument() {
    let proof = directed(
        "Let plus3 a b c = match c with | zero -> plus a b | succ n -> succ (plus3 a b n) end;
         forall x y z. plus3 y z x = plus z (plus y x);",
    );
    assert!(has_note(&proof, "tactic", "switch-argument"));
}

#[test]
fn two_recursions_on_different_arguments_are_form_two() {
    let proof = directed("forall x y. plus x y = plus y x;");
    assert!(proof.goal().notes.contains(&("form".into(), "F2".into())));
}

#[test]
fn a_constant_result_is_still_given_as_a_recursion() {
    let proof = directed("forall x y. times x y = times y x;");
    assert!(has_note(&proof, "tactic", "remove-composition"));
}

#[test]
fn a_function_that_the_query_lacks_is_synthesized() {
    let proof = directed(
        "Let double l = match l with | nil -> nil | cons h t -> cons (2 * h) (double t) end;
         Let twice l = match l with | nil -> nil | cons h t -> snoc h (cons h (twice t)) end;
         forall xs. sum (double xs) = sum (twice xs);",
    );
    let functions = proof.function_groups().iter().flatten();
    assert!(functions.map(|&fun| &proof[fun]).any(|function| function.role == Role::Synthesized));
}

#[test]
fn recursions_over_trees_are_synthesized() {
    let proof = directed(
        "Inductive Tree = leaf | node Tree Int Tree;
         Let flat t = match t with | leaf -> nil | node l x r -> app (flat l) (cons x (flat r)) end;
         Let flip t = match t with | leaf -> leaf | node l x r -> node (flip r) x (flip l) end;
         forall t. sum (flat (flip t)) = sum (flat t);",
    );
    assert!(has_note(&proof, "tactic", "remove-composition"));
}

#[test]
fn a_false_goal_is_refuted() {
    let answer = ask(&format!("{PRELUDE}forall xs. rev xs = sort xs;"), &["--timeout", "120"]);
    assert_eq!(answer.line["status"], "refuted");
}

#[test]
fn an_altered_proof_is_rejected_even_with_fresh_hashes() {
    let text = ask(&format!("{PRELUDE}forall xs. sum (rev xs) = sum xs;"), DIRECTED).text.unwrap();
    let draft = format!("{})", &text[..text.rfind("(hashes").unwrap()]);
    let accepted = |draft: &str| {
        equicert_kernel::check(equicert_kernel::seal(draft).unwrap().as_bytes()).is_ok()
    };
    assert!(accepted(&draft));
    assert!(!accepted(&draft.replacen("forward", "backward", 1)));
    assert!(!accepted(&draft.replacen("(add ", "(sub ", 1)));
}
