//! Which inductions are chosen, and what an attempt proves or is stuck on.

use super::fixture::Fixture;
use super::{Attempt, ProvedLemmas, Subgoal};
use crate::logic::{Args, Syntax};
use crate::print;
use crate::proof::{Induction, LemmaId};

/// An induction's variable, or its measures.
fn shown(fixture: &Fixture, induction: &Induction) -> String {
    let program = &fixture.theory.program;
    match induction {
        Induction::None => String::new(),
        Induction::Structural(var) => program[*var].name.to_string(),
        Induction::Measure(measures) => {
            let terms = measures.iter().map(|&term| print::term(program, Syntax::Eq, term));
            terms.collect::<Vec<_>>().join(", ")
        }
    }
}

fn structural(goal: &str) -> Vec<String> {
    let fixture = Fixture::new(goal);
    fixture.structural(0).iter().map(|induction| shown(&fixture, induction)).collect()
}

fn measures(goal: &str) -> Vec<String> {
    let mut fixture = Fixture::new(goal);
    fixture.measures(0).iter().map(|induction| shown(&fixture, induction)).collect()
}

#[test]
fn the_variable_that_is_always_recursed_on_comes_first() {
    assert_eq!(structural("forall c b a. app (app a b) c = app a (app b c)"), ["a", "b"]);
}

#[test]
fn integers_have_no_structural_induction() {
    assert_eq!(structural("forall n l. add_up n l = n + sum l"), ["l"]);
}

#[test]
fn a_recursion_on_a_direct_field_needs_no_measure() {
    assert!(measures("forall l. sum (rev l) = sum l").is_empty());
}

#[test]
fn a_recursion_that_skips_a_field_is_measured_by_size() {
    assert_eq!(measures("forall l. sum (swap l) = sum l"), ["size_List l"]);
}

#[test]
fn a_size_that_the_goal_has_is_preferred() {
    assert_eq!(measures("forall l. len (swap l) = len l"), ["len l"]);
}

#[test]
fn a_recursion_that_counts_up_is_measured_by_the_distance_to_its_guard() {
    assert_eq!(measures("forall i n. 0 <= steps i n"), ["n - i"]);
}

#[test]
fn the_hypothesis_is_instantiated_at_a_changed_accumulator() {
    let mut fixture = Fixture::new("forall n l. add_up n l = n + sum l");
    let induction = fixture.structural(0).remove(0);
    assert!(fixture.attempt(0, &Induction::None).is_err());
    assert!(fixture.attempt(0, &induction).is_ok());
}

#[test]
fn an_attempt_without_work_reports_no_subgoal() {
    let Fixture { mut theory, mut tester, goals, .. } = Fixture::new("forall l. rev (rev l) = l");
    theory.meter.allow(0);
    theory.meter.work += 1;
    let attempt = Attempt::new(&mut theory, &mut tester, &super::NoLemmas);
    assert!(attempt.run(&goals[0], &Induction::None, 0).unwrap_err().stuck.is_empty());
}

/// One instance of a lemma, for one subgoal.
struct LemmaFor {
    subgoal: Subgoal,
    lemma: LemmaId,
    terms: Args,
}

impl ProvedLemmas for LemmaFor {
    fn lemmas_for(&self, subgoal: &Subgoal) -> Vec<(LemmaId, Args)> {
        if *subgoal == self.subgoal { vec![(self.lemma, self.terms.clone())] } else { Vec::new() }
    }
}

#[test]
fn a_lemma_for_the_stuck_subgoal_finishes_the_proof() {
    let mut fixture =
        Fixture::new("forall l. sum (rev l) = sum l; forall a b. sum (app a b) = sum a + sum b");
    let induction = fixture.structural(0).remove(0);
    let stuck = fixture.attempt(0, &induction).unwrap_err().stuck.remove(0);
    assert_eq!(stuck.split_cost, 0);
    assert_eq!(stuck.subgoal.hypotheses.len(), 1);
    let program = &fixture.theory.program;
    let left = stuck.subgoal.goal.left;
    assert!(print::term(program, Syntax::Eq, left).starts_with("sum (app (rev "));

    let terms = program.args_owned(program.args(left)[0]);
    let proved = LemmaFor { subgoal: stuck.subgoal, lemma: fixture.proofs(1)[0], terms };
    let attempt = Attempt::new(&mut fixture.theory, &mut fixture.tester, &proved);
    assert!(attempt.run(&fixture.goals[0], &induction, 0).is_ok());
}
