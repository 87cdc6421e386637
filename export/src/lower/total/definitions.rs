//! The definitions of a total group. They mention no proof, so they compute.

use std::rc::Rc;

use super::{Group, Member};
use crate::lower::{Lowering, Scope};
use crate::script::{
    Arm, Binder, Builtin, Datatype, Expr, Function, Item, Name, Node, apply, arrows, forall,
    lambda, named, names_of, values_of,
};

impl<'c> Lowering<'c> {
    pub(super) fn define_group(&mut self, group: &Group<'c>) {
        for member in &group.members {
            self.define_step(group, member);
        }
        self.define_calls(group);
        let table = self.table_sort(group);
        for member in &group.members {
            let mut scope = Scope::default();
            let params = self.bind(&member.declared.params, &mut scope);
            let results = self.fresh("results", &mut scope);
            let call = apply(named(&member.constructor), values_of(&params));
            let body = apply(named(&results), [call]);
            let params = [vec![(results, table.clone())], params].concat();
            let result = self.result_of(member);
            self.define(&member.via, params, result, body);
        }
        self.define_tables(group, table);
        self.define_measures(group);
        let solution = Builtin::Solve.of([&group.measures, &group.next, &group.default].map(named));
        for member in &group.members {
            let params = self.bind(&member.declared.params, &mut Scope::default());
            let body =
                apply(named(&member.via), [vec![solution.clone()], values_of(&params)].concat());
            let result = self.result_of(member);
            self.define(&member.name, params, result, body);
        }
    }

    /// A function of a call, given its value for each member with the parameters in scope.
    pub(super) fn on_calls(
        &mut self,
        group: &Group<'c>,
        value: impl FnMut(&mut Self, &Member<'c>, &Scope) -> Expr,
    ) -> Expr {
        let mut scope = Scope::default();
        let call = self.call_variable(group, &mut scope);
        let body = self.match_call(group, &call, &scope, value);
        lambda(call, body)
    }

    /// The members' own names are the parameters, so the body reads as the user wrote it.
    fn define_step(&mut self, group: &Group, member: &Member) {
        let mut params = Vec::new();
        for Member { name, declared, .. } in &group.members {
            let function = &self.certificate[declared.function];
            params.push((name.clone(), self.signature(&function.params, function.result)));
        }
        let mut scope = Scope::default();
        params.extend(self.bind(&member.declared.params, &mut scope));
        let function = Function {
            comment: Some(format!("The body of {}, which is defined below.", member.name)),
            name: member.step.clone(),
            params,
            result: self.result_of(member),
            decreasing: None,
            body: self.body(&member.declared.body, &scope),
        };
        self.theory.push(Item::Functions(vec![function]));
    }

    fn define_calls(&mut self, group: &Group<'c>) {
        let mut constructors = Vec::new();
        for member in &group.members {
            let sorts = &self.certificate[member.declared.function].params;
            let fields = sorts.iter().map(|&sort| self.sort(sort)).collect();
            constructors.push((member.constructor.clone(), fields));
        }
        self.theory
            .push(Item::Datatypes(vec![Datatype { name: group.call.clone(), constructors }]));
        if let Some(name) = &group.result {
            let mut scope = Scope::default();
            let call = self.call_variable(group, &mut scope);
            let body = self.match_call(group, &call, &scope, |this, m, _| this.result_of(m));
            self.define(name, vec![call], Builtin::Type.expr(), body);
        }
    }

    /// [`Group::next`] and [`Group::default`].
    fn define_tables(&mut self, group: &Group<'c>, table: Expr) {
        let mut scope = Scope::default();
        let results = self.fresh("results", &mut scope);
        let call = self.call_variable(group, &mut scope);
        let result = self.result_at(group, &call);
        let next = self.match_call(group, &call, &scope, |_, member, scope| {
            let functions = group.members.iter().map(|m| apply(named(&m.via), [named(&results)]));
            apply(named(&member.step), functions.chain(arguments(member, scope)))
        });
        self.define(&group.next, vec![(results, table), call.clone()], result.clone(), next);
        let default = self.match_call(group, &call, &scope, |this, member, scope| {
            this.some_result(group.total, member.declared, scope)
        });
        self.define(&group.default, vec![call], result, default);
    }

    fn define_measures(&mut self, group: &Group<'c>) {
        let count = group.total.members[0].measures.len();
        let measure = |index: usize| {
            self.on_calls(group, |this, m, scope| this.term(m.declared.measures[index], scope))
        };
        let measures: Vec<Expr> = (0..count).map(measure).collect();
        let prepend = |rest, first| Builtin::ListCons.of([first, rest]);
        let list = measures.into_iter().rfold(Builtin::ListNil.expr(), prepend);
        self.define(&group.measures, Vec::new(), Builtin::Measures.of([named(&group.call)]), list);
    }

    fn define(&mut self, name: &Name, params: Vec<Binder>, result: Expr, body: Expr) {
        let name = name.clone();
        let function = Function { comment: None, name, params, result, decreasing: None, body };
        self.theory.push(Item::Functions(vec![function]));
    }

    fn call_variable(&mut self, group: &Group, scope: &mut Scope) -> Binder {
        (self.fresh("call", scope), named(&group.call))
    }

    fn match_call(
        &mut self,
        group: &Group<'c>,
        (call, _): &Binder,
        scope: &Scope,
        mut value: impl FnMut(&mut Self, &Member<'c>, &Scope) -> Expr,
    ) -> Expr {
        let mut arms = Vec::new();
        for member in &group.members {
            let mut scope = scope.clone();
            let fields = names_of(&self.bind(&member.declared.params, &mut scope));
            let value = value(self, member, &scope);
            arms.push(Arm { constructor: named(&member.constructor), fields, value });
        }
        Rc::new(Node::Match(named(call), arms, None))
    }

    /// The sort of a table, which gives each call a result.
    fn table_sort(&mut self, group: &Group) -> Expr {
        let call = self.call_variable(group, &mut Scope::default());
        let result = self.result_at(group, &call);
        match group.result {
            Some(_) => forall(vec![call], result),
            None => arrows(vec![call.1], result),
        }
    }

    fn result_at(&mut self, group: &Group, (call, _): &Binder) -> Expr {
        match &group.result {
            Some(result) => apply(named(result), [named(call)]),
            None => self.result_of(&group.members[0]),
        }
    }

    fn result_of(&mut self, member: &Member) -> Expr {
        self.sort(self.certificate[member.declared.function].result)
    }
}

fn arguments(member: &Member, scope: &Scope) -> Vec<Expr> {
    member.declared.params.iter().map(|param| scope.values[param].clone()).collect()
}
