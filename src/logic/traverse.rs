//! Substitution, matching and walks over terms. All take time linear in the shared size.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::term::variable_bit;
use super::{Args, Head, Program, Term, VarId};

/// Below this size a term is walked as a tree, which is cheaper than remembering its subterms.
const SMALL: u32 = 48;
/// Above this size even a search for one subterm remembers where it has been.
const LARGE: u32 = 8 * SMALL;
/// The room that a list of subterms and its set start with, so that few walks have to grow them.
const SUBTERMS_CAPACITY: usize = 32;
const SEEN_CAPACITY: usize = 48;

/// A simultaneous substitution.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Subst(SmallVec<[(VarId, Term); 6]>);

impl Subst {
    pub(crate) fn zip(vars: &[VarId], terms: &[Term]) -> Subst {
        Subst(vars.iter().copied().zip(terms.iter().copied()).collect())
    }

    pub(crate) fn get(&self, var: VarId) -> Option<Term> {
        self.0.iter().find(|(bound, _)| *bound == var).map(|&(_, term)| term)
    }

    /// Binds a variable that is not bound yet.
    pub(crate) fn bind(&mut self, var: VarId, term: Term) {
        self.0.push((var, term));
    }

    pub(crate) fn rebind(&mut self, var: VarId, term: Term) {
        self.0.retain(|(bound, _)| *bound != var);
        self.bind(var, term);
    }

    pub(crate) fn pairs(&self) -> &[(VarId, Term)] {
        &self.0
    }
}

impl Program {
    pub(crate) fn substitute(&mut self, term: Term, subst: &Subst) -> Term {
        let bits = subst.0.iter().fold(0, |bits, &(var, _)| bits | variable_bit(var));
        self.map_term(term, &mut |program, term| match program.head(term) {
            _ if program.variable_bits(term) & bits == 0 => Some(term),
            Head::Var(var) => subst.get(var),
            _ => None,
        })
    }

    /// Replaces the outermost occurrences of each first term by its second.
    pub(crate) fn replace(&mut self, term: Term, pairs: &[(Term, Term)]) -> Term {
        self.map_term(term, &mut |_, term| {
            pairs.iter().find(|(old, _)| *old == term).map(|&(_, new)| new)
        })
    }

    /// Rebuilds a term from the root down, stopping wherever `visit` gives a replacement.
    pub(crate) fn map_term(
        &mut self,
        term: Term,
        visit: &mut impl FnMut(&mut Program, Term) -> Option<Term>,
    ) -> Term {
        self.map_shared(term, visit, &mut FxHashMap::default())
    }

    fn map_shared(
        &mut self,
        term: Term,
        visit: &mut impl FnMut(&mut Program, Term) -> Option<Term>,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        let large = self.size(term) > SMALL;
        if large && let Some(&result) = done.get(&term) {
            return result;
        }
        let result = visit(self, term).unwrap_or_else(|| {
            let old = self.args_owned(term);
            let new: Args = old.iter().map(|&arg| self.map_shared(arg, visit, done)).collect();
            if new == old { term } else { self.make(self.head(term), &new) }
        });
        if large {
            done.insert(term, result);
        }
        result
    }

    /// Extends `subst` so that it turns `pattern` into `term`. On failure it holds leftovers.
    pub(crate) fn matches(&self, pattern: Term, term: Term, subst: &mut Subst) -> bool {
        match self.head(pattern) {
            Head::Var(var) => match subst.get(var) {
                Some(bound) => bound == term,
                None => {
                    subst.bind(var, term);
                    self[var].sort == self.sort(term)
                }
            },
            _ if self.is_closed(pattern) => pattern == term,
            head => {
                let patterns = self.args(pattern);
                let args = self.args(term);
                head == self.head(term)
                    && patterns.len() == args.len()
                    && patterns.iter().zip(args).all(|(&p, &arg)| self.matches(p, arg, subst))
            }
        }
    }

    /// The distinct subterms of the roots, each after its arguments, from left to right.
    pub(crate) fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        fn visit(program: &Program, term: Term, seen: &mut FxHashSet<Term>, out: &mut Vec<Term>) {
            if seen.insert(term) {
                for &arg in program.args(term) {
                    visit(program, arg, seen, out);
                }
                out.push(term);
            }
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(SEEN_CAPACITY, Default::default());
        let mut out = Vec::with_capacity(SUBTERMS_CAPACITY);
        for root in roots {
            visit(self, root, &mut seen, &mut out);
        }
        out
    }

    /// The variables of the roots, in order of first occurrence.
    pub(crate) fn variables_of(&self, roots: impl IntoIterator<Item = Term>) -> Vec<VarId> {
        self.subterms(roots).into_iter().filter_map(|term| self.as_var(term)).collect()
    }

    /// Whether `part` is `term` or a subterm of it.
    pub(crate) fn contains(&self, term: Term, part: Term) -> bool {
        if term <= part || self.variable_bits(part) & !self.variable_bits(term) != 0 {
            term == part
        } else if self.size(term) > LARGE {
            self.subterms([term]).contains(&part)
        } else {
            self.args(term).iter().any(|&arg| self.contains(arg, part))
        }
    }
}
