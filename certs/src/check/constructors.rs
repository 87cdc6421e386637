//! The rules of datatypes: `cases`, `inject` and `clash`. They say that each value is made by
//! exactly one constructor, from exactly one list of fields.

use super::Checker;
use super::context::Branch;
use crate::logic::{Equation, Head, TermId, VarId};
use crate::rejection::{Requirement, Result};
use crate::store::WORDS_PER_STATEMENT;

impl Checker<'_> {
    /// `(cases term cases)` leaves the goal once for each constructor of the term's sort.
    ///
    /// Sound because the term's value is some constructor at some fields. That constructor's
    /// branch holds at all values of its fresh variables, and so at those fields.
    pub(super) fn cases(
        &mut self,
        goal: Equation,
        term: TermId,
        cases: &[Vec<VarId>],
    ) -> Result<Vec<Branch>> {
        self.demand_in_scope(&[term])?;
        let patterns = self.store.patterns(term, cases)?;
        let mut branches = vec![];
        for (fields, pattern) in cases.iter().zip(patterns) {
            self.demand_fresh(fields)?;
            let branch = match self.store.cert[term].head {
                Head::Var(var) => self.eliminate(goal, var, pattern)?,
                _ => {
                    Branch { added: vec![Equation::new(term, pattern).into()], ..Branch::new(goal) }
                }
            };
            branches.push(Branch { variables: fields.clone(), ..branch });
        }
        Ok(branches)
    }

    /// `(inject index)` adds the equality of each field, from a hypothesis `C a* = C b*`.
    ///
    /// Sound because constructors are injective.
    pub(super) fn inject(&mut self, goal: Equation, hypothesis: usize) -> Result<Vec<Branch>> {
        let sides = self.plain_hypothesis(hypothesis)?;
        let same = self.compare_constructors(sides) == Constructors::Same;
        Requirement::SameConstructor.demand(same, || self.store.cert.show_equation(sides))?;
        self.store.keep(WORDS_PER_STATEMENT * self.store.cert[sides.left].args.len())?;

        // One constructor has one list of field sorts, so the fields pair up.
        let cert = &self.store.cert;
        let fields = cert[sides.left].args.iter().zip(&cert[sides.right].args);
        let added = fields.map(|(&left, &right)| Equation { left, right }.into()).collect();
        Ok(vec![Branch { added, ..Branch::new(goal) }])
    }

    /// `(clash index)` closes any goal, by a hypothesis `C a* = D b*`.
    ///
    /// Sound because different constructors make different values: the hypothesis is never true.
    pub(super) fn clash(&self, hypothesis: usize) -> Result<Vec<Branch>> {
        let sides = self.plain_hypothesis(hypothesis)?;
        let different = self.compare_constructors(sides) == Constructors::Different;
        Requirement::DifferentConstructors
            .demand(different, || self.store.cert.show_equation(sides))?;
        Ok(vec![])
    }

    /// Replaces a variable by a pattern, wherever it is free in the goal and the hypotheses. The
    /// pattern's variables are fresh, so no hypothesis binds them and none is captured.
    fn eliminate(&mut self, goal: Equation, var: VarId, pattern: TermId) -> Result<Branch> {
        let store = &mut self.store;
        let mut changed = vec![];
        for (position, old) in self.context.hypotheses().iter().enumerate() {
            store.spend(1 + old.vars.len() + old.premises.len())?;
            let mentioned = old.sides().any(|side| store.mentions(side, var));
            // An induction hypothesis may bind a variable that is also in scope.
            if mentioned && !old.vars.contains(&var) {
                changed.push((position, store.instantiate(old, &[var], &[pattern], &old.vars)?));
            }
        }
        let mut substitution = store.bind(&[var], &[pattern])?;
        let goal = store.substitute_sides(goal, &mut substitution)?;
        Ok(Branch { retired: vec![var], changed, ..Branch::new(goal) })
    }

    fn compare_constructors(&self, sides: Equation) -> Constructors {
        let cert = &self.store.cert;
        match (&cert[sides.left].head, &cert[sides.right].head) {
            (Head::Ctor(left), Head::Ctor(right)) if left == right => Constructors::Same,
            (Head::Ctor(_), Head::Ctor(_)) => Constructors::Different,
            _ => Constructors::Missing,
        }
    }
}

/// How the constructors at the roots of an equation's sides compare.
#[derive(PartialEq)]
enum Constructors {
    Same,
    Different,
    /// A side does not start with a constructor.
    Missing,
}
