//! Rewrites in an argument of a quantifier's predicate. The calls before and after have a Boolean
//! each, and the two are proved equal.

use equicert_kernel::logic::{Equation, Head};
use equicert_kernel::proof::Position;

use crate::logic::Entailment;
use crate::lower::tree::descent;
use crate::lower::{Lowering, Scope};
use crate::script::{Expr, Step, congruence, named};

impl Lowering<'_> {
    /// The position of the innermost call of a predicate above a position, with the equation of its
    /// Booleans. `goals` are in the order of the sides of `equation`.
    pub(super) fn under_predicate(
        &mut self,
        goals: [Equation; 2],
        at: &Position,
        equation: Expr,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Option<(Position, Expr)> {
        let certificate = self.certificate;
        let [(above, replaced), (above_other, _)] =
            goals.map(|goal| descent(certificate, goal, at));
        let depth = above.iter().rposition(|&term| self.predicate_called(term).is_some())?;
        let calls = [above[depth], above_other[depth]].map(|call| &certificate[call]);
        let Head::Call(function) = calls[0].head else { return None };
        let quantifier = self.quantifier_of(function).filter(|q| q.predicate == function)?;

        let mut facts = Vec::new();
        for call in calls {
            let decision = self.decision(quantifier, &call.args, scope)?;
            facts.extend([decision.at_each, decision.at_witness]);
        }
        let mut inner = scope.clone();
        let hole = (self.fresh("z", &mut inner), self.sort(certificate[replaced].sort));
        let (&argument, path) = at.path[depth..].split_first()?;
        let mut args = self.terms(&calls[0].args, scope);
        args[argument] =
            self.term_with(calls[0].args[argument], Some((path, &named(&hole.0))), scope);
        let same_property = congruence(hole, self.property(quantifier, args, &inner)?, equation);
        let lemma = match self.sought(quantifier) {
            Some(_) => Entailment::SameExists,
            None => Entailment::SameForall,
        };
        let same_value = self.obtain(lemma.of(facts), same_property, scope, out);
        Some((Position { right: at.right, path: at.path[..depth].to_vec() }, named(&same_value)))
    }
}
