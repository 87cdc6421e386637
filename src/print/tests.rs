use super::*;
use crate::logic::{Op, SortId};
use crate::read::read;

fn reprinted(text: &str) -> String {
    let problem = read("-", text.as_bytes()).unwrap().remove(0);
    statement(&problem.program, problem.syntax, &problem.goals[0].statement)
}

#[test]
fn eq_formulas_print_as_they_are_read() {
    for formula in [
        "a - (b - 1) * -2 = a - b - -(a / 3) % 2",
        "a < b || b < a => a != b => !(a = 0 && b = 0)",
        "(if a < b then f (-1) else f (f a)) + 1 <= b",
        "(a = b) = (b = a)",
    ] {
        let text = format!("forall (a : Int) (b : Int) (f : Int -> Int). {formula}");
        assert_eq!(reprinted(&text), text);
    }
}

#[test]
fn smt_formulas_print_as_they_are_read() {
    let formula = "(forall ((|a b| Int) (f (=> Int Bool))) (=> (@ f (- 1)) (not (= |a b| 0))))";
    assert_eq!(reprinted(&format!("(prove {formula})")), formula);
}

#[test]
fn quantifiers_print_as_they_are_read() {
    for formula in [
        "exists (b : Int). a < b",
        "exists (b : Int). a != b",
        "(forall (b : Int) (c : Int). b < a => c < a => b < c) => a < 0",
        "(exists (b : Int). forall (c : Int). b + c < a) = (a < 0)",
        "a < 0 || !(exists (b : Int). a < b) = (a < 1)",
    ] {
        let text = format!("forall (a : Int). {formula}");
        assert_eq!(reprinted(&text), text);
    }
    for formula in [
        "(exists ((b Int)) (< a b))",
        "(=> (forall ((b Int)) (=> (< 0 b) (< a b))) (<= a 0))",
        "(= (not (exists ((b Int)) (not (< a b)))) (< a 0))",
    ] {
        let text = format!("(forall ((a Int)) {formula})");
        assert_eq!(reprinted(&format!("(prove {text})")), text);
    }
}

#[test]
fn variables_hide_nothing() {
    let printed = reprinted("Let y = 0; forall x. x < y => forall x y. x < y");
    assert_eq!(printed, "forall (x : Int) (x_2 : Int) (y_2 : Int). x < y => x_2 < y_2");
}

#[test]
fn an_exponential_term_is_cut() {
    let mut program = Program::new();
    let var = program.add_variable("x", SortId::INT);
    let start = program.var(var);
    let huge = (0..100).fold(start, |term, _| program.op(Op::Add, &[term, term]));
    for syntax in [Syntax::Eq, Syntax::SmtLib] {
        let text = term(&program, syntax, huge);
        assert!(text.contains("...") && text.len() <= MOST_BYTES);
    }
}
