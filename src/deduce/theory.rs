//! What holds in every context, and the questions that the rest of the prover asks of it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::embedding::Embeddings;
use super::index::RuleIndex;
use super::order::TermOrder;
use super::pool::VariablePool;
use super::recursion::{self, Recursion, Recursions};
use super::simplify::{Blocker, Simplifier};
use super::tuning::DEEPEST_REWRITE;
use super::{Context, Fresh, Implication, isolate, learn};
use crate::logic::{
    Args, Assumption, AssumptionId, Body, Equation, FunId, Origin, Program, SortId, Statement,
    Term, VarId,
};
use crate::meter::Meter;
use crate::proof::{Fact, Lemma, LemmaId, Proof};

/// A fact with what it states.
pub(super) type StatedFact = (Fact, Arc<Statement>);

/// Definitions, assumptions and lemmas.
#[derive(Clone)]
pub(crate) struct Theory {
    pub program: Program,
    pub assumptions: Vec<Assumption>,
    /// Every lemma proved, in use or not. Proofs cite them by position, so none is ever removed.
    pub lemmas: Vec<Lemma>,
    pub meter: Meter,
    pub embeddings: Embeddings,
    /// The synthesized functions that count or measure values.
    pub size_functions: Vec<FunId>,
    /// The lemmas and assumptions in use, in their simplest form, oldest first.
    pub known: Vec<StatedFact>,
    /// The known facts that rewriting applies wherever they match.
    pub always_rewrites: Vec<Fact>,
    /// How deeply a term may be rewritten inside a rewrite.
    pub deepest: u32,
    /// Whether a premise may be the validity of a derivation, which calls for inversion.
    pub has_derivations: bool,
    /// The rules of the known facts.
    pub(super) rules: RuleIndex,
    pub(super) recursions: Recursions,
    pool: VariablePool,
}

/// Which facts were in use at some time.
pub(crate) struct Rulebook {
    known: Vec<StatedFact>,
    always_rewrites: Vec<Fact>,
    rules: RuleIndex,
    embeddings: Embeddings,
}

/// Facts.
impl Theory {
    /// A theory with no function admitted and no fact in use.
    pub(crate) fn new(program: Program, assumptions: Vec<Assumption>) -> Theory {
        Theory {
            recursions: Recursions::new(&assumptions),
            program,
            assumptions,
            lemmas: Vec::new(),
            meter: Meter::new(Default::default()),
            embeddings: Embeddings::default(),
            size_functions: Vec::new(),
            known: Vec::new(),
            always_rewrites: Vec::new(),
            has_derivations: false,
            deepest: DEEPEST_REWRITE,
            rules: RuleIndex::default(),
            pool: VariablePool::default(),
        }
    }

    /// Records a proved lemma without putting it to use.
    pub(crate) fn record(&mut self, lemma: Lemma) -> LemmaId {
        self.lemmas.push(lemma);
        LemmaId::new(self.lemmas.len() - 1)
    }

    /// Makes a fact part of every later deduction, and simplifies older facts by it.
    pub(crate) fn learn(&mut self, fact: Fact, statement: &Statement) {
        learn::learn(self, fact, statement);
    }

    /// The facts now in use, for [`Theory::revert`].
    pub(crate) fn rulebook(&self) -> Rulebook {
        Rulebook {
            known: self.known.clone(),
            always_rewrites: self.always_rewrites.clone(),
            rules: self.rules.clone(),
            embeddings: self.embeddings.clone(),
        }
    }

    /// Takes later facts out of use. They stay on record, for the proofs that cite them.
    pub(crate) fn revert(&mut self, book: Rulebook) {
        self.known = book.known;
        self.always_rewrites = book.always_rewrites;
        self.rules = book.rules;
        self.embeddings = book.embeddings;
    }

    /// The assumptions and lemmas among these facts and behind them, oldest first.
    pub(crate) fn support(&self, facts: &[Fact]) -> (Vec<AssumptionId>, Vec<LemmaId>) {
        let mut assumptions = Vec::new();
        let mut lemmas = Vec::new();
        let mut seen = FxHashSet::default();
        let mut wanted = facts.to_vec();
        while let Some(fact) = wanted.pop() {
            if !seen.insert(fact) {
                continue;
            }
            match fact {
                Fact::Assumption(id) => assumptions.push(id),
                Fact::Lemma(id) => {
                    lemmas.push(id);
                    let uses = self.lemmas[id.index()].proof.uses();
                    wanted.extend(uses.iter().map(|&(used, _)| used));
                }
                _ => {}
            }
        }
        assumptions.sort();
        lemmas.sort();
        (assumptions, lemmas)
    }
}

/// Deduction.
impl Theory {
    /// A proof that the term equals its normal form. When the work allowed runs out the result
    /// is still a proof, of less.
    pub(crate) fn normalize(&mut self, context: &mut Context, term: Term) -> Proof {
        Simplifier::new(self, context).normalize(term)
    }

    /// The normal form without hypotheses.
    pub(crate) fn simplified(&mut self, term: Term) -> Term {
        self.normalize(&mut Context::default(), term).right
    }

    /// Proves a claim whose sides are normal.
    pub(crate) fn same_value(&mut self, context: &mut Context, claim: Equation) -> Option<Proof> {
        Simplifier::new(self, context).same_value(claim)
    }

    /// A context with these hypotheses.
    pub(crate) fn context_of(&mut self, premises: &[Equation]) -> Context {
        let mut context = Context::default();
        Simplifier::new(self, &mut context).assume_hypotheses(premises);
        context
    }

    /// Adds a proved equation. It is `derived` if it comes from an induction hypothesis or a
    /// lemma, not from a premise or a case.
    pub(crate) fn assume(&mut self, context: &mut Context, proof: Proof, derived: bool) {
        Simplifier::new(self, context).assume(proof, derived);
    }

    /// Adds the conclusion now if the premises hold, and otherwise as soon as they do.
    pub(crate) fn suppose(&mut self, context: &mut Context, implication: Implication) {
        Simplifier::new(self, context).suppose(implication);
    }

    /// Proofs of all the premises, or the normal form of the first that has none.
    pub(crate) fn premises_of(
        &mut self,
        context: &mut Context,
        implication: &Implication,
    ) -> Result<Vec<Proof>, Equation> {
        Simplifier::new(self, context).premises_of(implication)
    }

    /// Simplifies each known equation again by all the others, which finds what a later fact
    /// did to a condition inside an earlier one. Reports whether anything changed.
    pub(crate) fn refresh(&mut self, context: &mut Context) -> bool {
        Simplifier::new(self, context).refresh()
    }

    /// What a call in normal form is waiting for.
    pub(crate) fn blocker(&mut self, context: &mut Context, call: Term) -> Option<Blocker> {
        Simplifier::new(self, context).blocker(call)
    }

    /// Equations in normal form that together say what the claim says.
    pub(crate) fn conjuncts(&mut self, claim: Equation) -> Vec<Equation> {
        learn::conjuncts(self, claim)
    }

    /// An equation of integers with its greatest atom alone on the left, or else with nothing
    /// subtracted; a comparison with nothing subtracted; any other equation as it is.
    pub(crate) fn isolated(&mut self, claim: Equation) -> Equation {
        isolate::isolated(&mut self.program, &self.recursions, claim)
    }

    /// Whether every instance of `a` is greater than the same instance of `b`.
    pub(crate) fn always_greater(&self, a: Term, b: Term) -> bool {
        TermOrder::new(&self.program, &self.recursions).always_greater(a, b)
    }
}

/// Functions and sorts.
impl Theory {
    /// Makes the functions of these terms usable, and those that they call.
    pub(crate) fn admit(&mut self, roots: impl IntoIterator<Item = Term>) {
        let functions = self.functions_in(roots);
        recursion::admit(self, &functions);
    }

    /// What is known of a function: nothing, until it has been admitted.
    pub(crate) fn recursion(&self, fun: FunId) -> Arc<Recursion> {
        self.recursions.get(fun).cloned().unwrap_or_default()
    }

    /// The functions that the terms mention directly, outermost first.
    pub(crate) fn functions_in(&self, roots: impl IntoIterator<Item = Term>) -> Vec<FunId> {
        recursion::functions_in(&self.program, roots)
    }

    /// These admitted functions and all that they call.
    pub(crate) fn closure(&self, functions: Vec<FunId>) -> Vec<FunId> {
        self.recursions.closure(functions)
    }

    /// Whether the function only takes a field of a tuple.
    pub(crate) fn is_projection(&self, fun: FunId) -> bool {
        let Some(definition) = &self.program[fun].definition else { return false };
        let Body::Match(_, arms) = &definition.body else { return false };
        let [(_, Body::Leaf(result))] = arms[..] else { return false };
        definition.params.len() == 1 && self.program.as_var(result).is_some()
    }

    /// Whether the prover made the function up to stand for a term, not to count or to measure.
    pub(crate) fn is_invented(&self, fun: FunId) -> bool {
        self.program[fun].origin == Origin::Synthesized && !self.size_functions.contains(&fun)
    }

    /// Whether values of the sort are numbers or flags rather than containers.
    pub(crate) fn is_scalar(&self, sort: SortId) -> bool {
        recursion::is_scalar(&self.program, sort)
    }
}

/// Embeddings in the integers.
impl Theory {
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

    /// The claim that the sides stand for the same integer, where their sort counts.
    pub(crate) fn embedded(&mut self, claim: Equation) -> Option<Equation> {
        let embedding = self.embeddings.get(&self.program.sort(claim.left))?;
        Some(embedding.image(&mut self.program, claim))
    }

    /// The claim of which this is [`Theory::embedded`], or else the claim itself.
    pub(crate) fn unembedded(&self, claim: Equation) -> Equation {
        match claim.sides().map(|side| self.program.as_call(side)) {
            [Some(f), Some(g)] if f == g && self.is_embedding(f) => {
                claim.map(|side| self.program.args(side)[0])
            }
            _ => claim,
        }
    }

    /// The claim, from a proof of [`Theory::embedded`] of it.
    pub(crate) fn by_injectivity(&self, claim: Equation, image: Proof) -> Option<Proof> {
        let embedding = self.embeddings.get(&self.program.sort(claim.left))?;
        Some(embedding.by_injectivity(claim, image))
    }
}

/// Variables.
impl Theory {
    /// A supply of variables that avoids these.
    pub(crate) fn avoiding(&self, vars: &[VarId]) -> Fresh {
        self.pool.avoiding(&self.program, vars)
    }

    /// The supply's next variable of the sort.
    pub(crate) fn fresh(&mut self, supply: &mut Fresh, sort: SortId) -> VarId {
        self.pool.fresh(&mut self.program, supply, sort)
    }

    pub(crate) fn fresh_term(&mut self, supply: &mut Fresh, sort: SortId) -> Term {
        let var = self.fresh(supply, sort);
        self.program.var(var)
    }

    pub(crate) fn fresh_all(&mut self, supply: &mut Fresh, sorts: &[SortId]) -> Vec<VarId> {
        sorts.iter().map(|&sort| self.fresh(supply, sort)).collect()
    }

    /// The closed statement with its variables numbered in order of occurrence, and the
    /// variables that they replace.
    pub(crate) fn canonical(&mut self, premises: &[Equation], goal: Equation) -> (Statement, Args) {
        self.pool.canonical(&mut self.program, premises, goal)
    }
}
