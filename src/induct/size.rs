//! Size functions, each with the lemma that it is never negative.

use rustc_hash::FxHashMap;

use super::{Attempt, NoLemmas};
use crate::deduce::{Fresh, Theory};
use crate::eval::{Layout, Tester, Trial};
use crate::logic::{
    Body, Definition, Equation, FunId, Function, Op, Origin, SortId, Statement, Term,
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
}

#[derive(Clone, Default)]
pub(crate) struct Sizes(FxHashMap<(SortId, Counting), Option<FunId>>);

impl Sizes {
    /// The size of a term, by a function of the query if one behaves like it.
    pub(crate) fn of(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        term: Term,
        counting: Counting,
    ) -> Option<Term> {
        let sort = theory.program.sort(term);
        let peano = matches!(Layout::of(&theory.program, sort), Layout::Peano { .. });
        if let Some(number) = theory.as_number(term).filter(|_| peano) {
            return (counting == Counting::Nodes).then_some(number);
        }
        let size = self.function(theory, tester, sort, counting)?;
        let var = theory.fresh_term(&mut Fresh::default(), sort);
        let own = theory.program.call(size, &[var]);
        for fun in theory.program.function_ids() {
            let function = &theory.program[fun];
            if function.params != [sort]
                || function.origin != Origin::Query
                || !theory.recursion(fun).is_recursive()
            {
                continue;
            }
            let call = theory.program.call(fun, &[var]);
            let Some(number) = theory.as_number(call) else { continue };
            let trial = tester.run(&theory.program, &[], Equation::new(number, own));
            if matches!(trial, Trial::Passed { decided: 64.., .. })
                && (number != call
                    || prove_at_least(theory, tester, call, 0, Provenance::Measure).is_some())
            {
                return Some(theory.program.replace(number, &[(var, term)]));
            }
        }
        Some(theory.program.call(size, &[term]))
    }

    /// `None` if the sort has no size, or none that differs from its count of nodes.
    fn function(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        sort: SortId,
        counting: Counting,
    ) -> Option<FunId> {
        if let Some(&known) = self.0.get(&(sort, counting)) {
            return known;
        }
        let program = &theory.program;
        let mut group = program.sorts_within(sort);
        let holds_more = group.iter().any(|&inner| {
            program.is_recursive(inner) && !program.sorts_within(inner).contains(&sort)
        });
        group.retain(|&inner| program.sorts_within(inner).contains(&sort));
        let mut ctors = program.ctors_of(sort).iter();
        let branches = ctors
            .any(|&ctor| program[ctor].fields.iter().filter(|&&field| field == sort).count() > 1);
        let exists = match counting {
            Counting::Nodes => true,
            Counting::Spine(_) => branches && group.len() == 1,
            Counting::Everything => holds_more && group.len() == 1,
        };
        if !exists || !program.is_recursive(sort) {
            return *self.0.entry((sort, counting)).or_default();
        }
        for &member in &group {
            let name = format!("size_{}", theory.program.sort_name(member));
            let size = Function {
                name,
                params: vec![member],
                result: SortId::INT,
                origin: Origin::Synthesized,
                definition: None,
            };
            let fun = theory.program.add_function(size);
            theory.size_functions.push(fun);
            self.0.insert((member, counting), Some(fun));
        }
        let calls: Vec<Term> = group
            .iter()
            .filter_map(|&member| self.define(theory, tester, member, counting, &group))
            .collect();
        theory.admit(calls.iter().copied());
        for call in calls {
            prove_at_least(theory, tester, call, 0, Provenance::Measure);
        }
        self.0[&(sort, counting)]
    }

    fn define(
        &mut self,
        theory: &mut Theory,
        tester: &mut Tester,
        sort: SortId,
        counting: Counting,
        group: &[SortId],
    ) -> Option<Term> {
        let fun = self.0[&(sort, counting)]?;
        let param = theory.fresh(&mut Fresh::default(), sort);
        let mut arms = Vec::new();
        for ctor in theory.program.ctors_of(sort).to_vec() {
            let sorts = theory.program[ctor].fields.clone();
            let fields = theory.fresh_all(&mut theory.avoiding(&[param]), &sorts);
            let (mut inner, outer): (Vec<_>, Vec<_>) = fields
                .iter()
                .copied()
                .partition(|&field| group.contains(&theory.program[field].sort));
            let mut total = theory.program.int(i32::from(!inner.is_empty()));
            if let Counting::Spine(at) = counting {
                inner = inner.get(at).or(inner.last()).copied().into_iter().collect();
            }
            let outer = outer
                .into_iter()
                .filter(|_| counting == Counting::Everything)
                .map(|field| (field, Counting::Nodes));
            for (field, counting) in inner.into_iter().map(|field| (field, counting)).chain(outer) {
                let Some(size) =
                    self.function(theory, tester, theory.program[field].sort, counting)
                else {
                    continue;
                };
                let program = &mut theory.program;
                let field = program.var(field);
                let mut part = program.call(size, &[field]);
                if group.len() > 1 {
                    // Clamping shows each size of a mutual group non-negative without the others.
                    let zero = program.int(0);
                    let positive = program.op(Op::Le, &[zero, part]);
                    part = program.op(Op::Ite, &[positive, part, zero]);
                }
                total = program.op(Op::Add, &[total, part]);
            }
            arms.push((fields, Body::Leaf(total)));
        }
        let var = theory.program.var(param);
        theory.program[fun].definition = Some(Definition {
            params: vec![param],
            decreasing: Some(0),
            body: Body::Match(var, arms),
        });
        Some(theory.program.call(fun, &[var]))
    }
}

/// Proves and learns a lower bound of a call on variables, by induction on its matched argument.
fn prove_at_least(
    theory: &mut Theory,
    tester: &mut Tester,
    call: Term,
    least: i32,
    provenance: Provenance,
) -> Option<()> {
    let program = &mut theory.program;
    let least = program.int(least);
    let conclusion = Equation::new(program.op(Op::Le, &[least, call]), Term::TRUE);
    let statement =
        Statement { vars: program.variables_of([call]), premises: Vec::new(), conclusion };
    let induction = Induction::Structural(*super::recursion_variables(theory, call).first()?);
    let limit = theory.meter.limit;
    theory.meter.allow(20_000);
    if theory.simplified(conclusion.left) == Term::TRUE {
        theory.meter.limit = limit;
        return Some(());
    }
    let proof = Attempt::new(theory, tester, &NoLemmas).run(&statement, &induction, 0).ok();
    let learned = proof.map(|proof| {
        let lemma = theory.record(Lemma {
            statement: statement.clone(),
            induction,
            proof,
            provenance,
            form: None,
            from: None,
            name: None,
        });
        theory.learn(Fact::Lemma(lemma), &statement);
    });
    theory.meter.limit = limit;
    learned
}
