//! Relations between the parts of a subgoal: subterms that behave alike, and the fields of a
//! tuple in terms of what the rest of the subgoal computes.

use super::draft::Draft;
use super::generalize::{LARGEST_SIDE, widest};
use super::{Environment, LemmaChain};
use crate::eval::{Layout, Value};
use crate::induct::Subgoal;
use crate::logic::{Equation, SortId, Term};
use crate::proof::Provenance;

const SAMPLES: usize = 32;
const MOST_PAIRS: usize = 5;
const EFFORT: usize = 400;

pub(super) fn propose(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    let base = env.draft(&subgoal.premises, subgoal.goal);
    let program = &env.theory.program;
    if base.terms().any(|side| program.size(side) > LARGEST_SIDE) {
        return Vec::new();
    }
    let known = subgoal.hypotheses.iter().flat_map(|claim| claim.sides());
    let mut terms = program.subterms(base.terms().chain(known));
    terms.retain(|&term| program.as_call(term).is_some() || program.as_var(term).is_some());
    terms.sort_by_key(|&term| program.size(term));
    let claims = [tuples(env, &base, &terms), twins(env, &base, &terms)].concat();
    let mut plans = Vec::new();
    for goal in claims {
        let mut draft = Draft { goal, ..base.clone() };
        if env.trial(&draft).convincing() {
            env.drop_premises(&mut draft, &[]);
            let draft = widest(env, &draft, true);
            plans.push(env.plan(&draft, Provenance::Relation, 0));
        }
    }
    plans
}

fn twins(env: &mut Environment, base: &Draft, terms: &[Term]) -> Vec<Equation> {
    let Environment { theory, tester, .. } = env;
    let samples = tester.samples(&theory.program, &base.premises, SAMPLES);
    let mut seen: Vec<(SortId, Vec<Value>, Term)> = Vec::new();
    let mut found: Vec<Equation> = Vec::new();
    for &term in terms {
        let (program, sort) = (&theory.program, theory.program.sort(term));
        let values: Vec<Value> = samples.iter().map(|&s| tester.value(program, term, s)).collect();
        // A part of a pair already found says nothing new, and neither does a constant.
        let repeats = found.iter().any(|pair| program.contains(term, pair.left));
        if repeats || values.windows(2).all(|pair| pair[0] == pair[1]) {
            continue;
        }
        match seen.iter().find(|other| other.0 == sort && other.1 == values) {
            Some(other) => found.push(Equation::new(term, other.2)),
            None => seen.push((sort, values, term)),
        }
    }
    found.truncate(MOST_PAIRS);
    found
}

/// For each call on variables that yields a tuple, all that can be said of its fields at once.
fn tuples(env: &mut Environment, base: &Draft, terms: &[Term]) -> Vec<Equation> {
    let mut found = Vec::new();
    for &call in terms {
        let fields = env.projections(call);
        let program = &env.theory.program;
        let Some(fun) = program.as_call(call).filter(|_| !fields.is_empty() && found.len() < 2)
        else {
            continue;
        };
        let own = program.variables_of([call]);
        let usable = |term: &Term| {
            program.variables_of([*term]).iter().all(|var| own.contains(var))
                && !env.theory.functions_in([*term]).contains(&fun)
        };
        let others: Vec<Term> = terms.iter().copied().filter(usable).collect();
        let mut premises = base.premises.clone();
        premises.retain(|premise| premise.sides().iter().all(usable));
        let flipped = env.with_other_flags(&others);
        let leaves = env.leaves([others, flipped].concat());
        let claims =
            fields.iter().filter_map(|&field| env.equation_for(field, &premises, &leaves, EFFORT));
        let claims: Vec<Equation> = claims.collect();
        found.extend(env.conjunction(&claims));
    }
    found
}

impl Environment {
    /// The calls among the terms, with each other value for a flag that they start from.
    pub(super) fn with_other_flags(&mut self, terms: &[Term]) -> Vec<Term> {
        let program = &mut self.theory.program;
        let mut found = Vec::new();
        for &call in
            terms.iter().filter(|&&term| program.as_call(term).is_some()).collect::<Vec<_>>()
        {
            let args = program.args_owned(call);
            for (at, &flag) in args.iter().enumerate() {
                let sort = program.sort(flag);
                if program.as_ctor(flag).is_none()
                    || Layout::of(program, sort) != Layout::Enumeration
                {
                    continue;
                }
                for ctor in program.ctors_of(sort).to_vec() {
                    let mut changed = args.clone();
                    changed[at] = program.ctor(ctor, &[]);
                    found.push(program.make(program.head(call), &changed));
                }
            }
        }
        found
    }
}
