//! A goal over a few small functions, for the tests of attempts and of their certificates.

use super::{Attempt, Failure, Measures, NoLemmas, structural_schemes};
use crate::deduce::Theory;
use crate::eval::Tester;
use crate::logic::Statement;
use crate::proof::{Induction, Lemma, LemmaId, Proof, Provenance};

const DEFINITIONS: &str = "
Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let rev l = match l with | nil -> nil | cons h t -> app (rev t) (cons h nil) end;
Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let add_up acc l = match l with | nil -> acc | cons h t -> add_up (acc + h) t end;
Let positives l = match l with
  | nil -> nil
  | cons h t -> if 0 < h then cons h (positives t) else positives t end;
Let swap l = match l with
  | nil -> nil
  | cons a t -> match t with | nil -> l | cons b u -> cons b (cons a (swap u)) end end;
Let steps i n = if i < n then 1 + steps (i + 1) n else 0;
";

/// The work that one attempt may take.
const WORK: u64 = 20_000;

pub(crate) struct Fixture {
    pub theory: Theory,
    pub tester: Tester,
    /// The goals, in order.
    pub goals: Vec<Statement>,
    measures: Measures,
}

impl Fixture {
    pub(crate) fn new(goals: &str) -> Fixture {
        let query = format!("{DEFINITIONS}{goals};");
        let problems = crate::read::read("fixture.eq", query.as_bytes());
        let problem = problems.unwrap_or_else(|error| panic!("{error}")).remove(0);
        let goals: Vec<Statement> = problem.goals.iter().map(|it| it.statement.clone()).collect();
        let tester = Tester::new(&problem.program, &problem.assumptions, 0);
        let mut theory = Theory::new(problem.program, problem.assumptions);
        theory.admit(goals.iter().flat_map(|goal| goal.terms()));
        Fixture { theory, tester, goals, measures: Measures::default() }
    }

    pub(crate) fn structural(&self, goal: usize) -> Vec<Induction> {
        let vars = structural_schemes(&self.theory, &self.goals[goal]);
        vars.into_iter().map(Induction::Structural).collect()
    }

    pub(crate) fn measures(&mut self, goal: usize) -> Vec<Induction> {
        self.theory.meter.allow(WORK);
        self.measures.schemes(&mut self.theory, &mut self.tester, &self.goals[goal])
    }

    pub(crate) fn attempt(&mut self, goal: usize, induction: &Induction) -> Result<Proof, Failure> {
        self.theory.meter.allow(WORK);
        let attempt = Attempt::new(&mut self.theory, &mut self.tester, &NoLemmas);
        attempt.run(&self.goals[goal], induction, 0)
    }

    /// Records the goal as a lemma once for each induction that proves it, deduction alone first.
    pub(crate) fn proofs(&mut self, goal: usize) -> Vec<LemmaId> {
        let inductions = [vec![Induction::None], self.structural(goal), self.measures(goal)];
        let mut lemmas = Vec::new();
        for induction in inductions.concat() {
            let Ok(proof) = self.attempt(goal, &induction) else { continue };
            lemmas.push(self.theory.record(Lemma {
                statement: self.goals[goal].clone(),
                induction,
                proof,
                provenance: Provenance::Goal,
                form: None,
                from: None,
                name: None,
            }));
        }
        lemmas
    }
}
