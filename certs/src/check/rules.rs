//! The rules of equational reasoning and of constructors.

use super::*;

/// A fresh variable and the term that it stands for.
type Binding = (VarId, TermId);

/// The term that was at a position, and the goal without it.
type Replaced = Result<(TermId, Equation)>;

impl Checker<'_> {
    pub(super) fn refl(&self, goal: Equation) -> Branches {
        self.same_term("the right side", goal.left, goal.right).map(|()| vec![])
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

    /// `by` is an instance of a fact, turned the way in which it is used.
    pub(super) fn rewrite(&mut self, goal: Equation, at: &Position, by: Statement) -> Branches {
        let (old, goal) = self.replace(goal, at, by.conclusion.right)?;
        self.same_term("the term at the position", by.conclusion.left, old)?;
        Ok(by.premises.into_iter().chain([goal]).map(Branch::from).collect())
    }

    pub(super) fn cases(&mut self, goal: Equation, term: TermId, cases: &[Vec<VarId>]) -> Branches {
        self.in_scope(&[term])?;
        let patterns = self.store.patterns(term, cases)?;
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
        let Equation { left, right } = self.constructors(hypothesis, true)?;
        self.store.keep(8 * self.store.cert[left].args.len())?;
        let fields = self.store.cert[left].args.iter().zip(&self.store.cert[right].args);
        let added = fields.map(|(&a, &b)| Equation::new(a, b).into()).collect();
        Ok(vec![Branch { added, ..goal.into() }])
    }

    pub(super) fn clash(&self, hypothesis: usize) -> Branches {
        self.constructors(hypothesis, false).map(|_| vec![])
    }

    pub(super) fn have(&mut self, goal: Equation, claim: Equation) -> Branches {
        self.in_scope(&[claim.left, claim.right])?;
        Ok(vec![claim.into(), Branch { added: vec![claim.into()], ..goal.into() }])
    }

    pub(super) fn generalize(&mut self, goal: Equation, by: &[Binding], new: Equation) -> Branches {
        let (variables, terms): (Vec<_>, Vec<_>) = by.iter().copied().unzip();
        let fresh = self.fresh(&variables)?;
        self.in_scope(&terms)?;
        let known = |var| self.context.in_scope(var) || fresh.contains(&var);
        [new.left, new.right].into_iter().try_for_each(|side| self.store.scoped(side, known))?;
        let by = &mut self.store.bind(&variables, &terms)?;
        let restored = self.store.substitute_sides(new, by)?;
        self.same_term("the left side with the terms put back", goal.left, restored.left)?;
        self.same_term("the right side with the terms put back", goal.right, restored.right)?;
        Ok(vec![Branch { variables, ..new.into() }])
    }

    /// Replaces a variable by a pattern of fresh variables, wherever no hypothesis binds it.
    fn eliminate(&mut self, goal: Equation, var: VarId, pattern: TermId) -> Result<Branch> {
        let (store, mut changed) = (&mut self.store, vec![]);
        for (position, old) in self.context.hypotheses.iter().enumerate() {
            store.spend(1 + old.vars.len() + old.premises.len())?;
            let mentioned = old.sides().any(|side| store.free(side).binary_search(&var).is_ok());
            if mentioned && !old.vars.contains(&var) {
                changed.push((position, store.instantiate(old, (&[var], &[pattern]), &old.vars)?));
            }
        }
        let by = &mut store.bind(&[var], &[pattern])?;
        Ok(Branch { retired: vec![var], changed, ..store.substitute_sides(goal, by)?.into() })
    }

    pub(super) fn fact_at(&mut self, fact: Fact, instance: &[TermId]) -> Result<Statement> {
        let cert = &self.store.cert;
        let statement = match fact {
            Fact::Law(law) => return self.law_at(law, instance),
            Fact::Hypothesis(position) => entry("hypothesis", &self.context.hypotheses, position)?,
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
            Law::ProductSign => vec![store.holds(Op::Le, zero, a)?, store.holds(Op::Le, zero, b)?],
            _ => vec![Equation::new(store.op(Op::Eq, &[b, zero])?, TermId::FALSE)],
        };
        let mut of_both = |op| store.op(op, &[a, b]);
        let conclusion = match law {
            Law::EqIntro => Equation::new(of_both(Op::Eq)?, TermId::TRUE),
            Law::EqElim => Equation::new(a, b),
            Law::DivMod => {
                let (quotient, remainder) = (of_both(Op::Div)?, of_both(Op::Mod)?);
                let multiple = store.op(Op::Mul, &[b, quotient])?;
                Equation::new(a, store.op(Op::Add, &[multiple, remainder])?)
            }
            Law::ModLow => of_both(Op::Mod).and_then(|m| store.holds(Op::Le, zero, m))?,
            Law::ModHigh => {
                let choice = [store.op(Op::Lt, &[b, zero])?, store.op(Op::Neg, &[b])?, b];
                let (remainder, size) = (store.op(Op::Mod, &[a, b])?, store.op(Op::Ite, &choice)?);
                store.holds(Op::Lt, remainder, size)?
            }
            Law::ProductSign => of_both(Op::Mul).and_then(|p| store.holds(Op::Le, zero, p))?,
        };
        Ok(Statement { vars: vec![], premises, conclusion })
    }

    /// Puts `new` at a position. The caller must show it equal to the term that was there.
    pub(super) fn replace(&mut self, mut goal: Equation, at: &Position, new: TermId) -> Replaced {
        let side = if at.right { &mut goal.right } else { &mut goal.left };
        let mut ancestors = Vec::with_capacity(at.path.len());
        for &index in &at.path {
            ancestors.push((*side, index));
            *side = *entry("argument", &self.store.cert[*side].args, index)?;
        }
        let old = std::mem::replace(side, new);
        self.store.fits(&[self.store.cert[old].sort], &[new])?;
        for (ancestor, index) in ancestors.into_iter().rev() {
            let mut node = self.store.cert[ancestor].clone();
            node.args[index] = *side;
            *side = self.store.intern(node)?;
        }
        Ok((old, goal))
    }

    /// A hypothesis whose sides start with the same constructor, or with different ones.
    fn constructors(&self, hypothesis: usize, same: bool) -> Result<Equation> {
        let (cert, sides) = (&self.store.cert, self.plain_hypothesis(hypothesis)?);
        match (&cert[sides.left].head, &cert[sides.right].head) {
            (Head::Ctor(a), Head::Ctor(b)) if (a == b) == same => Ok(sides),
            _ if same => Err(Requirement::SameConstructor.unmet(cert.show_equation(sides))),
            _ => Err(Requirement::DifferentConstructors.unmet(cert.show_equation(sides))),
        }
    }

    pub(super) fn plain_hypothesis(&self, position: usize) -> Result<Equation> {
        let found = entry("hypothesis", &self.context.hypotheses, position)?;
        let plain = found.vars.is_empty() && found.premises.is_empty();
        Requirement::PlainHypothesis.demand(plain, || self.store.cert.show_statement(found))?;
        Ok(found.conclusion)
    }

    pub(super) fn in_scope(&mut self, terms: &[TermId]) -> Result<()> {
        terms.iter().try_for_each(|&term| self.store.scoped(term, |v| self.context.in_scope(v)))
    }

    pub(super) fn fresh(&self, vars: &[VarId]) -> Result<HashSet<VarId>> {
        let mut seen = HashSet::new();
        let stale = vars.iter().find(|&&var| !(self.context.is_fresh(var) && seen.insert(var)));
        stale.map_or(Ok(seen), |&var| Err(Requirement::Fresh.unmet(&self.store.cert[var].name)))
    }

    fn same_term(&self, subject: &'static str, expected: TermId, found: TermId) -> Result<()> {
        if expected == found {
            return Ok(());
        }
        let [expected, found] = self.store.cert.show_terms([expected, found]);
        Err(mismatch(subject, expected, found))
    }
}
