//! The assertions of a query that define nothing: proved if possible, assumed if need be, and
//! checked for a contradiction.

use super::agenda::Search;
use super::tuning::work;
use crate::conjecture::Environment;
use crate::deduce::{Context, Implication, Theory};
use crate::eval::Trial;
use crate::logic::{Args, Assumption, AssumptionId, FunId, Goal, Term};
use crate::proof::{Fact, Induction, Lemma, LemmaId, Proof, Provenance};

/// Those that are neither proved nor in use yet.
#[derive(Clone)]
pub(super) struct Hints(Vec<AssumptionId>);

impl Hints {
    pub(super) fn of(env: &Environment) -> Hints {
        let assumptions = env.theory.assumptions.iter().enumerate();
        Hints(
            assumptions
                .filter(|(_, known)| known.defines.is_none())
                .map(|(at, _)| AssumptionId::new(at))
                .filter(|&id| !env.theory.program.explains_quantifier(id))
                .collect(),
        )
    }

    /// Proves those that speak only of the goal's functions. Reports whether any was proved.
    pub(super) fn prove(&mut self, env: &mut Environment) -> bool {
        let before = self.0.len();
        self.0.retain(|id| {
            let assumption = &env.theory.assumptions[id.index()];
            let hint =
                Goal { name: assumption.name.clone(), statement: assumption.statement.clone() };
            let relevant = env
                .theory
                .functions_in(hint.statement.terms())
                .iter()
                .all(|fun| env.functions.contains(fun));
            !relevant
                || Search::new(env, hint.statement, Provenance::Hint, Some(hint.name))
                    .run(env, work::HINT)
                    .is_err()
        });
        self.0.len() < before
    }

    /// Puts the others to use. Reports whether there were any.
    pub(super) fn assume(&mut self, env: &mut Environment) -> bool {
        let ids = std::mem::take(&mut self.0);
        for &id in &ids {
            let statement = env.theory.assumptions[id.index()].statement.clone();
            env.theory.meter.allow(work::HINT);
            env.theory.learn(Fact::Assumption(id), &statement);
        }
        !ids.is_empty()
    }
}

/// Assertions that only ever make a predicate true are rules, and not its equations. Tests would
/// otherwise guess its other values, and so reject true lemmas.
pub(super) fn tell_rules_from_equations(assumptions: &mut [Assumption]) {
    let equations = assumptions.iter().filter(|it| it.statement.conclusion.right != Term::TRUE);
    let defined: Vec<FunId> = equations.filter_map(|equation| equation.defines).collect();
    for assumption in assumptions {
        assumption.defines = assumption.defines.filter(|function| defined.contains(function));
    }
}

/// Proves the goal from an assumption that evaluation shows to be false.
pub(super) fn contradiction(
    env: &mut Environment,
    goal: &Goal,
    suspects: Vec<AssumptionId>,
) -> Option<LemmaId> {
    let Environment { theory, tester, .. } = env;
    for id in suspects {
        if theory.program.explains_quantifier(id) {
            continue;
        }
        let statement = theory.assumptions[id.index()].statement.clone();
        theory.admit(statement.terms());
        let sample = match tester.run(&theory.program, &statement.premises, statement.conclusion) {
            Trial::Failed(sample) => Some(sample),
            Trial::Passed { decided: 0, .. } => {
                tester.samples(&theory.program, &statement.premises, 1).first().copied()
            }
            Trial::Passed { .. } => None,
        };
        let vars = theory.program.vars(&statement.vars);
        let values = |sample| -> Option<Args> {
            vars.iter().map(|&var| tester.literal(&mut theory.program, var, sample)).collect()
        };
        let Some(instance): Option<Args> = sample.and_then(values) else { continue };
        let implication =
            Implication::new(&mut theory.program, Fact::Assumption(id), &statement, &instance);
        let mut context = Context::default();
        theory.meter.allow(work::HINT);
        theory.suppose(&mut context, implication);
        if let Some(absurd) = context.absurd {
            return Some(explode(theory, goal, absurd));
        }
    }
    None
}

/// Records the goal as a consequence of a contradiction.
pub(super) fn explode(theory: &mut Theory, goal: &Goal, absurd: Proof) -> LemmaId {
    theory.record(Lemma {
        statement: goal.statement.clone(),
        induction: Induction::None,
        proof: absurd.explode(goal.statement.conclusion),
        provenance: Provenance::Contradiction,
        form: None,
        from: None,
        name: Some(goal.name.clone()),
    })
}
