//! The calls inside a `total` group, each with the conditions under which its value matters.

use std::collections::{HashMap, HashSet};

use crate::logic::{Equation, FunId, Head, Op, TermId};
use crate::reach::{Mention, Reach};
use crate::rejection::Result;
use crate::store::{Store, WORDS_PER_EQUATION};

/// Roughly what an [`Occurrence`] takes in a set, besides its conditions.
const WORDS_PER_OCCURRENCE: usize = 8;

/// A subterm. If one of the conditions fails, the whole term's value does not depend on it there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Occurrence {
    pub term: TermId,
    pub conditions: Vec<Equation>,
}

pub(super) struct CallFinder {
    /// The position of each member in the group.
    members: HashMap<FunId, usize>,
    /// For each term scanned, whether it has a call of a member.
    has_call: HashMap<TermId, bool>,
}

impl CallFinder {
    pub fn new(members: &[FunId]) -> CallFinder {
        CallFinder { members: members.iter().copied().zip(0..).collect(), has_call: HashMap::new() }
    }

    /// The position of the member that a term is a full call of.
    pub fn callee(&self, store: &Store, term: TermId) -> Option<usize> {
        let Head::Call(function) = store.cert[term].head else { return None };
        self.members.get(&function).copied()
    }

    /// Whether a term has a full call of a member. Every other mention of a function goes to
    /// `others`, a member's partial application too: that could be completed anywhere.
    pub fn scan(&mut self, store: &mut Store, term: TermId, others: &mut Reach) -> Result<bool> {
        store.spend(2)?;
        if let Some(&known) = self.has_call.get(&term) {
            return Ok(known);
        }
        let mut found = self.callee(store, term).is_some();
        if !found && let Head::Call(function) | Head::Partial(function) = store.cert[term].head {
            others.add(Mention::Function(function));
        }
        for arg in store.cert[term].args.clone() {
            found |= self.scan(store, arg, others)?;
        }
        self.has_call.insert(term, found);
        Ok(found)
    }

    /// The calls in a term, in prefix order and without repeats.
    pub fn calls(
        &mut self,
        store: &mut Store,
        term: TermId,
        others: &mut Reach,
    ) -> Result<Vec<Occurrence>> {
        let mut calls = vec![];
        let mut seen = HashSet::new();
        let mut pending = vec![Occurrence { term, conditions: vec![] }];
        while let Some(next) = pending.pop() {
            if !self.scan(store, next.term, others)? || !seen.insert(next.clone()) {
                continue;
            }
            let node = store.cert[next.term].clone();
            let words = WORDS_PER_OCCURRENCE + WORDS_PER_EQUATION * next.conditions.len();
            store.keep(words.saturating_mul(node.args.len()))?;
            for (position, &term) in node.args.iter().enumerate().rev() {
                let mut conditions = next.conditions.clone();
                if let Some(value) = needed_when(&node.head, position) {
                    conditions.push(Equation::new(node.args[0], value));
                }
                pending.push(Occurrence { term, conditions });
            }
            if self.callee(store, next.term).is_some() {
                calls.push(next);
            }
        }
        Ok(calls)
    }
}

/// The value that the first argument must have for the one at `position` to matter.
fn needed_when(head: &Head, position: usize) -> Option<TermId> {
    match (head, position) {
        (Head::Op(Op::Ite | Op::And), 1) => Some(TermId::TRUE),
        (Head::Op(Op::Ite), 2) | (Head::Op(Op::Or), 1) => Some(TermId::FALSE),
        _ => None,
    }
}
