//! `Permutation` as equal counts, which can be tested and which arithmetic decides.
//!
//! That takes an equality that Coq can decide, and pays only where a permutation is to be shown.
//! Otherwise it is an inductive predicate like any other.

use std::rc::Rc;

use super::formulas::prelude;
use super::mentions::globals;
use super::reduce::{apply, spine};
use super::{Instance, Outcome, Translator};
use crate::coq::dictionary::{KnownFact, SymbolKind};
use crate::coq::gallina::syntax::{Binder, Term};

const PERMUTATION: &str = "Coq.Sorting.Permutation.Permutation";
const COUNTS_LEMMA: &str = "Sorting.Permutation.Permutation_count_occ";

/// The library's decisions of equality, by the type's full name.
const DECISIONS: [(&str, &str); 3] = [
    ("Coq.Init.Datatypes.nat", "PeanoNat.Nat.eq_dec"),
    ("Coq.Init.Datatypes.bool", "Bool.bool_dec"),
    ("Coq.Numbers.BinNums.Z", "BinInt.Z.eq_dec"),
];

impl Translator<'_> {
    /// Notes whether the goal has a permutation as a premise and none in its conclusion, which
    /// calls for rule induction.
    pub(super) fn note_permutations(&mut self, claim: &Term) -> Outcome<()> {
        let mut conclusion = claim;
        while let Term::Forall(_, body) = conclusion {
            conclusion = body;
        }
        self.state.logic.derives_permutations =
            self.mentions_permutation(claim)? && !self.mentions_permutation(conclusion)?;
        Ok(())
    }

    fn mentions_permutation(&mut self, claim: &Term) -> Outcome<bool> {
        for name in globals(claim).iter().filter(|name| name.ends_with("Permutation")) {
            if &*self.global(name)?.full_name == PERMUTATION {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether this is a lemma of the library that the search has no use for beside counts.
    pub(super) fn follows_from_counts(&mut self, fact: &KnownFact) -> Outcome<bool> {
        Ok(self.state.logic.counts_permutations
            && self.mentions_permutation(&fact.claim)?
            && self.global(&fact.name)?.full_name.starts_with("Coq."))
    }

    /// The body of the instance, if it is a `Permutation` that is to be counted.
    pub(super) fn equal_counts(&mut self, instance: &Instance) -> Outcome<Option<String>> {
        let (head, [element, left, right]) = spine(&instance.applied) else { return Ok(None) };
        if self.state.logic.derives_permutations
            || self.full_name(head)?.as_deref() != Some(PERMUTATION)
        {
            return Ok(None);
        }
        let element = self.head_normal(element)?;
        let type_name = self.full_name(&element)?;
        let decision = DECISIONS.iter().find(|(ty, _)| Some(*ty) == type_name.as_deref());
        let Some(&(_, decision)) = decision else { return Ok(None) };

        let binder =
            Binder { name: self.fresh_variable("x", &instance.scope), ty: element.clone() };
        let count = |list: &Term| {
            let (decision, item) =
                (Term::Global(decision.into()), Term::Local(binder.name.clone()));
            let args = [element.clone(), decision, list.clone(), item];
            apply(Term::Global("Lists.List.count_occ".into()), &args)
        };
        let same = prelude("Logic.eq", &[prelude("Datatypes.nat", &[]), count(left), count(right)]);
        let claim = Term::Forall(Rc::new(binder), Rc::new(same));
        let Some(body) = self.attempt(|this| this.formula(&claim, &instance.scope))? else {
            return Ok(None);
        };
        let dictionary = &mut self.state.dictionary;
        dictionary.unfoldings.insert(instance.name.clone(), format!("({COUNTS_LEMMA} {decision})"));
        if let Some(symbol) = dictionary.symbols.get_mut(&instance.name) {
            symbol.kind = SymbolKind::Proposition;
        }
        self.state.logic.counts_permutations = true;
        Ok(Some(body))
    }
}
