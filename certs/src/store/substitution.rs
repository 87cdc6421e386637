//! Substitution. Terms bind no variables, so nothing can be captured inside a term.

use std::collections::HashMap;

use super::{Store, WORDS_PER_EQUATION, WORDS_PER_STATEMENT};
use crate::logic::{Equation, SortId, Statement, TermId, VarId};
use crate::rejection::Result;

/// Maps variables to terms of their sorts, all at once: an image is not substituted into again.
#[derive(Default)]
pub(crate) struct Substitution {
    /// The image of each variable, and of each term visited so far, so that sharing costs nothing.
    images: HashMap<TermId, TermId>,
}

impl Substitution {
    /// Maps a variable, given as a term. The caller must know that the sorts agree.
    pub fn insert(&mut self, variable: TermId, image: TermId) {
        self.images.insert(variable, image);
    }
}

impl Store {
    /// The substitution of terms for distinct variables, if their numbers and sorts agree.
    pub fn bind(&mut self, vars: &[VarId], terms: &[TermId]) -> Result<Substitution> {
        self.spend(vars.len())?;
        let sorts: Vec<SortId> = vars.iter().map(|&var| self.cert[var].sort).collect();
        self.demand_sorts(&sorts, terms)?;
        let pairs = vars.iter().zip(terms).map(|(&var, &term)| (self.variable(var), term));
        Ok(Substitution { images: pairs.collect() })
    }

    pub fn substitute(&mut self, term: TermId, by: &mut Substitution) -> Result<TermId> {
        self.spend(2)?;
        if let Some(&known) = by.images.get(&term) {
            return Ok(known);
        }
        if self.free_variables(term).is_empty() {
            return Ok(term);
        }
        let mut node = self.cert[term].clone();
        for arg in &mut node.args {
            *arg = self.substitute(*arg, by)?;
        }
        // Each argument has kept its sort, so the term is still well sorted.
        let image = self.intern(node)?;
        by.images.insert(term, image);
        Ok(image)
    }

    pub fn substitute_sides(&mut self, sides: Equation, by: &mut Substitution) -> Result<Equation> {
        let left = self.substitute(sides.left, by)?;
        let right = self.substitute(sides.right, by)?;
        Ok(Equation { left, right })
    }

    /// A statement's premises and conclusion with `terms` for `vars`, quantified over `bound` in
    /// place of its own variables. The caller must see that `bound` captures nothing by accident.
    pub fn instantiate(
        &mut self,
        statement: &Statement,
        vars: &[VarId],
        terms: &[TermId],
        bound: &[VarId],
    ) -> Result<Statement> {
        self.keep(
            WORDS_PER_STATEMENT + bound.len() + WORDS_PER_EQUATION * statement.premises.len(),
        )?;
        let mut substitution = self.bind(vars, terms)?;
        let mut premises = Vec::with_capacity(statement.premises.len());
        for &premise in &statement.premises {
            premises.push(self.substitute_sides(premise, &mut substitution)?);
        }
        let conclusion = self.substitute_sides(statement.conclusion, &mut substitution)?;
        Ok(Statement { vars: bound.to_vec(), premises, conclusion })
    }
}
