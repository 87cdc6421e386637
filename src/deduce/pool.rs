//! Numbered variables of each sort. Reusing them makes equal conjectures equal terms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Args, Equation, Program, Sort, SortId, Statement, Subst, VarId};

#[derive(Clone, Default)]
pub(super) struct VariablePool {
    by_sort: FxHashMap<SortId, Vec<VarId>>,
    /// Each variable's position in the list of its sort.
    numbers: FxHashMap<VarId, usize>,
}

/// A supply of the pool's variables, which gives none twice.
#[derive(Clone, Default)]
pub(crate) struct Fresh {
    counters: SmallVec<[Counter; 4]>,
}

#[derive(Clone)]
struct Counter {
    sort: SortId,
    /// The number of the first variable not in use.
    next: usize,
}

impl Fresh {
    fn counter(&mut self, sort: SortId) -> &mut Counter {
        let found = self.counters.iter().position(|counter| counter.sort == sort);
        let at = found.unwrap_or_else(|| {
            self.counters.push(Counter { sort, next: 0 });
            self.counters.len() - 1
        });
        &mut self.counters[at]
    }
}

impl VariablePool {
    /// A supply that avoids these variables. One from outside the pool is avoided anyway.
    pub(super) fn avoiding(&self, program: &Program, vars: &[VarId]) -> Fresh {
        let mut supply = Fresh::default();
        for &var in vars {
            if let Some(&number) = self.numbers.get(&var) {
                let counter = supply.counter(program[var].sort);
                counter.next = counter.next.max(number + 1);
            }
        }
        supply
    }

    /// The supply must come from this pool, so that it is at most one past the end.
    pub(super) fn fresh(
        &mut self,
        program: &mut Program,
        supply: &mut Fresh,
        sort: SortId,
    ) -> VarId {
        let counter = supply.counter(sort);
        let number = counter.next;
        counter.next += 1;
        let vars = self.by_sort.entry(sort).or_default();
        if number == vars.len() {
            let name = variable_name(program, sort, number);
            let var = program.add_variable(name, sort);
            vars.push(var);
            self.numbers.insert(var, number);
        }
        vars[number]
    }

    /// The statement over the pool's first variables, and the variables that they replace.
    pub(super) fn canonical(
        &mut self,
        program: &mut Program,
        premises: &[Equation],
        conclusion: Equation,
    ) -> (Statement, Args) {
        let open = Statement { vars: Vec::new(), premises: premises.to_vec(), conclusion };
        let old = program.variables_of(open.terms());
        let mut supply = Fresh::default();
        let mut vars = Vec::with_capacity(old.len());
        for &var in &old {
            let sort = program[var].sort;
            vars.push(self.fresh(program, &mut supply, sort));
        }
        let renaming = Subst::zip(&old, &program.vars(&vars));
        let renamed = open.map(|term| program.substitute(term, &renaming));
        (Statement { vars, ..renamed }, program.vars(&old))
    }
}

/// A name that suggests the shape of the sort.
fn variable_name(program: &Program, sort: SortId, number: usize) -> String {
    let ctors = program.ctors_of(sort).iter().map(|&ctor| &program[ctor].fields);
    let widest = ctors.clone().map(Vec::len).max().unwrap_or(0);
    // The most recursive fields of any constructor: none for a record, one for a list.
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
