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

/// The result of a call, and every guess that went into it.
pub(crate) struct Traced {
    pub result: Value,
    pub guesses: Vec<Guess>,
}

/// The present interpretation of what the query leaves open.
#[derive(Clone, Default)]
pub(super) struct Guessing {
    pub unknown: FxHashMap<FunId, Unknown>,
    /// Assumptions restrict these in a way that an arbitrary value might break.
    forbidden: FxHashSet<FunId>,
    /// The number of the interpretation, which seeds every guess.
    interpretation: u64,
    log: Option<Vec<Guess>>,
}

impl Guessing {
    pub(super) fn new(program: &Program, assumptions: &[Assumption]) -> Guessing {
        let mut guessing = Guessing::default();
        for Assumption { statement, defines, .. } in assumptions {
            let Some(fun) = *defines else { continue };
            let known = guessing.unknown.entry(fun).or_insert(Unknown::Equations(Vec::new()));
            if let Unknown::Equations(equations) = known {
                equations.push(statement.clone());
            }
        }
        let equations = assumptions.iter().filter(|assumption| assumption.defines.is_some());
        let patterns = equations.flat_map(|a| program.args(a.statement.conclusion.left));
        for symbol in patterns.filter_map(|&pattern| program.as_call(pattern)) {
            guessing.unknown.entry(symbol).or_insert(Unknown::Symbol);
        }
        let others = program.asserted(assumptions).filter(|it| it.defines.is_none());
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
            self.guessing.interpretation += 1;
            self.forget_calls();
        }
    }

    /// Calls a function and records its guesses.
    pub(crate) fn with_guesses(&mut self, program: &Program, fun: FunId, args: &[Value]) -> Traced {
        // A cached call would hide the guesses inside it.
        self.forget_calls();
        self.guessing.log = Some(Vec::new());
        let result = self.apply(program, Head::Call(fun), SortId::BOOL, args);
        Traced { result, guesses: self.guessing.log.take().unwrap_or_default() }
    }

    /// The result of a call to which no equation applies.
    pub(super) fn open_call(
        &mut self,
        program: &Program,
        fun: FunId,
        args: &[Value],
    ) -> Option<Value> {
        match self.guessing.unknown.get(&fun) {
            Some(&Unknown::Field(shape, at)) => {
                let fits = self.values.rank(shape.layout, args[0]) == shape.rank;
                fits.then(|| self.values.field(shape.layout, args[0], at))
            }
            Some(Unknown::Pick(values)) => {
                let hash = FxBuildHasher.hash_one(args) as usize;
                values.get(hash % values.len().max(1)).copied()
            }
            Some(Unknown::Symbol) => Some(self.values.node(Tag::Closure(fun), args)),
            _ if self.guessing.forbidden.contains(&fun) => None,
            _ => Some(self.guess(program, Guessed::Function(fun), args)),
        }
    }

    /// An arbitrary result. It is a hash of the call, so equal calls agree without a table.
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
        let seed = FxBuildHasher.hash_one((self.guessing.interpretation, of, args));
        let has_laws = !program.quantifiers.is_empty();
        let lawful = has_laws.then(|| self.lawful_result(program, of, sort, args)).flatten();
        let result = lawful
            .unwrap_or_else(|| self.generator.arbitrary(program, &mut self.values, sort, seed));
        self.has_guessed = true;
        if let Some(log) = &mut self.guessing.log {
            log.push(Guess { of, args: args.to_vec(), result });
        }
        result
    }
}
