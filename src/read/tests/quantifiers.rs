//! Quantifiers that cannot be moved to the front.

use super::*;
use crate::logic::{Equation, Subst, Term};

const SMT_P: &str = "(declare-fun p (Int Int) Bool)\n";

fn quantifier_count(problem: &Problem) -> usize {
    problem.program.quantifiers.len()
}

#[test]
fn a_quantifier_gets_its_two_assumptions() {
    let text = "(prove (forall ((a Int)) (exists ((x Int)) (exists ((y Int)) (p (+ x a) y)))))";
    let Problem { mut program, assumptions, .. } = problem(SMT_P, text);
    let [quantifier] = &program.quantifiers.clone()[..] else { panic!("not one quantifier") };
    assert_eq!((quantifier.params.len(), quantifier.bound.len()), (1, 2));
    let holds = |term| Equation::new(term, Term::TRUE);
    let args = program.vars(&quantifier.params);
    let call = program.call(quantifier.predicate, &args);

    let elimination = &assumptions[quantifier.elimination.index()].statement;
    assert_eq!(elimination.vars, [&quantifier.params[..], &quantifier.bound].concat());
    assert_eq!(elimination.premises, [holds(call)]);
    assert_eq!(elimination.conclusion, holds(quantifier.body));

    let chosen: Vec<_> = quantifier.witnesses.iter().map(|&fun| program.call(fun, &args)).collect();
    let instance = program.substitute(quantifier.body, &Subst::zip(&quantifier.bound, &chosen));
    let introduction = &assumptions[quantifier.introduction.index()].statement;
    assert_eq!(introduction.vars, quantifier.params);
    assert_eq!(introduction.premises, [holds(instance)]);
    assert_eq!(introduction.conclusion, holds(call));
}

#[test]
fn equal_formulas_share_a_predicate() {
    let count = |right: &str| {
        let left = "(forall ((x Int)) (p x a))";
        let text = format!("(prove (forall ((a Int) (b Int)) (= {left} {right})))");
        quantifier_count(&problem(SMT_P, &text))
    };
    assert_eq!(count("(forall ((y Int)) (p y b))"), 1);
    assert_eq!(count("(exists ((y Int)) (not (p y b)))"), 1);
    assert_eq!(count("(forall ((y Int)) (p b y))"), 2);
    assert_eq!(count("(exists ((y Int)) (p y b))"), 2);
}

#[test]
fn what_an_equation_settles_is_not_quantified() {
    for (written, read) in [
        ("exists (x : Int). 0 < a", "0 < a"),
        ("exists x. a < x && x = a + 1", "a < a + 1"),
        ("(forall x. x = a => 0 < x) => a != 0", "0 < a => a != 0"),
        ("exists x y. x = y + a && y < x", "exists (y : Int). y < y + a"),
        // None of these settles its variable.
        ("exists x. x = x + a", "exists (x : Int). x = x + a"),
        ("exists x. x = a || x < 0", "exists (x : Int). x = a || x < 0"),
        ("exists x. x != a && x < 0", "exists (x : Int). x != a && x < 0"),
        ("(forall x. x = a && 0 < x) => a < 0", "(forall (x : Int). x = a && 0 < x) => a < 0"),
    ] {
        let problem = problem("", &format!("forall (a : Int). {written}"));
        assert_eq!(goal(&problem), format!("forall (a : Int). {read}"));
    }
}

#[test]
fn an_equation_with_a_pattern_is_a_match() {
    let text = "Let even n = n = z || exists k. n = s (s k) && even k; even z";
    let leaves = ["even z", "!even (s z)", "even (s (s k)) = even k"];
    assert_defined(&problem(EQ_LIST, text), "even", Some(0), &leaves);
}

#[test]
fn a_field_and_a_constant_are_passed_to_the_predicate() {
    let text = "Let f l = match l with | nil -> true | cons h t -> exists y. y < h end; f nil";
    let leaves = ["f nil", "f (cons h t) = (exists (y : Int). y < h)"];
    assert_defined(&problem(EQ_LIST, text), "f", None, &leaves);
    let constant = problem(SMT_P, "(declare-const c Int) (prove (exists ((x Int)) (p x c)))");
    assert_eq!(goal(&constant), "(forall ((c Int)) (exists ((x Int)) (p x c)))");
}

#[test]
fn a_recursion_through_a_quantifier_is_no_definition() {
    for body in [
        "match n with | z -> true | s k -> forall (i : Int). 0 < i || f k end",
        "exists m. match m with | z -> false | s k -> !f k end",
    ] {
        let problem = problem(EQ_LIST, &format!("Let f (n : Nat) = {body}; f z"));
        assert_eq!(definition(&problem, "f"), None);
        assert!(assumptions(&problem).iter().any(|shown| shown.starts_with("f: ")));
    }
}

#[test]
fn an_inner_quantifier_comes_before_the_one_around_it() {
    let problem = problem(EQ_LIST, "exists (x : Int). forall y. x < y || y < 0");
    let [inner, outer] = &problem.program.quantifiers[..] else { panic!("not two quantifiers") };
    assert_eq!((inner.params.len(), outer.params.len()), (1, 0));
}

#[test]
fn the_reading_that_left_an_assertion_out_is_kept() {
    let text = "(assert (forall ((a Int)) (exists ((x Int)) (p a x)))) (prove (p 0 0))";
    let problem = problem(SMT_P, text);
    assert!(problem.unused.is_empty() && problem.assumptions.len() == 3);
    let earlier = problem.earlier_reading.expect("an earlier reading");
    assert!(earlier.unused.len() == 1 && earlier.assumptions.is_empty());
    assert_eq!(earlier.goals[0].name, problem.goals[0].name);
}
