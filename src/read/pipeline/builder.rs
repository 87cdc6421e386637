//! The program while it is being built, and what the stages note about its parts.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::infer::typed::Module;
use super::instances::Instances;
use super::remark::Remark;
use crate::logic::{
    Args, Body, CtorId, FunId, FunSpelling, Function, Head, Op, Origin, Program, Sort, SortId,
    Statement, Term, VarId,
};
use crate::read::error::{Cause, Result};
use crate::read::language::Rules;
use crate::read::limits;
use crate::read::position::Pos;

/// Choices in how assertions are stated. A query means the same under each.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// A choice between equations of one call is one equation, and so may define the function.
    pub joins_branches: bool,
    /// A polymorphic assertion is also stated at unknown sorts, instead of counting as left out.
    pub states_generically: bool,
    /// A quantifier that cannot be moved to the front is lifted, instead of being beyond the logic.
    pub lifts_quantifiers: bool,
}

/// What a function is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The query declares it without a body.
    Declared,
    /// The query gives it a body.
    Written,
    Tester(CtorId),
    Selector(CtorId, usize),
    /// A lifted lambda or match, a total division, a value left open, or a quantifier's predicate
    /// or witness.
    Helper,
}

/// A function's body as one term, until it becomes a decision tree.
pub(super) struct FlatBody {
    pub params: Vec<VarId>,
    pub term: Term,
}

/// The formula `forall bound. body` that a predicate of `params` stands for.
pub(super) struct Quantified {
    pub params: Vec<VarId>,
    pub bound: Vec<VarId>,
    pub body: Term,
    /// One for each bound variable.
    pub witnesses: Vec<FunId>,
}

/// A term that a decision tree has matched on, and the pattern of the arm that was taken.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    pub subject: Term,
    pub pattern: Term,
}

/// The pattern that a term has on this path through a tree, if it was matched on.
pub(super) fn pattern_of(term: Term, path: &[Matched]) -> Option<Term> {
    path.iter().find(|step| step.subject == term).map(|step| step.pattern)
}

/// What the stages know about one function of the program.
pub(super) struct Notes {
    pub role: Role,
    pub at: Pos,
    pub type_args: Vec<SortId>,
    pub body: Option<FlatBody>,
    pub quantified: Option<Quantified>,
    /// The places in [`Builder::facts`] of the equations that its body was recovered from.
    pub equations: Vec<usize>,
    /// `None` also for a tester or a selector, whose role says it.
    pub spelling: Option<FunSpelling>,
}

/// An assumption or a goal.
pub(super) struct Fact<'m> {
    pub name: Option<&'m str>,
    pub at: Pos,
    pub statement: Statement,
    pub defines: Option<FunId>,
    /// Whether a definition, or the equations of its leaves, say the same.
    pub absorbed: bool,
    /// Whether it stands for a polymorphic assertion at every type, and so must stay an assumption.
    pub is_generic: bool,
}

impl<'m> Fact<'m> {
    pub(super) fn new(name: Option<&'m str>, at: Pos, statement: Statement) -> Self {
        Fact { name, at, statement, defines: None, absorbed: false, is_generic: false }
    }
}

/// The functions that the reader has added so far, so that none is added twice.
#[derive(Default)]
pub(super) struct Helpers<'m> {
    /// Selectors by their field, and testers.
    pub accessors: FxHashMap<(CtorId, Option<usize>), FunId>,
    pub divisions: FxHashMap<Op, FunId>,
    /// By the parameters' sorts and the body over `placeholders`.
    pub lifted: FxHashMap<(Vec<SortId>, Term), FunId>,
    /// The predicates of quantifiers, likewise. The bound variables follow the parameters.
    pub predicates: FxHashMap<(Vec<SortId>, Term), FunId>,
    /// By the position and the sort of a parameter.
    pub placeholders: FxHashMap<(usize, SortId), VarId>,
    /// What a pattern called the field that a selector term stands for.
    pub field_names: FxHashMap<Term, Cow<'m, str>>,
    /// For each term, whether a decision tree would split on something in it.
    pub splits: Vec<bool>,
}

/// The program holds scaffolding, and its names are not unique yet.
pub(super) struct Builder<'m> {
    pub module: &'m Module<'m>,
    pub rules: Rules,
    pub program: Program,
    /// One for each function of the program.
    pub notes: Vec<Notes>,
    pub instances: Instances,
    pub helpers: Helpers<'m>,
    pub facts: Vec<Fact<'m>>,
    pub goals: Vec<Fact<'m>>,
    /// What is left out, and why.
    pub unused: Vec<Remark>,
    pub reading: Reading,
    /// Whether an assertion's branches were joined into one equation.
    pub has_joined_branches: bool,
    /// Whether there was a quantifier that could not be moved to the front.
    pub has_lifted_quantifier: bool,
    pub work: usize,
    /// The place to blame for an error.
    pub at: Pos,
}

impl<'m> Builder<'m> {
    pub(super) fn new(module: &'m Module<'m>, rules: Rules, reading: Reading, work: usize) -> Self {
        Builder {
            module,
            rules,
            program: Program::new(),
            notes: Vec::new(),
            instances: Instances::new(),
            helpers: Helpers::default(),
            facts: Vec::new(),
            goals: Vec::new(),
            unused: module.left_out.clone(),
            reading,
            has_joined_branches: false,
            has_lifted_quantifier: false,
            work,
            at: Pos::START,
        }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        limits::spend(&mut self.work, steps, self.at)?;
        if self.notes.len() > limits::FUNCTIONS {
            return Err(Cause::TooLarge("the number of functions").at(self.at));
        }
        Ok(())
    }

    /// Refuses a term that is too deep to be walked.
    pub(super) fn shallow(&self, term: Term) -> Result<Term> {
        if self.program.depth(term) as usize > limits::NESTING {
            return Err(Cause::TooLarge("the nesting").at(self.at));
        }
        Ok(term)
    }

    pub(super) fn add_function(
        &mut self,
        name: String,
        params: Vec<SortId>,
        result: SortId,
        role: Role,
    ) -> FunId {
        let query = matches!(role, Role::Declared | Role::Written);
        let origin = if query { Origin::Query } else { Origin::Reader };
        self.notes.push(Notes {
            role,
            at: self.at,
            type_args: vec![],
            body: None,
            quantified: None,
            equations: vec![],
            spelling: None,
        });
        self.program.add_function(Function { name, params, result, origin, definition: None })
    }

    /// The role of the function that the term calls.
    pub(super) fn role(&self, term: Term) -> Option<Role> {
        self.program.as_call(term).map(|fun| self.notes[fun.index()].role)
    }

    /// Whether the function stands for a quantified formula.
    pub(super) fn is_predicate(&self, fun: FunId) -> bool {
        self.notes[fun.index()].quantified.is_some()
    }

    /// The terms of a function's definition, or the body of the quantifier that it stands for.
    pub(super) fn meaning_of(&self, fun: FunId) -> Vec<Term> {
        match &self.notes[fun.index()].quantified {
            Some(quantified) => vec![quantified.body],
            None => body_terms(&self.program, fun),
        }
    }

    /// A new variable. Without a name it gets the initial of its sort.
    pub(super) fn variable(&mut self, name: &str, sort: SortId) -> VarId {
        if name != "_" {
            return self.program.add_variable(name, sort);
        }
        let initial = match &self.program[sort] {
            Sort::Int => Some('n'),
            Sort::Function { .. } => Some('f'),
            Sort::Data { name, .. } | Sort::Unknown { name } => name.chars().next(),
        };
        let initial = initial.filter(char::is_ascii_alphabetic).unwrap_or('x');
        self.program.add_variable(initial.to_ascii_lowercase(), sort)
    }

    /// Rebuilds a term from the leaves up, passing each rebuilt subterm through `change`.
    pub(super) fn rewrite(
        &mut self,
        term: Term,
        mut change: impl FnMut(&mut Program, Term) -> Term,
    ) -> Result<Term> {
        let mut done = FxHashMap::default();
        for old in self.program.subterms([term]) {
            self.spend(1)?;
            let args: Args = self.program.args(old).iter().map(|arg| done[arg]).collect();
            let rebuilt = self.program.make(self.program.head(old), &args);
            let new = change(&mut self.program, rebuilt);
            done.insert(old, self.shallow(new)?);
        }
        Ok(done[&term])
    }
}

/// The functions that the terms call or partially apply, perhaps with repeats.
pub(super) fn functions_in(
    program: &Program,
    terms: impl IntoIterator<Item = Term>,
) -> impl Iterator<Item = FunId> {
    program.subterms(terms).into_iter().filter_map(|term| match program.head(term) {
        Head::Call(fun) | Head::Partial(fun) => Some(fun),
        _ => None,
    })
}

/// Every matched term and every leaf of a function's definition, if it has one.
pub(super) fn body_terms(program: &Program, fun: FunId) -> Vec<Term> {
    program[fun].definition.as_ref().map(|d| Body::terms(&d.body)).unwrap_or_default()
}
