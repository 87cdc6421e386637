//! Finding a term that behaves like a given one: bottom-up by behaviour on tests, and from the
//! top down for constructors, conditions and sums.

mod assemble;
mod bank;
mod extreme;
mod fit;
mod grammar;
mod lanes;
mod sum;
mod tuning;

pub(crate) use fit::integer_weights;
pub(crate) use grammar::Grammar;

use self::bank::Bank;
use self::tuning::{
    FEWEST_SAMPLES, FIRST_SAMPLES, MOST_CORRECTIONS, SAMPLE_POOL, SAMPLES_PER_VALUE,
};
use crate::deduce::Theory;
use crate::eval::{Sample, Tester, Trial, Value};
use crate::logic::{Equation, Term};

/// A term to be expressed in another way.
pub(crate) struct Task<'a> {
    pub target: Term,
    /// Only tests that satisfy these count.
    pub premises: &'a [Equation],
    /// The terms that the answer is built from, with their costs.
    pub leaves: &'a [(Term, u8)],
    pub grammar: &'a Grammar,
    /// How many candidates may be evaluated.
    pub effort: usize,
    /// Whether a term that behaves like the target will do.
    pub accept: &'a dyn Fn(&mut Theory, Term) -> bool,
}

/// The cheapest term found that agrees with the target on every test.
pub(crate) fn synthesize(theory: &mut Theory, tester: &mut Tester, task: &Task) -> Option<Term> {
    let program = &mut theory.program;
    // The search runs with the premises solved, so that more tests apply. An answer is put back
    // in terms of the variables before anyone else sees it.
    let solution = tester.solve(program, task.premises);
    let mut solved = |term| program.replace(term, &solution);
    let premises = &task.premises.iter().map(|p| p.map(&mut solved)).collect::<Vec<_>>();
    let leaves = &task.leaves.iter().map(|&(leaf, cost)| (solved(leaf), cost)).collect::<Vec<_>>();
    let back: Vec<(Term, Term)> = solution.iter().map(|&(var, term)| (term, var)).collect();
    let accept = &|theory: &mut Theory, answer| {
        let answer = theory.program.replace(answer, &back);
        (task.accept)(theory, answer)
    };
    let task = Task { target: solved(task.target), premises, leaves, accept, ..*task };
    search(theory, tester, &task).map(|answer| theory.program.replace(answer, &back))
}

/// Searches on a few tests and checks the answer on many. A test that it fails joins the few.
fn search(theory: &mut Theory, tester: &mut Tester, task: &Task) -> Option<Term> {
    let mut samples = varied_samples(theory, tester, task)?;
    for _ in 0..MOST_CORRECTIONS {
        let answer = Bank::new(theory, tester, task, &samples).search()?;
        let claim = Equation::new(task.target, answer);
        let failure = match tester.run(&theory.program, task.premises, claim) {
            Trial::Failed(sample) => Some(sample),
            Trial::Passed { .. } => tester.probe(&theory.program, task.premises, claim),
        };
        match failure {
            None => return Some(answer),
            Some(sample) if samples.contains(&sample) => return None,
            // The newest test goes first, where it rejects candidates soonest.
            Some(sample) => samples.insert(0, sample),
        }
    }
    None
}

/// The equations between small terms over the leaves that a few tests cannot tell apart.
pub(crate) fn explore(
    theory: &mut Theory,
    tester: &mut Tester,
    leaves: &[(Term, u8)],
    grammar: &Grammar,
    effort: usize,
) -> Vec<Equation> {
    let task =
        Task { target: Term::TRUE, premises: &[], leaves, grammar, effort, accept: &|_, _| false };
    let samples = tester.samples(&theory.program, &[], FIRST_SAMPLES);
    Bank::new(theory, tester, &task, &samples).equations()
}

/// Tests on which the target has as many different values as can be had.
fn varied_samples(theory: &Theory, tester: &mut Tester, task: &Task) -> Option<Vec<Sample>> {
    let program = &theory.program;
    let mut seen: Vec<Value> = Vec::new();
    let mut ranked = Vec::new();
    for sample in tester.samples(program, task.premises, SAMPLE_POOL) {
        let has_leaves = task
            .leaves
            .iter()
            .all(|&(leaf, _)| tester.value(program, leaf, sample).defined().is_some());
        let value = tester.value(program, task.target, sample);
        if has_leaves && value != Value::UNDEFINED {
            let repeats = seen.iter().filter(|&&other| other == value).count();
            ranked.push((repeats / SAMPLES_PER_VALUE, sample));
            seen.push(value);
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.truncate(FIRST_SAMPLES);
    (ranked.len() >= FEWEST_SAMPLES).then(|| ranked.into_iter().map(|(_, sample)| sample).collect())
}
