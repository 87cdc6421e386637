//! Everything that is known to hold in every context: definitions, assumptions and lemmas.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::Pool;
use super::recursion::Recursion;
use super::rule::Rule;
use crate::logic::{
    Assumption, AssumptionId, Body, Definition, FunId, Head, Program, SortId, Statement, Term,
};
use crate::meter::Meter;
use crate::proof::{Fact, Lemma, LemmaId};

/// Rules by the root of their trigger. A list is shared so that it can be read while terms are
/// being built.
#[derive(Clone, Default)]
pub(super) struct Index(FxHashMap<Head, Arc<Vec<Rule>>>);

impl Index {
    pub(super) fn get(&self, head: Head) -> Option<Arc<Vec<Rule>>> {
        self.0.get(&head).cloned()
    }

    pub(super) fn add(&mut self, program: &Program, rule: Rule) {
        Arc::make_mut(self.0.entry(program.head(rule.trigger)).or_default()).push(rule);
    }

    pub(super) fn remove(&mut self, fact: Fact) {
        for rules in self.0.values_mut().filter(|rules| rules.iter().any(|rule| rule.fact == fact))
        {
            Arc::make_mut(rules).retain(|rule| rule.fact != fact);
        }
    }
}

/// An injective map from a datatype to the integers.
#[derive(Clone, Copy)]
pub(crate) struct Embedding {
    pub function: FunId,
    /// `function a = function b => a = b`, over `a` and `b` in that order.
    pub injective: LemmaId,
}

#[derive(Clone)]
pub(crate) struct Theory {
    pub program: Program,
    pub assumptions: Vec<Assumption>,
    pub lemmas: Vec<Lemma>,
    pub meter: Meter,
    pub embeddings: FxHashMap<SortId, Embedding>,
    /// The synthesized functions that count or measure values.
    pub size_functions: Vec<FunId>,
    /// The lemmas and assumptions in use, in their simplest form, oldest first.
    pub known: Vec<(Fact, Arc<Statement>)>,
    /// The known facts that rewriting applies wherever they match.
    pub always_rewrites: Vec<Fact>,
    /// How deeply a term may be rewritten inside a rewrite.
    pub deepest: u32,
    pub(super) equations_of: FxHashMap<FunId, Vec<AssumptionId>>,
    pub(super) recursions: Vec<Option<Arc<Recursion>>>,
    pub(super) rewrites: Index,
    pub(super) bounds: Index,
    pub(super) pool: Pool,
    pub(super) admitted: usize,
    pub(super) depth: u32,
    pub(super) premise_depth: u32,
    pub(super) monomial_depth: u32,
}

/// Which facts were in use at some time.
pub(crate) struct Rulebook {
    known: Vec<(Fact, Arc<Statement>)>,
    always_rewrites: Vec<Fact>,
    rewrites: Index,
    bounds: Index,
    embeddings: FxHashMap<SortId, Embedding>,
}

impl Theory {
    pub(crate) fn rulebook(&self) -> Rulebook {
        Rulebook {
            known: self.known.clone(),
            always_rewrites: self.always_rewrites.clone(),
            rewrites: self.rewrites.clone(),
            bounds: self.bounds.clone(),
            embeddings: self.embeddings.clone(),
        }
    }

    /// Takes later facts out of use. They stay on record, for the proofs that cite them.
    pub(crate) fn revert(&mut self, book: Rulebook) {
        (self.known, self.always_rewrites) = (book.known, book.always_rewrites);
        (self.rewrites, self.bounds, self.embeddings) =
            (book.rewrites, book.bounds, book.embeddings);
    }

    /// The term itself if it is an integer, and the integer that it stands for if its sort counts.
    pub(crate) fn as_number(&mut self, term: Term) -> Option<Term> {
        match self.program.sort(term) {
            SortId::INT => Some(term),
            sort => Some(self.program.call(self.embeddings.get(&sort)?.function, &[term])),
        }
    }

    pub(crate) fn is_embedding(&self, fun: FunId) -> bool {
        self.embeddings.values().any(|embedding| embedding.function == fun)
    }

    /// Whether the function only takes a field of a tuple.
    pub(crate) fn is_projection(&self, fun: FunId) -> bool {
        let Some(Definition { body: Body::Match(_, arms), params, .. }) =
            &self.program[fun].definition
        else {
            return false;
        };
        params.len() == 1
            && matches!(arms[..], [(_, Body::Leaf(leaf))] if self.program.as_var(leaf).is_some())
    }

    pub(crate) fn new(program: Program, assumptions: Vec<Assumption>) -> Theory {
        let mut equations_of: FxHashMap<FunId, Vec<AssumptionId>> = FxHashMap::default();
        for (at, assumption) in assumptions.iter().enumerate() {
            if let Some(fun) = assumption.defines {
                equations_of.entry(fun).or_default().push(AssumptionId::new(at));
            }
        }
        Theory {
            program,
            assumptions,
            lemmas: Vec::new(),
            meter: Meter::new(Default::default()),
            embeddings: FxHashMap::default(),
            size_functions: Vec::new(),
            known: Vec::new(),
            always_rewrites: Vec::new(),
            deepest: 400,
            equations_of,
            recursions: Vec::new(),
            rewrites: Index::default(),
            bounds: Index::default(),
            pool: Pool::default(),
            admitted: 0,
            depth: 0,
            premise_depth: 0,
            monomial_depth: 0,
        }
    }

    /// The assumptions and lemmas among these facts and behind them, oldest first.
    pub(crate) fn support(&self, facts: &[Fact]) -> (Vec<AssumptionId>, Vec<LemmaId>) {
        let (mut seen, mut assumptions, mut lemmas) =
            (FxHashSet::default(), Vec::new(), Vec::new());
        let mut wanted = facts.to_vec();
        while let Some(fact) = wanted.pop() {
            match fact {
                _ if !seen.insert(fact) => {}
                Fact::Assumption(id) => assumptions.push(id),
                Fact::Lemma(id) => {
                    lemmas.push(id);
                    wanted.extend(self.lemmas[id.index()].proof.uses().iter().map(|used| used.0));
                }
                _ => {}
            }
        }
        assumptions.sort();
        lemmas.sort();
        (assumptions, lemmas)
    }

    /// Records a proved lemma without putting it to use.
    pub(crate) fn record(&mut self, lemma: Lemma) -> LemmaId {
        self.lemmas.push(lemma);
        LemmaId::new(self.lemmas.len() - 1)
    }
}
