//! Synthesis of a canonical structural recursion that equals a given term.

use rustc_hash::FxHashMap;

use super::Lab;
use crate::logic::{
    Args, Body, Definition, Equation, FunId, Function, Origin, SortId, Subst, Term, VarId,
};
use crate::synth::{Task, synthesize};

/// How many candidates the task for one constructor may evaluate.
const EFFORT: usize = 2500;
/// Known functions with more parameters than this are not compared with a new one.
const LARGEST_REUSED_ARITY: usize = 4;

#[derive(Default)]
pub(super) struct Memory {
    /// By canonical term and recursion variable.
    answers: FxHashMap<(Term, Term), Option<Term>>,
    invented: Vec<FunId>,
}

impl Lab {
    /// A single call that recurses on `var` and behaves like the term, or a variable that does.
    pub(super) fn as_recursion(&mut self, term: Term, var: Term) -> Option<Term> {
        let (statement, old) = self.theory.canonical(&[], Equation::new(term, var));
        let key = (statement.conclusion.left, statement.conclusion.right);
        let answer = match self.memory.answers.get(&key) {
            Some(&answer) => answer,
            None => {
                let answer =
                    self.known_recursion(key.0, key.1).or_else(|| self.invent(key.0, key.1));
                *self.memory.answers.entry(key).or_insert(answer)
            }
        };
        Some(self.theory.program.substitute(answer?, &Subst::zip(&statement.vars, &old)))
    }

    fn known_recursion(&mut self, term: Term, var: Term) -> Option<Term> {
        let program = &mut self.theory.program;
        let vars = program.variables_of([term]);
        let vars = program.vars(&vars);
        let mut candidates = vec![var];
        for &fun in self.functions.iter().chain(&self.memory.invented) {
            let recursion = self.theory.recursion(fun);
            let program = &mut self.theory.program;
            let params = program[fun].params.clone();
            let Some(&main) = recursion
                .matched
                .first()
                .filter(|_| recursion.one_step && recursion.is_recursive())
            else {
                continue;
            };
            if params.len() > LARGEST_REUSED_ARITY || !recursion.accumulators.is_empty() {
                continue;
            }
            let mut calls = vec![Args::new()];
            for (at, &sort) in params.iter().enumerate() {
                let fits =
                    |arg: &&Term| program.sort(**arg) == sort && (**arg == var) == (at == main);
                let longer = |args: &Args| -> Vec<Args> {
                    let free = vars.iter().filter(fits).filter(|arg| !args.contains(arg));
                    free.map(|&arg| args.iter().copied().chain([arg]).collect()).collect()
                };
                calls = calls.iter().flat_map(longer).collect();
            }
            candidates.extend(calls.iter().map(|args| program.call(fun, args)));
        }
        let program = &self.theory.program;
        candidates.retain(|&call| call != term && program.sort(call) == program.sort(term));
        candidates
            .into_iter()
            .find(|&call| self.tester.run(program, &[], Equation::new(term, call)).passed())
    }

    /// Solves one task for each constructor: the term at that constructor, from the other
    /// variables, the plain fields, and the term's own results on the recursive fields.
    fn invent(&mut self, term: Term, var: Term) -> Option<Term> {
        let program = &self.theory.program;
        let (sort, main) = (program.sort(var), program.as_var(var)?);
        let all = program.variables_of([term]);
        let sorts: Vec<SortId> =
            all.iter().map(|&var| program[var].sort).chain([program.sort(term)]).collect();
        let grammar = self.grammar(&sorts);
        let others: Vec<VarId> = all.iter().copied().filter(|&other| other != main).collect();
        let mut cases = Vec::new();
        for ctor in self.theory.program.ctors_of(sort).to_vec() {
            let field_sorts = self.theory.program[ctor].fields.clone();
            let fields = self.theory.fresh_all(&mut self.theory.avoiding(&all), &field_sorts);
            let program = &mut self.theory.program;
            let (mut leaves, mut results) = (Vec::new(), Vec::new());
            for field in program.vars(&fields) {
                if program.sort(field) == sort {
                    results.push((program.replace(term, &[(var, field)]), field));
                } else {
                    leaves.push((field, 1));
                }
            }
            leaves.extend(results.iter().map(|result| (result.0, 1)));
            leaves.extend(program.vars(&others).into_iter().map(|other| (other, 1)));
            let pattern = program.pattern(ctor, &fields);
            let target = program.replace(term, &[(var, pattern)]);
            let task = Task {
                target,
                premises: &[],
                leaves: &leaves,
                grammar: &grammar,
                effort: EFFORT,
                accept: &|_, _| true,
            };
            cases.push((fields, results, synthesize(&mut self.theory, &mut self.tester, &task)?));
        }
        Some(self.define(term, main, others, cases))
    }

    fn define(
        &mut self,
        term: Term,
        main: VarId,
        mut params: Vec<VarId>,
        cases: Vec<Case>,
    ) -> Term {
        let program = &mut self.theory.program;
        let outside: Vec<Term> =
            cases.iter().map(|(_, results, answer)| program.replace(*answer, results)).collect();
        let needed = program.variables_of(outside);
        params.retain(|param| needed.contains(param));
        params.push(main);
        let sorts = params.iter().map(|&param| program[param].sort).collect();
        let name = format!("aux{}", self.memory.invented.len() + 1);
        let (result, origin) = (program.sort(term), Origin::Synthesized);
        let fun = program.add_function(Function {
            name,
            params: sorts,
            result,
            origin,
            definition: None,
        });
        let (args, var) = (program.vars(&params), program.var(main));
        let call = program.call(fun, &args);
        let mut recursive = false;
        let arms = cases.into_iter().map(|(fields, results, answer)| {
            let calls: Vec<(Term, Term)> = results
                .iter()
                .map(|&(result, field)| (result, program.replace(call, &[(var, field)])))
                .collect();
            let leaf = program.replace(answer, &calls);
            recursive |= leaf != answer;
            (fields, Body::Leaf(leaf))
        });
        let body = Body::Match(var, arms.collect());
        let decreasing = recursive.then_some(params.len() - 1);
        program[fun].definition = Some(Definition { params, decreasing, body });
        self.memory.invented.push(fun);
        self.theory.admit([call]);
        call
    }
}

/// A constructor's fields, the term's result on each recursive field, and what combines them.
type Case = (Vec<VarId>, Vec<(Term, Term)>, Term);
