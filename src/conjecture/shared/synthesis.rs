//! Asking the synthesizer for a simpler way to say a term.

use crate::conjecture::Environment;
use crate::conjecture::tuning::{cost, effort, limit, work};
use crate::deduce::Theory;
use crate::logic::{Equation, FunId, SortId, Subst, Term};
use crate::synth::{Grammar, Task, synthesize};

/// A term that an answer may be built from and its cost, as the synthesizer takes them.
pub(crate) type Leaf = (Term, u8);

/// The goal's functions that compute something, and the maps to the integers.
pub(crate) fn grammar(env: &Environment, more_sorts: &[SortId]) -> Grammar {
    let theory = &env.theory;
    let mut functions = env.functions.clone();
    functions.retain(|&fun| !is_wrapper(env, fun));
    functions.extend(theory.size_functions.iter().filter(|&&fun| theory.is_embedding(fun)));
    let mut grammar = Grammar::new(&theory.program, &functions, more_sorts);
    grammar.prefers_leaves = env.algorithm.wants_any_recursion;
    grammar
}

/// Whether the function is one call of another, and so no step that the others cannot make.
fn is_wrapper(env: &Environment, fun: FunId) -> bool {
    let program = &env.theory.program;
    let recursion = env.theory.recursion(fun);
    let [rule] = &recursion.rules[..] else { return false };
    let body = rule.result();
    if program.as_call(body).is_none() || !recursion.matched.is_empty() {
        return false;
    }
    let passes_arguments_on = program.args(body).iter().all(|&arg| program.as_var(arg).is_some());
    let composes_over_containers = !recursion.is_recursive()
        && program[fun].params.iter().any(|&sort| !env.theory.is_scalar(sort));
    passes_arguments_on || (env.algorithm.tailors_synthesis && composes_over_containers)
}

/// The term's fields, through the goal's own projections, if it is a tuple.
pub(crate) fn projections(env: &mut Environment, term: Term) -> Vec<Term> {
    let theory = &mut env.theory;
    let sort = theory.program.sort(term);
    let mut fields = Vec::new();
    for &fun in &env.functions {
        if theory.program[fun].params == [sort] && theory.is_projection(fun) {
            fields.push(theory.program.call(fun, &[term]));
        }
    }
    fields
}

/// The terms, with their fields and the integers that they stand for, as cheapest leaves.
pub(crate) fn leaves_from(env: &mut Environment, terms: &[Term]) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for &term in terms {
        for part in [term].into_iter().chain(projections(env, term)) {
            for leaf in [part].into_iter().chain(env.theory.as_number(part)) {
                if !leaves.contains(&(leaf, cost::LEAF)) {
                    leaves.push((leaf, cost::LEAF));
                }
            }
        }
    }
    leaves
}

/// An equation between the term and a simpler one. It is in integers if the sort counts, unless
/// the term is simply one of the leaves.
pub(crate) fn equation_for(
    env: &mut Environment,
    term: Term,
    premises: &[Equation],
    leaves: &[Leaf],
    effort: usize,
) -> Option<Equation> {
    let target = env.theory.as_number(term).unwrap_or(term);
    if env.theory.simplified(target) != target {
        return None;
    }
    let answer = simpler_term(env, target, premises, leaves, effort)?;
    Some(env.theory.unembedded(Equation::new(target, answer)))
}

/// A term over the leaves that behaves like the target under the premises, and is simpler.
pub(crate) fn simpler_term(
    env: &mut Environment,
    target: Term,
    premises: &[Equation],
    leaves: &[Leaf],
    effort: usize,
) -> Option<Term> {
    let terms = leaves.iter().map(|&(leaf, _)| leaf).chain([target]);
    let sorts: Vec<SortId> = terms.map(|term| env.theory.program.sort(term)).collect();
    let mut grammar = grammar(env, &sorts);
    narrow_grammar(&env.theory, &mut grammar, target, effort);
    let accept = |theory: &mut Theory, answer| is_simpler(theory, answer, target, leaves);
    let task = Task { target, premises, leaves, grammar: &grammar, effort, accept: &accept };
    let answer = synthesize(&mut env.theory, &mut env.tester, &task);
    env.theory.meter.allow(work::PER_TARGET);
    answer
}

/// Drops the functions that an answer of this effort is unlikely to need.
fn narrow_grammar(theory: &Theory, grammar: &mut Grammar, target: Term, effort: usize) {
    if effort < effort::THOROUGH {
        // An answer with a function above all of the target's would not be simpler.
        let rank_of = |fun: FunId| theory.recursion(fun).rank;
        let highest = theory.functions_in([target]).into_iter().map(rank_of).max();
        grammar.retain_functions(|fun| {
            let rank = rank_of(fun);
            let (class, ..) = rank;
            Some(rank) <= highest || class <= limit::ALWAYS_USABLE_CLASS
        });
    } else if effort > effort::THOROUGH {
        // So deep a search is for an answer without the loop, which is also the costliest part.
        let is_loop =
            |&fun: &FunId| theory.recursion(fun).is_recursive() && !theory.is_embedding(fun);
        let own = theory.functions_in([target]).into_iter().find(is_loop);
        grammar.retain_functions(|fun| {
            Some(fun) != own || theory.recursion(fun).accumulators.is_empty()
        });
    }
}

/// Whether the answer does not just come back to the target, and is a leaf or no greater than it.
fn is_simpler(theory: &mut Theory, answer: Term, target: Term, leaves: &[Leaf]) -> bool {
    theory.meter.allow(work::PER_ANSWER);
    let answer = theory.simplified(answer);
    let program = &theory.program;
    let is_leaf = |term: Term| leaves.iter().any(|&(leaf, _)| leaf == term);
    let comes_back = |&part: &Term| {
        let is_instance = program.matches(target, part, &mut Subst::default());
        is_instance && (part == target || (part != answer && !is_leaf(part)))
    };
    if program.subterms([answer]).iter().any(comes_back) {
        return false;
    }
    is_leaf(answer) || !theory.always_greater(answer, target)
}
