//! Equalities that arithmetic implies and rewriting needs, as `i = j` for `f i = f j`.

use super::branch::Instance;
use super::tuning::MOST_COMPARISONS;
use super::{Attempt, Branch};
use crate::deduce::Theory;
use crate::logic::{Args, Equation, Head, Op, Program, SortId, Term};
use crate::proof::{Fact, Law};

impl Attempt<'_> {
    /// Assumes the first useful equality of numbers that can be shown. Reports whether there is one.
    pub(super) fn add_equal_numbers(&mut self, branch: &mut Branch, goal: Equation) -> bool {
        let terms = branch.subterms(&self.theory.program, goal);
        let mut candidates = corresponding_arguments(self.theory, terms);
        add_zero_factors(&mut self.theory.program, goal, &mut candidates);
        for pair in candidates.into_iter().take(MOST_COMPARISONS) {
            // No law is used. The entry only keeps the pair from being assumed twice.
            let terms = Args::from_slice(&pair.sides());
            let entry = Instance { fact: Fact::Law(Law::EqElim), terms };
            if branch.instances.contains(&entry) {
                continue;
            }
            if let Some(proof) = self.theory.same_value(&mut branch.context, pair) {
                branch.instances.push(entry);
                self.theory.assume(&mut branch.context, proof, false);
                return true;
            }
        }
        false
    }
}

/// The pairs of different numbers that stand at one position of two terms with the same head.
fn corresponding_arguments(theory: &Theory, mut terms: Vec<Term>) -> Vec<Equation> {
    let program = &theory.program;
    // Arithmetic sees through the other heads by itself.
    terms.retain(|&term| match program.head(term) {
        Head::Call(fun) => !theory.is_embedding(fun),
        Head::Ctor(_) | Head::Op(Op::Apply | Op::Div | Op::Mod) => true,
        _ => false,
    });
    let is_numeric = |sort: SortId| sort == SortId::INT || theory.embeddings.contains_key(&sort);
    let mut pairs = Vec::new();
    for (at, &term) in terms.iter().enumerate() {
        for &earlier in &terms[..at] {
            if program.head(term) != program.head(earlier) {
                continue;
            }
            for (&a, &b) in program.args(term).iter().zip(program.args(earlier)) {
                if a == b || program.sort(a) != program.sort(b) || !is_numeric(program.sort(a)) {
                    continue;
                }
                let pair = Equation::new(a.max(b), a.min(b));
                if !pairs.contains(&pair) {
                    pairs.push(pair);
                }
                if pairs.len() == MOST_COMPARISONS {
                    return pairs;
                }
            }
        }
    }
    pairs
}

/// Adds `factor = 0` for the goal's non-linear products, since that would take a product away.
fn add_zero_factors(program: &mut Program, goal: Equation, candidates: &mut Vec<Equation>) {
    let zero = program.int(0);
    let is_product = |term: Term| program.head(term) == Head::Op(Op::Mul);
    for term in program.subterms(goal.sides()) {
        let factors = program.args(term);
        if !is_product(term) || factors.iter().any(|&factor| program.is_closed(factor)) {
            continue;
        }
        let earlier = candidates.len();
        for &factor in factors {
            let pair = Equation::new(factor, zero);
            if !is_product(factor) && !candidates[..earlier].contains(&pair) {
                candidates.push(pair);
            }
        }
    }
}
