//! Synthesis of a canonical structural recursion that equals a given term.

use rustc_hash::FxHashMap;

use super::Environment;
use crate::deduce::Theory;
use crate::logic::{
    Args, Body, Definition, Equation, FunId, Function, Op, Origin, Program, SortId, Subst, Term,
    VarId,
};
use crate::synth::{Task, synthesize};

/// Known functions with more parameters than this are not compared with a new one.
const LARGEST_REUSED_ARITY: usize = 4;

/// Which recursions are looked for, and how many candidates each constructor's task may evaluate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Canonical(usize),
    Lifted(usize),
}

/// A call, and whether its function had to be lifted beyond a canonical recursion.
type Found = (Term, bool);

#[derive(Clone, Default)]
pub(super) struct Memory {
    /// By canonical term and recursion variable.
    answers: FxHashMap<(Term, Term), (Reach, Option<Found>)>,
    invented: Vec<FunId>,
}

impl Environment {
    /// The furthest that the strategy allows.
    pub(super) fn reach(&self) -> Reach {
        self.algorithm.reach
    }

    /// A single call that recurses on `var` and behaves like the term, or a variable that does.
    pub(super) fn as_recursion(&mut self, term: Term, var: Term, reach: Reach) -> Option<Found> {
        let (statement, old) = self.theory.canonical(&[], Equation::new(term, var));
        let key = (statement.conclusion.left, statement.conclusion.right);
        let answer = match self.memory.answers.get(&key) {
            Some(&(tried, answer)) if answer.is_some() || tried >= reach => answer,
            _ => {
                let answer = self
                    .known_recursion(key.0, key.1)
                    .map(|call| (call, false))
                    .or_else(|| self.invent(key.0, key.1, reach));
                self.memory.answers.insert(key, (reach, answer));
                answer
            }
        };
        let renaming = Subst::zip(&statement.vars, &old);
        answer.map(|(call, lifted)| (self.theory.program.substitute(call, &renaming), lifted))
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
    fn invent(&mut self, term: Term, var: Term, reach: Reach) -> Option<Found> {
        let program = &self.theory.program;
        let (sort, main) = (program.sort(var), program.as_var(var)?);
        let all = program.variables_of([term]);
        let sorts: Vec<SortId> =
            all.iter().map(|&var| program[var].sort).chain([program.sort(term)]).collect();
        let grammar = self.grammar(&sorts);
        let others: Vec<VarId> = all.iter().copied().filter(|&other| other != main).collect();
        let (mut cases, mut lifted) = (Vec::new(), false);
        for ctor in self.theory.program.ctors_of(sort).to_vec() {
            let field_sorts = self.theory.program[ctor].fields.clone();
            let fields = self.theory.fresh_all(&mut self.theory.avoiding(&all), &field_sorts);
            let program = &mut self.theory.program;
            let (mut leaves, mut results) = (Vec::new(), Vec::new());
            for field in program.vars(&fields) {
                if program.sort(field) == sort {
                    let change = vec![(var, field)];
                    results.push((program.replace(term, &change), change));
                } else {
                    leaves.push((field, 1));
                }
            }
            leaves.extend(results.iter().map(|result| (result.0, 1)));
            leaves.extend(program.vars(&others).into_iter().map(|other| (other, 1)));
            let pattern = program.pattern(ctor, &fields);
            let target = program.replace(term, &[(var, pattern)]);
            if !self.algorithm.inducts_on_forms_only {
                let plain: Vec<Term> = leaves.iter().map(|leaf| leaf.0).collect();
                let fields = self.theory.program.vars(&fields);
                let plain_fields: Vec<Term> =
                    fields.into_iter().filter(|f| plain.contains(f)).collect();
                let bypasses = self.bypasses(term, &plain_fields);
                leaves = self.leaves([plain, bypasses].concat());
            }
            let (Reach::Canonical(effort) | Reach::Lifted(effort)) = reach;
            let solve = |env: &mut Environment, leaves: &[(Term, u8)]| {
                let (theory, tester, grammar) = (&mut env.theory, &mut env.tester, &grammar);
                let accept =
                    &|theory: &mut Theory, answer| !theory.program.contains(answer, target);
                synthesize(
                    theory,
                    tester,
                    &Task { target, premises: &[], leaves, grammar, effort, accept },
                )
            };
            let mut answer = solve(self, &leaves);
            if answer.is_none() && matches!(reach, Reach::Lifted(_)) && !results.is_empty() {
                lifted = true;
                self.lift(term, &others, &mut results, &mut leaves);
                answer = solve(self, &leaves).filter(|&answer| self.recurs(answer, term, &results));
            }
            cases.push((fields, results, answer?));
        }
        let uses_result = |(_, results, answer): &Case| {
            results.iter().any(|it| self.theory.program.contains(*answer, it.0))
        };
        (self.algorithm.inducts_on_forms_only || cases.iter().any(uses_result))
            .then(|| (self.define(term, main, others, cases), lifted))
    }

    /// Lets a case use more than its own results: whatever the known functions compute of the
    /// recursive fields, and its results with another argument built up or taken apart.
    fn lift(
        &mut self,
        term: Term,
        others: &[VarId],
        results: &mut Vec<Recursive>,
        leaves: &mut Vec<(Term, u8)>,
    ) {
        let program = &mut self.theory.program;
        let parts: Vec<Term> =
            leaves.iter().map(|leaf| leaf.0).filter(|&t| program.as_var(t).is_some()).collect();
        for (_, change) in results.clone() {
            leaves.push((change[0].1, 2));
            for other in program.vars(others) {
                for value in neighbours(program, other, &parts) {
                    let change = [&change[..], &[(other, value)]].concat();
                    results.push((program.replace(term, &change), change));
                    leaves.push((results[results.len() - 1].0, 2));
                }
            }
        }
    }

    /// Whether an answer uses a recursive result, and does not fall back on the term's inner call.
    fn recurs(&mut self, answer: Term, term: Term, results: &[Recursive]) -> bool {
        let program = &mut self.theory.program;
        let inner = program.subterms([term]).into_iter().find_map(|part| program.as_call(part));
        let pairs: Vec<(Term, Term)> =
            results.iter().map(|result| (result.0, result.1[0].1)).collect();
        let rest = program.replace(answer, &pairs);
        rest != answer && inner.is_none_or(|fun| !self.theory.functions_in([rest]).contains(&fun))
    }

    fn define(
        &mut self,
        term: Term,
        main: VarId,
        mut params: Vec<VarId>,
        cases: Vec<Case>,
    ) -> Term {
        let program = &mut self.theory.program;
        let outside = cases.iter().map(|(_, results, answer)| {
            let fields: Vec<(Term, Term)> =
                results.iter().take_while(|r| r.1.len() == 1).map(|r| (r.0, r.1[0].1)).collect();
            program.replace(*answer, &fields)
        });
        let outside: Vec<Term> = outside.collect();
        let needed = program.variables_of(outside);
        params.retain(|param| needed.contains(param));
        params.push(main);
        let sorts = params.iter().map(|&param| program[param].sort).collect();
        let name = program.unused_name(&format!("aux{}", self.memory.invented.len() + 1));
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
                .map(|(result, change)| (*result, program.replace(call, change)))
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

/// What an accumulator might become: one more or less, plus a field, or a constructor around it.
fn neighbours(program: &mut Program, value: Term, parts: &[Term]) -> Vec<Term> {
    let sort = program.sort(value);
    let mut found = Vec::new();
    if sort == SortId::INT {
        let steps = [program.int(1), program.int(-1)].into_iter().chain(parts.iter().copied());
        let steps: Vec<Term> = steps.filter(|&t| t != value && program.sort(t) == sort).collect();
        found.extend(steps.into_iter().map(|step| program.op(Op::Add, &[value, step])));
    }
    for ctor in program.ctors_of(sort).to_vec() {
        let part = |&field: &SortId| {
            [value].iter().chain(parts).copied().find(|&t| program.sort(t) == field)
        };
        let args: Option<Args> = program[ctor].fields.iter().map(part).collect();
        found.extend(args.map(|args| program.ctor(ctor, &args)));
    }
    found
}

/// The term with some of its variables changed, the one that it recurses on first, and those changes.
type Recursive = (Term, Vec<(Term, Term)>);

/// A constructor's fields, the term's results on the recursive ones, and what combines them.
type Case = (Vec<VarId>, Vec<Recursive>, Term);
