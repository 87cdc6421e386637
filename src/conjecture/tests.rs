//! What single strategies propose, for those that the agenda seldom has to reach.

use super::algorithm::Name;
use super::directed_synthesis::remove_composition;
use super::{Algorithm, Environment, Proposals, exploration, fragments, relations};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::induct::Subgoal;
use crate::logic::Syntax;
use crate::print;

const LISTS: &str = "Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let rev l = match l with | nil -> nil | cons h t -> app (rev t) (cons h nil) end;
Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;";

/// Each lemma that the strategy proposes for the goal, as `provenance: claim`.
fn proposed(strategy: fn(&mut Environment, &Subgoal) -> Proposals, more: &str) -> Vec<String> {
    proposed_under(Algorithm::full(), strategy, more)
}

fn proposed_under(
    algorithm: Algorithm,
    strategy: fn(&mut Environment, &Subgoal) -> Proposals,
    more: &str,
) -> Vec<String> {
    let problem = crate::read::read("q.eq", format!("{LISTS}{more}").as_bytes()).unwrap().remove(0);
    let goal = problem.goals[0].statement.clone();
    let tester = Tester::new(&problem.program, &problem.assumptions, 0);
    let mut env =
        Environment::new(Theory::new(problem.program, problem.assumptions), tester, algorithm);
    env.focus(&goal);
    let subgoal =
        Subgoal { premises: goal.premises, hypotheses: Vec::new(), goal: goal.conclusion };
    let chains = strategy(&mut env, &subgoal).chains;
    let lemmas = chains.into_iter().flat_map(|chain| chain.lemmas).map(|mut lemma| {
        lemma.statement.vars.clear();
        let claim = print::statement(&env.theory.program, Syntax::Eq, &lemma.statement);
        format!("{}: {claim}", lemma.provenance.name())
    });
    lemmas.collect()
}

#[track_caller]
fn assert_among(wanted: &str, found: &[String]) {
    assert!(found.iter().any(|lemma| lemma == wanted), "{found:#?}");
}

#[test]
fn subterms_that_behave_alike_are_equated() {
    let found =
        proposed(relations::propose, "forall a. len (rev a) * sum a = sum (rev a) * len a;");
    assert_among("relation: len (rev xs) = len xs", &found);
}

#[test]
fn a_case_that_needs_more_than_its_own_result_is_lifted() {
    let found = proposed(
        remove_composition::propose,
        "Let ranked l = match l with | nil -> 0 | cons h t -> h * len t + ranked t end;
         forall a. ranked (rev a) + ranked a + sum a = len a * sum a;",
    );
    assert_among("lifting: ranked (rev xs) = aux1 xs", &found);
}

#[test]
fn a_recursion_that_changes_an_accumulator_is_synthesized() {
    let found = proposed(
        remove_composition::propose,
        "Let rising i l = match l with
           | nil -> nil
           | cons h t -> if i <= h then cons h (rising (i + 1) t) else rising (i + 1) t end;
         forall i a. len (rising i a) + len (rising 0 a) = len (app (rising i a) (rising 0 a));",
    );
    assert_among("lifting: len (rising i xs) = aux1 i xs", &found);
}

#[test]
fn exploration_offers_the_small_equations_that_fit() {
    let found =
        proposed(exploration::propose, "forall a b. sum (rev (rev (app a b))) = sum (app b a);");
    assert_among("exploration: rev (rev xs) = xs", &found);
    assert!(found.iter().all(|lemma| !lemma.contains("len")), "{found:#?}");
}

#[test]
fn a_strategy_that_is_left_out_loses_all_its_rows() {
    let rows = |name| Algorithm::full().without(Name::parse(name)).strategies.len();
    let all = Algorithm::full().strategies.len();
    assert_eq!(all - rows("fragments"), 3);
    assert_eq!(all - rows("directed-synthesis"), 3);
    assert_eq!(all - rows("exploration"), 1);
    assert!(!Algorithm::full().without(Name::parse("arithmetic-models")).uses_arithmetic_models);
    assert!(!Algorithm::full().without(Name::parse("lifting")).reach.may_lift);
}

#[test]
fn a_fragment_without_an_equation_gets_bounds_unless_they_are_left_out() {
    let query = "Let below p l = match l with
          | nil -> nil
          | cons h t -> if h < p then cons h (below p t) else below p t end;
        forall p a. len (below p a) <= len a + 1;";
    let has_bound = |algorithm| {
        let found = proposed_under(algorithm, fragments::small, query);
        found.iter().any(|lemma| lemma.starts_with("bound: "))
    };
    assert!(has_bound(Algorithm::full()));
    assert!(!has_bound(Algorithm::full().without(Some(Name::Bounds))));
}
