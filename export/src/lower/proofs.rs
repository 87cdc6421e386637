//! Replays the steps of a proof. Each becomes an explicit term or a restated goal, so that nothing
//! rests on a back end's choice of where to rewrite.

use equicert_kernel::logic::{Equation, SortId, Statement, TermId, VarId};
use equicert_kernel::proof::{self, Fact, Law, Position, Rule};

use super::equality::TestLaw;
use super::tree::{Tree, descent, is_polynomial, side};
use super::{Lowering, Scope, Style};
use crate::names::Symbol;
use crate::script::{Builtin, Expr, Name, Step, apply, chain, congruence, forall, named, names_of};

impl Lowering<'_> {
    pub(super) fn whole_proof(&mut self, tree: &Tree, statement: &Statement) -> Vec<Step> {
        match &tree.steps[0].rule {
            Rule::Induct(parts) => self.induct(tree, parts),
            Rule::Measure { measures, .. } => self.measure(tree, statement, measures),
            _ => {
                let mut scope = Scope::default();
                let mut names = names_of(&self.bind(&statement.vars, &mut scope));
                names.extend(self.assume(statement.premises.len(), &mut scope));
                [Step::Intro(names)].into_iter().chain(self.prove(tree, 0, scope)).collect()
            }
        }
    }

    /// The steps that prove the goal of step `at`.
    pub(super) fn prove(&mut self, tree: &Tree, at: usize, scope: Scope) -> Vec<Step> {
        if let Some(steps) = self.constructive_proof(tree, at, &scope) {
            return steps;
        }
        let idiomatic = match self.style {
            Style::Idiomatic => self.idiomatic(tree, at, &scope),
            Style::Explicit => None,
        };
        idiomatic.unwrap_or_else(|| self.explicit(tree, at, scope))
    }

    /// The explicit steps that prove the goal of step `at`.
    pub(super) fn explicit(&mut self, tree: &Tree, mut at: usize, mut scope: Scope) -> Vec<Step> {
        let mut out = Vec::new();
        if self.budget.enter() {
            while self.replay(tree, at, &mut scope, &mut out) && self.budget.check().is_ok() {
                at = tree.next(at);
            }
            self.budget.leave();
        }
        out
    }

    /// Writes one step, and tells whether its last subgoal is still open.
    pub(super) fn replay(
        &mut self,
        tree: &Tree,
        at: usize,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> bool {
        let step = &tree.steps[at];
        let next = &tree.steps[tree.next(at)];
        match &step.rule {
            _ if tree.computes[at] => out.push(Step::Reflexivity),
            Rule::Ring(..) if tree.rings[at] => out.extend(self.ring(step.goal, scope)),
            Rule::Generalize { .. } if tree.direct[at] => {
                out.push(Step::Exact(self.direct(tree, at, scope)));
            }
            Rule::Reduce(goal) => {
                if !matches!(next.rule, Rule::Reduce(_)) && !tree.absorbed[at] {
                    out.push(Step::Change(self.equation(*goal, scope)));
                }
                return true;
            }
            Rule::Rewrite { at: position, .. } => {
                let premises = tree.side_goals(at).map(|p| self.premise(tree, p, scope, out));
                let premises = premises.collect();
                let proof = vec![Step::Exact(self.rewrite(step, premises, scope))];
                let next = tree.next(at);
                let next = if tree.absorbed[next] { tree.next(next) } else { next };
                return self.replace(position, &tree.steps[next], proof, scope, out);
            }
            Rule::Ring(position, new) => {
                return self.normalize(step.goal, position, *new, next, scope, out);
            }
            Rule::Inject(index) => {
                let subject = tree.conclusions(at)[*index].left;
                out.extend(self.inject(tree, at, *index, subject, scope));
                return true;
            }
            Rule::Have(_) => {
                for side in tree.side_goals(at) {
                    let name = self.have(tree, side, scope, out);
                    scope.hypotheses.push(name);
                }
                return true;
            }
            Rule::Generalize { bindings, goal } => {
                out.extend(self.generalize(bindings, *goal, scope));
                return true;
            }
            Rule::Cases(subject, fields) => out.push(self.cases(tree, at, *subject, fields, scope)),
            Rule::Clash(index) => out.push(Step::Clash(scope.hypotheses[*index].clone())),
            Rule::Linear(rows) => {
                out.extend(self.linear(step.goal, rows, &tree.conclusions(at), scope.clone()));
            }
            // `Refl` computes, and an induction is only ever a first step.
            Rule::Refl | Rule::Induct(_) | Rule::Measure { .. } => {}
        }
        false
    }

    /// Proves the goal of step `at` on the side, under a new name.
    fn have(&mut self, tree: &Tree, at: usize, scope: &mut Scope, out: &mut Vec<Step>) -> Name {
        let claim = self.equation(tree.steps[at].goal, scope);
        let proof = self.explicit(tree, at, scope.clone());
        let name = self.fresh("H", scope);
        out.push(Step::Have { name: name.clone(), claim, proof });
        name
    }

    fn premise(&mut self, tree: &Tree, at: usize, scope: &mut Scope, out: &mut Vec<Step>) -> Expr {
        if tree.direct[at] {
            self.direct(tree, at, scope)
        } else {
            named(&self.have(tree, at, scope, out))
        }
    }

    /// A direct subtree as one term. Its reductions are left to the back end's conversion.
    fn direct(&mut self, tree: &Tree, mut at: usize, scope: &Scope) -> Expr {
        while let Rule::Reduce(_) = tree.steps[at].rule {
            at = tree.next(at);
        }
        let step = &tree.steps[at];
        if tree.computes[at] || !self.budget.enter() {
            return Builtin::Refl.expr();
        }
        let proof = if let Rule::Generalize { bindings, .. } = &step.rule {
            let mut inner = scope.clone();
            inner.values.extend(bindings.iter().map(|&(v, term)| (v, self.term(term, scope))));
            self.direct(tree, tree.next(at), &inner)
        } else {
            let premises = tree.side_goals(at).map(|side| self.direct(tree, side, scope)).collect();
            self.rewrite(step, premises, scope)
        };
        self.budget.leave();
        proof
    }

    fn generalize(
        &mut self,
        bindings: &[(VarId, TermId)],
        goal: Equation,
        scope: &mut Scope,
    ) -> [Step; 2] {
        let (variables, terms): (Vec<VarId>, Vec<TermId>) = bindings.iter().copied().unzip();
        let values = self.terms(&terms, scope);
        let binders = self.bind(&variables, scope);
        let intro = Step::Intro(names_of(&binders));
        let name = self.fresh("general", &mut scope.clone());
        let finish = Box::new(Step::Exact(apply(named(&name), values)));
        [Step::Suffices { name, claim: forall(binders, self.equation(goal, scope)), finish }, intro]
    }

    /// Moves on to the goal of `next`, or closes the goal if that is trivial. The proof is as in
    /// [`Step::Replace`].
    fn replace(
        &mut self,
        position: &Position,
        next: &proof::Step,
        proof: Vec<Step>,
        scope: &Scope,
        out: &mut Vec<Step>,
    ) -> bool {
        if next.goal.left == next.goal.right {
            out.extend(proof);
            return false;
        }
        let new = self.term(side(next.goal, position), scope);
        out.push(Step::Replace { right: position.right, new, proof });
        true
    }

    /// A `ring` step.
    pub(super) fn normalize(
        &mut self,
        goal: Equation,
        position: &Position,
        new: TermId,
        next: &proof::Step,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> bool {
        let (above, old) = descent(self.certificate, goal, position);
        if old == new {
            return true;
        }
        let oriented = |old, new| match position.right {
            false => Equation { left: old, right: new },
            true => Equation { left: new, right: old },
        };
        let proof = if above.iter().all(|&term| is_polynomial(self.certificate, term)) {
            self.ring(oriented(side(goal, position), side(next.goal, position)), scope)
        } else {
            let identity = oriented(old, new);
            let (claim, proof) = (self.equation(identity, scope), self.ring(identity, scope));
            let name = self.fresh("E", &mut scope.clone());
            let lifted = self.in_context(goal, position, named(&name), scope);
            vec![Step::Have { name, claim, proof }, Step::Exact(lifted)]
        };
        self.replace(position, next, proof, scope, out)
    }

    /// The proof, as in [`Step::Replace`], of a `rewrite` step with these proofs of its premises.
    fn rewrite(&mut self, step: &proof::Step, premises: Vec<Expr>, scope: &Scope) -> Expr {
        let Rule::Rewrite { at, backward, fact, instance } = &step.rule else {
            return Builtin::Refl.expr();
        };
        let mut equation = self.instantiate(*fact, instance, premises, scope);
        if *backward != at.right {
            equation = Builtin::Symm.of([equation]);
        }
        self.in_context(step.goal, at, equation, scope)
    }

    pub(super) fn in_context(
        &mut self,
        goal: Equation,
        at: &Position,
        equation: Expr,
        scope: &Scope,
    ) -> Expr {
        if at.path.is_empty() {
            return equation;
        }
        let (_, old) = descent(self.certificate, goal, at);
        let hole = self.hole(self.certificate[old].sort, scope);
        let context = self.term_with(side(goal, at), Some((&at.path, &named(&hole.0))), scope);
        congruence(hole, context, equation)
    }

    pub(super) fn instantiate(
        &mut self,
        fact: Fact,
        instance: &[TermId],
        premises: Vec<Expr>,
        scope: &Scope,
    ) -> Expr {
        let values = self.terms(instance, scope);
        let sort = instance.first().map_or(SortId::INT, |&term| self.certificate[term].sort);
        let head = match fact {
            Fact::Hypothesis(index) => named(&scope.hypotheses[index]),
            Fact::Assumption(id) => self.assumption(id),
            Fact::Lemma(id) => named(&self.names.of(Symbol::Lemma(id))),
            Fact::Equation(function, leaf) => self.leaf_equation(function, leaf),
            Fact::Law(Law::EqIntro) => {
                let (hole, right) = (self.hole(sort, scope), &values[1]);
                let test = self.test(sort, &named(&hole.0), right);
                let reflexive = apply(self.test_law(TestLaw::Refl, sort), [right.clone()]);
                return chain(vec![congruence(hole, test, chain(premises)), reflexive]);
            }
            Fact::Law(Law::EqElim) => self.test_law(TestLaw::Sound, sort),
            Fact::Law(law @ (Law::DivMod | Law::ModLow | Law::ModHigh)) => self.division_law(law),
            Fact::Law(Law::ProductSign) => Builtin::ProductSign.expr(),
        };
        apply(head, values.into_iter().chain(premises))
    }
}
