//! The equation of one leaf of a definition, as a lemma.

use equicert_kernel::logic::{Body, CtorId, Definition, FunId, Head, Statement, TermId, VarId};

use super::{Helper, Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Expr, Step, apply, chain, congruence, equal, forall, named, names_of, values_of,
};

/// One leaf of a function's body.
pub struct Leaf<'c> {
    pub params: &'c [VarId],
    pub body: &'c Body,
    pub index: usize,
    /// Its equation.
    pub statement: &'c Statement,
    /// Whether the first premise is the function's domain.
    pub has_domain: bool,
}

/// A match on the way to a leaf, and the arm taken.
struct Turn<'c> {
    subject: TermId,
    arms: &'c [(Vec<VarId>, Body)],
    ctor: CtorId,
    fields: &'c [VarId],
    /// The variable that the match replaces. A match on anything else gives a premise.
    replaces: Option<VarId>,
}

impl<'c> Lowering<'c> {
    pub(super) fn leaf_equation(&mut self, function: FunId, leaf: usize) -> Expr {
        let Some(definition) = &self.certificate[function].definition else {
            return self.function(function);
        };
        let wanted = format!("{}_eq{}", self.names.of(Symbol::Function(function)), leaf + 1);
        self.helper_lemma(Helper::Equation(function, leaf), &wanted, |this| {
            let Definition { params, body, .. } = definition;
            let statement = &definition.equations[leaf];
            // A recursive function computes only on a constructor.
            let waits = |&at: &usize| statement.vars.contains(&params[at]);
            let stuck = definition.decreasing.filter(waits);
            let stuck = stuck.filter(|_| !this.recursion(function).is_empty());
            let unfolding = stuck.map(|at| this.unfolding(function, definition, at));
            this.prove_leaf(
                &Leaf { params, body, index: leaf, statement, has_domain: false },
                unfolding,
            )
        })
    }

    /// The claim and proof of a leaf's equation. If the call does not compute to the body,
    /// `unfolding` equates them.
    pub(super) fn prove_leaf(
        &mut self,
        leaf: &Leaf<'c>,
        unfolding: Option<Expr>,
    ) -> (Expr, Vec<Step>) {
        let statement = leaf.statement;
        let mut scope = Scope::default();
        let claim = self.statement(statement, &scope);
        let mut names = names_of(&self.bind(&statement.vars, &mut scope));
        let premises = self.assume(statement.premises.len(), &mut scope);
        names.extend(premises.iter().cloned());

        let turns = self.way_to(leaf);
        for turn in turns.iter().rev() {
            if let Some(variable) = turn.replaces {
                let fields = turn.fields.iter().map(|field| scope.values[field].clone());
                let pattern = apply(self.constructor(turn.ctor), fields);
                scope.values.insert(variable, pattern);
            }
        }
        let mut links = Vec::new();
        let (domain, premises) = premises.split_at(usize::from(leaf.has_domain));
        if let Some(unfolding) = unfolding {
            let args = leaf.params.iter().map(|param| scope.values[param].clone());
            links.push(apply(unfolding, args.chain(domain.iter().map(named))));
        }
        for (turn, premise) in turns.iter().filter(|turn| turn.replaces.is_none()).zip(premises) {
            let sort = self.certificate[turn.subject].sort;
            let mut scope = scope.clone();
            let hole = (self.fresh("z", &mut scope), self.sort(sort));
            let context = self.matching(named(&hole.0), sort, turn.arms, &scope);
            links.push(congruence(hole, context, named(premise)));
        }
        (claim, vec![Step::Intro(names), Step::Exact(chain(links))])
    }

    fn way_to(&self, wanted: &Leaf<'c>) -> Vec<Turn<'c>> {
        let mut variables = wanted.params.to_vec();
        let mut turns = Vec::new();
        let (mut body, mut leaf) = (wanted.body, wanted.index);
        while let Body::Match(subject, arms) = body {
            let term = &self.certificate[*subject];
            let taken = self.constructors(term.sort).iter().zip(arms).find(|(_, (_, arm))| {
                leaf.checked_sub(leaves(arm)).map(|beyond| leaf = beyond).is_none()
            });
            let Some((&ctor, (fields, arm))) = taken else { break };
            let replaces = variables.iter().copied().find(|&v| term.head == Head::Var(v));
            variables.retain(|&variable| Some(variable) != replaces);
            variables.extend(fields);
            turns.push(Turn { subject: *subject, arms, ctor, fields, replaces });
            body = arm;
        }
        turns
    }

    /// `forall params, f params = body`
    fn unfolding(&mut self, function: FunId, definition: &Definition, decreasing: usize) -> Expr {
        let wanted = format!("{}_unfold", self.names.of(Symbol::Function(function)));
        self.helper_lemma(Helper::Unfolding(function), &wanted, |this| {
            let mut scope = Scope::default();
            let params = this.bind(&definition.params, &mut scope);
            let call = apply(this.function(function), values_of(&params));
            let body = this.body(&definition.body, &scope);
            let mut branches = Vec::new();
            for &ctor in this.constructors(this.certificate[function].params[decreasing]) {
                let names = names_of(&this.fields(ctor, "x", &mut scope.clone()));
                branches.push(this.branch(ctor, names, vec![Step::Reflexivity]));
            }
            let split = Step::Destruct(params[decreasing].0.clone(), branches);
            let proof = vec![Step::Intro(names_of(&params)), split];
            (forall(params, equal(call, body)), proof)
        })
    }
}

fn leaves(body: &Body) -> usize {
    match body {
        Body::Leaf(_) => 1,
        Body::Match(_, arms) => arms.iter().map(|(_, arm)| leaves(arm)).sum(),
    }
}
