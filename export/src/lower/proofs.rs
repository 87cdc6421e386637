//! Replays the steps of a proof. Each becomes an explicit term or a restated goal, so that nothing
//! rests on a back end's choice of where to rewrite.

use equicert_kernel::logic::{Equation, SortId, Statement, TermId, VarId};
use equicert_kernel::proof::{self, Fact, Law, Position, Proof, Rule};

use super::equality::TestLaw;
use super::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{Builtin, Expr, Name, Step, apply, chain, congruence, forall, named, names_of};

/// A proof, with what is known of each of its subtrees. Steps are named by their position.
pub struct Tree<'p> {
    pub steps: &'p [proof::Step],
    hypotheses: &'p [Statement],
    parents: Vec<Option<(usize, &'p proof::Subgoal)>>,
    /// Whether the subtree only reduces.
    computes: Vec<bool>,
    /// Whether the subtree can be written as one term.
    direct: Vec<bool>,
}

impl<'p> Tree<'p> {
    pub fn new(proof: &'p Proof) -> Self {
        let count = proof.steps.len();
        let mut tree = Tree {
            steps: &proof.steps,
            hypotheses: &proof.hypotheses,
            parents: vec![None; count],
            computes: vec![false; count],
            direct: vec![false; count],
        };
        for (at, step) in proof.steps.iter().enumerate().rev() {
            for subgoal in &step.subgoals {
                tree.parents[subgoal.step.index()] = Some((at, subgoal));
            }
            let all_direct = step.subgoals.iter().all(|subgoal| tree.direct[subgoal.step.index()]);
            let then_computes = tree.computes[tree.next(at)];
            (tree.computes[at], tree.direct[at]) = match step.rule {
                Rule::Refl => (true, true),
                Rule::Reduce(_) => (then_computes, all_direct),
                Rule::Generalize { .. } => (false, all_direct),
                Rule::Rewrite { .. } => (false, all_direct && then_computes),
                _ => (false, false),
            };
        }
        tree
    }

    /// The step that takes up the last subgoal.
    fn next(&self, at: usize) -> usize {
        self.steps[at].subgoals.last().map_or(at, |subgoal| subgoal.step.index())
    }

    /// The steps that take up all subgoals but the last.
    fn side_goals(&self, at: usize) -> impl Iterator<Item = usize> {
        let subgoals = self.steps[at].subgoals.split_last().map_or(&[][..], |(_, rest)| rest);
        subgoals.iter().map(|subgoal| subgoal.step.index())
    }

    /// The conclusion of each hypothesis of a step.
    fn conclusions(&self, mut at: usize) -> Vec<Equation> {
        let mut way = Vec::new();
        while let Some((parent, subgoal)) = self.parents[at] {
            way.push(subgoal);
            at = parent;
        }
        let initial = if let Rule::Induct(_) = self.steps[at].rule { &[] } else { self.hypotheses };
        let mut known: Vec<Equation> = initial.iter().map(|h| h.conclusion).collect();
        for subgoal in way.into_iter().rev() {
            for (index, changed) in &subgoal.changed {
                if let Some(old) = known.get_mut(*index) {
                    *old = changed.conclusion;
                }
            }
            known.extend(subgoal.added.iter().map(|added| added.conclusion));
        }
        known
    }
}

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
    pub(super) fn prove(&mut self, tree: &Tree, mut at: usize, mut scope: Scope) -> Vec<Step> {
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
    fn replay(&mut self, tree: &Tree, at: usize, scope: &mut Scope, out: &mut Vec<Step>) -> bool {
        let step = &tree.steps[at];
        let next = &tree.steps[tree.next(at)];
        match &step.rule {
            _ if tree.computes[at] => out.push(Step::Reflexivity),
            Rule::Generalize { .. } if tree.direct[at] => {
                out.push(Step::Exact(self.direct(tree, at, scope)));
            }
            Rule::Reduce(goal) => {
                if !matches!(next.rule, Rule::Reduce(_)) {
                    out.push(Step::Change(self.equation(*goal, scope)));
                }
                return true;
            }
            Rule::Rewrite { at: position, .. } => {
                let premises = tree.side_goals(at).map(|p| self.premise(tree, p, scope, out));
                let premises = premises.collect();
                let proof = vec![Step::Exact(self.rewrite(step, premises, scope))];
                return self.replace(position, next, proof, scope, out);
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
        let proof = self.prove(tree, at, scope.clone());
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
        if matches!(next.rule, Rule::Refl) {
            out.extend(proof);
            return false;
        }
        let new = self.term(side(next.goal, position), scope);
        out.push(Step::Replace { right: position.right, new, proof });
        true
    }

    /// A `ring` step.
    fn normalize(
        &mut self,
        goal: Equation,
        position: &Position,
        new: TermId,
        next: &proof::Step,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> bool {
        let (above, old) = self.descent(goal, position);
        if old == new {
            return true;
        }
        let oriented = |old, new| match position.right {
            false => Equation { left: old, right: new },
            true => Equation { left: new, right: old },
        };
        let proof = if above.iter().all(|&term| self.is_polynomial(term)) {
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

    fn in_context(&mut self, goal: Equation, at: &Position, equation: Expr, scope: &Scope) -> Expr {
        if at.path.is_empty() {
            return equation;
        }
        let (_, old) = self.descent(goal, at);
        let hole = self.hole(self.certificate[old].sort, scope);
        let context = self.term_with(side(goal, at), Some((&at.path, &named(&hole.0))), scope);
        congruence(hole, context, equation)
    }

    /// The terms above a position, and the one at it.
    fn descent(&self, goal: Equation, position: &Position) -> (Vec<TermId>, TermId) {
        let mut above = Vec::new();
        let mut term = side(goal, position);
        for &index in &position.path {
            above.push(term);
            term = self.certificate[term].args[index];
        }
        (above, term)
    }

    fn instantiate(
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
            Fact::Law(Law::DivMod) => Builtin::DivMod.expr(),
            Fact::Law(Law::ModLow) => Builtin::ModLow.expr(),
            Fact::Law(Law::ModHigh) => Builtin::ModHigh.expr(),
            Fact::Law(Law::ProductSign) => Builtin::ProductSign.expr(),
        };
        apply(head, values.into_iter().chain(premises))
    }
}

fn side(goal: Equation, position: &Position) -> TermId {
    if position.right { goal.right } else { goal.left }
}
