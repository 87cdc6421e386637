//! The rules of equational reasoning: `refl`, `reduce`, `rewrite`, `ring`, `have`, `generalize`.

use super::Checker;
use super::context::Branch;
use crate::logic::{Equation, SortId, TermId, VarId};
use crate::proof::{Fact, Position};
use crate::rejection::{Result, entry, mismatch};

/// The outcome of putting a term at a position.
struct Replacement {
    /// The term that was there.
    old: TermId,
    /// The goal with the new term.
    goal: Equation,
}

/// A term on the way to a position, and the argument by which the way goes on.
struct Ancestor {
    term: TermId,
    argument: usize,
}

impl Checker<'_> {
    /// `(refl)` closes a goal whose sides are the same term.
    ///
    /// Sound because one id is one term, and a term equals itself.
    pub(super) fn refl(&self, goal: Equation) -> Result<Vec<Branch>> {
        self.demand_same("the right side", goal.left, goal.right)?;
        Ok(vec![])
    }

    /// `(reduce a b)` moves to a goal whose sides have the same normal forms.
    ///
    /// Sound because a term equals its normal form in every model (see `reduce.rs`), so each new
    /// side equals the side that it replaces.
    pub(super) fn reduce(&mut self, goal: Equation, new: Equation) -> Result<Vec<Branch>> {
        self.demand_in_scope(&[new.left, new.right])?;
        self.demand_convertible(goal.left, new.left)?;
        self.demand_convertible(goal.right, new.right)?;
        Ok(vec![Branch::new(new)])
    }

    /// `(rewrite position direction fact term*)` replaces one side of an instance of a fact by
    /// the other.
    ///
    /// Sound because the fact holds at all terms, and the instance's premises are left as goals.
    /// Its sides are then equal, and equals may replace equals anywhere, as terms bind nothing.
    pub(super) fn rewrite(
        &mut self,
        goal: Equation,
        at: &Position,
        backward: bool,
        fact: Fact,
        terms: &[TermId],
    ) -> Result<Vec<Branch>> {
        self.demand_in_scope(terms)?;
        let instance = self.instance_of(fact, terms)?;
        let Equation { left, right } = instance.conclusion;
        let (from, to) = if backward { (right, left) } else { (left, right) };
        let replacement = self.replace(goal, at, to)?;
        self.demand_same("the term at the position", from, replacement.old)?;

        let mut branches: Vec<Branch> = instance.premises.into_iter().map(Branch::new).collect();
        branches.push(Branch::new(replacement.goal));
        Ok(branches)
    }

    /// `(ring position term)` replaces an integer term by one with the same polynomial.
    ///
    /// Sound because a term equals its polynomial whatever integers its atoms stand for.
    pub(super) fn ring(
        &mut self,
        goal: Equation,
        at: &Position,
        new: TermId,
    ) -> Result<Vec<Branch>> {
        self.demand_in_scope(&[new])?;
        let replacement = self.replace(goal, at, new)?;
        self.store.demand_sort(SortId::INT, replacement.old)?;
        let expected = self.expansions.expand(&mut self.store, replacement.old)?;
        let found = self.expansions.expand(&mut self.store, new)?;
        self.store.spend(expected.comparison_cost())?;
        if expected != found {
            let cert = &self.store.cert;
            return Err(mismatch("the polynomial", expected.show(cert), found.show(cert)));
        }
        Ok(vec![Branch::new(replacement.goal)])
    }

    /// `(have a b)` leaves `a = b`, and then the goal with that as a hypothesis.
    ///
    /// Sound because the first branch proves, without it, what the second may assume.
    pub(super) fn have(&mut self, goal: Equation, claim: Equation) -> Result<Vec<Branch>> {
        self.demand_in_scope(&[claim.left, claim.right])?;
        let with_claim = Branch { added: vec![claim.into()], ..Branch::new(goal) };
        Ok(vec![Branch::new(claim), with_claim])
    }

    /// `(generalize ((?x term)+) a b)` moves to a goal of which this one is an instance.
    ///
    /// Sound because no hypothesis mentions the fresh variables. The general goal therefore holds
    /// at all their values, and among those are the values of the terms.
    pub(super) fn generalize(
        &mut self,
        goal: Equation,
        bindings: &[(VarId, TermId)],
        general: Equation,
    ) -> Result<Vec<Branch>> {
        let (variables, terms): (Vec<VarId>, Vec<TermId>) = bindings.iter().copied().unzip();
        let fresh = self.demand_fresh(&variables)?;
        self.demand_in_scope(&terms)?;
        let in_new_scope = |var| self.context.in_scope(var) || fresh.contains(&var);
        self.store.demand_scope(general.left, in_new_scope)?;
        self.store.demand_scope(general.right, in_new_scope)?;

        let mut substitution = self.store.bind(&variables, &terms)?;
        let restored = self.store.substitute_sides(general, &mut substitution)?;
        self.demand_same("the left side with the terms put back", goal.left, restored.left)?;
        self.demand_same("the right side with the terms put back", goal.right, restored.right)?;
        Ok(vec![Branch { variables, ..Branch::new(general) }])
    }

    /// Puts `new` at a position. The caller must show it equal to the term that was there.
    fn replace(&mut self, goal: Equation, at: &Position, new: TermId) -> Result<Replacement> {
        let mut old = if at.right { goal.right } else { goal.left };
        let mut ancestors = Vec::with_capacity(at.path.len());
        for &argument in &at.path {
            ancestors.push(Ancestor { term: old, argument });
            old = *entry("argument", &self.store.cert[old].args, argument)?;
        }
        // With the sort unchanged, every ancestor stays well sorted.
        self.store.demand_sort(self.store.cert[old].sort, new)?;
        let mut side = new;
        for ancestor in ancestors.into_iter().rev() {
            let mut node = self.store.cert[ancestor.term].clone();
            node.args[ancestor.argument] = side;
            side = self.store.intern(node)?;
        }
        let goal =
            if at.right { Equation::new(goal.left, side) } else { Equation::new(side, goal.right) };
        Ok(Replacement { old, goal })
    }

    fn demand_convertible(&mut self, old: TermId, new: TermId) -> Result<()> {
        if self.reducer.convertible(&mut self.store, old, new)? {
            return Ok(());
        }
        // The normal forms differ. They are computed for the message.
        let expected = self.reducer.normal_form(&mut self.store, old)?;
        let found = self.reducer.normal_form(&mut self.store, new)?;
        self.demand_same("the normal form", expected, found)
    }

    fn demand_same(&self, subject: &'static str, expected: TermId, found: TermId) -> Result<()> {
        if expected == found {
            return Ok(());
        }
        let [expected, found] = self.store.cert.show_terms([expected, found]);
        Err(mismatch(subject, expected, found))
    }
}
