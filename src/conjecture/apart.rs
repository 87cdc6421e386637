//! Generalizing apart: a new variable for some occurrences of a variable or a constant.

use super::draft::Draft;
use super::generalize::{drafts, widest};
use super::{Environment, LemmaChain};
use crate::induct::Subgoal;
use crate::logic::{Args, Program, Term};
use crate::proof::Provenance;

const MOST_OCCURRENCES: u32 = 24;
const MOST_TRIALS: usize = 160;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let mut plans = Vec::new();
    for base in drafts(env, subgoal).iter().take(2) {
        let mut draft = widest(env, base, true);
        let (before, mut trials) = (draft.bindings.len(), MOST_TRIALS);
        while let Some(looser) = separate(env, &draft, &mut trials) {
            draft = looser;
        }
        if draft.bindings.len() > before {
            let mut draft = widest(env, &draft, true);
            env.drop_premises(&mut draft, &[]);
            plans.push(env.plan(&draft, Provenance::Apart, 0));
        }
    }
    plans
}

/// The first choice of one or two occurrences, or of three, that the tests let go their own way.
fn separate(env: &mut Environment, draft: &Draft, trials: &mut usize) -> Option<Draft> {
    let program = &env.theory.program;
    let mut leaves = program.subterms(draft.goal.sides());
    let calls: Vec<Term> =
        leaves.iter().copied().filter(|&term| program.as_call(term).is_some()).collect();
    // A number inside arithmetic is part of a formula, not a starting value.
    let is_passed = |leaf: &Term| calls.iter().any(|&call| program.args(call).contains(leaf));
    leaves.retain(|leaf| {
        program.args(*leaf).is_empty()
            && leaf.as_bool().is_none()
            && (program.as_int(*leaf).is_none() || is_passed(leaf))
    });
    for leaf in leaves {
        let mut looser = draft.clone();
        let new = env.stand_in(&mut looser, leaf);
        let mut count = 0;
        draft.goal.map(|side| rename(&mut env.theory.program, side, (leaf, new), 0, &mut count));
        let count = count.min(MOST_OCCURRENCES);
        let is_constant = env.theory.program.is_closed(leaf);
        let pairs = (0..count).flat_map(|a| (a..count).map(move |b| 1 << a | 1 << b));
        let triples = pairs
            .clone()
            .flat_map(|pair: u32| (pair.ilog2() + 1..count).map(move |c| pair | 1 << c));
        let choices = pairs.chain(triples.filter(|set| set.count_ones() == 3));
        for chosen in
            choices.filter(|set| is_constant || 2 * set.count_ones() <= count && count > 2)
        {
            *trials = trials.checked_sub(1)?;
            let (program, mut seen) = (&mut env.theory.program, 0);
            looser.goal =
                draft.goal.map(|side| rename(program, side, (leaf, new), chosen, &mut seen));
            if env.trial(&looser).convincing() {
                return Some(looser);
            }
        }
    }
    None
}

/// Replaces the occurrences whose bits are set, counting them from the left.
fn rename(
    program: &mut Program,
    term: Term,
    pair: (Term, Term),
    chosen: u32,
    seen: &mut u32,
) -> Term {
    if term == pair.0 {
        *seen += 1;
        return if chosen.checked_shr(*seen - 1).unwrap_or(0) & 1 == 1 { pair.1 } else { term };
    }
    let args = program.args_owned(term).into_iter();
    let args: Args = args.map(|arg| rename(program, arg, pair, chosen, seen)).collect();
    program.make(program.head(term), &args)
}
