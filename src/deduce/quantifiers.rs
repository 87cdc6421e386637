//! Looking inside the calls that stand for quantified formulas.

use crate::logic::{Assumption, AssumptionId, FunId, Program, Quantifier, Subst, Term, VarId};

impl Program {
    /// The quantifier that has this function as its predicate.
    pub(crate) fn quantifier_behind(&self, fun: FunId) -> Option<&Quantifier> {
        self.quantifiers.iter().find(|quantifier| quantifier.predicate == fun)
    }

    /// The quantifier of a term that stands for a quantified formula.
    pub(crate) fn quantifier_called(&self, term: Term) -> Option<&Quantifier> {
        self.quantifier_behind(self.as_call(term)?)
    }

    /// Whether the assumption only says what a quantifier means.
    pub(crate) fn explains_quantifier(&self, id: AssumptionId) -> bool {
        self.quantifiers.iter().any(|it| it.elimination == id || it.introduction == id)
    }

    /// The assumptions that the query itself makes.
    pub(crate) fn asserted<'a>(
        &'a self,
        assumptions: &'a [Assumption],
    ) -> impl Iterator<Item = &'a Assumption> + Clone {
        let numbered = assumptions.iter().enumerate();
        numbered.filter(|(at, _)| !self.explains_quantifier(AssumptionId::new(*at))).map(|it| it.1)
    }

    /// Whether some quantifier binds the variable.
    pub(crate) fn is_quantified(&self, var: VarId) -> bool {
        self.quantifiers.iter().any(|quantifier| quantifier.bound.contains(&var))
    }

    /// The body of a formula of this quantifier, with `values` for its bound variables.
    pub(crate) fn body_at(&mut self, of: &Quantifier, formula: Term, values: &[Term]) -> Term {
        let vars = [&of.params[..], &of.bound].concat();
        let terms = [self.args(formula), values].concat();
        self.substitute(of.body, &Subst::zip(&vars, &terms))
    }

    /// The subterms of the roots, and then those of the bodies of the formulas among them.
    pub(crate) fn subterms_with_bodies(
        &mut self,
        roots: impl IntoIterator<Item = Term>,
    ) -> Vec<Term> {
        let mut terms = self.subterms(roots);
        let mut next = 0;
        while let Some(&term) = terms.get(next) {
            next += 1;
            let Some(quantifier) = self.quantifier_called(term).cloned() else { continue };
            let bound = self.vars(&quantifier.bound);
            let body = self.body_at(&quantifier, term, &bound);
            for inner in self.subterms([body]) {
                if !terms.contains(&inner) {
                    terms.push(inner);
                }
            }
        }
        terms
    }
}
