//! Triggers: the calls of a statement whose matches on a branch choose its instances. Any instance
//! is sound, so matching may be loose.

use crate::arith::Polynomial;
use crate::deduce::Theory;
use crate::logic::{Head, Op, Program, Statement, Subst, Term};

/// The calls with variables in the normal form of a statement, outermost first.
pub(super) fn triggers(theory: &mut Theory, statement: &Statement) -> Vec<Term> {
    let sides: Vec<Term> = statement.terms().map(|side| theory.simplified(side)).collect();
    let program = &theory.program;
    let mut calls = program.subterms(sides.into_iter().rev());
    calls.retain(|&term| program.as_call(term).is_some() && !program.is_closed(term));
    calls.reverse();
    // An embedding into the integers matches nearly everywhere, so it is a last resort.
    let is_embedding =
        |call: &Term| program.as_call(*call).is_some_and(|fun| theory.is_embedding(fun));
    if !calls.iter().all(is_embedding) {
        calls.retain(|call| !is_embedding(call));
    }
    calls
}

/// Matches like [`Program::matches`], but solves `x + k` for `x` and passes over other arithmetic.
/// After a failure, `subst` may hold some of the bindings.
pub(super) fn match_loosely(
    program: &mut Program,
    pattern: Term,
    term: Term,
    subst: &mut Subst,
) -> bool {
    match program.head(pattern) {
        Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul) => {
            solve_for_variable(program, pattern, term, subst);
            true
        }
        Head::Call(_) | Head::Ctor(_) | Head::Op(_) | Head::Partial(_)
            if !program.is_closed(pattern) =>
        {
            match_arguments(program, pattern, term, subst)
        }
        _ => program.matches(pattern, term, subst),
    }
}

fn match_arguments(program: &mut Program, pattern: Term, term: Term, subst: &mut Subst) -> bool {
    let patterns = program.args_owned(pattern);
    let args = program.args_owned(term);
    if program.head(pattern) != program.head(term) || patterns.len() != args.len() {
        return false;
    }
    // Arithmetic goes last, when the other arguments have bound what they can.
    let mut order: Vec<usize> = (0..args.len()).collect();
    order.sort_by_key(|&at| matches!(program.head(patterns[at]), Head::Op(_)));
    order.into_iter().all(|at| match_loosely(program, patterns[at], args[at], subst))
}

/// Binds one unbound variable of an arithmetic pattern so that the pattern equals the term, if it
/// has one with the coefficient one or minus one.
fn solve_for_variable(program: &mut Program, pattern: Term, term: Term, subst: &mut Subst) {
    let polynomial = Polynomial::of(program, pattern);
    let solvable = polynomial.solvable(program);
    let vars = solvable.into_iter().filter_map(|atom| program.as_var(atom));
    let Some(var) = vars.rev().find(|&var| subst.get(var).is_none()) else { return };
    // With the pattern as `s * (x - root)`, and `s` one or minus one, `x = root + s * term`.
    let atom = program.var(var);
    let root = polynomial.solved_for(atom).to_term(program);
    let root = program.substitute(root, subst);
    let (positive_part, _) = polynomial.by_sign();
    let op = if positive_part.solvable(program).contains(&atom) { Op::Add } else { Op::Sub };
    let value = program.op(op, &[root, term]);
    subst.bind(var, Polynomial::of(program, value).to_term(program));
}

/// Binds more of a statement's variables by its other triggers, each at the first call that it
/// matches.
pub(super) fn bind_remaining(
    program: &mut Program,
    triggers: &[Term],
    calls: &[Term],
    variable_count: usize,
    subst: &mut Subst,
) {
    for &trigger in triggers {
        if subst.pairs().len() == variable_count {
            return;
        }
        let vars = program.variables_of([trigger]);
        let bound = vars.iter().filter(|&&var| subst.get(var).is_some()).count();
        // With nothing bound it would match an unrelated call; with everything, it adds nothing.
        if bound == 0 || bound == vars.len() {
            continue;
        }
        for &call in calls {
            if program.head(call) != program.head(trigger) {
                continue;
            }
            let mut extended = subst.clone();
            if match_loosely(program, trigger, call, &mut extended) {
                *subst = extended;
                break;
            }
        }
    }
}
