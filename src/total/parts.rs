//! Lemmas on functions that take a value apart, such as `split l = pair a b`. Neither part can be
//! bounded by an induction of its own, but the two together can.

use crate::conjecture::Environment;
use crate::induct::Counting;
use crate::logic::{Equation, Op, Subst, Term};
use crate::proof::{Fact, Proof, Provenance};
use crate::search::prove_within;

/// From a premise `f args = c fields`, a proof that the fields together are as large as the
/// arguments, or no larger.
pub(super) fn total_size(env: &mut Environment, premise: Equation, work: u64) -> Option<Proof> {
    let theory = &mut env.theory;
    let fun = theory.program.as_call(premise.left)?;
    let ctor = theory.program.as_ctor(premise.right)?;
    let mut supply = theory.avoiding(&[]);
    let params = theory.fresh_all(&mut supply, &theory.program[fun].params.clone());
    let fields = theory.fresh_all(&mut supply, &theory.program[ctor].fields.clone());
    let program = &mut theory.program;
    let given = [program.args(premise.left), program.args(premise.right)].concat();
    let at_premise = Subst::zip(&[&params[..], &fields].concat(), &given);
    let (params, fields) = (program.vars(&params), program.vars(&fields));
    let general = Equation::new(program.call(fun, &params), program.ctor(ctor, &fields));
    let parts = added_sizes(env, &fields, 2)?;
    let whole = added_sizes(env, &params, 1)?;
    let no_larger = env.theory.program.op(Op::Le, &[parts, whole]);
    let conjectures = [Equation::new(parts, whole), Equation::new(no_larger, Term::TRUE)];
    let passes =
        |it: &Equation| env.tester.test(&mut env.theory.program, &[general], *it).convincing();
    let conclusion = conjectures.into_iter().find(passes)?;
    let (statement, vars) = env.theory.canonical(&[general], conclusion);
    env.focus(&statement);
    let lemma = prove_within(env, statement, Provenance::Descent, None, work)?;
    let mut instantiate = |term| env.theory.program.substitute(term, &at_premise);
    let instance: Vec<Term> = vars.into_iter().map(&mut instantiate).collect();
    let premises = vec![Proof::hypothesis(premise)];
    Some(Proof::using(conclusion.map(instantiate), Fact::Lemma(lemma), &instance, premises))
}

/// The sum of the sizes of the terms of recursive sorts, if there are at least this many.
fn added_sizes(env: &mut Environment, terms: &[Term], fewest: usize) -> Option<Term> {
    let Environment { theory, tester, measures, .. } = env;
    let mut terms = terms.to_vec();
    terms.retain(|&term| theory.program.is_recursive(theory.program.sort(term)));
    if terms.len() < fewest {
        return None;
    }
    let size = |term| measures.size(theory, tester, term, Counting::Nodes);
    let sizes: Vec<Term> = terms.into_iter().filter_map(size).collect();
    super::candidates::sum(&mut theory.program, &sizes)
}
