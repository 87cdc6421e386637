//! Directed lemma synthesis (Sun et al., "Proving Functional Program Equivalence via Directed
//! Lemma Synthesis"): two forms in which induction is sure to make progress, and two tactics
//! that bring a goal into them.

use super::canonical_recursion::Reach;
use super::draft::Draft;
use super::{Environment, LemmaChain};
use crate::deduce::Theory;
use crate::induct::{Subgoal, recursion_variables};
use crate::logic::{Args, Equation, Head, Term, VarId};
use crate::proof::Provenance;

/// How many extractions tactic 1 sends to the synthesizer, and how many plans it keeps.
const MOST_TRIES: usize = 8;
const MOST_PLANS: usize = 3;

const GLANCE: Reach = Reach::Canonical(100);

/// The argument that a call recurses on.
fn recursive_argument(theory: &Theory, call: Term) -> Option<Term> {
    let recursion = theory.recursion(theory.program.as_call(call)?);
    let main = recursion.matched.first().filter(|_| recursion.is_recursive())?;
    Some(theory.program.args(call)[*main])
}

/// F1.1: the variables on which the side is a recursion over distinct variables. Operators and
/// constructors around it, and calls without the variable, do not hide its recursive call.
fn single_recursions(theory: &Theory, side: Term) -> Vec<Term> {
    let program = &theory.program;
    let mut calls = program.subterms([side]);
    calls.retain(|&term| program.as_call(term).is_some());
    let single = |&call: &Term| {
        let args = program.args(call);
        let distinct = args
            .iter()
            .enumerate()
            .all(|(at, arg)| program.as_var(*arg).is_some() && !args[..at].contains(arg));
        let var = recursive_argument(theory, call).filter(|_| distinct)?;
        calls.iter().all(|&other| other == call || !program.contains(other, var)).then_some(var)
    };
    let mut vars: Vec<Term> = calls.iter().filter_map(single).collect();
    if program.as_var(side).is_some() {
        vars.push(side);
    }
    vars
}

/// F1.2: the variable is absent from the side, or some call there recurses on it and has it in
/// no other argument.
fn recurses_on(theory: &Theory, side: Term, var: Term) -> bool {
    let program = &theory.program;
    let exposes = |call: Term| {
        recursive_argument(theory, call) == Some(var)
            && program.args(call).iter().filter(|&&arg| program.contains(arg, var)).count() == 1
    };
    side == var || !program.contains(side, var) || program.subterms([side]).into_iter().any(exposes)
}

/// A variable on which induction is sure to use its hypothesis.
pub(crate) struct FriendlyVariable {
    pub var: VarId,
    /// The name of the form that makes it so.
    pub form: &'static str,
}

/// The variables on which induction is sure to use its hypothesis, each with its form's name.
pub(crate) fn friendly_variables(theory: &Theory, goal: Equation) -> Vec<FriendlyVariable> {
    let program = &theory.program;
    let singles = goal.sides().map(|side| single_recursions(theory, side));
    let both_calls = goal
        .sides()
        .iter()
        .zip(&singles)
        .all(|(&side, vars)| program.as_call(side).is_some() && !vars.is_empty());
    let mut found = Vec::new();
    for (vars, other) in singles.iter().zip([goal.right, goal.left]) {
        for &term in vars.iter().filter(|&&term| program.is_recursive(program.sort(term))) {
            let form = if recurses_on(theory, other, term) {
                Some("F1")
            } else {
                both_calls.then_some("F2")
            };
            found.extend(program.as_var(term).zip(form).filter(|entry| !found.contains(entry)));
        }
    }
    found.sort_by_key(|entry| entry.1);
    found.into_iter().map(|(var, form)| FriendlyVariable { var, form }).collect()
}

/// Whether rewriting by the equation would turn single recursions into something else.
pub(crate) fn spoils_forms(theory: &Theory, equation: Equation) -> bool {
    let program = &theory.program;
    [equation, equation.flipped()].iter().any(|&Equation { left, right }| {
        let bare = program.args(left).iter().all(|&arg| program.as_var(arg).is_some());
        bare && program.as_call(left).is_some() && !theory.always_greater(right, left)
    })
}

/// A fragment of the goal to be turned into one recursion.
struct Extraction {
    /// Holds the variables that the abstraction brought in.
    draft: Draft,
    /// The fragment as it stands in the goal, and abstracted.
    term: Term,
    general: Term,
}

/// Both tactics at a glance, for a goal on which no induction is sure to make progress.
pub(super) fn where_unfriendly(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    if !friendly_variables(&env.theory, subgoal.goal).is_empty() {
        return Vec::new();
    }
    let mut plans = compositions(env, subgoal, GLANCE);
    plans.extend(switches(env, subgoal, GLANCE));
    plans
}

/// Tactic 1: replaces a composition by a single recursion that is synthesized to equal it.
pub(super) fn remove_composition(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    compositions(env, subgoal, env.reach())
}

fn compositions(env: &mut Environment, subgoal: &Subgoal, reach: Reach) -> Vec<LemmaChain> {
    let base = env.draft(&subgoal.premises, subgoal.goal);
    let is_friendly = !friendly_variables(&env.theory, subgoal.goal).is_empty();
    let has_single =
        subgoal.goal.sides().iter().any(|&side| !single_recursions(&env.theory, side).is_empty());
    let mut extractions: Vec<Extraction> = Vec::new();
    for term in env.theory.program.subterms(subgoal.goal.sides()) {
        extractions.extend(extract(env, &base, term));
    }
    let program = &env.theory.program;
    extractions.sort_by_key(|found| {
        (
            program.as_call(found.term).is_none(),
            found.draft.bindings.len(),
            program.size(found.general),
        )
    });
    let choices = extractions.iter().flat_map(|found| {
        recursion_choices(&env.theory, found.general).into_iter().map(move |var| (found, var))
    });
    let choices: Vec<(&Extraction, Term)> =
        choices.take(if reach == GLANCE { 2 } else { MOST_TRIES }).collect();
    let mut plans = Vec::new();
    for (found, var) in choices {
        if plans.len() < MOST_PLANS {
            // The tactic is meant for goals without a single recursion; the rest is backtracking.
            let penalty =
                3 * plans.len() as u32 + 3 * u32::from(has_single) + 3 * u32::from(is_friendly);
            plans.extend(replace_by_recursion(
                env,
                found,
                (var, reach),
                Provenance::RemoveComposition,
                penalty,
            ));
        }
    }
    plans
}

/// A term `c p1 .. pk` in which some `pi` is not a variable, with the arguments of each `pi` abstracted.
fn extract(env: &mut Environment, base: &Draft, term: Term) -> Option<Extraction> {
    let program = &env.theory.program;
    let parts = program.args_owned(term);
    let outer_call = program.as_call(term).is_some();
    let composed = |&part: &Term| {
        program.as_call(part).is_some() || outer_call && program.as_var(part).is_none()
    };
    if !parts.iter().any(composed) || matches!(program.head(term), Head::Op(crate::logic::Op::Ite))
    {
        return None;
    }
    let is_single = |part: &Term| program.as_var(*part).is_some() || program.is_closed(*part);
    let is_invented =
        env.theory.functions_in([term]).iter().any(|&fun| env.theory.is_invented(fun));
    if !env.algorithm.inducts_on_forms_only
        && (is_invented || env.is_transparent(term) || parts.iter().all(is_single))
    {
        return None;
    }
    let mut draft = base.clone();
    let mut general = Args::new();
    for part in parts {
        let args: Args = env
            .theory
            .program
            .args_owned(part)
            .into_iter()
            .map(|arg| env.variable_for(&mut draft, arg))
            .collect();
        general.push(env.theory.program.make(env.theory.program.head(part), &args));
    }
    let general = env.theory.program.make(env.theory.program.head(term), &general);
    Some(Extraction { draft, term, general })
}

/// The variables that the new function could recurse on, those that give a lemma in F1 first.
fn recursion_choices(theory: &Theory, term: Term) -> Vec<Term> {
    let program = &theory.program;
    let leading = recursion_variables(theory, term);
    let mut vars = program.subterms([term]);
    vars.retain(|&var| program.as_var(var).is_some() && program.is_recursive(program.sort(var)));
    vars.sort_by_key(|&var| {
        (
            !recurses_on(theory, term, var),
            !program.as_var(var).is_some_and(|var| leading.contains(&var)),
        )
    });
    let friendly = vars.iter().filter(|&&var| recurses_on(theory, term, var)).count();
    vars.truncate(friendly.clamp(1, 2));
    vars
}

/// Tactic 2: where one side recurses on a variable that the other passes along, replaces the
/// deepest such call by one that recurses on that argument.
pub(super) fn switch_argument(env: &mut Environment, subgoal: &Subgoal) -> Vec<LemmaChain> {
    switches(env, subgoal, env.reach())
}

fn switches(env: &mut Environment, subgoal: &Subgoal, reach: Reach) -> Vec<LemmaChain> {
    let goal = subgoal.goal;
    let mut plans = Vec::new();
    for (side, other) in [(goal.left, goal.right), (goal.right, goal.left)] {
        for var in single_recursions(&env.theory, side) {
            let program = &env.theory.program;
            let passes = |term: &Term| {
                program.as_call(*term).is_some() && program.args(*term).contains(&var)
            };
            let deepest = program.subterms([other]).into_iter().find(passes);
            let Some(term) = deepest.filter(|_| !recurses_on(&env.theory, other, var)) else {
                continue;
            };
            let mut draft = env.draft(&subgoal.premises, goal);
            let old = env.theory.program.args_owned(term);
            let args: Args = old.iter().map(|&arg| env.stand_in(&mut draft, arg)).collect();
            let general = env.theory.program.make(env.theory.program.head(term), &args);
            let current = recursive_argument(&env.theory, general);
            let switched = (0..old.len()).find(|&at| old[at] == var && Some(args[at]) != current);
            if let Some(at) = switched {
                let penalty = 4 * u32::from(!friendly_variables(&env.theory, goal).is_empty());
                let found = Extraction { draft, term, general };
                plans.extend(replace_by_recursion(
                    env,
                    &found,
                    (args[at], reach),
                    Provenance::SwitchArgument,
                    penalty,
                ));
            }
        }
    }
    plans
}

/// The lemma that equates the fragment with a recursion on `var`, and the goal that it leaves.
fn replace_by_recursion(
    env: &mut Environment,
    found: &Extraction,
    (var, reach): (Term, Reach),
    provenance: Provenance,
    penalty: u32,
) -> Option<LemmaChain> {
    let (call, lifted) = env.as_recursion(found.general, var, reach)?;
    let provenance = if lifted { Provenance::Lifting } else { provenance };
    let lemma = Draft {
        premises: Vec::new(),
        goal: Equation::new(found.general, call),
        ..found.draft.clone()
    };
    let program = &mut env.theory.program;
    let instance = program.replace(call, &found.draft.bindings);
    let goal = found.draft.goal.map(|side| program.replace(side, &[(found.term, instance)]));
    let mut lemmas = vec![env.proposal(&lemma, provenance)];
    if goal.left != goal.right {
        let rest = env.draft(&found.draft.premises, goal);
        lemmas.push(env.proposal(&rest, Provenance::Transformed));
    }
    Some(LemmaChain { lemmas, penalty })
}
