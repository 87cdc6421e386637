//! Replays proofs. Each rule is one function from a goal to the branches that it leaves.

mod arithmetic;
mod context;
mod induction;
mod reduce;
mod refutation;
mod rules;

use crate::*;
use context::{Branch, Context};

struct Checker<'a> {
    store: Store,
    reducer: reduce::Reducer<'a>,
    polynomials: arithmetic::Polynomials,
    context: Context,
}

/// Checks the lemmas in order, and then the goal.
pub(crate) fn proofs(read::Draft { store, lemmas, goal }: read::Draft) -> Result<Certificate> {
    refutation::check_choices(&store.cert)?;
    let functions = store.cert.functions.clone();
    let (reducer, (polynomials, context)) = (reduce::Reducer::new(&functions), Default::default());
    let mut checker = Checker { store, reducer, polynomials, context };
    for (position, script) in lemmas.into_iter().enumerate() {
        let lemma = checker.store.cert.lemmas[position].clone();
        checker.store.cert.lemmas[position] = checker.theorem(lemma, script.rules)?;
    }
    let stated = checker.store.cert.goal.clone();
    checker.store.cert.goal = match checker.store.cert.counterexample.clone() {
        Some(values) => checker.refute(stated, &values, goal.rules)?,
        None => checker.theorem(stated, goal.rules)?,
    };
    Ok(checker.store.cert)
}

/// The goals that a rule leaves, if it applies.
type Branches = Result<Vec<Branch>>;

impl Checker<'_> {
    fn theorem(&mut self, lemma: Lemma, rules: Vec<Rule>) -> Result<Lemma> {
        let Statement { vars, premises, conclusion } = lemma.statement.clone();
        let added = premises.into_iter().map(Statement::from).collect();
        let root = Branch { variables: vars, added, ..conclusion.into() };
        let proof = self.replay(root, rules, Some(&lemma.statement));
        let proof = proof.map_err(|fault| fault.within(&lemma.name))?;
        Ok(Lemma { assumptions: self.assumptions_used(&proof)?, proof, ..lemma })
    }

    /// Runs the steps over a stack of open goals. `of` is what a first step may induct on.
    fn replay(&mut self, root: Branch, rules: Vec<Rule>, of: Option<&Statement>) -> Result<Proof> {
        let (hypotheses, mut open) = (root.added.clone(), vec![(None::<usize>, 0, root)]);
        let mut steps: Vec<Step> = Vec::with_capacity(rules.len());
        for (number, rule) in rules.into_iter().enumerate() {
            let locate = |rejection: Box<Rejection>| rejection.at(number, rule.name());
            let finished = || locate(Requirement::OpenGoal.unmet("a finished proof"));
            let (parent, mark, branch) = open.pop().ok_or_else(finished)?;
            let mark = self.context.enter(mark, &branch);
            let Branch { goal, variables, changed, added, .. } = branch;
            if let Some(siblings) = parent.map(|parent| &mut steps[parent].subgoals) {
                siblings.push(Subgoal { step: StepId(number), variables, changed, added });
            }
            let branches = self.apply(&rule, goal, of.filter(|_| number == 0)).map_err(locate)?;
            self.store.keep(24 * branches.len()).map_err(locate)?;
            // An induction starts each of its cases from an empty context.
            let mark = if matches!(rule, Rule::Induct(_)) { 0 } else { mark };
            open.extend(branches.into_iter().rev().map(|branch| (Some(number), mark, branch)));
            steps.push(Step { goal, rule, subgoals: vec![] });
        }
        let left = || self.store.cert.show_equation(open[open.len() - 1].2.goal);
        Requirement::FinishedProof.demand(open.is_empty(), left)?;
        Ok(Proof { hypotheses, steps })
    }

    fn apply(&mut self, rule: &Rule, goal: Equation, whole: Option<&Statement>) -> Branches {
        let first = || whole.ok_or_else(|| Requirement::FirstStep.unmet(rule.name()));
        match rule {
            Rule::Refl => self.refl(goal),
            Rule::Reduce(new) => self.reduce(goal, *new),
            Rule::Rewrite { at, backward, fact, instance } => {
                self.in_scope(instance)?;
                let mut by = self.fact_at(*fact, instance)?;
                let Equation { left, right } = by.conclusion;
                by.conclusion = if *backward { Equation::new(right, left) } else { by.conclusion };
                self.rewrite(goal, at, by)
            }
            Rule::Ring(at, term) => self.ring(goal, at, *term),
            Rule::Cases(term, cases) => self.cases(goal, *term, cases),
            Rule::Inject(hypothesis) => self.inject(goal, *hypothesis),
            Rule::Clash(hypothesis) => self.clash(*hypothesis),
            Rule::Have(claim) => self.have(goal, *claim),
            Rule::Generalize { bindings, goal: new } => self.generalize(goal, bindings, *new),
            Rule::Induct(parts) => first().and_then(|_| self.induct(parts)),
            Rule::Measure { measures, copies } => self.measure(first()?, measures, copies),
            Rule::Linear(refutations) => self.linear(goal, refutations),
        }
    }

    fn assumptions_used(&mut self, proof: &Proof) -> Result<Vec<AssumptionId>> {
        let mut used = BTreeSet::new();
        for fact in proof.steps.iter().filter_map(|step| step.rule.fact()).collect::<HashSet<_>>() {
            let cited = match fact {
                Fact::Assumption(id) => vec![id],
                Fact::Lemma(id) => self.store.cert[id].assumptions.clone(),
                _ => continue,
            };
            self.store.keep(cited.len())?;
            used.extend(cited);
        }
        Ok(used.into_iter().collect())
    }
}
