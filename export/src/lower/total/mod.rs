//! Functions that a certificate shows to be total.
//!
//! A group is one function on a datatype of its calls, which the back end's library defines by
//! unrolling the bodies as often as the measures allow (`definitions`). The descents show that a
//! body only looks at smaller calls (`descents`), from which the library concludes that each function
//! equals its body, and the equations of the leaves follow.

mod definitions;
mod descents;
mod inhabitant;
mod split;

use equicert_kernel::justification::{Total, TotalFunction};
use equicert_kernel::logic::{AssumptionId, FunId};

use super::equations::Leaf;
use super::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Builtin, Item, Lemma, Name, Step, apply, arrows, equal, forall, holds, named, names_of,
    values_of,
};

/// A group, and the names of what is declared for it.
struct Group<'c> {
    total: &'c Total,
    members: Vec<Member<'c>>,
    /// The datatype of calls, with one constructor for each member.
    call: Name,
    /// The sort of a call's result, as a function of the call, if the members differ in it.
    result: Option<Name>,
    /// The bodies together, as a function from a table of results to the next.
    next: Name,
    measures: Name,
    /// The table that the unrolling starts from.
    default: Name,
}

struct Member<'c> {
    declared: &'c TotalFunction,
    name: Name,
    /// The body, with the members as parameters.
    step: Name,
    /// Its constructor in [`Group::call`].
    constructor: Name,
    /// Reads the member off a table of results.
    via: Name,
}

impl<'c> Lowering<'c> {
    /// The group that defines the function.
    pub(super) fn total_of(&self, function: FunId) -> Option<&'c Total> {
        let defines = |total: &&Total| total.members.iter().any(|m| m.function == function);
        self.certificate.totals().iter().find(defines)
    }

    /// The group of which the assumption is an equation.
    pub(super) fn total_with(&self, equation: AssumptionId) -> Option<&'c Total> {
        let has = |total: &&Total| total.members.iter().any(|m| m.equations.contains(&equation));
        self.certificate.totals().iter().find(has)
    }

    /// Defines the functions of a group and proves their equations, unless that has been begun.
    pub(super) fn declare_total(&mut self, total: &'c Total) {
        let mut is_new = false;
        for member in &total.members {
            is_new |= self.declared.insert(Symbol::Function(member.function));
        }
        if !is_new || !self.budget.enter() {
            return;
        }
        let group = self.name_group(total);
        self.define_group(&group);
        self.prove_lemmas(total.descents.iter().map(|descent| descent.lemma));
        let descends = self.prove_descents(&group);
        let unfold = |member| self.prove_unfolding(&group, member, &descends);
        let unfoldings: Vec<Name> = group.members.iter().map(unfold).collect();
        // From here on the functions are mere symbols to the tactics, as they are to the kernel.
        self.facts.push(Item::Opaque(group.members.iter().map(|m| m.name.clone()).collect()));
        for (member, unfolding) in total.members.iter().zip(&unfoldings) {
            self.prove_equations(member, unfolding);
        }
        self.budget.leave();
    }

    fn name_group(&mut self, total: &'c Total) -> Group<'c> {
        let mut members = Vec::new();
        for declared in &total.members {
            let name = self.names.of(Symbol::Function(declared.function));
            let [step, constructor, via] =
                ["step", "at", "via"].map(|suffix| self.names.global(&format!("{name}_{suffix}")));
            members.push(Member { declared, name, step, constructor, via });
        }
        let first = &members[0].name;
        let call = self.names.datatype(&format!("{first}_call"));
        let mut global = |suffix: &str| self.names.global(&format!("{first}_{suffix}"));
        let sort = |member: &TotalFunction| self.certificate[member.function].result;
        let is_mixed = total.members.iter().any(|member| sort(member) != sort(&total.members[0]));
        let result = is_mixed.then(|| global("result"));
        let [next, measures, default] = ["bodies", "measures", "default"].map(global);
        Group { total, members, call, result, next, measures, default }
    }

    /// `forall params, domain = true -> f params = f_step f params`
    fn prove_unfolding(&mut self, group: &Group, member: &Member, descends: &Name) -> Name {
        let name = self.names.global(&format!("{}_unfold", member.name));
        let mut scope = Scope::default();
        let params = self.bind(&member.declared.params, &mut scope);
        let domain = member.declared.domain.map(|domain| holds(self.term(domain, &scope)));
        let premises = self.assume(usize::from(domain.is_some()), &mut scope);

        let args = values_of(&params);
        let functions = group.members.iter().map(|member| named(&member.name));
        let body = apply(named(&member.step), functions.chain(args.clone()));
        let equation = equal(apply(named(&member.name), args.clone()), body);
        let inside = premises.first().map_or(Builtin::Refl.expr(), named);
        let call = apply(named(&member.constructor), args);
        let unfolds = Builtin::Unfolds.of([named(descends), named(&group.default), call, inside]);
        let proof = vec![Step::Intro([names_of(&params), premises].concat()), Step::Exact(unfolds)];
        let claim = forall(params, arrows(domain.into_iter().collect(), equation));
        self.facts.push(Item::Lemma(Lemma { comment: None, name: name.clone(), claim, proof }));
        name
    }

    fn prove_equations(&mut self, member: &'c TotalFunction, unfolding: &Name) {
        for (index, &equation) in member.equations.iter().enumerate() {
            let leaf = Leaf {
                params: &member.params,
                body: &member.body,
                index,
                statement: &self.certificate[equation].statement,
                has_domain: member.domain.is_some(),
            };

            let (claim, proof) = self.prove_leaf(&leaf, Some(named(unfolding)));
            let name = self.names.of(Symbol::Assumption(equation));
            self.facts.push(Item::Lemma(Lemma { comment: None, name, claim, proof }));
        }
    }
}
