//! The proof that a body has one value under any two tables of results that agree on smaller calls.
//!
//! It walks the body in the kernel's order, so each call meets its own descent.

use std::collections::HashMap;
use std::rc::Rc;
use std::slice;

use equicert_kernel::justification::Descent;
use equicert_kernel::logic::{Body, CtorId, FunId, Head, Op, SortId, TermId, VarId};

use super::Group;
use crate::lower::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Branch, Builtin, Expr, Item, Lemma, Name, Node, Step, apply, arrows, chain, congruence, equal,
    lambda, named, names_of,
};

/// The state of the walk through a group's bodies.
struct Walk<'g, 'c> {
    group: &'g Group<'c>,
    /// The descents of the calls still to come.
    descents: slice::Iter<'c, Descent>,
    /// The calls so far in the term at hand, each under its conditions. A repeated one has no
    /// descent of its own.
    seen: Vec<(Expr, &'c Descent)>,
    /// Whether a term has a call of the group in it.
    has_call: HashMap<TermId, bool>,
    /// The members under the second table. A [`Place`] has them under the first.
    second: HashMap<FunId, Expr>,
    /// The hypothesis that the tables agree on smaller calls.
    agreement: Name,
}

/// What is known at one place in a body.
#[derive(Clone)]
struct Place<'c> {
    scope: Scope,
    /// The variables that a match has replaced, outermost first.
    replaced: Vec<(VarId, Pattern<'c>)>,
    conditions: Vec<Condition<'c>>,
}

#[derive(Clone, Copy)]
struct Pattern<'c> {
    ctor: CtorId,
    fields: &'c [VarId],
}

/// The hypothesis that a term matches a pattern.
#[derive(Clone)]
struct Condition<'c> {
    subject: TermId,
    pattern: Pattern<'c>,
    name: Name,
}

impl Walk<'_, '_> {
    fn second_scope(&self, scope: &Scope) -> Scope {
        Scope { stand_ins: self.second.clone(), ..scope.clone() }
    }
}

impl<'c> Lowering<'c> {
    /// States and proves the library's `descends` for the group, and gives the lemma's name.
    pub(super) fn prove_descents(&mut self, group: &Group<'c>) -> Name {
        let name = self.names.global(&format!("{}_descends", group.members[0].name));
        let domain = self.on_calls(group, |this, member, scope| {
            member.declared.domain.map_or(Builtin::True.expr(), |domain| this.term(domain, scope))
        });
        let claim = Builtin::Descends.of([domain, named(&group.measures), named(&group.next)]);

        let mut scope = Scope::default();
        let names = ["g", "h", "call", "inside", "smaller"].map(|n| self.fresh(n, &mut scope));
        let intro = Step::Intro(names.to_vec());
        let [first, second, call, inside, agreement] = names;
        let under = |table: &Name| {
            let members = group.members.iter();
            members.map(|m| (m.declared.function, apply(named(&m.via), [named(table)]))).collect()
        };
        scope.stand_ins = under(&first);
        let mut walk = Walk {
            group,
            descents: group.total.descents.iter(),
            seen: Vec::new(),
            has_call: HashMap::new(),
            second: under(&second),
            agreement,
        };
        let mut branches = Vec::new();
        for member in &group.members {
            let mut scope = scope.clone();
            let names = names_of(&self.bind(&member.declared.params, &mut scope));
            let pattern = Pattern { ctor: CtorId::TRUE, fields: &[] };
            let domain = member.declared.domain.into_iter();
            let conditions = domain
                .map(|subject| Condition { subject, pattern, name: inside.clone() })
                .collect();
            let place = Place { scope, replaced: Vec::new(), conditions };
            let proof = self.body_agrees(&member.declared.body, place, &mut walk);
            let constructor = member.constructor.clone();
            branches.push(Branch { constructor, names, hypotheses: Vec::new(), proof });
        }
        let proof = vec![intro, Step::Destruct(call, branches)];
        self.facts.push(Item::Lemma(Lemma { comment: None, name: name.clone(), claim, proof }));
        name
    }

    fn body_agrees(
        &mut self,
        body: &'c Body,
        mut place: Place<'c>,
        walk: &mut Walk<'_, 'c>,
    ) -> Vec<Step> {
        walk.seen.clear();
        let (subject, arms) = match body {
            _ if !self.body_has_call(body, walk) => return vec![Step::Reflexivity],
            Body::Leaf(term) => return self.term_agrees(*term, place, walk),
            Body::Match(subject, arms) => (*subject, arms),
        };
        let sort = self.certificate[subject].sort;
        let patterns = self.constructors(sort).iter().zip(arms);
        let patterns = patterns.map(|(&ctor, (fields, arm))| (Pattern { ctor, fields }, arm));
        if let Head::Var(variable) = self.certificate[subject].head
            && place.replaced.iter().all(|&(other, _)| other != variable)
            && let Node::Name(name) = &*place.scope.values[&variable]
        {
            let mut branches = Vec::new();
            for (pattern, arm) in patterns {
                let mut place = place.clone();
                let names = names_of(&self.bind(pattern.fields, &mut place.scope));
                self.replace_variable(variable, pattern, &mut place);
                let proof = self.body_agrees(arm, place, walk);
                branches.push(self.branch(pattern.ctor, names, proof));
            }
            return vec![Step::Destruct(name.clone(), branches)];
        }
        let mut steps = Vec::new();
        let context = |this: &mut Self, hole, scope: &Scope| this.matching(hole, sort, arms, scope);
        let split =
            self.split_both(subject, self.body_sort(body), context, &mut place, walk, &mut steps);
        let mut cases = Vec::new();
        for (pattern, arm) in patterns {
            let (intro, place) = self.enter_case(subject, pattern, &place);
            cases.push([intro].into_iter().chain(self.body_agrees(arm, place, walk)).collect());
        }
        steps.push(Step::Apply(split, cases));
        steps
    }

    fn term_agrees(
        &mut self,
        id: TermId,
        mut place: Place<'c>,
        walk: &mut Walk<'_, 'c>,
    ) -> Vec<Step> {
        let mut steps = Vec::new();
        if !self.has_guarded_call(id, walk) {
            let proof = self.agreement(id, &mut place, walk, &mut steps);
            steps.push(proof.map_or(Step::Reflexivity, Step::Exact));
            return steps;
        }
        let term = &self.certificate[id];
        let (test, guarded) = (term.args[0], &term.args[1..]);
        let context = |this: &mut Self, hole, scope: &Scope| {
            let args = [vec![hole], this.terms(guarded, scope)].concat();
            this.node(&term.head, args, SortId::BOOL, scope)
        };
        let split = self.split_both(test, term.sort, context, &mut place, walk, &mut steps);
        let evaluated = match term.head {
            Head::Op(Op::Or) => [None, guarded.first()],
            _ => [guarded.first(), guarded.get(1)],
        };
        let mut cases = Vec::new();
        for (ctor, part) in [CtorId::TRUE, CtorId::FALSE].into_iter().zip(evaluated) {
            let (intro, place) = self.enter_case(test, Pattern { ctor, fields: &[] }, &place);
            let proof = match part {
                Some(&part) => self.term_agrees(part, place, walk),
                None => vec![Step::Reflexivity],
            };
            cases.push([intro].into_iter().chain(proof).collect());
        }
        steps.push(Step::Apply(split, cases));
        steps
    }

    /// The proof that a term has one value under both tables, unless it has no call. What it needs
    /// stated first is added to `steps`.
    fn agreement(
        &mut self,
        id: TermId,
        place: &mut Place<'c>,
        walk: &mut Walk<'_, 'c>,
        steps: &mut Vec<Step>,
    ) -> Option<Expr> {
        if !self.has_call(id, walk) || self.budget.check().is_err() {
            return None;
        }
        let second = walk.second_scope(&place.scope);
        if self.has_guarded_call(id, walk) {
            let claim = equal(self.term(id, &place.scope), self.term(id, &second));
            let proof = self.term_agrees(id, place.clone(), walk);
            let name = self.fresh("E", &mut place.scope);
            steps.push(Step::Have { name: name.clone(), claim, proof });
            return Some(named(&name));
        }
        let certificate = self.certificate;
        let term = &certificate[id];
        let mut args = self.terms(&term.args, &place.scope);
        let mut links: Vec<Expr> = self.call_agrees(id, &args, place, walk).into_iter().collect();
        for (index, &arg) in term.args.iter().enumerate() {
            let Some(proof) = self.agreement(arg, place, walk, steps) else { continue };
            let hole = self.hole(certificate[arg].sort, &place.scope);
            args[index] = named(&hole.0);
            let context =
                self.node(&term.head, args.clone(), certificate[term.args[0]].sort, &second);
            links.push(congruence(hole, context, proof));
            args[index] = self.term(arg, &second);
        }
        Some(chain(links))
    }

    /// If the term is a call of the group, the proof that the tables agree at these arguments.
    fn call_agrees(
        &mut self,
        id: TermId,
        args: &[Expr],
        place: &Place<'c>,
        walk: &mut Walk<'_, 'c>,
    ) -> Option<Expr> {
        let certificate = self.certificate;
        let mut members = walk.group.members.iter();
        let callee = members.find(|m| certificate[id].head == Head::Call(m.declared.function))?;
        let call = apply(named(&callee.constructor), args.iter().cloned());
        let state = |condition: &Condition| {
            let subject = self.term(condition.subject, &place.scope);
            equal(subject, self.pattern(condition.pattern, &place.scope))
        };
        let conditions: Vec<Expr> = place.conditions.iter().map(state).collect();

        let occurrence = arrows(conditions.clone(), call.clone());
        let earlier = walk.seen.iter().find(|(other, _)| same(other, &occurrence));
        let descent = earlier.map(|&(_, descent)| descent).or_else(|| walk.descents.next())?;
        walk.seen.push((occurrence, descent));

        let statement = &certificate[descent.lemma].statement;
        let mut arguments = self.terms(&descent.instance, &place.scope);
        let values = statement.vars.iter().copied().zip(arguments.clone()).collect();
        let instance = Scope { values, ..Scope::default() };
        for &premise in &statement.premises {
            let premise = self.equation(premise, &instance);
            let at = conditions.iter().position(|condition| same(condition, &premise))?;
            arguments.push(named(&place.conditions[at].name));
        }
        let is_smaller = apply(named(&self.names.of(Symbol::Lemma(descent.lemma))), arguments);
        Some(apply(named(&walk.agreement), [call, is_smaller]))
    }

    /// What reduces the goal, a `context` of the subject on each side, to one case a constructor.
    fn split_both(
        &mut self,
        subject: TermId,
        result: SortId,
        context: impl Fn(&mut Self, Expr, &Scope) -> Expr,
        place: &mut Place<'c>,
        walk: &mut Walk<'_, 'c>,
        steps: &mut Vec<Step>,
    ) -> Expr {
        let sort = self.certificate[subject].sort;
        let agreement = self.agreement(subject, place, walk, steps);
        let mut scope = place.scope.clone();
        let hole = (self.fresh("z", &mut scope), self.sort(sort));
        let scopes = [&scope, &walk.second_scope(&scope)];
        let mut args = vec![self.sort(result)];
        args.extend(scopes.map(|scope| lambda(hole.clone(), context(self, named(&hole.0), scope))));
        args.extend(scopes.map(|scope| self.term(subject, scope)));
        args.push(agreement.unwrap_or_else(|| Builtin::Refl.expr()));
        apply(self.split_lemma(sort), args)
    }

    /// The first step of a case of [`Lowering::split_both`], and the place that it leads to.
    fn enter_case(
        &mut self,
        subject: TermId,
        pattern: Pattern<'c>,
        outer: &Place<'c>,
    ) -> (Step, Place<'c>) {
        let mut place = outer.clone();
        let mut names = names_of(&self.bind(pattern.fields, &mut place.scope));
        let name = self.fresh("H", &mut place.scope);
        names.push(name.clone());
        place.conditions.push(Condition { subject, pattern, name });
        (Step::Intro(names), place)
    }

    fn replace_variable(&mut self, variable: VarId, pattern: Pattern<'c>, place: &mut Place<'c>) {
        place.replaced.push((variable, pattern));
        // The variable may be a field of an earlier pattern.
        for &(variable, pattern) in place.replaced.iter().rev() {
            let value = self.pattern(pattern, &place.scope);
            place.scope.values.insert(variable, value);
        }
    }

    fn pattern(&mut self, pattern: Pattern, scope: &Scope) -> Expr {
        let fields = pattern.fields.iter().map(|field| scope.values[field].clone());
        apply(self.constructor(pattern.ctor), fields)
    }

    fn body_sort(&self, body: &Body) -> SortId {
        match body {
            Body::Leaf(term) => self.certificate[*term].sort,
            Body::Match(_, arms) => self.body_sort(&arms[0].1),
        }
    }

    fn body_has_call(&self, body: &Body, walk: &mut Walk) -> bool {
        match body {
            Body::Leaf(term) => self.has_call(*term, walk),
            Body::Match(subject, arms) => {
                self.has_call(*subject, walk)
                    || arms.iter().any(|(_, arm)| self.body_has_call(arm, walk))
            }
        }
    }

    /// Whether the term's first argument is a condition of a call in another.
    fn has_guarded_call(&self, id: TermId, walk: &mut Walk) -> bool {
        let term = &self.certificate[id];
        matches!(term.head, Head::Op(Op::Ite | Op::And | Op::Or))
            && self.budget.check().is_ok()
            && term.args.iter().skip(1).any(|&arg| self.has_call(arg, walk))
    }

    fn has_call(&self, id: TermId, walk: &mut Walk) -> bool {
        if let Some(&known) = walk.has_call.get(&id) {
            return known;
        }
        let term = &self.certificate[id];
        let found = matches!(term.head, Head::Call(function) if walk.second.contains_key(&function))
            || term.args.iter().any(|&arg| self.has_call(arg, walk));
        walk.has_call.insert(id, found);
        found
    }
}

/// Whether two terms, or implications between their equations, are written alike.
fn same(a: &Expr, b: &Expr) -> bool {
    let all = |xs: &[Expr], ys: &[Expr]| {
        xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| same(x, y))
    };
    match (&**a, &**b) {
        _ if Rc::ptr_eq(a, b) => true,
        (Node::Name(a), Node::Name(b)) => a == b,
        (Node::Builtin(a), Node::Builtin(b)) => a == b,
        (Node::Int(a), Node::Int(b)) => a == b,
        (Node::Apply(f, xs), Node::Apply(g, ys)) => same(f, g) && all(xs, ys),
        (Node::Op(f, xs), Node::Op(g, ys)) => f == g && all(xs, ys),
        (Node::If(a, b, c), Node::If(x, y, z)) => same(a, x) && same(b, y) && same(c, z),
        (Node::Equal(a, b), Node::Equal(x, y)) | (Node::Arrow(a, b), Node::Arrow(x, y)) => {
            same(a, x) && same(b, y)
        }
        _ => false,
    }
}
