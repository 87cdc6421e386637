//! Functions compiled for evaluation: variables become slots and shared subterms run once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::value::{Layout, Shape, Value, Values};
use crate::arith::Polynomial;
use crate::logic::{
    Body, Definition, FunId, Head, Op, Program, Quantifier, SortId, Statement, Term, VarId,
};

#[derive(Clone)]
pub(super) enum Code {
    Slot(u32),
    Constant(Value),
    /// An integer that serves as a Peano number, and so must be small.
    Natural(Box<Code>),
    /// A subterm that occurs several times; its slot is filled on first use.
    Shared(u32, Arc<Code>),
    Build(Shape, Box<[Code]>),
    Call(FunId, Box<[Code]>),
    Closure(FunId, Box<[Code]>),
    /// An operator and the sort of its first argument.
    Op(Op, SortId, Box<[Code]>),
    /// The arms are in the order of the constructors.
    Match(Box<Code>, Layout, Box<[Arm]>),
}

#[derive(Clone)]
pub(super) struct Arm {
    /// Where the constructor's fields go.
    pub field_slots: Box<[u32]>,
    pub body: Code,
}

#[derive(Clone)]
pub(super) enum Pattern {
    Bind(u32),
    /// Binds the slot to the integer less the constant.
    Offset(u32, Value),
    Ctor(Shape, Box<[Pattern]>),
    /// A call of a function that serves as a constructor.
    Symbol(FunId, Box<[Pattern]>),
    /// A term whose variables are all bound already.
    Equal(Code),
}

/// An argument or a premise of an equation, and what it must match.
pub(super) struct Guard {
    pub scrutinee: Code,
    pub pattern: Pattern,
}

/// Matches that must all succeed, and the result if they do.
pub(super) struct Clause {
    pub guards: Vec<Guard>,
    pub result: Code,
}

/// The first clause that applies gives the result; with none, the value is open.
pub(super) struct Compiled {
    pub slots: usize,
    /// Whether a call may take longer than looking it up.
    pub is_worth_caching: bool,
    pub clauses: Vec<Clause>,
    /// For a quantified formula, whose one clause is its body: the terms in it that have no bound
    /// variable, with their sorts. Their values suggest those to try.
    pub landmarks: Vec<(SortId, Code)>,
}

struct Compiler<'a> {
    program: &'a Program,
    values: &'a mut Values,
    slots: u32,
    bound: FxHashMap<VarId, u32>,
    uses: FxHashMap<Term, u32>,
    shared: FxHashMap<Term, Code>,
}

/// Compiles a function from its definition, or else from its equations.
pub(super) fn compile(
    program: &Program,
    values: &mut Values,
    fun: FunId,
    shortcut: Option<&Definition>,
    equations: &[Statement],
) -> Compiled {
    let slots = program[fun].params.len() as u32;
    let mut compiler = Compiler {
        program,
        values,
        slots,
        bound: FxHashMap::default(),
        uses: FxHashMap::default(),
        shared: FxHashMap::default(),
    };
    if let Some(quantifier) = program.quantifier_behind(fun) {
        return compiler.formula(quantifier);
    }
    let definition = shortcut.or(program[fun].definition.as_ref());
    let clauses = match definition {
        Some(definition) => {
            compiler.count_uses(definition.body.terms());
            compiler.bound.extend(definition.params.iter().copied().zip(0..));
            let mut result = compiler.body(&definition.body);
            if shortcut.is_some() && program[fun].result != SortId::INT {
                result = result.map(|code| Code::Natural(code.into()));
            }
            result.map(|result| Clause { guards: Vec::new(), result }).into_iter().collect()
        }
        None => equations.iter().filter_map(|equation| compiler.clause(equation)).collect(),
    };
    let is_worth_caching = definition.is_none_or(|definition| {
        let is_recursive = definition.decreasing.is_some();
        let calls = compiler.uses.keys().filter(|&&term| program.as_call(term).is_some());
        is_recursive || (shortcut.is_none() && calls.count() > 1)
    });
    Compiled { slots: compiler.slots as usize, is_worth_caching, clauses, landmarks: Vec::new() }
}

impl Compiler<'_> {
    /// The bound variables take the slots after the parameters.
    fn formula(mut self, quantifier: &Quantifier) -> Compiled {
        let program = self.program;
        self.count_uses(vec![quantifier.body]);
        self.bound.extend(quantifier.params.iter().copied().zip(0..));
        for &var in &quantifier.bound {
            self.slot(var);
        }
        let mut landmarks = Vec::new();
        for term in program.subterms([quantifier.body]) {
            let is_free =
                program.variables_of([term]).iter().all(|it| !quantifier.bound.contains(it));
            if is_free && program.sort(term) != SortId::BOOL {
                landmarks.extend(self.term(term).map(|code| (program.sort(term), code)));
            }
        }
        let body = self.term(quantifier.body).map(|result| Clause { guards: Vec::new(), result });
        let clauses = body.into_iter().collect();
        Compiled { slots: self.slots as usize, is_worth_caching: true, clauses, landmarks }
    }

    fn count_uses(&mut self, roots: Vec<Term>) {
        let inner = self.program.subterms(roots.iter().copied());
        for &term in inner.iter().flat_map(|&term| self.program.args(term)).chain(&roots) {
            *self.uses.entry(term).or_default() += 1;
        }
    }

    /// A variable keeps one slot wherever it is bound, so shared code is right on every path.
    fn slot(&mut self, var: VarId) -> u32 {
        *self.bound.entry(var).or_insert_with(|| {
            self.slots += 1;
            self.slots - 1
        })
    }

    fn body(&mut self, body: &Body) -> Option<Code> {
        match body {
            Body::Leaf(term) => self.term(*term),
            Body::Match(term, arms) => {
                let scrutinee = self.term(*term)?;
                let mut compiled = Vec::with_capacity(arms.len());
                for (fields, arm) in arms {
                    let field_slots = fields.iter().map(|&field| self.slot(field)).collect();
                    compiled.push(Arm { field_slots, body: self.body(arm)? });
                }
                let layout = Layout::of(self.program, self.program.sort(*term));
                Some(Code::Match(scrutinee.into(), layout, compiled.into()))
            }
        }
    }

    fn clause(&mut self, equation: &Statement) -> Option<Clause> {
        self.bound.clear();
        self.shared.clear();
        self.count_uses(equation.terms().collect());
        let mut guards = Vec::new();
        for (&pattern, slot) in self.program.args(equation.conclusion.left).iter().zip(0..) {
            guards.push(Guard { scrutinee: Code::Slot(slot), pattern: self.pattern(pattern)? });
        }
        for premise in &equation.premises {
            let scrutinee = self.term(premise.left)?;
            guards.push(Guard { scrutinee, pattern: self.pattern(premise.right)? });
        }
        Some(Clause { guards, result: self.term(equation.conclusion.right)? })
    }

    fn pattern(&mut self, term: Term) -> Option<Pattern> {
        let program = self.program;
        let unbound =
            program.variables_of([term]).into_iter().find(|var| !self.bound.contains_key(var));
        Some(match (program.head(term), unbound) {
            (_, None) => Pattern::Equal(self.term(term)?),
            (Head::Var(var), _) => Pattern::Bind(self.slot(var)),
            (Head::Ctor(ctor), _) => {
                let fields = program.args(term).iter().map(|&field| self.pattern(field));
                Pattern::Ctor(Shape::of(program, ctor), fields.collect::<Option<_>>()?)
            }
            (Head::Call(symbol), _) => {
                let fields = program.args(term).iter().map(|&field| self.pattern(field));
                Pattern::Symbol(symbol, fields.collect::<Option<_>>()?)
            }
            // What remains is a variable plus a constant.
            (_, Some(var)) => {
                let offset = self.values.big(Polynomial::of(program, term).constant());
                Pattern::Offset(self.slot(var), offset)
            }
        })
    }

    /// Fails on a variable that nothing binds.
    fn term(&mut self, term: Term) -> Option<Code> {
        if let Some(code) = self.shared.get(&term) {
            return Some(code.clone());
        }
        let program = self.program;
        let args = program
            .args(term)
            .iter()
            .map(|&arg| self.term(arg))
            .collect::<Option<Box<[Code]>>>()?;
        let code = match program.head(term) {
            Head::Var(var) => return self.bound.get(&var).map(|&slot| Code::Slot(slot)),
            Head::Int(_) => {
                return Some(Code::Constant(self.values.big(program.as_int(term)?.clone())));
            }
            Head::Ctor(ctor) if args.is_empty() => {
                return Some(Code::Constant(self.values.build(Shape::of(program, ctor), &[])));
            }
            Head::Ctor(ctor) => Code::Build(Shape::of(program, ctor), args),
            Head::Call(fun) => Code::Call(fun, args),
            Head::Partial(fun) => Code::Closure(fun, args),
            Head::Op(op) => Code::Op(op, program.sort(program.args(term)[0]), args),
        };
        if self.uses.get(&term).is_none_or(|&uses| uses < 2) {
            return Some(code);
        }
        let code = Code::Shared(self.slots, Arc::new(code));
        self.slots += 1;
        self.shared.insert(term, code.clone());
        Some(code)
    }
}
