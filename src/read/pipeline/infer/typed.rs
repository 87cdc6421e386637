//! The typed, still polymorphic tree, with every name resolved.

use std::ops::Range;

use dashu_int::IBig;

use super::types::{SortIx, Ty, Types, Tys};
use crate::logic::id;
use crate::read::pipeline::remark::Remark;
use crate::read::position::Pos;
use crate::read::surface::{Binding, Builtin, Name};

id!(
    /// A declared constructor.
    CtorIx
);
id!(
    /// A declared or defined function.
    FunIx
);

/// One problem's declarations. The first two sorts are `Bool` and `Int`.
#[derive(Default)]
pub(in crate::read) struct Module<'a> {
    pub types: Types<'a>,
    pub sorts: Vec<SortDecl<'a>>,
    pub ctors: Vec<CtorDecl<'a>>,
    pub functions: Vec<FunDecl<'a>>,
    pub assertions: Vec<Claim<'a>>,
    pub goals: Vec<Claim<'a>>,
    /// What the query says and these claims do not. While there is any, a counterexample shows
    /// nothing.
    pub left_out: Vec<Remark>,
    pub warnings: Vec<Remark>,
    /// The steps that inference took.
    pub work: usize,
}

pub(in crate::read) struct SortDecl<'a> {
    pub name: Name<'a>,
    pub vars: Tys,
    /// The sort applied to its own variables.
    pub ty: Ty,
    /// Places in [`Module::ctors`]; none unless this is a datatype.
    pub ctors: Range<usize>,
}

pub(in crate::read) struct CtorDecl<'a> {
    pub name: &'a str,
    pub sort: SortIx,
    pub fields: Tys,
    pub selectors: Vec<Option<&'a str>>,
}

pub(in crate::read) struct FunDecl<'a> {
    pub name: Name<'a>,
    pub vars: Tys,
    pub params: Vec<Local<'a>>,
    pub result: Ty,
    pub body: Option<Expr<'a>>,
    pub form: FunForm,
}

/// How a function was introduced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum FunForm {
    Plain,
    /// Its body may call it, so its equation may have no solution.
    Recursive,
    /// It only names the goal.
    Conjecture,
}

pub(in crate::read) struct Claim<'a> {
    pub name: Option<&'a str>,
    pub vars: Tys,
    pub formula: Expr<'a>,
    /// The polymorphic functions it calls, with their type arguments.
    pub uses: Vec<(FunIx, Tys)>,
}

#[derive(Clone, Copy)]
pub(in crate::read) struct Local<'a> {
    pub name: &'a str,
    pub ty: Ty,
}

#[derive(Clone)]
pub(in crate::read) enum Pattern<'a> {
    /// Binds the next local. A wildcard is called `_`.
    Bind(&'a str),
    Ctor(CtorIx, Vec<Pattern<'a>>),
}

#[derive(Clone)]
pub(in crate::read) struct Expr<'a> {
    pub at: Pos,
    pub kind: Kind<'a>,
}

#[derive(Clone)]
pub(in crate::read) enum Kind<'a> {
    Int(IBig),
    /// A local, counted from the outermost one.
    Local(usize),
    /// Perhaps with too few arguments. A call within a group whose types were inferred together
    /// has no type arguments: it is at the caller's.
    Call(FunIx, Tys, Vec<Expr<'a>>),
    Ctor(CtorIx, Ty, Vec<Expr<'a>>),
    Select(CtorIx, usize, Box<Expr<'a>>),
    Test(CtorIx, Box<Expr<'a>>),
    Builtin(Builtin, Vec<Expr<'a>>),
    /// The function, then its arguments.
    Apply(Vec<Expr<'a>>),
    Let(Vec<Expr<'a>>, Box<Expr<'a>>),
    /// The arms cover every case.
    Match(Vec<Expr<'a>>, Vec<(Vec<Pattern<'a>>, Expr<'a>)>),
    Bind(Binding, Vec<Local<'a>>, Box<Expr<'a>>),
}

impl Module<'_> {
    /// The position of a constructor in its datatype.
    pub(in crate::read) fn rank(&self, ctor: CtorIx) -> usize {
        ctor.index() - self.sorts[self.ctors[ctor.index()].sort.index()].ctors.start
    }
}
