//! Proves a conclusion that has quantifiers from its Boolean form.
//!
//! A Boolean entails no `forall` and no implication, so these are introduced before the goal
//! becomes `R`. Each part of a conjunction then has its own copy of the proof.

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{Statement, TermId};

use super::contraposition::Exchange;
use super::decisions::{Decisions, tuple};
use super::entailment::{backward, implied, then};
use super::steps::Replay;
use super::{Continuation, continuing, nested};
use crate::logic::{Entailment, Logic};
use crate::lower::quantifier::formula::{Claim, Form};
use crate::lower::{Lowering, Scope};
use crate::script::{Builtin, Expr, Name, Step, apply, arrows, lambda, named, names_of, values_of};

/// A connective of the conclusion that has been taken apart.
#[derive(Clone)]
enum Opened<'c> {
    Negb(TermId),
    Test(TermId, TermId),
    /// A conjunction, with the lemma that gives the part at hand.
    Part(Builtin, [TermId; 2]),
    /// A term is assumed under a name. The lemma says what that leaves of the whole.
    Assumed(Entailment, TermId, Name),
    /// A `forall`, with its variables, and the name of `P` if its body is `~ P`.
    Instance(&'c Quantifier, &'c [TermId], Vec<Expr>, Option<Name>),
    /// What is left, which its Boolean form entails.
    Rest(Claim),
}

/// The way from the conclusion to the goal at hand. Each connective has the scope of its terms.
type Way<'c> = Vec<(Opened<'c>, Scope)>;

/// The step of the certificate that proves the conclusion.
#[derive(Clone, Copy)]
struct Root<'r> {
    replay: &'r Replay<'r>,
    at: usize,
    scope: &'r Scope,
    /// The hypothesis that has changed places with the conclusion.
    exchange: Option<Exchange>,
}

impl<'c> Lowering<'c> {
    pub(super) fn prove_conclusion(
        &mut self,
        replay: &Replay,
        at: usize,
        scope: Scope,
    ) -> Vec<Step> {
        let goal = replay.tree.steps[at].goal;
        let hypotheses: Vec<Statement> =
            replay.tree.hypotheses_at(at).into_iter().cloned().collect();
        let exchange = self.exchange(&hypotheses, goal).filter(|_| self.quantifiers.contraposes);
        let root = Root { replay, at, scope: &scope, exchange };
        match self.claim(goal) {
            Some(claim) => self.open(root, claim, Vec::new(), scope.clone()),
            None => self.finish(root, &[], &scope),
        }
    }

    fn open(&mut self, root: Root, claim: Claim, way: Way<'c>, scope: Scope) -> Vec<Step> {
        if !self.budget.enter() {
            return Vec::new();
        }
        let form = if self.is_quantified_claim(claim) { self.form(claim) } else { Form::Atom };
        let past = |opened| [way.clone(), vec![(opened, scope.clone())]].concat();
        let both = |parts| vec![Step::Apply(Logic::Equivalent.of([]), parts)];
        let mut inner = scope.clone();
        let steps = match form {
            Form::Negb(a) => self.open(root, Claim::Fails(a), past(Opened::Negb(a)), inner),
            Form::Test(a, b) => {
                self.open(root, Claim::Equal(a, b), past(Opened::Test(a, b)), inner)
            }
            Form::Defined(predicate, args) => {
                let inner = self.called(predicate.params, args, &scope);
                self.open(root, Claim::Holds(predicate.body), way, inner)
            }
            Form::And(a, b) => {
                let parts = [(Builtin::AndLeft, a), (Builtin::AndRight, b)].map(|(lemma, part)| {
                    self.open(
                        root,
                        Claim::Holds(part),
                        past(Opened::Part(lemma, [a, b])),
                        inner.clone(),
                    )
                });
                both(parts.into())
            }
            Form::Implies(a, b) => {
                self.assuming(root, Entailment::ModusPonens, a, Some(b), &way, inner)
            }
            Form::Not(a) => self.assuming(root, Entailment::Denied, a, None, &way, inner),
            Form::Iff(a, b) => both(vec![
                self.assuming(root, Entailment::LeftToRight, a, Some(b), &way, inner.clone()),
                self.assuming(root, Entailment::RightToLeft, b, Some(a), &way, inner),
            ]),
            Form::Forall(quantifier, args) => {
                let binders = self.bind(&quantifier.bound, &mut inner);
                let found = self.sought(quantifier).map(|_| self.fresh("H", &mut inner));
                let names = names_of(&binders).into_iter().chain(found.clone()).collect();
                let way = past(Opened::Instance(quantifier, args, values_of(&binders), found));
                [Step::Intro(names)].into_iter().chain(self.finish(root, &way, &inner)).collect()
            }
            _ => self.finish(root, &past(Opened::Rest(claim)), &scope),
        };
        self.budget.leave();
        steps
    }

    /// Proves that a premise implies a conclusion, or else `False`.
    fn assuming(
        &mut self,
        root: Root,
        lemma: Entailment,
        premise: TermId,
        conclusion: Option<TermId>,
        way: &Way<'c>,
        mut scope: Scope,
    ) -> Vec<Step> {
        let name = self.fresh("H", &mut scope);
        let mut way = way.clone();
        way.push((Opened::Assumed(lemma, premise, name.clone()), scope.clone()));
        let rest = match conclusion {
            Some(conclusion) => self.open(root, Claim::Holds(conclusion), way, scope),
            None => self.finish(root, &way, &scope),
        };
        [Step::Intro(vec![name])].into_iter().chain(rest).collect()
    }

    /// Proves the goal at the end of a way, which has taken the names of `inner`.
    fn finish(&mut self, root: Root, way: &[(Opened, Scope)], inner: &Scope) -> Vec<Step> {
        let Root { replay, at, scope, exchange } = root;
        let mut scope = Scope { taken: inner.taken.clone(), ..scope.clone() };
        let [answer, done] = ["R", "done"].map(|name| self.fresh(name, &mut scope));
        let intro = Step::Intro(vec![answer.clone(), done.clone()]);
        let mut out = vec![continuing(Entailment::AnyGoal.of([])), intro];
        self.quantifiers.decisions = Decisions::default();
        self.encode_hypotheses(root, way, &mut scope, &mut out);

        let goal = replay.tree.steps[at].goal;
        self.decide(&[goal.left, goal.right], &scope, &mut out);
        let links: Vec<Expr> = way.iter().map(|(opened, scope)| self.link(opened, scope)).collect();
        let mut resume = done.clone();
        if let Some(entails) = links.into_iter().reduce(then) {
            resume = self.fresh("K", &mut scope);
            let holds = (self.fresh("H", &mut scope.clone()), self.equation(goal, &scope));
            let claim = arrows(vec![holds.1.clone()], named(&answer));
            let proof = lambda(holds.clone(), apply(entails, [named(&holds.0), named(&done)]));
            out.push(Step::Have { name: resume.clone(), claim, proof: vec![Step::Exact(proof)] });
        }
        if let Some(Exchange { index, call }) = exchange {
            self.decide(&[call], &scope, &mut out);
            let denial = named(&scope.hypotheses[index]);
            let found = self.decoding(Claim::Fails(call), &scope);
            let [none, absurd] = ["H", "K"].map(|name| self.fresh(name, &mut scope));
            out.push(continuing(Entailment::UnlessFound.of([found, named(&done), denial])));
            out.push(Step::Intro(vec![none.clone(), absurd.clone()]));
            (scope.hypotheses[index], resume) = (none, absurd);
        }
        out.extend(self.continue_from(replay, at, Continuation { answer, resume }, scope));
        nested(out)
    }

    /// Puts each hypothesis that is one equation in Boolean form. The others wait until they are cited.
    fn encode_hypotheses(
        &mut self,
        root: Root,
        way: &[(Opened, Scope)],
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) {
        for (opened, scope) in way {
            if let Opened::Assumed(_, premise, name) = opened {
                self.learn(Claim::Holds(*premise), named(name), scope);
            }
        }
        for (index, hypothesis) in root.replay.tree.hypotheses_at(root.at).into_iter().enumerate() {
            if root.exchange.is_some_and(|exchange| exchange.index == index) {
                continue;
            }
            let equation = hypothesis.conclusion;
            if let (true, Some(claim)) = (is_equation(hypothesis), self.claim(equation)) {
                let proof = named(&scope.hypotheses[index]);
                self.decide(&[equation.left, equation.right], scope, out);
                self.learn(claim, proof.clone(), scope);
                let entails = self.encoding(claim, scope);
                scope.hypotheses[index] = self.obtain(entails, proof, scope, out);
            }
        }
    }

    /// That the Boolean form of a connective entails that of the part at hand, or the goal.
    fn link(&mut self, opened: &Opened, scope: &Scope) -> Expr {
        match opened {
            Opened::Negb(a) => backward(Logic::Negb.of([self.term(*a, scope)])),
            Opened::Test(a, b) => backward(self.test_reflection(*a, *b, scope)),
            Opened::Part(lemma, parts) => implied(lemma.of(self.terms(parts, scope))),
            Opened::Assumed(lemma, premise, name) => {
                lemma.of([self.term_encoding(*premise, scope), named(name)])
            }
            Opened::Instance(quantifier, args, values, found) => {
                let Some(decision) = self.decision(quantifier, args, scope) else {
                    return self.give_up();
                };
                let instance = apply(decision.at_each, [tuple(values.clone())]);
                match found {
                    Some(found) => Entailment::Denied.of([instance, named(found)]),
                    None => instance,
                }
            }
            Opened::Rest(claim) => self.decoding(*claim, scope),
        }
    }
}

/// Whether a statement has neither variables nor premises.
pub(super) fn is_equation(statement: &Statement) -> bool {
    statement.vars.is_empty() && statement.premises.is_empty()
}
