//! Which strong inductions, each on a measure, are worth trying on a statement.

use rustc_hash::FxHashMap;

use super::descent::{Descent, sum};
use super::recursion_variables;
use super::recursive_call::is_irregular_call;
use super::size::{Counting, Sizes};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::logic::{FunId, Statement, Term, VarId};
use crate::proof::Induction;

/// The measures found so far. Finding one may add a size function and a lemma to the theory.
#[derive(Clone, Default)]
pub(crate) struct Measures {
    sizes: Sizes,
    /// `None` for a function for which none was found.
    descents: FxHashMap<FunId, Option<Descent>>,
}

impl Measures {
    /// Measures whose sizes rest on no function's assumed equations.
    pub(crate) fn without_assumptions() -> Measures {
        Measures { sizes: Sizes::without_assumptions(), descents: FxHashMap::default() }
    }

    /// The size of a term, if it has one that counts in this way.
    pub(crate) fn size(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        term: Term,
        counting: Counting,
    ) -> Option<Term> {
        self.sizes.of(theory, tester, term, counting)
    }

    /// An induction for each call in the statement that structural induction would not follow.
    pub(crate) fn schemes(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        statement: &Statement,
    ) -> Vec<Induction> {
        let mut schemes = Vec::new();
        schemes.extend(self.on_total_size(theory, tester, statement));
        for term in theory.program.subterms(statement.terms()) {
            if let Some(scheme) = self.following(theory, tester, term)
                && !schemes.contains(&scheme)
            {
                schemes.push(scheme);
            }
        }
        schemes
    }

    /// Induction on the size of one variable, or on its value if it is an integer.
    pub(crate) fn on_variable(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        var: VarId,
    ) -> Option<Induction> {
        let term = theory.program.var(var);
        let size = self.sizes.of(theory, tester, term, Counting::Nodes)?;
        Some(Induction::Measure(vec![size]))
    }

    /// The induction that follows the recursion of a call, if that is irregular.
    fn following(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        call: Term,
    ) -> Option<Induction> {
        if !is_irregular_call(theory, call) {
            return None;
        }
        let fun = theory.program.as_call(call)?;
        let find = || Descent::find(theory, tester, &mut self.sizes, fun);
        let descent = self.descents.entry(fun).or_insert_with(find).as_ref()?;
        let args = theory.program.args_owned(call);
        let mut measures = descent.at(&mut theory.program, &args);
        measures.retain(|&measure| !theory.program.is_closed(measure));
        if measures.is_empty() { None } else { Some(Induction::Measure(measures)) }
    }

    /// Where a call that takes either of two arguments apart has another as its argument, no
    /// measure of the arguments will do: the sizes of the variables are added up instead.
    fn on_total_size(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        statement: &Statement,
    ) -> Option<Induction> {
        let terms = theory.program.subterms(statement.terms());
        let nested = terms.into_iter().find(|&term| alternates_over_call(theory, term))?;
        let mut vars = recursion_variables(theory, nested);
        vars.sort();
        vars.dedup();
        let mut sizes = Vec::new();
        for var in theory.program.vars(&vars) {
            sizes.extend(self.sizes.of(theory, tester, var, Counting::Nodes));
        }
        if sizes.len() < 2 {
            return None;
        }
        Some(Induction::Measure(vec![sum(&mut theory.program, &sizes)?]))
    }
}

/// Whether the term is like `merge (merge a b) c`: an irregular call that matches on several
/// arguments, and has a call as an argument.
fn alternates_over_call(theory: &Theory, term: Term) -> bool {
    let program = &theory.program;
    is_irregular_call(theory, term)
        && program.as_call(term).is_some_and(|fun| theory.recursion(fun).matched.len() > 1)
        && program.args(term).iter().any(|&arg| program.as_call(arg).is_some())
}
