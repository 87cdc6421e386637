//! Structural induction, simple and mutual.

use equicert_kernel::logic::{CtorId, SortId, VarId};
use equicert_kernel::proof::Part;

use super::tree::Tree;
use super::{Helper, Lowering, Scope};
use crate::script::{
    Binder, Branch, Builtin, Expr, Induction, Item, Name, Step, forall, lambda, named, names_of,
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
                let (case, hypotheses) = self.inductive_case(ctor, &fields, &sorts, &mut scope);
                scope.has_other_hypotheses = self.sort_group(sort).len() > 1;
                scope.hypotheses.extend(hypotheses.into_iter().flatten());
                let mut proof = vec![Step::Intro([names_of(&generalized), premises].concat())];
                proof.extend(self.prove(tree, subgoal.step.index(), scope));
                cases.push(Branch { proof, ..case });
            }
            goals.push(Goal { sort, subject: (subject.clone(), self.sort(sort)), property, cases });
        }
        let intro = Step::Intro(names_of(&binders));
        [intro].into_iter().chain(self.induction(sorts[0], reverted, goals)).collect()
    }

    /// A case of an induction on `sorts`, without its proof, and for each field its hypothesis if
    /// the kernel gives it one. The principle may offer more.
    pub(super) fn inductive_case(
        &mut self,
        ctor: CtorId,
        fields: &[Binder],
        sorts: &[SortId],
        scope: &mut Scope,
    ) -> (Branch, Vec<Option<Name>>) {
        let mut case = self.branch(ctor, Vec::new(), Vec::new());
        let ctor = &self.certificate[ctor];
        let recursive = self.sort_group(ctor.sort);
        let mut hypotheses = Vec::new();
        for (&sort, (field, _)) in ctor.fields.iter().zip(fields) {
            let offered = recursive.contains(&sort).then(|| self.fresh("IH", scope));
            case.names.push(field.clone());
            case.names.extend(offered.clone());
            case.hypotheses.extend(offered.clone());
            hypotheses.push(offered.filter(|_| sorts.contains(&sort)));
        }
        (case, hypotheses)
    }

    /// Proves the goal of sort `main`, whose subject and generalized variables are in scope.
    pub(super) fn induction(
        &mut self,
        main: SortId,
        generalized: Vec<Name>,
        mut goals: Vec<Goal>,
    ) -> Option<Step> {
        let subject = goals.iter().find(|goal| goal.sort == main)?.subject.clone();
        let group = self.sort_group(main);
        let mut motives = Vec::new();
        let (mut cases, mut own) = (Vec::new(), 0..0);
        for &sort in &group {
            let goal = match goals.iter().position(|goal| goal.sort == sort) {
                Some(at) => goals.swap_remove(at),
                None => self.trivial_goal(sort),
            };
            motives.push(lambda(goal.subject, goal.property));
            if sort == main {
                own = cases.len()..cases.len() + goal.cases.len();
            }
            cases.extend(goal.cases);
        }
        let mut fields = self.constructors(main).iter().flat_map(|&c| &self.certificate[c].fields);
        let is_mutual = group.len() > 1 && fields.any(|field| group.contains(field));
        let principle = is_mutual.then(|| self.principle(main, &group));
        Some(Step::Induction(Induction { subject, generalized, motives, principle, cases, own }))
    }

    /// The principle covers a whole group, even datatypes of which nothing is claimed.
    fn trivial_goal(&mut self, sort: SortId) -> Goal {
        let ctors = self.constructors(sort).iter();
        let cases = ctors.map(|&ctor| self.branch(ctor, Vec::new(), vec![Step::Trivial])).collect();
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
