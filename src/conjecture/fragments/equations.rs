//! Synthesizing what a fragment equals, once for all the subgoals that have it.

use rustc_hash::FxHashMap;

use crate::conjecture::Environment;
use crate::conjecture::shared::synthesis::{equation_for, leaves_from, projections, simpler_term};
use crate::conjecture::shared::terms::{bypasses, conjunction, variables};
use crate::conjecture::tuning::effort;
use crate::deduce::Theory;
use crate::logic::{Equation, Program, SortId, Statement, Subst, Term};

#[derive(Clone, Default)]
pub(crate) struct State {
    /// By the fragment with its premises and nearby calls, in canonical form.
    answers: FxHashMap<Statement, Answer>,
}

#[derive(Clone, Copy)]
struct Answer {
    effort: usize,
    equation: Option<Equation>,
}

/// A claim that says what the term comes to under the premises. It may use the `nearby` terms.
pub(crate) fn equation(
    env: &mut Environment,
    term: Term,
    premises: &[Equation],
    nearby: &[Term],
    effort: usize,
) -> Option<Equation> {
    // Terms go into the key as trivial equations, so that all are renamed together.
    let mut given = premises.to_vec();
    given.extend(nearby.iter().map(|&call| Equation::new(call, call)));
    let (key, original_vars) = env.theory.canonical(&given, Equation::new(term, term));
    let found = match env.fragments.answers.get(&key) {
        Some(known) if known.equation.is_some() || known.effort >= effort => known.equation,
        _ => {
            let (premises, nearby) = key.premises.split_at(premises.len());
            let nearby: Vec<Term> = nearby.iter().map(|trivial| trivial.left).collect();
            let equation = synthesize(env, key.conclusion.left, premises, &nearby, effort);
            env.fragments.answers.insert(key.clone(), Answer { effort, equation });
            equation
        }
    };
    let renaming = Subst::zip(&key.vars, &original_vars);
    Some(found?.map(|side| env.theory.program.substitute(side, &renaming)))
}

fn synthesize(
    env: &mut Environment,
    term: Term,
    premises: &[Equation],
    nearby: &[Term],
    effort: usize,
) -> Option<Equation> {
    let mut known = variables(&env.theory.program, [term]);
    known.extend(bypasses(&mut env.theory.program, term, &known));
    known.extend(restarts(&mut env.theory, term));
    known.extend(nearby);
    let leaves = leaves_from(env, &known);
    let fields = projections(env, term);
    if fields.is_empty() {
        return equation_for(env, term, premises, &leaves, effort);
    }
    if let Some(whole) = simpler_term(env, term, premises, &leaves, effort::WHOLE_TUPLE)
        && env.theory.program.as_ctor(whole).is_none()
    {
        return Some(Equation::new(term, whole));
    }
    // The fields go in one claim, since the induction for each may need the others.
    let mut claims = Vec::new();
    for field in fields {
        claims.extend(equation_for(env, field, premises, &leaves, effort));
    }
    conjunction(&mut env.theory.program, &claims)
}

/// The term with an accumulator put back to where it might start.
fn restarts(theory: &mut Theory, term: Term) -> Vec<Term> {
    let mut found = Vec::new();
    for accumulator in accumulators(theory, term) {
        let program = &mut theory.program;
        for start in starting_values(program, program.sort(accumulator)) {
            if program.as_var(accumulator).is_some() {
                found.push(program.replace(term, &[(accumulator, start)]));
            }
        }
    }
    found
}

/// The arguments of the term's calls that their recursion changes without looking at them.
fn accumulators(theory: &Theory, term: Term) -> Vec<Term> {
    let program = &theory.program;
    let mut found = Vec::new();
    for call in program.subterms([term]) {
        if let Some(fun) = program.as_call(call) {
            found.extend(
                theory.recursion(fun).accumulators.iter().map(|&at| program.args(call)[at]),
            );
        }
    }
    found
}

/// Zero and one, or the constructors without fields.
fn starting_values(program: &mut Program, sort: SortId) -> Vec<Term> {
    if sort == SortId::INT {
        return vec![program.int(0), program.int(1)];
    }
    let mut ctors = program.ctors_of(sort).to_vec();
    ctors.retain(|&ctor| program[ctor].fields.is_empty());
    ctors.into_iter().map(|ctor| program.ctor(ctor, &[])).collect()
}
