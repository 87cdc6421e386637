//! Sorting rows into a decision tree in which the first row that applies wins.
//!
//! Where the rows are the leaves of some tree, the tests are ordered so that the leaves of this
//! one give the very same equations.

use super::deduction::{Deducer, plain_contradiction};
use super::row::Row;
use crate::deduce::Theory;
use crate::logic::{CtorId, Equation, FunId, Program, SortId, Subst, Term, VarId};

/// Overlapping rows can make a tree exponentially large.
const MOST_NODES: usize = 2_000;
const DEEPEST: usize = 200;
/// The work that deciding the guards of one function may take.
const GUARD_WORK: u64 = 30_000;

/// A decision tree that may have gaps.
pub(super) enum Tree {
    Leaf(Term),
    Match(Term, Vec<(Vec<VarId>, Tree)>),
    /// No row applies.
    Missing,
    /// The tests above contradict each other.
    Impossible,
}

/// Whether a match on the term is a test of a condition, not of an argument's constructor.
pub(super) fn is_guard(program: &Program, subject: Term) -> bool {
    program.sort(subject) == SortId::BOOL && program.as_var(subject).is_none()
}

/// New parameters for the function, and a tree over them.
pub(super) fn build(
    theory: &mut Theory,
    deducer: &mut Deducer,
    function: FunId,
    rows: &[Row],
) -> Option<(Vec<VarId>, Tree)> {
    let program = &mut theory.program;
    let sorts = program[function].params.clone();
    let patterns: Vec<&[Term]> = rows.iter().map(|row| &row.patterns[..]).collect();
    let params = variables_for(program, &sorts, &patterns);
    let candidates = rows.iter().map(|row| Candidate::new(program, row, &params)).collect();
    let work_limit = theory.meter.work.saturating_add(GUARD_WORK);
    let mut builder = Builder { theory, deducer, path: Vec::new(), nodes: 0, work_limit };
    Some((params, builder.tree(candidates)?))
}

/// Variables of these sorts, named as in the first list of patterns that has a variable there.
fn variables_for(program: &mut Program, sorts: &[SortId], patterns: &[&[Term]]) -> Vec<VarId> {
    let mut vars = Vec::new();
    for (place, &sort) in sorts.iter().enumerate() {
        let named = patterns.iter().find_map(|list| program.as_var(list[place]));
        let name = named.map_or("x", |var| &program[var].name).to_owned();
        vars.push(program.add_variable(name, sort));
    }
    vars
}

/// A row that may still apply at some node, with what is left to test.
#[derive(Clone)]
struct Candidate<'r> {
    row: &'r Row,
    /// The row's pattern for each variable of the tree that it says something of.
    patterns: Subst,
    /// The variables of the tree whose constructor is still to be tested.
    untested: Vec<VarId>,
    premises: Vec<Equation>,
}

impl<'r> Candidate<'r> {
    fn new(program: &Program, row: &'r Row, params: &[VarId]) -> Self {
        let premises = row.premises.clone();
        let mut new = Candidate { row, patterns: Subst::default(), untested: Vec::new(), premises };
        new.expect(program, params, &row.patterns);
        new
    }

    fn expect(&mut self, program: &Program, vars: &[VarId], patterns: &[Term]) {
        for (&var, &pattern) in vars.iter().zip(patterns) {
            self.patterns.bind(var, pattern);
            if program.as_ctor(pattern).is_some() {
                self.untested.push(var);
            }
        }
    }

    /// The variable of the tree for each variable of the row that has been matched.
    fn bindings(&self, program: &mut Program) -> Subst {
        let mut bindings = Subst::default();
        for &(var, pattern) in self.patterns.pairs() {
            if let Some(own) = program.as_var(pattern) {
                bindings.bind(own, program.var(var));
            }
        }
        bindings
    }

    /// The terms of the tree that it could have tested next.
    fn subjects(&self, program: &mut Program) -> Vec<Term> {
        let bindings = self.bindings(program);
        let mut subjects = program.vars(&self.untested).to_vec();
        for premise in &self.premises {
            if program.variables_of([premise.left]).iter().all(|&v| bindings.get(v).is_some()) {
                subjects.push(program.substitute(premise.left, &bindings));
            }
        }
        subjects
    }

    /// Takes the test of the subject off its list, and returns the pattern that it asks for.
    fn take_test(&mut self, program: &mut Program, subject: Term) -> Option<Term> {
        if let Some(var) = program.as_var(subject) {
            self.untested.remove(self.untested.iter().position(|&other| other == var)?);
            return self.patterns.get(var);
        }
        let own = program.substitute(subject, &self.patterns);
        let place = self.premises.iter().position(|premise| premise.left == own)?;
        Some(self.premises.remove(place).right)
    }

    fn tests(&self, program: &mut Program, subject: Term) -> bool {
        self.clone().take_test(program, subject).is_some()
    }

    /// Whether testing the subject now lists premises and variables in the row's own order.
    fn keeps_order(&self, program: &mut Program, subject: Term) -> bool {
        let mut rest = self.clone();
        let Some(pattern) = rest.take_test(program, subject) else { return false };
        let bindings = self.bindings(program);
        let mut unbound = self.row.vars.iter().filter(|&&var| bindings.get(var).is_none());
        let mut fields = program.args(pattern).iter().filter_map(|&field| program.as_var(field));
        self.premises.ends_with(&rest.premises) && fields.all(|var| unbound.next() == Some(&var))
    }
}

/// A candidate, with the pattern that it asks of the subject being tested, if any.
struct Tested<'r> {
    candidate: Candidate<'r>,
    pattern: Option<Term>,
}

struct Builder<'a> {
    theory: &'a mut Theory,
    deducer: &'a mut Deducer,
    /// The outcomes of the tests above the node in hand.
    path: Vec<Equation>,
    nodes: usize,
    work_limit: u64,
}

impl Builder<'_> {
    fn tree(&mut self, candidates: Vec<Candidate>) -> Option<Tree> {
        self.nodes += 1;
        let is_too_large = self.nodes > MOST_NODES || self.path.len() > DEEPEST;
        if is_too_large || self.theory.meter.work > self.work_limit || self.theory.meter.stopped() {
            return None;
        }
        let Some(first) = candidates.first() else { return Some(self.gap()) };
        let program = &mut self.theory.program;
        if first.untested.is_empty() && first.premises.is_empty() {
            let bindings = first.bindings(program);
            return Some(Tree::Leaf(program.substitute(first.row.result, &bindings)));
        }
        let subject = best_subject(program, &candidates)?;
        let tested = candidates.into_iter().map(|mut candidate| {
            let pattern = candidate.take_test(program, subject);
            Tested { candidate, pattern }
        });
        let tested: Vec<Tested> = tested.collect();
        let mut arms = Vec::new();
        for ctor in program.ctors_of(program.sort(subject)).to_vec() {
            arms.push(self.arm(subject, ctor, &tested)?);
        }
        if is_guard(&self.theory.program, subject) {
            // A guard that can go only one way need not be tested.
            if let Some(place) = arms.iter().position(|(_, arm)| matches!(arm, Tree::Impossible)) {
                return Some(arms.swap_remove(1 - place).1);
            }
            if arms.iter().all(|(_, arm)| matches!(arm, Tree::Missing)) {
                return Some(Tree::Missing);
            }
        }
        Some(Tree::Match(subject, arms))
    }

    fn arm(&mut self, subject: Term, ctor: CtorId, all: &[Tested]) -> Option<(Vec<VarId>, Tree)> {
        let program = &mut self.theory.program;
        let fits = |it: &&Tested| it.pattern.is_none_or(|p| program.as_ctor(p) == Some(ctor));
        let fitting: Vec<&Tested> = all.iter().filter(fits).collect();
        let patterns: Vec<_> =
            fitting.iter().filter_map(|it| Some(program.args_owned(it.pattern?))).collect();
        let patterns: Vec<&[Term]> = patterns.iter().map(|fields| &fields[..]).collect();
        let sorts = program[ctor].fields.clone();
        let fields = variables_for(program, &sorts, &patterns);
        let mut candidates = Vec::new();
        for Tested { candidate, pattern } in fitting {
            let mut candidate = candidate.clone();
            if let Some(pattern) = *pattern {
                candidate.expect(program, &fields, program.args(pattern));
            }
            candidates.push(candidate);
        }

        // A test that every row makes is the query's own, and stays even if it is needless.
        let is_doubtful = is_guard(program, subject) && all.iter().any(|it| it.pattern.is_none());
        self.path.push(Equation::new(subject, program.pattern(ctor, &fields)));
        let tree = if is_doubtful && plain_contradiction(self.theory, &self.path).is_some() {
            Some(Tree::Impossible)
        } else {
            self.tree(candidates)
        };
        self.path.pop();
        Some((fields, tree?))
    }

    /// The tree for a node at which no row is left.
    fn gap(&mut self) -> Tree {
        let has_guards = self.path.iter().any(|test| is_guard(&self.theory.program, test.left));
        if has_guards && self.deducer.prove(self.theory, &self.path, Equation::ABSURD).is_some() {
            Tree::Impossible
        } else {
            Tree::Missing
        }
    }
}

/// What to test next. A test that every row makes copies no row into two arms.
fn best_subject(program: &mut Program, candidates: &[Candidate]) -> Option<Term> {
    let of_first = candidates.first()?.subjects(program);
    let mut common = of_first.clone();
    common.retain(|&subject| candidates.iter().all(|it| it.tests(program, subject)));
    let keeps_order =
        |&&subject: &&Term| candidates.iter().all(|it| it.keeps_order(program, subject));
    common.iter().find(keeps_order).or(common.first()).or(of_first.first()).copied()
}
