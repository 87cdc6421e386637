//! The rules of equational reasoning and of constructors.

use std::collections::HashSet;

use super::Checker;
use super::context::Branch;
use crate::logic::{CtorId, Equation, Head, Op, Statement, TermId, VarId};
use crate::proof::{Fact, Law, Position};
use crate::rejection::{Requirement, Result, entry, mismatch, same_count};

type Branches = Result<Vec<Branch>>;

impl Checker<'_> {
    pub(super) fn refl(&self, goal: Equation) -> Branches {
        self.same_term("the right side", goal.left, goal.right)?;
        Ok(vec![])
    }

    pub(super) fn reduce(&mut self, goal: Equation, new: Equation) -> Branches {
        self.in_scope(&[new.left, new.right])?;
        for (old, new) in [(goal.left, new.left), (goal.right, new.right)] {
            if !self.reducer.convertible(&mut self.store, old, new)? {
                let expected = self.reducer.normal_form(&mut self.store, old)?;
                let found = self.reducer.normal_form(&mut self.store, new)?;
                self.same_term("the normal form", expected, found)?;
            }
        }
        Ok(vec![new.into()])
    }

    pub(super) fn rewrite(
        &mut self,
        goal: Equation,
        at: &Position,
        backward: bool,
        fact: Fact,
        instance: &[TermId],
    ) -> Branches {
        self.in_scope(instance)?;
        let Statement { mut premises, conclusion, .. } = self.fact_at(fact, instance)?;
        let Equation { left, right } = conclusion;
        let (from, to) = if backward { (right, left) } else { (left, right) };
        let new_goal = self.replace(goal, at, to, |this, old| {
            this.same_term("the term at the position", from, old)
        })?;
        premises.push(new_goal);
        Ok(premises.into_iter().map(Branch::from).collect())
    }

    pub(super) fn cases(&mut self, goal: Equation, term: TermId, cases: &[Vec<VarId>]) -> Branches {
        self.in_scope(&[term])?;
        let patterns = self.store.patterns(term, cases.iter())?;
        let branches = cases.iter().zip(patterns).map(|(fields, pattern)| {
            self.fresh(fields)?;
            let branch = match self.store.cert[term].head {
                Head::Var(var) => self.eliminate(goal, var, pattern)?,
                _ => Branch { added: vec![Equation::new(term, pattern).into()], ..goal.into() },
            };
            Ok(Branch { variables: fields.clone(), ..branch })
        });
        branches.collect()
    }

    pub(super) fn inject(&mut self, goal: Equation, hypothesis: usize) -> Branches {
        let sides = self.constructors(hypothesis, Requirement::SameConstructor, CtorId::eq)?;
        self.store.keep(8 * self.store.cert[sides.left].args.len())?;
        let fields =
            self.store.cert[sides.left].args.iter().zip(&self.store.cert[sides.right].args);
        let added = fields.map(|(&a, &b)| Equation::new(a, b).into()).collect();
        Ok(vec![Branch { added, ..goal.into() }])
    }

    pub(super) fn clash(&self, hypothesis: usize) -> Branches {
        self.constructors(hypothesis, Requirement::DifferentConstructors, CtorId::ne)?;
        Ok(vec![])
    }

    pub(super) fn have(&mut self, goal: Equation, claim: Equation) -> Branches {
        self.in_scope(&[claim.left, claim.right])?;
        Ok(vec![claim.into(), Branch { added: vec![claim.into()], ..goal.into() }])
    }

    pub(super) fn generalize(
        &mut self,
        goal: Equation,
        bindings: &[(VarId, TermId)],
        general: Equation,
    ) -> Branches {
        let (variables, terms): (Vec<_>, Vec<_>) = bindings.iter().copied().unzip();
        let new = self.fresh(&variables)?;
        self.in_scope(&terms)?;
        for side in [general.left, general.right] {
            self.store.scoped(side, |var| self.context.in_scope(var) || new.contains(&var))?;
        }
        let by = &mut self.store.bind(&variables, &terms)?;
        let restored = self.store.substitute_sides(general, by)?;
        self.same_term("the left side with the terms put back", goal.left, restored.left)?;
        self.same_term("the right side with the terms put back", goal.right, restored.right)?;
        Ok(vec![Branch { variables, ..general.into() }])
    }

    /// Replaces a variable by a pattern of fresh variables, wherever no hypothesis binds it.
    fn eliminate(&mut self, goal: Equation, var: VarId, pattern: TermId) -> Result<Branch> {
        let (store, mut changed) = (&mut self.store, vec![]);
        for (position, old) in self.context.hypotheses().iter().enumerate() {
            store.spend(1 + old.vars.len() + old.premises.len())?;
            let mentioned = old.sides().any(|side| store.free(side).binary_search(&var).is_ok());
            if mentioned && !old.vars.contains(&var) {
                changed.push((position, store.instantiate(old, (&[var], &[pattern]), &old.vars)?));
            }
        }
        let by = &mut store.bind(&[var], &[pattern])?;
        Ok(Branch { retired: vec![var], changed, ..store.substitute_sides(goal, by)?.into() })
    }

    fn fact_at(&mut self, fact: Fact, instance: &[TermId]) -> Result<Statement> {
        let cert = &self.store.cert;
        let statement = match fact {
            Fact::Law(law) => return self.law_at(law, instance),
            Fact::Hypothesis(position) => self.context.hypothesis(position)?,
            Fact::Assumption(id) => &cert[id].statement,
            Fact::Lemma(id) => &cert[id].statement,
            Fact::Equation(function, leaf) => {
                let definition = cert[function].definition.as_ref();
                entry("equation", definition.map_or(&[][..], |d| &d.equations), leaf)?
            }
        }
        .clone();
        self.store.instantiate(&statement, (&statement.vars, instance), &[])
    }

    fn law_at(&mut self, law: Law, instance: &[TermId]) -> Result<Statement> {
        same_count("the number of terms", 2, instance.len())?;
        let (store, a, b) = (&mut self.store, instance[0], instance[1]);
        let zero = store.integer(0)?;
        let premises = match law {
            Law::EqIntro => vec![Equation::new(a, b)],
            Law::EqElim => vec![store.holds(Op::Eq, a, b)?],
            Law::DivMod | Law::ModLow | Law::ModHigh => {
                vec![Equation::new(store.op(Op::Eq, &[b, zero])?, TermId::FALSE)]
            }
            Law::ProductSign => vec![store.holds(Op::Le, zero, a)?, store.holds(Op::Le, zero, b)?],
        };
        let conclusion = match law {
            Law::EqIntro => store.holds(Op::Eq, a, b)?,
            Law::EqElim => Equation::new(a, b),
            Law::DivMod => {
                let quotient = store.op(Op::Div, &[a, b])?;
                let parts = [store.op(Op::Mul, &[b, quotient])?, store.op(Op::Mod, &[a, b])?];
                Equation::new(a, store.op(Op::Add, &parts)?)
            }
            Law::ModLow => store.op(Op::Mod, &[a, b]).and_then(|m| store.holds(Op::Le, zero, m))?,
            Law::ModHigh => {
                let choice = [store.op(Op::Lt, &[b, zero])?, store.op(Op::Neg, &[b])?, b];
                let size = store.op(Op::Ite, &choice)?;
                store.op(Op::Mod, &[a, b]).and_then(|m| store.holds(Op::Lt, m, size))?
            }
            Law::ProductSign => {
                store.op(Op::Mul, &[a, b]).and_then(|p| store.holds(Op::Le, zero, p))?
            }
        };
        Ok(Statement { vars: vec![], premises, conclusion })
    }

    /// The goal with `new` at the position, once `equal` has shown it equal to the term there.
    pub(super) fn replace(
        &mut self,
        mut goal: Equation,
        at: &Position,
        new: TermId,
        equal: impl FnOnce(&mut Self, TermId) -> Result<()>,
    ) -> Result<Equation> {
        let side = if at.right { &mut goal.right } else { &mut goal.left };
        let mut ancestors = Vec::with_capacity(at.path.len());
        for &index in &at.path {
            ancestors.push((*side, index));
            *side = *entry("argument", &self.store.cert[*side].args, index)?;
        }
        equal(self, *side)?;
        *side = new;
        for (ancestor, index) in ancestors.into_iter().rev() {
            let mut node = self.store.cert[ancestor].clone();
            node.args[index] = *side;
            *side = self.store.intern(node)?;
        }
        Ok(goal)
    }

    /// A hypothesis whose sides start with constructors that are related as required.
    fn constructors(
        &self,
        hypothesis: usize,
        requirement: Requirement,
        related: fn(&CtorId, &CtorId) -> bool,
    ) -> Result<Equation> {
        let (cert, sides) = (&self.store.cert, self.plain_hypothesis(hypothesis)?);
        match (&cert[sides.left].head, &cert[sides.right].head) {
            (Head::Ctor(a), Head::Ctor(b)) if related(a, b) => Ok(sides),
            _ => Err(requirement.unmet(cert.show_equation(sides))),
        }
    }

    pub(super) fn plain_hypothesis(&self, position: usize) -> Result<Equation> {
        let hypothesis = self.context.hypothesis(position)?;
        let plain = hypothesis.vars.is_empty() && hypothesis.premises.is_empty();
        Requirement::PlainHypothesis
            .demand(plain, || self.store.cert.show_statement(hypothesis))?;
        Ok(hypothesis.conclusion)
    }

    pub(super) fn in_scope(&mut self, terms: &[TermId]) -> Result<()> {
        terms.iter().try_for_each(|&term| self.store.scoped(term, |v| self.context.in_scope(v)))
    }

    pub(super) fn fresh(&self, vars: &[VarId]) -> Result<HashSet<VarId>> {
        let mut seen = HashSet::new();
        match vars.iter().find(|&&var| !(self.context.is_fresh(var) && seen.insert(var))) {
            Some(&var) => Err(Requirement::Fresh.unmet(&self.store.cert[var].name)),
            None => Ok(seen),
        }
    }

    fn same_term(&self, subject: &'static str, expected: TermId, found: TermId) -> Result<()> {
        if expected == found {
            return Ok(());
        }
        let [expected, found] = self.store.cert.show_terms([expected, found]);
        Err(mismatch(subject, expected, found))
    }
}
