//! The rules `induct` and `measure`. Each is a proof's first step, so the goal and its context are
//! exactly the statement, and no other hypothesis can constrain the variables.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::context::Branch;
use crate::logic::{Equation, Op, SortId, Statement, TermId, VarId};
use crate::proof::Part;
use crate::rejection::{Requirement, Result};
use crate::store::{WORDS_PER_EQUATION, WORDS_PER_STATEMENT};

impl Checker<'_> {
    /// `(induct ?x (?y*) cases (statement ?z cases)*)` leaves a goal for each constructor of each
    /// part. The reader makes the first part from the statement that is being proved.
    ///
    /// Sound because values are finite. Among the counterexamples to all the parts, take one whose
    /// induction variable has the fewest constructors. Each hypothesis of its case is a premise,
    /// or a part at a field, which is smaller. So they are true, and the case gives the conclusion.
    /// A part at a field has no counterexample at all, so it may be quantified over any `?y`.
    pub(super) fn induct(&mut self, parts: &[Part]) -> Result<Vec<Branch>> {
        let mutual = parts.len() > 1;
        let group = self.store.group(self.store.cert[parts[0].variable].sort);
        let mut by_sort = HashMap::new();
        for part in parts {
            self.check_variables(part, mutual)?;
            let sort = self.store.cert[part.variable].sort;
            let repeated = by_sort.insert(sort, part).is_some();
            let admitted = !repeated && self.store.group(sort) == group;
            Requirement::MutualDatatypes.demand(admitted, || self.store.cert.show_sort(sort))?;
        }
        let mut branches = vec![];
        for part in parts {
            let patterns = self.store.patterns(self.store.variable(part.variable), &part.cases)?;
            for (fields, pattern) in part.cases.iter().zip(patterns) {
                branches.push(self.induction_case(part, fields, pattern, &by_sort)?);
            }
        }
        Ok(branches)
    }

    /// Demands that a part inducts on a variable of its statement, and generalizes only others.
    fn check_variables(&self, part: &Part, mutual: bool) -> Result<()> {
        let cert = &self.store.cert;
        let bound = part.statement.vars.contains(&part.variable);
        Requirement::InScope.demand(bound, || &cert[part.variable].name)?;
        let others = part.statement.vars_except(part.variable);
        let admitted = if mutual {
            // A hypothesis is used in the cases of other parts, so it may leave no variable free.
            others == part.generalized
        } else {
            let others: HashSet<VarId> = others.into_iter().collect();
            part.generalized.iter().all(|var| others.contains(var))
        };
        Requirement::OtherVariables.demand(admitted, || {
            let names: Vec<&str> =
                part.generalized.iter().map(|&var| cert[var].name.as_str()).collect();
            format!("({})", names.join(" "))
        })
    }

    /// The goal for one constructor, to be entered from the empty context.
    fn induction_case(
        &mut self,
        part: &Part,
        fields: &[VarId],
        pattern: TermId,
        by_sort: &HashMap<SortId, &Part>,
    ) -> Result<Branch> {
        let store = &mut self.store;
        let statement = &part.statement;
        store.keep(2 * statement.vars.len() + WORDS_PER_STATEMENT * statement.premises.len())?;
        let case = store.instantiate(statement, &[part.variable], &[pattern], &[])?;
        let mut added: Vec<Statement> = case.premises.into_iter().map(Statement::from).collect();
        // What may not pass for fresh in this case: the statement's variables, and those that a
        // hypothesis binds. `kept` then puts the statement's other variables back in scope.
        let mut retired = statement.vars.clone();
        for &field in fields {
            let Some(field_part) = by_sort.get(&store.cert[field].sort) else { continue };
            let at_field = [store.variable(field)];
            added.push(store.instantiate(
                &field_part.statement,
                &[field_part.variable],
                &at_field,
                &field_part.generalized,
            )?);
            retired.extend(&field_part.generalized);
        }

        // A field must not be confused with a variable of the statement, nor be captured by a
        // hypothesis. The reader has seen to it that the fields differ from one another.
        let taken: HashSet<&VarId> = retired.iter().collect();
        for field in fields {
            Requirement::Fresh.demand(!taken.contains(field), || &store.cert[*field].name)?;
        }
        let kept = statement.vars_except(part.variable);
        Ok(Branch {
            retired,
            kept,
            variables: fields.to_vec(),
            added,
            ..Branch::new(case.conclusion)
        })
    }

    /// `(measure (term+) (?x*))` keeps the goal, and adds for each measure the statement at all
    /// values that lower that measure, keep it at least zero, and leave the earlier ones unchanged.
    ///
    /// Sound because that order is well founded. In an endless descent the first measure can fall
    /// only finitely often, since it lands on a natural number each time; after that the same goes
    /// for the second, and so on. So a false statement has a least counterexample, and there the
    /// new hypotheses are true.
    pub(super) fn measure(
        &mut self,
        statement: &Statement,
        measures: &[TermId],
        copies: &[VarId],
    ) -> Result<Vec<Branch>> {
        self.demand_in_scope(measures)?;
        // Fresh, so that quantifying over the copies does not capture the present values.
        self.demand_fresh(copies)?;
        let store = &mut self.store;
        let copy_terms = store.variables(copies);
        let copy = store.instantiate(statement, &statement.vars, &copy_terms, copies)?;
        let mut renaming = store.bind(&statement.vars, &copy_terms)?;
        let zero = store.integer(0)?;

        let mut unchanged = vec![];
        let mut added = vec![];
        for &measure in measures {
            let equations = unchanged.len() + copy.premises.len();
            // Each hypothesis is kept twice: in the context, and in the record of the proof.
            store.keep(2 * (copies.len() + WORDS_PER_EQUATION * equations))?;
            let next = store.substitute(measure, &mut renaming)?;
            let mut premises = unchanged.clone();
            // Building these two checks that the measure is an integer.
            premises.push(store.holds(Op::Le, zero, next)?);
            premises.push(store.holds(Op::Lt, next, measure)?);
            premises.extend(&copy.premises);
            added.push(Statement { vars: copies.to_vec(), premises, conclusion: copy.conclusion });
            unchanged.push(Equation::new(next, measure));
        }
        Ok(vec![Branch { retired: copies.to_vec(), added, ..Branch::new(statement.conclusion) }])
    }
}
