//! The moves for a `rewrite` step.
//!
//! Given a whole instance, Coq's `rewrite` replaces exactly its syntactic occurrences. Given a
//! quantified fact, it takes the instance from the first subterm that unifies with it.

use equicert_kernel::logic::{Body, Head, Op, Statement};
use equicert_kernel::proof::{Fact, Law, Rule};

use super::model::{Goal, Id};
use super::planner::{Lead, Planner};
use super::{Move, Plan, Rewrite};
use crate::lower::tree::descent;

/// How many occurrences are tried as the one that a step rewrites.
const MAX_OCCURRENCES: usize = 64;

/// What a step rewrites.
#[derive(Clone, Copy)]
struct Instance<'p> {
    old: Id,
    new: Id,
    backward: bool,
    /// The fact, if Coq has it under a name and exactly as the certificate states it.
    statement: Option<&'p Statement>,
}

impl<'p> Planner<'p> {
    /// Rewrites every occurrence, or nothing if an earlier move has seen to this one.
    pub fn rewrite_all(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        let instance = self.instance(at)?;
        if let Some(plan) = self.apply(at, instance, goal) {
            return Some(plan);
        }
        let next = self.tree.next(at);
        let wanted = self.stated(next);
        if self.resembles(goal, wanted) {
            return self.follow((Vec::new(), goal), next);
        }
        let mut forms = self.exposing(goal, instance.old);
        if forms.is_empty() {
            return self.follow((Vec::new(), goal), next);
        }
        let lead = forms.swap_remove(0);
        self.rewrite(at, instance, lead, None)
    }

    /// Rewrites so that the goal is convertible with the certificate's next one.
    pub fn rewrite_exactly(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        let instance = self.instance(at)?;
        let next = self.tree.next(at);
        let wanted = self.stated(next);
        if self.model.interchangeable(goal, wanted) {
            return self.follow((Vec::new(), goal), next);
        }
        let mut forms = self.exposing(goal, instance.old);
        forms.push(self.restated(at));
        for (moves, form) in forms {
            let count = self.model.occurrences(&form.sides(), instance.old);
            let single = (1..=count.min(MAX_OCCURRENCES)).map(Some);
            for only in [None].into_iter().chain(single).filter(|_| count > 0) {
                let result = self.rewritten(instance, form, only);
                if self.model.interchangeable(result, wanted) {
                    return self.rewrite(at, instance, (moves, form), only);
                }
            }
        }
        None
    }

    fn resembles(&mut self, a: Goal, b: Goal) -> bool {
        self.model.alike(a.left, b.left) && self.model.alike(a.right, b.right)
    }

    fn instance(&mut self, at: usize) -> Option<Instance<'p>> {
        let (tree, certificate) = (self.tree, self.model.certificate);
        let Rule::Rewrite { at: position, backward, fact, .. } = &tree.steps[at].rule else {
            return None;
        };
        let [old, new] = [at, tree.next(at)]
            .map(|step| self.model.import(descent(certificate, tree.steps[step].goal, position).1));
        let statement = match *fact {
            Fact::Hypothesis(index) => tree.hypotheses_at(at).get(index).copied(),
            Fact::Assumption(id) => Some(&certificate[id].statement),
            Fact::Lemma(id) => Some(&certificate[id].statement),
            Fact::Equation(function, leaf) => {
                certificate[function].definition.as_ref()?.equations.get(leaf)
            }
            Fact::Law(_) => None,
        };
        let predictable = !self.model.has_redex(old) && !self.model.is_function(old);
        predictable.then_some(Instance { old, new, backward: *backward, statement })
    }

    /// Closes a goal that is the instance of a fact without premises.
    fn apply(&mut self, at: usize, instance: Instance, goal: Goal) -> Option<Plan> {
        let statement = instance.statement.filter(|statement| statement.premises.is_empty())?;
        let along = Goal { left: instance.old, right: instance.new };
        let against = Goal { left: instance.new, right: instance.old };
        let (stated, flipped) = if instance.backward { (against, along) } else { (along, against) };
        let symmetric = !self.model.interchangeable(goal, stated);
        if symmetric && !self.model.interchangeable(goal, flipped) {
            return None;
        }
        let pattern = self.model.goal(statement.conclusion).sides();
        let inferred = goal == if symmetric { flipped } else { stated }
            && self.determines(&pattern, statement);
        Some(vec![Move::Close { step: at, symmetric, inferred }])
    }

    fn rewritten(&mut self, instance: Instance, goal: Goal, only: Option<usize>) -> Goal {
        let replaced = match only {
            None => self.model.replace(goal, instance.old, instance.new),
            Some(occurrence) => self.model.replace_at(goal, instance.old, instance.new, occurrence),
        };
        self.model.settle(replaced)
    }

    fn rewrite(
        &mut self,
        at: usize,
        instance: Instance,
        (mut moves, goal): Lead,
        only: Option<usize>,
    ) -> Option<Plan> {
        let tree = self.tree;
        let result = self.rewritten(instance, goal, only);
        if result == goal {
            return None;
        }
        let mut premises = Vec::new();
        for premise in tree.side_goals(at) {
            let claim = self.stated(premise);
            self.assume(claim);
            premises.push(self.start(premise)?);
        }
        if let Rule::Rewrite { fact: Fact::Law(Law::EqIntro), .. } = tree.steps[at].rule {
            self.assume(Goal { left: instance.old, right: instance.new });
        }
        let inferred = only.is_none() && self.is_found_first(instance, goal);
        let only = only.map(|occurrence| (instance.old, occurrence));
        moves.push(Move::Rewrite(Rewrite { step: at, inferred, only, premises }));
        self.follow((moves, result), tree.next(at))
    }

    /// Whether first-order matching of these terms gives every variable of the statement.
    fn determines(&mut self, patterns: &[Id], statement: &Statement) -> bool {
        let parts = self.model.subterms(patterns);
        let is_plain = |&id: &Id| !matches!(self.model[id].head, Head::Op(Op::Apply | Op::Ite));
        parts.iter().all(is_plain)
            && statement.vars.iter().all(|&variable| parts.contains(&self.model.variable(variable)))
    }

    /// Whether `rewrite` with the bare fact chooses this instance.
    fn is_found_first(&mut self, instance: Instance, goal: Goal) -> bool {
        let Some(statement) = instance.statement else { return false };
        let sides = self.model.goal(statement.conclusion);
        let pattern = if instance.backward { sides.right } else { sides.left };
        if matches!(self.model[pattern].head, Head::Var(_))
            || !self.determines(&[pattern], statement)
        {
            return false;
        }
        let variables: Vec<Id> = statement.vars.iter().map(|&v| self.model.variable(v)).collect();
        let mut subterms = self.model.subterms(&goal.sides()).into_iter();
        subterms.find(|&id| self.may_unify(pattern, id, pattern, &variables)) == Some(instance.old)
    }

    /// Errs towards yes. Coq compares a part of the pattern up to conversion once it knows all the
    /// variables in it, which it may if each also occurs outside that part.
    fn may_unify(&mut self, part: Id, term: Id, pattern: Id, variables: &[Id]) -> bool {
        let model = &mut self.model;
        let may_be_closed = variables.iter().all(|&variable| {
            let inside = model.occurrences(&[part], variable);
            inside == 0 || inside < model.occurrences(&[pattern], variable)
        });
        if may_be_closed || variables.contains(&part) || model.is_spent() {
            return true;
        }
        let (part, term) = (model[part].clone(), model[term].clone());
        if part.head != term.head {
            return part.sort == term.sort && self.may_be_same_function(&part.head, &term.head);
        }
        let mut pairs = part.args.into_iter().zip(term.args);
        pairs.all(|(a, b)| self.may_unify(a, b, pattern, variables))
    }

    /// Errs towards yes. Heads are compared up to conversion too, which does not tell apart two
    /// functions that are defined alike, nor a function from one that only calls it.
    fn may_be_same_function(&self, a: &Head, b: &Head) -> bool {
        let certificate = self.model.certificate;
        let is_total = |head: &Head| {
            let mut members = certificate.totals().iter().flat_map(|total| &total.members);
            members.any(|member| *head == Head::Call(member.function))
        };
        if is_total(a) && is_total(b) {
            return true;
        }
        let defined = |head: &Head| match *head {
            Head::Call(f) => Some((&certificate[f].params, certificate[f].definition.as_ref()?)),
            _ => None,
        };
        let (a, b) = (defined(a), defined(b));
        if a.iter().chain(&b).any(|(_, definition)| matches!(definition.body, Body::Leaf(_))) {
            return true;
        }
        let (Some((a_sorts, a)), Some((b_sorts, b))) = (a, b) else { return false };
        if a.decreasing.is_none() || b.decreasing.is_none() {
            return true;
        }
        // The first arm of the outermost match, if it is a variable or starts with a constructor.
        let base = |body: &Body| {
            let Body::Match(subject, arms) = body else { return None };
            let (Head::Var(_), (_, Body::Leaf(leaf))) =
                (&certificate[*subject].head, arms.first()?)
            else {
                return None;
            };
            match certificate[*leaf].head {
                Head::Var(_) => Some(None),
                Head::Ctor(ctor) => Some(Some(ctor)),
                _ => None,
            }
        };
        let differ = base(&a.body).zip(base(&b.body)).is_some_and(|(a, b)| a != b);
        a_sorts == b_sorts && a.decreasing == b.decreasing && !differ
    }
}
