//! Cutting fragments out of a subgoal.

use crate::conjecture::shared::candidate::Candidate;
use crate::conjecture::shared::terms::{calls, is_transparent};
use crate::conjecture::tuning::limit;
use crate::deduce::Theory;
use crate::logic::{Args, Head, Op, Program, Sort, Term};

/// A few connected calls and constructors of a subgoal, with variables for what is below them.
pub(crate) struct Fragment {
    /// With one variable for equal subterms.
    pub cut: Cut,
    /// With no variable twice, if that differs.
    pub apart: Option<Cut>,
    /// How many calls and constructors it has.
    pub size: usize,
    /// Whether it is in the goal, and not only in what the subgoal knows.
    pub in_goal: bool,
}

/// A fragment under one choice of variables.
pub(crate) struct Cut {
    pub term: Term,
    /// The subgoal, with what the new variables stand for.
    pub context: Candidate,
}

/// The fragments that have this many calls and constructors.
pub(crate) fn of_size(theory: &mut Theory, base: &Candidate, size: usize) -> Vec<Fragment> {
    let mut roots = calls(&theory.program, base.terms());
    roots.retain(|&call| !is_transparent(theory, call));
    let mut fragments: Vec<Fragment> = Vec::new();
    for root in roots {
        let in_goal = base.goal.sides().iter().any(|&side| theory.program.contains(side, root));
        for kept in
            connected_sets(theory, root, size).iter().take(limit::FRAGMENTS - fragments.len())
        {
            let cut = Cut::new(theory, base, root, kept, Candidate::variable_for);
            let apart = Cut::new(theory, base, root, kept, Candidate::new_variable_for);
            let variables = |cut: &Cut| theory.program.variables_of([cut.term]).len();
            let apart = Some(apart).filter(|apart| variables(apart) > variables(&cut));
            fragments.push(Fragment { cut, apart, size, in_goal });
        }
    }
    fragments
}

/// The sets of this many subterms that hang together from the root, each sorted.
fn connected_sets(theory: &Theory, root: Term, size: usize) -> Vec<Vec<Term>> {
    let mut sets = vec![vec![root]];
    for _ in 1..size {
        sets = sets.iter().flat_map(|kept| extensions(theory, kept)).collect();
        sets.sort();
        sets.dedup();
    }
    sets
}

/// The set with one more term, from among the arguments of its members.
fn extensions(theory: &Theory, kept: &[Term]) -> Vec<Vec<Term>> {
    let program = &theory.program;
    let mut sets = Vec::new();
    for &arg in kept.iter().flat_map(|&term| program.args(term)) {
        let term = below_transparent(theory, arg);
        let may_join = !matches!(program.head(term), Head::Var(_) | Head::Op(Op::Ite | Op::Apply));
        if may_join && !kept.contains(&term) && !is_fixed_function(program, term) {
            let mut set = [kept, &[term]].concat();
            set.sort();
            sets.push(set);
        }
    }
    sets
}

/// A transparent call goes with what is below it, and does not count towards the size.
fn below_transparent(theory: &Theory, mut term: Term) -> Term {
    while is_transparent(theory, term) {
        term = theory.program.args(term)[0];
    }
    term
}

/// Whether the term is a constant of a function sort or an uninterpreted one. These stay as they are.
fn is_fixed_function(program: &Program, term: Term) -> bool {
    let is_opaque =
        matches!(program[program.sort(term)], Sort::Function { .. } | Sort::Unknown { .. });
    is_opaque && program.is_closed(term)
}

/// Chooses the variable for a subterm below the fragment.
type ChooseVariable = fn(&mut Candidate, &mut Theory, Term) -> Term;

impl Cut {
    fn new(
        theory: &mut Theory,
        base: &Candidate,
        root: Term,
        kept: &[Term],
        choose: ChooseVariable,
    ) -> Cut {
        let mut context = base.clone();
        let term = cut_below(theory, &mut context, root, kept, choose);
        Cut { term, context }
    }
}

/// The term with a variable for each subterm that is not kept.
fn cut_below(
    theory: &mut Theory,
    context: &mut Candidate,
    term: Term,
    kept: &[Term],
    choose: ChooseVariable,
) -> Term {
    if is_fixed_function(&theory.program, term) {
        return term;
    }
    if !kept.contains(&below_transparent(theory, term)) {
        return choose(context, theory, term);
    }
    let head = theory.program.head(term);
    let mut args: Args = theory.program.args_owned(term);
    for arg in &mut args {
        let is_constant_operand = matches!(head, Head::Op(_)) && theory.program.is_closed(*arg);
        if !is_constant_operand {
            *arg = cut_below(theory, context, *arg, kept, choose);
        }
    }
    theory.program.make(head, &args)
}
