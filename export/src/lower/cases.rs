//! Case splits, and the injectivity of constructors.

use std::rc::Rc;

use equicert_kernel::logic::{Head, SortId, TermId, VarId};
use equicert_kernel::proof;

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
        let step = &tree.steps[at];
        let prove = |this: &mut Self, case: usize, scope| {
            this.explicit(tree, step.subgoals[case].step.index(), scope)
        };
        let branches = self.branches(step, subject, fields, scope, prove);
        self.split(subject, branches, scope)
    }

    /// The branches of a `cases` step. `prove` is given the number and the scope of each.
    pub(super) fn branches(
        &mut self,
        step: &proof::Step,
        subject: TermId,
        fields: &[Vec<VarId>],
        scope: &Scope,
        mut prove: impl FnMut(&mut Self, usize, Scope) -> Vec<Step>,
    ) -> Vec<Branch> {
        // Coq's `destruct` takes one name for the equation of every branch.
        let mut outer = scope.clone();
        let equations = step.subgoals.first().map_or(0, |subgoal| subgoal.added.len());
        let equations = self.assume(equations, &mut outer);
        let mut branches = Vec::new();
        let ctors = self.constructors(self.certificate[subject].sort);
        for (case, (&ctor, fields)) in ctors.iter().zip(fields).enumerate() {
            let mut scope = outer.clone();
            let names = [names_of(&self.bind(fields, &mut scope)), equations.clone()].concat();
            let proof = prove(self, case, scope);
            branches.push(self.branch(ctor, names, proof));
        }
        branches
    }

    /// Replaces a variable by each constructor. A split on any other term leaves the goal as it is.
    pub(super) fn split(&mut self, subject: TermId, branches: Vec<Branch>, scope: &Scope) -> Step {
        let term = &self.certificate[subject];
        let value = self.term(subject, scope);
        if let (Head::Var(_), Node::Name(name)) = (&term.head, &*value) {
            return Step::Destruct(name.clone(), branches);
        }
        let split = apply(self.cases_lemma(term.sort), [value]);
        let goal = Rc::new(Node::Inferred);
        Step::Apply(apply(split, [goal]), branches.into_iter().map(introduced).collect())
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
