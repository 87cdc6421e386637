//! From a failed test to a proof that the goal is false: terms for the values, definitions for
//! what the test guessed, and the evaluation of the goal step by step.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tuning::{DEEPEST_REWRITE, PROOF_WORK};
use super::{Refuter, formulas};
use crate::deduce::{Context, Implication, Theory};
use crate::eval::{Guess, Guessed, Layout, Traced, Value};
use crate::logic::{
    Args, Assumption, Body, Definition, Equation, FunId, Function, Head, Op, Origin, Program, Sort,
    SortId, Term,
};
use crate::proof::{Fact, Proof};

/// A proof that a goal is false, over a theory in which its choices are made.
pub(crate) struct Refutation {
    pub theory: Theory,
    /// The unknown sorts that have become datatypes.
    pub chosen_sorts: Vec<SortId>,
    pub values: Args,
    /// The calls of unknown functions that the failure depends on, each with its chosen result.
    pub choices: Vec<Equation>,
    /// What the sides of the conclusion come to.
    pub sides: [Term; 2],
    /// Of `true = false`. The goal at the values is `Fact::Induction(0)`.
    pub proof: Proof,
}

/// The functions that the assumptions mention, directly or through definitions.
pub(super) fn assumed_functions(program: &Program, assumptions: &[Assumption]) -> FxHashSet<FunId> {
    let mut found = FxHashSet::default();
    let mut roots: Vec<Term> =
        program.asserted(assumptions).flat_map(|assumption| assumption.statement.terms()).collect();
    while !roots.is_empty() {
        for term in program.subterms(std::mem::take(&mut roots)) {
            if let Head::Call(fun) | Head::Partial(fun) = program.head(term)
                && found.insert(fun)
            {
                roots.extend(program.quantifier_behind(fun).map(|quantifier| quantifier.body));
                roots.extend(
                    program[fun].definition.iter().flat_map(|definition| definition.body.terms()),
                );
            }
        }
    }
    found
}

/// Writes values as terms, in a copy of the program that gains definitions for what was open.
struct Builder<'a> {
    refuter: &'a Refuter,
    program: Program,
    guesses: Vec<Guess>,
    chosen_sorts: Vec<SortId>,
    /// The function made for each value of a function sort.
    tables: FxHashMap<Guessed, FunId>,
}

impl Refuter {
    /// Proves that the goal is false at the values, if rewriting confirms the evaluator.
    pub(super) fn certify(&mut self, values: &[Value]) -> Option<Refutation> {
        let Traced { result, guesses } =
            self.machine.with_guesses(&self.program, self.violation, values);
        if result != Value::TRUE {
            return None;
        }
        let mut builder = Builder {
            refuter: self,
            program: self.program.clone(),
            guesses,
            chosen_sorts: Vec::new(),
            tables: FxHashMap::default(),
        };
        let values = builder.terms(&self.sorts, values)?;
        for guess in builder.guesses.clone() {
            if let Guessed::Function(fun) = guess.of
                && builder.program[fun].definition.is_none()
            {
                builder.program[fun].origin = Origin::Chosen;
                builder.define(fun, guess.of)?;
            }
        }
        let mut choices = Vec::new();
        for guess in builder.guesses.clone() {
            if let Some(choice) = builder.choice(&guess)
                && !choices.contains(&choice)
            {
                choices.push(choice);
            }
        }
        let Builder { program, chosen_sorts, .. } = builder;
        // An assumption about an unknown sort need not hold of the datatype chosen for it.
        if self.assumed_sorts().iter().any(|sort| chosen_sorts.contains(sort)) {
            return None;
        }
        let mut theory = Theory::new(program, self.assumptions.clone());
        theory.meter = self.machine.meter.sharing_deadline();
        theory.deepest = DEEPEST_REWRITE;
        theory.meter.allow(PROOF_WORK);
        theory.admit(self.goal.terms().chain(values.iter().copied()));
        let instance =
            Implication::new(&mut theory.program, Fact::Induction(0), &self.goal, &values);
        let mut context = Context::default();
        let mut sides =
            instance.conclusion.sides().map(|side| theory.normalize(&mut context, side).right);
        theory.suppose(&mut context, instance.clone());
        let proof = match context.absurd {
            Some(absurd) => absurd.explode(Equation::ABSURD),
            None if theory.program.quantifiers.is_empty() => return None,
            // Evaluation only estimates a quantified formula, so its value has to be proved.
            None => formulas::contradict(&mut theory, instance)?,
        };
        // The sides differ, which gives a value to a formula that rewriting left as it was.
        if let Some(at) = sides.iter().position(|side| side.as_bool().is_some())
            && theory
                .functions_in(sides)
                .iter()
                .any(|&f| theory.program.quantifier_behind(f).is_some())
        {
            sides[1 - at] = Term::from_bool(sides[at] == Term::FALSE);
        }
        Some(Refutation { theory, chosen_sorts, values, choices, sides, proof })
    }

    /// The sorts that the assumptions mention, directly or through definitions.
    fn assumed_sorts(&self) -> Vec<SortId> {
        let program = &self.program;
        let functions = assumed_functions(program, &self.assumptions);
        let bodies = functions
            .iter()
            .flat_map(|&fun| &program[fun].definition)
            .flat_map(|definition| definition.body.terms());
        let formulas = functions.iter().filter_map(|&fun| program.quantifier_behind(fun));
        let bodies = bodies.chain(formulas.map(|quantifier| quantifier.body));
        let statements =
            program.asserted(&self.assumptions).map(|assumption| &assumption.statement);
        let terms = program
            .subterms(statements.clone().flat_map(|statement| statement.terms()).chain(bodies));
        let bound = statements.flat_map(|statement| &statement.vars).map(|&var| program[var].sort);
        let sorts: FxHashSet<SortId> =
            terms.into_iter().map(|term| program.sort(term)).chain(bound).collect();
        sorts.into_iter().flat_map(|sort| program.sorts_within(sort)).collect()
    }
}

impl Builder<'_> {
    fn terms(&mut self, sorts: &[SortId], values: &[Value]) -> Option<Args> {
        sorts.iter().zip(values).map(|(&sort, &value)| self.term(sort, value)).collect()
    }

    fn term(&mut self, sort: SortId, value: Value) -> Option<Term> {
        // The copy may have made a datatype of an unknown sort, whose values are still numbers.
        let original = &self.refuter.program;
        let values = &self.refuter.machine.values;
        match &original[sort] {
            Sort::Int => Some(self.program.int(values.as_big(value))),
            Sort::Data { ctors, .. } => {
                let layout = Layout::of(original, sort);
                let ctor = *ctors.get(usize::from(values.rank(layout, value)))?;
                let sorts = &original[ctor].fields;
                let fields: Vec<Value> =
                    (0..sorts.len()).map(|at| values.field(layout, value, at)).collect();
                let fields = self.terms(sorts, &fields)?;
                Some(self.program.ctor(ctor, &fields))
            }
            Sort::Unknown { name } => self.element(sort, name, value),
            Sort::Function { params, result } => {
                // Only a guessed function is a number; a closure has no table.
                value.as_small()?;
                let fun = self.table(Guessed::Value(sort, value), params, *result)?;
                Some(self.program.make(Head::Partial(fun), &[]))
            }
        }
    }

    /// An element of an unknown sort, which becomes an enumeration with enough constructors.
    fn element(&mut self, sort: SortId, name: &str, value: Value) -> Option<Term> {
        if !self.chosen_sorts.contains(&sort) {
            self.chosen_sorts.push(sort);
            self.program[sort] = Sort::Data { name: name.to_owned(), ctors: Vec::new() };
        }
        let number = usize::try_from(value.as_small()?).ok()?;
        for missing in self.program.ctors_of(sort).len()..=number {
            let element = self.program.unused_name(&format!("{name}{missing}"));
            self.program.add_ctor(sort, element, Vec::new());
        }
        Some(self.program.ctor(self.program.ctors_of(sort)[number], &[]))
    }

    /// The function that stands for a value of a function sort.
    fn table(&mut self, of: Guessed, params: &[SortId], result: SortId) -> Option<FunId> {
        if let Some(&fun) = self.tables.get(&of) {
            return Some(fun);
        }
        let name = self.program.unused_name("table");
        let fun = self.program.add_function(Function {
            name,
            params: params.to_vec(),
            result,
            origin: Origin::Synthesized,
            definition: None,
        });
        self.tables.insert(of, fun);
        self.define(fun, of)?;
        Some(fun)
    }

    /// Defines a function by the guesses made for it; the first also serves everywhere else.
    fn define(&mut self, fun: FunId, of: Guessed) -> Option<()> {
        let Function { params: sorts, result, .. } = self.program[fun].clone();
        let params: Vec<_> =
            sorts.iter().map(|&sort| self.program.add_variable("x", sort)).collect();
        let guesses: Vec<Guess> =
            self.guesses.iter().filter(|guess| guess.of == of).cloned().collect();
        let default = match guesses.first() {
            Some(guess) => self.term(result, guess.result)?,
            None => self.any_term(result)?,
        };
        let mut body = default;
        for guess in guesses {
            let result = self.term(result, guess.result)?;
            if result != default {
                let args = self.terms(&sorts, &guess.args)?;
                if !sorts.iter().all(|&sort| self.program.has_equality(sort)) {
                    return None;
                }
                let program = &mut self.program;
                let tests: Args = program
                    .vars(&params)
                    .into_iter()
                    .zip(args)
                    .map(|(param, arg)| program.op(Op::Eq, &[param, arg]))
                    .collect();
                let test = tests.into_iter().reduce(|a, b| program.op(Op::And, &[a, b]))?;
                body = program.op(Op::Ite, &[test, result, body]);
            }
        }
        self.program[fun].definition =
            Some(Definition { params, decreasing: None, body: Body::Leaf(body) });
        Some(())
    }

    /// A guess as the equation `call = result`.
    fn choice(&mut self, guess: &Guess) -> Option<Equation> {
        let fun = match guess.of {
            Guessed::Function(fun) => fun,
            Guessed::Value(..) => *self.tables.get(&guess.of)?,
        };
        let Function { params, result, .. } = self.program[fun].clone();
        let args = self.terms(&params, &guess.args)?;
        Some(Equation::new(self.program.call(fun, &args), self.term(result, guess.result)?))
    }

    fn any_term(&mut self, sort: SortId) -> Option<Term> {
        let Some(ctor) = self.refuter.program.shallowest_ctor(sort) else {
            return self.term(sort, Value::small(0));
        };
        let fields: Args = self.refuter.program[ctor]
            .fields
            .iter()
            .map(|&field| self.any_term(field))
            .collect::<Option<_>>()?;
        Some(self.program.ctor(ctor, &fields))
    }
}
