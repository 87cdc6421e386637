//! Shows that the constrained functions of a settled goal are total, so that its certificate
//! defines them instead of assuming their equations.
//!
//! `bodies` turns equations into groups of definitions. For one `group`, `calls` lists the
//! recursive calls, `choose` picks measures among the `candidates` by what the tests `observe`,
//! and `descent` proves that each call lowers them, with the help of `parts`.

mod bodies;
mod calls;
mod candidates;
mod choose;
mod descent;
mod group;
mod observe;
mod parts;
mod tuning;

use rustc_hash::FxHashMap;

use self::bodies::Adopted;
use self::descent::Descents;
use self::tuning::{ADOPTION_WORK, LEAST_WORK, WORK_DIVISOR};
use crate::certify::{Termination, Total};
use crate::conjecture::{Algorithm, Environment};
use crate::deduce::{Rulebook, Theory};
use crate::eval::Tester;
use crate::induct::Measures;
use crate::logic::{FunId, Program, RecursiveGroup, Statement, Syntax, Term};
use crate::meter::{Deadline, Meter};
use crate::print;
use crate::proof::{Fact, LemmaId};

/// What is known of termination in one theory. It serves all the goals of a problem.
#[derive(Default)]
pub(crate) struct Totality {
    /// Callees first.
    groups: Vec<Examined>,
    /// The constrained functions that have been looked at, in a group or not.
    seen: Vec<FunId>,
    descents: FxHashMap<Statement, LemmaId>,
    /// The lemmas and sizes that earlier descents needed. They reach no group still to come.
    learned: Option<(Rulebook, Measures)>,
}

struct Examined {
    functions: Vec<FunId>,
    total: Option<Total>,
    not_smaller: Option<String>,
}

/// What a proof of termination takes from the run.
pub(crate) struct Settings {
    pub seed: u64,
    pub syntax: Syntax,
    pub deadline: Deadline,
    /// The work that the goal took.
    pub goal_work: u64,
}

/// The constrained functions that the terms depend on.
pub(crate) fn constrained_functions(theory: &Theory, terms: Vec<Term>) -> Vec<FunId> {
    let is_constrained = |fun| theory.assumptions.iter().any(|it| it.defines == Some(fun));
    if theory.assumptions.iter().all(|assumption| assumption.defines.is_none()) {
        return Vec::new();
    }
    let mut reached = reached(theory, terms);
    reached.retain(|&fun| is_constrained(fun));
    reached
}

/// The functions behind the terms, through definitions, equations and quantifiers.
fn reached(theory: &Theory, terms: Vec<Term>) -> Vec<FunId> {
    theory.program.functions_reached(terms, |fun| {
        let equations = theory.assumptions.iter().filter(|it| it.defines == Some(fun));
        let quantifiers = theory.program.quantifiers.iter().filter(|it| it.predicate == fun);
        let equations = equations.flat_map(|equation| equation.statement.terms());
        equations.chain(quantifiers.map(|quantifier| quantifier.body)).collect()
    })
}

/// Whether the recursion passes through a quantifier. Neither item could then stand first.
fn recurses_under_quantifier(theory: &Theory, group: &RecursiveGroup) -> bool {
    let bodies = group.members.iter().flat_map(|member| member.body.terms());
    let used = reached(theory, bodies.collect());
    let quantifiers = theory.program.quantifiers.iter().filter(|it| used.contains(&it.predicate));
    let under = reached(theory, quantifiers.map(|quantifier| quantifier.body).collect());
    group.members.iter().any(|member| under.contains(&member.function))
}

impl Totality {
    /// Whether there is nothing more to find out about these functions.
    pub(crate) fn has_seen(&self, functions: &[FunId]) -> bool {
        functions.iter().all(|fun| self.seen.contains(fun))
    }

    /// Examines the groups of these functions. It returns the theory with more lemmas on record,
    /// and with the facts in use and the meter as they were.
    pub(crate) fn extend(
        &mut self,
        mut theory: Theory,
        functions: &[FunId],
        settings: &Settings,
    ) -> Theory {
        let outer_rules = theory.rulebook();
        let outer_meter =
            std::mem::replace(&mut theory.meter, Meter::new(settings.deadline.clone()));
        let mut env = self.environment(theory, settings);
        let unseen: Vec<FunId> =
            functions.iter().copied().filter(|it| !self.seen.contains(it)).collect();
        let mut is_finished = true;
        let end = LEAST_WORK + settings.goal_work / WORK_DIVISOR;
        for group in bodies::groups(&mut env.theory, &unseen) {
            let functions: Vec<FunId> = group.members.iter().map(|it| it.function).collect();
            if functions.iter().any(|fun| self.seen.contains(fun))
                || recurses_under_quantifier(&env.theory, &group)
            {
                continue;
            }
            let mut descents = Descents { env: &mut env, proved: &mut self.descents, end };
            let finding = group::examine(&mut descents, &group);
            // A later goal has time of its own, and tries again.
            if finding.total.is_none() && env.theory.meter.is_overdue() {
                is_finished = false;
                break;
            }
            self.seen.extend(&functions);
            let show = |call| print::term(&env.theory.program, settings.syntax, call);
            let not_smaller = finding.not_smaller.map(show);
            self.groups.push(Examined { functions, total: finding.total, not_smaller });
        }
        if is_finished {
            self.seen.extend(unseen);
        }
        let Environment { mut theory, measures, .. } = env;
        self.learned = Some((theory.rulebook(), measures));
        theory.revert(outer_rules);
        theory.meter = outer_meter;
        theory
    }

    /// An environment without the goal's lemmas, which may rest on the equations to be justified.
    fn environment(&mut self, mut theory: Theory, settings: &Settings) -> Environment {
        let (rules, measures) = self.learned.take().unwrap_or_else(|| {
            (Theory::new(Program::new(), Vec::new()).rulebook(), Measures::without_assumptions())
        });
        theory.revert(rules);
        let mut tester = Tester::new(&theory.program, &theory.assumptions, settings.seed);
        tester.restart(theory.meter.sharing_deadline());
        let mut env = Environment::new(theory, tester, Algorithm::full());
        env.measures = measures;
        env
    }

    /// The groups of these functions that are total, callees first.
    pub(crate) fn totals(&self, functions: &[FunId]) -> Vec<Total> {
        self.groups_of(functions).filter_map(|group| group.total.clone()).collect()
    }

    fn groups_of(&self, functions: &[FunId]) -> impl Iterator<Item = &Examined> {
        self.groups.iter().filter(|group| group.functions.iter().any(|it| functions.contains(it)))
    }

    /// The totals, with a note for each other group of these functions that has a call to blame.
    pub(crate) fn report(&self, totals: Vec<Total>, assumed: &[FunId]) -> Termination {
        let members = totals.iter().flat_map(|total| &total.group.members);
        let defined: Vec<FunId> = members.map(|member| member.function).collect();
        let others = self.groups_of(assumed).filter(|it| !defined.contains(&it.functions[0]));
        let not_smaller = others.filter_map(|group| group.not_smaller.clone()).collect();
        Termination { totals, not_smaller }
    }
}

/// The goal's lemma, then those of each total's descents and restated equations.
pub(crate) fn roots(goal: LemmaId, totals: &[Total]) -> Vec<LemmaId> {
    let mut roots = vec![goal];
    for total in totals {
        roots.extend(total.descents.iter().map(|descent| descent.lemma));
        roots.extend(&total.restated);
    }
    roots
}

/// Puts back the [`roots`] after they have been replaced, and returns the goal's.
pub(crate) fn replace_roots(roots: &[LemmaId], totals: &mut [Total]) -> LemmaId {
    let places = totals.iter_mut().flat_map(|Total { descents, restated, .. }| {
        descents.iter_mut().map(|descent| &mut descent.lemma).chain(restated)
    });
    for (place, &lemma) in places.zip(&roots[1..]) {
        *place = lemma;
    }
    roots[0]
}

/// Makes the goal and the descents rest on the totals' equations instead of the query's, and drops
/// the totals for which that fails. Returns the goal's new lemma.
pub(crate) fn adopt(theory: &mut Theory, mut goal: LemmaId, totals: &mut Vec<Total>) -> LemmaId {
    // Callers go first, since what is proved for them may cite the equations of their callees.
    for at in (0..totals.len()).rev() {
        let mut roots = roots(goal, totals);
        let adopted = bodies::adopt(theory, &totals[at].group, &mut roots, ADOPTION_WORK);
        if let Some(Adopted { equations, restated }) = adopted {
            goal = replace_roots(&roots, totals);
            totals[at].equations = equations;
            totals[at].restated = restated;
        } else {
            totals.remove(at);
        }
    }
    goal
}

/// Keeps the totals whose equations are just what the query asserts. A refutation must respect
/// every assertion, and add none.
pub(crate) fn adopt_literally(theory: &mut Theory, totals: &mut Vec<Total>) {
    totals.retain_mut(|total| {
        let is_everywhere = total.group.members.iter().all(|it| it.domain == Term::TRUE);
        let literal = bodies::literal_equations(theory, &total.group).filter(|_| is_everywhere);
        literal.map(|equations| total.equations = equations).is_some()
    });
}

/// The functions whose equations, as the query has them, these lemmas rest on.
pub(crate) fn assumed_functions(theory: &Theory, lemmas: &[LemmaId]) -> Vec<FunId> {
    let facts: Vec<Fact> = lemmas.iter().map(|&id| Fact::Lemma(id)).collect();
    let (assumptions, _) = theory.support(&facts);
    assumptions.iter().filter_map(|id| theory.assumptions[id.index()].defines).collect()
}
