//! Terms, equations and closed statements.

use std::collections::HashSet;

use sexp::{Atom, Sexp};

use super::Reader;
use super::atoms::{index, integer};
use super::syntax::{each, expected, form, keyword, list, split_first, word};
use crate::logic::{Equation, FunId, Head, SortId, Statement, TermId, VarId};
use crate::rejection::{Requirement, Result, entry};

impl Reader<'_> {
    /// A well-sorted term. Whether its variables are in scope is for the caller to check.
    pub(super) fn term(&mut self, sexp: &Sexp) -> Result<TermId> {
        let term = self.subterm(sexp)?;
        self.mentioned.push(term);
        Ok(term)
    }

    pub(super) fn terms(&mut self, items: &[Sexp]) -> Result<Vec<TermId>> {
        each(items, |term| self.term(term))
    }

    /// A term of a given sort, over the given variables.
    pub(super) fn scoped_term(
        &mut self,
        sexp: &Sexp,
        sort: SortId,
        in_scope: &HashSet<VarId>,
    ) -> Result<TermId> {
        let term = self.term(sexp)?;
        self.store.demand_sort(sort, term)?;
        self.store.demand_scope(term, |var| in_scope.contains(&var))?;
        Ok(term)
    }

    fn subterm(&mut self, sexp: &Sexp) -> Result<TermId> {
        match sexp {
            Sexp::Atom(Atom::S(atom)) if atom.starts_with('?') => {
                Ok(self.store.variable(self.variables.get(sexp)?))
            }
            Sexp::Atom(Atom::S(atom)) if atom.starts_with('#') => {
                self.store.integer(integer(sexp)?)
            }
            Sexp::Atom(Atom::S(_)) => self.store.build(self.symbols.get(sexp)?, vec![]),
            Sexp::Atom(_) => entry("term", &self.term_table, index(sexp)?).copied(),
            Sexp::List(_) => self.application(sexp),
        }
    }

    /// `($c term+)`, `($f term+)`, `(partial $f term*)` or `(op term+)`
    fn application(&mut self, sexp: &Sexp) -> Result<TermId> {
        let (first, rest) = split_first(sexp)?;
        let (head, args) = match (word(first)?, rest) {
            (_, []) => return Err(expected("a term", sexp)),
            ("partial", [function, args @ ..]) => {
                (Head::Partial(self.function_id(function)?), args)
            }
            (atom, args) if atom.starts_with('$') => (self.symbols.get(first)?, args),
            (_, args) => (Head::Op(keyword(first, "an operator")?), args),
        };
        let args = each(args, |arg| self.subterm(arg))?;
        self.store.build(head, args)
    }

    pub(super) fn function_id(&self, atom: &Sexp) -> Result<FunId> {
        match self.symbols.get(atom)? {
            Head::Call(id) => Ok(id),
            _ => Err(expected("a function", atom)),
        }
    }

    /// A list of variables, none of them repeated.
    pub(super) fn binders(&self, sexp: &Sexp) -> Result<Vec<VarId>> {
        let mut seen = HashSet::new();
        each(list(sexp)?, |atom| {
            let var = self.variables.get(atom)?;
            Requirement::Fresh.demand(seen.insert(var), || atom)?;
            Ok(var)
        })
    }

    /// Two terms of one sort.
    pub(super) fn sides(&mut self, left: &Sexp, right: &Sexp) -> Result<Equation> {
        let left = self.term(left)?;
        let right = self.term(right)?;
        self.store.demand_sort(self.store.cert[left].sort, right)?;
        Ok(Equation { left, right })
    }

    /// `(= term term)`
    fn equation(&mut self, sexp: &Sexp) -> Result<Equation> {
        let ("=", [left, right]) = form(sexp)? else { return Err(expected("an equation", sexp)) };
        self.sides(left, right)
    }

    /// `(forall (?x*) equation* equation)`. It must be closed, so that it means the same in the
    /// context of every step that cites it.
    pub(super) fn statement(&mut self, sexp: &Sexp) -> Result<Statement> {
        let ("forall", [vars, premises @ .., conclusion]) = form(sexp)? else {
            return Err(expected("a statement", sexp));
        };
        let statement = Statement {
            vars: self.binders(vars)?,
            premises: each(premises, |premise| self.equation(premise))?,
            conclusion: self.equation(conclusion)?,
        };
        let bound: HashSet<VarId> = statement.vars.iter().copied().collect();
        for side in statement.sides() {
            self.store.demand_scope(side, |var| bound.contains(&var))?;
        }
        Ok(statement)
    }
}
