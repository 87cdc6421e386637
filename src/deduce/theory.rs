//! Everything that is known to hold in every context: definitions, assumptions and lemmas.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Meter;
use super::pool::Pool;
use super::recursion::Recursion;
use super::rule::Rule;
use crate::logic::{Assumption, AssumptionId, FunId, Head, Program, SortId, Statement};
use crate::proof::{Fact, Lemma, LemmaId};

/// Rules by the root of their trigger. A list is shared so that it can be read while terms are
/// being built.
#[derive(Default)]
pub(super) struct Index(FxHashMap<Head, Rc<Vec<Rule>>>);

impl Index {
    pub(super) fn get(&self, head: Head) -> Option<Rc<Vec<Rule>>> {
        self.0.get(&head).cloned()
    }

    pub(super) fn add(&mut self, program: &Program, rule: Rule) {
        Rc::make_mut(self.0.entry(program.head(rule.trigger)).or_default()).push(rule);
    }

    pub(super) fn remove(&mut self, fact: Fact) {
        for rules in self.0.values_mut().filter(|rules| rules.iter().any(|rule| rule.fact == fact))
        {
            Rc::make_mut(rules).retain(|rule| rule.fact != fact);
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

pub(crate) struct Theory {
    pub program: Program,
    pub assumptions: Vec<Assumption>,
    pub lemmas: Vec<Lemma>,
    pub meter: Meter,
    pub embeddings: FxHashMap<SortId, Embedding>,
    /// The synthesized functions that count or measure values.
    pub yardsticks: Vec<FunId>,
    /// The lemmas and assumptions in use, in their simplest form, oldest first.
    pub known: Vec<(Fact, Rc<Statement>)>,
    /// The known facts that rewriting applies wherever they match.
    pub always_rewrites: Vec<Fact>,
    /// How deeply a term may be rewritten inside a rewrite.
    pub deepest: u32,
    pub(super) equations_of: FxHashMap<FunId, Vec<AssumptionId>>,
    pub(super) recursions: Vec<Option<Rc<Recursion>>>,
    pub(super) rewrites: Index,
    pub(super) bounds: Index,
    pub(super) pool: Pool,
    pub(super) admitted: usize,
    pub(super) depth: u32,
    pub(super) premise_depth: u32,
}

impl Theory {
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
            meter: Meter::new(None),
            embeddings: FxHashMap::default(),
            yardsticks: Vec::new(),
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
