//! The calls inside a group, listed as the kernel lists them.

use rustc_hash::FxHashSet;

use super::tuning::MOST_CALLS;
use crate::logic::{
    Args, Body, Equation, FunId, Head, Op, Program, RecursiveGroup, Subst, Term, VarId,
};

/// One call of a member by a member. A lemma about it may not mention the group, so a variable
/// stands for each call nested in its arguments or conditions.
pub(super) struct Call {
    /// The position of the member that makes it.
    pub caller: usize,
    pub callee: usize,
    /// The call as the body has it.
    pub term: Term,
    /// The caller's parameters, as the matches above the call leave them.
    pub before: Args,
    /// The arguments of the call.
    pub after: Args,
    pub conditions: Vec<Equation>,
    /// What the variables for nested calls stand for.
    pub nested: Subst,
}

/// What holds at one place in a body.
#[derive(Clone)]
struct Place {
    caller: usize,
    before: Args,
    conditions: Vec<Equation>,
    /// The matches on variables, outermost first.
    splits: Vec<Subst>,
}

struct Walk<'a> {
    program: &'a mut Program,
    members: Vec<FunId>,
    calls: Vec<Call>,
}

/// `None` if there are too many.
pub(super) fn of(program: &mut Program, group: &RecursiveGroup) -> Option<Vec<Call>> {
    let members = group.members.iter().map(|member| member.function).collect();
    let mut walk = Walk { program, members, calls: Vec::new() };
    for (caller, member) in group.members.iter().enumerate() {
        let before = walk.program.vars(&member.params);
        let mut conditions = Vec::new();
        if member.domain != Term::TRUE {
            conditions.push(Equation::new(member.domain, Term::TRUE));
        }
        walk.body(&member.body, &Place { caller, before, conditions, splits: Vec::new() });
    }
    (walk.calls.len() <= MOST_CALLS).then_some(walk.calls)
}

impl Walk<'_> {
    fn body(&mut self, body: &Body, place: &Place) {
        let (Body::Leaf(term) | Body::Match(term, _)) = *body;
        let term = place.splits.iter().fold(term, |term, it| self.program.substitute(term, it));
        self.term(term, place);
        let Body::Match(_, arms) = body else { return };
        let ctors = self.program.ctors_of(self.program.sort(term)).to_vec();
        for (ctor, (fields, arm)) in ctors.into_iter().zip(arms) {
            let pattern = self.program.pattern(ctor, fields);
            let mut inner = place.clone();
            match self.program.as_var(term) {
                Some(var) => inner.split(self.program, var, pattern),
                None => inner.conditions.push(Equation::new(term, pattern)),
            }
            self.body(arm, &inner);
        }
    }

    /// Adds the calls in a term, in prefix order and without repeats.
    fn term(&mut self, root: Term, place: &Place) {
        let with_calls = self.subterms_with_calls(root);
        let mut seen = FxHashSet::default();
        let mut pending = vec![(root, place.conditions.clone())];
        while let Some((term, conditions)) = pending.pop() {
            if self.calls.len() > MOST_CALLS {
                return;
            }
            if !with_calls.contains(&term) || !seen.insert((term, conditions.clone())) {
                continue;
            }
            let args = self.program.args(term);
            for (at, &arg) in args.iter().enumerate().rev() {
                let guard = guard_value(self.program.head(term), at);
                let guard = guard.map(|value| Equation::new(args[0], value));
                pending.push((arg, conditions.iter().copied().chain(guard).collect()));
            }
            if let Some(callee) = member_called(self.program, &self.members, term) {
                self.add(callee, term, &conditions, place);
            }
        }
    }

    fn subterms_with_calls(&self, root: Term) -> FxHashSet<Term> {
        let mut found = FxHashSet::default();
        for term in self.program.subterms([root]) {
            if member_called(self.program, &self.members, term).is_some()
                || self.program.args(term).iter().any(|arg| found.contains(arg))
            {
                found.insert(term);
            }
        }
        found
    }

    fn add(&mut self, callee: usize, term: Term, conditions: &[Equation], place: &Place) {
        let Walk { program, members, calls } = self;
        let args = program.args_owned(term);
        let mut nested = Subst::default();
        let mut generalize = |term| {
            program.map_term(term, &mut |program, part| {
                member_called(program, members, part)?;
                let known = nested.pairs().iter().find(|&&(_, call)| call == part).copied();
                let var = known.map(|(var, _)| var).unwrap_or_else(|| {
                    let var = program.add_variable("result", program.sort(part));
                    nested.bind(var, part);
                    var
                });
                Some(program.var(var))
            })
        };
        let after = args.into_iter().map(&mut generalize).collect();
        let conditions = conditions.iter().map(|it| it.map(&mut generalize)).collect();
        let Place { caller, before, .. } = place.clone();
        calls.push(Call { caller, callee, term, before, after, conditions, nested });
    }
}

impl Place {
    fn split(&mut self, program: &mut Program, var: VarId, pattern: Term) {
        let split = Subst::zip(&[var], &[pattern]);
        for term in &mut self.before {
            *term = program.substitute(*term, &split);
        }
        for condition in &mut self.conditions {
            *condition = condition.map(|side| program.substitute(side, &split));
        }
        self.splits.push(split);
    }
}

impl Call {
    /// A term over the caller's parameters, where the call is made.
    pub(super) fn at_caller(
        &self,
        program: &mut Program,
        group: &RecursiveGroup,
        term: Term,
    ) -> Term {
        program.substitute(term, &Subst::zip(&group.members[self.caller].params, &self.before))
    }

    /// A term over the callee's parameters, at the call's arguments.
    pub(super) fn at_callee(
        &self,
        program: &mut Program,
        group: &RecursiveGroup,
        term: Term,
    ) -> Term {
        program.substitute(term, &Subst::zip(&group.members[self.callee].params, &self.after))
    }
}

fn member_called(program: &Program, members: &[FunId], term: Term) -> Option<usize> {
    let fun = program.as_call(term)?;
    members.iter().position(|&member| member == fun)
}

/// The value that an operator's first argument must have for the one at `at` to matter.
fn guard_value(head: Head, at: usize) -> Option<Term> {
    match (head, at) {
        (Head::Op(Op::Ite | Op::And), 1) => Some(Term::TRUE),
        (Head::Op(Op::Ite), 2) | (Head::Op(Op::Or), 1) => Some(Term::FALSE),
        _ => None,
    }
}
