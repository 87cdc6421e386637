//! Case splits, and the choice of what to split on.

use super::{Attempt, Branch};
use crate::logic::{Args, Equation, Head, Op, SortId, Term, VarId};
use crate::proof::{Proof, Rule};

/// How far a chain of calls that wait for one another is followed. That of `p n => p (n + 1)` has
/// no end.
const LONGEST_WAIT: usize = 64;

impl Attempt<'_> {
    pub(super) fn split(&mut self, branch: &Branch, term: Term, goal: Equation) -> Option<Proof> {
        self.each_case(branch, term, goal, |_, case, _| case.untouched = false)
    }

    /// Solves the goal for each constructor of the term, after `prepare` has seen the fields.
    pub(super) fn each_case(
        &mut self,
        branch: &Branch,
        term: Term,
        goal: Equation,
        prepare: impl Fn(&mut Self, &mut Branch, &[VarId]),
    ) -> Option<Proof> {
        let mut arms = Vec::new();
        for ctor in self.theory.program.ctors_of(self.theory.program.sort(term)).to_vec() {
            self.theory.meter.work += 4 + branch.context.known.len() as u64;
            let mut case = branch.clone();
            let sorts = self.theory.program[ctor].fields.clone();
            let fields = self.theory.fresh_all(&mut case.fresh, &sorts);
            let pattern = self.theory.program.pattern(ctor, &fields);
            self.theory.assume(
                &mut case.context,
                Proof::hypothesis(Equation::new(term, pattern)),
                false,
            );
            prepare(self, &mut case, &fields);
            arms.push((fields, self.solve(&mut case, goal)?));
        }
        Some(Proof::by(goal, Rule::Cases { term, arms }))
    }

    /// The variable that the recursion which a measure follows is waiting for. Its patterns are
    /// finite, so these splits end, and they are the cases of the induction.
    pub(super) fn awaited_variable(&mut self, branch: &mut Branch) -> Option<Term> {
        self.hypothesis.as_ref()?.followed.clone().into_iter().find_map(|call| {
            let args = self.theory.program.args_owned(call);
            let args: Args = args
                .iter()
                .map(|&arg| self.theory.normalize(&mut branch.context, arg).right)
                .collect();
            let now = self.theory.program.make(self.theory.program.head(call), &args);
            let is_stuck = self.theory.normalize(&mut branch.context, now).right == now;
            let waiting = self.theory.blocker(&mut branch.context, now).filter(|_| is_stuck)?.term;
            self.theory.program.as_var(waiting).map(|_| waiting)
        })
    }

    /// A term whose cases are sure to simplify the roots and to come to an end: a condition, or
    /// a flag or tuple that a call waits for.
    pub(super) fn open_condition(
        &mut self,
        branch: &mut Branch,
        roots: &[Term],
        in_goal: bool,
    ) -> Option<Term> {
        for term in self.theory.program.subterms(roots.iter().copied()) {
            let program = &self.theory.program;
            let found = match (program.head(term), program.args(term)) {
                (Head::Op(Op::Ite | Op::And | Op::Or | Op::Not), &[first, ..]) => Some(first),
                (Head::Op(Op::Eq), &[first, _]) if program.sort(first) == SortId::BOOL => {
                    Some(first)
                }
                (Head::Call(_), _) => self.finite_blocker(branch, term),
                _ => None,
            };
            // A known fact that has become trivial keeps its old form, decided conditions and all.
            let is_open = |&term: &Term| {
                let value = self.theory.normalize(&mut branch.context, term).right;
                in_goal || self.theory.program.as_ctor(value).is_none()
            };
            if let Some(found) = found.filter(is_open) {
                return Some(found);
            }
        }
        let program = &self.theory.program;
        let is_test =
            |term: &Term| matches!(program.head(*term), Head::Op(Op::Eq | Op::Le | Op::Lt));
        roots.chunks(2).find_map(|sides| match sides[1].as_bool() {
            None => sides.iter().copied().find(is_test),
            Some(_) => {
                Some(sides[0]).filter(|&side| in_goal && program.head(side) == Head::Op(Op::Eq))
            }
        })
    }

    fn finite_blocker(&mut self, branch: &mut Branch, call: Term) -> Option<Term> {
        let fun = self.theory.program.as_call(call)?;
        let term = self.theory.blocker(&mut branch.context, call)?.term;
        let program = &self.theory.program;
        let (sort, function) = (program.sort(term), &program[fun]);
        let endless = function.definition.is_none() && self.theory.recursion(fun).is_recursive();
        if program.is_recursive(sort) || endless && program.as_var(term).is_none() {
            return None;
        }
        // A projection is a good name for its field; opening the tuple would lose it.
        (!self.theory.is_projection(fun) || program.as_var(term).is_some()).then_some(term)
    }

    /// Terms whose cases would finish a step that has begun, each with its cost; variables first.
    pub(super) fn begun_splits(&mut self, branch: &mut Branch, goal: Equation) -> Vec<(Term, u8)> {
        let mut found: Vec<(Term, u8)> = Vec::new();
        let terms =
            self.theory.program.subterms(goal.sides().into_iter().chain(branch.context.terms()));
        for term in terms {
            let Some((mut waiting, begun)) = self.begun_blocker(branch, term) else { continue };
            let outer = waiting;
            for _ in 0..LONGEST_WAIT {
                let Some(inner) = self.theory.blocker(&mut branch.context, waiting) else { break };
                waiting = inner.term;
            }
            for term in [waiting].into_iter().chain(begun.then_some(outer)) {
                if !found.iter().any(|known| known.0 == term) {
                    found.push((
                        term,
                        if self.theory.program.sort(term) == SortId::BOOL { 1 } else { 2 },
                    ));
                }
            }
        }
        let program = &self.theory.program;
        // A variable claimed to be a constructor has to be looked at.
        for Equation { left, right } in [goal, goal.flipped()] {
            if program.as_var(left).is_some() && program.as_ctor(right).is_some() {
                found.push((left, 2));
            }
        }
        // So has one of a finite datatype that is compared, since there may be no other value.
        let compared = program.subterms(branch.context.terms()).into_iter();
        let compared = compared.filter(|&term| program.head(term) == Head::Op(Op::Eq));
        for var in
            goal.sides().into_iter().chain(compared.flat_map(|test| program.args_owned(test)))
        {
            let ctors = program.ctors_of(program.sort(var));
            let is_flag = !ctors.is_empty() && ctors.iter().all(|&c| program[c].fields.is_empty());
            if is_flag && program.as_var(var).is_some() && found.iter().all(|known| known.0 != var)
            {
                found.push((var, 1));
            }
        }
        let wanted = found.iter().any(|split| program.as_var(split.0).is_some());
        found.retain(|split| split.1 <= branch.allowance);
        self.is_cramped |= wanted && found.is_empty() && !branch.widened;
        found.sort_by_key(|split| program.as_var(split.0).is_none() && split.1 > 1);
        found
    }

    /// What the term waits for, if that is worth a split, and whether its step has begun.
    fn begun_blocker(&mut self, branch: &mut Branch, term: Term) -> Option<(Term, bool)> {
        let program = &self.theory.program;
        match (program.head(term), program.args(term)) {
            (Head::Op(Op::Eq), &[value, pattern]) if program.as_ctor(pattern).is_some() => {
                Some((value, true))
            }
            (Head::Call(fun), _) => {
                let blocker = self.theory.blocker(&mut branch.context, term)?;
                let always =
                    !self.theory.recursion(fun).is_recursive() && !self.theory.is_projection(fun);
                // A measure comes with no split of its own, so the first one is free to start.
                // In a mutual group, one round of the recursion takes a split for each member.
                let is_mutual = self.theory.recursion(fun).group.len() > 1
                    && self.theory.program.as_var(blocker.term).is_some();
                let unguided = self.hypothesis.as_ref().is_some_and(|it| it.followed.is_empty());
                let starts = (branch.untouched && unguided || is_mutual) && self.by_measure;
                (blocker.begun || always || starts)
                    .then_some((blocker.term, blocker.begun || always))
            }
            _ => None,
        }
    }

    /// A comparison that decides which way two unequal numbers differ.
    pub(super) fn open_order(&mut self, branch: &mut Branch) -> Option<Term> {
        for at in 0..branch.context.known.len() {
            let claim = branch.context.known[at].proof.claim();
            let program = &self.theory.program;
            let (Head::Op(Op::Eq), &[a, b]) = (program.head(claim.left), program.args(claim.left))
            else {
                continue;
            };
            let pair = Equation::new(a, b);
            let numbers = if program.sort(a) == SortId::INT {
                Some(pair)
            } else {
                self.theory.embedded(pair)
            };
            for pair in numbers.into_iter().flat_map(|pair| [pair, pair.flipped()]) {
                let less = self.theory.program.op(Op::Lt, &pair.sides());
                match self.theory.normalize(&mut branch.context, less).right {
                    Term::TRUE => break,
                    Term::FALSE => {}
                    open => return Some(open),
                }
            }
        }
        None
    }
}
