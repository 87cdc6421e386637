//! Trying one conjecture, and what follows when it is proved.

use super::agenda::{LEMMA_WORK, Search};
use super::board::{Board, ConjectureId, Obstacle, State};
use super::trace;
use crate::conjecture::{Environment, friendly_variables, spoils_forms};
use crate::induct::{Attempt, StuckSubgoal, Subgoal, structural_schemes};
use crate::logic::{Equation, Statement, Subst};
use crate::proof::{Fact, Induction, Lemma, Proof};

/// The work that one induction may take at first. One that runs out gets more, later.
const FIRST_ALLOWANCE: u64 = 6_000;

impl Search {
    /// Deduction, then each induction in turn.
    pub(super) fn attempt(&mut self, env: &mut Environment, id: ConjectureId) -> bool {
        let statement = self.board.conjectures[id.index()].statement.clone();
        let raises = self.board.conjectures[id.index()].raises;
        let work = FIRST_ALLOWANCE * 6_u64.pow(raises);
        let mut starved = false;
        env.theory.meter.allow(work);
        let simple = statement.map(|side| env.theory.simplified(side));
        trace::note(&env.theory, self.board.conjectures[id.index()].provenance.name(), || {
            (*statement).clone()
        });
        let mut obstacles = Vec::new();
        let mut state = State::Stuck;
        let inductions = self.inductions(env, &simple);
        // Where a recursion skips over fields, what a structural induction leaves is seldom the point.
        let astray =
            5 * u32::from(inductions.iter().any(|it| matches!(it.0, Induction::Measure(_))));
        for (rank, (induction, form)) in (0..).zip(inductions) {
            env.theory.meter.allow(work);
            let attempt = Attempt::new(&mut env.theory, &mut env.tester, &self.board);
            let failure = match attempt.run(&statement, &induction, raises) {
                Ok(proof) => {
                    self.accept(env, id, induction, form, proof);
                    return true;
                }
                Err(failure) => failure,
            };
            starved |= failure.needs_more_splits && raises < 2;
            starved |= env.theory.meter.exhausted();
            for (at, stuck) in failure.stuck.into_iter().take(6).enumerate() {
                let StuckSubgoal { subgoal, split_cost: splits } = stuck;
                trace::note(&env.theory, "    stuck", || subgoal.statement(&env.theory.program));
                let (program, tester) = (&mut env.theory.program, &mut env.tester);
                if id != self.root
                    && at == 0
                    && !tester.test(program, &subgoal.premises, subgoal.goal).passed()
                {
                    state = State::False;
                }
                let whole = rank == 0 && splits == 0 && at == 0;
                let penalty = match induction {
                    Induction::None => 4 * u32::from(!whole) + 2 * u32::from(splits),
                    Induction::Structural(_) => astray + 2 * (rank - 1) + 2 * u32::from(splits),
                    Induction::Measure(_) => u32::from(splits) / 2,
                };
                obstacles.push(Obstacle { subgoal: self.board.block(id, subgoal), penalty, whole });
            }
            if rank == 1
                && id != self.root
                && !env.tester.survives(
                    &mut env.theory.program,
                    &statement.premises,
                    statement.conclusion,
                )
            {
                state = State::False;
            }
            if state == State::False {
                break;
            }
        }
        if obstacles.iter().all(|obstacle| !obstacle.whole) {
            let whole = Subgoal {
                premises: simple.premises.clone(),
                hypotheses: Vec::new(),
                goal: simple.conclusion,
            };
            obstacles.push(Obstacle {
                subgoal: self.board.block(id, whole),
                penalty: 0,
                whole: true,
            });
        }
        let conjecture = &mut self.board.conjectures[id.index()];
        (conjecture.state, conjecture.obstacles, conjecture.starved) = (state, obstacles, starved);
        false
    }

    fn inductions(
        &mut self,
        env: &mut Environment,
        statement: &Statement,
    ) -> Vec<(Induction, Option<&'static str>)> {
        let Environment { theory, tester, measures, algorithm, .. } = env;
        let friendly = friendly_variables(theory, statement.conclusion);
        let mut vars = structural_schemes(theory, statement);
        let form = |var| friendly.iter().find(|entry| entry.var == var).map(|entry| entry.form);
        vars.retain(|&var| !algorithm.inducts_on_forms_only || form(var).is_some());
        let mut inductions = vec![(Induction::None, None)];
        inductions.extend(vars.iter().take(3).map(|&var| (Induction::Structural(var), form(var))));
        if !algorithm.inducts_on_forms_only {
            let mut schemes = measures.schemes(theory, tester, statement);
            // A measure of a compound argument may not be one that its variable's cases lower.
            if let Some(&var) = vars.first().filter(|_| !schemes.is_empty()) {
                schemes.extend(
                    measures
                        .on_variable(theory, tester, var)
                        .filter(|scheme| !schemes.contains(scheme)),
                );
            }
            // The best structural induction goes first, since it gives the plainest proof.
            let place = inductions.len().min(2);
            inductions
                .splice(place..place, schemes.into_iter().take(3).map(|scheme| (scheme, None)));
        }
        inductions
    }

    fn accept(
        &mut self,
        env: &mut Environment,
        id: ConjectureId,
        induction: Induction,
        form: Option<&'static str>,
        proof: Proof,
    ) {
        let conjecture = &mut self.board.conjectures[id.index()];
        let (statement, theory) = (conjecture.statement.clone(), &mut env.theory);
        let name = self.name.clone().filter(|_| id == self.root);
        let (provenance, from) = (conjecture.provenance, conjecture.from);
        let lemma = theory.record(Lemma {
            statement: (*statement).clone(),
            induction,
            proof,
            provenance,
            form,
            from,
            name,
        });
        trace::note(theory, "  proved", || (*statement).clone());
        conjecture.state = State::Proved(lemma);
        if env.algorithm.preserves_forms && spoils_forms(theory, statement.conclusion) {
            return;
        }
        theory.meter.allow(LEMMA_WORK);
        let before = theory.known.len();
        theory.learn(Fact::Lemma(lemma), &statement);
        let learned: Vec<Equation> = theory
            .known
            .iter()
            .skip(before.min(theory.known.len().saturating_sub(1)))
            .map(|known| known.1.conclusion)
            .collect();
        self.wake(env, &learned);
    }

    /// Marks for another try the conjectures with an obstacle that the new equations speak of.
    fn wake(&mut self, env: &mut Environment, learned: &[Equation]) {
        let program = &env.theory.program;
        let mut patterns = program.subterms(learned.iter().flat_map(|equation| equation.sides()));
        let largest = patterns
            .iter()
            .filter(|&&term| program.as_call(term).is_some())
            .map(|&term| program.size(term))
            .max();
        patterns
            .retain(|&term| program.as_call(term).is_some() && Some(program.size(term)) == largest);
        let Board { conjectures, subgoals, .. } = &mut self.board;
        for conjecture in
            conjectures.iter_mut().filter(|conjecture| conjecture.state == State::Stuck)
        {
            let stuck = conjecture
                .obstacles
                .iter()
                .map(|obstacle| &subgoals[obstacle.subgoal.index()].subgoal);
            let claims = stuck.flat_map(|subgoal| {
                subgoal.premises.iter().chain(&subgoal.hypotheses).chain([&subgoal.goal])
            });
            let terms = program.subterms(claims.flat_map(|claim| claim.sides()));
            if terms.iter().any(|&term| {
                patterns
                    .iter()
                    .any(|&pattern| program.matches(pattern, term, &mut Subst::default()))
            }) {
                conjecture.state = State::Untried;
            }
        }
    }
}
