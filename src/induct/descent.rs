//! What a function's recursion makes smaller, found by testing candidates on its recursive calls.
//! A wrong guess only costs an attempt, since each use of the hypothesis proves its own decrease.

use super::recursive_call::{RecursiveCall, recursive_calls};
use super::size::{Counting, Sizes};
use super::tuning::MOST_CANDIDATE_MEASURES;
use crate::arith::{Bound, Polynomial};
use crate::deduce::{Fresh, Theory};
use crate::eval::Tester;
use crate::logic::{Equation, FunId, Op, Program, Subst, Term, VarId};

/// The ways to count a size, in the order in which they are tried.
const COUNTINGS: [Counting; 4] =
    [Counting::Nodes, Counting::Spine(0), Counting::Spine(1), Counting::Everything];

/// Lexicographic measures over a function's parameters.
#[derive(Clone)]
pub(super) struct Descent {
    params: Vec<VarId>,
    measures: Vec<Term>,
}

/// How far a measure may fall.
#[derive(Clone, Copy)]
enum Floor {
    Zero,
    /// A recursion that runs on below zero still has an induction above it.
    Unbounded,
}

impl Descent {
    /// The first candidate that every recursive call of the function makes smaller in the tests.
    pub(super) fn find(
        theory: &mut Theory,
        tester: &mut Tester,
        sizes: &mut Sizes,
        fun: FunId,
    ) -> Option<Descent> {
        let sorts = theory.program[fun].params.clone();
        let params = theory.fresh_all(&mut Fresh::default(), &sorts);
        let args = theory.program.vars(&params);
        let definition = theory.program[fun].definition.as_ref();
        if let Some(at) = definition.and_then(|definition| definition.decreasing) {
            let size = sizes.of(theory, tester, args[at], Counting::Nodes)?;
            return Some(Descent { params, measures: vec![size] });
        }
        let calls = recursive_calls(theory, fun);
        let changing = changing_positions(theory, fun, &calls);
        for counting in COUNTINGS {
            let mut singles = Vec::new();
            for &at in &changing {
                singles.extend(sizes.of(theory, tester, args[at], counting));
            }
            let program = &mut theory.program;
            let sums = sums_of_sizes(program, &singles);
            if counting == Counting::Nodes {
                singles.extend(distances_to_guards(program, &calls, &args));
            }
            let candidates = candidates(&params, &singles, &sums);
            for floor in [Floor::Zero, Floor::Unbounded] {
                for candidate in &candidates {
                    if calls.iter().all(|call| candidate.falls(program, tester, call, floor)) {
                        return Some(candidate.clone());
                    }
                }
            }
        }
        None
    }

    /// The measures of a call with these arguments.
    pub(super) fn at(&self, program: &mut Program, args: &[Term]) -> Vec<Term> {
        let subst = Subst::zip(&self.params, args);
        self.measures.iter().map(|&measure| program.substitute(measure, &subst)).collect()
    }

    /// Whether the tests say that the call makes the measures lexicographically smaller.
    fn falls(
        &self,
        program: &mut Program,
        tester: &mut Tester,
        call: &RecursiveCall,
        floor: Floor,
    ) -> bool {
        // Built from the last measure up: this one falls, or it stays and a later one falls.
        let mut claim = Term::FALSE;
        for &measure in self.measures.iter().rev() {
            let before = program.substitute(measure, &Subst::zip(&self.params, &call.before));
            let after = program.substitute(measure, &Subst::zip(&self.params, &call.after));
            let lowest = match floor {
                Floor::Zero => program.int(0),
                Floor::Unbounded => after,
            };
            let bounded = program.op(Op::Le, &[lowest, after]);
            let smaller = program.op(Op::Lt, &[after, before]);
            let unchanged = program.op(Op::Eq, &[after, before]);
            let falls_here = program.op(Op::And, &[bounded, smaller]);
            let falls_later = program.op(Op::And, &[unchanged, claim]);
            claim = program.op(Op::Or, &[falls_here, falls_later]);
        }
        tester.test(program, &call.conditions, Equation::new(claim, Term::TRUE)).passed()
    }
}

/// The positions whose argument some call changes, the matched ones first.
fn changing_positions(theory: &Theory, fun: FunId, calls: &[RecursiveCall]) -> Vec<usize> {
    let changes = |&at: &usize| calls.iter().any(|call| call.before[at] != call.after[at]);
    let mut positions: Vec<usize> = (0..theory.program[fun].params.len()).filter(changes).collect();
    let recursion = theory.recursion(fun);
    positions.sort_by_key(|at| !recursion.matched.contains(at));
    positions
}

/// Each single measure, then each sum, then each ordered pair of single measures.
fn candidates(params: &[VarId], singles: &[Term], sums: &[Term]) -> Vec<Descent> {
    let alone = singles.iter().chain(sums).map(|&measure| vec![measure]);
    let pairs = singles.iter().flat_map(|&first| {
        let others = singles.iter().filter(move |&&second| second != first);
        others.map(move |&second| vec![first, second])
    });
    let all = alone.chain(pairs).take(MOST_CANDIDATE_MEASURES);
    all.map(|measures| Descent { params: params.to_vec(), measures }).collect()
}

/// The sum of the first two sizes, that of the first three, and so on. Integers are left out.
fn sums_of_sizes(program: &mut Program, measures: &[Term]) -> Vec<Term> {
    let mut sizes = measures.to_vec();
    sizes.retain(|&measure| program.as_call(measure).is_some());
    (2..=sizes.len()).filter_map(|count| sum(program, &sizes[..count])).collect()
}

/// `None` for no terms.
pub(super) fn sum(program: &mut Program, terms: &[Term]) -> Option<Term> {
    terms.iter().copied().reduce(|a, b| program.op(Op::Add, &[a, b]))
}

/// How far each comparison on the way to a call is from turning out the other way.
fn distances_to_guards(
    program: &mut Program,
    calls: &[RecursiveCall],
    params: &[Term],
) -> Vec<Term> {
    let mut distances = Vec::new();
    for call in calls {
        let to_params: Vec<(Term, Term)> =
            call.before.iter().copied().zip(params.iter().copied()).collect();
        for &condition in &call.conditions {
            let Some(bound) = Bound::of(program, condition) else { continue };
            if bound.equality {
                continue;
            }
            // The guard is `slack >= 0`, so it fails once `slack + 1` has fallen to zero.
            let slack = bound.polynomial.to_term(program);
            let one = program.int(1);
            let distance = program.op(Op::Add, &[slack, one]);
            let distance = program.replace(distance, &to_params);
            let distance = Polynomial::of(program, distance).to_term(program);
            let is_local = |term: &Term| program.as_var(*term).is_some() && !params.contains(term);
            if !program.subterms([distance]).iter().any(is_local) && !distances.contains(&distance)
            {
                distances.push(distance);
            }
        }
    }
    distances
}
