//! Datatypes that count, and the maps from them to the integers.

use super::Environment;
use super::arithmetic_models::EmbeddingLaws;
use crate::deduce::{Embedding, Fresh};
use crate::eval::Layout;
use crate::logic::{
    Body, Definition, Equation, FunId, Function, Op, Origin, SortId, Statement, Term,
};
use crate::proof::LemmaId;

/// A constructor stands for `scale * n + offset`, where `n` is what its field stands for.
type Digit = (i32, i32);

impl Environment {
    /// The goal's sorts that might count, each after those inside it.
    pub(crate) fn counting_sorts(&self) -> Vec<SortId> {
        let program = &self.theory.program;
        let signatures = self
            .functions
            .iter()
            .flat_map(|&f| program[f].params.iter().chain([&program[f].result]));
        let mut sorts = Vec::new();
        for sort in signatures.flat_map(|&sort| program.sorts_within(sort).into_iter().rev()) {
            if !sorts.contains(&sort) && !self.readings(sort).is_empty() {
                sorts.push(sort);
            }
        }
        sorts
    }

    /// The injective ways to read a sort's constructors as digits or signs.
    fn readings(&self, sort: SortId) -> Vec<Vec<Digit>> {
        let program = &self.theory.program;
        let fields: Vec<&[SortId]> =
            program.ctors_of(sort).iter().map(|&c| &program[c].fields[..]).collect();
        let unary: Vec<SortId> = fields.iter().filter_map(|f| f.first().copied()).collect();
        let is_peano = |sort| matches!(Layout::of(program, sort), Layout::Peano { .. });
        let schemes: &[(i32, [Digit; 2])] = match (fields.len() - unary.len(), &unary[..]) {
            _ if fields.iter().any(|fields| fields.len() > 1) => &[],
            _ if is_peano(sort) => &[(0, [(1, 1); 2])],
            (1, &[a, b]) if a == sort && b == sort => {
                &[(1, [(2, 0), (2, 1)]), (0, [(2, 1), (2, 2)])]
            }
            (0, &[a, b]) if a == b && is_peano(a) => &[(0, [(1, 0), (-1, -1)])],
            (1, &[a, b]) if a == b && is_peano(a) => &[(0, [(1, 1), (-1, -1)])],
            _ => &[],
        };
        let mut readings = Vec::new();
        for &(base, [first, second]) in schemes {
            for digits in [[first, second], [second, first]] {
                let mut digits = digits.into_iter();
                let digit =
                    |f: &&[SortId]| if f.is_empty() { Some((0, base)) } else { digits.next() };
                readings.push(fields.iter().filter_map(digit).collect());
            }
        }
        readings.dedup();
        readings
    }

    /// The map to the integers under which most of the goal's functions have a formula.
    pub(crate) fn best_embedding(&mut self, sort: SortId) -> Option<FunId> {
        let readings = self.readings(sort);
        let mut best: Option<(usize, FunId)> = None;
        for reading in &readings {
            let function = self.define_embedding(sort, reading)?;
            if readings.len() == 1 {
                return Some(function);
            }
            // No proof is made while the map is on trial, so no lemma is needed.
            self.theory.embeddings.insert(sort, Embedding { function, injective: LemmaId::new(0) });
            let functions = self.functions.clone().into_iter();
            let fitting = functions.filter(|&fun| self.formula(fun).is_some()).count();
            self.theory.embeddings.remove(&sort);
            if best.is_none_or(|best| fitting > best.0) {
                best = Some((fitting, function));
            }
        }
        best.map(|best| best.1)
    }

    fn define_embedding(&mut self, sort: SortId, reading: &[Digit]) -> Option<FunId> {
        let theory = &mut self.theory;
        let name =
            theory.program.unused_name(&format!("int_of_{}", theory.program.sort_name(sort)));
        let (result, origin) = (SortId::INT, Origin::Synthesized);
        let fun = theory.program.add_function(Function {
            name,
            params: vec![sort],
            result,
            origin,
            definition: None,
        });
        let param = theory.fresh(&mut Fresh::default(), sort);
        let mut arms = Vec::new();
        for (ctor, &(scale, offset)) in
            theory.program.ctors_of(sort).to_vec().into_iter().zip(reading)
        {
            let sorts = theory.program[ctor].fields.clone();
            let fields = theory.fresh_all(&mut theory.avoiding(&[param]), &sorts);
            let mut value = theory.program.int(offset);
            for field in theory.program.vars(&fields) {
                let own = theory.program.sort(field) == sort;
                let inner = if own {
                    theory.program.call(fun, &[field])
                } else {
                    theory.as_number(field)?
                };
                let program = &mut theory.program;
                let factor = program.int(scale);
                let scaled = if scale == 1 { inner } else { program.op(Op::Mul, &[factor, inner]) };
                value = if offset == 0 { scaled } else { program.op(Op::Add, &[scaled, value]) };
            }
            arms.push((fields, Body::Leaf(value)));
        }
        let (var, params) = (theory.program.var(param), vec![param]);
        let decreasing = theory.program.is_recursive(sort).then_some(0);
        let body = Body::Match(var, arms);
        theory.program[fun].definition =
            Some(Definition { params: params.clone(), decreasing, body });
        theory.size_functions.push(fun);
        let call = theory.program.call(fun, &[var]);
        theory.admit([call]);
        if matches!(Layout::of(&theory.program, sort), Layout::Peano { .. }) {
            self.tester
                .take_shortcut(fun, Definition { params, decreasing: None, body: Body::Leaf(var) });
        }
        Some(fun)
    }

    /// What must be proved of a map: its least value if it has one, and last that it is injective.
    pub(crate) fn embedding_laws(&mut self, fun: FunId) -> EmbeddingLaws {
        let sort = self.theory.program[fun].params[0];
        let vars = self.theory.fresh_all(&mut Fresh::default(), &[sort; 2]);
        let program = &mut self.theory.program;
        let pair = Equation::new(program.var(vars[0]), program.var(vars[1]));
        let images = pair.map(|var| program.call(fun, &[var]));
        let bounds = [1, 0].map(|least| {
            let least = program.int(least);
            Equation::new(program.op(Op::Le, &[least, images.left]), Term::TRUE)
        });
        let bound = bounds.into_iter().find(|&bound| self.tester.run(program, &[], bound).passed());
        let bound = bound.map(|conclusion| Statement {
            vars: vec![vars[0]],
            premises: Vec::new(),
            conclusion,
        });
        EmbeddingLaws {
            lower_bound: bound,
            injective: Statement { vars, premises: vec![images], conclusion: pair },
        }
    }
}
