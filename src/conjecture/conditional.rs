//! Conditional lemmas: where a generalization is false, a premise that makes it true and that
//! holds of the term it replaced.

use super::draft::Draft;
use super::generalize::{drafts, widest};
use super::{Environment, LemmaChain};
use crate::eval::Trial;
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Op, SortId, Term};
use crate::proof::Provenance;

const MOST_TERMS: usize = 5;
const MOST_CONDITIONS: usize = 60;
const EFFORT: usize = 400;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let mut plans = Vec::new();
    for base in drafts(env, subgoal).iter().take(3) {
        let base = widest(env, base, true);
        let program = &env.theory.program;
        let mut terms = program.subterms(base.goal.sides());
        terms.retain(|&term| program.as_call(term).is_some() && !base.goal.sides().contains(&term));
        terms.retain(|&term| program.sort(term) != SortId::BOOL);
        let holders =
            |term| base.goal.sides().iter().filter(|&&s| program.contains(s, term)).count();
        terms.sort_by_key(|&term| std::cmp::Reverse((holders(term), program.size(term))));
        for &term in terms.iter().take(MOST_TERMS) {
            plans.extend(guarded(env, &base, term));
        }
    }
    plans.extend(on_invariants(env, subgoal));
    plans
}

/// The goal over a variable in place of the term, under the weakest condition that will do.
fn guarded(env: &mut Environment, base: &Draft, term: Term) -> Option<LemmaChain> {
    let general = env.abstracted(base, term);
    let &(var, _) = general.bindings.last().filter(|_| !env.trial(&general).passed())?;
    let others = env.theory.program.variables_of(general.terms());
    let others = env.theory.program.vars(&others);
    let mut best: Option<(u32, Draft, Equation)> = None;
    for condition in conditions(env, var, &others) {
        let fact = condition.map(|side| env.theory.program.replace(side, &[(var, term)]));
        let mut draft = general.clone();
        draft.premises.push(condition);
        if env.trial(&Draft { goal: fact, ..base.clone() }).passed()
            && let Trial::Passed { applicable: 12.., .. } = env.trial(&draft)
        {
            let samples = env.tester.samples(&env.theory.program, &[condition], 200);
            let rarity = samples.last().map_or(0, |last| last.index() * 100 / samples.len()) as u32;
            if best.as_ref().is_none_or(|best| rarity < best.0) {
                best = Some((rarity, draft, fact));
            }
        }
    }
    let (_, draft, fact) = best?;
    let mut draft = widest(env, &draft, true);
    env.drop_premises(&mut draft, &[]);
    Some(with_facts(env, &draft, base, &[fact]))
}

/// The draft, after the facts that meet its premises where the subgoal needs it.
fn with_facts(
    env: &mut Environment,
    draft: &Draft,
    base: &Draft,
    facts: &[Equation],
) -> LemmaChain {
    let mut lemmas = Vec::new();
    for &goal in facts.iter().filter(|fact| !base.premises.contains(fact)) {
        let mut fact = widest(env, &Draft { goal, ..base.clone() }, false);
        env.drop_premises(&mut fact, &[]);
        lemmas.push(env.proposal(&fact, Provenance::Conditional));
    }
    lemmas.push(env.proposal(draft, Provenance::Conditional));
    LemmaChain { lemmas, penalty: 0 }
}

/// What the goal's predicates and the comparisons can say of a variable, and of it and the others.
fn conditions(env: &mut Environment, var: Term, others: &[Term]) -> Vec<Equation> {
    let mut tests = Vec::new();
    for fun in env.functions.clone() {
        let program = &mut env.theory.program;
        let mut calls = vec![Args::new()];
        for &sort in program[fun].params.iter().filter(|_| program[fun].result == SortId::BOOL) {
            let fitting = others.iter().filter(|&&other| program.sort(other) == sort);
            let longer = |args: &Args| -> Vec<Args> {
                let unused = fitting.clone().filter(|other| !args.contains(other));
                unused.map(|&other| args.iter().copied().chain([other]).collect()).collect()
            };
            calls = calls.iter().flat_map(longer).take(MOST_CONDITIONS).collect();
        }
        calls.retain(|args| args.contains(&var));
        tests.extend(calls.iter().map(|args| program.call(fun, args)));
    }
    let values = [Term::TRUE, Term::FALSE];
    let mut claims: Vec<Equation> =
        tests.into_iter().flat_map(|test| values.map(|value| Equation::new(test, value))).collect();
    let mut numbers = vec![env.theory.program.int(0)];
    numbers.extend(
        others.iter().filter(|&&other| other != var).flat_map(|&other| magnitudes(env, other)),
    );
    for number in magnitudes(env, var) {
        for &other in &numbers {
            let program = &mut env.theory.program;
            if program.sort(number) == program.sort(other) && !program.is_closed(other) {
                claims.push(Equation::new(number, other));
            }
            let (Some(a), Some(b)) = (env.theory.as_number(number), env.theory.as_number(other))
            else {
                continue;
            };
            let tests = [[a, b], [b, a]].map(|pair| env.theory.program.op(Op::Le, &pair));
            claims.extend(tests.map(|test| Equation::new(test, Term::TRUE)));
        }
    }
    claims.truncate(MOST_CONDITIONS);
    claims
}

/// The variable if it is a number, and otherwise the numbers that the goal's functions make of it.
fn magnitudes(env: &mut Environment, var: Term) -> Vec<Term> {
    let Environment { theory, functions, .. } = env;
    let sort = theory.program.sort(var);
    let is_number =
        |sort| sort == SortId::INT || theory.is_scalar(sort) && theory.program.is_recursive(sort);
    if is_number(sort) {
        return vec![var];
    }
    let mut measures = functions.clone();
    measures.retain(|&fun| {
        let function = &theory.program[fun];
        function.params == [sort]
            && is_number(function.result)
            && theory.recursion(fun).is_recursive()
    });
    measures.into_iter().map(|fun| theory.program.call(fun, &[var])).collect()
}

/// What fragments come to under the predicates that their arguments satisfy here.
fn on_invariants(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let base = env.draft(&subgoal.premises, subgoal.goal);
    let mut plans = Vec::new();
    for fragment in [2, 1, 3].map(|size| env.fragments(&base, size)).into_iter().flatten() {
        let bindings = &fragment.draft.bindings;
        if !fragment.in_goal || env.theory.meter.stopped() || plans.len() >= MOST_TERMS {
            continue;
        }
        let (mut premises, mut facts): (Vec<Equation>, Vec<Equation>) = Default::default();
        let vars = env.theory.program.variables_of([fragment.term]);
        let vars = env.theory.program.vars(&vars);
        for &var in &vars {
            for condition in conditions(env, var, &vars) {
                let fact = condition.map(|side| env.theory.program.replace(side, bindings));
                if !env.tester.test(&mut env.theory.program, &premises, condition).passed()
                    && env.trial(&Draft { goal: fact, ..base.clone() }).convincing()
                {
                    premises.push(condition);
                    facts.push(fact);
                }
            }
        }
        if !premises.is_empty()
            && env.explanation(fragment.term, &[], &[], 0).is_none()
            && let Some(goal) = env.explanation(fragment.term, &premises, &[], EFFORT)
        {
            let mut draft = Draft { premises: premises.clone(), goal, ..fragment.draft };
            env.drop_premises(&mut draft, &[]);
            let needed = premises.iter().zip(facts).filter(|(p, _)| draft.premises.contains(p));
            let facts: Vec<Equation> = needed.map(|(_, fact)| fact).collect();
            plans.push(with_facts(env, &draft, &base, &facts));
        }
    }
    plans
}
