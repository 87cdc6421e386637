//! Writes a plan as steps, with the names that are in scope.

use std::collections::HashMap;
use std::rc::Rc;

use equicert_kernel::logic::{Body, FunId, Head, Op};
use equicert_kernel::proof::{Fact, Law, Rule};

use super::model::{Id, Model};
use super::planner::Planner;
use super::reduction::Unfolding;
use super::{Move, Plan, Reach, Rewrite};
use crate::lower::equality::TestLaw;
use crate::lower::tree::Tree;
use crate::lower::{Lowering, Scope};
use crate::script::{Builtin, Expr, Idiom, Node, Step, apply, equal, named};

/// The most tactics that go after `by`.
const MAX_INLINE: usize = 4;

/// What a plan refers to.
#[derive(Clone, Copy)]
struct Source<'s> {
    model: &'s Model<'s>,
    tree: &'s Tree<'s>,
}

impl Lowering<'_> {
    /// The steps that prove the goal of step `at`, unless the model gives up.
    pub(in crate::lower) fn idiomatic(
        &mut self,
        tree: &Tree,
        at: usize,
        scope: &Scope,
    ) -> Option<Vec<Step>> {
        let model = Model::new(self.certificate);
        let mut planner = Planner::new(model, tree, self.unfoldings(), !scope.has_other_hypotheses);
        let plan = planner.start(at).filter(|_| !planner.model.is_spent())?;
        Some(self.spell(&plan, Source { model: &planner.model, tree }, scope.clone()))
    }

    fn unfoldings(&self) -> HashMap<FunId, Unfolding> {
        let certificate = self.certificate;
        let kind = |&function: &FunId| {
            let definition = certificate[function].definition.as_ref()?;
            let cycle = self.recursion(function).len();
            let kind = match &definition.body {
                _ if cycle != usize::from(definition.decreasing.is_some()) => Unfolding::Other,
                Body::Leaf(_) if cycle == 0 => Unfolding::Abbreviation,
                Body::Match(subject, _) if matches!(certificate[*subject].head, Head::Var(_)) => {
                    Unfolding::Match
                }
                _ => Unfolding::Other,
            };
            Some((function, kind))
        };
        certificate.function_groups().iter().flatten().filter_map(kind).collect()
    }

    fn spell(&mut self, plan: &Plan, source: Source, mut scope: Scope) -> Vec<Step> {
        let mut out = Vec::new();
        for next in plan {
            self.spell_move(next, source, &mut scope, &mut out);
        }
        // `discriminate` computes, so a hypothesis need not be restated for it.
        if let [.., Step::Have { name, proof, .. }, Step::Clash(clashing)] = &out[..]
            && let [Step::Exact(fact)] | [Step::Idiom(Idiom::Symmetry), Step::Exact(fact)] =
                &proof[..]
            && let Node::Name(original) = &**fact
            && name == clashing
        {
            let clash = Step::Clash(original.clone());
            out.splice(out.len() - 2.., [clash]);
        }
        out
    }

    fn spell_move(&mut self, next: &Move, source: Source, scope: &mut Scope, out: &mut Vec<Step>) {
        let Source { model, tree } = source;
        let step = match next {
            Move::Simpl => Step::Idiom(Idiom::Simpl),
            Move::Cbn(heads) => {
                let constants = heads.iter().map(|head| self.constant(head));
                Step::Idiom(Idiom::Cbn(constants.collect()))
            }
            Move::Unfold(function) => Step::Idiom(Idiom::Unfold(self.function(*function))),
            Move::Edit(edit) => {
                let [old, new] = [edit.old, edit.new].map(|id| self.modelled(id, model, scope));
                Step::Idiom(Idiom::Edit { old, new, by_ring: edit.by_ring })
            }
            Move::Restate(goal) => {
                let [left, right] = goal.sides().map(|id| self.modelled(id, model, scope));
                Step::Change(equal(left, right))
            }
            Move::Rewrite(rewrite) => self.spell_rewrite(rewrite, source, scope, out),
            Move::Split { step, reach, branches } => {
                self.spell_split(*step, *reach, branches, source, scope)
            }
            Move::Have(step, plan) => {
                let Rule::Have(claim) = tree.steps[*step].rule else { return };
                let claim = self.equation(claim, scope);
                let proof = self.spell(plan, source, scope.clone());
                Step::Have { name: self.assume(1, scope).remove(0), claim, proof }
            }
            Move::Injection(step) => {
                let Rule::Inject(index) = tree.steps[*step].rule else { return };
                let count = tree.steps[*step].subgoals.iter().map(|to| to.added.len()).sum();
                let hypothesis = scope.hypotheses[index].clone();
                Step::Idiom(Idiom::Injection(hypothesis, self.assume(count, scope)))
            }
            Move::Step(step) => {
                self.replay(tree, *step, scope, out);
                return;
            }
            Move::Rest(step) => return out.extend(self.explicit(tree, *step, scope.clone())),
            Move::Close { step, symmetric, inferred } => {
                let Rule::Rewrite { fact, instance, .. } = &tree.steps[*step].rule else { return };
                out.extend(symmetric.then_some(Step::Idiom(Idiom::Symmetry)));
                if *inferred && !instance.is_empty() {
                    Step::Idiom(Idiom::Apply(self.instantiate(*fact, &[], Vec::new(), scope)))
                } else {
                    Step::Exact(self.instantiate(*fact, instance, Vec::new(), scope))
                }
            }
            Move::Reflexivity => Step::Reflexivity,
            Move::Ring => Step::Ring { nonlinear: None },
            Move::Lia => Step::Idiom(Idiom::Lia),
        };
        out.push(step);
    }

    fn constant(&mut self, head: &Head) -> Expr {
        match *head {
            Head::Call(function) => self.function(function),
            Head::Op(op) => Rc::new(Node::Op(op, Vec::new())),
            _ => Rc::new(Node::Op(Op::Not, Vec::new())),
        }
    }

    fn modelled(&mut self, id: Id, model: &Model, scope: &Scope) -> Expr {
        if !self.budget.enter() {
            return Rc::new(Node::Inferred);
        }
        let term = &model[id];
        let args = term.args.iter().map(|&arg| self.modelled(arg, model, scope)).collect();
        let operand = term.args.first().map_or(term.sort, |&first| model[first].sort);
        let expr = self.node(&term.head, args, operand, scope);
        self.budget.leave();
        expr
    }

    fn spell_split(
        &mut self,
        at: usize,
        reach: Reach,
        plans: &[Plan],
        source: Source,
        scope: &Scope,
    ) -> Step {
        let Rule::Cases(subject, fields) = &source.tree.steps[at].rule else {
            return Step::Reflexivity;
        };
        let prove = |this: &mut Self, case: usize, scope| this.spell(&plans[case], source, scope);
        let branches = self.branches(&source.tree.steps[at], *subject, fields, scope, prove);
        if reach == Reach::Nowhere || matches!(self.certificate[*subject].head, Head::Var(_)) {
            return self.split(*subject, branches, scope);
        }
        let subject = self.term(*subject, scope);
        Step::Idiom(Idiom::Destruct { subject, goal_only: reach == Reach::Goal, branches })
    }

    fn spell_rewrite(
        &mut self,
        rewrite: &Rewrite,
        source: Source,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Step {
        let tree = source.tree;
        let Rule::Rewrite { backward, fact, instance, .. } = &tree.steps[rewrite.step].rule else {
            return Step::Reflexivity;
        };
        // A premise may be asserted under its name while the later ones are proved.
        let mut inner = scope.clone();
        let mut proofs = Vec::new();
        for plan in &rewrite.premises {
            self.fresh("P", &mut inner);
            proofs.push(self.spell(plan, source, inner.clone()));
        }
        let is_assumed = |proof: &Vec<Step>| match &proof[..] {
            [Step::Exact(proof)] => {
                matches!(&**proof, Node::Name(n) if scope.hypotheses.contains(n))
            }
            _ => false,
        };
        let is_short =
            |proof: &[Step]| proof.len() <= MAX_INLINE && proof.iter().all(Step::is_flat);
        let mut by = Vec::new();
        let equation = if *fact == Fact::Law(Law::EqIntro) {
            self.passed_test(tree, rewrite.step, proofs, scope, out)
        } else {
            if rewrite.inferred && !proofs.is_empty() && proofs.iter().all(is_assumed) {
                by.push(Step::Idiom(Idiom::Assumption));
                proofs.clear();
            } else if matches!(&proofs[..], [proof] if is_short(proof) && !is_assumed(proof)) {
                by = proofs.remove(0);
            }
            let instance = if rewrite.inferred && proofs.is_empty() { &[] } else { &instance[..] };
            let premises = self.premises(tree, rewrite.step, proofs, scope, out);
            self.instantiate(*fact, instance, premises, scope)
        };
        let only = rewrite.only.map(|(id, index)| (self.modelled(id, source.model, scope), index));
        Step::Idiom(Idiom::Rewrite { equation, backward: *backward, only, by })
    }

    /// A term for each premise of a step. Those that take tactics are asserted first.
    fn premises(
        &mut self,
        tree: &Tree,
        at: usize,
        proofs: Vec<Vec<Step>>,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Vec<Expr> {
        let premise = |(side, proof): (usize, Vec<Step>)| match &proof[..] {
            [Step::Exact(proof)] => proof.clone(),
            _ => {
                let claim = self.equation(tree.steps[side].goal, scope);
                let name = self.fresh("P", scope);
                out.push(Step::Have { name: name.clone(), claim, proof });
                named(&name)
            }
        };
        tree.side_goals(at).zip(proofs).map(premise).collect()
    }

    /// The instance of `eq-intro`, with just the type that `rewrite` is expected to see.
    fn passed_test(
        &mut self,
        tree: &Tree,
        at: usize,
        proofs: Vec<Vec<Step>>,
        scope: &mut Scope,
        out: &mut Vec<Step>,
    ) -> Expr {
        let Rule::Rewrite { fact, instance, .. } = &tree.steps[at].rule else {
            return Builtin::Refl.expr();
        };
        let sort = self.certificate[instance[0]].sort;
        let values = self.terms(instance, scope);
        if instance[0] == instance[1] {
            return apply(self.test_law(TestLaw::Refl, sort), [values[0].clone()]);
        }
        let premises = self.premises(tree, at, proofs, scope, out);
        let proof = vec![Step::Exact(self.instantiate(*fact, instance, premises, scope))];
        let claim = equal(self.test(sort, &values[0], &values[1]), Builtin::True.expr());
        let name = self.fresh("E", scope);
        out.push(Step::Have { name: name.clone(), claim, proof });
        named(&name)
    }
}
