//! Choosing the unproved conjectures that are worth showing.

use std::cmp::Reverse;

use crate::deduce::Theory;
use crate::logic::{Equation, Head, Problem, Program, Statement, Subst, Term};
use crate::meter::{Deadline, Meter};
use crate::refute::Refuter;

/// How many of the most promising conjectures are considered, and how many are offered.
const MOST_CONSIDERED: usize = 24;
const MOST_OFFERED: usize = 5;
/// A conjecture of more nodes than this would help nobody.
const LARGEST: u32 = 200;
/// The refuter's work on each conjecture.
const REFUTER_WORK: u64 = 15_000;

/// Statements over the program of a problem.
pub(super) struct Suggestions {
    pub program: Program,
    pub statements: Vec<Statement>,
}

/// Those of the conjectures, which are over `source`, that the query could state and that survive
/// the refuter. The simplest come first, and none repeats another or the goal. What the refuter
/// has not looked at by the deadline is left out.
pub(super) fn suggestions<'s>(
    problem: &Problem,
    source: &Program,
    goal: &Statement,
    conjectures: impl Iterator<Item = &'s Statement>,
    seed: u64,
    deadline: Deadline,
) -> Suggestions {
    // A refuter copies its program, and the search's has grown too large for that.
    let mut program = problem.program.clone();
    let small = conjectures.filter(|statement| size(source, statement) <= LARGEST);
    let copies = small.filter_map(|statement| copy(source, statement, problem, &mut program));
    let mut candidates: Vec<Statement> = copies.take(MOST_CONSIDERED).collect();
    candidates.sort_by_key(|claim| (size(&program, claim), Reverse(claim.vars.len())));
    let mut theory = Theory::new(program, problem.assumptions.clone());
    theory.meter = Meter::new(deadline);
    let mut statements: Vec<Statement> = Vec::new();
    for candidate in candidates {
        let program = &theory.program;
        if subsumes(program, goal, &candidate)
            || statements.iter().any(|earlier| repeats(program, earlier, &candidate))
        {
            continue;
        }
        let refuted = Refuter::new(&theory, &candidate, seed).run(REFUTER_WORK).is_some();
        if theory.meter.is_overdue() {
            break;
        }
        if !refuted {
            statements.retain(|earlier| !subsumes(&theory.program, &candidate, earlier));
            statements.push(candidate);
        }
        if statements.len() == MOST_OFFERED {
            break;
        }
    }
    Suggestions { program: theory.program, statements }
}

fn size(program: &Program, statement: &Statement) -> u32 {
    statement.terms().map(|term| program.size(term)).fold(0, u32::saturating_add)
}

/// The statement over `target`, unless it has a sort or function that the problem lacks.
fn copy(
    source: &Program,
    statement: &Statement,
    problem: &Problem,
    target: &mut Program,
) -> Option<Statement> {
    let sorts = problem.program.sort_ids().count();
    let functions = problem.program.function_ids().len();
    let mut vars = statement.vars.clone();
    for var in &mut vars {
        let sort = Some(source[*var].sort).filter(|sort| sort.index() < sorts)?;
        *var = target.add_variable(source[*var].name.clone(), sort);
    }
    let mut copies = rustc_hash::FxHashMap::<Term, Term>::default();
    for term in source.subterms(statement.terms()) {
        let args: Vec<Term> = source.args(term).iter().map(|arg| copies[arg]).collect();
        let copied = match source.head(term) {
            Head::Var(var) => target.var(vars[statement.vars.iter().position(|&v| v == var)?]),
            Head::Int(value) => target.int(source.integer(value).clone()),
            Head::Call(fun) | Head::Partial(fun) if fun.index() >= functions => return None,
            Head::Ctor(ctor) if source[ctor].sort.index() >= sorts => return None,
            head => target.make(head, &args),
        };
        copies.insert(term, copied);
    }
    Some(Statement { vars, ..statement.map(|term| copies[&term]) })
}

/// Whether `later` is an instance of `earlier`, or has its conclusion under other premises.
fn repeats(program: &Program, earlier: &Statement, later: &Statement) -> bool {
    let covers = |general: &Statement, special: &Statement| {
        matchings(program, general.conclusion, special.conclusion, &Subst::default())
            .next()
            .is_some()
    };
    // A conclusion such as `x = y` or `false` says nothing without its premises.
    let says_much = earlier.conclusion.sides().iter().any(|&side| program.size(side) > 1);
    subsumes(program, earlier, later)
        || says_much && covers(earlier, later) && covers(later, earlier)
}

/// Whether `special` is an instance of `general`, perhaps with more premises. Each premise takes
/// the first match, so an instance may be missed.
fn subsumes(program: &Program, general: &Statement, special: &Statement) -> bool {
    let extend = |subst: Subst, &premise: &Equation| {
        special.premises.iter().find_map(|&other| matchings(program, premise, other, &subst).next())
    };
    matchings(program, general.conclusion, special.conclusion, &Subst::default())
        .any(|subst| general.premises.iter().try_fold(subst, extend).is_some())
}

/// The extensions of `subst` that turn `pattern` into the equation, either way round.
fn matchings(
    program: &Program,
    pattern: Equation,
    equation: Equation,
    subst: &Subst,
) -> impl Iterator<Item = Subst> {
    [equation, equation.flipped()].into_iter().filter_map(move |Equation { left, right }| {
        let mut subst = subst.clone();
        let fits = program.matches(pattern.left, left, &mut subst)
            && program.matches(pattern.right, right, &mut subst);
        fits.then_some(subst)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{print, read::read};

    #[test]
    fn only_unrefuted_and_distinct_conjectures_are_offered_the_simplest_first() {
        let text = "Inductive N = z | s N;
            Let add a b = match a with | z -> b | s n -> s (add n b) end;
            forall a b. add a b = add b a;
            forall a b. add a (s b) = s (add a b);
            forall a. s (add a a) = add a (s a);
            forall a b. add a b = a;
            forall a. add a z = add z a;
            forall c. add c z = c;";
        let problem = read("q.eq", text.as_bytes()).unwrap().remove(0);
        let mut claims = problem.goals.iter().map(|goal| &goal.statement);
        let goal = claims.next().unwrap();
        let found = suggestions(&problem, &problem.program, goal, claims, 0, Deadline::default());
        let show = |claim| print::statement(&found.program, problem.syntax, claim);
        assert_eq!(
            found.statements.iter().map(show).collect::<Vec<_>>(),
            ["forall (c : N). add c z = c", "forall (a : N) (b : N). add a (s b) = s (add a b)"]
        );
    }
}
