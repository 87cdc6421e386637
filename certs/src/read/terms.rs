//! Terms, equations and closed statements.

use super::*;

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
                (_, args) => (Head::Op(keyword(&items[0], Op::WORDS, "an operator")?), args),
            },
        };
        let args = each(args, |arg| self.subterm(arg))?;
        self.store.build(head, args)
    }

    pub(super) fn function_id(&self, atom: &Sexp) -> Result<FunId> {
        let symbol = self.symbols.get(atom)?;
        if let Head::Call(id) = symbol { Ok(id) } else { Err(expected("a function", atom)) }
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
        self.store.fits(&[self.store.cert[left].sort], &[right]).map(|()| Equation { left, right })
    }

    fn equation(&mut self, sexp: &Sexp) -> Result<Equation> {
        let ("=", [left, right]) = form(sexp)? else { return Err(expected("an equation", sexp)) };
        self.sides(left, right)
    }

    pub(super) fn statement(&mut self, sexp: &Sexp) -> Result<Statement> {
        let ("forall", [vars, premises @ .., conclusion]) = form(sexp)? else {
            return Err(expected("a statement", sexp));
        };
        let (vars, premises) = (self.binders(vars)?, each(premises, |p| self.equation(p))?);
        let statement = Statement { vars, premises, conclusion: self.equation(conclusion)? };
        let bound: HashSet<&VarId> = statement.vars.iter().collect();
        statement.sides().try_for_each(|side| self.store.scoped(side, |v| bound.contains(&v)))?;
        Ok(statement)
    }
}
