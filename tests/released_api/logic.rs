//! `equicert_kernel::logic`.

use std::fmt::Debug;
use std::hash::Hash;

use equicert_kernel::logic::{
    AssumptionId, Body, Ctor, CtorId, Definition, Equation, FunId, Function, Head, LemmaId, Op,
    Role, Sort, SortId, Statement, StepId, Term, TermId, VarId, Variable,
};
use num_bigint::BigInt;

use crate::shapes::Plain;

macro_rules! ids {
    ($($id:ident),+) => {
        implement!([$($id),+]: Copy + Debug + Hash + Ord + Plain);
        $(const _: fn($id) -> usize = $id::index;)+
    };
}

ids!(SortId, CtorId, FunId, VarId, TermId, AssumptionId, LemmaId, StepId);
const _: [SortId; 2] = [SortId::BOOL, SortId::INT];
const _: [CtorId; 2] = [CtorId::TRUE, CtorId::FALSE];

implement!([Ctor, Variable, Function, Definition, Body]: Clone + Debug + Plain);
implement!([Sort, Head, Term, Statement]: Clone + Debug + Eq + Hash + Plain);
implement!([Op, Role, Equation]: Copy + Debug + Eq + Hash + Plain);
implement!([Statement]: From<Equation>);

open_struct!(Ctor { name: String, fields: Vec<SortId>, sort: SortId });
open_struct!(Variable { name: String, sort: SortId });
open_struct!(Term { head: Head, args: Vec<TermId>, sort: SortId });
open_struct!(Function {
    name: String,
    params: Vec<SortId>,
    result: SortId,
    role: Role,
    definition: Option<Definition>,
});
open_struct!(Definition {
    params: Vec<VarId>,
    decreasing: Option<usize>,
    body: Body,
    equations: Vec<Statement>,
});
open_struct!(Equation { left: TermId, right: TermId });
open_struct!(Statement { vars: Vec<VarId>, premises: Vec<Equation>, conclusion: Equation });

closed_keywords!(Op { Add, Sub, Neg, Mul, Div, Mod, Le, Lt, Eq, Not, And, Or, Ite, Apply });
closed_keywords!(Role { Defined, Synthesized, Unknown, Chosen });

closed_enum!(Sort {
    Int,
    Data { name: String, ctors: Vec<CtorId>, chosen: bool },
    Unknown(name: String),
    Function(params: Vec<SortId>, result: SortId),
});
closed_enum!(Head {
    Var(variable: VarId),
    Int(value: BigInt),
    Ctor(ctor: CtorId),
    Call(function: FunId),
    Partial(function: FunId),
    Op(op: Op),
});
closed_enum!(Body { Leaf(result: TermId), Match(on: TermId, cases: Vec<(Vec<VarId>, Body)>) });
