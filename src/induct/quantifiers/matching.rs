//! Values for variables at which the calls of a formula are terms of the branch, or at which its
//! equations hold.

use super::tuning::{MOST_FILLERS, MOST_MATCHES};
use crate::induct::trigger::match_loosely;
use crate::logic::{Args, Head, Op, Program, SortId, Subst, Term, VarId};

/// A term with open variables, and one that it might be made equal to.
struct Pair {
    pattern: Term,
    target: Term,
}

/// The search for values of the `open` variables.
pub(super) struct Matcher<'a> {
    program: &'a mut Program,
    open: &'a [VarId],
    /// The terms of the branch.
    ground: &'a [Term],
    pairs: Vec<Pair>,
    /// Binds the branch's own variables to themselves.
    fixed: Subst,
    found: Vec<Args>,
}

impl<'a> Matcher<'a> {
    /// A matcher for the calls and equations in `roots`, those in inner formulas included.
    pub(super) fn new(
        program: &'a mut Program,
        roots: &[Term],
        open: &'a [VarId],
        ground: &'a [Term],
    ) -> Self {
        let terms = program.subterms_with_bodies(roots.iter().copied());
        let mut fixed = Subst::default();
        for &term in &terms {
            // The variables of inner formulas match anything.
            if let Some(var) = program.as_var(term)
                && !open.contains(&var)
                && !program.is_quantified(var)
            {
                fixed.bind(var, term);
            }
        }
        let pairs = pairs(program, &terms, open, ground);
        Matcher { program, open, ground, pairs, fixed, found: Vec::new() }
    }

    /// The values from each match, completed by further matches or else by small terms.
    pub(super) fn matches(mut self) -> Vec<Args> {
        self.extend(&self.fixed.clone(), false);
        self.found
    }

    /// The same, but with nothing to match it gives small terms alone.
    pub(super) fn matches_or_guesses(mut self) -> Vec<Args> {
        self.extend(&self.fixed.clone(), true);
        self.found
    }

    fn bound_count(&self, subst: &Subst) -> usize {
        self.open.iter().filter(|&&var| subst.get(var).is_some()).count()
    }

    /// Whether a value mentions a variable of an inner formula, which means nothing on the branch.
    fn has_inner_variable(&self, subst: &Subst) -> bool {
        let values = self.open.iter().filter_map(|&var| subst.get(var));
        self.program.variables_of(values).into_iter().any(|var| self.program.is_quantified(var))
    }

    fn extend(&mut self, subst: &Subst, may_fill: bool) {
        if self.found.len() >= MOST_MATCHES {
            return;
        }
        let Some(&missing) = self.open.iter().find(|&&var| subst.get(var).is_none()) else {
            let values: Args = self.open.iter().filter_map(|&var| subst.get(var)).collect();
            if !self.found.contains(&values) {
                self.found.push(values);
            }
            return;
        };
        let mut extensions: Vec<Subst> = Vec::new();
        for &Pair { pattern, target } in &self.pairs {
            let mut extended = subst.clone();
            if match_loosely(self.program, pattern, target, &mut extended)
                && self.bound_count(&extended) > self.bound_count(subst)
                && !self.has_inner_variable(&extended)
                && !extensions.contains(&extended)
            {
                extensions.push(extended);
            }
        }
        if extensions.is_empty() && may_fill {
            let sort = self.program[missing].sort;
            for filler in leaves(self.program, self.ground, sort, MOST_FILLERS) {
                let mut extended = subst.clone();
                extended.bind(missing, filler);
                extensions.push(extended);
            }
        }
        // The same values are reached in many orders, so the choices narrow with the depth.
        extensions.truncate(MOST_MATCHES >> self.bound_count(subst).min(MOST_FILLERS));
        for extended in extensions {
            self.extend(&extended, true);
        }
    }
}

/// The sides of the comparisons among the terms, then their calls with those of the branch.
fn pairs(program: &Program, terms: &[Term], open: &[VarId], ground: &[Term]) -> Vec<Pair> {
    let is_open = |term: Term| program.variables_of([term]).iter().any(|var| open.contains(var));
    let mut solved = Vec::new();
    let mut matched = Vec::new();
    for &term in terms.iter().rev().filter(|&&term| is_open(term)) {
        match (program.head(term), program.args(term)) {
            (Head::Op(Op::Eq | Op::Le | Op::Lt), &[a, b]) => {
                for (pattern, target) in [(a, b), (b, a)] {
                    if !is_open(target) {
                        solved.push(Pair { pattern, target });
                    }
                }
            }
            (head @ (Head::Call(_) | Head::Op(Op::Apply | Op::Div | Op::Mod)), _) => {
                let alike = ground.iter().filter(|&&other| program.head(other) == head);
                matched.extend(alike.map(|&target| Pair { pattern: term, target }));
            }
            _ => {}
        }
    }
    solved.extend(matched);
    solved
}

/// The smallest terms of the sort on the branch, and the sort's constants.
pub(super) fn leaves(
    program: &mut Program,
    ground: &[Term],
    sort: SortId,
    most: usize,
) -> Vec<Term> {
    let mut constants = Vec::new();
    if sort == SortId::INT {
        constants.push(program.int(0));
    }
    for ctor in program.ctors_of(sort).to_vec() {
        if program[ctor].fields.is_empty() {
            constants.push(program.ctor(ctor, &[]));
        }
    }
    let mut leaves = ground.to_vec();
    leaves.retain(|term| program.sort(*term) == sort && !constants.contains(term));
    leaves.sort_by_key(|&term| program.size(term));
    leaves.truncate(most.saturating_sub(1));
    leaves.extend(constants);
    leaves
}
