//! Measures for strong induction, found by testing what each function's recursion makes smaller.

use rustc_hash::FxHashMap;

use super::size::{Counting, Sizes};
use crate::arith::Polynomial;
use crate::deduce::{Fresh, Theory};
use crate::eval::Tester;
use crate::logic::{Args, Equation, FunId, Head, Op, SortId, Statement, Subst, Term, VarId};
use crate::proof::Induction;

/// Lexicographic measures over a function's parameters.
type Descent = Option<(Vec<VarId>, Vec<Term>)>;

#[derive(Clone, Default)]
pub(crate) struct Measures {
    sizes: Sizes,
    descents: FxHashMap<FunId, Descent>,
}

/// A recursive call, the arguments that it is made from, and the conditions on the way to it.
struct Call {
    conditions: Vec<Equation>,
    before: Args,
    after: Args,
}

impl Measures {
    /// An induction for each call in the statement that structural induction would not follow.
    pub(crate) fn schemes(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        statement: &Statement,
    ) -> Vec<Induction> {
        let mut schemes = Vec::new();
        schemes.extend(self.on_all_at_once(theory, tester, statement));
        for term in theory.program.subterms(statement.terms()) {
            let Some(fun) = theory.program.as_call(term) else { continue };
            let recursion = theory.recursion(fun);
            if !recursion.is_recursive() || recursion.one_step {
                continue;
            }
            if !self.descents.contains_key(&fun) {
                let descent = self.descent(theory, tester, fun);
                self.descents.insert(fun, descent);
            }
            if let Some(Some((params, measures))) = self.descents.get(&fun) {
                let subst = Subst::zip(params, theory.program.args(term));
                let mut measures: Vec<Term> =
                    measures.iter().map(|&m| theory.program.substitute(m, &subst)).collect();
                measures.retain(|&measure| !theory.program.is_closed(measure));
                let scheme = Induction::Measure(measures.clone());
                if !measures.is_empty() && !schemes.contains(&scheme) {
                    schemes.push(scheme);
                }
            }
        }
        schemes
    }

    /// Where a call that takes either of two arguments apart has another as its argument, no
    /// measure of the arguments will do: the sizes of the variables are added up instead.
    fn on_all_at_once(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        statement: &Statement,
    ) -> Option<Induction> {
        let program = &theory.program;
        let alternates = |term: Term| {
            let recursion = program.as_call(term).map(|fun| theory.recursion(fun));
            recursion.is_some_and(|it| it.is_recursive() && !it.one_step && it.matched.len() > 1)
        };
        let is_nest = |term: &Term| {
            alternates(*term)
                && program.args(*term).iter().any(|&arg| program.as_call(arg).is_some())
        };
        let nest = program.subterms(statement.terms()).into_iter().find(is_nest)?;
        let mut vars = super::recursion_variables(theory, nest);
        vars.sort();
        vars.dedup();
        let vars = theory.program.vars(&vars);
        let sizes: Vec<Term> = vars
            .iter()
            .filter_map(|&var| self.magnitude(theory, tester, var, Counting::Nodes))
            .collect();
        sum(theory, &sizes).filter(|_| sizes.len() > 1).map(|total| Induction::Measure(vec![total]))
    }

    /// Induction on the size of one variable, or on its value if it is an integer.
    pub(crate) fn on_variable(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        var: VarId,
    ) -> Option<Induction> {
        let term = theory.program.var(var);
        Some(Induction::Measure(vec![self.magnitude(theory, tester, term, Counting::Nodes)?]))
    }

    fn magnitude(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        term: Term,
        counting: Counting,
    ) -> Option<Term> {
        let sort = theory.program.sort(term);
        if sort == SortId::INT {
            return (counting == Counting::Nodes).then_some(term);
        }
        self.sizes.of(theory, tester, term, counting)
    }

    fn descent(&mut self, theory: &mut Theory, tester: &mut Tester, fun: FunId) -> Descent {
        let sorts = theory.program[fun].params.clone();
        let params = theory.fresh_all(&mut Fresh::default(), &sorts);
        let args = theory.program.vars(&params);
        if let Some(at) = theory.program[fun].definition.as_ref().and_then(|known| known.decreasing)
        {
            return Some((
                params,
                vec![self.magnitude(theory, tester, args[at], Counting::Nodes)?],
            ));
        }
        let calls = recursive_calls(theory, fun);
        let changes = |at: &usize| calls.iter().any(|call| call.before[*at] != call.after[*at]);
        let mut places: Vec<usize> = (0..args.len()).filter(changes).collect();
        let matched = theory.recursion(fun).matched.clone();
        places.sort_by_key(|at| !matched.contains(at));
        for counting in
            [Counting::Nodes, Counting::Spine(0), Counting::Spine(1), Counting::Everything]
        {
            let mut singles: Vec<Term> = places
                .iter()
                .filter_map(|&at| self.magnitude(theory, tester, args[at], counting))
                .collect();
            let sizes = singles
                .iter()
                .copied()
                .filter(|&m| theory.program.as_call(m).is_some())
                .collect::<Vec<_>>();
            let sums: Vec<Term> =
                (2..=sizes.len()).filter_map(|count| sum(theory, &sizes[..count])).collect();
            if counting == Counting::Nodes {
                singles.extend(distances(theory, &calls, &args));
            }
            let pairs = singles
                .iter()
                .flat_map(|&a| singles.iter().filter(move |&&b| b != a).map(move |&b| vec![a, b]));
            let candidates: Vec<Vec<Term>> =
                singles.iter().chain(&sums).map(|&m| vec![m]).chain(pairs).take(40).collect();
            // A recursion that runs on below zero still has an induction above it.
            for bounded in [true, false] {
                let works = |measures: &&Vec<Term>| {
                    calls
                        .iter()
                        .all(|call| shrinks(theory, tester, &params, measures, call, bounded))
                };
                if let Some(measures) = candidates.iter().find(works) {
                    return Some((params, measures.clone()));
                }
            }
        }
        None
    }
}

fn sum(theory: &mut Theory, terms: &[Term]) -> Option<Term> {
    terms.iter().copied().reduce(|a, b| theory.program.op(Op::Add, &[a, b]))
}

fn shrinks(
    theory: &mut Theory,
    tester: &mut Tester,
    params: &[VarId],
    measures: &[Term],
    call: &Call,
    bounded: bool,
) -> bool {
    let program = &mut theory.program;
    let mut claim = Term::FALSE;
    for &measure in measures.iter().rev() {
        let [before, after] = [&call.before, &call.after]
            .map(|args| program.substitute(measure, &Subst::zip(params, args)));
        let floor = if bounded { program.int(0) } else { after };
        let [positive, less, same] =
            [(Op::Le, floor, after), (Op::Lt, after, before), (Op::Eq, after, before)]
                .map(|(op, a, b)| program.op(op, &[a, b]));
        let (here, later) =
            (program.op(Op::And, &[positive, less]), program.op(Op::And, &[same, claim]));
        claim = program.op(Op::Or, &[here, later]);
    }
    tester.test(program, &call.conditions, Equation::new(claim, Term::TRUE)).passed()
}

/// How far each comparison on the way to a call is from turning out the other way.
fn distances(theory: &mut Theory, calls: &[Call], params: &[Term]) -> Vec<Term> {
    let program = &mut theory.program;
    let mut found = Vec::new();
    for call in calls {
        let renaming: Vec<(Term, Term)> =
            call.before.iter().copied().zip(params.iter().copied()).collect();
        for &condition in &call.conditions {
            let Some(bound) =
                crate::arith::Bound::of(program, condition).filter(|bound| !bound.equality)
            else {
                continue;
            };
            let (slack, one) = (bound.polynomial.to_term(program), program.int(1));
            let distance = program.op(Op::Add, &[slack, one]);
            let distance = program.replace(distance, &renaming);
            let distance = Polynomial::of(program, distance).to_term(program);
            let over_params = program
                .subterms([distance])
                .iter()
                .all(|term| program.as_var(*term).is_none() || params.contains(term));
            if over_params && !found.contains(&distance) {
                found.push(distance);
            }
        }
    }
    found
}

/// The calls that a function makes to itself, directly or through a wrapper in its group.
fn recursive_calls(theory: &mut Theory, fun: FunId) -> Vec<Call> {
    let mut calls = Vec::new();
    for rule in &theory.recursion(fun).rules {
        let before = theory.program.args_owned(rule.trigger);
        let premises = &rule.statement.premises;
        let scrutinees = premises.iter().enumerate().map(|(at, premise)| (premise.left, at));
        for (term, known) in scrutinees.chain([(rule.result(), premises.len())]) {
            collect(theory, fun, term, &mut premises[..known].to_vec(), &before, &mut calls);
        }
    }
    calls
}

fn collect(
    theory: &mut Theory,
    fun: FunId,
    term: Term,
    conditions: &mut Vec<Equation>,
    before: &Args,
    calls: &mut Vec<Call>,
) {
    const MOST_CALLS: usize = 40;
    let group = &theory.recursion(fun).group;
    if calls.len() >= MOST_CALLS
        || !theory.functions_in([term]).iter().any(|callee| group.contains(callee))
    {
        return;
    }
    let (head, args) = (theory.program.head(term), theory.program.args_owned(term));
    if head == Head::Call(fun) {
        calls.push(Call {
            conditions: conditions.clone(),
            before: before.clone(),
            after: args.clone(),
        });
    } else if theory.program.as_call(term).is_some_and(|callee| group.contains(&callee)) {
        let opened = theory.simplified(term);
        if theory.program.head(opened) == Head::Call(fun) {
            calls.push(Call {
                conditions: conditions.clone(),
                before: before.clone(),
                after: theory.program.args_owned(opened),
            });
        }
    }
    for (at, &arg) in args.iter().enumerate() {
        let guarded = at > 0 && matches!(head, Head::Op(Op::Ite | Op::And | Op::Or));
        if guarded {
            conditions
                .push(Equation::new(args[0], Term::from_bool(at == 1 && head != Head::Op(Op::Or))));
        }
        collect(theory, fun, arg, conditions, before, calls);
        conditions.truncate(conditions.len() - usize::from(guarded));
    }
}
