//! The equality test of each sort, shaped to compute as the kernel's does, and its two laws.

use std::rc::Rc;

use equicert_kernel::logic::{CtorId, Op, Sort, SortId};

use super::induction::Goal;
use super::theory::cycle_through;
use super::{Helper, Lowering, Scope};
use crate::script::{
    Arm, Binder, Branch, Builtin, Expr, Function, Item, Name, Node, Step, apply, arrows, binary,
    chain, congruence, equal, forall, holds, named, names_of, values_of,
};

/// What is known of a test.
#[derive(Clone, Copy)]
pub enum TestLaw {
    /// `forall a, test a a = true`
    Refl,
    /// `forall a b, test a b = true -> a = b`
    Sound,
}

impl Lowering<'_> {
    pub(super) fn test(&mut self, sort: SortId, left: &Expr, right: &Expr) -> Expr {
        if sort == SortId::INT {
            return binary(Op::Eq, left.clone(), right.clone());
        }
        if !self.helpers.contains_key(&Helper::Test(sort)) {
            self.declare_test(sort);
        }
        apply(named(&self.helpers[&Helper::Test(sort)]), [left.clone(), right.clone()])
    }

    pub(super) fn test_law(&mut self, law: TestLaw, sort: SortId) -> Expr {
        let (builtin, helper, suffix) = match law {
            TestLaw::Refl => (Builtin::IntTestRefl, Helper::TestRefl(sort), "refl"),
            TestLaw::Sound => (Builtin::IntTestSound, Helper::TestSound(sort), "sound"),
        };
        if sort == SortId::INT {
            return builtin.expr();
        }
        let wanted = format!("{}_eqb_{suffix}", self.sort_name(sort));
        let claim = |this: &mut Self| {
            let (subject, property) = this.law_about(law, sort);
            forall(vec![subject], property)
        };
        if matches!(self.certificate[sort], Sort::Unknown(_)) && !self.helpers.contains_key(&helper)
        {
            let hypothesis = (self.names.global(&wanted), claim(self));
            self.helpers.insert(helper, hypothesis.0.clone());
            self.theory.push(Item::Hypothesis(hypothesis));
        }
        self.helper_lemma(helper, &wanted, |this| (claim(this), this.prove_law(law, sort)))
    }

    /// The datatypes whose tests call each other, and whether they are recursive at all.
    fn tested_together(&self, sort: SortId) -> (Vec<SortId>, bool) {
        let cycle = cycle_through(sort, |from| {
            let ctors = self.constructors(from).iter();
            ctors.flat_map(|&ctor| self.certificate[ctor].fields.iter().copied()).collect()
        });
        if cycle.is_empty() { (vec![sort], false) } else { (cycle, true) }
    }

    fn declare_test(&mut self, sort: SortId) {
        let (members, recursive) = self.tested_together(sort);
        for &member in &members {
            let wanted = format!("{}_eqb", self.sort_name(member));
            self.helpers.insert(Helper::Test(member), self.names.global(&wanted));
        }
        let item = if matches!(self.certificate[sort], Sort::Unknown(_)) {
            let signature = arrows(vec![self.sort(sort); 2], Builtin::Bool.expr());
            Item::Variable((self.helpers[&Helper::Test(sort)].clone(), signature))
        } else {
            Item::Functions(members.iter().map(|&m| self.define_test(m, recursive)).collect())
        };
        self.theory.push(item);
    }

    fn define_test(&mut self, sort: SortId, recursive: bool) -> Function {
        let mut scope = Scope::default();
        let [a, b] = ["a", "b"].map(|name| self.fresh(name, &mut scope));
        let ctors = self.constructors(sort);
        let mut arms = Vec::new();
        for &ctor in ctors {
            let mut scope = scope.clone();
            let [xs, ys] = ["x", "y"].map(|name| self.fields(ctor, name, &mut scope));
            let value = conjunction(&self.field_tests(ctor, &xs, &ys));
            let constructor = self.constructor(ctor);
            let same = Arm { constructor: constructor.clone(), fields: names_of(&ys), value };
            let different = (ctors.len() > 1).then(|| Builtin::False.expr());
            let value = Rc::new(Node::Match(named(&b), vec![same], different));
            arms.push(Arm { constructor, fields: names_of(&xs), value });
        }
        Function {
            comment: None,
            name: self.helpers[&Helper::Test(sort)].clone(),
            result: Builtin::Bool.expr(),
            decreasing: recursive.then(|| a.clone()),
            body: Rc::new(Node::Match(named(&a), arms, None)),
            params: vec![(a, self.sort(sort)), (b, self.sort(sort))],
        }
    }

    fn field_tests(&mut self, ctor: CtorId, xs: &[Binder], ys: &[Binder]) -> Vec<Expr> {
        let fields = self.certificate[ctor].fields.iter().zip(xs.iter().zip(ys));
        fields.map(|(&sort, (x, y))| self.test(sort, &named(&x.0), &named(&y.0))).collect()
    }

    /// The law's first variable, and what it says of it.
    fn law_about(&mut self, law: TestLaw, sort: SortId) -> (Binder, Expr) {
        let mut scope = Scope::default();
        let [a, b] = ["a", "b"].map(|name| (self.fresh(name, &mut scope), self.sort(sort)));
        let (left, right) = (named(&a.0), named(&b.0));
        let property = match law {
            TestLaw::Refl => holds(self.test(sort, &left, &left)),
            TestLaw::Sound => {
                let premise = holds(self.test(sort, &left, &right));
                forall(vec![b], arrows(vec![premise], equal(left, right)))
            }
        };
        (a, property)
    }

    fn prove_law(&mut self, law: TestLaw, sort: SortId) -> Vec<Step> {
        let (members, _) = self.tested_together(sort);
        let mut goals = Vec::new();
        for &member in &members {
            let (subject, property) = self.law_about(law, member);
            let mut cases = Vec::new();
            for &ctor in self.constructors(member) {
                let mut scope = Scope::default();
                scope.taken.insert(subject.0.clone());
                let xs = self.fields(ctor, "x", &mut scope);
                let (case, hypotheses) = self.inductive_case(ctor, &xs, &members, &mut scope);
                let sorts = &self.certificate[ctor].fields;
                let mut known = Vec::new();
                for ((&field, x), hypothesis) in sorts.iter().zip(&xs).zip(hypotheses) {
                    known.push(match hypothesis {
                        Some(name) => named(&name),
                        None => apply(self.test_law(law, field), [named(&x.0)]),
                    });
                }
                let proof = match law {
                    TestLaw::Refl => self.refl_case(ctor, &xs, known),
                    TestLaw::Sound => self.sound_case(ctor, &xs, &known, scope),
                };
                cases.push(Branch { proof, ..case });
            }
            goals.push(Goal { sort: member, subject, property, cases });
        }
        let subjects = goals.iter().filter(|goal| goal.sort == sort);
        let intro = Step::Intro(subjects.map(|goal| goal.subject.0.clone()).collect());
        [intro].into_iter().chain(self.induction(sort, Vec::new(), goals)).collect()
    }

    fn refl_case(&mut self, ctor: CtorId, xs: &[Binder], known: Vec<Expr>) -> Vec<Step> {
        let tests = self.field_tests(ctor, xs, xs);
        let all = tests.into_iter().zip(known).rev().reduce(|(rest, of_rest), (test, of_test)| {
            let proof = Builtin::AndIntro.of([test.clone(), rest.clone(), of_test, of_rest]);
            (binary(Op::And, test, rest), proof)
        });
        vec![all.map_or(Step::Reflexivity, |(_, proof)| Step::Exact(proof))]
    }

    fn sound_case(
        &mut self,
        ctor: CtorId,
        xs: &[Binder],
        known: &[Expr],
        mut scope: Scope,
    ) -> Vec<Step> {
        let [other, premise] = ["b", "H"].map(|name| self.fresh(name, &mut scope));
        let mut branches = Vec::new();
        for &candidate in self.constructors(self.certificate[ctor].sort) {
            let mut scope = scope.clone();
            let ys = self.fields(candidate, "y", &mut scope);
            let step = if candidate == ctor {
                Step::Exact(self.equal_by_fields(ctor, [xs, &ys], known, &premise, &scope))
            } else {
                Step::Clash(premise.clone())
            };
            branches.push(self.branch(candidate, names_of(&ys), vec![step]));
        }
        vec![Step::Intro(vec![other.clone(), premise]), Step::Destruct(other, branches)]
    }

    /// `C xs = C ys`, one field at a time, from the premise that all their tests hold.
    fn equal_by_fields(
        &mut self,
        ctor: CtorId,
        [xs, ys]: [&[Binder]; 2],
        known: &[Expr],
        premise: &Name,
        scope: &Scope,
    ) -> Expr {
        let tests = self.field_tests(ctor, xs, ys);
        let mut remaining = named(premise);
        let mut args = values_of(xs);
        let mut links = Vec::new();
        for (index, &sort) in self.certificate[ctor].fields.iter().enumerate() {
            let mut passed = remaining.clone();
            if let [test, rest @ ..] = &tests[index..]
                && !rest.is_empty()
            {
                let both = [test.clone(), conjunction(rest), remaining];
                passed = Builtin::AndLeft.of(both.clone());
                remaining = Builtin::AndRight.of(both);
            }
            let hole = self.hole(sort, scope);
            args[index] = named(&hole.0);
            let context = apply(self.constructor(ctor), args.clone());
            args[index] = named(&ys[index].0);
            let equation = apply(known[index].clone(), [args[index].clone(), passed]);
            links.push(congruence(hole, context, equation));
        }
        chain(links)
    }
}

fn conjunction(tests: &[Expr]) -> Expr {
    let all = tests.iter().cloned().rev().reduce(|rest, test| binary(Op::And, test, rest));
    all.unwrap_or_else(|| Builtin::True.expr())
}
