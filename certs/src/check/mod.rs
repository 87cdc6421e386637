//! Replays proofs.
//!
//! A *model* gives a meaning to the unknown sorts and functions, and to division by zero; a
//! justified function has a meaning that its item allows (see `read::novelty`). A goal is *valid*
//! if its sides are equal in every model of the assumptions reported, at all values of the
//! variables in scope that make its hypotheses true.
//!
//! Each rule is one function, named as in the format, from a goal to the branches that it leaves.
//! Its comment says why the goal is valid if all those branches are. A proof that leaves no goal
//! open therefore shows its first goal valid.

mod constructors;
mod context;
mod equality;
mod facts;
mod induction;
mod integers;
mod justification;
mod linear;
mod polynomial;
mod reduce;
mod refutation;

use std::collections::{BTreeSet, HashSet};

use crate::certificate::{Certificate, Lemma};
use crate::logic::{AssumptionId, Equation, Statement, StepId};
use crate::proof::{Fact, Proof, Rule, Step, Subgoal};
use crate::read::{Draft, Script};
use crate::rejection::{Rejection, Requirement, Result};
use crate::store::Store;
use context::{Branch, Context, Mark};
use polynomial::Expansions;
use reduce::Reducer;

/// Roughly what the record of a subgoal takes.
const WORDS_PER_BRANCH: usize = 24;

struct Checker<'a> {
    store: Store,
    context: Context,
    // What these two remember depends on no hypothesis, so it holds from one proof to the next.
    reducer: Reducer<'a>,
    expansions: Expansions,
}

/// A goal that waits for its step.
struct OpenGoal {
    /// The step that left it. The first goal has none.
    parent: Option<StepId>,
    /// The context that the branch extends.
    base: Mark,
    branch: Branch,
}

/// Checks the lemmas in order, and then the goal. A step cites only earlier lemmas (see
/// `read::steps`), so each lemma is proved, and its assumptions are known, before it is used.
pub(crate) fn proofs(draft: Draft) -> Result<Certificate> {
    let Draft { mut store, lemmas, goal, .. } = draft;
    refutation::check_choices(&store.cert)?;
    justification::check_witnesses(&mut store)?;
    let functions = store.cert.functions.clone();
    let mut checker = Checker {
        store,
        context: Context::default(),
        reducer: Reducer::new(&functions),
        expansions: Expansions::default(),
    };
    for (position, script) in lemmas.into_iter().enumerate() {
        let stated = checker.store.cert.lemmas[position].clone();
        checker.store.cert.lemmas[position] = checker.theorem(stated, script)?;
    }
    let stated = checker.store.cert.goal.clone();
    checker.store.cert.goal = match checker.store.cert.counterexample.clone() {
        Some(values) => checker.refutation(stated, &values, goal.rules)?,
        None => checker.theorem(stated, goal)?,
    };
    Ok(checker.store.cert)
}

impl Checker<'_> {
    /// Checks a lemma or a theorem. A statement is true exactly if its conclusion is valid with
    /// its variables in scope and its premises as hypotheses.
    fn theorem(&mut self, lemma: Lemma, script: Script) -> Result<Lemma> {
        let statement = &lemma.statement;
        let inherited = self.assumptions_of_descents(statement, &script)?;
        let root = Branch {
            variables: statement.vars.clone(),
            added: statement.premises.iter().copied().map(Statement::from).collect(),
            ..Branch::new(statement.conclusion)
        };
        let proof = self
            .replay(root, script.rules, Some(statement))
            .map_err(|fault| fault.within(&lemma.name))?;
        let assumptions = self.assumptions_used(&proof, inherited)?;
        Ok(Lemma { assumptions, proof, ..lemma })
    }

    /// Runs the steps over a stack of open goals, and demands that none is left. `statement` is
    /// the one that `root` was made from, if the first step may be an induction on it.
    fn replay(
        &mut self,
        root: Branch,
        rules: Vec<Rule>,
        statement: Option<&Statement>,
    ) -> Result<Proof> {
        let hypotheses = root.added.clone();
        let mut open = vec![OpenGoal { parent: None, base: Mark::EMPTY, branch: root }];
        let mut steps: Vec<Step> = Vec::with_capacity(rules.len());
        for (number, rule) in rules.into_iter().enumerate() {
            let locate = |rejection: Box<Rejection>| rejection.at(number, rule.name());
            let Some(OpenGoal { parent, base, branch }) = open.pop() else {
                return Err(locate(Requirement::OpenGoal.unmet("a finished proof")));
            };
            // Goals are taken depth first, so `base` is a state on the way to the present one.
            self.context.undo_to(base);
            let entered = self.context.enter(&branch);

            let step = StepId(number);
            let Branch { goal, variables, changed, added, .. } = branch;
            if let Some(parent) = parent {
                steps[parent.index()].subgoals.push(Subgoal { step, variables, changed, added });
            }

            let root_statement = if number == 0 { statement } else { None };
            let branches = self.apply(&rule, goal, root_statement).map_err(locate)?;
            self.store.keep(WORDS_PER_BRANCH * branches.len()).map_err(locate)?;
            // The cases of an induction must not see the premises about the induction variable.
            let base = if matches!(rule, Rule::Induct(_)) { Mark::EMPTY } else { entered };
            for branch in branches.into_iter().rev() {
                open.push(OpenGoal { parent: Some(step), base, branch });
            }
            steps.push(Step { goal, rule, subgoals: vec![] });
        }
        if let Some(unproved) = open.last() {
            let shown = self.store.cert.show_equation(unproved.branch.goal);
            return Err(Requirement::FinishedProof.unmet(shown));
        }
        Ok(Proof { hypotheses, steps })
    }

    /// The branches that a rule leaves. Only the first step of a lemma or theorem is given
    /// `root_statement`, the statement that is being proved.
    fn apply(
        &mut self,
        rule: &Rule,
        goal: Equation,
        root_statement: Option<&Statement>,
    ) -> Result<Vec<Branch>> {
        let demand_first_step =
            || root_statement.ok_or_else(|| Requirement::FirstStep.unmet(rule.name()));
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
            Rule::Induct(parts) => {
                demand_first_step()?;
                self.induct(parts)
            }
            Rule::Measure { measures, copies } => {
                self.measure(demand_first_step()?, measures, copies)
            }
            Rule::Linear(refutations) => self.linear(goal, refutations),
        }
    }

    /// Adds the plain assumptions that a proof cites, directly or through lemmas. Citing is the
    /// only way to use one: reduction and arithmetic know nothing of assumptions.
    fn assumptions_used(
        &mut self,
        proof: &Proof,
        mut used: BTreeSet<AssumptionId>,
    ) -> Result<Vec<AssumptionId>> {
        let facts: HashSet<Fact> = proof.steps.iter().filter_map(|step| step.rule.fact()).collect();
        for fact in facts {
            let cited = match fact {
                Fact::Assumption(id) if self.store.cert.is_justified(id) => continue,
                Fact::Assumption(id) => vec![id],
                Fact::Lemma(id) => self.store.cert[id].assumptions.clone(),
                Fact::Hypothesis(_) | Fact::Equation(..) | Fact::Law(_) => continue,
            };
            self.store.keep(cited.len())?;
            used.extend(cited);
        }
        Ok(used.into_iter().collect())
    }
}
