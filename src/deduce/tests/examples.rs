//! One example for each thing that a theory does.

use super::{Fixture, I, J, Shape, XS, YS, call, cons, op};
use crate::deduce::{Context, Implication};
use crate::logic::{AssumptionId, Equation, Op, SortId, Term};
use crate::proof::{Fact, Proof};

/// A name for a fact that no certificate will cite.
fn fact(number: usize) -> Fact {
    Fact::Assumption(AssumptionId::new(number))
}

#[test]
fn recursions_are_told_apart() {
    let fixture = Fixture::new();
    let recursion = |name| fixture.theory.recursion(fixture.function(name));
    assert_eq!(recursion("onto").matched, [0]);
    assert_eq!(recursion("onto").accumulators, [1]);
    assert!(recursion("append").one_step && recursion("append").accumulators.is_empty());
    assert_eq!(recursion("even").group, [fixture.function("even"), fixture.function("odd")]);
    assert!(!recursion("even").one_step);
    assert!(["append", "sum", "reverse", "onto"].map(|name| recursion(name).rank).is_sorted());
}

#[test]
fn congruence_and_injectivity_find_a_contradiction() {
    let mut fixture = Fixture::new();
    let premises = [
        fixture.condition(&op(Op::Lt, [call("sum", [XS]), call("sum", [YS])])),
        fixture.equation(&cons(I, XS), &cons(J, YS)),
    ];
    for premise in premises {
        assert!(fixture.theory.context_of(&[premise]).absurd.is_none());
    }
    let absurd = fixture.theory.context_of(&premises).absurd.unwrap();
    fixture.assert_kernel_accepts(&premises, absurd);
}

#[test]
fn arithmetic_knows_remainders_and_the_sign_of_a_product() {
    let mut fixture = Fixture::new();
    let premises = [I, J].map(|var| fixture.condition(&op(Op::Le, [Shape::Int(0), var])));
    let mut context = fixture.theory.context_of(&premises);
    let remainder = op(Op::Lt, [op(Op::Mod, [I, Shape::Int(-3)]), Shape::Int(3)]);
    let product = op(Op::Le, [Shape::Int(0), op(Op::Mul, [I, J])]);
    for claim in [remainder, product] {
        let claim = fixture.term(&claim);
        let proof = fixture.theory.normalize(&mut context, claim);
        assert_eq!(proof.right, Term::TRUE);
        fixture.assert_kernel_accepts(&premises, proof);
    }
}

#[test]
fn an_implication_waits_for_its_premise() {
    let mut fixture = Fixture::new();
    let premise = fixture.condition(&op(Op::Lt, [I, J]));
    let conclusion = fixture.condition(&call("even", [XS]));
    let statement = fixture.statement(&[premise], conclusion);
    let theory = &mut fixture.theory;
    let instance = theory.program.vars(&statement.vars);
    let implication = Implication::new(&mut theory.program, fact(0), &statement, &instance);
    let mut context = Context::default();
    theory.suppose(&mut context, implication);
    assert_eq!(theory.normalize(&mut context, conclusion.left).right, conclusion.left);
    theory.assume(&mut context, Proof::hypothesis(premise), false);
    assert_eq!(theory.normalize(&mut context, conclusion.left).right, Term::TRUE);
    assert!(context.pending.is_empty());
}

#[test]
fn a_lemma_rewrites_its_greater_side_until_it_is_reverted() {
    let mut fixture = Fixture::new();
    let plain = call("append", [call("reverse", [XS]), YS]);
    let lemma = fixture.equation(&plain, &call("onto", [XS, YS]));
    let statement = fixture.statement(&[], lemma);
    let theory = &mut fixture.theory;
    let before = theory.rulebook();
    theory.learn(fact(0), &statement);
    assert_eq!(lemma.sides().map(|side| theory.simplified(side)), [lemma.left; 2]);
    theory.revert(before);
    assert_eq!(theory.simplified(lemma.right), lemma.right);
}

#[test]
fn a_general_lemma_retires_its_instance() {
    let mut fixture = Fixture::new();
    for (number, list) in [call("reverse", [XS]), XS].into_iter().enumerate() {
        let lemma = fixture.equation(&call("append", [list.clone(), Shape::Nil]), &list);
        let statement = fixture.statement(&[], lemma);
        fixture.theory.learn(fact(number), &statement);
        let known: Vec<Fact> = fixture.theory.known.iter().map(|&(fact, _)| fact).collect();
        assert_eq!(known, [fact(number)]);
    }
}

#[test]
fn a_call_waits_for_the_argument_that_it_matches() {
    let mut fixture = Fixture::new();
    let stuck = fixture.term(&call("append", [XS, YS]));
    let blocker = fixture.theory.blocker(&mut Context::default(), stuck).unwrap();
    assert_eq!(blocker.term, fixture.term(&XS));
    assert!(!blocker.begun);
}

#[test]
fn renamed_statements_have_one_canonical_form() {
    let mut fixture = Fixture::new();
    let claims: [Equation; 3] = [(XS, YS, YS), (YS, XS, XS), (XS, YS, XS)]
        .map(|(a, b, result)| fixture.equation(&call("append", [a, b]), &result));
    let [first, renamed, different] = claims.map(|claim| {
        let (statement, _) = fixture.theory.canonical(&[], claim);
        statement
    });
    assert_eq!(first, renamed);
    assert_ne!(first, different);
}

#[test]
fn a_supply_avoids_variables_in_use() {
    let Fixture { mut theory, list, vars } = Fixture::new();
    let mut supply = theory.avoiding(&vars);
    let fresh = theory.fresh_all(&mut supply, &[list, SortId::INT, list]);
    assert!(fresh.iter().all(|var| !vars.contains(var)));
    assert_ne!(fresh[0], fresh[2]);
}
