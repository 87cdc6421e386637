//! Trying one conjecture, and what follows when it is proved.

use super::agenda::Search;
use super::graph::{ConjectureId, Obstacle, State};
use super::trace;
use super::tuning::{attempt, priority, work};
use crate::conjecture::{Environment, friendly_variables, spoils_forms};
use crate::induct::{Attempt, StuckSubgoal, Subgoal, structural_schemes};
use crate::logic::{Equation, Program, Statement, Subst, Term};
use crate::proof::{Fact, Induction, Lemma, Proof};

/// An induction to try.
struct Scheme {
    induction: Induction,
    /// The induction-friendly form that the statement has for it, if any.
    form: Option<&'static str>,
}

/// The rank of the first real induction. Deduction alone comes before it.
const FIRST_INDUCTION: u32 = 1;

impl Search {
    /// Tries deduction, then each induction in turn. Reports whether the conjecture is proved.
    pub(super) fn attempt(&mut self, env: &mut Environment, id: ConjectureId) -> bool {
        let (statement, retries) = (self.graph[id].statement.clone(), self.graph[id].retries);
        let allowance = attempt::FIRST_WORK * attempt::WORK_FACTOR.pow(retries);
        env.theory.meter.allow(allowance);
        let simplified = statement.map(|side| env.theory.simplified(side));
        trace::note(&env.theory, self.graph[id].provenance.name(), || (*statement).clone());
        let schemes = schemes(env, &simplified);
        let has_measure = schemes.iter().any(|it| matches!(it.induction, Induction::Measure(_)));
        let (mut obstacles, mut ran_out, mut is_false) = (Vec::new(), false, false);
        for (rank, scheme) in (0..).zip(schemes) {
            env.theory.meter.allow(allowance);
            let attempt = Attempt::new(&mut env.theory, &mut env.tester, &self.graph);
            let failure = match attempt.run(&statement, &scheme.induction, retries) {
                Ok(proof) => {
                    self.accept(env, id, scheme, proof);
                    return true;
                }
                Err(failure) => failure,
            };
            ran_out |= failure.needs_more_splits && retries < attempt::RETRIES_FOR_SPLITS;
            ran_out |= env.theory.meter.exhausted();
            for (place, stuck) in failure.stuck.into_iter().take(attempt::MOST_SUBGOALS).enumerate()
            {
                let StuckSubgoal { subgoal, split_cost } = stuck;
                trace::note(&env.theory, "    stuck", || subgoal.statement(&env.theory.program));
                // The goal is the refuter's business.
                if id != self.root && place == 0 {
                    let program = &mut env.theory.program;
                    is_false |= !env.tester.test(program, &subgoal.premises, subgoal.goal).passed();
                }
                let is_whole = rank == 0 && split_cost == 0 && place == 0;
                let penalty = match is_whole {
                    true => 0,
                    false => penalty(&scheme.induction, rank, split_cost.into(), has_measure),
                };
                obstacles.push(Obstacle {
                    subgoal: self.graph.block(id, subgoal),
                    penalty,
                    is_whole,
                });
            }
            // A conjecture that resists its best induction faces larger tests.
            if id != self.root && rank == FIRST_INDUCTION {
                let Statement { premises, conclusion, .. } = &*statement;
                is_false |= !env.tester.survives(&mut env.theory.program, premises, *conclusion);
            }
            if is_false {
                break;
            }
        }
        if obstacles.iter().all(|obstacle| !obstacle.is_whole) {
            let Statement { premises, conclusion, .. } = simplified;
            let whole = Subgoal { premises, hypotheses: Vec::new(), goal: conclusion };
            let subgoal = self.graph.block(id, whole);
            obstacles.push(Obstacle { subgoal, penalty: 0, is_whole: true });
        }
        let conjecture = &mut self.graph[id];
        conjecture.state = if is_false { State::False } else { State::Stuck };
        conjecture.obstacles = obstacles;
        conjecture.ran_out = ran_out;
        false
    }

    /// Records the conjecture as a lemma, and puts it to use.
    fn accept(&mut self, env: &mut Environment, id: ConjectureId, scheme: Scheme, proof: Proof) {
        let (conjecture, theory) = (&mut self.graph[id], &mut env.theory);
        let statement = conjecture.statement.clone();
        let lemma = theory.record(Lemma {
            statement: (*statement).clone(),
            induction: scheme.induction,
            proof,
            provenance: conjecture.provenance,
            form: scheme.form,
            from: conjecture.from,
            name: self.name.clone().filter(|_| id == self.root),
        });
        trace::note(theory, "  proved", || (*statement).clone());
        conjecture.state = State::Proved(lemma);
        if env.algorithm.preserves_forms && spoils_forms(theory, statement.conclusion) {
            return;
        }
        theory.meter.allow(work::LEMMA);
        let before = theory.known.len();
        theory.learn(Fact::Lemma(lemma), &statement);
        // Learning may also drop facts, so the newest counts as learned in any case.
        let first_new = before.min(theory.known.len().saturating_sub(1));
        let learned = theory.known[first_new..].iter().map(|(_, known)| known.conclusion);
        self.reopen_matching(&theory.program, learned.collect());
    }

    /// Marks for another try the conjectures with a subgoal that the new equations speak of.
    fn reopen_matching(&mut self, program: &Program, learned: Vec<Equation>) {
        let mut patterns = program.subterms(learned.into_iter().flat_map(Equation::sides));
        patterns.retain(|&term| program.as_call(term).is_some());
        let largest = patterns.iter().map(|&call| program.size(call)).max();
        patterns.retain(|&call| Some(program.size(call)) == largest);
        let is_matched = |term: Term| {
            patterns.iter().any(|&pattern| program.matches(pattern, term, &mut Subst::default()))
        };
        self.graph.reopen(|subgoals| {
            let claims = subgoals.iter().flat_map(|subgoal| {
                subgoal.premises.iter().chain(&subgoal.hypotheses).chain([&subgoal.goal])
            });
            program.subterms(claims.flat_map(|claim| claim.sides())).into_iter().any(is_matched)
        });
    }
}

/// Deduction alone, then the inductions that are worth trying, the best first.
fn schemes(env: &mut Environment, statement: &Statement) -> Vec<Scheme> {
    let Environment { theory, tester, measures, algorithm, .. } = env;
    let friendly = friendly_variables(theory, statement.conclusion);
    let form = |var| friendly.iter().find(|entry| entry.var == var).map(|entry| entry.form);
    let mut vars = structural_schemes(theory, statement);
    vars.retain(|&var| !algorithm.inducts_on_forms_only || form(var).is_some());
    let mut schemes = vec![Scheme { induction: Induction::None, form: None }];
    for &var in vars.iter().take(attempt::MOST_INDUCTIONS) {
        schemes.push(Scheme { induction: Induction::Structural(var), form: form(var) });
    }
    if algorithm.inducts_on_forms_only {
        return schemes;
    }
    let mut on_measures = measures.schemes(theory, tester, statement);
    // A measure of a compound argument may not be one that its variable's cases lower.
    if !on_measures.is_empty()
        && let Some(&var) = vars.first()
        && let Some(on_variable) = measures.on_variable(theory, tester, var)
        && !on_measures.contains(&on_variable)
    {
        on_measures.push(on_variable);
    }
    on_measures.truncate(attempt::MOST_INDUCTIONS);
    // The best structural induction stays ahead of them, since it gives the plainest proof.
    let place = schemes.len().min(FIRST_INDUCTION as usize + 1);
    let on_measures = on_measures.into_iter().map(|induction| Scheme { induction, form: None });
    schemes.splice(place..place, on_measures);
    schemes
}

/// How unpromising a subgoal is that the induction of this rank met after these splits.
fn penalty(induction: &Induction, rank: u32, splits: u32, has_measure: bool) -> u32 {
    match induction {
        Induction::None => priority::WITHOUT_INDUCTION + priority::SPLIT * splits,
        Induction::Structural(_) => {
            let against = if has_measure { priority::AGAINST_RECURSION } else { 0 };
            against
                + priority::LATER_INDUCTION * (rank - FIRST_INDUCTION)
                + priority::SPLIT * splits
        }
        Induction::Measure(_) => splits / priority::MEASURE_SPLIT_DIVISOR,
    }
}
