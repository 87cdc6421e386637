//! Laws of normal forms, contexts and the term order, on random terms.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Fixture, I, J, Shape, XS, YS, call, cons, op};
use crate::deduce::Context;
use crate::deduce::order::TermOrder;
use crate::eval::Tester;
use crate::logic::{Op, Subst};

/// Terms of each sort, up to some depth.
struct Shapes {
    int: BoxedStrategy<Shape>,
    list: BoxedStrategy<Shape>,
    condition: BoxedStrategy<Shape>,
}

fn shapes(depth: u32) -> Shapes {
    let int_leaf = prop_oneof![select(vec![I, J]), (-2..=3).prop_map(Shape::Int)].boxed();
    let list_leaf = select(vec![XS, YS, Shape::Nil]).boxed();
    let comparison = |int: &BoxedStrategy<Shape>| {
        let relation = select(vec![Op::Le, Op::Lt, Op::Eq]);
        (relation, int.clone(), int.clone()).prop_map(|(name, a, b)| op(name, [a, b])).boxed()
    };
    if depth == 0 {
        return Shapes { condition: comparison(&int_leaf), int: int_leaf, list: list_leaf };
    }
    let Shapes { int, list, condition } = shapes(depth - 1);
    let ints = (int.clone(), int.clone());
    let lists = (list.clone(), list.clone());
    let conditions = (condition.clone(), condition.clone());
    Shapes {
        int: prop_oneof![
            int_leaf,
            (select(vec![Op::Add, Op::Sub, Op::Mul]), ints.clone())
                .prop_map(|(name, (a, b))| op(name, [a, b])),
            (select(vec![Op::Div, Op::Mod]), int.clone(), select(vec![-3, 2]))
                .prop_map(|(name, a, divisor)| op(name, [a, Shape::Int(divisor)])),
            (condition.clone(), ints).prop_map(|(test, (a, b))| op(Op::Ite, [test, a, b])),
            list.clone().prop_map(|xs| call("sum", [xs])),
        ]
        .boxed(),
        list: prop_oneof![
            list_leaf,
            (int.clone(), list.clone()).prop_map(|(head, tail)| cons(head, tail)),
            (select(vec!["append", "onto"]), lists.clone())
                .prop_map(|(name, (xs, ys))| call(name, [xs, ys])),
            (select(vec!["reverse", "positives"]), list.clone())
                .prop_map(|(name, xs)| call(name, [xs])),
        ]
        .boxed(),
        condition: prop_oneof![
            comparison(&int),
            (select(vec![Op::And, Op::Or, Op::Eq]), conditions)
                .prop_map(|(name, (p, q))| op(name, [p, q])),
            condition.prop_map(|p| op(Op::Not, [p])),
            lists.prop_map(|(xs, ys)| op(Op::Eq, [xs, ys])),
            list.prop_map(|xs| call("even", [xs])),
        ]
        .boxed(),
    }
}

fn any_shape() -> impl Strategy<Value = Shape> {
    let Shapes { int, list, condition } = shapes(3);
    prop_oneof![int, list, condition]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_normal_form_has_the_value_that_the_evaluator_gives(shape in any_shape()) {
        let mut fixture = Fixture::new();
        let term = fixture.term(&shape);
        let normal = fixture.theory.simplified(term);
        let program = &mut fixture.theory.program;
        let mut tester = Tester::new(program, &[], 0);
        let samples = tester.samples(program, &[], 8);
        prop_assert!(!samples.is_empty());
        for sample in samples {
            let value = tester.literal(program, term, sample);
            prop_assert!(value.is_some());
            prop_assert_eq!(tester.literal(program, normal, sample), value);
        }
    }

    #[test]
    fn a_normal_form_is_its_own(shape in any_shape()) {
        let mut fixture = Fixture::new();
        let term = fixture.term(&shape);
        let normal = fixture.theory.simplified(term);
        prop_assert_eq!(fixture.theory.simplified(normal), normal);
    }

    #[test]
    fn the_kernel_accepts_what_follows_from_premises(
        premises in prop::collection::vec(shapes(2).condition, 0..4),
        shape in any_shape(),
    ) {
        let mut fixture = Fixture::new();
        let premises: Vec<_> = premises.iter().map(|premise| fixture.condition(premise)).collect();
        let term = fixture.term(&shape);
        let mut context = fixture.theory.context_of(&premises);
        let proof = match context.absurd.clone() {
            Some(absurd) => absurd,
            None => fixture.theory.normalize(&mut context, term),
        };
        fixture.assert_kernel_accepts(&premises, proof);
    }

    #[test]
    fn running_out_of_work_still_gives_a_proof(shape in any_shape(), work in 0..12_u64) {
        let mut fixture = Fixture::new();
        let term = fixture.term(&shape);
        fixture.theory.meter.allow(work);
        let proof = fixture.theory.normalize(&mut Context::default(), term);
        prop_assert_eq!(proof.left, term);
        fixture.assert_kernel_accepts(&[], proof);
    }

    #[test]
    fn the_order_is_strict_total_and_above_subterms(shape in any_shape(), other in any_shape()) {
        let mut fixture = Fixture::new();
        let roots = [fixture.term(&shape), fixture.term(&other)];
        let program = &fixture.theory.program;
        let order = TermOrder::new(program, &fixture.theory.recursions);
        // The number of terms below each one decides every comparison only in a strict total order.
        let terms = program.subterms(roots);
        let below = |a| terms.iter().filter(|&&b| order.greater(a, b)).count();
        let heights: Vec<usize> = terms.iter().map(|&term| below(term)).collect();
        for (&a, height_of_a) in terms.iter().zip(&heights) {
            for (&b, height_of_b) in terms.iter().zip(&heights) {
                prop_assert_eq!(order.greater(a, b), height_of_a > height_of_b);
                prop_assert_eq!(a == b, height_of_a == height_of_b);
                prop_assert!(a == b || !program.contains(a, b) || order.always_greater(a, b));
            }
        }
    }

    #[test]
    fn the_order_is_stable_under_substitution(
        shapes_compared in [shapes(2).list, shapes(2).int],
        values in [shapes(1).int, shapes(1).int, shapes(1).list, shapes(1).list],
    ) {
        let mut fixture = Fixture::new();
        let roots = shapes_compared.map(|shape| fixture.term(&shape));
        let values = values.map(|shape| fixture.term(&shape));
        let subst = Subst::zip(&fixture.vars, &values);
        let theory = &mut fixture.theory;
        let terms = theory.program.subterms(roots);
        for &a in &terms {
            prop_assert!(!theory.always_greater(a, a));
            for &b in &terms {
                if theory.always_greater(a, b) {
                    let [a, b] = [a, b].map(|term| theory.program.substitute(term, &subst));
                    prop_assert!(TermOrder::new(&theory.program, &theory.recursions).greater(a, b));
                }
            }
        }
    }
}
