//! Confirming a counterexample to a goal with quantified formulas, whose values evaluation only
//! estimates.

use super::tuning::FORMULA_WORK;
use crate::deduce::{Implication, Theory};
use crate::eval::Tester;
use crate::induct::{Attempt, NoLemmas, structural_schemes};
use crate::logic::{Equation, Term};
use crate::proof::{Fact, Induction, Lemma, Proof, Provenance};

/// Proves that the goal's instance is contradictory: by deduction, or else with those of its
/// formulas that one induction proves.
pub(super) fn contradict(theory: &mut Theory, instance: Implication) -> Option<Proof> {
    let mut tester = Tester::new(&theory.program, &theory.assumptions, 0);
    tester.restart(theory.meter.sharing_deadline());
    theory.meter.allow(FORMULA_WORK);
    if let Some(proof) = Attempt::new(theory, &mut tester, &NoLemmas).contradict(instance.clone()) {
        return Some(proof);
    }
    theory.meter.allow(FORMULA_WORK);
    let claims = instance.premises.iter().chain([&instance.conclusion]);
    let sides: Vec<Term> =
        claims.flat_map(|claim| claim.sides()).map(|side| theory.simplified(side)).collect();
    let mut has_learned = false;
    for term in theory.program.subterms(sides) {
        has_learned |= learn_body(theory, &mut tester, term).is_some();
    }
    theory.meter.allow(FORMULA_WORK);
    has_learned.then(|| Attempt::new(theory, &mut tester, &NoLemmas).contradict(instance))?
}

/// If the term is a formula, proves its body by a structural induction and puts that to use.
fn learn_body(theory: &mut Theory, tester: &mut Tester, formula: Term) -> Option<()> {
    let quantifier = theory.program.quantifier_called(formula)?.clone();
    let bound = theory.program.vars(&quantifier.bound);
    let body = theory.program.body_at(&quantifier, formula, &bound);
    let (statement, _) = theory.canonical(&[], Equation::new(body, Term::TRUE));
    let (induction, proof) =
        structural_schemes(theory, &statement).into_iter().find_map(|var| {
            let induction = Induction::Structural(var);
            let proof =
                Attempt::new(theory, tester, &NoLemmas).run(&statement, &induction, 0).ok()?;
            Some((induction, proof))
        })?;
    let lemma = theory.record(Lemma {
        statement: statement.clone(),
        induction,
        proof,
        provenance: Provenance::Subgoal,
        form: None,
        from: None,
        name: None,
    });
    theory.learn(Fact::Lemma(lemma), &statement);
    Some(())
}
