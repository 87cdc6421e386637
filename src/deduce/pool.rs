//! Numbered variables of each sort. Reusing them makes equal conjectures equal terms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Theory;
use crate::logic::{Args, Equation, Program, Sort, SortId, Statement, Subst, Term, VarId};

#[derive(Clone, Default)]
pub(super) struct Pool {
    by_sort: FxHashMap<SortId, Vec<VarId>>,
    numbers: FxHashMap<VarId, usize>,
}

/// For each sort, the number of the first variable not in use.
#[derive(Clone, Default)]
pub(crate) struct Fresh(SmallVec<[(SortId, usize); 4]>);

impl Fresh {
    fn counter(&mut self, sort: SortId) -> &mut usize {
        let at = self.0.iter().position(|entry| entry.0 == sort).unwrap_or_else(|| {
            self.0.push((sort, 0));
            self.0.len() - 1
        });
        &mut self.0[at].1
    }
}

impl Theory {
    /// A supply of variables that avoids these.
    pub(crate) fn avoiding(&self, vars: &[VarId]) -> Fresh {
        let mut fresh = Fresh::default();
        for &var in vars {
            if let Some(&number) = self.pool.numbers.get(&var) {
                let counter = fresh.counter(self.program[var].sort);
                *counter = (*counter).max(number + 1);
            }
        }
        fresh
    }

    pub(crate) fn fresh(&mut self, supply: &mut Fresh, sort: SortId) -> VarId {
        let counter = supply.counter(sort);
        let vars = self.pool.by_sort.entry(sort).or_default();
        if vars.len() == *counter {
            let name = variable_name(&self.program, sort, *counter);
            vars.push(self.program.add_variable(name, sort));
            self.pool.numbers.insert(vars[*counter], *counter);
        }
        *counter += 1;
        vars[*counter - 1]
    }

    pub(crate) fn fresh_term(&mut self, supply: &mut Fresh, sort: SortId) -> Term {
        let var = self.fresh(supply, sort);
        self.program.var(var)
    }

    pub(crate) fn fresh_all(&mut self, supply: &mut Fresh, sorts: &[SortId]) -> Vec<VarId> {
        sorts.iter().map(|&sort| self.fresh(supply, sort)).collect()
    }

    /// The closed statement with its variables numbered in order of occurrence, and the
    /// variables that they replace.
    pub(crate) fn canonical(&mut self, premises: &[Equation], goal: Equation) -> (Statement, Args) {
        let open = Statement { vars: Vec::new(), premises: premises.to_vec(), conclusion: goal };
        let old = self.program.variables_of(open.terms());
        let sorts: Vec<SortId> = old.iter().map(|&var| self.program[var].sort).collect();
        let vars = self.fresh_all(&mut Fresh::default(), &sorts);
        let renaming = Subst::zip(&old, &self.program.vars(&vars));
        let renamed = open.map(|term| self.program.substitute(term, &renaming));
        (Statement { vars, ..renamed }, self.program.vars(&old))
    }
}

/// A name that suggests the shape of the sort.
fn variable_name(program: &Program, sort: SortId, number: usize) -> String {
    let ctors = program.ctors_of(sort).iter().map(|&ctor| &program[ctor].fields);
    let widest = ctors.clone().map(Vec::len).max().unwrap_or(0);
    let branching = ctors.map(|fields| fields.iter().filter(|&&field| field == sort).count()).max();
    let stems = match (&program[sort], branching) {
        (Sort::Int, _) => ["i", "j", "k"],
        (Sort::Function { .. }, _) => ["f", "g", "h"],
        _ if sort == SortId::BOOL => ["p", "q", "r"],
        (_, None) => ["a", "b", "c"],
        (_, Some(0)) => ["x", "y", "z"],
        (_, Some(1)) if widest == 1 => ["n", "m", "l"],
        (_, Some(1)) => ["xs", "ys", "zs"],
        _ => ["t", "u", "v"],
    };
    match number / stems.len() {
        0 => stems[number].into(),
        round => format!("{}{round}", stems[number % stems.len()]),
    }
}
