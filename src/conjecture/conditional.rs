//! Conditional lemmas: where a generalization is false, a premise that makes it true and that
//! holds of the term it replaced.

use super::draft::Draft;
use super::generalize::{drafts, widest};
use super::{Lab, Plan};
use crate::eval::Trial;
use crate::induct::Subgoal;
use crate::logic::{Args, Equation, Op, SortId, Term};
use crate::proof::Tactic;

const MOST_TERMS: usize = 5;
const MOST_CONDITIONS: usize = 60;
const EFFORT: usize = 400;

pub(super) fn propose(lab: &mut Lab, subgoal: &Subgoal) -> Vec<Plan> {
    let mut plans = Vec::new();
    for base in drafts(lab, subgoal).iter().take(3) {
        let base = widest(lab, base, true);
        let program = &lab.theory.program;
        let mut terms = program.subterms(base.goal.sides());
        terms.retain(|&term| program.as_call(term).is_some() && !base.goal.sides().contains(&term));
        terms.retain(|&term| program.sort(term) != SortId::BOOL);
        let holders =
            |term| base.goal.sides().iter().filter(|&&s| program.contains(s, term)).count();
        terms.sort_by_key(|&term| std::cmp::Reverse((holders(term), program.size(term))));
        for &term in terms.iter().take(MOST_TERMS) {
            plans.extend(guarded(lab, &base, term));
        }
    }
    plans.extend(on_invariants(lab, subgoal));
    plans
}

/// The goal over a variable in place of the term, under the weakest condition that will do.
fn guarded(lab: &mut Lab, base: &Draft, term: Term) -> Option<Plan> {
    let general = lab.abstracted(base, term);
    let &(var, _) = general.bindings.last().filter(|_| !lab.trial(&general).passed())?;
    let others = lab.theory.program.variables_of(general.terms());
    let others = lab.theory.program.vars(&others);
    let mut best: Option<(u32, Draft, Equation)> = None;
    for condition in conditions(lab, var, &others) {
        let fact = condition.map(|side| lab.theory.program.replace(side, &[(var, term)]));
        let mut draft = general.clone();
        draft.premises.push(condition);
        if lab.trial(&Draft { goal: fact, ..base.clone() }).passed()
            && let Trial::Passed { applicable: 12.., .. } = lab.trial(&draft)
        {
            let samples = lab.tester.samples(&lab.theory.program, &[condition], 200);
            let rarity = samples.last().map_or(0, |last| last.index() * 100 / samples.len()) as u32;
            if best.as_ref().is_none_or(|best| rarity < best.0) {
                best = Some((rarity, draft, fact));
            }
        }
    }
    let (_, draft, fact) = best?;
    let mut draft = widest(lab, &draft, true);
    lab.drop_premises(&mut draft, &[]);
    Some(with_facts(lab, &draft, base, &[fact]))
}

/// The draft, after the facts that meet its premises where the subgoal needs it.
fn with_facts(lab: &mut Lab, draft: &Draft, base: &Draft, facts: &[Equation]) -> Plan {
    let mut lemmas = Vec::new();
    for &goal in facts.iter().filter(|fact| !base.premises.contains(fact)) {
        let mut fact = widest(lab, &Draft { goal, ..base.clone() }, false);
        lab.drop_premises(&mut fact, &[]);
        lemmas.push(lab.proposal(&fact, Tactic::Conditional));
    }
    lemmas.push(lab.proposal(draft, Tactic::Conditional));
    Plan { lemmas, penalty: 0 }
}

/// What the goal's predicates and the comparisons can say of a variable, and of it and the others.
fn conditions(lab: &mut Lab, var: Term, others: &[Term]) -> Vec<Equation> {
    let mut tests = Vec::new();
    for fun in lab.functions.clone() {
        let program = &mut lab.theory.program;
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
    let mut numbers = vec![lab.theory.program.int(0)];
    numbers.extend(
        others.iter().filter(|&&other| other != var).flat_map(|&other| magnitudes(lab, other)),
    );
    for number in magnitudes(lab, var) {
        for &other in &numbers {
            let program = &mut lab.theory.program;
            if program.sort(number) == program.sort(other) && !program.is_closed(other) {
                claims.push(Equation::new(number, other));
            }
            let (Some(a), Some(b)) = (lab.theory.as_number(number), lab.theory.as_number(other))
            else {
                continue;
            };
            let tests = [[a, b], [b, a]].map(|pair| lab.theory.program.op(Op::Le, &pair));
            claims.extend(tests.map(|test| Equation::new(test, Term::TRUE)));
        }
    }
    claims.truncate(MOST_CONDITIONS);
    claims
}

/// The variable if it is a number, and otherwise the numbers that the goal's functions make of it.
fn magnitudes(lab: &mut Lab, var: Term) -> Vec<Term> {
    let Lab { theory, functions, .. } = lab;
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
fn on_invariants(lab: &mut Lab, subgoal: &Subgoal) -> Vec<Plan> {
    let base = lab.draft(&subgoal.premises, subgoal.goal);
    let mut plans = Vec::new();
    for fragment in [2, 1, 3].map(|size| lab.fragments(&base, size)).into_iter().flatten() {
        let bindings = &fragment.draft.bindings;
        if !fragment.in_goal || lab.theory.meter.stopped() || plans.len() >= MOST_TERMS {
            continue;
        }
        let (mut premises, mut facts): (Vec<Equation>, Vec<Equation>) = Default::default();
        let vars = lab.theory.program.variables_of([fragment.term]);
        let vars = lab.theory.program.vars(&vars);
        for &var in &vars {
            for condition in conditions(lab, var, &vars) {
                let fact = condition.map(|side| lab.theory.program.replace(side, bindings));
                if !lab.tester.test(&mut lab.theory.program, &premises, condition).passed()
                    && lab.trial(&Draft { goal: fact, ..base.clone() }).convincing()
                {
                    premises.push(condition);
                    facts.push(fact);
                }
            }
        }
        if !premises.is_empty()
            && lab.explanation(fragment.term, &[], &[], 0).is_none()
            && let Some(goal) = lab.explanation(fragment.term, &premises, &[], EFFORT)
        {
            let mut draft = Draft { premises: premises.clone(), goal, ..fragment.draft };
            lab.drop_premises(&mut draft, &[]);
            let needed = premises.iter().zip(facts).filter(|(p, _)| draft.premises.contains(p));
            let facts: Vec<Equation> = needed.map(|(_, fact)| fact).collect();
            plans.push(with_facts(lab, &draft, &base, &facts));
        }
    }
    plans
}
