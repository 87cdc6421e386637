//! A certificate's terms with binders again: what the reader lifted out of them is put back.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{Body, CtorId, FunId, Head, Op, Sort, SortId, TermId, VarId};
use num_bigint::BigInt;

use super::naming::terms_of;
use super::{Naming, Phrases, Written, text};
use crate::coq::dictionary::{Symbol, SymbolKind};
use crate::coq::script::Unsupported;

/// Text has no sharing, so a small term can stand for a huge one.
const MOST_NODES: usize = 20_000;
const MOST_DEPTH: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub node: Rc<Node>,
    pub sort: SortId,
    /// How many nodes it has when it is written out.
    size: usize,
}

#[derive(Debug)]
pub(super) enum Node {
    Variable(Variable),
    Bool(bool),
    Int(BigInt),
    /// A function or a constructor of the dictionary by its name there, with some arguments.
    Symbol(String, Symbol, Vec<Tree>),
    /// A function that the dictionary lacks and that is not written out, with all its arguments.
    Invented(FunId, Vec<Tree>),
    Op(Op, Vec<Tree>),
    Match(Tree, Vec<Arm>),
    Fun(Vec<Variable>, Tree),
    Forall(Vec<Variable>, Tree),
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub text: String,
    pub sort: SortId,
    pub is_logical: bool,
}

#[derive(Debug)]
pub(super) struct Arm {
    pub pattern: String,
    pub body: Tree,
}

impl Tree {
    pub(super) fn new(node: Node, sort: SortId) -> Tree {
        let below = match &node {
            Node::Variable(_) | Node::Bool(_) | Node::Int(_) => 0,
            Node::Symbol(_, _, args) | Node::Invented(_, args) | Node::Op(_, args) => {
                args.iter().map(|arg| arg.size).sum()
            }
            Node::Match(subject, arms) => {
                subject.size + arms.iter().map(|arm| arm.body.size).sum::<usize>()
            }
            Node::Fun(_, body) | Node::Forall(_, body) => body.size,
        };
        Tree { node: Rc::new(node), sort, size: below + 1 }
    }

    fn mentions(&self, variable: &Variable) -> bool {
        let any = |trees: &[Tree]| trees.iter().any(|tree| tree.mentions(variable));
        match &*self.node {
            Node::Variable(other) => other.text == variable.text,
            Node::Bool(_) | Node::Int(_) => false,
            Node::Symbol(_, _, args) | Node::Invented(_, args) | Node::Op(_, args) => any(args),
            Node::Match(subject, arms) => {
                subject.mentions(variable) || arms.iter().any(|arm| arm.body.mentions(variable))
            }
            Node::Fun(_, body) | Node::Forall(_, body) => body.mentions(variable),
        }
    }

    /// The operator at the root, with its arguments.
    pub(super) fn as_op(&self) -> Option<(Op, &[Tree])> {
        match &*self.node {
            Node::Op(op, args) => Some((*op, args)),
            _ => None,
        }
    }
}

impl From<Variable> for Tree {
    fn from(variable: Variable) -> Tree {
        let sort = variable.sort;
        Tree::new(Node::Variable(variable), sort)
    }
}

/// `f a`, for `fun x => f a x`. The query has a `lambda` for each partial application.
fn contracted(params: &[Variable], body: &Tree) -> Option<Node> {
    let Node::Symbol(name, symbol, args) = &*body.node else { return None };
    let (given, last) = args.split_at(args.len().checked_sub(params.len())?);
    let is_passed_on = |(param, arg): (&Variable, &Tree)| {
        matches!(&*arg.node, Node::Variable(it) if it.text == param.text)
            && !given.iter().any(|other| other.mentions(param))
    };
    (symbol.kind != SymbolKind::Decision && params.iter().zip(last).all(is_passed_on))
        .then(|| Node::Symbol(name.clone(), symbol.clone(), given.to_vec()))
}

/// What the variables of a body stand for. Outside every body, the naming says that.
pub(super) type Arguments = BTreeMap<VarId, Tree>;

/// Builds the trees of one phrase.
pub(super) struct Builder<'p> {
    phrases: &'p Phrases<'p>,
    naming: &'p Naming,
    taken: BTreeSet<String>,
    visited: usize,
    depth: usize,
}

impl<'p> Builder<'p> {
    pub(super) fn new(phrases: &'p Phrases<'p>, naming: &'p Naming) -> Self {
        Builder { phrases, naming, taken: phrases.taken(naming), visited: 0, depth: 0 }
    }

    pub(super) fn term(&mut self, id: TermId, arguments: Option<&Arguments>) -> Written<Tree> {
        let too_large = || Unsupported("a term that is too large to write".into());
        self.visited += 1;
        if self.visited > MOST_NODES || self.depth > MOST_DEPTH {
            return Err(too_large());
        }
        self.depth += 1;
        let tree = self.root(id, arguments);
        self.depth -= 1;
        Some(tree?).filter(|tree| tree.size <= MOST_NODES).ok_or_else(too_large)
    }

    fn root(&mut self, id: TermId, arguments: Option<&Arguments>) -> Written<Tree> {
        let certificate = self.phrases.certificate;
        let term = &certificate[id];
        let sort = term.sort;
        if let (None, Some(text)) = (arguments, self.naming.get_term(id)) {
            return Ok(Variable { text: text.into(), sort, is_logical: false }.into());
        }
        let skipped = usize::from(self.phrases.is_derivation(&term.head));
        let args = term.args.iter().skip(skipped).map(|&arg| self.term(arg, arguments));
        let args = args.collect::<Written<Vec<Tree>>>()?;
        let node = match term.head {
            Head::Var(var) => return Ok(self.variable(var, arguments)),
            Head::Int(ref value) => Node::Int(value.clone()),
            Head::Ctor(ctor) => return self.constructed(ctor, args),
            Head::Op(op) => Node::Op(op, args),
            Head::Call(fun) | Head::Partial(fun) => return self.applied(fun, args, sort),
        };
        Ok(Tree::new(node, sort))
    }

    fn variable(&self, var: VarId, arguments: Option<&Arguments>) -> Tree {
        if let Some(tree) = arguments.and_then(|arguments| arguments.get(&var)) {
            return tree.clone();
        }
        self.phrases.variable(var, self.naming).into()
    }

    fn constructed(&self, id: CtorId, fields: Vec<Tree>) -> Written<Tree> {
        let ctor = &self.phrases.certificate[id];
        let node = match ctor.sort {
            SortId::BOOL => Node::Bool(id == CtorId::TRUE),
            _ => Node::Symbol(ctor.name.clone(), self.phrases.symbol(&ctor.name)?.clone(), fields),
        };
        Ok(Tree::new(node, ctor.sort))
    }

    /// A function at some of its arguments, which gives this sort.
    pub(super) fn applied(&mut self, fun: FunId, args: Vec<Tree>, sort: SortId) -> Written<Tree> {
        let phrases = self.phrases;
        let function = &phrases.certificate[fun];
        if let Ok(symbol) = phrases.symbol(&function.name)
            && (symbol.kind != SymbolKind::Decision || args.len() == function.params.len())
        {
            return Ok(Tree::new(Node::Symbol(function.name.clone(), symbol.clone(), args), sort));
        }
        if let Some(missing @ [_, ..]) = function.params.get(args.len()..) {
            let params: Vec<Variable> = missing.iter().map(|&it| self.fresh("x", it)).collect();
            let all = args.into_iter().chain(params.iter().cloned().map(Tree::from)).collect();
            let body = self.applied(fun, all, function.result)?;
            let node = contracted(&params, &body).unwrap_or(Node::Fun(params, body));
            return Ok(Tree::new(node, sort));
        }
        if phrases.invented.contains_key(&fun) {
            return Ok(Tree::new(Node::Invented(fun, args), sort));
        }
        if let Some(quantifier) = phrases.quantifier(fun) {
            return self.quantified(quantifier, args);
        }
        match phrases.body(fun) {
            Some((params, body)) => self.body(body, &params.iter().copied().zip(args).collect()),
            None if phrases.is_witness(fun) => Err(Unsupported("a choice of a witness".into())),
            // What a selector gives on another constructor is open, so any value will do.
            None => self.any_value(sort, &mut Vec::new()),
        }
    }

    fn quantified(&mut self, quantifier: &Quantifier, args: Vec<Tree>) -> Written<Tree> {
        let mut arguments: Arguments = quantifier.params.iter().copied().zip(args).collect();
        let bound = self.bind(&quantifier.bound, &[quantifier.body], &mut arguments);
        let body = self.term(quantifier.body, Some(&arguments))?;
        Ok(Tree::new(Node::Forall(bound, body), SortId::BOOL))
    }

    pub(super) fn body(&mut self, body: &Body, arguments: &Arguments) -> Written<Tree> {
        let (subject, cases) = match body {
            Body::Leaf(term) => return self.term(*term, Some(arguments)),
            Body::Match(subject, cases) => (self.term(*subject, Some(arguments))?, cases),
        };
        if let (SortId::BOOL, [(_, then), (_, otherwise)]) = (subject.sort, &cases[..]) {
            let (then, otherwise) = (self.body(then, arguments)?, self.body(otherwise, arguments)?);
            let sort = then.sort;
            return Ok(Tree::new(Node::Op(Op::Ite, vec![subject, then, otherwise]), sort));
        }
        let mut arms = Vec::new();
        let mut sort = SortId::BOOL;
        for (&ctor, (fields, case)) in self.phrases.constructors(subject.sort).iter().zip(cases) {
            let mut arguments = arguments.clone();
            let fields = self.bind(fields, &terms_of(case), &mut arguments);
            let fields: Vec<String> = fields.into_iter().map(|field| field.text).collect();
            let symbol = self.phrases.symbol(&self.phrases.certificate[ctor].name)?;
            let (name, params) = text::head_and_count(&symbol.text);
            let body = self.body(case, &arguments)?;
            sort = body.sort;
            arms.push(Arm { pattern: text::construct(name, params, &fields), body });
        }
        Ok(Tree::new(Node::Match(subject, arms), sort))
    }

    /// New variables for these, which are used in `scope`.
    pub(super) fn bind(
        &mut self,
        vars: &[VarId],
        scope: &[TermId],
        arguments: &mut Arguments,
    ) -> Vec<Variable> {
        let mut bound = Vec::new();
        for &var in vars {
            let original = &self.phrases.certificate[var];
            let mut variable = self.fresh(&original.name, original.sort);
            variable.is_logical = self.phrases.stands_for_proposition(var, scope);
            arguments.insert(var, variable.clone().into());
            bound.push(variable);
        }
        bound
    }

    fn fresh(&mut self, wanted: &str, sort: SortId) -> Variable {
        Variable { text: text::fresh(wanted, &mut self.taken), sort, is_logical: false }
    }

    /// A closed value of a sort, in which the sorts `around` it do not occur again.
    fn any_value(&self, sort: SortId, around: &mut Vec<SortId>) -> Written<Tree> {
        let certificate = self.phrases.certificate;
        let none = || Unsupported("a value of a type that may be empty".into());
        match certificate[sort] {
            Sort::Int => return Ok(Tree::new(Node::Int(BigInt::ZERO), sort)),
            _ if around.contains(&sort) => return Err(none()),
            _ => around.push(sort),
        }
        let value = self.phrases.constructors(sort).iter().find_map(|&ctor| {
            let fields = certificate[ctor].fields.iter().map(|&it| self.any_value(it, around));
            self.constructed(ctor, fields.collect::<Written<_>>().ok()?).ok()
        });
        around.pop();
        value.ok_or_else(none)
    }
}
