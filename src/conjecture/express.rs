//! Asking the synthesizer for a simpler way to say a term.

use super::Environment;
use crate::deduce::Theory;
use crate::logic::{Equation, FunId, Subst, Term};
use crate::synth::{Task, synthesize};

pub(super) const QUICK: usize = 120;
/// The effort from which synthesis may use every function of the goal.
pub(super) const THOROUGH: usize = 2_500;

impl Environment {
    /// The term's fields, through the goal's own projections, if it is a tuple.
    pub(super) fn projections(&mut self, term: Term) -> Vec<Term> {
        let Environment { theory, functions, .. } = self;
        let sort = theory.program.sort(term);
        let fits =
            |fun: &&FunId| theory.program[**fun].params == [sort] && theory.is_projection(**fun);
        let projections: Vec<FunId> = functions.iter().filter(fits).copied().collect();
        projections.into_iter().map(|fun| theory.program.call(fun, &[term])).collect()
    }

    /// The terms, with their fields and the integers that they stand for, as cheapest leaves.
    pub(super) fn leaves(&mut self, terms: impl IntoIterator<Item = Term>) -> Vec<(Term, u8)> {
        let mut leaves = Vec::new();
        for term in terms {
            for part in [vec![term], self.projections(term)].concat() {
                for leaf in [part].into_iter().chain(self.theory.as_number(part)) {
                    if !leaves.contains(&(leaf, 1)) {
                        leaves.push((leaf, 1));
                    }
                }
            }
        }
        leaves
    }

    /// A term over the leaves that behaves like the target and does not just come back to it.
    /// Unless it is one of the leaves, it is no greater than the target.
    pub(super) fn express(
        &mut self,
        target: Term,
        premises: &[Equation],
        leaves: &[(Term, u8)],
        effort: usize,
    ) -> Option<Term> {
        let program = &self.theory.program;
        let sorts: Vec<_> =
            leaves.iter().map(|leaf| leaf.0).chain([target]).map(|t| program.sort(t)).collect();
        let accept = |theory: &mut Theory, answer: Term| {
            theory.meter.allow(2_000);
            let answer = theory.simplified(answer);
            let program = &theory.program;
            let recurs = |&part: &Term| {
                let again = program.matches(target, part, &mut Subst::default());
                again
                    && (part == target
                        || part != answer && leaves.iter().all(|leaf| leaf.0 != part))
            };
            let is_given = leaves.iter().any(|leaf| leaf.0 == answer);
            !program.subterms([answer]).iter().any(recurs)
                && (is_given || !theory.always_greater(answer, target))
        };
        let mut grammar = self.grammar(&sorts);
        if effort < THOROUGH {
            // An answer with a function above all of the target's would not be simpler.
            let rank = |fun: FunId| self.theory.recursion(fun).rank;
            let highest = self.theory.functions_in([target]).into_iter().map(rank).max();
            grammar.retain_functions(|fun| Some(rank(fun)) <= highest || rank(fun).0 <= 2);
        } else if effort > THOROUGH {
            // So deep a search is for an answer without the loop, which is also the costliest part.
            let own =
                self.theory.functions_in([target]).into_iter().find(|&f| {
                    self.theory.recursion(f).is_recursive() && !self.theory.is_embedding(f)
                });
            grammar.retain_functions(|fun| {
                Some(fun) != own || self.theory.recursion(fun).accumulators.is_empty()
            });
        }
        let task = Task { target, premises, leaves, grammar: &grammar, effort, accept: &accept };
        let answer = synthesize(&mut self.theory, &mut self.tester, &task);
        self.theory.meter.allow(20_000);
        answer
    }
}
