//! The integer terms that may serve as a measure of one function.

use super::calls::Call;
use super::tuning::MOST_COMBINED;
use crate::arith::{Bound, Polynomial};
use crate::conjecture::Environment;
use crate::induct::Counting;
use crate::logic::{Equation, Head, Op, Program, RecursiveGroup, SortId, Term};

/// How far the candidates go. Each kind is built only once the earlier ones have failed, since a
/// size needs a function and a lemma.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    /// Sizes, distances to guards, integers and their sums.
    Plain,
    /// Other ways to count a size, absolute values and flags.
    Counted,
    /// Differences, weighted sums, and sizes that weigh the branches of a tree.
    Weighted,
}

impl Kind {
    pub(super) const ALL: [Kind; 3] = [Kind::Plain, Kind::Counted, Kind::Weighted];
}

/// The candidates for the member at this position, up to this kind, the simplest first.
pub(super) fn of(
    env: &mut Environment,
    group: &RecursiveGroup,
    calls: &[Call],
    member: usize,
    kind: Kind,
) -> Vec<Term> {
    let all_params = env.theory.program.vars(&group.members[member].params);
    let changes = |at: usize| {
        calls
            .iter()
            .any(|call| call.caller != call.callee || call.before.get(at) != call.after.get(at))
    };
    let params: Vec<Term> =
        (0..all_params.len()).filter(|&at| changes(at)).map(|at| all_params[at]).collect();
    let (integers, data): (Vec<Term>, Vec<Term>) =
        params.iter().partition(|&&param| env.theory.program.sort(param) == SortId::INT);
    let nodes = sizes(env, &data, Counting::Nodes);
    let own_calls = calls.iter().filter(|call| call.caller == member);
    let distances: Vec<Term> = own_calls.flat_map(|it| distances(env, it, &all_params)).collect();
    let singles = distinct([&nodes[..], &distances, &integers].concat());
    let mut found = singles.clone();
    found.extend(sums(&mut env.theory.program, &singles));
    found.extend(sum(&mut env.theory.program, &nodes));
    found.extend(sum(&mut env.theory.program, &integers));
    if kind >= Kind::Counted {
        for counting in [Counting::Everything, Counting::Spine(0), Counting::Spine(1)] {
            found.extend(sizes_and_sum(env, &data, counting));
        }
        let program = &mut env.theory.program;
        let magnitudes: Vec<Term> = integers.iter().map(|&it| absolute(program, it)).collect();
        found.extend(&magnitudes);
        found.extend(sum(program, &magnitudes));
        let numbers = distinct([distances, integers].concat());
        let clamped: Vec<Term> = numbers.into_iter().map(|it| positive_part(program, it)).collect();
        found.extend(&clamped);
        found.extend(sums(program, &clamped));
        found.extend(data.iter().flat_map(|&param| flags(program, param)));
    }
    if kind >= Kind::Weighted {
        // A counter may rise towards an argument that stays as it is.
        let mut fixed = all_params.to_vec();
        fixed.retain(|param| !params.contains(param));
        for limit in sizes(env, &fixed, Counting::Nodes) {
            found.extend(nodes.iter().map(|&size| env.theory.program.op(Op::Sub, &[limit, size])));
        }
        found.extend(weighted_pairs(&mut env.theory.program, &singles));
        for counting in [Counting::Leaning(0), Counting::Leaning(1)] {
            found.extend(sizes_and_sum(env, &data, counting));
        }
    }
    found.push(env.theory.program.int(0));
    distinct(found)
}

fn distinct(terms: Vec<Term>) -> Vec<Term> {
    let mut kept = Vec::new();
    for term in terms {
        if !kept.contains(&term) {
            kept.push(term);
        }
    }
    kept
}

pub(super) fn sizes(env: &mut Environment, params: &[Term], counting: Counting) -> Vec<Term> {
    let Environment { theory, tester, measures, .. } = env;
    params.iter().filter_map(|&param| measures.size(theory, tester, param, counting)).collect()
}

/// The sizes by this counting, and their sum with the nodes of the parameters that have none.
fn sizes_and_sum(env: &mut Environment, params: &[Term], counting: Counting) -> Vec<Term> {
    let (mut found, mut summands) = (Vec::new(), Vec::new());
    for &param in params {
        let size = sizes(env, &[param], counting);
        found.extend(&size);
        summands.extend(if size.is_empty() { sizes(env, &[param], Counting::Nodes) } else { size });
    }
    found.extend(sum(&mut env.theory.program, &summands));
    found
}

/// `None` for no terms.
pub(super) fn sum(program: &mut Program, terms: &[Term]) -> Option<Term> {
    terms.iter().copied().reduce(|a, b| program.op(Op::Add, &[a, b]))
}

/// Each two of the first few terms.
fn pairs(terms: &[Term]) -> Vec<[Term; 2]> {
    let terms = &terms[..terms.len().min(MOST_COMBINED)];
    let from = |at: usize| terms[at + 1..].iter().map(move |&second| [terms[at], second]);
    (0..terms.len()).flat_map(from).collect()
}

fn sums(program: &mut Program, terms: &[Term]) -> Vec<Term> {
    pairs(terms).iter().map(|pair| program.op(Op::Add, pair)).collect()
}

/// `a - b`, `2 a + b` and `3 a + b`, both ways round.
fn weighted_pairs(program: &mut Program, terms: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for [a, b] in pairs(terms).into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        found.push(program.op(Op::Sub, &[a, b]));
        for weight in [2, 3] {
            let weight = program.int(weight);
            let heavy = program.op(Op::Mul, &[weight, a]);
            found.push(program.op(Op::Add, &[heavy, b]));
        }
    }
    found
}

fn absolute(program: &mut Program, number: Term) -> Term {
    let negated = program.op(Op::Neg, &[number]);
    unless_negative(program, number, negated)
}

fn positive_part(program: &mut Program, number: Term) -> Term {
    let zero = program.int(0);
    unless_negative(program, number, zero)
}

fn unless_negative(program: &mut Program, number: Term, otherwise: Term) -> Term {
    let zero = program.int(0);
    let test = program.op(Op::Le, &[zero, number]);
    program.op(Op::Ite, &[test, number, otherwise])
}

/// For each constructor without fields of a type without recursion: 1 at it, and 0 elsewhere.
fn flags(program: &mut Program, param: Term) -> Vec<Term> {
    let sort = program.sort(param);
    if program.is_recursive(sort) || !program.has_equality(sort) {
        return Vec::new();
    }
    let (zero, one) = (program.int(0), program.int(1));
    let mut ctors = program.ctors_of(sort).to_vec();
    ctors.retain(|&ctor| program[ctor].fields.is_empty());
    let flag = |ctor| {
        let value = program.ctor(ctor, &[]);
        let test = program.op(Op::Eq, &[param, value]);
        program.op(Op::Ite, &[test, one, zero])
    };
    ctors.into_iter().take(MOST_COMBINED).map(flag).collect()
}

/// How far each comparison on the way to the call is from turning out the other way.
fn distances(env: &mut Environment, call: &Call, params: &[Term]) -> Vec<Term> {
    let theory = &mut env.theory;
    let guards: Vec<Equation> =
        call.conditions.iter().flat_map(|&it| theory.conjuncts(it)).collect();
    let program = &mut theory.program;
    let to_params: Vec<(Term, Term)> =
        call.before.iter().copied().zip(params.iter().copied()).collect();
    let mut found = Vec::new();
    for guard in guards {
        for bound in bounds_of(program, guard) {
            // The guard is `slack >= 0`, so it fails once `slack + 1` has fallen to zero.
            let (slack, one) = (bound.polynomial.to_term(program), program.int(1));
            let distance = program.op(Op::Add, &[slack, one]);
            let distance = program.replace(distance, &to_params);
            let distance = Polynomial::of(program, distance).to_term(program);
            let is_local = |term: &Term| program.as_var(*term).is_some() && !params.contains(term);
            if !program.subterms([distance]).iter().any(is_local) {
                found.push(distance);
            }
        }
    }
    found
}

/// The inequality that a guard states, or both that `a <> b` may mean.
fn bounds_of(program: &Program, guard: Equation) -> Vec<Bound> {
    match (program.head(guard.left), program.args(guard.left), guard.right) {
        (Head::Op(Op::Eq), &[a, b], Term::FALSE) if program.sort(a) == SortId::INT => {
            vec![Bound::less(program, a, b), Bound::less(program, b, a)]
        }
        _ => Bound::of(program, guard).filter(|bound| !bound.equality).into_iter().collect(),
    }
}
