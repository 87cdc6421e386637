//! Lemmas on functions that take a value apart, such as `split l = pair a b`. Neither part can be
//! bounded by an induction of its own, but the two together can.

use super::candidates::{sizes, sum};
use crate::conjecture::Environment;
use crate::induct::Counting;
use crate::logic::{Equation, Op, Subst, Term};
use crate::proof::{Fact, Proof, Provenance};
use crate::search::prove_within;

/// From a premise `f args = tuple`, a proof that the tuple's fields together are as large as the
/// arguments, or no larger.
pub(super) fn total_size(env: &mut Environment, premise: Equation, work: u64) -> Option<Proof> {
    let theory = &mut env.theory;
    let fun = theory.program.as_call(premise.left)?;
    let mut supply = theory.avoiding(&[]);
    let vars = theory.fresh_all(&mut supply, &theory.program[fun].params.clone());
    let params = theory.program.vars(&vars);
    let call = theory.program.call(fun, &params);
    let parts = sizes(env, &[call], Counting::Fields).pop()?;
    let mut containers = params.to_vec();
    containers.retain(|&it| env.theory.program.is_recursive(env.theory.program.sort(it)));
    let containers = sizes(env, &containers, Counting::Nodes);
    let program = &mut env.theory.program;
    let whole = sum(program, &containers)?;
    let is_equal = env.tester.run(program, &[], Equation::new(parts, whole)).passed();
    let claim = match is_equal {
        true => Equation::new(parts, whole),
        false => Equation::new(program.op(Op::Le, &[parts, whole]), Term::TRUE),
    };
    if !env.tester.run(program, &[], claim).passed() {
        return None;
    }
    let (statement, used_vars) = env.theory.canonical(&[], claim);
    env.focus(&statement);
    let lemma = prove_within(env, statement, Provenance::Descent, None, work)?;

    let program = &mut env.theory.program;
    let at_premise = Subst::zip(&vars, program.args(premise.left));
    let mut instantiate = |term| program.substitute(term, &at_premise);
    let instance: Vec<Term> = used_vars.into_iter().map(&mut instantiate).collect();
    let of_call = Proof::using(claim.map(instantiate), Fact::Lemma(lemma), &instance, Vec::new());
    let mut to_tuple = program.under(program.head(parts), &Proof::hypothesis(premise));
    if !is_equal {
        to_tuple = program.in_arguments(of_call.left, &to_tuple);
    }
    Some(to_tuple.flipped().then(of_call))
}
