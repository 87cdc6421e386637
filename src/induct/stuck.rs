//! What is left to try when a goal neither simplifies nor has a condition to decide.

use std::sync::Arc;

use super::hypothesis::{MOST_INSTANCES, extend, match_loosely};
use super::{Attempt, Branch, SPLIT_ALLOWANCE};
use crate::deduce::Implication;
use crate::logic::{Args, Equation, Head, Op, Program, SortId, Statement, Subst, Term};
use crate::proof::{Fact, LemmaId, Proof};

/// How many pairs of arguments arithmetic is asked about.
const MOST_COMPARISONS: usize = 24;

/// A goal that an attempt could not prove, with what it knew.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subgoal {
    /// The statement's premises and the conditions of the case.
    pub premises: Vec<Equation>,
    /// What induction hypotheses and lemmas gave. Equations among these have been applied.
    pub hypotheses: Vec<Equation>,
    pub goal: Equation,
}

impl Subgoal {
    /// The subgoal as a statement, with all that it knew as premises.
    pub(crate) fn statement(&self, program: &Program) -> Statement {
        let premises = [&self.premises[..], &self.hypotheses].concat();
        let open = Statement { vars: Vec::new(), premises, conclusion: self.goal };
        Statement { vars: program.variables_of(open.terms()), ..open }
    }
}

/// The search's memory of which lemmas were proved for which subgoal.
pub(crate) trait ProvedLemmas {
    /// The lemmas meant for the subgoal, each with its instance.
    fn lemmas_for(&self, subgoal: &Subgoal) -> Vec<(LemmaId, Args)>;
}

/// For an attempt outside any search.
pub(crate) struct NoLemmas;

impl ProvedLemmas for NoLemmas {
    fn lemmas_for(&self, _: &Subgoal) -> Vec<(LemmaId, Args)> {
        Vec::new()
    }
}

impl Attempt<'_> {
    pub(super) fn subgoal(&self, branch: &Branch, goal: Equation) -> Subgoal {
        let program = &self.theory.program;
        let (mut premises, mut hypotheses) = (Vec::new(), Vec::new());
        for known in &branch.context.known {
            if !known.rewrites || program.as_var(known.proof.left).is_none() {
                if known.derived { &mut hypotheses } else { &mut premises }
                    .push(known.proof.claim());
            }
        }
        Subgoal { premises, hypotheses, goal }
    }

    /// Whether a claim holds on the branch, or at least on its tests.
    pub(super) fn plausible(&mut self, branch: &mut Branch, claim: Equation) -> bool {
        let claim = claim.map(|side| self.theory.normalize(&mut branch.context, side).right);
        if claim.left == claim.right
            || claim.sides().iter().all(|&side| self.theory.program.as_ctor(side).is_some())
        {
            return claim.left == claim.right;
        }
        let premises = self.subgoal(branch, claim).premises;
        self.tester.test(&mut self.theory.program, &premises, claim).passed()
    }

    pub(super) fn when_stuck(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        // What is left half simplified is no guide to a lemma.
        if self.theory.meter.exhausted() {
            return None;
        }
        let subgoal = self.subgoal(branch, goal);
        if self.take_advice(branch, &subgoal) || self.merge_equal_numbers(branch, goal) {
            return self.solve(branch, goal);
        }
        let before = self.stuck.len();
        let proof = self.try_everything(branch, goal);
        match proof {
            Some(_) => self.stuck.truncate(before),
            None => self.stuck.insert(before, (subgoal, self.allowance - branch.allowance)),
        }
        proof
    }

    fn try_everything(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let before = self.stuck.len();
        if self.settle_premises(branch) {
            return self.solve(branch, goal);
        }
        // Without its hypothesis, splitting on would only unroll the recursion.
        if self.stuck.len() > before && self.by_measure && self.allowance == SPLIT_ALLOWANCE {
            self.is_cramped = true;
            return self.quietly(|attempt| attempt.by_stubborn_lemmas(branch, goal));
        }
        let proof = self.quietly(|attempt| attempt.by_stubborn_lemmas(branch, goal));
        let proof = proof.or_else(|| self.by_congruence(branch, goal));
        let mut proof = proof.or_else(|| self.quietly(|attempt| attempt.by_order(branch, goal)));
        let mut splits = self.begun_splits(branch, goal);
        let on_variables =
            splits.iter().take_while(|split| self.theory.program.as_var(split.0).is_some()).count();
        splits.splice(on_variables..on_variables, self.open_premises(branch));
        splits.truncate(if branch.allowance == self.allowance { 2 } else { 1 });
        for (term, cost) in splits {
            proof = proof.or_else(|| self.split(&branch.charged(cost)?, term, goal));
        }
        proof
    }

    /// Tries something whose failures are not worth a lemma.
    fn quietly(&mut self, work: impl FnOnce(&mut Self) -> Option<Proof>) -> Option<Proof> {
        let before = self.stuck.len();
        let proof = work(self);
        self.stuck.truncate(before);
        proof
    }

    pub(super) fn take_advice(&mut self, branch: &mut Branch, subgoal: &Subgoal) -> bool {
        let mut added = false;
        for (lemma, instance) in self.advice.lemmas_for(subgoal) {
            let key = (Fact::Lemma(lemma), instance);
            if !branch.instances.contains(&key) {
                let statement = &self.theory.lemmas[lemma.index()].statement;
                let implication =
                    Implication::new(&mut self.theory.program, key.0, statement, &key.1);
                branch.instances.push(key);
                self.theory.suppose(&mut branch.context, implication);
                added = true;
            }
        }
        added
    }

    /// Equates arguments of one function that arithmetic shows to be equal.
    fn merge_equal_numbers(&mut self, branch: &mut Branch, goal: Equation) -> bool {
        let mut terms =
            self.theory.program.subterms(goal.sides().into_iter().chain(branch.context.terms()));
        let theory = &mut *self.theory;
        terms.retain(|&term| match theory.program.head(term) {
            Head::Call(fun) => !theory.is_embedding(fun),
            head => matches!(head, Head::Ctor(_) | Head::Op(Op::Apply | Op::Div | Op::Mod)),
        });
        let mut asked: Vec<Equation> = Vec::new();
        for (at, &a) in terms.iter().enumerate() {
            if asked.len() >= MOST_COMPARISONS {
                break;
            }
            for &b in
                terms[..at].iter().filter(|&&b| theory.program.head(a) == theory.program.head(b))
            {
                let pairs = theory.program.args(a).iter().zip(theory.program.args(b));
                for (&x, &y) in pairs.filter(|(x, y)| x != y) {
                    let sort = theory.program.sort(x);
                    let counts = sort == SortId::INT || theory.embeddings.contains_key(&sort);
                    let pair = Equation::new(x.max(y), x.min(y));
                    let is_wanted = counts && asked.len() < MOST_COMPARISONS;
                    if is_wanted && sort == theory.program.sort(y) && !asked.contains(&pair) {
                        asked.push(pair);
                    }
                }
            }
        }
        // A factor that is zero takes its whole product away.
        let zero = theory.program.int(0);
        for term in theory.program.subterms(goal.sides()) {
            let (program, factors) = (&theory.program, theory.program.args(term));
            if program.head(term) == Head::Op(Op::Mul)
                && factors.iter().all(|&f| !program.is_closed(f))
            {
                let atoms =
                    factors.iter().filter(|&&factor| program.head(factor) != Head::Op(Op::Mul));
                asked.extend(
                    atoms
                        .map(|&atom| Equation::new(atom, zero))
                        .filter(|pair| !asked.contains(pair))
                        .collect::<Vec<_>>(),
                );
            }
        }
        asked.into_iter().take(MOST_COMPARISONS).any(|pair| {
            let key = (Fact::Law(crate::proof::Law::EqElim), Args::from_slice(&pair.sides()));
            let proof = if branch.instances.contains(&key) {
                None
            } else {
                theory.same_value(&mut branch.context, pair)
            };
            proof.is_some_and(|proof| {
                branch.instances.push(key);
                theory.assume(&mut branch.context, proof, false);
                true
            })
        })
    }

    /// Proves the premise of a waiting instance, if the tests say that it holds here.
    fn settle_premises(&mut self, branch: &mut Branch) -> bool {
        let waiting = branch.context.pending.len();
        for implication in branch.context.pending.clone() {
            let Err(open) = self.theory.premises_of(&mut branch.context, &implication) else {
                continue;
            };
            if self.plausible(branch, open) {
                let Some(mut aside) = branch.charged(1) else { return false };
                aside.context.pending.clear();
                // If it cannot be proved now, it is not worth asking again on this branch.
                branch.context.pending.retain(|other| !Arc::ptr_eq(other, &implication));
                let (before, subgoal) = (self.stuck.len(), self.subgoal(&aside, open));
                if !self.theory.meter.exhausted() {
                    self.stuck.push((subgoal, 0));
                }
                if let Some(proof) = self.solve(&mut aside, open) {
                    self.stuck.truncate(before);
                    self.theory.assume(&mut branch.context, proof, true);
                    self.theory.suppose(&mut branch.context, (*implication).clone());
                    branch.allowance -= u8::from(branch.context.pending.len() >= waiting);
                    return true;
                }
            }
        }
        false
    }

    /// The conditions that waiting instances depend on.
    fn open_premises(&mut self, branch: &mut Branch) -> Vec<(Term, u8)> {
        let mut conditions = Vec::new();
        for implication in branch.context.pending.clone() {
            if let Err(open) = self.theory.premises_of(&mut branch.context, &implication) {
                let program = &mut self.theory.program;
                let test = match open.sides().map(Term::as_bool) {
                    [_, Some(_)] => open.left,
                    [Some(_), _] => open.right,
                    _ if program.has_equality(program.sort(open.left)) => {
                        program.op(Op::Eq, &open.sides())
                    }
                    _ => continue,
                };
                conditions.push((test, 1));
            }
        }
        conditions.truncate(1);
        conditions
    }

    /// Instantiates the known facts that rewriting cannot use on its own here: those whose
    /// premises are undecided.
    fn by_stubborn_lemmas(&mut self, branch: &Branch, goal: Equation) -> Option<Proof> {
        let mut wider = branch.charged(2).filter(|branch| !branch.widened)?;
        wider.widened = true;
        let calls = self.calls(branch, goal);
        for (fact, statement) in self.theory.known.clone() {
            let program = &mut self.theory.program;
            let (is_rule, count) =
                (self.theory.always_rewrites.contains(&fact), statement.vars.len());
            if is_rule {
                continue;
            }
            let mut triggers = program.subterms(statement.terms());
            triggers.retain(|&term| program.as_call(term).is_some());
            triggers.sort_by_key(|&term| std::cmp::Reverse(program.size(term)));
            let Some(&main) = triggers.first() else { continue };
            for &call in &calls {
                let (program, mut subst) = (&mut self.theory.program, Subst::default());
                if wider.instances.len() >= MOST_INSTANCES
                    || !match_loosely(program, main, call, &mut subst)
                {
                    continue;
                }
                extend(program, &triggers, &calls, count, &mut subst);
                let instance: Args =
                    statement.vars.iter().filter_map(|&var| subst.get(var)).collect();
                if instance.len() == count && !wider.instances.contains(&(fact, instance.clone())) {
                    let implication = Implication::new(program, fact, &statement, &instance);
                    wider.instances.push((fact, instance));
                    self.theory.suppose(&mut wider.context, implication);
                }
            }
        }
        let claims = |branch: &Branch| branch.context.terms().collect::<Vec<_>>();
        let (now, before) = (&wider.context, &branch.context);
        let changed = now.absurd.is_some()
            || now.pending.len() > before.pending.len()
            || claims(&wider) != claims(branch);
        if changed { self.solve(&mut wider, goal) } else { None }
    }

    fn by_congruence(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let program = &self.theory.program;
        let [left, right] = goal.sides().map(|side| program.args_owned(side));
        let alike = left.len() == right.len()
            && left.iter().zip(&right).all(|(&a, &b)| program.sort(a) == program.sort(b));
        if program.head(goal.left) != program.head(goal.right)
            || !alike
            || program.as_call(goal.left).is_some_and(|fun| self.theory.is_embedding(fun))
        {
            return None;
        }
        let equal =
            left.into_iter().zip(right).all(|(a, b)| self.plausible(branch, Equation::new(a, b)));
        if equal { self.by_arguments(branch, goal) } else { None }
    }

    fn by_order(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let less = self.open_order(branch)?;
        // Only arithmetic is wanted of these cases, so they may split on nothing else.
        let mut narrow = branch.clone();
        (narrow.allowance, narrow.widened) = (0, true);
        self.split(&narrow, less, goal)
    }
}

impl Branch {
    /// A copy with less allowance, if there is enough.
    fn charged(&self, cost: u8) -> Option<Branch> {
        let allowance = self.allowance.checked_sub(cost)?;
        Some(Branch { allowance, ..self.clone() })
    }
}
