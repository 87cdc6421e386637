//! Generalization: the stuck subgoal with variables in place of some of its subterms.

use super::draft::Draft;
use super::{Environment, LemmaChain};
use crate::arith::Polynomial;
use crate::induct::Subgoal;
use crate::logic::{Equation, Head, Op, SortId, Term};
use crate::proof::Provenance;

const MOST_VARIANTS: usize = 7;
/// Subgoals with larger sides are not looked at.
pub(super) const LARGEST_SIDE: u32 = 400;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let mut plans = Vec::new();
    for (rank, base) in drafts(env, subgoal).into_iter().enumerate() {
        let common = widest(env, &base, true);
        let all = if env.algorithm.inducts_on_forms_only {
            common.clone()
        } else {
            widest(env, &common, false)
        };
        let steps = [all.bindings.len(), common.bindings.len(), 0];
        let mut penalty = if steps[1] > 0 { 0 } else { 2 + u32::from(rank > 0) };
        for (at, mut draft) in [all, common, base].into_iter().enumerate() {
            if at > 0 && steps[at] == steps[at - 1] || steps[at] == 0 && rank > 2 {
                continue;
            }
            env.drop_premises(&mut draft, &[]);
            let provenance =
                if steps[at] == 0 { Provenance::Subgoal } else { Provenance::Generalization };
            plans.push(LemmaChain {
                lemmas: vec![env.proposal(&draft, provenance)],
                penalty: penalty
                    + if steps[at] > 0 {
                        0
                    } else if env.algorithm.inducts_on_forms_only {
                        2
                    } else {
                        5
                    },
            });
            penalty += 3;
        }
    }
    plans
}

/// The subgoal in each of the forms that its hypotheses allow, without needless conditions.
pub(super) fn drafts(env: &mut Environment, subgoal: &Subgoal) -> Vec<Draft> {
    let program = &env.theory.program;
    if subgoal.goal.sides().iter().any(|&side| program.size(side) > LARGEST_SIDE) {
        return Vec::new();
    }
    let is_condition = |claim: &Equation| {
        program.as_ctor(claim.right).is_some() && program.args(claim.right).is_empty()
    };
    let (conditions, equations): (Vec<Equation>, Vec<Equation>) =
        subgoal.hypotheses.iter().copied().partition(is_condition);
    let mut base =
        env.draft(&[&subgoal.premises[..], &subgoal.hypotheses[..]].concat(), subgoal.goal);
    base.premises = [&subgoal.premises[..], &conditions[..]].concat();
    if !env.trial(&base).passed() {
        return Vec::new();
    }
    env.drop_premises(&mut base, &conditions);
    let bases = if env.trial(&base).convincing() { vec![base] } else { contrapositives(env, base) };
    let mut drafts: Vec<Draft> = Vec::new();
    for base in bases {
        for goal in variants(env, base.goal, &equations) {
            drafts.push(Draft { goal, ..base.clone() });
        }
    }
    drafts
}

/// Where the premises cannot all hold, the claims that one of the largest is false.
fn contrapositives(env: &mut Environment, mut base: Draft) -> Vec<Draft> {
    base.goal = Equation::ABSURD;
    env.drop_premises(&mut base, &[]);
    let program = &env.theory.program;
    let mut premises = base.premises.clone();
    premises.sort_by_key(|premise| {
        (std::cmp::Reverse(program.size(premise.left)), premise.right != Term::FALSE)
    });
    let denied = premises.into_iter().filter_map(|premise| {
        let others = base.premises.iter().copied().filter(|&other| other != premise).collect();
        Some(Draft { goal: env.denial(premise)?, premises: others, ..base.clone() })
    });
    denied.take(2).collect()
}

/// The goal, and the goal with each hypothesis used the other way round on one side or both.
fn variants(env: &mut Environment, goal: Equation, hypotheses: &[Equation]) -> Vec<Equation> {
    let program = &mut env.theory.program;
    let mut reversals: Vec<Vec<(Term, Term)>> = Vec::new();
    for hypothesis in hypotheses {
        let mut ways = vec![(hypothesis.right, hypothesis.left)];
        if program.sort(hypothesis.left) == SortId::INT {
            let difference = Polynomial::difference(program, hypothesis.left, hypothesis.right, 0);
            let others = difference
                .solvable(program)
                .into_iter()
                .filter(|&atom| atom != hypothesis.left)
                .rev();
            ways = others
                .map(|atom| (atom, difference.solved_for(atom).to_term(program)))
                .take(2)
                .collect();
        }
        reversals.push(ways);
    }
    // All the hypotheses at once come first: a tree has one for each subtree.
    let together: Vec<(Term, Term)> =
        reversals.iter().filter_map(|ways| ways.first().copied()).collect();
    let singly = reversals.into_iter().flatten().map(|way| vec![way]);
    let mut variants = vec![goal];
    for pairs in [together].into_iter().chain(singly) {
        let turned = goal.map(|side| env.theory.program.replace(side, &pairs));
        for variant in
            [Equation::new(goal.left, turned.right), Equation::new(turned.left, goal.right), turned]
        {
            let variant = variant.map(|side| env.theory.simplified(side));
            if variant.left != variant.right && !variants.contains(&variant) {
                variants.push(variant);
            }
        }
    }
    variants.truncate(MOST_VARIANTS);
    variants
}

/// Replaces subterms by variables, largest first, wherever the tests still pass.
pub(super) fn widest(env: &mut Environment, draft: &Draft, only_repeated: bool) -> Draft {
    let mut draft = draft.clone();
    let mut tried: Vec<Term> = Vec::new();
    while let Some(term) =
        next_candidate(env, &draft, only_repeated, &tried).filter(|_| tried.len() < 40)
    {
        tried.push(term);
        let general = env.abstracted(&draft, term);
        if env.trial(&general).convincing() {
            draft = general;
        }
    }
    draft
}

fn next_candidate(
    env: &Environment,
    draft: &Draft,
    only_repeated: bool,
    tried: &[Term],
) -> Option<Term> {
    let program = &env.theory.program;
    let sides: Vec<Term> = draft.terms().collect();
    let terms = program.subterms(sides.iter().copied());
    let is_repeated = |term: Term| {
        let holders = sides.iter().filter(|&&side| program.contains(side, term)).count();
        holders > 1
            || terms
                .iter()
                .flat_map(|&parent| program.args(parent))
                .filter(|&&arg| arg == term)
                .count()
                > 1
    };
    let eligible = |&term: &Term| {
        let shape = match program.head(term) {
            Head::Var(_) => false,
            Head::Call(_) | Head::Op(Op::Apply | Op::Ite | Op::Div | Op::Mod) => true,
            Head::Ctor(_) if program.args(term).is_empty() => {
                !only_repeated && term.as_bool().is_none()
            }
            Head::Int(_) => !only_repeated,
            _ => {
                !only_repeated
                    || !env.algorithm.inducts_on_forms_only && program.sort(term) != SortId::BOOL
            }
        };
        let whole = draft.premises.iter().any(|premise| premise.left == term);
        shape && !whole && !tried.contains(&term) && (!only_repeated || is_repeated(term))
    };
    terms
        .iter()
        .copied()
        .filter(eligible)
        .max_by_key(|&term| (program.as_call(term).is_some(), program.size(term)))
}
