//! The growing tables of a certificate. Every term in them is well sorted and stored once.

use crate::*;

/// Roughly what a term takes in all the tables that know it, besides its lists.
const WORDS_PER_TERM: usize = 32;

/// Maps variables to terms. Applying it adds each term visited, so sharing costs nothing.
pub(crate) type Substitution = HashMap<TermId, TermId>;

/// Variables, and a term for each.
type At<'a> = (&'a [VarId], &'a [TermId]);

pub(crate) struct Store {
    pub cert: Certificate,
    index: Index,
}

/// What is known about the tables.
#[derive(Default)]
struct Index {
    /// The sorts whose values can hold a function.
    holding_functions: HashSet<SortId>,
    /// For a datatype, the first of its group.
    groups: HashMap<SortId, SortId>,
    function_sorts: HashMap<Sort, SortId>,
    variable_terms: Vec<TermId>,
    /// For each term, its depth and its variables in order.
    shapes: Vec<(usize, Box<[VarId]>)>,
    term_ids: HashMap<Term, TermId>,
    work: usize,
    space: usize,
}

impl Default for Store {
    fn default() -> Store {
        Store { cert: Certificate::empty(), index: Index::default() }
    }
}

impl Store {
    /// Accounts for work.
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.index.work = self.index.work.saturating_add(units);
        Limit::Work.allow(self.index.work)
    }

    /// Accounts for memory.
    pub fn keep(&mut self, words: usize) -> Result<()> {
        self.index.space = self.index.space.saturating_add(words);
        Limit::Space.allow(self.index.space)
    }

    /// Adds a sort to the group that starts at `group`, or to one of its own.
    pub fn add_sort(&mut self, sort: Sort, group: Option<SortId>) -> SortId {
        let id = SortId(self.cert.sorts.len());
        self.index.holding_functions.extend(matches!(sort, Sort::Function(..)).then_some(id));
        self.index.groups.extend(group.map(|first| (id, first)));
        self.cert.sorts.push(sort);
        id
    }

    /// Ends the declaration of a group, once its constructors are known.
    pub fn close_group(&mut self, group: Vec<SortId>) {
        let ctors = group.iter().flat_map(|&sort| self.ctors(sort).unwrap_or_default());
        let mut fields = ctors.flat_map(|&ctor| &self.cert[ctor].fields);
        let holds = fields.any(|field| self.index.holding_functions.contains(field));
        self.index.holding_functions.extend(group.iter().filter(|_| holds));
        self.cert.sort_groups.push(group);
    }

    pub fn group(&self, sort: SortId) -> SortId {
        self.index.groups.get(&sort).copied().unwrap_or(sort)
    }

    pub fn function_sort(&mut self, params: Vec<SortId>, result: SortId) -> Result<SortId> {
        self.keep(2 * params.len())?;
        let sort = Sort::Function(params, result);
        let known = self.index.function_sorts.get(&sort).copied();
        let id = known.unwrap_or_else(|| self.add_sort(sort.clone(), None));
        Ok(*self.index.function_sorts.entry(sort).or_insert(id))
    }

    pub fn ctors(&self, sort: SortId) -> Result<&[CtorId]> {
        let other = || Requirement::Datatype.unmet(self.cert.show_sort(sort));
        if let Sort::Data { ctors, .. } = &self.cert[sort] { Ok(ctors) } else { Err(other()) }
    }

    pub fn add_variable(&mut self, name: String, sort: SortId) -> Result<VarId> {
        let id = VarId(self.cert.variables.len());
        self.cert.variables.push(Variable { name, sort });
        let term = self.build(Head::Var(id), vec![])?;
        self.index.variable_terms.push(term);
        Ok(id)
    }

    pub fn variable(&self, var: VarId) -> TermId {
        self.index.variable_terms[var.0]
    }

    pub fn variables(&self, vars: &[VarId]) -> Vec<TermId> {
        vars.iter().map(|&var| self.variable(var)).collect()
    }

    /// The variables that a term mentions, in the order of their ids.
    pub fn free(&self, term: TermId) -> &[VarId] {
        &self.index.shapes[term.0].1
    }

    /// Demands that a term mentions only the variables that `in_scope` admits.
    pub fn scoped(&mut self, term: TermId, in_scope: impl Fn(VarId) -> bool) -> Result<()> {
        self.spend(1 + self.free(term).len())?;
        let stray = self.free(term).iter().find(|&&var| !in_scope(var));
        stray.map_or(Ok(()), |&var| Err(Requirement::InScope.unmet(&self.cert[var].name)))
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
    pub fn patterns(&mut self, term: TermId, cases: &[Vec<VarId>]) -> Result<Vec<TermId>> {
        let ctors = self.ctors(self.cert[term].sort)?.to_vec();
        same_count("the number of cases", ctors.len(), cases.len())?;
        let cases = ctors.into_iter().zip(cases);
        cases.map(|(ctor, fields)| self.build(Head::Ctor(ctor), self.variables(fields))).collect()
    }

    /// Makes a term, if it is well sorted.
    pub fn build(&mut self, head: Head, args: Vec<TermId>) -> Result<TermId> {
        let cert = &self.cert;
        let sort = match head {
            Head::Var(var) => self.cert[var].sort,
            Head::Int(_) => SortId::INT,
            Head::Ctor(c) => self.fits(&cert[c].fields, &args).map(|()| cert[c].sort)?,
            Head::Call(f) => self.fits(&cert[f].params, &args).map(|()| cert[f].result)?,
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
        let (int, bool) = (SortId::INT, SortId::BOOL);
        let sort_of = |index| entry("argument", args, index).map(|&arg| self.cert[arg].sort);
        let signature = |params: &[SortId], result| self.fits(params, args).map(|()| result);
        match op {
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => signature(&[int, int], int),
            Op::Neg => signature(&[int], int),
            Op::Le | Op::Lt => signature(&[int, int], bool),
            Op::Not => signature(&[bool], bool),
            Op::And | Op::Or => signature(&[bool, bool], bool),
            Op::Ite => sort_of(1).and_then(|sort| signature(&[bool, sort, sort], sort)),
            Op::Eq => {
                let sort = sort_of(0)?;
                let comparable = !self.index.holding_functions.contains(&sort);
                Requirement::Comparable.demand(comparable, || self.cert.show_sort(sort))?;
                signature(&[sort, sort], bool)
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
        let misfit = sorts.iter().zip(terms).find(|&(&sort, &term)| cert[term].sort != sort);
        let Some((&sort, &term)) = misfit else { return Ok(()) };
        let found = format!("{} : {}", cert.show_term(term), cert.show_sort(cert[term].sort));
        Err(mismatch("the sort of a term", cert.show_sort(sort), found))
    }

    /// Stores a term that is known to be well sorted.
    pub fn intern(&mut self, term: Term) -> Result<TermId> {
        let bits = if let Head::Int(value) = &term.head { value.bits() as usize } else { 0 };
        Limit::NumberBits.allow(bits)?;
        let size = term.args.len() + bits / 64;
        self.spend(2 + size)?;
        if let Some(&known) = self.index.term_ids.get(&term) {
            return Ok(known);
        }
        let depth = 1 + term.args.iter().map(|arg| self.index.shapes[arg.0].0).max().unwrap_or(0);
        Limit::TermDepth.allow(depth)?;
        let inherited: usize = term.args.iter().map(|&arg| self.free(arg).len()).sum();
        self.keep(WORDS_PER_TERM + 2 * size + inherited)?;
        let mut free: Vec<VarId> = term.args.iter().flat_map(|&a| self.free(a)).copied().collect();
        free.extend(if let Head::Var(var) = term.head { Some(var) } else { None });
        free.sort_unstable();
        free.dedup();
        self.index.shapes.push((depth, free.into()));
        self.cert.terms.push(term.clone());
        Ok(*self.index.term_ids.entry(term).or_insert(TermId(self.index.shapes.len() - 1)))
    }

    /// The substitution of terms for variables, if their sorts agree.
    pub fn bind(&mut self, vars: &[VarId], terms: &[TermId]) -> Result<Substitution> {
        self.spend(vars.len())?;
        self.fits(&vars.iter().map(|&var| self.cert[var].sort).collect::<Vec<_>>(), terms)?;
        Ok(vars.iter().map(|&var| self.variable(var)).zip(terms.iter().copied()).collect())
    }

    pub fn substitute(&mut self, term: TermId, by: &mut Substitution) -> Result<TermId> {
        self.spend(2)?;
        if let Some(&known) = by.get(&term).or(self.free(term).is_empty().then_some(&term)) {
            return Ok(known);
        }
        let mut node = self.cert[term].clone();
        for arg in &mut node.args {
            *arg = self.substitute(*arg, by)?;
        }
        Ok(*by.entry(term).or_insert(self.intern(node)?))
    }

    pub fn substitute_sides(&mut self, sides: Equation, by: &mut Substitution) -> Result<Equation> {
        Ok(Equation::new(self.substitute(sides.left, by)?, self.substitute(sides.right, by)?))
    }

    /// A statement's premises and conclusion with terms for variables, now quantified over `bound`.
    pub fn instantiate(&mut self, of: &Statement, at: At, bound: &[VarId]) -> Result<Statement> {
        self.keep(8 + bound.len() + 2 * of.premises.len())?;
        let by = &mut self.bind(at.0, at.1)?;
        let premises = of.premises.iter().map(|&premise| self.substitute_sides(premise, by));
        let premises = premises.collect::<Result<_>>()?;
        let conclusion = self.substitute_sides(of.conclusion, by)?;
        Ok(Statement { vars: bound.to_vec(), premises, conclusion })
    }
}
