//! What the search tells the user of a counterexample, or of a goal that it could not settle.

use std::time::{Duration, Instant};

use super::agenda::Search;
use super::graph::State;
use super::suggest::{Suggestions, suggestions};
use super::{Counterexample, Reason, Setup, Stuck};
use crate::conjecture::Environment;
use crate::logic::{Equation, FunId, Head, Origin, Problem, Statement, Syntax, Term};
use crate::meter::Deadline;
use crate::print;
use crate::refute::Refutation;

/// The search's own time may be over, so the refuter has this much more for the conjectures.
const GRACE: Duration = Duration::from_millis(150);

impl Search {
    pub(super) fn report(
        &self,
        env: &Environment,
        reason: Reason,
        setup: &Setup,
        goal: &Statement,
    ) -> Stuck {
        let (program, problem) = (&env.theory.program, &setup.problem);
        let obstacles = &self.graph[self.root].obstacles;
        let subgoal = obstacles
            .iter()
            .min_by_key(|obstacle| (obstacle.is_whole, obstacle.penalty))
            .map(|obstacle| {
                let statement = self.graph[obstacle.subgoal].subgoal.statement(program);
                print::statement(program, setup.syntax, &statement)
            });
        let open = self.open.iter().filter(|&&id| id != self.root);
        let open = open
            .map(|id| &self.graph[*id])
            .filter(|conjecture| matches!(conjecture.state, State::Untried | State::Stuck))
            .map(|conjecture| &*conjecture.statement);
        let deadline = Deadline { time: Instant::now().checked_add(GRACE), ..Deadline::default() };
        let Suggestions { program, statements } =
            suggestions(problem, program, goal, open, setup.settings.seed, deadline);
        let show = |statement| print::statement(&program, setup.syntax, statement);
        Stuck {
            reason,
            subgoal,
            conjectures: statements.iter().map(show).collect(),
            not_seen_to_terminate: not_seen_to_terminate(problem, goal),
        }
    }
}

/// The names of the functions that the goal depends on and whose recursion is not structural.
fn not_seen_to_terminate(problem: &Problem, goal: &Statement) -> Vec<String> {
    let program = &problem.program;
    let mut reached = std::collections::BTreeSet::<FunId>::new();
    let mut roots: Vec<Term> = goal.terms().collect();
    while !roots.is_empty() {
        for term in program.subterms(std::mem::take(&mut roots)) {
            let (Head::Call(fun) | Head::Partial(fun)) = program.head(term) else { continue };
            if !reached.insert(fun) {
                continue;
            }
            match &program[fun].definition {
                Some(definition) => roots.extend(definition.body.terms()),
                None => {
                    let equations = problem.assumptions.iter().filter(|a| a.defines == Some(fun));
                    roots.extend(equations.flat_map(|equation| equation.statement.terms()));
                }
            }
        }
    }
    let doubtful = reached.into_iter().filter(|fun| program.spellings.not_structural.contains(fun));
    let mut names: Vec<String> = doubtful.map(|fun| program.written_function(fun).into()).collect();
    names.sort();
    names.dedup();
    names
}

impl Counterexample {
    /// The values of a refutation of `goal`, then the results that it chose for unknown functions.
    pub(super) fn of(refutation: &mut Refutation, goal: &Statement, syntax: Syntax) -> Self {
        let Refutation { theory, chosen_sorts, values, choices, sides, .. } = refutation;
        print::spell_choices(&mut theory.program, chosen_sorts, &goal.vars, values);
        let program = &theory.program;
        let show = |term| print::term(program, syntax, term);
        let mut values = print::values(program, syntax, goal, values);
        // A function that is a variable's value is already shown whole.
        let is_of_the_query = |choice: &&Equation| {
            program.as_call(choice.left).is_some_and(|f| program[f].origin != Origin::Synthesized)
        };
        let choices = choices.iter().filter(is_of_the_query);
        values.extend(choices.map(|choice| (show(choice.left), show(choice.right))));
        let [left, right] = sides.map(show);
        Counterexample { values, left, right }
    }
}
