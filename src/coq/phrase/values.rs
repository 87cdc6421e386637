//! Writing a tree as a value, in which a `Bool` is a `bool`.

use equicert_kernel::logic::{Body, Head, Op, Sort, SortId};

use super::text::{bare, call};
use super::tree::{Arm, Node, Tree, Variable};
use super::{NAT, Phrases, Written};
use crate::coq::dictionary::SymbolKind;
use crate::coq::script::Unsupported;

const TRUE: &str = "Datatypes.true";
const FALSE: &str = "Datatypes.false";

pub(super) fn boolean(value: bool) -> &'static str {
    if value { TRUE } else { FALSE }
}

impl Phrases<'_> {
    /// The tree as a value, or as a proposition if it has no other form.
    pub(super) fn write(&self, tree: &Tree) -> Written {
        if self.only_logical(tree) { self.logical(tree) } else { self.value(tree) }
    }

    /// Whether the tree is a `Prop` or a function into `Prop` that no `bool` stands for.
    pub(super) fn only_logical(&self, tree: &Tree) -> bool {
        let any = |trees: &[Tree]| trees.iter().any(|tree| self.only_logical(tree));
        match &*tree.node {
            Node::Variable(variable) => variable.is_logical,
            Node::Bool(_) | Node::Int(_) | Node::Invented(..) => false,
            Node::Symbol(_, symbol, _) => {
                !matches!(symbol.kind, SymbolKind::Value | SymbolKind::Decision)
            }
            Node::Op(Op::Eq, args) => {
                let sort = args[0].sort;
                any(args) || self.equality_test(sort).or(self.equality_decision(sort)).is_none()
            }
            Node::Op(Op::Apply, args) => any(&args[..1]),
            Node::Op(Op::Ite, args) if tree.sort != SortId::BOOL => any(&args[1..]),
            Node::Op(_, args) => any(args),
            Node::Match(_, arms) => arms.iter().any(|arm| self.only_logical(&arm.body)),
            Node::Fun(_, body) => self.only_logical(body),
            Node::Forall(..) => true,
        }
    }

    fn equality_test(&self, sort: SortId) -> Option<&str> {
        let name = match &self.certificate[sort] {
            Sort::Int => return Some("BinInt.Z.eqb"),
            Sort::Data { name, .. } | Sort::Unknown(name) => name,
            Sort::Function(..) => return None,
        };
        match self.dictionary.equality_tests.get(name) {
            Some(test) => Some(test),
            None if sort == SortId::BOOL => {
                Some("(fun a b : Datatypes.bool => if a then b else Datatypes.negb b)")
            }
            None => self.is_library_sort(sort, NAT).then_some("Init.Nat.eqb"),
        }
    }

    /// A function of the user's that decides equality by a `sumbool`.
    fn equality_decision(&self, sort: SortId) -> Option<&str> {
        let certificate = self.certificate;
        certificate.function_groups().iter().flatten().find_map(|&fun| {
            let (params, Body::Leaf(body)) = self.body(fun)? else { return None };
            let symbol = self.symbol(&certificate[fun].name).ok()?;
            let sides = certificate[*body].args.iter().map(|&arg| certificate[arg].head.clone());
            let decides = symbol.kind == SymbolKind::Decision
                && certificate[fun].params == [sort, sort]
                && certificate[*body].head == Head::Op(Op::Eq)
                && sides.eq(params.iter().copied().map(Head::Var));
            decides.then_some(symbol.text.as_str())
        })
    }

    /// The `sumbool` that a tree stands for, if it is one.
    fn decision(&self, tree: &Tree) -> Written<Option<String>> {
        Ok(match &*tree.node {
            Node::Symbol(name, symbol, args) if symbol.kind == SymbolKind::Decision => {
                Some(self.application(name, &symbol.text, args)?)
            }
            Node::Op(Op::Eq, sides) => match self.equality_decision(sides[0].sort) {
                Some(decision) => Some(call(decision, &self.values(sides)?)),
                None => None,
            },
            _ => None,
        })
    }

    pub(super) fn value(&self, tree: &Tree) -> Written {
        if self.only_logical(tree) {
            return Err(undecided());
        }
        if let Some(decision) = self.decision(tree)? {
            return Ok(format!("(if {decision} then {TRUE} else {FALSE})"));
        }
        match &*tree.node {
            Node::Variable(variable) => Ok(variable.text.clone()),
            Node::Bool(value) => Ok(boolean(*value).into()),
            Node::Int(value) => Ok(super::numbers::integer(value)),
            Node::Symbol(name, symbol, args) => self.application(name, &symbol.text, args),
            Node::Invented(fun, args) => self.invented_value(*fun, args),
            Node::Op(op, args) => self.operation(*op, args),
            Node::Match(subject, arms) => self.matching(subject, arms, Self::value),
            Node::Fun(params, body) => self.lambda(params, &self.value(body)?),
            Node::Forall(..) => Err(undecided()),
        }
    }

    pub(super) fn values(&self, trees: &[Tree]) -> Written<Vec<String>> {
        trees.iter().map(|tree| self.value(tree)).collect()
    }

    /// A symbol of the dictionary at its arguments, each in the form that it takes.
    pub(super) fn application(&self, name: &str, head: &str, args: &[Tree]) -> Written {
        let symbol = self.symbol(name)?;
        let skipped = usize::from(symbol.kind == SymbolKind::Derivation);
        let mut texts = Vec::new();
        for (position, arg) in args.iter().enumerate() {
            let is_logical = self.takes_logical(name, position + skipped);
            texts.push(if is_logical { self.logical(arg)? } else { self.write(arg)? });
        }
        Ok(call(head, &texts))
    }

    fn operation(&self, op: Op, args: &[Tree]) -> Written {
        let head = match (op, args) {
            (Op::Not, _) => "Datatypes.negb",
            (Op::And, _) => "Datatypes.andb",
            (Op::Or, _) => "Datatypes.orb",
            (Op::Ite, _) => return self.conditional(args, Self::value),
            (Op::Apply, _) => return self.variable_application(args),
            (Op::Eq | Op::Le | Op::Lt, [left, right]) if left.sort == SortId::INT => {
                return self.integer_test(op, left, right);
            }
            (Op::Eq, [left, _]) => self.equality_test(left.sort).ok_or_else(undecided)?,
            _ => return self.arithmetic(op, args),
        };
        Ok(call(head, &self.values(args)?))
    }

    /// A function that is itself a term, at its arguments.
    pub(super) fn variable_application(&self, terms: &[Tree]) -> Written {
        let texts = terms.iter().map(|term| self.write(term)).collect::<Written<Vec<_>>>()?;
        Ok(call(&texts[0], &texts[1..]))
    }

    /// What can stand after `if`: a `bool` or a `sumbool`.
    fn condition(&self, tree: &Tree) -> Written {
        self.decision(tree)?.map_or_else(|| self.value(tree), Ok)
    }

    /// `if`, from its three arguments.
    pub(super) fn conditional(
        &self,
        args: &[Tree],
        branch: impl Fn(&Self, &Tree) -> Written,
    ) -> Written {
        let (then, otherwise) = (branch(self, &args[1])?, branch(self, &args[2])?);
        Ok(format!("(if {} then {then} else {otherwise})", self.condition(&args[0])?))
    }

    pub(super) fn matching(
        &self,
        subject: &Tree,
        arms: &[Arm],
        branch: impl Fn(&Self, &Tree) -> Written,
    ) -> Written {
        let mut text = format!("(match {} with", self.value(subject)?);
        for Arm { pattern, body } in arms {
            text += &format!(" | {} => {}", bare(pattern), bare(&branch(self, body)?));
        }
        Ok(text + " end)")
    }

    pub(super) fn lambda(&self, params: &[Variable], body: &str) -> Written {
        Ok(format!("(fun {} => {})", self.binders(params)?, bare(body)))
    }

    pub(super) fn binders(&self, variables: &[Variable]) -> Written {
        let mut binders = Vec::new();
        for Variable { text, sort, is_logical } in variables {
            binders.push(format!("({text} : {})", bare(&self.type_of(*sort, *is_logical)?)));
        }
        Ok(binders.join(" "))
    }

    /// The type of a sort, with `Prop` for its last `Bool` if it is logical.
    pub(super) fn type_of(&self, sort: SortId, is_logical: bool) -> Written {
        match &self.certificate[sort] {
            Sort::Int => Ok("BinNums.Z".into()),
            _ if sort == SortId::BOOL => {
                Ok(if is_logical { "Prop" } else { "Datatypes.bool" }.into())
            }
            Sort::Data { name, .. } | Sort::Unknown(name) => {
                let text = self.dictionary.sorts.get(name).cloned();
                text.ok_or_else(|| Unsupported(format!("the sort {name}, which Coq lacks")))
            }
            Sort::Function(params, result) => {
                let params = params.iter().map(|&param| self.type_of(param, false));
                let types = params.chain([self.type_of(*result, is_logical)]);
                Ok(format!("({})", types.collect::<Written<Vec<_>>>()?.join(" -> ")))
            }
        }
    }
}

fn undecided() -> Unsupported {
    Unsupported("a test of a proposition that no function decides".into())
}
