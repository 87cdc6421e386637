//! Values for what the query leaves open: unknown functions, missing cases and function variables.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::machine::Machine;
use super::value::{Shape, Tag, Value};
use crate::logic::{Assumption, FunId, Head, Program, Sort, SortId, Statement};

/// What evaluation knows of a function without a definition.
#[derive(Clone)]
pub(super) enum Unknown {
    Equations(Vec<Statement>),
    /// It takes a field of a constructor, and has no value on another.
    Field(Shape, usize),
    /// It maps the value of a variable to one of these.
    Pick(Vec<Value>),
    /// Equations match on its calls, so each stands for itself.
    Symbol,
}

/// Something that gets arbitrary but fixed results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Guessed {
    Function(FunId),
    /// A value of a function sort.
    Value(SortId, Value),
}

#[derive(Clone)]
pub(crate) struct Guess {
    pub of: Guessed,
    pub args: Vec<Value>,
    pub result: Value,
}

#[derive(Clone, Default)]
pub(super) struct Guessing {
    pub unknown: FxHashMap<FunId, Unknown>,
    /// Assumptions restrict these in a way that an arbitrary value might break.
    forbidden: FxHashSet<FunId>,
    salt: u64,
    log: Option<Vec<Guess>>,
}

impl Guessing {
    pub(super) fn new(program: &Program, assumptions: &[Assumption]) -> Guessing {
        let mut guessing = Guessing::default();
        for Assumption { statement, defines, .. } in assumptions {
            let known = defines
                .map(|fun| guessing.unknown.entry(fun).or_insert(Unknown::Equations(Vec::new())));
            if let Some(Unknown::Equations(equations)) = known {
                equations.push(statement.clone());
            }
        }
        let equations = assumptions.iter().filter(|assumption| assumption.defines.is_some());
        let patterns = equations.flat_map(|a| program.args(a.statement.conclusion.left));
        for symbol in patterns.filter_map(|&pattern| program.as_call(pattern)) {
            guessing.unknown.entry(symbol).or_insert(Unknown::Symbol);
        }
        let others = assumptions.iter().filter(|assumption| assumption.defines.is_none());
        let terms = program.subterms(others.flat_map(|assumption| assumption.statement.terms()));
        let mentioned = terms.into_iter().filter_map(|term| program.as_call(term));
        guessing.forbidden = mentioned.filter(|fun| !guessing.unknown.contains_key(fun)).collect();
        guessing
    }

    pub(super) fn equations(&self, fun: FunId) -> &[Statement] {
        match self.unknown.get(&fun) {
            Some(Unknown::Equations(equations)) => equations,
            _ => &[],
        }
    }
}

impl Machine {
    /// Makes evaluation give up where it would have to guess a result of these functions.
    pub(crate) fn forbid_guessing(&mut self, functions: FxHashSet<FunId>) {
        self.guessing.forbidden = functions;
    }

    /// Turns to another interpretation of everything that is open.
    pub(crate) fn guess_again(&mut self) {
        if self.has_guessed {
            self.guessing.salt += 1;
            self.forget_calls();
        }
    }

    /// The result of a call, and every guess that went into it.
    pub(crate) fn with_guesses(
        &mut self,
        program: &Program,
        fun: FunId,
        args: &[Value],
    ) -> (Value, Vec<Guess>) {
        self.forget_calls();
        self.guessing.log = Some(Vec::new());
        let result = self.apply(program, Head::Call(fun), SortId::BOOL, args);
        (result, self.guessing.log.take().unwrap_or_default())
    }

    /// The result of a call to which no equation applies.
    pub(super) fn open_call(
        &mut self,
        program: &Program,
        fun: FunId,
        args: &[Value],
    ) -> Option<Value> {
        if let Some(&Unknown::Field(shape, at)) = self.guessing.unknown.get(&fun) {
            let fits = self.values.rank(shape.layout, args[0]) == shape.rank;
            return fits.then(|| self.values.field(shape.layout, args[0], at));
        }
        if let Some(Unknown::Pick(values)) = self.guessing.unknown.get(&fun) {
            return values
                .get(FxBuildHasher.hash_one(args) as usize % values.len().max(1))
                .copied();
        }
        if let Some(Unknown::Symbol) = self.guessing.unknown.get(&fun) {
            return Some(self.values.node(Tag::Closure(fun), args));
        }
        (!self.guessing.forbidden.contains(&fun))
            .then(|| self.guess(program, Guessed::Function(fun), args))
    }

    pub(super) fn guess(&mut self, program: &Program, of: Guessed, args: &[Value]) -> Value {
        if let Some(hole) = self.values.first_hole(args) {
            return hole;
        }
        let sort = match of {
            Guessed::Function(fun) => program[fun].result,
            Guessed::Value(sort, _) => match program[sort] {
                Sort::Function { result, .. } => result,
                _ => sort,
            },
        };
        let seed = FxBuildHasher.hash_one((self.guessing.salt, of, args));
        let result = self.generator.arbitrary(program, &mut self.values, sort, seed);
        self.has_guessed = true;
        if let Some(log) = &mut self.guessing.log {
            log.push(Guess { of, args: args.to_vec(), result });
        }
        result
    }
}
