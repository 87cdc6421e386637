//! Lemmas about one fragment of a subgoal: a simpler term that it equals, a recursion that it
//! equals, or its bounds.

use rustc_hash::FxHashMap;

use super::canonical_recursion::Reach;
use super::draft::Draft;
use super::express::{QUICK, THOROUGH};
use super::fragments::Fragment;
use super::generalize::LARGEST_SIDE;
use super::{Environment, LemmaChain, Proposals};
use crate::deduce::Context;
use crate::induct::{Subgoal, recursion_variables};
use crate::logic::{Equation, FunId, Op, SortId, Statement, Subst, Term};
use crate::proof::Provenance;

/// The work after which the remaining fragments wait for another turn.
const TURN: u64 = 30_000;

/// What was found for each fragment under its premises, in canonical form, and with what effort.
#[derive(Clone, Default)]
pub(super) struct Memory(FxHashMap<Statement, (usize, Option<Equation>)>);

pub(super) fn small(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, &[1, 2], QUICK)
}

pub(super) fn large(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, &[3], 2 * QUICK)
}

pub(super) fn thorough(env: &mut Environment, subgoal: &Subgoal) -> Proposals {
    propose(env, subgoal, &[2, 1, 3], THOROUGH)
}

fn propose(env: &mut Environment, subgoal: &Subgoal, sizes: &[usize], effort: usize) -> Proposals {
    let base = env.draft(&[&subgoal.premises[..], &subgoal.hypotheses].concat(), subgoal.goal);
    let mut plans = Vec::new();
    if base.terms().any(|side| env.theory.program.size(side) > LARGEST_SIDE) {
        return plans.into();
    }
    let end = env.theory.meter.work + TURN;
    for &size in sizes {
        let mut fragments = env.fragments(&base, size);
        fragments.sort_by_key(|fragment| !fragment.in_goal);
        for fragment in fragments {
            if env.theory.meter.work > end {
                return Proposals { chains: plans, has_more: true };
            }
            env.theory.meter.allow(20_000);
            let waits = env.theory.blocker(&mut Context::default(), fragment.term);
            let recurs = |fun: &FunId| env.theory.recursion(*fun).is_recursive();
            let outer = env.theory.program.as_call(fragment.term);
            // What only chooses between its arguments is left to case splits too.
            let chooses = !outer.iter().any(recurs)
                && waits.is_some_and(|b| {
                    !env.theory.program.is_recursive(env.theory.program.sort(b.term))
                });
            // A call that has begun to match needs a case split, not a lemma.
            if env.theory.simplified(fragment.term) == fragment.term
                && !chooses
                && !waits.is_some_and(|blocker| blocker.begun)
                && !env.theory.meter.stopped()
            {
                plans.extend(about(env, &fragment, size, effort));
            }
        }
    }
    plans.into()
}

fn about(
    env: &mut Environment,
    fragment: &Fragment,
    size: usize,
    effort: usize,
) -> Vec<LemmaChain> {
    let Fragment { term, draft, apart, in_goal } = fragment;
    let penalty = if *in_goal { 0 } else { 2 };
    let forms = apart.iter().map(|(term, draft)| (*term, draft)).chain([(*term, draft)]);
    for (at, (term, draft)) in forms.enumerate() {
        let shares = at == usize::from(apart.is_some()) && effort > QUICK;
        let nearby = if shares { neighbours(env, fragment) } else { Vec::new() };
        if let Some(goal) = env.explanation(term, &[], &nearby, effort) {
            let draft = Draft { premises: Vec::new(), goal, ..draft.clone() };
            return vec![env.plan(&draft, Provenance::Fragment, penalty)];
        }
    }
    let mut plans = Vec::new();
    let premises = conditions(env, fragment);
    if !premises.is_empty()
        && let Some(goal) = env.explanation(*term, &premises, &[], effort)
    {
        let mut draft = Draft { premises: premises.clone(), goal, ..draft.clone() };
        env.drop_premises(&mut draft, &[]);
        plans.push(env.plan(&draft, Provenance::Conditional, penalty));
    }
    let Some(number) = env.theory.as_number(*term) else { return plans };
    if effort < THOROUGH {
        let program = &mut env.theory.program;
        let mut guarded = premises.clone();
        for var in program
            .variables_of([*term])
            .into_iter()
            .filter(|&var| program[var].sort == SortId::INT)
            .collect::<Vec<_>>()
        {
            let sides = [program.int(0), program.var(var)];
            guarded.push(Equation::new(program.op(Op::Le, &sides), Term::TRUE));
        }
        for goal in bounds(env, number) {
            let drafts = [&premises, &guarded].map(|premises| Draft {
                premises: premises.clone(),
                goal,
                ..draft.clone()
            });
            let is_weaker = !plans.is_empty()
                && env.theory.program.is_closed(env.theory.program.args(goal.left)[0]);
            if let Some(mut draft) = drafts
                .into_iter()
                .find(|draft| !is_weaker && plans.len() < 3 && env.trial(draft).convincing())
            {
                env.drop_premises(&mut draft, &[]);
                plans.push(env.plan(&draft, Provenance::Bound, penalty + 2));
            }
        }
    }
    if plans.is_empty() && *in_goal && (size == 3 || size == 2 && effort >= THOROUGH) {
        plans.extend(by_recursion(env, number, draft));
    }
    plans
}

/// The subgoal's other calls on the fragment's variables, which an answer may well use.
fn neighbours(env: &mut Environment, Fragment { term, draft, .. }: &Fragment) -> Vec<Term> {
    let program = &env.theory.program;
    let parts = program.subterms([*term]);
    let mut calls = program.subterms(draft.terms());
    calls.retain(|&call| {
        let plain = |arg: &Term| program.as_var(*arg).is_some() && parts.contains(arg);
        program.as_call(call).is_some()
            && program.args(call).iter().all(plain)
            && !parts.contains(&call)
    });
    calls.truncate(3);
    calls
}

/// What the subgoal knows of the fragment's variables alone.
fn conditions(env: &mut Environment, Fragment { term, draft, .. }: &Fragment) -> Vec<Equation> {
    let program = &mut env.theory.program;
    let pairs: Vec<(Term, Term)> = draft.bindings.iter().map(|&(var, term)| (term, var)).collect();
    let own = program.variables_of([*term]);
    let premises = draft.premises.iter().map(|p| p.map(|side| program.replace(side, &pairs)));
    let mut premises: Vec<Equation> = premises.collect();
    premises.retain(|premise| {
        let vars = program.variables_of(premise.sides());
        vars.iter().all(|var| own.contains(var))
            && premise
                .sides()
                .iter()
                .all(|&side| !program.contains(side, *term) && program.as_var(side).is_none())
    });
    premises
}

/// Comparisons of a number with what its outer calls make of its variables, strongest first.
fn bounds(env: &mut Environment, number: Term) -> Vec<Equation> {
    let vars = env.theory.program.variables_of([number]);
    let vars = env.theory.program.vars(&vars);
    let others = [env.bypasses(number, &vars), vars.to_vec()].concat();
    let others: Vec<Term> = others.into_iter().filter_map(|t| env.theory.as_number(t)).collect();
    let program = &mut env.theory.program;
    let mut tests: Vec<[Term; 2]> =
        others.iter().flat_map(|&t| [[number, t], [t, number]]).collect();
    tests.extend([1, 0].map(|least| [program.int(least), number]));
    let mut tests: Vec<Term> = tests.iter().map(|sides| program.op(Op::Le, sides)).collect();
    tests.retain(|&test| env.theory.simplified(test).as_bool().is_none());
    tests.into_iter().map(|test| Equation::new(test, Term::TRUE)).collect()
}

/// Tactic 1, on a fragment that is deeper than those it extracts.
fn by_recursion(env: &mut Environment, term: Term, draft: &Draft) -> Option<LemmaChain> {
    let &[var] = &recursion_variables(&env.theory, term)[..] else { return None };
    let invented = env.theory.functions_in([term]).iter().any(|&fun| env.theory.is_invented(fun));
    let var = Some(env.theory.program.var(var)).filter(|_| !invented)?;
    let (call, _) = env.as_recursion(term, var, Reach::Canonical(2 * QUICK))?;
    let draft = Draft { premises: Vec::new(), goal: Equation::new(term, call), ..draft.clone() };
    Some(env.plan(&draft, Provenance::RemoveComposition, 2))
}

impl Environment {
    /// A claim that says what the term comes to under the premises.
    pub(super) fn explanation(
        &mut self,
        term: Term,
        premises: &[Equation],
        nearby: &[Term],
        effort: usize,
    ) -> Option<Equation> {
        let given: Vec<Equation> = nearby.iter().map(|&leaf| Equation::new(leaf, leaf)).collect();
        let (key, old) =
            self.theory.canonical(&[premises, &given].concat(), Equation::new(term, term));
        let found = match self.explanations.0.get(&key) {
            Some(&(spent, found)) if found.is_some() || spent >= effort => found,
            _ => {
                let (premises, given) = key.premises.split_at(premises.len());
                let nearby = given.iter().map(|given| given.left).collect();
                let found = self.explain(key.conclusion.left, premises, nearby, effort);
                self.explanations.0.insert(key.clone(), (effort, found));
                found
            }
        };
        let renaming = Subst::zip(&key.vars, &old);
        Some(found?.map(|side| self.theory.program.substitute(side, &renaming)))
    }

    /// A tuple is explained field by field, in one claim, since the fields may need each other.
    fn explain(
        &mut self,
        term: Term,
        premises: &[Equation],
        nearby: Vec<Term>,
        effort: usize,
    ) -> Option<Equation> {
        let vars = self.theory.program.variables_of([term]);
        let vars = self.theory.program.vars(&vars);
        let known =
            [vars.to_vec(), self.bypasses(term, &vars), self.restarts(term), nearby].concat();
        let leaves = self.leaves(known);
        let fields = self.projections(term);
        if !fields.is_empty()
            && let Some(same) = self.express(term, premises, &leaves, QUICK / 4)
            && self.theory.program.as_ctor(same).is_none()
        {
            return Some(Equation::new(term, same));
        }
        let mut claims = Vec::new();
        for part in if fields.is_empty() { vec![term] } else { fields } {
            claims.extend(self.equation_for(part, premises, &leaves, effort));
        }
        self.conjunction(&claims)
    }

    /// In integers if the sort counts, unless the term is simply one of the leaves.
    pub(super) fn equation_for(
        &mut self,
        term: Term,
        premises: &[Equation],
        leaves: &[(Term, u8)],
        effort: usize,
    ) -> Option<Equation> {
        let target = self.theory.as_number(term).unwrap_or(term);
        if self.theory.simplified(target) != target {
            return None;
        }
        let answer = self.express(target, premises, leaves, effort)?;
        Some(self.theory.unembedded(Equation::new(target, answer)))
    }

    /// The term with an accumulator put back to where it might start.
    fn restarts(&mut self, term: Term) -> Vec<Term> {
        let mut found = Vec::new();
        for accumulator in self.accumulated(term) {
            let program = &mut self.theory.program;
            let mut ctors = program.ctors_of(program.sort(accumulator)).to_vec();
            ctors.retain(|&ctor| program[ctor].fields.is_empty());
            let mut starts: Vec<Term> = ctors.iter().map(|&ctor| program.ctor(ctor, &[])).collect();
            if program.sort(accumulator) == SortId::INT {
                starts.extend([0, 1].map(|number| program.int(number)));
            }
            starts.retain(|_| program.as_var(accumulator).is_some());
            found
                .extend(starts.iter().map(|&start| program.replace(term, &[(accumulator, start)])));
        }
        found
    }
}
