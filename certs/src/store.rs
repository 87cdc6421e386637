//! The growing tables of a certificate. Every term in them is well sorted and stored once.

use std::collections::hash_map::{Entry, HashMap};
use std::hash::BuildHasher;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::certificate::Certificate;
use crate::limits::Limit;
use crate::logic::*;
use crate::rejection::{Requirement, Result, entry, mismatch, same_count};

/// Roughly what a term takes in all the tables that know it, besides its lists.
const WORDS_PER_TERM: usize = 24;

/// Maps variables to terms. Applying it adds each term visited, so sharing costs nothing.
pub(crate) type Substitution = HashMap<TermId, TermId>;

pub(crate) struct Store {
    pub cert: Certificate,
    /// For each sort, whether its values can hold a function.
    holds_function: Vec<bool>,
    /// For each sort, the first sort of its group.
    groups: Vec<SortId>,
    function_sorts: HashMap<Sort, SortId>,
    variable_terms: Vec<TermId>,
    /// For each term, its depth and its variables in order.
    shapes: Vec<(usize, Rc<[VarId]>)>,
    no_variables: Rc<[VarId]>,
    /// Terms by a randomly keyed hash. On a collision the later term takes the next key.
    term_ids: HashMap<u64, TermId>,
    work: usize,
    space: usize,
}

impl Store {
    pub fn new() -> Result<Store> {
        let mut store = Store {
            cert: Certificate::empty(),
            holds_function: vec![false; 2],
            groups: vec![SortId::BOOL, SortId::INT],
            function_sorts: HashMap::new(),
            variable_terms: vec![],
            shapes: vec![],
            no_variables: Rc::new([]),
            term_ids: HashMap::with_capacity(128),
            work: 0,
            space: 0,
        };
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

    /// Adds a sort to the group that starts at `group`, or to one of its own.
    pub fn add_sort(&mut self, sort: Sort, group: Option<SortId>) -> SortId {
        let id = SortId(self.cert.sorts.len());
        self.holds_function.push(matches!(sort, Sort::Function(..)));
        self.groups.push(group.unwrap_or(id));
        self.cert.sorts.push(sort);
        id
    }

    /// Ends the declaration of a group, once its constructors are known.
    pub fn close_group(&mut self, group: Vec<SortId>) {
        let ctors = group.iter().flat_map(|&sort| self.ctors(sort).unwrap_or_default());
        let holds = ctors.flat_map(|&c| &self.cert[c].fields).any(|s| self.holds_function[s.0]);
        group.iter().for_each(|sort| self.holds_function[sort.0] = holds);
        self.cert.sort_groups.push(group);
    }

    pub fn group(&self, sort: SortId) -> SortId {
        self.groups[sort.0]
    }

    pub fn function_sort(&mut self, params: Vec<SortId>, result: SortId) -> Result<SortId> {
        self.keep(2 * params.len())?;
        let sort = Sort::Function(params, result);
        if let Some(&id) = self.function_sorts.get(&sort) {
            return Ok(id);
        }
        let id = self.add_sort(sort.clone(), None);
        self.function_sorts.insert(sort, id);
        Ok(id)
    }

    pub fn ctors(&self, sort: SortId) -> Result<&[CtorId]> {
        match &self.cert[sort] {
            Sort::Data { ctors, .. } => Ok(ctors),
            _ => Err(Requirement::Datatype.unmet(self.cert.show_sort(sort))),
        }
    }

    pub fn add_variable(&mut self, name: String, sort: SortId) -> Result<VarId> {
        let id = VarId(self.cert.variables.len());
        self.cert.variables.push(Variable { name, sort });
        let term = self.build(Head::Var(id), vec![])?;
        self.variable_terms.push(term);
        Ok(id)
    }

    pub fn variable(&self, var: VarId) -> TermId {
        self.variable_terms[var.0]
    }

    pub fn variables(&self, vars: &[VarId]) -> Vec<TermId> {
        vars.iter().map(|&var| self.variable(var)).collect()
    }

    /// The variables that a term mentions, in the order of their ids.
    pub fn free(&self, term: TermId) -> &[VarId] {
        &self.shapes[term.0].1
    }

    /// Demands that a term mentions only the variables that `in_scope` admits.
    pub fn scoped(&mut self, term: TermId, in_scope: impl Fn(VarId) -> bool) -> Result<()> {
        self.spend(1 + self.free(term).len())?;
        match self.free(term).iter().find(|&&var| !in_scope(var)) {
            Some(&var) => Err(Requirement::InScope.unmet(&self.cert[var].name)),
            None => Ok(()),
        }
    }

    pub fn integer(&mut self, value: impl Into<BigInt>) -> Result<TermId> {
        self.build(Head::Int(value.into()), vec![])
    }

    pub fn op(&mut self, op: Op, args: &[TermId]) -> Result<TermId> {
        self.build(Head::Op(op), args.to_vec())
    }

    /// The claim that a comparison is `true`.
    pub fn holds(&mut self, op: Op, a: TermId, b: TermId) -> Result<Equation> {
        Ok(Equation::new(self.op(op, &[a, b])?, TermId::TRUE))
    }

    /// Each constructor of a term's sort, applied to the variables given for it.
    pub fn patterns<'a>(
        &mut self,
        term: TermId,
        cases: impl ExactSizeIterator<Item = &'a Vec<VarId>>,
    ) -> Result<Vec<TermId>> {
        let ctors = self.ctors(self.cert[term].sort)?.to_vec();
        same_count("the number of cases", ctors.len(), cases.len())?;
        let cases = ctors.into_iter().zip(cases);
        cases.map(|(ctor, fields)| self.build(Head::Ctor(ctor), self.variables(fields))).collect()
    }

    /// Makes a term, if it is well sorted.
    pub fn build(&mut self, head: Head, args: Vec<TermId>) -> Result<TermId> {
        let sort = match head {
            Head::Var(var) => self.cert[var].sort,
            Head::Int(_) => SortId::INT,
            Head::Ctor(c) => self.fits(&self.cert[c].fields, &args).map(|()| self.cert[c].sort)?,
            Head::Call(f) => {
                self.fits(&self.cert[f].params, &args).map(|()| self.cert[f].result)?
            }
            Head::Partial(f) => {
                let Function { params, result, .. } = &self.cert[f];
                entry("parameter", params, args.len())?;
                let (given, missing) = params.split_at(args.len());
                self.fits(given, &args)?;
                self.function_sort(missing.to_vec(), *result)?
            }
            Head::Op(op) => self.result_sort(op, &args)?,
        };
        self.intern(Term { head, args, sort })
    }

    fn result_sort(&self, op: Op, args: &[TermId]) -> Result<SortId> {
        const INT: SortId = SortId::INT;
        const BOOL: SortId = SortId::BOOL;
        let sort_of = |index| entry("argument", args, index).map(|&arg| self.cert[arg].sort);
        let signature = |params: &[SortId], result| self.fits(params, args).map(|()| result);
        match op {
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => signature(&[INT, INT], INT),
            Op::Neg => signature(&[INT], INT),
            Op::Le | Op::Lt => signature(&[INT, INT], BOOL),
            Op::Not => signature(&[BOOL], BOOL),
            Op::And | Op::Or => signature(&[BOOL, BOOL], BOOL),
            Op::Ite => sort_of(1).and_then(|sort| signature(&[BOOL, sort, sort], sort)),
            Op::Eq => {
                let sort = sort_of(0)?;
                let comparable = !self.holds_function[sort.0];
                Requirement::Comparable.demand(comparable, || self.cert.show_sort(sort))?;
                signature(&[sort, sort], BOOL)
            }
            Op::Apply => match &self.cert[sort_of(0)?] {
                Sort::Function(params, result) => self.fits(params, &args[1..]).map(|()| *result),
                _ => Err(Requirement::FunctionSort.unmet(self.cert.show_sort(sort_of(0)?))),
            },
        }
    }

    /// Demands that there is one term of each sort.
    pub fn fits(&self, sorts: &[SortId], terms: &[TermId]) -> Result<()> {
        same_count("the number of terms", sorts.len(), terms.len())?;
        let cert = &self.cert;
        match sorts.iter().zip(terms).find(|&(&sort, &term)| cert[term].sort != sort) {
            None => Ok(()),
            Some((&sort, &term)) => {
                let found =
                    format!("{} : {}", cert.show_term(term), cert.show_sort(cert[term].sort));
                Err(mismatch("the sort of a term", cert.show_sort(sort), found))
            }
        }
    }

    /// Stores a term that is known to be well sorted.
    pub fn intern(&mut self, term: Term) -> Result<TermId> {
        let bits = if let Head::Int(value) = &term.head { value.bits() as usize } else { 0 };
        Limit::NumberBits.allow(bits)?;
        let size = term.args.len() + bits / 64;
        self.spend(2 + size)?;
        let id = TermId(self.cert.terms.len());
        let mut key = self.term_ids.hasher().hash_one(&term);
        loop {
            match self.term_ids.entry(key) {
                Entry::Occupied(old) if self.cert[*old.get()] == term => return Ok(*old.get()),
                Entry::Occupied(_) => key = key.wrapping_add(1),
                Entry::Vacant(slot) => {
                    slot.insert(id);
                    break;
                }
            }
        }
        let depth = 1 + term.args.iter().map(|arg| self.shapes[arg.0].0).max().unwrap_or(0);
        Limit::TermDepth.allow(depth)?;
        self.keep(WORDS_PER_TERM + size)?;
        let free = self.collect_free(&term)?;
        self.shapes.push((depth, free));
        self.cert.terms.push(term);
        Ok(id)
    }

    fn collect_free(&mut self, term: &Term) -> Result<Rc<[VarId]>> {
        if let Head::Var(var) = term.head {
            return Ok(Rc::new([var]));
        }
        self.keep(term.args.iter().map(|&arg| self.free(arg).len()).sum())?;
        let mut free: Vec<VarId> = term.args.iter().flat_map(|&a| self.free(a)).copied().collect();
        free.sort_unstable();
        free.dedup();
        Ok(if free.is_empty() { self.no_variables.clone() } else { free.into() })
    }

    /// The substitution of terms for variables, if their sorts agree.
    pub fn bind(&mut self, vars: &[VarId], terms: &[TermId]) -> Result<Substitution> {
        self.spend(vars.len())?;
        self.fits(&vars.iter().map(|&var| self.cert[var].sort).collect::<Vec<_>>(), terms)?;
        Ok(vars.iter().map(|&var| self.variable(var)).zip(terms.iter().copied()).collect())
    }

    pub fn substitute(&mut self, term: TermId, by: &mut Substitution) -> Result<TermId> {
        self.spend(2)?;
        if self.free(term).is_empty() {
            return Ok(term);
        }
        if let Some(&known) = by.get(&term) {
            return Ok(known);
        }
        let mut node = self.cert[term].clone();
        for arg in &mut node.args {
            *arg = self.substitute(*arg, by)?;
        }
        let result = self.intern(node)?;
        by.insert(term, result);
        Ok(result)
    }

    pub fn substitute_sides(&mut self, sides: Equation, by: &mut Substitution) -> Result<Equation> {
        Ok(Equation::new(self.substitute(sides.left, by)?, self.substitute(sides.right, by)?))
    }

    /// A statement's premises and conclusion with `terms` for `vars`, now quantified over `bound`.
    pub fn instantiate(
        &mut self,
        statement: &Statement,
        (vars, terms): (&[VarId], &[TermId]),
        bound: &[VarId],
    ) -> Result<Statement> {
        self.keep(8 + bound.len() + 2 * statement.premises.len())?;
        let by = &mut self.bind(vars, terms)?;
        let premises = statement.premises.iter().map(|&premise| self.substitute_sides(premise, by));
        let premises = premises.collect::<Result<_>>()?;
        let conclusion = self.substitute_sides(statement.conclusion, by)?;
        Ok(Statement { vars: bound.to_vec(), premises, conclusion })
    }
}
