//! The certificate's steps, for the goal `R`. What the certificate has left to prove is the premise
//! of a hypothesis `goal -> R`, and each step derives the next such hypothesis.

use equicert_kernel::logic::{Equation, Head, Statement, TermId, VarId};
use equicert_kernel::proof::{Fact, Rule};

use super::conclusion::is_equation;
use super::contraposition::Exchange;
use super::{Continuation, continuing, nested};
use crate::lower::quantifier::formula::{assigned, not};
use crate::lower::tree::Tree;
use crate::lower::{Lowering, Scope};
use crate::script::{
    Builtin, Expr, Name, Node, Step, apply, arrows, chain, forall, lambda, named, names_of,
};

/// A proof that is being replayed.
pub(super) struct Replay<'t> {
    pub tree: &'t Tree<'t>,
    /// Whether a subtree has to do with a quantifier. One that has not is replayed as ever.
    pub involved: Vec<bool>,
}

impl<'c> Lowering<'c> {
    pub(super) fn survey<'t>(&mut self, tree: &'t Tree<'t>) -> Replay<'t> {
        let mut involved = vec![false; tree.steps.len()];
        for (at, step) in tree.steps.iter().enumerate().rev() {
            involved[at] = step.subgoals.iter().any(|subgoal| involved[subgoal.step.index()])
                || self.involves_quantifier(tree, at);
        }
        Replay { tree, involved }
    }

    fn involves_quantifier(&mut self, tree: &Tree, at: usize) -> bool {
        let step = &tree.steps[at];
        let alone = |&term: &TermId| Equation { left: term, right: term };
        let mut equations = vec![step.goal];
        match &step.rule {
            Rule::Rewrite { fact, instance, .. } => {
                if self.cited_proposition(tree, at, *fact).is_some() {
                    return true;
                }
                equations.extend(instance.iter().map(alone));
            }
            Rule::Cases(subject, _) => equations.push(alone(subject)),
            Rule::Generalize { bindings, .. } => {
                equations.extend(bindings.iter().map(|(_, term)| alone(term)));
            }
            Rule::Inject(_) | Rule::Linear(_) | Rule::Clash(_) => {
                let hypotheses = tree.hypotheses_at(at).into_iter().filter(|h| is_equation(h));
                equations.extend(hypotheses.map(|hypothesis| hypothesis.conclusion));
            }
            _ => {}
        }
        equations.into_iter().any(|equation| {
            self.is_quantified(equation.left)
                || self.is_quantified(equation.right)
                || !self.calls_in(equation).is_empty()
        })
    }

    /// The statement of a fact that stands in the script with its quantifiers.
    fn cited_proposition(&mut self, tree: &Tree, at: usize, fact: Fact) -> Option<Statement> {
        let statement = match fact {
            Fact::Hypothesis(index) => {
                Some(tree.hypotheses_at(at)[index]).filter(|h| !is_equation(h))?
            }
            Fact::Assumption(id) => &self.certificate[id].statement,
            Fact::Lemma(id) => &self.certificate[id].statement,
            Fact::Equation(..) | Fact::Law(_) => return None,
        };
        self.has_quantifier(statement).then(|| statement.clone())
    }

    /// The steps that prove `R`. The calls in the goal of step `at` are decided.
    pub(super) fn continue_from(
        &mut self,
        replay: &Replay,
        mut at: usize,
        mut next: Continuation,
        mut scope: Scope,
    ) -> Vec<Step> {
        let mut out = Vec::new();
        if self.budget.enter() {
            let outer = self.quantifiers.decisions.clone();
            while !self.quantifiers.is_classical
                && self.budget.check().is_ok()
                && self.take_step(replay, at, &mut next, &mut scope, &mut out)
            {
                at = replay.tree.next(at);
            }
            self.quantifiers.decisions = outer;
            self.budget.leave();
        }
        nested(out)
    }

    /// Writes one step, and tells whether its last subgoal is still open.
    fn take_step(
        &mut self,
        replay: &Replay,
        at: usize,
        next: &mut Continuation,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> bool {
        let tree = replay.tree;
        let step = &tree.steps[at];
        let goal = tree.steps[tree.next(at)].goal;
        match &step.rule {
            _ if step.goal.left == step.goal.right => {
                out.push(Step::Exact(next.with(Builtin::Refl.expr())));
            }
            _ if !replay.involved[at] => {
                out.push(continuing(named(&next.resume)));
                out.extend(self.prove(tree, at, scope.clone()));
            }
            Rule::Reduce(_) => {
                self.decide_reduced(step.goal, goal, scope, out);
                out.push(self.resume(goal, next, scope, |_, old, proof, _| {
                    vec![Step::Exact(old.with(proof))]
                }));
                return true;
            }
            Rule::Rewrite { .. } => {
                self.rewrite_step(replay, at, next, scope, out);
                return true;
            }
            Rule::Ring(position, new) => {
                self.decide(&[goal.left, goal.right], scope, out);
                out.push(self.resume(goal, next, scope, |this, old, proof, scope| {
                    let mut steps = vec![continuing(named(&old.resume))];
                    let following = &tree.steps[tree.next(at)];
                    if this.normalize(step.goal, position, *new, following, scope, &mut steps) {
                        steps.push(Step::Exact(proof));
                    }
                    nested(steps)
                }));
                return true;
            }
            Rule::Inject(index) => {
                out.extend(self.inject(tree, at, *index, tree.conclusions(at)[*index].left, scope));
                return true;
            }
            Rule::Have(_) => {
                let names = self.side_goals(replay, at, &next.answer, scope, out);
                scope.hypotheses.extend(names);
                return true;
            }
            Rule::Generalize { bindings, .. } => {
                self.generalize_step(bindings, goal, next, scope, out);
                return true;
            }
            Rule::Cases(subject, fields) => {
                self.decide(&[*subject], scope, out);
                out.push(self.cases_step(replay, at, *subject, fields, next, scope));
            }
            Rule::Clash(index) => out.push(Step::Clash(scope.hypotheses[*index].clone())),
            Rule::Linear(_) => {
                out.push(continuing(named(&next.resume)));
                out.extend(self.explicit(tree, at, scope.clone()));
            }
            // `Refl` has equal sides, and an induction is only ever a first step.
            Rule::Refl | Rule::Induct(_) | Rule::Measure { .. } => {}
        }
        false
    }

    /// Moves on to a new goal. `prove` is given the old continuation and a proof of that goal.
    fn resume(
        &mut self,
        goal: Equation,
        next: &mut Continuation,
        scope: &mut Scope,
        prove: impl FnOnce(&mut Self, &Continuation, Expr, &mut Scope) -> Vec<Step>,
    ) -> Step {
        let claim = arrows(vec![self.equation(goal, scope)], named(&next.answer));
        let mut inner = scope.clone();
        let holds = self.fresh("H", &mut inner);
        let mut proof = vec![Step::Intro(vec![holds.clone()])];
        proof.extend(prove(self, next, named(&holds), &mut inner));
        next.resume = self.fresh("K", scope);
        Step::Have { name: next.resume.clone(), claim, proof }
    }

    /// Proves all subgoals of a step but the last, and names them.
    fn side_goals(
        &mut self,
        replay: &Replay,
        at: usize,
        answer: &Name,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Vec<Name> {
        let mut names = Vec::new();
        for side in replay.tree.side_goals(at) {
            let goal = replay.tree.steps[side].goal;
            self.decide(&[goal.left, goal.right], scope, out);
            let claim = self.equation(goal, scope);
            let name = self.fresh("H", scope);
            if replay.involved[side] {
                let mut inner = scope.clone();
                let resume = self.fresh("K", &mut inner);
                let mut proof = vec![Step::Intro(vec![resume.clone()])];
                let next = Continuation { answer: answer.clone(), resume };
                proof.extend(self.continue_from(replay, side, next, inner));
                let lemma = self.fresh("side", scope);
                out.push(Step::Have {
                    name: lemma.clone(),
                    claim: obtainable(claim, answer),
                    proof,
                });
                out.extend([continuing(named(&lemma)), Step::Intro(vec![name.clone()])]);
            } else {
                let proof = self.prove(replay.tree, side, scope.clone());
                out.push(Step::Have { name: name.clone(), claim, proof });
            }
            names.push(name);
        }
        names
    }

    fn rewrite_step(
        &mut self,
        replay: &Replay,
        at: usize,
        next: &mut Continuation,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) {
        let step = &replay.tree.steps[at];
        let Rule::Rewrite { at: position, backward, fact, instance } = &step.rule else { return };
        let goal = replay.tree.steps[replay.tree.next(at)].goal;
        self.decide(&[&[goal.left, goal.right], &instance[..]].concat(), scope, out);
        let premises = self.side_goals(replay, at, &next.answer, scope, out);
        let premises: Vec<Expr> = premises.iter().map(named).collect();
        let quantifier = match *fact {
            Fact::Assumption(id) => self.quantifier_assuming(id).map(|q| (q, q.elimination == id)),
            _ => None,
        };
        let equation = if let Some((quantifier, eliminates)) = quantifier {
            let entails = match eliminates {
                true => self.eliminated(quantifier, instance, scope, out),
                false => self.introduced(quantifier, instance, scope),
            };
            Some(named(&self.obtain(entails, chain(premises), scope, out)))
        } else if let Some(statement) = self.cited_proposition(replay.tree, at, *fact) {
            let values = self.terms(instance, scope);
            let general = self.instantiate(*fact, instance, Vec::new(), scope);
            let mut inner = assigned(&statement.vars, values, scope);
            let is_lemma = match fact {
                Fact::Hypothesis(_) => self.quantifiers.contraposes,
                _ => matches!(fact, Fact::Lemma(_)),
            };
            let exchange = self.exchange_in(&statement).filter(|_| is_lemma);
            let equation = self.cite(&statement, exchange, general, premises, &mut inner, out);
            scope.taken = inner.taken;
            Some(equation)
        } else if matches!(*fact, Fact::Equation(function, _) if self.predicate(function).is_some())
        {
            // A predicate is always written as its body.
            None
        } else {
            Some(self.instantiate(*fact, instance, premises, scope))
        };
        // On the left the equation leads from the old goal to the new, and on the right back.
        let goals = if position.right { [goal, step.goal] } else { [step.goal, goal] };
        let mut rewritten = equation.map(|equation| match *backward == position.right {
            true => (position.clone(), equation),
            false => (position.clone(), Builtin::Symm.of([equation])),
        });
        while let Some((inner, equation)) = rewritten.clone()
            && let Some(outer) = self.under_predicate(goals, &inner, equation, scope, out)
        {
            rewritten = Some(outer);
        }
        out.push(self.resume(goal, next, scope, |this, old, proof, scope| {
            let mut links = vec![proof];
            if let Some((position, equation)) = rewritten {
                let replaced = this.in_context(step.goal, &position, equation, scope);
                links.insert(usize::from(position.right), replaced);
            }
            vec![Step::Exact(old.with(chain(links)))]
        }));
    }

    /// The Boolean conclusion of a fact that has quantifiers, from its Boolean premises.
    fn cite(
        &mut self,
        statement: &Statement,
        exchange: Option<Exchange>,
        fact: Expr,
        mut premises: Vec<Expr>,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Expr {
        for (index, (&equation, proof)) in statement.premises.iter().zip(&mut premises).enumerate()
        {
            if let Some(claim) = self.claim(equation)
                && exchange.is_none_or(|e| e.index != index)
            {
                let entails = self.decoding(claim, scope);
                *proof = named(&self.obtain(entails, proof.clone(), scope, out));
            }
        }
        if let Some(exchange) = exchange {
            let denial = (self.fresh("H", scope), not(self.equation(statement.conclusion, scope)));
            let none = std::mem::replace(&mut premises[exchange.index], named(&denial.0));
            let entails =
                self.exchanged_back(exchange, lambda(denial, apply(fact, premises)), scope);
            return named(&self.obtain(entails, none, scope, out));
        }
        let proof = apply(fact, premises);
        let Some(claim) = self.claim(statement.conclusion) else { return proof };
        self.learn(claim, proof.clone(), scope);
        let entails = self.encoding(claim, scope);
        named(&self.obtain(entails, proof, scope, out))
    }

    fn generalize_step(
        &mut self,
        bindings: &[(VarId, TermId)],
        goal: Equation,
        next: &mut Continuation,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) {
        let (variables, terms): (Vec<VarId>, Vec<TermId>) = bindings.iter().copied().unzip();
        self.decide(&terms, scope, out);
        let values = self.terms(&terms, scope);
        let binders = self.bind(&variables, scope);
        let [name, resume] = ["general", "K"].map(|name| self.fresh(name, scope));
        let instance = apply(named(&name), values.into_iter().chain([named(&next.resume)]));
        let intro = Step::Intro([names_of(&binders), vec![resume.clone()]].concat());
        let claim = forall(binders, obtainable(self.equation(goal, scope), &next.answer));
        out.extend([
            Step::Suffices { name, claim, finish: Box::new(Step::Exact(instance)) },
            intro,
        ]);
        next.resume = resume;
    }

    fn cases_step(
        &mut self,
        replay: &Replay,
        at: usize,
        subject: TermId,
        fields: &[Vec<VarId>],
        next: &Continuation,
        scope: &Scope,
    ) -> Step {
        let step = &replay.tree.steps[at];
        let term = &self.certificate[subject];
        let variable = match (&term.head, &*self.term(subject, scope)) {
            (Head::Var(_), Node::Name(name)) => Some(name.clone()),
            _ => None,
        };
        let outer = self.quantifiers.decisions.clone();
        let branches = self.branches(step, subject, fields, scope, |this, case, scope| {
            if let Some(variable) = variable.clone() {
                let values = fields[case].iter().map(|field| scope.values[field].clone());
                let pattern = apply(this.constructor(this.constructors(term.sort)[case]), values);
                if !this.quantifiers.decisions.split(variable, pattern) {
                    this.give_up();
                }
            }
            let proof =
                this.continue_from(replay, step.subgoals[case].step.index(), next.clone(), scope);
            this.quantifiers.decisions = outer.clone();
            proof
        });
        self.split(subject, branches, scope)
    }
}

/// `(claim -> R) -> R`
fn obtainable(claim: Expr, answer: &Name) -> Expr {
    arrows(vec![arrows(vec![claim], named(answer))], named(answer))
}
