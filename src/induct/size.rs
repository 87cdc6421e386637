//! Size functions, each with the lemma that it is never negative.

use rustc_hash::FxHashMap;

use super::tuning::{NON_NEGATIVITY_WORK, TESTS_TO_ADOPT_SIZE};
use super::{Attempt, NoLemmas, recursion_variables};
use crate::deduce::{Fresh, Theory};
use crate::eval::{Layout, Tester, Trial};
use crate::logic::{
    Body, Definition, Equation, FunId, Function, Op, Origin, Program, SortId, Statement, Term,
    VarId,
};
use crate::proof::{Fact, Induction, Lemma, Provenance};

/// What a size function counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Counting {
    /// The constructors with a field of the same datatype, or of one that is mutual with it.
    Nodes,
    /// Those on the path through the recursive field at this position.
    Spine(usize),
    /// The nodes of every recursive datatype inside the value.
    Everything,
    /// The same, but a node with several recursive fields counts twice, and so does all that is in
    /// the one at this position. It falls when a tree is rotated, or is split along that branch.
    Leaning(usize),
    /// The nodes of the fields of a datatype without recursion, such as a pair of lists.
    Fields,
}

/// The size functions that have been added to the theory.
#[derive(Clone, Default)]
pub(super) struct Sizes {
    /// `None` where there is no such size.
    functions: FxHashMap<(SortId, Counting), Option<FunId>>,
    /// Whether a function of the query serves as a size only if all that it calls is defined.
    avoids_assumptions: bool,
}

impl Sizes {
    pub(super) fn without_assumptions() -> Sizes {
        Sizes { avoids_assumptions: true, ..Sizes::default() }
    }

    /// The size of a term, by a function of the query if one behaves like it. A number is its own
    /// count of nodes, and has no other size.
    pub(super) fn of(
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
        if let Some(number) = theory.as_number(term)
            && matches!(Layout::of(&theory.program, sort), Layout::Peano { .. })
        {
            return (counting == Counting::Nodes).then_some(number);
        }
        let size = self.function(theory, tester, sort, counting)?;
        let var = theory.fresh_term(&mut Fresh::default(), sort);
        Some(match equivalent_in_query(theory, tester, size, var, self.avoids_assumptions) {
            Some(equivalent) => theory.program.replace(equivalent, &[(var, term)]),
            None => theory.program.call(size, &[term]),
        })
    }

    /// The size function of a sort, which is added with those of its mutual group on first use.
    fn function(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        sort: SortId,
        counting: Counting,
    ) -> Option<FunId> {
        if let Some(&known) = self.functions.get(&(sort, counting)) {
            return known;
        }
        let group = mutual_group(&theory.program, sort);
        if !has_size(&theory.program, sort, &group, counting) {
            self.functions.insert((sort, counting), None);
            return None;
        }
        // All are declared before any is defined, since their bodies call each other.
        let mut declared = Vec::new();
        for &member in &group {
            let fun = declare(theory, member);
            self.functions.insert((member, counting), Some(fun));
            declared.push(fun);
        }
        let calls: Vec<Term> = (declared.into_iter())
            .map(|fun| self.define(theory, tester, fun, counting, &group))
            .collect();
        theory.admit(calls.iter().copied());
        for call in calls {
            prove_non_negative(theory, tester, call);
        }
        self.functions[&(sort, counting)]
    }

    /// Gives a declared size function its body, and returns its call on its parameter.
    fn define(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        fun: FunId,
        counting: Counting,
        group: &[SortId],
    ) -> Term {
        let sort = theory.program[fun].params[0];
        let param = theory.fresh(&mut Fresh::default(), sort);
        let mut arms = Vec::new();
        for ctor in theory.program.ctors_of(sort).to_vec() {
            let sorts = theory.program[ctor].fields.clone();
            let mut supply = theory.avoiding(&[param]);
            let fields = theory.fresh_all(&mut supply, &sorts);
            let total = self.size_of_fields(theory, tester, &fields, counting, group);
            arms.push((fields, Body::Leaf(total)));
        }
        let var = theory.program.var(param);
        let body = Body::Match(var, arms);
        let decreasing = theory.program.is_recursive(sort).then_some(0);
        theory.program[fun].definition = Some(Definition { params: vec![param], decreasing, body });
        theory.program.call(fun, &[var])
    }

    /// The size of a constructor with these fields.
    fn size_of_fields(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        fields: &[VarId],
        counting: Counting,
        group: &[SortId],
    ) -> Term {
        let (recursive, others): (Vec<VarId>, Vec<VarId>) =
            fields.iter().partition(|&&field| group.contains(&theory.program[field].sort));
        let doubled = match counting {
            Counting::Leaning(at) if recursive.len() > 1 => recursive.get(at).copied(),
            _ => None,
        };
        let own = usize::from(!recursive.is_empty()) + usize::from(doubled.is_some());
        let mut total = theory.program.int(own);
        let counted = match counting {
            Counting::Nodes => recursive,
            Counting::Spine(at) => Vec::from_iter(recursive.get(at).or(recursive.last()).copied()),
            Counting::Everything | Counting::Fields => [recursive, others].concat(),
            Counting::Leaning(_) => recursive.into_iter().chain(doubled).chain(others).collect(),
        };
        for field in counted {
            let sort = theory.program[field].sort;
            let keeps_counting = group.contains(&sort) || matches!(counting, Counting::Leaning(_));
            let counting = if keeps_counting { counting } else { Counting::Nodes };
            let Some(size) = self.function(theory, tester, sort, counting) else { continue };
            let program = &mut theory.program;
            let field = program.var(field);
            let mut part = program.call(size, &[field]);
            if group.len() > 1 {
                // Clamping shows each size of a mutual group non-negative without the others.
                let zero = program.int(0);
                let non_negative = program.op(Op::Le, &[zero, part]);
                part = program.op(Op::Ite, &[non_negative, part, zero]);
            }
            total = program.op(Op::Add, &[total, part]);
        }
        total
    }
}

/// The sorts that both occur within this one and contain it.
fn mutual_group(program: &Program, sort: SortId) -> Vec<SortId> {
    let mut group = program.sorts_within(sort);
    group.retain(|&inner| program.sorts_within(inner).contains(&sort));
    group
}

/// Whether the sort has this size. One that would equal its count of nodes is left out.
fn has_size(program: &Program, sort: SortId, group: &[SortId], counting: Counting) -> bool {
    let holds_recursion = || program.sorts_within(sort).iter().any(|&it| program.is_recursive(it));
    match counting {
        // This one also looks inside tuples.
        Counting::Leaning(_) => !program.ctors_of(sort).is_empty() && holds_recursion(),
        Counting::Fields => {
            !program.ctors_of(sort).is_empty() && !program.is_recursive(sort) && holds_recursion()
        }
        _ if !program.is_recursive(sort) => false,
        Counting::Nodes => true,
        _ if group.len() != 1 => false,
        Counting::Spine(_) => program.ctors_of(sort).iter().any(|&ctor| {
            let recursive = program[ctor].fields.iter().filter(|&&field| field == sort);
            recursive.count() > 1
        }),
        Counting::Everything => (program.sorts_within(sort).iter())
            .any(|inner| program.is_recursive(*inner) && !group.contains(inner)),
    }
}

fn declare(theory: &mut Theory, sort: SortId) -> FunId {
    let function = Function {
        name: format!("size_{}", theory.program.sort_name(sort)),
        params: vec![sort],
        result: SortId::INT,
        origin: Origin::Synthesized,
        definition: None,
    };
    let fun = theory.program.add_function(function);
    theory.size_functions.push(fun);
    fun
}

/// A function of the query at `var`, as an integer, that agrees with `size` in the tests. It makes
/// the better measure, since the query's premises and lemmas speak of it.
fn equivalent_in_query(
    theory: &mut Theory,
    tester: &mut Tester,
    size: FunId,
    var: Term,
    avoids_assumptions: bool,
) -> Option<Term> {
    let sort = theory.program.sort(var);
    let expected = theory.program.call(size, &[var]);
    for fun in theory.program.function_ids() {
        let function = &theory.program[fun];
        if function.params != [sort]
            || function.origin != Origin::Query
            || !theory.recursion(fun).is_recursive()
        {
            continue;
        }
        let call = theory.program.call(fun, &[var]);
        let is_open = |callee: &FunId| theory.program[*callee].definition.is_none();
        if avoids_assumptions && theory.closure(vec![fun]).iter().any(is_open) {
            continue;
        }
        let Some(number) = theory.as_number(call) else { continue };
        let trial = tester.run(&theory.program, &[], Equation::new(number, expected));
        let agrees = matches!(trial, Trial::Passed { decided: TESTS_TO_ADOPT_SIZE.., .. });
        // The image of an embedding is known not to be negative.
        let is_embedded = number != call;
        if agrees && (is_embedded || prove_non_negative(theory, tester, call)) {
            return Some(number);
        }
    }
    None
}

/// Proves and learns that a call on variables is not negative, by induction on its matched
/// argument. Reports whether that is now known.
fn prove_non_negative(theory: &mut Theory, tester: &mut Tester, call: Term) -> bool {
    let program = &mut theory.program;
    let zero = program.int(0);
    let conclusion = Equation::new(program.op(Op::Le, &[zero, call]), Term::TRUE);
    let vars = program.variables_of([call]);
    let statement = Statement { vars, premises: Vec::new(), conclusion };
    let Some(&var) = recursion_variables(theory, call).first() else { return false };
    // This interrupts another task, which gets its own limit back.
    let outer_limit = theory.meter.limit;
    theory.meter.allow(NON_NEGATIVITY_WORK);
    let is_known = theory.simplified(conclusion.left) == Term::TRUE
        || prove_and_learn(theory, tester, &statement, Induction::Structural(var));
    theory.meter.limit = outer_limit;
    is_known
}

fn prove_and_learn(
    theory: &mut Theory,
    tester: &mut Tester,
    statement: &Statement,
    induction: Induction,
) -> bool {
    let attempt = Attempt::new(theory, tester, &NoLemmas);
    let Ok(proof) = attempt.run(statement, &induction, 0) else { return false };
    let lemma = theory.record(Lemma {
        statement: statement.clone(),
        induction,
        proof,
        provenance: Provenance::Measure,
        form: None,
        from: None,
        name: None,
    });
    theory.learn(Fact::Lemma(lemma), statement);
    true
}
