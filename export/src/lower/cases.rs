//! Case splits, and the injectivity of constructors.

use std::rc::Rc;

use equicert_kernel::logic::{Head, SortId, TermId, VarId};

use super::tree::Tree;
use super::{Helper, Lowering, Scope};
use crate::script::{
    Arm, Branch, Builtin, Expr, Node, Step, apply, arrows, congruence, equal, forall, named,
    names_of, values_of,
};

impl Lowering<'_> {
    pub(super) fn cases(
        &mut self,
        tree: &Tree,
        at: usize,
        subject: TermId,
        fields: &[Vec<VarId>],
        scope: &Scope,
    ) -> Step {
        let term = &self.certificate[subject];
        let value = self.term(subject, scope);
        let variable = match (&term.head, &*value) {
            (Head::Var(_), Node::Name(name)) => Some(name.clone()),
            _ => None,
        };
        let mut branches = Vec::new();
        let cases = self.constructors(term.sort).iter().zip(fields);
        for ((&ctor, fields), subgoal) in cases.zip(&tree.steps[at].subgoals) {
            let mut scope = scope.clone();
            let mut names = names_of(&self.bind(fields, &mut scope));
            names.extend(self.assume(subgoal.added.len(), &mut scope));
            let proof = self.prove(tree, subgoal.step.index(), scope);
            branches.push(self.branch(ctor, names, proof));
        }
        match variable {
            Some(name) => Step::Destruct(name, branches),
            None => {
                let split = apply(self.cases_lemma(term.sort), [value]);
                let goal = Rc::new(Node::Inferred);
                Step::Apply(apply(split, [goal]), branches.into_iter().map(introduced).collect())
            }
        }
    }

    /// One new hypothesis for each field of the hypothesis `C a = C b` at `index`.
    pub(super) fn inject(
        &mut self,
        tree: &Tree,
        at: usize,
        index: usize,
        subject: TermId,
        scope: &mut Scope,
    ) -> Vec<Step> {
        let term = &self.certificate[subject];
        let Head::Ctor(ctor) = term.head else { return Vec::new() };
        let added = tree.steps[at].subgoals.iter().flat_map(|subgoal| &subgoal.added);
        let mut steps = Vec::new();
        for (field, statement) in added.enumerate() {
            let mut inner = scope.clone();
            let hole = (self.fresh("z", &mut inner), self.sort(term.sort));
            let fields = names_of(&self.fields(ctor, "x", &mut inner));
            let value = named(&fields[field]);
            let arm = Arm { constructor: self.constructor(ctor), fields, value };
            let others = self.constructors(term.sort).len() > 1;
            let default = others.then(|| self.term(statement.conclusion.left, scope));
            let selector = Rc::new(Node::Match(named(&hole.0), vec![arm], default));
            let proof = congruence(hole, selector, named(&scope.hypotheses[index]));
            let claim = self.statement(statement, scope);
            let name = self.fresh("H", scope);
            scope.hypotheses.push(name.clone());
            steps.push(Step::Have { name, claim, proof: vec![Step::Exact(proof)] });
        }
        steps
    }

    /// `forall a P, (forall xs, a = C xs -> P) -> ... -> P`, which leaves the goal as it is.
    fn cases_lemma(&mut self, sort: SortId) -> Expr {
        let wanted = format!("{}_cases", self.sort_name(sort));
        self.helper_lemma(Helper::Cases(sort), &wanted, |this| {
            let mut scope = Scope::default();
            let [subject, goal] = ["a", "P"].map(|name| this.fresh(name, &mut scope));
            let ctors = this.constructors(sort);
            let handlers = this.assume(ctors.len(), &mut scope);
            let mut premises = Vec::new();
            let mut branches = Vec::new();
            for (&ctor, handler) in ctors.iter().zip(&handlers) {
                let fields = this.fields(ctor, "x", &mut scope.clone());
                let values = values_of(&fields);
                let pattern = apply(this.constructor(ctor), values.clone());
                let proof = apply(named(handler), values.into_iter().chain([Builtin::Refl.expr()]));
                branches.push(this.branch(ctor, names_of(&fields), vec![Step::Exact(proof)]));
                let matched = equal(named(&subject), pattern);
                premises.push(forall(fields, arrows(vec![matched], named(&goal))));
            }
            let conclusion = arrows(premises, named(&goal));
            let binders = vec![(subject.clone(), this.sort(sort)), (goal, Builtin::Prop.expr())];
            let intro = Step::Intro([names_of(&binders), handlers].concat());
            (forall(binders, conclusion), vec![intro, Step::Destruct(subject, branches)])
        })
    }
}

/// The proof of a branch whose names are still to be introduced.
fn introduced(branch: Branch) -> Vec<Step> {
    [Step::Intro(branch.names)].into_iter().chain(branch.proof).collect()
}
