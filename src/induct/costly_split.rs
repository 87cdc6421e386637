//! The choice of splits that could be repeated for ever, and so are paid from the allowance.

use super::tuning::{
    DATATYPE_SPLIT_COST, FINITE_SPLIT_COST, LONGEST_WAIT, SPLITS_TRIED_AT_FIRST, SPLITS_TRIED_LATER,
};
use super::{Attempt, Branch};
use crate::logic::{Equation, FunId, Head, Op, Program, SortId, Term};

/// A term to split on, and what that takes from the allowance.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub term: Term,
    pub cost: u8,
}

/// What keeps a term from being simplified.
struct Awaited {
    term: Term,
    /// Whether it is worth a split even if it waits for another term in its turn.
    is_worth_own_split: bool,
}

impl Attempt<'_> {
    /// The splits to try on a stuck goal, best first.
    pub(super) fn costly_splits(&mut self, branch: &mut Branch, goal: Equation) -> Vec<Split> {
        let mut splits = self.unblocking_splits(branch, goal);
        let program = &self.theory.program;
        add_compared_variables(program, branch, goal, &mut splits);

        let is_on_variable = |split: &Split| program.as_var(split.term).is_some();
        let wanted_variable = splits.iter().any(is_on_variable);
        splits.retain(|split| split.cost <= branch.allowance);
        if wanted_variable && splits.is_empty() && !branch.is_speculative {
            self.failure.needs_more_splits = true;
        }
        // Dear splits on compound terms go last; the others keep their order.
        splits.sort_by_key(|split| !is_on_variable(split) && split.cost > FINITE_SPLIT_COST);

        let leading_variables = splits.iter().take_while(|split| is_on_variable(split)).count();
        if let Some(term) = self.undecided_premise(branch) {
            splits.insert(leading_variables, Split { term, cost: FINITE_SPLIT_COST });
        }
        let has_spent = branch.allowance != self.full_allowance;
        splits.truncate(if has_spent { SPLITS_TRIED_LATER } else { SPLITS_TRIED_AT_FIRST });
        splits
    }

    /// The splits that would let a step that has begun finish.
    fn unblocking_splits(&mut self, branch: &mut Branch, goal: Equation) -> Vec<Split> {
        let mut splits = Vec::new();
        for term in branch.subterms(&self.theory.program, goal) {
            let Some(awaited) = self.awaited_by(branch, term) else { continue };
            let innermost = self.innermost_blocker(branch, awaited.term);
            let program = &self.theory.program;
            add_new(&mut splits, priced(program, innermost));
            if awaited.is_worth_own_split {
                add_new(&mut splits, priced(program, awaited.term));
            }
        }
        splits
    }

    /// The end of the chain of calls that wait for one another.
    fn innermost_blocker(&mut self, branch: &mut Branch, mut term: Term) -> Term {
        for _ in 0..LONGEST_WAIT {
            let Some(inner) = self.theory.blocker(&mut branch.context, term) else { break };
            term = inner.term;
        }
        term
    }

    /// What the term waits for, unless a split on that would only unroll a recursion.
    fn awaited_by(&mut self, branch: &mut Branch, term: Term) -> Option<Awaited> {
        let program = &self.theory.program;
        match (program.head(term), program.args(term)) {
            (Head::Op(Op::Eq), &[value, pattern]) if program.as_ctor(pattern).is_some() => {
                Some(Awaited { term: value, is_worth_own_split: true })
            }
            (Head::Call(fun), _) => {
                let blocker = self.theory.blocker(&mut branch.context, term)?;
                let unfolds_once =
                    !self.theory.recursion(fun).is_recursive() && !self.theory.is_projection(fun);
                if blocker.begun || unfolds_once {
                    Some(Awaited { term: blocker.term, is_worth_own_split: true })
                } else if self.may_start_recursion(branch, fun, blocker.term)
                    || self.is_invertible(term, blocker.term)
                {
                    Some(Awaited { term: blocker.term, is_worth_own_split: false })
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// Whether the call says that a variable is a derivation of something constructed, which few
    /// of its constructors can be.
    fn is_invertible(&self, call: Term, blocker: Term) -> bool {
        let program = &self.theory.program;
        let [derivation, indices @ ..] = program.args(call) else { return false };
        self.theory.has_derivations
            && *derivation == blocker
            && program.sort(call) == SortId::BOOL
            && program.as_var(blocker).is_some()
            && indices.iter().all(|&index| program.sort(index) != program.sort(blocker))
            && indices.iter().any(|&index| program.as_ctor(index).is_some())
    }

    /// Whether a split may start a step of `fun`, which only an induction on a measure and a
    /// refutation need.
    fn may_start_recursion(&self, branch: &Branch, fun: FunId, blocker: Term) -> bool {
        let Some(hypothesis) = &self.hypothesis else { return branch.quantifiers.is_refuting };
        // A measure that follows no recursion comes with no cases, so the first split makes them.
        let is_first_split = branch.is_whole_case && hypothesis.followed.is_empty();
        // In a mutual group, one round of the recursion takes a split for each member.
        let is_mutual = self.theory.recursion(fun).group.len() > 1
            && self.theory.program.as_var(blocker).is_some();
        hypothesis.is_by_measure() && (is_first_split || is_mutual)
    }
}

/// Adds the variables that no call waits for, but that an equation cannot be decided without.
fn add_compared_variables(
    program: &Program,
    branch: &Branch,
    goal: Equation,
    splits: &mut Vec<Split>,
) {
    // A variable claimed to be a constructor has to be looked at.
    for Equation { left, right } in [goal, goal.flipped()] {
        if program.as_var(left).is_some() && program.as_ctor(right).is_some() {
            splits.push(Split { term: left, cost: DATATYPE_SPLIT_COST });
        }
    }
    // So has one of an enumeration that is compared, since there may be no other value.
    let mut compared = goal.sides().to_vec();
    for term in program.subterms(branch.context.terms()) {
        if program.head(term) == Head::Op(Op::Eq) {
            compared.extend(program.args(term));
        }
    }
    // A quantifier over an enumeration is a claim about each of its values.
    if !program.quantifiers.is_empty() {
        compared.extend(program.subterms(goal.sides()));
        let given = branch.context.known.iter().map(|known| known.proof.left);
        compared.extend(given.flat_map(|term| program.args(term)));
    }
    for term in compared {
        if program.as_var(term).is_some() && is_enumeration(program, program.sort(term)) {
            add_new(splits, Split { term, cost: FINITE_SPLIT_COST });
        }
    }
}

fn is_enumeration(program: &Program, sort: SortId) -> bool {
    let ctors = program.ctors_of(sort);
    !ctors.is_empty() && ctors.iter().all(|&ctor| program[ctor].fields.is_empty())
}

fn priced(program: &Program, term: Term) -> Split {
    let is_boolean = program.sort(term) == SortId::BOOL;
    Split { term, cost: if is_boolean { FINITE_SPLIT_COST } else { DATATYPE_SPLIT_COST } }
}

fn add_new(splits: &mut Vec<Split>, split: Split) {
    if splits.iter().all(|known| known.term != split.term) {
        splits.push(split);
    }
}
