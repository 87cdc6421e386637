//! Structural induction, simple and mutual.

use equicert_kernel::logic::{CtorId, SortId, VarId};
use equicert_kernel::proof::Part;

use super::cases::introduced;
use super::proofs::Tree;
use super::{Helper, Lowering, Scope};
use crate::script::{
    Binder, Branch, Builtin, Expr, Item, Name, Step, apply, forall, lambda, named, names_of,
};

/// What an induction proves of one datatype.
pub struct Goal {
    pub sort: SortId,
    pub subject: Binder,
    pub property: Expr,
    pub cases: Vec<Branch>,
}

impl Lowering<'_> {
    /// The proof of a lemma whose first step is `induct`.
    pub(super) fn induct(&mut self, tree: &Tree, parts: &[Part]) -> Vec<Step> {
        let Some(main) = parts.first() else { return Vec::new() };
        let sorts: Vec<SortId> = parts.iter().map(|p| self.certificate[p.variable].sort).collect();
        let mut outer = Scope::default();
        let binders = self.bind(&main.statement.vars, &mut outer);
        let name_of = |variable: &VarId| {
            let at = main.statement.vars.iter().position(|v| v == variable)?;
            Some(binders[at].0.clone())
        };
        let reverted: Vec<Name> = main.generalized.iter().filter_map(name_of).collect();
        let Some(subject) = name_of(&main.variable) else { return Vec::new() };
        outer.taken.retain(|name| !reverted.contains(name));

        let mut subgoals = tree.steps[0].subgoals.iter();
        let mut goals = Vec::new();
        for (part, &sort) in parts.iter().zip(&sorts) {
            let mut scope = outer.clone();
            scope.values.insert(part.variable, named(&subject));
            let generalized = self.bind(&part.generalized, &mut scope);
            let property = forall(generalized.clone(), self.implication(&part.statement, &scope));
            let mut cases = Vec::new();
            for ((&ctor, fields), subgoal) in
                self.constructors(sort).iter().zip(&part.cases).zip(&mut subgoals)
            {
                let mut scope = scope.clone();
                let fields = self.bind(fields, &mut scope);
                let premises = self.assume(part.statement.premises.len(), &mut scope);
                let (names, hypotheses) = self.case_names(ctor, &fields, &sorts, &mut scope);
                scope.hypotheses.extend(hypotheses.into_iter().flatten());
                let mut proof = vec![Step::Intro([names_of(&generalized), premises].concat())];
                proof.extend(self.prove(tree, subgoal.step.index(), scope));
                cases.push(Branch { names, proof });
            }
            goals.push(Goal { sort, subject: (subject.clone(), self.sort(sort)), property, cases });
        }
        let opening = [Step::Intro(names_of(&binders)), Step::Revert(reverted)];
        opening.into_iter().chain(self.induction(sorts[0], goals)).collect()
    }

    /// The names that a case of an induction on `sorts` binds, in order, and for each field its
    /// hypothesis if the kernel gives it one. The principle may offer more.
    pub(super) fn case_names(
        &mut self,
        ctor: CtorId,
        fields: &[Binder],
        sorts: &[SortId],
        scope: &mut Scope,
    ) -> (Vec<Name>, Vec<Option<Name>>) {
        let ctor = &self.certificate[ctor];
        let recursive = if sorts.len() == 1 { sorts.to_vec() } else { self.sort_group(ctor.sort) };
        let mut names = Vec::new();
        let mut hypotheses = Vec::new();
        for (&sort, (field, _)) in ctor.fields.iter().zip(fields) {
            let offered = recursive.contains(&sort).then(|| self.fresh("IH", scope));
            names.push(field.clone());
            names.extend(offered.clone());
            hypotheses.push(offered.filter(|_| sorts.contains(&sort)));
        }
        (names, hypotheses)
    }

    /// Proves the goal of sort `main`, whose subject is in scope.
    pub(super) fn induction(&mut self, main: SortId, mut goals: Vec<Goal>) -> Vec<Step> {
        if let [goal] = goals.as_mut_slice() {
            return vec![Step::Induction(goal.subject.0.clone(), std::mem::take(&mut goal.cases))];
        }
        let subjects = goals.iter().filter(|goal| goal.sort == main);
        let revert = Step::Revert(subjects.map(|goal| goal.subject.0.clone()).collect());
        let group = self.sort_group(main);
        let mut motives = Vec::new();
        let mut cases = Vec::new();
        for &sort in &group {
            let goal = match goals.iter().position(|goal| goal.sort == sort) {
                Some(at) => goals.swap_remove(at),
                None => self.trivial_goal(sort),
            };
            motives.push(lambda(goal.subject, goal.property));
            cases.extend(goal.cases.into_iter().map(introduced));
        }
        vec![revert, Step::Apply(apply(self.principle(main, &group), motives), cases)]
    }

    /// The principle covers a whole group, even datatypes of which nothing is claimed.
    fn trivial_goal(&mut self, sort: SortId) -> Goal {
        let case = |_| Branch { names: Vec::new(), proof: vec![Step::Trivial] };
        let cases = self.constructors(sort).iter().map(case).collect();
        Goal { sort, subject: ("_".into(), self.sort(sort)), property: Builtin::Top.expr(), cases }
    }

    fn principle(&mut self, main: SortId, group: &[SortId]) -> Expr {
        if !self.helpers.contains_key(&Helper::Principle(main)) {
            let mut principles = Vec::new();
            for &sort in group {
                let wanted = format!("{}_mutual_ind", self.sort_name(sort));
                let name = self.names.global(&wanted);
                self.helpers.insert(Helper::Principle(sort), name.clone());
                principles.push((name, self.sort(sort)));
            }
            self.theory.push(Item::Principles(principles));
        }
        named(&self.helpers[&Helper::Principle(main)])
    }
}
