//! Brief attempts at shorter proofs, now that the lemmas are known.

use std::cmp::Reverse;

use super::development::{Development, cited_lemmas, length};
use super::names::injective_function;
use crate::deduce::{Embedding, Theory};
use crate::eval::Tester;
use crate::induct::{Attempt, NoLemmas, structural_schemes};
use crate::logic::{AssumptionId, Program};
use crate::proof::{Fact, Induction, LemmaId, Proof, Provenance};

/// All attempts together get the search's work divided by this, and [`LEAST_WORK`].
const WORK_DIVISOR: u64 = 16;
const LEAST_WORK: u64 = 150;
/// One attempt gets this much for each step that it could save. One that needs more would
/// seldom give a shorter proof.
const WORK_PER_STEP: u64 = 12;
/// How many steps the statement of a lemma counts as.
const STATEMENT_LENGTH: usize = 4;
/// A proof of this many steps is tried again even if that removes no lemma.
const LONG_PROOF: usize = 30;
/// How many structural inductions are tried on one statement.
const MOST_INDUCTIONS: usize = 2;

/// A lemma to prove again, and the lemmas to do it with.
struct Plan {
    target: LemmaId,
    rules: Vec<LemmaId>,
    /// The lemma that the plan does without. With none, it hopes for a shorter proof.
    left_out: Option<LemmaId>,
    /// About how many steps it could save.
    gain: usize,
}

struct Retry<'a> {
    development: &'a mut Development,
    tester: Tester,
    /// The count of work at which it gives up.
    end: u64,
}

pub(super) fn find_shorter_proofs(development: &mut Development, seed: u64) {
    if development.theory.meter.is_overdue() {
        return;
    }
    let mut plans = plans(development);
    if plans.is_empty() {
        return;
    }
    plans.sort_by_key(|plan| Reverse(plan.gain));
    let theory = &development.theory;
    let mut tester = Tester::new(&theory.program, &theory.assumptions, seed);
    tester.restart(theory.meter.sharing_deadline());
    let end = theory.meter.work + theory.meter.work / WORK_DIVISOR + LEAST_WORK;
    let mut retry = Retry { development, tester, end };
    for plan in plans {
        if retry.work_left() == 0 {
            break;
        }
        retry.follow(&plan);
    }
}

fn total_length(development: &Development, lemmas: &[LemmaId]) -> usize {
    lemmas.iter().map(|&id| STATEMENT_LENGTH + length(&development.lemma(id).proof)).sum()
}

fn plans(development: &Development) -> Vec<Plan> {
    let lemmas = development.in_order();
    let cited: Vec<Vec<LemmaId>> =
        lemmas.iter().map(|&id| cited_lemmas(&development.lemma(id).proof)).collect();
    let mut plans = Vec::new();
    for (at, &target) in lemmas.iter().enumerate() {
        for &left_out in &cited[at] {
            if cited.iter().filter(|list| list.contains(&left_out)).count() == 1 {
                let mut rules = cited_lemmas(&development.lemma(left_out).proof);
                rules.extend(cited[at].iter().filter(|&&id| id != left_out));
                rules.sort();
                rules.dedup();
                let gain = total_length(development, &[left_out]);
                plans.push(Plan { target, rules, left_out: Some(left_out), gain });
            }
        }
        let steps = length(&development.lemma(target).proof);
        if steps >= LONG_PROOF {
            let rules = lemmas[..at].to_vec();
            plans.push(Plan { target, rules, left_out: None, gain: steps / 2 });
        }
    }
    // A goal that was proved in integers may not need their models at all.
    if lemmas.iter().any(|&id| development.lemma(id).provenance == Provenance::Model) {
        let gain = total_length(development, &lemmas);
        plans.push(Plan { target: development.goal, rules: Vec::new(), left_out: None, gain });
    }
    plans
}

impl Retry<'_> {
    fn work_left(&mut self) -> u64 {
        let meter = &mut self.development.theory.meter;
        if meter.stopped() { 0 } else { self.end.saturating_sub(meter.work) }
    }

    fn allow(&mut self, work: u64) {
        let work = work.min(self.work_left());
        self.development.theory.meter.allow(work);
    }

    fn follow(&mut self, plan: &Plan) {
        let needed = self.development.in_order();
        if !plan.left_out.iter().chain([&plan.target]).all(|id| needed.contains(id)) {
            return;
        }
        self.use_only(plan.rules.iter().copied().filter(|id| needed.contains(id)));
        let target = self.development.lemma(plan.target).clone();
        let steps = (plan.gain + length(&target.proof)) as u64;
        for induction in self.inductions(plan) {
            if self.work_left() == 0 {
                return;
            }
            self.allow(steps * WORK_PER_STEP);
            let attempt = Attempt::new(&mut self.development.theory, &mut self.tester, &NoLemmas);
            if let Ok(proof) = attempt.run(&target.statement, &induction, 0)
                && self.adopt_if_shorter(plan.target, induction, proof)
            {
                return;
            }
        }
    }

    /// Puts these lemmas to use, and no others.
    fn use_only(&mut self, lemmas: impl Iterator<Item = LemmaId>) {
        self.allow(u64::MAX);
        let theory = &mut self.development.theory;
        theory.revert(Theory::new(Program::new(), Vec::new()).rulebook());
        for id in lemmas {
            if theory.meter.exhausted() {
                return;
            }
            let lemma = theory.lemmas[id.index()].clone();
            theory.learn(Fact::Lemma(id), &lemma.statement);
            if lemma.provenance == Provenance::Model
                && let Some(function) = injective_function(&theory.program, &lemma.statement)
            {
                let sort = theory.program[function].params[0];
                theory.embeddings.insert(sort, Embedding { function, injective: id });
            }
        }
    }

    /// The target's own induction is enough, unless it has none or its proof is at fault.
    fn inductions(&self, plan: &Plan) -> Vec<Induction> {
        let lemma = self.development.lemma(plan.target);
        let mut inductions = Vec::new();
        if lemma.induction != Induction::None {
            inductions.push(lemma.induction.clone());
            if plan.left_out.is_some() {
                return inductions;
            }
        }
        let vars = structural_schemes(&self.development.theory, &lemma.statement);
        let most = if plan.left_out.is_some() { 1 } else { MOST_INDUCTIONS };
        let others = vars.into_iter().take(most).map(Induction::Structural);
        inductions.extend(others.filter(|other| *other != lemma.induction));
        inductions
    }

    /// The assumptions that the goal rests on, and the length of its whole proof.
    fn cost(&self) -> (Vec<AssumptionId>, usize) {
        let development = &*self.development;
        let (assumptions, lemmas) = development.theory.support(&[Fact::Lemma(development.goal)]);
        (assumptions, total_length(development, &lemmas))
    }

    /// Reports whether the proof has replaced the target's.
    fn adopt_if_shorter(&mut self, target: LemmaId, induction: Induction, proof: Proof) -> bool {
        let is_circular = |&cited: &LemmaId| self.development.needed_by(cited).contains(&target);
        if cited_lemmas(&proof).iter().any(is_circular) {
            return false;
        }
        let (old_assumptions, old_length) = self.cost();
        let lemma = self.development.lemma_mut(target);
        let old = lemma.clone();
        // The form that was noted holds for the old induction only.
        lemma.form = lemma.form.filter(|_| induction == old.induction);
        lemma.induction = induction;
        lemma.proof = proof;
        let (assumptions, new_length) = self.cost();
        let is_better =
            new_length < old_length && assumptions.iter().all(|id| old_assumptions.contains(id));
        if !is_better {
            *self.development.lemma_mut(target) = old;
        }
        is_better
    }
}
