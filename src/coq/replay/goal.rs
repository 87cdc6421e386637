//! The goal in hand, and what has been done on the way to it.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::terms::{is_closed, subterms};
use crate::coq::gallina::syntax::{Binder, Name, Term};

/// A goal of the live Coq. Its variables and hypotheses are globals in its terms.
pub(super) struct Goal {
    pub variables: Vec<Binder>,
    pub hypotheses: Vec<Binder>,
    pub claim: Term,
}

impl Goal {
    /// A claim without a context.
    pub fn bare(claim: &Term) -> Goal {
        Goal { variables: vec![], hypotheses: vec![], claim: claim.clone() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.variables.iter().chain(&self.hypotheses).any(|binder| &*binder.name == name)
    }

    /// The name of the variable that a term is.
    pub fn variable<'t>(&self, term: &'t Term) -> Option<&'t Name> {
        let Term::Global(name) = term else { return None };
        self.variables.iter().any(|binder| binder.name == *name).then_some(name)
    }

    /// The hypotheses that do not start with a quantifier.
    pub fn ground(&self) -> impl Iterator<Item = &Binder> {
        self.hypotheses.iter().filter(|hypothesis| quantified(&hypothesis.ty).is_empty())
    }

    /// The subterms without bound variables, of the claim and then of the ground hypotheses.
    pub fn terms(&self) -> Vec<&Term> {
        let roots = [&self.claim].into_iter().chain(self.ground().map(|binder| &binder.ty));
        roots.flat_map(subterms).filter(|term| is_closed(term)).collect()
    }

    pub fn fresh_names(&self) -> FreshNames {
        let all = self.variables.iter().chain(&self.hypotheses);
        let mut taken: Vec<String> = all.map(|binder| binder.name.to_string()).collect();
        let globals = subterms(&self.claim).into_iter().filter_map(|term| match term {
            Term::Global(name) => Some(name.to_string()),
            _ => None,
        });
        taken.extend(globals);
        FreshNames { taken }
    }
}

/// The variables that a statement quantifies over before its first premise.
pub(super) fn quantified(statement: &Term) -> Vec<&Binder> {
    let (mut found, mut rest) = (vec![], statement);
    while let Term::Forall(binder, body) = rest {
        if &*binder.name == "_" {
            break;
        }
        found.push(&**binder);
        rest = body;
    }
    found
}

/// Gives out identifiers that a goal does not use.
pub(super) struct FreshNames {
    taken: Vec<String>,
}

impl FreshNames {
    pub fn take(&mut self, wanted: &str) -> String {
        let wanted = identifier(wanted);
        let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut name = wanted.clone();
        let mut number = 0;
        while self.taken.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.push(name.clone());
        name
    }

    /// The pattern `[a b | c]` for these fields of each constructor.
    pub fn pattern(&mut self, cases: &[Vec<String>]) -> String {
        let cases: Vec<String> = cases
            .iter()
            .map(|fields| fields.iter().map(|name| self.take(name)).collect::<Vec<_>>().join(" "))
            .collect();
        format!("[{}]", cases.join(" | ").trim())
    }
}

/// The nearest identifier to a name.
pub(super) fn identifier(name: &str) -> String {
    let kept: String = name.chars().filter(|&c| c.is_alphanumeric() || "_'".contains(c)).collect();
    let is_keyword = ["as", "at", "in", "if", "fun", "fix", "end", "let"].contains(&&*kept);
    if kept.starts_with(char::is_alphabetic) && !is_keyword { kept } else { "x".to_owned() }
}

/// How quantified equations are used. A proof is tried in each way in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    /// Rewrite with them, in the certificate's direction.
    Rewrite,
    /// Add their instances as hypotheses, which loses nothing.
    Instantiate,
}

/// The history of one branch of a proof, which keeps it from going round in circles.
#[derive(Clone)]
pub(super) struct Branch {
    pub strategy: Strategy,
    /// How many tactics lie on it.
    pub length: usize,
    /// How many of those may have made a true goal false.
    pub guesses: usize,
    /// How many times it has forked.
    pub forks: usize,
    counts: HashMap<u64, usize>,
}

impl Branch {
    pub fn new(strategy: Strategy) -> Branch {
        Branch { strategy, length: 0, guesses: 0, forks: 0, counts: HashMap::new() }
    }

    fn count(&mut self, action: impl Hash) -> &mut usize {
        let mut hasher = DefaultHasher::new();
        action.hash(&mut hasher);
        self.counts.entry(hasher.finish()).or_default()
    }

    /// Whether an action has been recorded fewer than `limit` times.
    pub fn is_below(&mut self, action: impl Hash, limit: usize) -> bool {
        *self.count(action) < limit
    }

    /// Records an action, and tells whether it stays within the limit.
    pub fn allows(&mut self, action: impl Hash, limit: usize) -> bool {
        let count = self.count(action);
        *count += 1;
        *count <= limit
    }

    /// Records an action, and tells whether it is new.
    pub fn is_first(&mut self, action: impl Hash) -> bool {
        self.allows(action, 1)
    }
}
