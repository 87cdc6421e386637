//! The functions that terms depend on.

use rustc_hash::FxHashSet;

use super::{FunId, Head, Program, Term};

impl Program {
    /// The functions that the roots mention, directly or through definitions. `behind` gives the
    /// terms to follow for a function without a definition.
    pub(crate) fn functions_reached(
        &self,
        mut roots: Vec<Term>,
        behind: impl Fn(FunId) -> Vec<Term>,
    ) -> Vec<FunId> {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
        while !roots.is_empty() {
            for term in self.subterms(std::mem::take(&mut roots)) {
                if let Head::Call(fun) | Head::Partial(fun) = self.head(term)
                    && seen.insert(fun)
                {
                    reached.push(fun);
                    roots.extend(match &self[fun].definition {
                        Some(definition) => definition.body.terms(),
                        None => behind(fun),
                    });
                }
            }
        }
        reached
    }
}
