//! The growing tables of a certificate. The rest of the kernel relies on two invariants:
//!
//! - Every term is well sorted. [`Store::build`] checks it. Each other caller of
//!   [`Store::intern`] exchanges arguments for terms of the same sorts, or is a reduction that says
//!   why the term it makes is well sorted.
//! - Every term and every function sort is stored once, so comparing ids compares terms and sorts.
//!
//! The store also counts work and memory. The amounts charged throughout the kernel are rough
//! costs, on which no proof rests. They decide which certificates fit the limits, so raising one
//! can refuse a certificate that an earlier release accepts.

mod sorts;
mod substitution;

use std::collections::HashMap;

use num_bigint::BigInt;

use crate::certificate::Certificate;
use crate::limits::Limit;
use crate::logic::{CtorId, Equation, Head, Op, SortId, Term, TermId, VarId, Variable};
use crate::rejection::{Requirement, Result, same_count};
use sorts::SortIndex;
pub(crate) use substitution::Substitution;

/// Roughly what a term takes in all the tables that know it, besides its lists.
const WORDS_PER_TERM: usize = 32;

/// What a statement takes, besides its lists.
pub(crate) const WORDS_PER_STATEMENT: usize = 8;

pub(crate) const WORDS_PER_EQUATION: usize = 2;

pub(crate) const BITS_PER_WORD: usize = 64;

pub(crate) struct Store {
    pub cert: Certificate,
    sorts: SortIndex,
    /// The term of each variable, by the variable's id.
    variable_terms: Vec<TermId>,
    /// The shape of each term, by the term's id.
    shapes: Vec<Shape>,
    term_ids: HashMap<Term, TermId>,
    work: usize,
    space: usize,
}

/// What is computed once about a term.
struct Shape {
    depth: usize,
    /// In the order of their ids, without repeats.
    variables: Box<[VarId]>,
}

impl Store {
    /// The tables with only what is built in.
    pub fn new() -> Result<Store> {
        let mut store = Store {
            cert: Certificate::empty(),
            sorts: SortIndex::default(),
            variable_terms: vec![],
            shapes: vec![],
            term_ids: HashMap::new(),
            work: 0,
            space: 0,
        };
        // In this order they get the ids `TermId::TRUE` and `TermId::FALSE`.
        store.build(Head::Ctor(CtorId::TRUE), vec![])?;
        store.build(Head::Ctor(CtorId::FALSE), vec![])?;
        Ok(store)
    }

    /// Accounts for work.
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.work = self.work.saturating_add(units);
        Limit::Work.allow(self.work)
    }

    /// Accounts for memory.
    pub fn keep(&mut self, words: usize) -> Result<()> {
        self.space = self.space.saturating_add(words);
        Limit::Space.allow(self.space)
    }

    pub fn add_variable(&mut self, name: String, sort: SortId) -> Result<VarId> {
        let id = VarId(self.cert.variables.len());
        self.cert.variables.push(Variable { name, sort });
        let term = self.build(Head::Var(id), vec![])?;
        self.variable_terms.push(term);
        Ok(id)
    }

    /// A variable as a term.
    pub fn variable(&self, var: VarId) -> TermId {
        self.variable_terms[var.index()]
    }

    pub fn variables(&self, vars: &[VarId]) -> Vec<TermId> {
        vars.iter().map(|&var| self.variable(var)).collect()
    }

    /// The variables that a term mentions, in the order of their ids.
    pub fn free_variables(&self, term: TermId) -> &[VarId] {
        &self.shapes[term.index()].variables
    }

    pub fn mentions(&self, term: TermId, var: VarId) -> bool {
        self.free_variables(term).binary_search(&var).is_ok()
    }

    /// Demands that a term mentions only the variables that `in_scope` admits.
    pub fn demand_scope(&mut self, term: TermId, in_scope: impl Fn(VarId) -> bool) -> Result<()> {
        self.spend(1 + self.free_variables(term).len())?;
        for &var in self.free_variables(term) {
            Requirement::InScope.demand(in_scope(var), || &self.cert[var].name)?;
        }
        Ok(())
    }

    pub fn integer(&mut self, value: impl Into<BigInt>) -> Result<TermId> {
        self.build(Head::Int(value.into()), vec![])
    }

    pub fn op(&mut self, op: Op, args: &[TermId]) -> Result<TermId> {
        self.build(Head::Op(op), args.to_vec())
    }

    /// The equation `(op a b) = true`.
    pub fn holds(&mut self, op: Op, a: TermId, b: TermId) -> Result<Equation> {
        Ok(Equation::new(self.op(op, &[a, b])?, TermId::TRUE))
    }

    /// Each constructor of a term's sort, applied to the variables given for it. No constructor
    /// may be left out: this is what makes matches, case splits and inductions exhaustive.
    pub fn patterns(&mut self, term: TermId, cases: &[Vec<VarId>]) -> Result<Vec<TermId>> {
        let ctors = self.ctors(self.cert[term].sort)?.to_vec();
        same_count("the number of cases", ctors.len(), cases.len())?;
        let mut patterns = vec![];
        for (ctor, fields) in ctors.into_iter().zip(cases) {
            patterns.push(self.build(Head::Ctor(ctor), self.variables(fields))?);
        }
        Ok(patterns)
    }

    /// Makes a term, if it is well sorted.
    pub fn build(&mut self, head: Head, args: Vec<TermId>) -> Result<TermId> {
        let sort = self.infer_sort(&head, &args)?;
        self.intern(Term { head, args, sort })
    }

    /// The id of a term, which is stored if it is new. The caller must know it to be well sorted.
    pub fn intern(&mut self, term: Term) -> Result<TermId> {
        let bits = match &term.head {
            Head::Int(value) => value.bits() as usize,
            _ => 0,
        };
        Limit::NumberBits.allow(bits)?;
        let size = term.args.len() + bits / BITS_PER_WORD;
        self.spend(2 + size)?;
        if let Some(&known) = self.term_ids.get(&term) {
            return Ok(known);
        }

        // Every recursion over a term relies on this bound for its stack.
        let deepest = term.args.iter().map(|arg| self.shapes[arg.index()].depth).max();
        let depth = 1 + deepest.unwrap_or(0);
        Limit::TermDepth.allow(depth)?;
        let inherited: usize = term.args.iter().map(|&arg| self.free_variables(arg).len()).sum();
        self.keep(WORDS_PER_TERM + 2 * size + inherited)?;

        let id = TermId(self.cert.terms.len());
        self.shapes.push(Shape { depth, variables: self.collect_variables(&term) });
        self.cert.terms.push(term.clone());
        self.term_ids.insert(term, id);
        Ok(id)
    }

    fn collect_variables(&self, term: &Term) -> Box<[VarId]> {
        let mut variables = vec![];
        if let Head::Var(var) = term.head {
            variables.push(var);
        }
        for &arg in &term.args {
            variables.extend_from_slice(self.free_variables(arg));
        }
        variables.sort_unstable();
        variables.dedup();
        variables.into()
    }
}
