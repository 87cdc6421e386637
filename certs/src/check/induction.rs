//! Induction. It is a proof's first step, so the whole context is the statement itself.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::context::{Branch, Context};
use crate::logic::{Equation, Op, SortId, Statement, TermId, VarId};
use crate::proof::Part;
use crate::rejection::{Requirement, Result};

impl Checker<'_> {
    pub(super) fn induct(&mut self, parts: &[Part]) -> Result<Vec<Branch>> {
        let mut by_sort = HashMap::new();
        let group = self.store.group(self.store.cert[parts[0].variable].sort);
        for part in parts {
            self.check_variables(part, parts.len() > 1)?;
            let sort = self.store.cert[part.variable].sort;
            let fits = by_sort.insert(sort, part).is_none() && self.store.group(sort) == group;
            Requirement::MutualDatatypes.demand(fits, || self.store.cert.show_sort(sort))?;
        }
        // Each case starts from nothing, so no premise survives about the induction variable.
        self.context = Context::default();
        let mut branches = vec![];
        for part in parts {
            let variable = self.store.variable(part.variable);
            let patterns = self.store.patterns(variable, part.cases.iter())?;
            for (fields, pattern) in part.cases.iter().zip(patterns) {
                branches.push(self.induction_case(part, fields, pattern, &by_sort)?);
            }
        }
        Ok(branches)
    }

    fn check_variables(&self, part: &Part, mutual: bool) -> Result<()> {
        let (cert, vars) = (&self.store.cert, &part.statement.vars);
        Requirement::InScope.demand(vars.contains(&part.variable), || &cert[part.variable].name)?;
        let others = vars.iter().filter(|&&var| var != part.variable);
        let admitted = if mutual {
            others.eq(&part.generalized)
        } else {
            others.collect::<HashSet<_>>().is_superset(&part.generalized.iter().collect())
        };
        Requirement::OtherVariables.demand(admitted, || {
            let names: Vec<_> = part.generalized.iter().map(|&var| &cert[var].name[..]).collect();
            format!("({})", names.join(" "))
        })
    }

    fn induction_case(
        &mut self,
        part: &Part,
        fields: &[VarId],
        pattern: TermId,
        by_sort: &HashMap<SortId, &Part>,
    ) -> Result<Branch> {
        let store = &mut self.store;
        store.keep(2 * part.statement.vars.len() + 8 * part.statement.premises.len())?;
        let case = store.instantiate(&part.statement, (&[part.variable], &[pattern]), &[])?;
        let mut added: Vec<Statement> = case.premises.into_iter().map(Statement::from).collect();
        let mut retired = part.statement.vars.clone();
        for &field in fields {
            if let Some(Part { statement, variable, generalized, .. }) =
                by_sort.get(&store.cert[field].sort)
            {
                let at_field = [store.variable(field)];
                added.push(store.instantiate(statement, (&[*variable], &at_field), generalized)?);
                retired.extend(generalized);
            }
        }
        let taken: HashSet<&VarId> = retired.iter().collect();
        for field in fields {
            Requirement::Fresh.demand(!taken.contains(field), || &store.cert[*field].name)?;
        }
        let kept = part.statement.vars.iter().copied().filter(|&v| v != part.variable).collect();
        Ok(Branch { retired, kept, variables: fields.to_vec(), added, ..case.conclusion.into() })
    }

    pub(super) fn measure(
        &mut self,
        statement: &Statement,
        measures: &[TermId],
        copies: &[VarId],
    ) -> Result<Vec<Branch>> {
        self.in_scope(measures)?;
        self.fresh(copies)?;
        let store = &mut self.store;
        let copy_terms = store.variables(copies);
        let copy = store.instantiate(statement, (&statement.vars, &copy_terms), copies)?;
        let by = &mut store.bind(&statement.vars, &copy_terms)?;
        let zero = store.integer(0)?;
        let (mut unchanged, mut added) = (vec![], vec![]);
        for &measure in measures {
            store.keep(2 * (copies.len() + 2 * (unchanged.len() + copy.premises.len())))?;
            let next = store.substitute(measure, by)?;
            let smaller = [store.holds(Op::Le, zero, next)?, store.holds(Op::Lt, next, measure)?];
            let premises = [&unchanged[..], &smaller, &copy.premises].concat();
            added.push(Statement { vars: copies.to_vec(), premises, conclusion: copy.conclusion });
            unchanged.push(Equation::new(next, measure));
        }
        Ok(vec![Branch { retired: copies.to_vec(), added, ..statement.conclusion.into() }])
    }
}
