//! Hash-consed terms.

use std::hash::BuildHasher;

use dashu_int::IBig;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{CtorId, FunId, Program, Sort, SortId, VarId, id};
use crate::meter::watch::tick;

id!(
    /// A term. Equal terms have equal ids, and a term's arguments have smaller ids than it has.
    Term
);
id!(
    /// An integer literal.
    IntId
);

impl Term {
    pub(crate) const TRUE: Term = Term::new(0);
    pub(crate) const FALSE: Term = Term::new(1);

    pub(crate) fn from_bool(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }

    pub(crate) fn as_bool(self) -> Option<bool> {
        (self <= Term::FALSE).then_some(self == Term::TRUE)
    }
}

/// A short list of terms.
pub(crate) type Args = SmallVec<[Term; 4]>;

/// The operators of the certificate format. All but `Neg`, `Not`, `Ite` and `Apply` are binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Op {
    Add,
    Sub,
    Neg,
    Mul,
    Div,
    Mod,
    Le,
    Lt,
    Eq,
    Not,
    And,
    Or,
    Ite,
    Apply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Head {
    Var(VarId),
    Int(IntId),
    Ctor(CtorId),
    Op(Op),
    /// A function with fewer than all its arguments.
    Partial(FunId),
    Call(FunId),
}

#[derive(Clone)]
struct Node {
    head: Head,
    args: Args,
    sort: SortId,
    size: u32,
    depth: u32,
    /// One bit for each variable in the term, by its id modulo 64.
    variables: u64,
}

#[derive(Clone, Default)]
pub(super) struct Terms {
    nodes: Vec<Node>,
    table: HashTable<Term>,
    ints: Vec<IBig>,
    int_ids: FxHashMap<IBig, IntId>,
}

pub(super) fn variable_bit(var: VarId) -> u64 {
    1 << (var.index() % u64::BITS as usize)
}

impl Program {
    /// The term with this root and these arguments, which the caller has made well sorted.
    pub(crate) fn make(&mut self, head: Head, args: &[Term]) -> Term {
        tick();
        let hash = FxBuildHasher.hash_one((head, args));
        let nodes = &self.terms.nodes;
        let same = |term: &Term| {
            let node = &nodes[term.index()];
            node.head == head && node.args.as_slice() == args
        };
        if let Some(&term) = self.terms.table.find(hash, same) {
            return term;
        }
        let sort = self.result_sort(head, args);
        let variables = if let Head::Var(var) = head { variable_bit(var) } else { 0 };
        let mut node = Node { head, args: args.into(), sort, size: 1, depth: 1, variables };
        let Terms { nodes, table, .. } = &mut self.terms;
        for arg in args {
            let arg = &nodes[arg.index()];
            node.size = node.size.saturating_add(arg.size);
            node.depth = node.depth.max(arg.depth + 1);
            node.variables |= arg.variables;
        }
        let term = Term::new(nodes.len());
        nodes.push(node);
        table.insert_unique(hash, term, |term| {
            let node = &nodes[term.index()];
            FxBuildHasher.hash_one((node.head, node.args.as_slice()))
        });
        term
    }

    fn result_sort(&mut self, head: Head, args: &[Term]) -> SortId {
        match head {
            Head::Var(var) => self[var].sort,
            Head::Ctor(ctor) => self[ctor].sort,
            Head::Call(fun) => self[fun].result,
            Head::Partial(fun) => {
                self.function_sort(self[fun].params[args.len()..].to_vec(), self[fun].result)
            }
            Head::Op(Op::Le | Op::Lt | Op::Eq | Op::Not | Op::And | Op::Or) => SortId::BOOL,
            Head::Op(Op::Ite) => self.sort(args[1]),
            Head::Op(Op::Apply) => match self[self.sort(args[0])] {
                Sort::Function { result, .. } => result,
                _ => self.sort(args[0]),
            },
            Head::Int(_) | Head::Op(_) => SortId::INT,
        }
    }

    pub(crate) fn var(&mut self, var: VarId) -> Term {
        self.make(Head::Var(var), &[])
    }

    pub(crate) fn vars(&mut self, vars: &[VarId]) -> Args {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    pub(crate) fn int(&mut self, value: impl Into<IBig>) -> Term {
        let Terms { ints, int_ids, .. } = &mut self.terms;
        let id = *int_ids.entry(value.into()).or_insert_with_key(|value| {
            ints.push(value.clone());
            IntId::new(ints.len() - 1)
        });
        self.make(Head::Int(id), &[])
    }

    pub(crate) fn ctor(&mut self, ctor: CtorId, fields: &[Term]) -> Term {
        self.make(Head::Ctor(ctor), fields)
    }

    /// A constructor over variables.
    pub(crate) fn pattern(&mut self, ctor: CtorId, fields: &[VarId]) -> Term {
        let fields = self.vars(fields);
        self.ctor(ctor, &fields)
    }

    pub(crate) fn call(&mut self, fun: FunId, args: &[Term]) -> Term {
        self.make(Head::Call(fun), args)
    }

    pub(crate) fn op(&mut self, op: Op, args: &[Term]) -> Term {
        self.make(Head::Op(op), args)
    }

    pub(crate) fn head(&self, term: Term) -> Head {
        self.terms.nodes[term.index()].head
    }

    pub(crate) fn args(&self, term: Term) -> &[Term] {
        tick();
        &self.terms.nodes[term.index()].args
    }

    /// The arguments as a copy, for use while new terms are built.
    pub(crate) fn args_owned(&self, term: Term) -> Args {
        Args::from_slice(self.args(term))
    }

    pub(crate) fn sort(&self, term: Term) -> SortId {
        self.terms.nodes[term.index()].sort
    }

    /// The number of nodes of the term as a tree, saturating.
    pub(crate) fn size(&self, term: Term) -> u32 {
        self.terms.nodes[term.index()].size
    }

    pub(crate) fn depth(&self, term: Term) -> u32 {
        self.terms.nodes[term.index()].depth
    }

    pub(super) fn variable_bits(&self, term: Term) -> u64 {
        self.terms.nodes[term.index()].variables
    }

    pub(crate) fn is_closed(&self, term: Term) -> bool {
        self.variable_bits(term) == 0
    }

    /// About how much memory the terms take.
    pub(crate) fn bytes(&self) -> usize {
        self.terms.nodes.capacity() * size_of::<Node>() + self.terms.table.allocation_size()
    }

    /// How many terms have been built.
    pub(crate) fn term_count(&self) -> usize {
        self.terms.nodes.len()
    }

    pub(crate) fn as_var(&self, term: Term) -> Option<VarId> {
        if let Head::Var(var) = self.head(term) { Some(var) } else { None }
    }

    pub(crate) fn as_ctor(&self, term: Term) -> Option<CtorId> {
        if let Head::Ctor(ctor) = self.head(term) { Some(ctor) } else { None }
    }

    pub(crate) fn as_call(&self, term: Term) -> Option<FunId> {
        if let Head::Call(fun) = self.head(term) { Some(fun) } else { None }
    }

    pub(crate) fn integer(&self, id: IntId) -> &IBig {
        &self.terms.ints[id.index()]
    }

    pub(crate) fn as_int(&self, term: Term) -> Option<&IBig> {
        if let Head::Int(id) = self.head(term) { Some(&self.terms.ints[id.index()]) } else { None }
    }
}
