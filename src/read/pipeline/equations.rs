//! Recovering definitions from asserted equations.

use rustc_hash::FxHashMap;

use super::builder::{Builder, FlatBody, Role};
use super::coverage::{Coverage, Shape};
use super::lower::Case;
use crate::logic::{
    CtorId, Equation, FunId, Head, Op, Program, Sort, Statement, Subst, Term, VarId,
};
use crate::read::error::Result;

/// A left side with more nodes is not taken for an equation of its function.
const LARGEST_PATTERN: u32 = 1000;
/// Pairs of equations that can be compared for the cost of one step.
const PAIRS_PER_STEP: usize = 8;

/// The unconditional equations of one function over linear constructor patterns, so far.
#[derive(Default)]
struct Run {
    facts: Vec<usize>,
    rows: Vec<Vec<Shape<CtorId>>>,
    complete: bool,
}

impl Builder<'_> {
    /// Marks each asserted equation of a declared function, and gives the function a body if its
    /// first equations cover every case and agree where they overlap.
    pub(super) fn recover_definitions(&mut self) -> Result<()> {
        let mut runs: FxHashMap<FunId, Run> = FxHashMap::default();
        for index in 0..self.facts.len() {
            self.at = self.facts[index].at;
            if self.facts[index].is_generic {
                continue;
            }
            let Some(fun) = self.orient(index) else { continue };
            let run = runs.entry(fun).or_default();
            let Statement { vars, premises, conclusion } = &self.facts[index].statement;
            let program = &self.program;
            let mut seen = Vec::new();
            let mut exact = premises.is_empty();
            let row = shapes(program, program.args(conclusion.left), &mut seen, &mut exact);
            let siblings = |ctor: CtorId| {
                let all = program.ctors_of(program[ctor].sort).iter();
                all.map(|&sibling| (sibling, program[sibling].fields.len())).collect()
            };
            let mut coverage = Coverage { siblings: &siblings, work: &mut self.work, at: self.at };
            if run.complete || coverage.gap(&run.rows, &row)?.is_none() {
                continue;
            }
            if exact && seen.len() == vars.len() {
                let anything = vec![Shape::Any; row.len()];
                run.facts.push(index);
                run.rows.push(row);
                run.complete = coverage.gap(&run.rows, &anything)?.is_none();
            }
            self.facts[index].defines = Some(fun);
            if run.complete && self.overlaps_agree(&run.facts)? {
                self.define_by(fun, run)?;
            }
        }
        Ok(())
    }

    /// The declared function that a fact is an equation of, which is then on its left side.
    fn orient(&mut self, index: usize) -> Option<FunId> {
        let program = &self.program;
        let conclusion = self.facts[index].statement.conclusion;
        let declared = |term| self.role(term) == Some(Role::Declared);
        let callee = program.as_call(conclusion.left).filter(|&fun| !self.is_predicate(fun));
        let flip = callee.is_none() && declared(conclusion.right);
        let equation = if flip { conclusion.flipped() } else { conclusion };
        let left = equation.left;
        let small = declared(left) && program.size(left) <= LARGEST_PATTERN;
        // A defunctionalized program matches on calls that yield an unknown sort.
        let is_symbol = |arg: Term| {
            declared(arg)
                && matches!(program[program.sort(arg)], Sort::Unknown { .. })
                && program.args(arg).iter().all(|&inner| program.as_var(inner).is_some())
                && program.sort(arg) != program.sort(left)
        };
        let fits = |&arg: &Term| is_pattern(program, arg) || is_symbol(arg);
        if !small || !program.args(left).iter().all(fits) {
            return None;
        }
        self.facts[index].statement.conclusion = equation;
        program.as_call(left)
    }

    fn overlaps_agree(&mut self, run: &[usize]) -> Result<bool> {
        self.spend(run.len() * run.len() / PAIRS_PER_STEP)?;
        for (place, &later) in run.iter().enumerate() {
            for &earlier in &run[..place] {
                let [a, b] = [earlier, later].map(|index| self.facts[index].statement.conclusion);
                let Some(common) = overlap(&mut self.program, a.left, b.left) else { continue };
                let mut value_at = |equation: Equation| {
                    let mut subst = Subst::default();
                    self.program.matches(equation.left, common, &mut subst);
                    self.program.substitute(equation.right, &subst)
                };
                if value_at(a) != value_at(b) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn define_by(&mut self, fun: FunId, run: &Run) -> Result<()> {
        let equations: Vec<_> =
            run.facts.iter().map(|&i| self.facts[i].statement.conclusion).collect();
        let mut params = Vec::new();
        for (column, sort) in self.program[fun].params.clone().into_iter().enumerate() {
            let program = &self.program;
            let named = equations.iter().find_map(|e| program.as_var(program.args(e.left)[column]));
            let name = named.map_or("_", |var| &program[var].name).to_owned();
            params.push(self.variable(&name, sort));
        }
        let subjects = self.program.vars(&params);
        // Testing first a column that every row tests keeps one leaf for each equation.
        let tested =
            |&column: &usize| run.rows.iter().all(|row| matches!(row[column], Shape::Ctor(..)));
        let mut columns: Vec<_> = (0..params.len()).collect();
        columns.sort_by_key(|column| !tested(column));
        let mut rows = Vec::new();
        for Equation { left, right } in equations {
            let mut tests = Vec::new();
            let mut subst = Subst::default();
            for &column in &columns {
                self.take_apart(
                    self.program.args(left)[column],
                    subjects[column],
                    &mut tests,
                    &mut subst,
                );
            }
            rows.push(Case { tests, value: self.program.substitute(right, &subst) });
        }
        let body = self.first_match(&rows);
        self.notes[fun.index()].body = Some(FlatBody { params, term: self.shallow(body)? });
        self.notes[fun.index()].equations.clone_from(&run.facts);
        Ok(())
    }

    /// Adds the tests under which the subject fits the pattern, and the value of each variable.
    pub(super) fn take_apart(
        &mut self,
        pattern: Term,
        subject: Term,
        tests: &mut Vec<Term>,
        subst: &mut Subst,
    ) {
        if let Some(var) = self.program.as_var(pattern) {
            self.suggest_name(subject, self.program[var].name.clone());
            subst.bind(var, subject);
        } else if let Some(ctor) = self.program.as_ctor(pattern) {
            tests.push(self.test(ctor, subject));
            for (index, field) in self.program.args_owned(pattern).into_iter().enumerate() {
                let part = self.select(ctor, index, subject);
                self.take_apart(field, part, tests, subst);
            }
        }
    }
}

fn is_pattern(program: &Program, term: Term) -> bool {
    match (program.head(term), program.args(term)) {
        (Head::Var(_) | Head::Int(_), _) => true,
        (Head::Ctor(_), fields) => fields.iter().all(|&field| is_pattern(program, field)),
        (Head::Op(Op::Add), &[a, b]) => [(a, b), (b, a)]
            .iter()
            .any(|&(var, step)| program.as_var(var).is_some() && program.as_int(step).is_some()),
        _ => false,
    }
}

/// The shapes of patterns. They match more than the patterns do unless `exact` stays true.
fn shapes(
    program: &Program,
    patterns: &[Term],
    seen: &mut Vec<VarId>,
    exact: &mut bool,
) -> Vec<Shape<CtorId>> {
    let shape = |&pattern: &Term| {
        match program.head(pattern) {
            Head::Ctor(ctor) => {
                return Shape::Ctor(ctor, shapes(program, program.args(pattern), seen, exact));
            }
            Head::Var(var) if !seen.contains(&var) => seen.push(var),
            _ => *exact = false,
        }
        Shape::Any
    };
    patterns.iter().map(shape).collect()
}

/// The most general common instance of two linear patterns, whose variables may clash.
fn overlap(program: &mut Program, a: Term, b: Term) -> Option<Term> {
    fn apart(program: &mut Program, term: Term) -> Term {
        program.map_term(term, &mut |program, part| {
            let fresh = program.add_variable("", program[program.as_var(part)?].sort);
            Some(program.var(fresh))
        })
    }
    fn meet(program: &Program, a: Term, b: Term) -> bool {
        let mut pairs = program.args(a).iter().zip(program.args(b));
        program.as_var(a).or(program.as_var(b)).is_some()
            || (program.head(a) == program.head(b) && pairs.all(|(&a, &b)| meet(program, a, b)))
    }
    fn merge(program: &mut Program, a: Term, b: Term) -> Term {
        if program.as_var(a).or(program.as_var(b)).is_some() {
            return if program.as_var(a).is_some() { b } else { a };
        }
        let pairs = program.args_owned(a).into_iter().zip(program.args_owned(b));
        let args: Vec<_> = pairs.map(|(a, b)| merge(program, a, b)).collect();
        program.make(program.head(a), &args)
    }
    meet(program, a, b).then(|| {
        let b = apart(program, b);
        merge(program, a, b)
    })
}
