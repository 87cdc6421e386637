//! Induction. It is a proof's first step, so the whole context is the statement itself.

use super::*;

type Parts<'a> = HashMap<SortId, &'a Part>;

impl Checker<'_> {
    pub(super) fn induct(&mut self, parts: &[Part]) -> Branches {
        let mut by_sort = HashMap::new();
        let group = self.store.group(self.store.cert[parts[0].variable].sort);
        for part in parts {
            self.check_variables(part, parts.len() > 1)?;
            let sort = self.store.cert[part.variable].sort;
            let fits = by_sort.insert(sort, part).is_none() && self.store.group(sort) == group;
            Requirement::MutualDatatypes.demand(fits, || self.store.cert.show_sort(sort))?;
        }
        let mut branches = vec![];
        for part in parts {
            let variable = self.store.variable(part.variable);
            let patterns = self.store.patterns(variable, &part.cases)?;
            for (fields, pattern) in part.cases.iter().zip(patterns) {
                branches.push(self.case(part, (fields, pattern), &by_sort)?);
            }
        }
        Ok(branches)
    }

    fn check_variables(&self, part: &Part, mutual: bool) -> Result<()> {
        let (cert, vars) = (&self.store.cert, &part.statement.vars);
        Requirement::InScope.demand(vars.contains(&part.variable), || &cert[part.variable].name)?;
        let others = vars.iter().filter(|&&var| var != part.variable);
        let subset =
            part.generalized.iter().collect::<HashSet<_>>().is_subset(&others.clone().collect());
        let admitted = if mutual { others.eq(&part.generalized) } else { subset };
        Requirement::OtherVariables.demand(admitted, || {
            let names: Vec<_> = part.generalized.iter().map(|&var| &cert[var].name[..]).collect();
            format!("({})", names.join(" "))
        })
    }

    /// The goal for one constructor. `parts` has the statement for each datatype of the induction.
    fn case(&mut self, part: &Part, pattern: (&[VarId], TermId), parts: &Parts) -> Result<Branch> {
        let (store, (fields, pattern)) = (&mut self.store, pattern);
        store.keep(2 * part.statement.vars.len() + 8 * part.statement.premises.len())?;
        let case = store.instantiate(&part.statement, (&[part.variable], &[pattern]), &[])?;
        let mut added: Vec<Statement> = case.premises.into_iter().map(Statement::from).collect();
        let mut retired = part.statement.vars.clone();
        for &field in fields {
            let Some(of) = parts.get(&store.cert[field].sort) else { continue };
            let at_field = (&[of.variable][..], &[store.variable(field)][..]);
            added.push(store.instantiate(&of.statement, at_field, &of.generalized)?);
            retired.extend(&of.generalized);
        }
        let taken: HashSet<&VarId> = retired.iter().collect();
        let stale = fields.iter().find(|field| taken.contains(field));
        stale.map_or(Ok(()), |&field| Err(Requirement::Fresh.unmet(&store.cert[field].name)))?;
        let kept = part.statement.vars.iter().copied().filter(|&v| v != part.variable).collect();
        Ok(Branch { retired, kept, variables: fields.to_vec(), added, ..case.conclusion.into() })
    }

    pub(super) fn measure(&mut self, of: &Statement, by: &[TermId], copies: &[VarId]) -> Branches {
        self.in_scope(by)?;
        self.fresh(copies)?;
        let store = &mut self.store;
        let copy_terms = store.variables(copies);
        let copy = store.instantiate(of, (&of.vars, &copy_terms), copies)?;
        let renaming = &mut store.bind(&of.vars, &copy_terms)?;
        let zero = store.integer(0)?;
        let (mut unchanged, mut added) = (vec![], vec![]);
        for &measure in by {
            store.keep(2 * (copies.len() + 2 * (unchanged.len() + copy.premises.len())))?;
            let next = store.substitute(measure, renaming)?;
            let smaller = [store.holds(Op::Le, zero, next)?, store.holds(Op::Lt, next, measure)?];
            let premises = [&unchanged[..], &smaller, &copy.premises].concat();
            added.push(Statement { vars: copies.to_vec(), premises, conclusion: copy.conclusion });
            unchanged.push(Equation::new(next, measure));
        }
        Ok(vec![Branch { retired: copies.to_vec(), added, ..of.conclusion.into() }])
    }
}
