//! What a statement *reaches*: all that it mentions, directly or through datatypes, definitions
//! and the items that justify functions.

use std::collections::HashSet;

use crate::certificate::Certificate;
use crate::justification::Item;
use crate::logic::{FunId, Head, Sort, SortId, Statement, TermId};
use crate::proof::Fact;
use crate::read::Script;
use crate::rejection::Result;
use crate::store::Store;

/// Roughly what it costs to look a mention up in a set.
const WORK_PER_MENTION: usize = 4;

/// Something that is mentioned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Mention {
    Term(TermId),
    Function(FunId),
    Sort(SortId),
    Item(Item),
}

/// A set of mentions. Add some, follow them, and only then ask what it holds.
#[derive(Default)]
pub(crate) struct Reach {
    pending: Vec<Mention>,
    seen: HashSet<Mention>,
    /// The functions, in the order in which they were met.
    pub functions: Vec<FunId>,
    /// The items, in the order in which they were met.
    pub items: Vec<Item>,
}

impl Reach {
    /// Starts from what a verdict speaks of: the goal's statement and the plain assumptions.
    pub fn from_claims(cert: &Certificate) -> Reach {
        let mut reach = Reach::default();
        reach.add_statement(cert, &cert.goal.statement);
        for id in cert.assumptions().filter(|&id| !cert.is_justified(id)) {
            reach.add_statement(cert, &cert[id].statement);
        }
        reach
    }

    pub fn add(&mut self, mention: Mention) {
        self.pending.push(mention);
    }

    pub fn add_terms(&mut self, terms: impl IntoIterator<Item = TermId>) {
        self.pending.extend(terms.into_iter().map(Mention::Term));
    }

    pub fn add_statement(&mut self, cert: &Certificate, statement: &Statement) {
        self.pending.extend(statement.vars.iter().map(|&var| Mention::Sort(cert[var].sort)));
        self.add_terms(statement.sides());
    }

    /// Adds the terms of a proof, and the definitions and assumptions that it cites itself.
    pub fn add_script(&mut self, cert: &Certificate, script: &Script) {
        self.add_terms(script.terms.iter().copied());
        let facts: HashSet<Fact> = script.rules.iter().filter_map(|rule| rule.fact()).collect();
        for fact in facts {
            match fact {
                Fact::Equation(function, _) => self.add(Mention::Function(function)),
                Fact::Assumption(id) => self.add_statement(cert, &cert[id].statement),
                Fact::Lemma(_) | Fact::Hypothesis(_) | Fact::Law(_) => {}
            }
        }
    }

    pub fn contains(&self, mention: Mention) -> bool {
        self.seen.contains(&mention)
    }

    /// Follows all that was added, and returns the work done. Nothing is visited twice.
    pub fn follow(&mut self, cert: &Certificate) -> usize {
        let mut work = 0;
        while let Some(mention) = self.pending.pop() {
            work += WORK_PER_MENTION;
            if self.seen.insert(mention) {
                self.visit(cert, mention);
                // A constructor without fields adds no mention, yet it takes a look.
                if let Mention::Sort(id) = mention
                    && let Sort::Data { ctors, .. } = &cert[id]
                {
                    work += WORK_PER_MENTION * ctors.len();
                }
            }
        }
        work
    }

    /// Follows all that was added, and counts that against the limits.
    pub fn follow_counted(&mut self, store: &mut Store) -> Result<()> {
        let work = self.follow(&store.cert);
        store.spend(work)
    }

    /// Adds what one thing mentions directly.
    fn visit(&mut self, cert: &Certificate, mention: Mention) {
        match mention {
            Mention::Term(id) => {
                self.add(Mention::Sort(cert[id].sort));
                self.add_terms(cert[id].args.iter().copied());
                if let Head::Call(function) | Head::Partial(function) = cert[id].head {
                    self.add(Mention::Function(function));
                }
            }
            // The term that mentions a function has brought in the sorts of its signature, and
            // the equations have every term of its body.
            Mention::Function(id) => {
                self.functions.push(id);
                for equation in cert[id].equations() {
                    self.add_statement(cert, equation);
                }
                self.pending.extend(cert.justifiers.get(&id).copied().map(Mention::Item));
            }
            Mention::Item(item) => {
                self.items.push(item);
                for id in cert.meaning_of(item) {
                    self.add_statement(cert, &cert[id].statement);
                }
            }
            Mention::Sort(id) => match &cert[id] {
                Sort::Int | Sort::Unknown(_) => {}
                Sort::Data { ctors, .. } => {
                    let fields = ctors.iter().flat_map(|&ctor| &cert[ctor].fields);
                    self.pending.extend(fields.copied().map(Mention::Sort));
                }
                Sort::Function(params, result) => {
                    self.pending.extend(params.iter().chain([result]).copied().map(Mention::Sort));
                }
            },
        }
    }
}
