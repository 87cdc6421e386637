//! The rules that lemmas and assumptions give, found by the root of their trigger.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::rule::{Kind, Rule};
use crate::logic::{Head, Program};
use crate::proof::Fact;

/// Each list is oldest first, and shared so that a copy of the index is cheap.
type ByHead = FxHashMap<Head, Arc<Vec<Rule>>>;

#[derive(Clone, Default)]
pub(super) struct RuleIndex {
    rewrites: ByHead,
    bounds: ByHead,
}

impl RuleIndex {
    /// The rules that may rewrite a term with this root.
    pub(super) fn rewrites(&self, head: Head) -> &[Rule] {
        self.rewrites.get(&head).map_or(&[], |rules| rules.as_slice())
    }

    /// The rules that may bound an atom with this root.
    pub(super) fn bounds(&self, head: Head) -> &[Rule] {
        self.bounds.get(&head).map_or(&[], |rules| rules.as_slice())
    }

    pub(super) fn add(&mut self, program: &Program, rule: Rule) {
        let table = if rule.kind == Kind::Bound { &mut self.bounds } else { &mut self.rewrites };
        let rules = table.entry(program.head(rule.trigger)).or_default();
        Arc::make_mut(rules).push(rule);
    }

    /// Removes every rule that came from the fact.
    pub(super) fn remove(&mut self, fact: Fact) {
        for rules in self.rewrites.values_mut().chain(self.bounds.values_mut()) {
            // Looking first spares copying a shared list that does not change.
            if rules.iter().any(|rule| rule.fact == fact) {
                Arc::make_mut(rules).retain(|rule| rule.fact != fact);
            }
        }
    }
}
