//! A conjecture in the making, which remembers what its new variables stand for.

use super::{Environment, LemmaChain, Proposal};
use crate::deduce::Fresh;
use crate::eval::Trial;
use crate::logic::{Equation, Op, Term};
use crate::proof::Provenance;

#[derive(Clone)]
pub(super) struct Draft {
    pub premises: Vec<Equation>,
    pub goal: Equation,
    /// Each new variable and the term that it replaced, oldest first.
    pub bindings: Vec<(Term, Term)>,
    pub fresh: Fresh,
}

impl Draft {
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        [&self.goal].into_iter().chain(&self.premises).flat_map(|equation| equation.sides())
    }
}

impl Environment {
    pub(super) fn draft(&self, premises: &[Equation], goal: Equation) -> Draft {
        let mut draft = Draft {
            premises: premises.to_vec(),
            goal,
            bindings: Vec::new(),
            fresh: Fresh::default(),
        };
        draft.fresh = self.theory.avoiding(&self.theory.program.variables_of(draft.terms()));
        draft
    }

    pub(super) fn trial(&mut self, draft: &Draft) -> Trial {
        self.tester.test(&mut self.theory.program, &draft.premises, draft.goal)
    }

    /// A new variable that stands for the term.
    pub(super) fn stand_in(&mut self, draft: &mut Draft, term: Term) -> Term {
        let var = self.theory.fresh_term(&mut draft.fresh, self.theory.program.sort(term));
        draft.bindings.push((var, term));
        var
    }

    /// The draft with a new variable wherever the term stood.
    pub(super) fn abstracted(&mut self, draft: &Draft, term: Term) -> Draft {
        let mut general = draft.clone();
        let pair = [(term, self.stand_in(&mut general, term))];
        for equation in general.premises.iter_mut().chain([&mut general.goal]) {
            *equation = equation.map(|side| self.theory.program.replace(side, &pair));
        }
        general
    }

    /// Drops, largest first, the premises that the tests do not need and `keep` does not hold.
    pub(super) fn drop_premises(&mut self, draft: &mut Draft, keep: &[Equation]) {
        let mut order = draft.premises.clone();
        order.retain(|premise| !keep.contains(premise));
        if order.is_empty() {
            return;
        }
        let program = &self.theory.program;
        order.sort_by_key(|premise| {
            std::cmp::Reverse(program.size(premise.left) + program.size(premise.right))
        });
        let kept: Vec<Equation> =
            draft.premises.iter().copied().filter(|premise| keep.contains(premise)).collect();
        if self.tester.test(&mut self.theory.program, &kept, draft.goal).passed() {
            draft.premises = kept;
            return;
        }
        for premise in order {
            let fewer: Vec<Equation> =
                draft.premises.iter().copied().filter(|&other| other != premise).collect();
            if self.tester.test(&mut self.theory.program, &fewer, draft.goal).passed() {
                draft.premises = fewer;
            }
        }
    }

    /// One claim that says all of these.
    pub(super) fn conjunction(&mut self, claims: &[Equation]) -> Option<Equation> {
        if let [only] = claims {
            return Some(*only);
        }
        let program = &mut self.theory.program;
        let tests: Vec<Term> =
            claims.iter().map(|claim| program.op(Op::Eq, &claim.sides())).collect();
        let all =
            tests.into_iter().rev().reduce(|rest, test| program.op(Op::And, &[test, rest]))?;
        Some(Equation::new(all, Term::TRUE))
    }

    pub(super) fn plan(
        &mut self,
        draft: &Draft,
        provenance: Provenance,
        penalty: u32,
    ) -> LemmaChain {
        LemmaChain { lemmas: vec![self.proposal(draft, provenance)], penalty }
    }

    /// The claim that a premise is false.
    pub(super) fn denial(&mut self, premise: Equation) -> Option<Equation> {
        let program = &mut self.theory.program;
        match premise.right.as_bool() {
            Some(true) => Some(Equation::new(premise.left, Term::FALSE)),
            Some(false) => {
                self.theory.conjuncts(Equation::new(premise.left, Term::TRUE)).first().copied()
            }
            None if program.has_equality(program.sort(premise.left)) => {
                Some(Equation::new(program.op(Op::Eq, &premise.sides()), Term::FALSE))
            }
            None => None,
        }
    }

    /// The draft in canonical form, with the instance that gives back what it was made from.
    pub(super) fn proposal(&mut self, draft: &Draft, provenance: Provenance) -> Proposal {
        let theory = &mut self.theory;
        let goal = theory.isolated(theory.unembedded(draft.goal));
        let is_bool = |side: Term| side.as_bool().is_some();
        let flip = is_bool(goal.left)
            || !is_bool(goal.right) && theory.always_greater(goal.right, goal.left);
        let (statement, old) =
            theory.canonical(&draft.premises, if flip { goal.flipped() } else { goal });
        let restore = |term| {
            draft
                .bindings
                .iter()
                .rev()
                .fold(term, |term, &pair| theory.program.replace(term, &[pair]))
        };
        Proposal { statement, instance: Some(old.into_iter().map(restore).collect()), provenance }
    }
}
