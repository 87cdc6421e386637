//! Steering tests towards premises that random values seldom satisfy.

use super::guess::Unknown;
use super::tester::Tester;
use super::value::{Layout, Shape};
use crate::logic::{CtorId, Equation, FunId, Function, Head, Origin, Program, SortId, Term};

/// A function for tests alone, which no statement ever mentions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    Field(CtorId, usize),
    /// Gives a value that satisfies the predicate.
    Satisfying(FunId),
}

impl Tester {
    /// Terms to put in place of variables, under which the premises hold more often.
    pub(crate) fn solve(
        &mut self,
        program: &mut Program,
        premises: &[Equation],
    ) -> Vec<(Term, Term)> {
        let mut solution: Vec<(Term, Term)> = Vec::new();
        for premise in premises {
            let Equation { left, right } = premise.map(|side| program.replace(side, &solution));
            let (term, pattern) =
                if program.as_var(left).is_some() { (right, left) } else { (left, right) };
            let mut found = Vec::new();
            self.parts(program, term, term, pattern, &mut found);
            found.extend(self.invariant(program, *premise));
            found.retain(|(var, _)| solution.iter().all(|(solved, _)| solved != var));
            // No solved variable may remain on the right, since the solution is applied only once.
            for (_, replacement) in &mut solution {
                *replacement = program.replace(*replacement, &found);
            }
            solution.extend(found);
        }
        solution
    }

    /// For `predicate x`, a valid value in place of `x`.
    fn invariant(&mut self, program: &mut Program, premise: Equation) -> Option<(Term, Term)> {
        let (Head::Call(predicate), &[var]) =
            (program.head(premise.left), program.args(premise.left))
        else {
            return None;
        };
        let sort = program[program.as_var(var)?].sort;
        if premise.right != Term::TRUE || Layout::of(program, sort) != Layout::Boxed {
            return None;
        }
        let pick = self.helper(program, Helper::Satisfying(predicate));
        // Small random values repeat, so a number tells the tests apart.
        let salt = self.salt(program, var);
        Some((var, program.call(pick, &[var, salt])))
    }

    /// An integer variable that goes with this one.
    fn salt(&mut self, program: &mut Program, var: Term) -> Term {
        *self.salts.entry(var).or_insert_with(|| {
            let salt = program.add_variable("", SortId::INT);
            program.var(salt)
        })
    }

    /// For `term = pattern`, the parts of the term in place of the pattern's variables.
    fn parts(
        &mut self,
        program: &mut Program,
        whole: Term,
        part: Term,
        pattern: Term,
        found: &mut Vec<(Term, Term)>,
    ) {
        match program.head(pattern) {
            Head::Var(_) if !program.contains(whole, pattern) => found.push((pattern, part)),
            Head::Ctor(ctor) if !program.is_closed(pattern) => {
                for (at, field) in program.args_owned(pattern).into_iter().enumerate() {
                    let selector = self.helper(program, Helper::Field(ctor, at));
                    let inner = program.call(selector, &[part]);
                    self.parts(program, whole, inner, field, found);
                }
            }
            _ => {}
        }
    }

    fn helper(&mut self, program: &mut Program, helper: Helper) -> FunId {
        *self.helpers.entry(helper).or_insert_with(|| {
            let (params, result, meaning) = match helper {
                Helper::Field(ctor, at) => {
                    let meaning = Unknown::Field(Shape::of(program, ctor), at);
                    (vec![program[ctor].sort], program[ctor].fields[at], meaning)
                }
                Helper::Satisfying(predicate) => {
                    let sort = program[predicate].params[0];
                    (
                        vec![sort, SortId::INT],
                        sort,
                        Unknown::Pick(self.machine.satisfying(program, predicate)),
                    )
                }
            };
            let fun = program.add_function(Function {
                name: String::new(),
                params,
                result,
                origin: Origin::Synthesized,
                definition: None,
            });
            self.machine.guessing.unknown.insert(fun, meaning);
            fun
        })
    }
}
