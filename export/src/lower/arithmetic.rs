//! The leaves of a proof that a back end's `ring` and linear arithmetic close.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use equicert_kernel::logic::{CtorId, Equation, Head, Op, SortId, TermId};
use equicert_kernel::proof::{Bound, Row};
use num_bigint::BigInt;

use super::polynomial::{Polynomial, Reader};
use super::{Lowering, Scope};
use crate::script::{
    Builtin, Expr, Name, Node, Shape, Step, apply, arrows, binary, equal, forall, int, named,
    names_of,
};

impl Lowering<'_> {
    fn is_polynomial(&self, term: TermId) -> bool {
        super::tree::is_polynomial(self.certificate, term)
    }

    pub(super) fn ring(&mut self, goal: Equation, scope: &Scope) -> Vec<Step> {
        let mut scope = scope.clone();
        let mut steps = self.hide_conditionals(&[], Some(goal), &mut scope);
        let linear = self.products([goal].into_iter()).is_empty();
        steps.push(Step::Ring { nonlinear: (!linear).then(|| self.equation(goal, &scope)) });
        steps
    }

    /// `known` holds the conclusion of every hypothesis in scope.
    pub(super) fn linear(
        &mut self,
        goal: Equation,
        refutations: &[Vec<Row>],
        known: &[Equation],
        mut scope: Scope,
    ) -> Vec<Step> {
        let mut used = BTreeSet::new();
        let mut uses_goal = false;
        for (_, bound) in refutations.iter().flatten().flat_map(|row| &row.summands) {
            match *bound {
                Bound::Hypothesis(index) => drop(used.insert(index)),
                Bound::Goal => uses_goal = true,
                Bound::Row(_) => {}
            }
        }
        let facts: Vec<_> = used.iter().map(|&i| (scope.hypotheses[i].clone(), known[i])).collect();
        let mut steps = if uses_goal { Vec::new() } else { vec![Step::Absurd] };
        let first_new = scope.hypotheses.len();
        let hiding = self.hide_conditionals(&facts, uses_goal.then_some(goal), &mut scope);
        let names: Vec<Name> = match hiding.is_empty() {
            true => facts.iter().map(|(name, _)| name.clone()).collect(),
            false => scope.hypotheses.split_off(first_new),
        };
        steps.extend(hiding);
        let products = self.products(facts.iter().map(|f| f.1).chain(uses_goal.then_some(goal)));
        let shapes = facts.iter().map(|(_, fact)| self.shape(*fact));
        let mut facts: Vec<(Name, Shape)> = names.into_iter().zip(shapes).collect();
        // A back end may take each product as an atom, so equal ones must be seen to be equal.
        for product in products {
            let expanded = Reader::new(self.certificate).read(product);
            let claim = equal(self.term(product, &scope), self.polynomial(&expanded, &scope));
            let name = self.fresh("expanded", &mut scope);
            facts.push((name.clone(), Shape::Proposition));
            let proof = vec![Step::Ring { nonlinear: Some(claim.clone()) }];
            steps.push(Step::Have { name, claim, proof });
        }
        for (index, rows) in refutations.iter().enumerate() {
            for claim in self.roundings(rows, uses_goal.then_some((goal, index)), known, &scope) {
                let name = self.fresh("rounded", &mut scope);
                let proof = vec![Step::Linear { facts: facts.clone(), goal: Shape::Proposition }];
                facts.push((name.clone(), Shape::Proposition));
                steps.push(Step::Have { name, claim, proof });
            }
        }
        let goal = if uses_goal { self.shape(goal) } else { Shape::Proposition };
        steps.push(Step::Linear { facts, goal });
        steps
    }

    fn shape(&self, fact: Equation) -> Shape {
        match self.certificate[fact.right].head {
            Head::Ctor(CtorId::TRUE) => Shape::Holds,
            Head::Ctor(CtorId::FALSE) => Shape::Fails,
            _ => Shape::Proposition,
        }
    }

    /// The rows that round, as claims. With them stated, the rest holds over the rationals, where
    /// a back end's procedure is complete.
    fn roundings(
        &mut self,
        rows: &[Row],
        goal: Option<(Equation, usize)>,
        known: &[Equation],
        scope: &Scope,
    ) -> Vec<Expr> {
        let rounds = |row: &Row| row.divisor != BigInt::from(1);
        let [rows @ .., _] = rows else { return Vec::new() };
        if !rows.iter().any(rounds) {
            return Vec::new();
        }
        let mut reader = Reader::new(self.certificate);
        let denial = goal.map(|(goal, refutation)| reader.denial(goal, refutation));
        let denies_equality =
            goal.is_some_and(|(goal, _)| self.certificate[goal.left].head == Head::Op(Op::Eq));
        let mut values: Vec<Polynomial> = Vec::new();
        let mut claims = Vec::new();
        for row in rows {
            let mut sum = Polynomial::default();
            for (weight, bound) in &row.summands {
                let bound = match *bound {
                    Bound::Hypothesis(index) => reader.bound(known[index]),
                    Bound::Goal => denial.clone().unwrap_or_default(),
                    Bound::Row(index) => values[index].clone(),
                };
                sum.add_multiple(weight, &bound);
            }
            let value = sum.divided(&row.divisor);
            if rounds(row) {
                let stated = |bound| match denies_equality {
                    true => equal(int(0), self.polynomial(bound, scope)),
                    false => self.non_negative(bound, scope),
                };
                let premises = denial.iter().map(stated).collect();
                claims.push(arrows(premises, self.non_negative(&value, scope)));
            }
            values.push(value);
        }
        claims
    }

    fn non_negative(&mut self, polynomial: &Polynomial, scope: &Scope) -> Expr {
        Rc::new(Node::AtMost(int(0), self.polynomial(polynomial, scope)))
    }

    fn polynomial(&mut self, polynomial: &Polynomial, scope: &Scope) -> Expr {
        let monomials = polynomial.0.iter().map(|(atoms, coefficient)| {
            let product = self.terms(atoms, scope).into_iter().reduce(|a, b| binary(Op::Mul, a, b));
            match product {
                None => int(coefficient.clone()),
                Some(product) if *coefficient == BigInt::from(1) => product,
                Some(product) => binary(Op::Mul, int(coefficient.clone()), product),
            }
        });
        monomials.reduce(|sum, monomial| binary(Op::Add, sum, monomial)).unwrap_or_else(|| int(0))
    }

    /// Moves to a goal in which variables stand for the atoms that hold an `ite`, which a back end
    /// might look into or simplify. The facts are assumed anew. No steps, if there is no such atom.
    fn hide_conditionals(
        &mut self,
        facts: &[(Name, Equation)],
        goal: Option<Equation>,
        scope: &mut Scope,
    ) -> Vec<Step> {
        let equations = facts.iter().map(|(_, fact)| *fact).chain(goal);
        let mut atoms = self.outermost(equations, |term| !self.is_polynomial(term));
        atoms.retain(|&atom| self.has_conditional(atom));
        if atoms.is_empty() {
            return Vec::new();
        }
        let mut args = self.terms(&atoms, scope);
        args.extend(facts.iter().map(|(name, _)| named(name)));
        let mut binders = Vec::new();
        for atom in atoms {
            let name = self.fresh("a", scope);
            scope.hidden.insert(atom, named(&name));
            binders.push((name, Builtin::Int.expr()));
        }
        let premises = facts.iter().map(|(_, fact)| self.equation(*fact, scope)).collect();
        let conclusion = goal.map_or(Builtin::Bottom.expr(), |goal| self.equation(goal, scope));
        let intro = Step::Intro([names_of(&binders), self.assume(facts.len(), scope)].concat());
        let name = self.fresh("general", &mut scope.clone());
        let finish = Box::new(Step::Exact(apply(named(&name), args)));
        let claim = forall(binders, arrows(premises, conclusion));
        vec![Step::Suffices { name, claim, finish }, intro]
    }

    /// The outermost products of which neither factor is a literal.
    fn products(&self, equations: impl Iterator<Item = Equation>) -> Vec<TermId> {
        let is_literal = |&term: &TermId| matches!(self.certificate[term].head, Head::Int(_));
        let is_product = |term: TermId| {
            let term = &self.certificate[term];
            term.head == Head::Op(Op::Mul) && !term.args.iter().any(is_literal)
        };
        let mut found = self.outermost(equations, |t| is_product(t) || !self.is_polynomial(t));
        found.retain(|&term| is_product(term));
        found
    }

    /// The outermost integer terms that are wanted.
    fn outermost(
        &self,
        equations: impl Iterator<Item = Equation>,
        wanted: impl Fn(TermId) -> bool,
    ) -> Vec<TermId> {
        let mut pending: Vec<TermId> = equations.flat_map(|e| [e.left, e.right]).collect();
        let mut seen = HashSet::new();
        let mut atoms = Vec::new();
        while let Some(id) = pending.pop() {
            let term = &self.certificate[id];
            if !seen.insert(id) {
                continue;
            }
            if term.sort != SortId::INT || !wanted(id) {
                pending.extend(&term.args);
            } else {
                atoms.push(id);
            }
        }
        atoms.sort_unstable();
        atoms
    }

    fn has_conditional(&mut self, id: TermId) -> bool {
        if let Some(&known) = self.conditionals.get(&id) {
            return known;
        }
        let term = &self.certificate[id];
        let found = term.head == Head::Op(Op::Ite)
            || term.args.iter().any(|&arg| self.has_conditional(arg));
        self.conditionals.insert(id, found);
        found
    }
}
