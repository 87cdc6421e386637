//! The map from a counting datatype to the integers.

use super::formula::formula;
use super::readings::{Digit, is_peano, readings};
use crate::conjecture::Environment;
use crate::conjecture::shared::terms::at_most;
use crate::deduce::{Embedding, Fresh, Theory};
use crate::logic::{
    Body, Definition, Equation, FunId, Function, Op, Origin, SortId, Statement, Term, VarId,
};
use crate::proof::LemmaId;

/// What must be proved of a map to the integers.
pub(crate) struct EmbeddingLaws {
    /// Its least value, if it has one. It is proved first.
    pub lower_bound: Option<Statement>,
    pub injective: Statement,
}

/// The map to the integers under which most of the goal's functions have a formula.
pub(crate) fn best_embedding(env: &mut Environment, sort: SortId) -> Option<FunId> {
    let readings = readings(&env.theory.program, sort);
    if let [only] = &readings[..] {
        return define(env, sort, only);
    }
    let mut best = None;
    let mut most_formulas = 0;
    for reading in &readings {
        let function = define(env, sort, reading)?;
        let formulas = count_formulas(env, sort, function);
        if best.is_none() || formulas > most_formulas {
            best = Some(function);
            most_formulas = formulas;
        }
    }
    best
}

/// How many of the goal's functions have a formula under this map.
fn count_formulas(env: &mut Environment, sort: SortId, function: FunId) -> usize {
    // No proof is made while the map is on trial, so no lemma is needed.
    env.theory.embeddings.insert(sort, Embedding { function, injective: LemmaId::new(0) });
    let functions = env.functions.clone();
    let count = functions.into_iter().filter(|&fun| formula(env, fun).is_some()).count();
    env.theory.embeddings.remove(&sort);
    count
}

fn define(env: &mut Environment, sort: SortId, reading: &[Digit]) -> Option<FunId> {
    let theory = &mut env.theory;
    let name = theory.program.unused_name(&format!("int_of_{}", theory.program.sort_name(sort)));
    let fun = theory.program.add_function(Function {
        name,
        params: vec![sort],
        result: SortId::INT,
        origin: Origin::Synthesized,
        definition: None,
    });
    let param = theory.fresh(&mut Fresh::default(), sort);
    let mut arms = Vec::new();
    for (ctor, &digit) in theory.program.ctors_of(sort).to_vec().into_iter().zip(reading) {
        let sorts = theory.program[ctor].fields.clone();
        let fields = theory.fresh_all(&mut theory.avoiding(&[param]), &sorts);
        let value = digit_value(theory, fun, digit, fields.first().copied())?;
        arms.push((fields, Body::Leaf(value)));
    }
    let var = theory.program.var(param);
    theory.program[fun].definition = Some(Definition {
        params: vec![param],
        decreasing: theory.program.is_recursive(sort).then_some(0),
        body: Body::Match(var, arms),
    });
    theory.size_functions.push(fun);
    let call = theory.program.call(fun, &[var]);
    theory.admit([call]);
    // The tests hold a Peano number as the integer that it stands for.
    if is_peano(&theory.program, sort) {
        let identity = Definition { params: vec![param], decreasing: None, body: Body::Leaf(var) };
        env.tester.take_shortcut(fun, identity);
    }
    Some(fun)
}

/// What a constructor stands for under the map `fun`. `None` if its field's sort has no map.
fn digit_value(
    theory: &mut Theory,
    fun: FunId,
    digit: Digit,
    field: Option<VarId>,
) -> Option<Term> {
    let offset = theory.program.int(digit.offset);
    let Some(field) = field else { return Some(offset) };
    let field = theory.program.var(field);
    let inner = if theory.program[fun].params == [theory.program.sort(field)] {
        theory.program.call(fun, &[field])
    } else {
        theory.as_number(field)?
    };
    let program = &mut theory.program;
    let scale = program.int(digit.scale);
    let scaled = if digit.scale == 1 { inner } else { program.op(Op::Mul, &[scale, inner]) };
    Some(if digit.offset == 0 { scaled } else { program.op(Op::Add, &[scaled, offset]) })
}

pub(crate) fn embedding_laws(env: &mut Environment, fun: FunId) -> EmbeddingLaws {
    let sort = env.theory.program[fun].params[0];
    let mut fresh = Fresh::default();
    let x = env.theory.fresh(&mut fresh, sort);
    let y = env.theory.fresh(&mut fresh, sort);
    let program = &mut env.theory.program;
    let same_value = Equation::new(program.var(x), program.var(y));
    let same_image = same_value.map(|var| program.call(fun, &[var]));
    let bounds = [1, 0].map(|least| {
        let least = program.int(least);
        at_most(program, least, same_image.left)
    });
    let bound = bounds.into_iter().find(|&bound| env.tester.run(program, &[], bound).passed());
    EmbeddingLaws {
        lower_bound: bound.map(|conclusion| Statement {
            vars: vec![x],
            premises: Vec::new(),
            conclusion,
        }),
        injective: Statement {
            vars: vec![x, y],
            premises: vec![same_image],
            conclusion: same_value,
        },
    }
}
