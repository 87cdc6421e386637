//! Each kind of waste is left out, and the kernel accepts what remains.

use super::{certificates, checked};
use crate::induct::fixture::Fixture;
use crate::logic::{Equation, Op, Program, Term};
use crate::proof::{Fact, Induction, Lemma, Proof, Provenance, Why};

/// The first word of each step of a certificate's theorem.
fn rules(certificate: &str) -> String {
    let (_, theorem) = certificate.split_once("(theorem").unwrap();
    let words = theorem.lines().skip(2).filter_map(|line| line.split([' ', '(', ')']).nth(3));
    words.collect::<Vec<_>>().join(" ")
}

/// The certificate of a goal whose proof is built from its conclusion and its premises.
fn written(goal: &str, build: impl Fn(&mut Program, Equation, &[Proof]) -> Proof) -> String {
    let mut fixture = Fixture::new(goal);
    let statement = fixture.goals[0].clone();
    let premises: Vec<Proof> = statement.premises.iter().copied().map(Proof::hypothesis).collect();
    let proof = build(&mut fixture.theory.program, statement.conclusion, &premises);
    let lemma = fixture.theory.record(Lemma {
        statement,
        induction: Induction::None,
        proof,
        provenance: Provenance::Goal,
        form: None,
        from: None,
        name: None,
    });
    checked(&mut fixture, lemma)
}

/// Applies a proof to one argument of a term.
fn at(program: &mut Program, term: Term, place: usize, proof: &Proof) -> Proof {
    let mut parts: Vec<Proof> = program.args(term).iter().map(|&arg| Proof::refl(arg)).collect();
    parts[place] = proof.clone();
    program.congruence(term, &parts)
}

fn ring(left: Term, right: Term) -> Proof {
    Proof { left, right, why: Why::Ring }
}

#[test]
fn a_rewrite_that_is_undone_after_another_step_is_cut() {
    let goal = "forall a b. rev a = a => rev b = b => app (rev a) (rev b) = app (rev a) b";
    let certificate = written(goal, |program, claim, premises| {
        let there = at(program, claim.left, 0, &premises[0]);
        let between = at(program, there.right, 1, &premises[1]);
        let back = at(program, between.right, 0, &premises[0].clone().flipped());
        there.then(between).then(back)
    });
    assert_eq!(rules(&certificate), "rewrite refl");
}

#[test]
fn a_step_done_alike_on_both_sides_is_cut() {
    let goal = "forall a b. rev a = a => rev b = b => app (rev a) (rev b) = app (rev a) b";
    let certificate = written(goal, |program, claim, premises| {
        let [left, right] = claim.sides().map(|side| at(program, side, 0, &premises[0]));
        let rest = at(program, left.right, 1, &premises[1]);
        Proof::sides(left, right, rest)
    });
    assert_eq!(rules(&certificate), "rewrite refl");
}

#[test]
fn a_rewrite_in_a_discarded_branch_is_cut() {
    let goal = "forall a x. 0 < x => rev a = a => (if 0 < x then a else rev a) = a";
    let certificate = written(goal, |program, claim, premises| {
        let dead = at(program, claim.left, 2, &premises[1]);
        let condition = at(program, dead.right, 0, &premises[0]);
        let choice = Proof::reduce(condition.right, claim.right);
        dead.then(condition).then(choice)
    });
    assert_eq!(rules(&certificate), "rewrite reduce refl");
}

#[test]
fn a_split_that_an_arm_ignores_is_cut() {
    let certificate = written("forall a. rev a = a => a = rev a", |program, claim, premises| {
        let condition = program.op(Op::Eq, &claim.sides());
        let arm = premises[0].clone().flipped();
        Proof::decide(condition, arm.clone(), arm)
    });
    assert_eq!(rules(&certificate), "rewrite refl");
}

#[test]
fn a_detour_through_eq_is_cut() {
    let certificate =
        written("forall a. rev a = a => sum (rev a) = sum a", |program, claim, by| {
            let there = program.eq_intro(by[0].clone());
            let back = program.eq_elim(there);
            at(program, claim.left, 0, &back)
        });
    assert_eq!(rules(&certificate), "rewrite refl");
}

#[test]
fn ring_steps_around_a_rewrite_of_an_atom_are_one() {
    let goal = "forall a x. sum a = len a => sum a + x = len a + (x + 0)";
    let certificate = written(goal, |program, claim, premises| {
        let args = program.args_owned(claim.left);
        let swapped = program.op(Op::Add, &[args[1], args[0]]);
        let atom = at(program, swapped, 1, &premises[0]);
        let last = ring(atom.right, claim.right);
        ring(claim.left, swapped).then(atom).then(last)
    });
    assert_eq!(rules(&certificate), "rewrite ring refl");
}

#[test]
fn linear_closes_a_goal_without_ring_or_have() {
    let certificate = &certificates("forall x y. x < y => x + x + 1 < y + 1 + y")[0];
    assert_eq!(rules(certificate), "linear");
}

#[test]
fn linear_closes_an_impossible_case_without_clash() {
    let certificate = &certificates("forall a x y. x < y => y < x => rev a = a")[0];
    assert_eq!(rules(certificate), "linear");
}

#[test]
fn linear_cites_a_plain_induction_hypothesis_directly() {
    let certificate = &certificates("forall a. 0 <= len a")[0];
    assert_eq!(rules(certificate), "induct reduce refl reduce linear");
}

/// Premises that lead from `sum a` to `u` in five rewrites, which is worth a cut.
const LONG_WAY: &str = "forall a (x : Int) (y : Int) (z : Int) (w : Int) (u : Int). \
    sum a = x => x = y => y = z => z = w => w = u =>";

fn all_of(premises: &[Proof]) -> Proof {
    premises.iter().cloned().reduce(Proof::then).unwrap()
}

#[test]
fn a_cut_that_shortening_leaves_uncited_is_not_written() {
    let goal = format!("{LONG_WAY} sum a + x = sum a + y");
    let certificate = written(&goal, |program, claim, premises| {
        let long = all_of(premises);
        let [left, right] = claim.sides().map(|side| at(program, side, 0, &long));
        let rest = at(program, left.right, 1, &premises[1]);
        Proof::sides(left, right, rest)
    });
    assert_eq!(rules(&certificate), "rewrite refl");
}

#[test]
fn a_derivation_that_both_arms_use_is_proved_before_the_split() {
    let goal = format!("{LONG_WAY} (if 0 < x then sum a else sum a) = u");
    let certificate = written(&goal, |program, claim, premises| {
        let long = all_of(premises);
        let condition = program.args(claim.left)[0];
        let [if_true, if_false] = [Term::TRUE, Term::FALSE].map(|value| {
            let case = Proof::hypothesis(Equation::new(condition, value));
            let decided = at(program, claim.left, 0, &case);
            let choice = Proof::reduce(decided.right, long.left);
            decided.then(choice).then(long.clone())
        });
        Proof::decide(condition, if_true, if_false)
    });
    let arm = "rewrite reduce rewrite refl";
    let long = "rewrite ".repeat(5);
    assert_eq!(rules(&certificate), format!("have {long}refl cases {arm} {arm}"));
}

#[test]
fn a_lemma_whose_only_use_is_undone_is_not_written() {
    let mut fixture = Fixture::new(
        "forall a. app a nil = a; forall a. rev a = a => app (rev (rev a)) nil = app (rev a) nil",
    );
    let fact = Fact::Lemma(fixture.proofs(0)[0]);
    let theorem = fixture.proofs(1)[0];
    let goal = &fixture.goals[1];
    let program = &mut fixture.theory.program;
    let [left, right] = goal.conclusion.sides().map(|side| {
        let list = program.args(side)[0];
        Proof::using(Equation::new(side, list), fact, &[list], Vec::new())
    });
    let inner = at(program, left.right, 0, &Proof::hypothesis(goal.premises[0]));
    let direct = at(program, left.left, 0, &inner);
    let rest = left.clone().flipped().then(direct).then(right.clone());
    fixture.theory.lemmas[theorem.index()].proof = Proof::sides(left, right, rest);
    let certificate = checked(&mut fixture, theorem);
    assert_eq!(rules(&certificate), "rewrite refl");
    assert!(!certificate.contains("(lemma"), "{certificate}");
}

#[test]
fn the_example_of_the_readme_has_two_lemmas_and_cites_each_once() {
    let source = include_bytes!("../../../examples/sum_rev_sort.eq");
    let query = crate::read("example.eq", source).unwrap();
    let mut answers = Vec::new();
    crate::prove(query, &crate::Options::default(), |answer| answers.push(answer)).unwrap();
    let Ok(crate::Verdict::Proved(evidence)) = &answers[0].verdict else { panic!("not proved") };
    let text = evidence.text();
    assert_eq!(crate::check(text.as_bytes()).unwrap().lemmas().count(), 2, "{text}");
    assert_eq!(text.matches("ward (lemma ").count(), 2, "{text}");
}
