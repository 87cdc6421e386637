//! Terms, equations and closed statements.

use std::collections::HashSet;

use sexp::{Atom, Sexp};

use super::Reader;
use super::syntax::*;
use crate::logic::{Equation, FunId, Head, Statement, TermId, VarId};
use crate::rejection::{Requirement, Result, entry};

impl Reader<'_> {
    pub(super) fn term(&mut self, sexp: &Sexp) -> Result<TermId> {
        self.subterm(sexp).inspect(|&term| self.mentioned.push(term))
    }

    pub(super) fn terms(&mut self, items: &[Sexp]) -> Result<Vec<TermId>> {
        each(items, |term| self.term(term))
    }

    fn subterm(&mut self, sexp: &Sexp) -> Result<TermId> {
        let (head, args) = match sexp {
            Sexp::Atom(Atom::S(atom)) => match atom.bytes().next() {
                Some(b'?') => return Ok(self.store.variable(self.variables.get(sexp)?)),
                Some(b'#') => return self.store.integer(integer(sexp)?),
                _ => (self.symbols.get(sexp)?, &[][..]),
            },
            Sexp::Atom(_) => return entry("term", &self.table, index(sexp)?).copied(),
            Sexp::List(items) => match form(sexp)? {
                (_, []) => return Err(expected("a term", sexp)),
                ("partial", [f, args @ ..]) => (Head::Partial(self.function_id(f)?), args),
                (head, args) if head.starts_with('$') => (self.symbols.get(&items[0])?, args),
                (_, args) => (Head::Op(keyword(&items[0], OPS, "an operator")?), args),
            },
        };
        let args = each(args, |arg| self.subterm(arg))?;
        self.store.build(head, args)
    }

    pub(super) fn function_id(&self, atom: &Sexp) -> Result<FunId> {
        match self.symbols.get(atom)? {
            Head::Call(function) => Ok(function),
            _ => Err(expected("a function", atom)),
        }
    }

    /// A list of variables, none of them repeated.
    pub(super) fn binders(&self, sexp: &Sexp) -> Result<Vec<VarId>> {
        let mut seen = HashSet::new();
        each(list(sexp)?, |atom| {
            let var = self.variables.get(atom)?;
            Requirement::Fresh.demand(seen.insert(var), || atom).map(|()| var)
        })
    }

    pub(super) fn sides(&mut self, left: &Sexp, right: &Sexp) -> Result<Equation> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        self.store.fits(&[self.store.cert[left].sort], &[right])?;
        Ok(Equation { left, right })
    }

    fn equation(&mut self, sexp: &Sexp) -> Result<Equation> {
        match form(sexp)? {
            ("=", [left, right]) => self.sides(left, right),
            _ => Err(expected("an equation", sexp)),
        }
    }

    pub(super) fn statement(&mut self, sexp: &Sexp) -> Result<Statement> {
        let ("forall", [vars, premises @ .., conclusion]) = form(sexp)? else {
            return Err(expected("a statement", sexp));
        };
        let statement = Statement {
            vars: self.binders(vars)?,
            premises: each(premises, |premise| self.equation(premise))?,
            conclusion: self.equation(conclusion)?,
        };
        let bound: HashSet<&VarId> = statement.vars.iter().collect();
        statement.sides().try_for_each(|side| self.store.scoped(side, |v| bound.contains(&v)))?;
        Ok(statement)
    }
}
