//! Synthesis of a canonical structural recursion that equals a given term.

use rustc_hash::FxHashMap;

use crate::conjecture::shared::synthesis::{Leaf, grammar, leaves_from};
use crate::conjecture::shared::terms::{bypasses, distinct_arguments, variables};
use crate::conjecture::tuning::{cost, limit};
use crate::conjecture::{Environment, lifting};
use crate::deduce::Theory;
use crate::logic::{
    Body, CtorId, Definition, Equation, FunId, Function, Origin, Program, SortId, Subst, Term,
    VarId,
};
use crate::synth::{Grammar, Task, synthesize};

/// How far to look for a recursion. Any reach with lifting is beyond every reach without.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reach {
    pub may_lift: bool,
    /// How many terms the synthesis of each case may evaluate.
    pub effort: usize,
}

impl Reach {
    pub(crate) fn canonical(effort: usize) -> Reach {
        Reach { may_lift: false, effort }
    }
}

/// A single call, or a variable, that behaves like a given term.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub call: Term,
    /// Whether its function had to be lifted beyond a canonical recursion.
    pub is_lifted: bool,
}

#[derive(Clone, Default)]
pub(crate) struct State {
    /// By the term on the left and the variable to recurse on on the right, in canonical form.
    answers: FxHashMap<Equation, Answer>,
    /// The functions that were defined, which later terms may reuse.
    invented: Vec<FunId>,
}

#[derive(Clone, Copy)]
struct Answer {
    reach: Reach,
    found: Option<Found>,
}

/// A recursion on `var` that behaves like the term: a known function if one does, else a new one.
pub(crate) fn as_recursion(
    env: &mut Environment,
    term: Term,
    var: Term,
    reach: Reach,
) -> Option<Found> {
    let (statement, original_vars) = env.theory.canonical(&[], Equation::new(term, var));
    let key = statement.conclusion;
    let found = match env.directed_synthesis.answers.get(&key) {
        Some(known) if known.found.is_some() || known.reach >= reach => known.found,
        _ => {
            let Equation { left: term, right: var } = key;
            let found = match known_recursion(env, term, var) {
                Some(call) => Some(Found { call, is_lifted: false }),
                None => invent(env, term, var, reach),
            };
            env.directed_synthesis.answers.insert(key, Answer { reach, found });
            found
        }
    }?;
    let renaming = Subst::zip(&statement.vars, &original_vars);
    Some(Found { call: env.theory.program.substitute(found.call, &renaming), ..found })
}

fn known_recursion(env: &mut Environment, term: Term, var: Term) -> Option<Term> {
    let vars = variables(&env.theory.program, [term]);
    let mut calls = vec![var];
    for &fun in env.functions.iter().chain(&env.directed_synthesis.invented) {
        calls.extend(calls_recursing_on(&mut env.theory, fun, var, &vars));
    }
    let program = &env.theory.program;
    calls.retain(|&call| call != term && program.sort(call) == program.sort(term));
    calls.into_iter().find(|&call| env.tester.run(program, &[], Equation::new(term, call)).passed())
}

/// If the function is a canonical recursion, its calls on distinct `vars` that recurse on `var`.
fn calls_recursing_on(theory: &mut Theory, fun: FunId, var: Term, vars: &[Term]) -> Vec<Term> {
    let recursion = theory.recursion(fun);
    let program = &mut theory.program;
    let params = &program[fun].params;
    let is_canonical =
        recursion.is_recursive() && recursion.one_step && recursion.accumulators.is_empty();
    let Some(&main) = recursion.matched.first() else { return Vec::new() };
    if !is_canonical || params.len() > limit::REUSED_ARITY {
        return Vec::new();
    }
    let mut choices = Vec::new();
    for (at, &sort) in params.iter().enumerate() {
        let fits = |&arg: &Term| program.sort(arg) == sort && (arg == var) == (at == main);
        choices.push(vars.iter().copied().filter(fits).collect());
    }
    distinct_arguments(&choices, usize::MAX).iter().map(|args| program.call(fun, args)).collect()
}

/// The term that a new function is to equal.
struct Specification {
    term: Term,
    /// The variable to recurse on, and the term's other variables.
    main: VarId,
    others: Vec<VarId>,
    grammar: Grammar,
    reach: Reach,
}

/// The term at a recursive field. In the new function it becomes a recursive call.
#[derive(Clone)]
pub(crate) struct RecursiveResult {
    pub term: Term,
    pub field: Term,
    /// The variables that differ, with their values: the main one, and after lifting another.
    pub changes: Vec<(Term, Term)>,
}

/// What the term comes to at one constructor.
struct Case {
    fields: Vec<VarId>,
    results: Vec<RecursiveResult>,
    answer: Term,
    is_lifted: bool,
}

/// Defines a function by solving one synthesis task for each constructor.
fn invent(env: &mut Environment, term: Term, var: Term, reach: Reach) -> Option<Found> {
    let program = &env.theory.program;
    let main = program.as_var(var)?;
    let mut others = program.variables_of([term]);
    let mut sorts: Vec<SortId> = others.iter().map(|&var| program[var].sort).collect();
    sorts.push(program.sort(term));
    others.retain(|&other| other != main);
    let spec = Specification { term, main, others, grammar: grammar(env, &sorts), reach };
    let mut cases = Vec::new();
    for ctor in program.ctors_of(program.sort(var)).to_vec() {
        cases.push(solve_case(env, &spec, ctor)?);
    }
    let program = &env.theory.program;
    let recurses =
        |case: &Case| case.results.iter().any(|it| program.contains(case.answer, it.term));
    if !env.algorithm.wants_any_recursion && !cases.iter().any(recurses) {
        return None;
    }
    let is_lifted = cases.iter().any(|case| case.is_lifted);
    Some(Found { call: define(env, &spec, cases), is_lifted })
}

/// Expresses the term at a constructor by the plain fields, the term's own results on the
/// recursive fields, and the other variables.
fn solve_case(env: &mut Environment, spec: &Specification, ctor: CtorId) -> Option<Case> {
    let theory = &mut env.theory;
    let field_sorts = theory.program[ctor].fields.clone();
    let mut fresh = theory.avoiding(&theory.program.variables_of([spec.term]));
    let fields = theory.fresh_all(&mut fresh, &field_sorts);
    let program = &mut theory.program;
    let var = program.var(spec.main);
    let field_terms = program.vars(&fields);
    let mut known = Vec::new();
    let mut results = Vec::new();
    for &field in &field_terms {
        if program.sort(field) == program.sort(var) {
            let changes = vec![(var, field)];
            results.push(RecursiveResult {
                term: program.replace(spec.term, &changes),
                field,
                changes,
            });
        } else {
            known.push(field);
        }
    }
    known.extend(results.iter().map(|result| result.term));
    known.extend(program.vars(&spec.others));
    let pattern = program.pattern(ctor, &fields);
    let target = program.replace(spec.term, &[(var, pattern)]);
    let mut leaves: Vec<Leaf> = if env.algorithm.tailors_synthesis {
        let plain_fields: Vec<Term> =
            field_terms.into_iter().filter(|it| known.contains(it)).collect();
        known.extend(bypasses(program, spec.term, &plain_fields));
        leaves_from(env, &known)
    } else {
        known.into_iter().map(|term| (term, cost::LEAF)).collect()
    };
    if let Some(answer) = synthesize_case(env, spec, target, &leaves) {
        return Some(Case { fields, results, answer, is_lifted: false });
    }
    if !spec.reach.may_lift || results.is_empty() {
        return None;
    }
    lifting::extend(&mut env.theory.program, spec.term, &spec.others, &mut results, &mut leaves);
    let answer = synthesize_case(env, spec, target, &leaves)?;
    if !lifting::is_progress(&mut env.theory, answer, spec.term, &results) {
        return None;
    }
    Some(Case { fields, results, answer, is_lifted: true })
}

fn synthesize_case(
    env: &mut Environment,
    spec: &Specification,
    target: Term,
    leaves: &[Leaf],
) -> Option<Term> {
    let task = Task {
        target,
        premises: &[],
        leaves,
        grammar: &spec.grammar,
        effort: spec.reach.effort,
        accept: &|theory, answer| !theory.program.contains(answer, target),
    };
    synthesize(&mut env.theory, &mut env.tester, &task)
}

/// Adds the function that has these cases, and returns its call on the term's variables.
fn define(env: &mut Environment, spec: &Specification, cases: Vec<Case>) -> Term {
    let program = &mut env.theory.program;
    let invented = &mut env.directed_synthesis.invented;
    let params = parameters(program, spec, &cases);
    let fun = program.add_function(Function {
        name: program.unused_name(&format!("aux{}", invented.len() + 1)),
        params: params.iter().map(|&param| program[param].sort).collect(),
        result: program.sort(spec.term),
        origin: Origin::Synthesized,
        definition: None,
    });
    let args = program.vars(&params);
    let call = program.call(fun, &args);
    let mut is_recursive = false;
    let mut arms = Vec::new();
    for case in cases {
        let as_call =
            |result: &RecursiveResult| (result.term, program.replace(call, &result.changes));
        let calls: Vec<_> = case.results.iter().map(as_call).collect();
        let body = program.replace(case.answer, &calls);
        is_recursive |= body != case.answer;
        arms.push((case.fields, Body::Leaf(body)));
    }
    let body = Body::Match(program.var(spec.main), arms);
    let decreasing = is_recursive.then_some(params.len() - 1);
    program[fun].definition = Some(Definition { params, decreasing, body });
    invented.push(fun);
    env.theory.admit([call]);
    call
}

/// The other variables that some case does more with than pass them on, and last the main one.
fn parameters(program: &mut Program, spec: &Specification, cases: &[Case]) -> Vec<VarId> {
    let mut remainders = Vec::new();
    for case in cases {
        let unlifted = case.results.iter().filter(|result| result.changes.len() == 1);
        let hidden: Vec<_> = unlifted.map(|result| (result.term, result.field)).collect();
        remainders.push(program.replace(case.answer, &hidden));
    }
    let needed = program.variables_of(remainders);
    let mut params = spec.others.clone();
    params.retain(|param| needed.contains(param));
    params.push(spec.main);
    params
}
