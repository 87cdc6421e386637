//! Fragments: a few connected calls of a subgoal, with variables for what is below them.

use super::Environment;
use super::draft::Draft;
use crate::logic::{Args, Head, Op, Sort, Term};

const MOST_FRAGMENTS: usize = 40;

pub(super) struct Fragment {
    pub term: Term,
    /// Knows what the fragment's new variables stand for.
    pub draft: Draft,
    /// The same fragment with no variable twice, if this one repeats one.
    pub apart: Option<(Term, Draft)>,
    /// Whether it is in the goal, and not only in what the subgoal knows.
    pub in_goal: bool,
}

impl Environment {
    /// The fragments that have this many calls and constructors.
    pub(super) fn fragments(&mut self, base: &Draft, size: usize) -> Vec<Fragment> {
        let program = &self.theory.program;
        let mut roots = program.subterms(base.terms());
        roots.retain(|&term| program.as_call(term).is_some() && !self.is_transparent(term));
        let mut fragments: Vec<Fragment> = Vec::new();
        for root in roots {
            let in_goal = base.goal.sides().iter().any(|&s| self.theory.program.contains(s, root));
            let mut sets = vec![vec![root]];
            for _ in 1..size {
                sets = sets.iter().flat_map(|kept| self.extensions(kept)).collect();
                sets.sort();
                sets.dedup();
            }
            for kept in sets.iter().take(MOST_FRAGMENTS - fragments.len()) {
                let [mut draft, mut loose] = [base.clone(), base.clone()];
                let term = self.cut(root, kept, &mut draft, true);
                let apart = self.cut(root, kept, &mut loose, false);
                let count = |term| self.theory.program.variables_of([term]).len();
                let apart = (count(apart) > count(term)).then_some((apart, loose));
                fragments.push(Fragment { term, draft, apart, in_goal });
            }
        }
        fragments
    }

    /// Whether a term goes with what is below it, at no charge.
    pub(super) fn is_transparent(&self, term: Term) -> bool {
        let call = self.theory.program.as_call(term);
        call.is_some_and(|fun| self.theory.is_embedding(fun) || self.theory.is_projection(fun))
    }

    /// Below the transparent calls.
    fn core(&self, term: Term) -> Term {
        if self.is_transparent(term) { self.core(self.theory.program.args(term)[0]) } else { term }
    }

    fn is_fixed_function(&self, term: Term) -> bool {
        let program = &self.theory.program;
        let opaque =
            matches!(program[program.sort(term)], Sort::Function { .. } | Sort::Unknown { .. });
        opaque && program.is_closed(term)
    }

    fn extensions(&self, kept: &[Term]) -> Vec<Vec<Term>> {
        let program = &self.theory.program;
        let below = kept.iter().flat_map(|&term| program.args(term)).map(|&arg| self.core(arg));
        let joins = |term: &Term| {
            let head = program.head(*term);
            !matches!(head, Head::Var(_) | Head::Op(Op::Ite | Op::Apply))
                && !kept.contains(term)
                && !self.is_fixed_function(*term)
        };
        let extended = |term| {
            let mut set = [kept, &[term]].concat();
            set.sort();
            set
        };
        below.filter(joins).map(extended).collect()
    }

    /// With `shared`, equal subterms become one variable.
    fn cut(&mut self, term: Term, kept: &[Term], draft: &mut Draft, shared: bool) -> Term {
        let program = &self.theory.program;
        if self.is_fixed_function(term) {
            term
        } else if kept.contains(&self.core(term)) {
            let (head, args) = (program.head(term), program.args_owned(term));
            let arithmetic = matches!(head, Head::Op(_));
            let part = |arg| match arithmetic && self.theory.program.is_closed(arg) {
                true => arg,
                false => self.cut(arg, kept, draft, shared),
            };
            let args: Args = args.into_iter().map(part).collect();
            self.theory.program.make(head, &args)
        } else if shared {
            self.variable_for(draft, term)
        } else {
            self.stand_in(draft, term)
        }
    }

    /// The variable that stands for the term, which is the term itself if it is one.
    pub(super) fn variable_for(&mut self, draft: &mut Draft, term: Term) -> Term {
        match draft.bindings.iter().find(|binding| binding.1 == term) {
            Some(binding) => binding.0,
            None if self.theory.program.as_var(term).is_some() => term,
            None => self.stand_in(draft, term),
        }
    }

    /// What the outer parts of a term make of each of the variables, put in place of an inner part.
    pub(super) fn bypasses(&mut self, term: Term, variables: &[Term]) -> Vec<Term> {
        let program = &mut self.theory.program;
        let parts = program.subterms([term]);
        let mut found = Vec::new();
        for &inner in
            parts.iter().filter(|&&part| !program.args(part).is_empty()).collect::<Vec<_>>()
        {
            for &var in variables {
                let foreign = !program.contains(inner, var) && program.contains(term, var);
                if program.sort(var) != program.sort(inner) || foreign {
                    continue;
                }
                for &outer in parts.iter().rev() {
                    if outer != inner && program.contains(outer, inner) {
                        found.push(program.replace(outer, &[(inner, var)]));
                    }
                }
            }
        }
        // With every argument of the root bypassed at once, all on the left or all on the right.
        for pick in [<[Term]>::first, <[Term]>::last] {
            let bypass = |&arg: &Term| {
                let mut inner = program.args(arg).to_vec();
                inner.retain(|&v| variables.contains(&v) && program.sort(v) == program.sort(arg));
                pick(&inner).copied().unwrap_or(arg)
            };
            let args: Args = program.args(term).iter().map(bypass).collect();
            found.extend(Some(program.make(program.head(term), &args)).filter(|&new| new != term));
        }
        found
    }
}
