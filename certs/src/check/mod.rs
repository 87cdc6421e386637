//! Replays proofs. Each rule is one function from a goal to the branches that it leaves.

mod arithmetic;
mod context;
mod induction;
mod reduce;
mod refutation;
mod rules;

use std::collections::{BTreeSet, HashMap};

use crate::certificate::{Certificate, Lemma};
use crate::logic::{AssumptionId, Equation, Statement, StepId, VarId};
use crate::proof::{Fact, Proof, Rule, Step, Subgoal};
use crate::read::{Draft, Script};
use crate::rejection::{Requirement, Result};
use crate::store::Store;
use context::{Branch, Context};

struct Checker<'a> {
    store: Store,
    reducer: reduce::Reducer<'a>,
    polynomials: arithmetic::Polynomials,
    context: Context,
}

/// Checks the lemmas in order, and then the goal.
pub(crate) fn proofs(draft: Draft) -> Result<Certificate> {
    let Draft { store, lemmas, goal } = draft;
    refutation::check_choices(&store.cert)?;
    let functions = store.cert.functions.clone();
    let reducer = reduce::Reducer::new(&functions);
    let mut checker =
        Checker { store, reducer, polynomials: HashMap::new(), context: Context::default() };
    for (position, script) in lemmas.into_iter().enumerate() {
        let lemma = checker.store.cert.lemmas[position].clone();
        checker.store.cert.lemmas[position] = checker.settle(lemma, script, Checker::theorem)?;
    }
    let refuted = checker.store.cert.counterexample.is_some();
    let method = if refuted { Checker::refutation } else { Checker::theorem };
    checker.store.cert.goal = checker.settle(checker.store.cert.goal.clone(), goal, method)?;
    Ok(checker.store.cert)
}

impl Checker<'_> {
    fn settle(
        &mut self,
        mut lemma: Lemma,
        script: Script,
        method: fn(&mut Self, &mut Lemma, Vec<Rule>) -> Result<()>,
    ) -> Result<Lemma> {
        method(self, &mut lemma, script.rules).map_err(|fault| fault.within(&lemma.name))?;
        Ok(lemma)
    }

    fn theorem(&mut self, lemma: &mut Lemma, rules: Vec<Rule>) -> Result<()> {
        let Statement { vars, premises, conclusion } = &lemma.statement;
        let hypotheses = premises.iter().map(|&premise| premise.into()).collect();
        lemma.proof = self.replay(vars, hypotheses, *conclusion, rules, Some(&lemma.statement))?;
        lemma.assumptions = self.assumptions_used(&lemma.proof)?;
        Ok(())
    }

    /// Runs the steps over a stack of open goals. `statement` is what a first step may induct on.
    fn replay(
        &mut self,
        vars: &[VarId],
        hypotheses: Vec<Statement>,
        goal: Equation,
        rules: Vec<Rule>,
        mut statement: Option<&Statement>,
    ) -> Result<Proof> {
        self.context = Context::default();
        let root = Branch { variables: vars.to_vec(), added: hypotheses.clone(), ..goal.into() };
        let mut open = vec![(None::<usize>, 0, root)];
        let mut steps: Vec<Step> = Vec::with_capacity(rules.len());
        for (number, rule) in rules.into_iter().enumerate() {
            let locate = |mut rejection: Box<crate::Rejection>| {
                rejection.step = Some((number, rule.name()));
                rejection
            };
            let finished = || locate(Requirement::OpenGoal.unmet("a finished proof"));
            let (parent, mark, branch) = open.pop().ok_or_else(finished)?;
            self.context.undo_to(mark);
            self.context.enter(&branch);
            let Branch { goal, variables, changed, added, .. } = branch;
            if let Some(parent) = parent {
                let subgoal = Subgoal { step: StepId(number), variables, changed, added };
                steps[parent].subgoals.push(subgoal);
            }
            let branches = self.apply(&rule, goal, statement.take()).map_err(locate)?;
            self.store.keep(24 * branches.len()).map_err(locate)?;
            let mark = self.context.mark();
            open.extend(branches.into_iter().rev().map(|branch| (Some(number), mark, branch)));
            steps.push(Step { goal, rule, subgoals: vec![] });
        }
        match open.pop() {
            None => Ok(Proof { hypotheses, steps }),
            Some((_, _, left)) => {
                Err(Requirement::FinishedProof.unmet(self.store.cert.show_equation(left.goal)))
            }
        }
    }

    fn apply(
        &mut self,
        rule: &Rule,
        goal: Equation,
        statement: Option<&Statement>,
    ) -> Result<Vec<Branch>> {
        let first = || statement.ok_or_else(|| Requirement::FirstStep.unmet(rule.name()));
        match rule {
            Rule::Refl => self.refl(goal),
            Rule::Reduce(new) => self.reduce(goal, *new),
            Rule::Rewrite { at, backward, fact, instance } => {
                self.rewrite(goal, at, *backward, *fact, instance)
            }
            Rule::Ring(at, term) => self.ring(goal, at, *term),
            Rule::Cases(term, cases) => self.cases(goal, *term, cases),
            Rule::Inject(hypothesis) => self.inject(goal, *hypothesis),
            Rule::Clash(hypothesis) => self.clash(*hypothesis),
            Rule::Have(claim) => self.have(goal, *claim),
            Rule::Generalize { bindings, goal: general } => {
                self.generalize(goal, bindings, *general)
            }
            Rule::Induct(parts) => first().and_then(|_| self.induct(parts)),
            Rule::Measure { measures, copies } => self.measure(first()?, measures, copies),
            Rule::Linear(refutations) => self.linear(goal, refutations),
        }
    }

    /// Only `rewrite` can cite an assumption or a lemma.
    fn assumptions_used(&mut self, proof: &Proof) -> Result<Vec<AssumptionId>> {
        let (mut used, mut lemmas) = (BTreeSet::new(), BTreeSet::new());
        for step in &proof.steps {
            match step.rule {
                Rule::Rewrite { fact: Fact::Assumption(id), .. } => used.extend([id]),
                Rule::Rewrite { fact: Fact::Lemma(id), .. } if lemmas.insert(id) => {
                    self.store.keep(self.store.cert[id].assumptions.len())?;
                    used.extend(&self.store.cert[id].assumptions);
                }
                _ => {}
            }
        }
        Ok(used.into_iter().collect())
    }
}
