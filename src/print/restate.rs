//! A copy of parts of an accepted certificate as a program, so that they can be printed as a query
//! would write them. Every term and definition is the certificate's; the query lends only spellings.

use dashu_int::IBig;
use equicert_kernel::{Certificate, justification, logic as kernel};
use rustc_hash::FxHashMap;

use crate::logic::{
    AssumptionId, Body, CtorId, Definition, Equation, FunId, FunSpelling, Function, Head, Op,
    Origin, Program, Quantifier, Sort, SortId, SortSpelling, Spellings, Statement, Term, VarId,
};

/// A certificate's sorts and functions, and those of its terms that have been asked for.
pub(crate) struct Restated<'c> {
    pub program: Program,
    certificate: &'c Certificate,
    sorts: FxHashMap<kernel::SortId, SortId>,
    ctors: FxHashMap<kernel::CtorId, CtorId>,
    functions: FxHashMap<kernel::FunId, FunId>,
    variables: FxHashMap<kernel::VarId, VarId>,
    terms: FxHashMap<kernel::TermId, Term>,
}

impl<'c> Restated<'c> {
    /// The certificate's theory, with each symbol spelled like its namesake in `query`.
    pub(crate) fn new(certificate: &'c Certificate, query: &Program) -> Self {
        let program = Program::new();
        let sorts = [(kernel::SortId::BOOL, SortId::BOOL), (kernel::SortId::INT, SortId::INT)];
        let truths = [kernel::CtorId::TRUE, kernel::CtorId::FALSE];
        let ctors = truths.into_iter().zip(program.ctors_of(SortId::BOOL).to_vec()).collect();
        let mut restated = Restated {
            program,
            certificate,
            sorts: sorts.into_iter().collect(),
            ctors,
            functions: FxHashMap::default(),
            variables: FxHashMap::default(),
            terms: FxHashMap::default(),
        };
        certificate.sort_groups().iter().for_each(|group| restated.declare_sorts(group));
        certificate.function_groups().iter().for_each(|group| restated.declare_functions(group));
        certificate.quantifiers().iter().for_each(|each| restated.declare_quantifier(each));
        let mut spellings = borrow_spellings(&mut restated.program, query);
        for member in certificate.totals().iter().flat_map(|total| &total.members) {
            let params = restated.variables(&member.params);
            let body = restated.body(&member.body);
            let fun = restated.function(member.function);
            restated.program[fun].definition = Some(Definition { params, decreasing: None, body });
            spellings.not_structural.insert(fun);
        }
        restated.program.spellings = spellings.into();
        restated
    }

    fn declare_quantifier(&mut self, theirs: &justification::Quantifier) {
        let quantifier = Quantifier {
            predicate: self.function(theirs.predicate),
            params: self.variables(&theirs.params),
            bound: self.variables(&theirs.bound),
            body: self.term(theirs.body),
            witnesses: theirs.witnesses.iter().map(|&witness| self.function(witness)).collect(),
            elimination: AssumptionId::new(theirs.elimination.index()),
            introduction: AssumptionId::new(theirs.introduction.index()),
        };
        self.program.quantifiers.push(quantifier);
    }

    /// The call of a total function on its own parameters.
    pub(crate) fn general_call(&mut self, member: &justification::TotalFunction) -> Term {
        let params = self.variables(&member.params);
        let args = self.program.vars(&params);
        let fun = self.function(member.function);
        self.program.call(fun, &args)
    }

    fn declare_sorts(&mut self, group: &[kernel::SortId]) {
        let certificate = self.certificate;
        let sorts = self.sort_list(group);
        for (&theirs, sort) in group.iter().zip(sorts) {
            let kernel::Sort::Data { ctors, .. } = &certificate[theirs] else { continue };
            for &ctor in ctors {
                let fields = self.sort_list(&certificate[ctor].fields);
                let name = certificate[ctor].name.clone();
                self.ctors.insert(ctor, self.program.add_ctor(sort, name, fields));
            }
        }
    }

    fn declare_functions(&mut self, group: &[kernel::FunId]) {
        let certificate = self.certificate;
        group.iter().for_each(|&fun| _ = self.function(fun));
        for &theirs in group {
            let Some(definition) = &certificate[theirs].definition else { continue };
            let params = self.variables(&definition.params);
            let body = self.body(&definition.body);
            let fun = self.function(theirs);
            self.program[fun].definition =
                Some(Definition { params, decreasing: definition.decreasing, body });
        }
    }

    pub(crate) fn function(&mut self, theirs: kernel::FunId) -> FunId {
        if let Some(&fun) = self.functions.get(&theirs) {
            return fun;
        }
        let declared = &self.certificate[theirs];
        let function = Function {
            name: declared.name.clone(),
            params: self.sort_list(&declared.params),
            result: self.sort(declared.result),
            origin: match declared.role {
                kernel::Role::Synthesized => Origin::Synthesized,
                kernel::Role::Chosen => Origin::Chosen,
                kernel::Role::Defined | kernel::Role::Unknown => Origin::Query,
            },
            definition: None,
        };
        let fun = self.program.add_function(function);
        self.functions.insert(theirs, fun);
        fun
    }

    fn sort_list(&mut self, sorts: &[kernel::SortId]) -> Vec<SortId> {
        sorts.iter().map(|&sort| self.sort(sort)).collect()
    }

    pub(crate) fn sort(&mut self, theirs: kernel::SortId) -> SortId {
        if let Some(&sort) = self.sorts.get(&theirs) {
            return sort;
        }
        let sort = match &self.certificate[theirs] {
            kernel::Sort::Int => SortId::INT,
            kernel::Sort::Data { name, .. } => self.program.add_datatype(name.clone()),
            kernel::Sort::Unknown(name) => self.program.add_unknown_sort(name.clone()),
            kernel::Sort::Function(params, result) => {
                let params = self.sort_list(params);
                let result = self.sort(*result);
                self.program.function_sort(params, result)
            }
        };
        self.sorts.insert(theirs, sort);
        sort
    }

    fn variables(&mut self, vars: &[kernel::VarId]) -> Vec<VarId> {
        vars.iter().map(|&var| self.variable(var)).collect()
    }

    fn variable(&mut self, theirs: kernel::VarId) -> VarId {
        let kernel::Variable { name, sort } = &self.certificate[theirs];
        let sort = self.sort(*sort);
        *self.variables.entry(theirs).or_insert_with(|| self.program.add_variable(name, sort))
    }

    fn body(&mut self, body: &kernel::Body) -> Body {
        match body {
            kernel::Body::Leaf(term) => Body::Leaf(self.term(*term)),
            kernel::Body::Match(subject, arms) => {
                let subject = self.term(*subject);
                let arms = arms.iter().map(|(vars, arm)| (self.variables(vars), self.body(arm)));
                Body::Match(subject, arms.collect())
            }
        }
    }

    pub(crate) fn statement(&mut self, statement: &kernel::Statement) -> Statement {
        let vars = self.variables(&statement.vars);
        let mut equation =
            |sides: &kernel::Equation| Equation::new(self.term(sides.left), self.term(sides.right));
        let premises = statement.premises.iter().map(&mut equation).collect();
        Statement { vars, premises, conclusion: equation(&statement.conclusion) }
    }

    pub(crate) fn term(&mut self, theirs: kernel::TermId) -> Term {
        if let Some(&term) = self.terms.get(&theirs) {
            return term;
        }
        let kernel::Term { head, args, .. } = &self.certificate[theirs];
        let head = match head {
            kernel::Head::Int(value) => {
                return self.program.int(IBig::from_le_bytes(&value.to_signed_bytes_le()));
            }
            kernel::Head::Var(var) => Head::Var(self.variable(*var)),
            kernel::Head::Ctor(ctor) => Head::Ctor(self.ctors[ctor]),
            kernel::Head::Call(fun) => Head::Call(self.function(*fun)),
            kernel::Head::Partial(fun) => Head::Partial(self.function(*fun)),
            kernel::Head::Op(op) => Head::Op(operator(*op)),
        };
        let args: Vec<Term> = args.iter().map(|&arg| self.term(arg)).collect();
        let term = self.program.make(head, &args);
        self.terms.insert(theirs, term);
        term
    }
}

fn operator(op: kernel::Op) -> Op {
    match op {
        kernel::Op::Add => Op::Add,
        kernel::Op::Sub => Op::Sub,
        kernel::Op::Neg => Op::Neg,
        kernel::Op::Mul => Op::Mul,
        kernel::Op::Div => Op::Div,
        kernel::Op::Mod => Op::Mod,
        kernel::Op::Le => Op::Le,
        kernel::Op::Lt => Op::Lt,
        kernel::Op::Eq => Op::Eq,
        kernel::Op::Not => Op::Not,
        kernel::Op::And => Op::And,
        kernel::Op::Or => Op::Or,
        kernel::Op::Ite => Op::Ite,
        kernel::Op::Apply => Op::Apply,
    }
}

/// The query's spellings, moved to the symbols of `program` that have the same names.
fn borrow_spellings(program: &mut Program, query: &Program) -> Spellings {
    let theirs = &query.spellings;
    let mut ours = Spellings { syntax: theirs.syntax, ..Spellings::default() };
    let sorts = namesake_sorts(program, query);
    for (sort, spelling) in &theirs.sorts {
        let mut spelling = spelling.clone();
        if let SortSpelling::Applied(_, args) = &mut spelling {
            args.iter_mut().for_each(|arg| *arg = sorts[arg.index()]);
        }
        ours.sorts.insert(sorts[sort.index()], spelling);
    }
    let all_ctors = program.sort_ids().flat_map(|sort| program.ctors_of(sort));
    let ctors: FxHashMap<&str, CtorId> = all_ctors.map(|&c| (&*program[c].name, c)).collect();
    let namesake = |ctor: &CtorId| ctors.get(&*query[*ctor].name).copied();
    for (ctor, written) in &theirs.ctors {
        ours.ctors.extend(namesake(ctor).map(|ctor| (ctor, written.clone())));
    }
    let functions: FxHashMap<&str, &FunSpelling> =
        theirs.functions.iter().map(|(&fun, spelling)| (&*query[fun].name, spelling)).collect();
    for fun in program.function_ids().filter(|&fun| program[fun].origin != Origin::Synthesized) {
        let spelling = functions.get(&*program[fun].name).and_then(|&spelling| match spelling {
            FunSpelling::Tester(ctor) => namesake(ctor).map(FunSpelling::Tester),
            FunSpelling::Unspecified(ctor, written) => {
                namesake(ctor).map(|ctor| FunSpelling::Unspecified(ctor, written.clone()))
            }
            other => Some(other.clone()),
        });
        ours.functions.extend(spelling.map(|spelling| (fun, spelling)));
    }
    ours
}

/// For each sort of the query in order, that of `program`. One that is lacking is added, since a
/// spelling may have it as an argument.
fn namesake_sorts(program: &mut Program, query: &Program) -> Vec<SortId> {
    let named = program.sort_ids().filter(|&sort| !matches!(program[sort], Sort::Function { .. }));
    let by_name: FxHashMap<String, SortId> =
        named.skip(2).map(|sort| (program.sort_name(sort).to_owned(), sort)).collect();
    let mut sorts = vec![SortId::BOOL, SortId::INT];
    for sort in query.sort_ids().skip(sorts.len()) {
        let name = query.sort_name(sort);
        sorts.push(match (&query[sort], by_name.get(name)) {
            // The parts of a function sort are older than it is.
            (Sort::Function { params, result }, _) => {
                let params = params.iter().map(|param| sorts[param.index()]).collect();
                program.function_sort(params, sorts[result.index()])
            }
            (_, Some(&namesake)) => namesake,
            (_, None) => program.add_unknown_sort(name.to_owned()),
        });
    }
    sorts
}
