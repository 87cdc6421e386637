//! Writing a tree as the proposition that a person would state.

use equicert_kernel::logic::{Op, Sort, SortId};

use super::text::{self, bare, call};
use super::tree::{Node, Tree, Variable};
use super::values::boolean;
use super::{Naming, Phrases, Written};

pub(super) fn negation(proposition: String) -> String {
    call("Logic.not", &[proposition])
}

pub(super) fn equality(left: String, right: String) -> String {
    call("@Logic.eq _", &[left, right])
}

impl Phrases<'_> {
    /// A `Bool` as a `Prop`, or a function into `Bool` as one into `Prop`.
    pub(super) fn logical(&self, tree: &Tree) -> Written {
        let Sort::Function(params, result) = &self.certificate[tree.sort] else {
            return self.claim(tree, true);
        };
        match &*tree.node {
            Node::Fun(params, body) => self.lambda(params, &self.logical(body)?),
            Node::Variable(variable) if variable.is_logical => Ok(variable.text.clone()),
            Node::Symbol(name, symbol, args) if self.only_logical(tree) => {
                self.application(name, &symbol.text, args)
            }
            _ => {
                let mut taken = self.taken(&Naming::default());
                taken.extend(text::identifiers(&self.value(tree)?).map(str::to_owned));
                let fresh = |&sort| Variable {
                    text: text::fresh("x", &mut taken),
                    sort,
                    is_logical: false,
                };
                let params: Vec<Variable> = params.iter().map(fresh).collect();
                let args = [tree.clone()].into_iter().chain(params.iter().cloned().map(Tree::from));
                let applied = Tree::new(Node::Op(Op::Apply, args.collect()), *result);
                self.lambda(&params, &self.logical(&applied)?)
            }
        }
    }

    /// That two trees are equal.
    pub(super) fn equation(&self, left: &Tree, right: &Tree) -> Written {
        match (&*left.node, &*right.node) {
            (_, &Node::Bool(truth)) => self.claim(left, truth),
            (&Node::Bool(truth), _) => self.claim(right, truth),
            _ if left.sort == SortId::INT => self.integer_relation(Op::Eq, left, right),
            _ if left.sort == SortId::BOOL
                && [left, right].iter().any(|it| self.only_logical(it)) =>
            {
                Ok(call("Logic.iff", &[self.claim(left, true)?, self.claim(right, true)?]))
            }
            _ => Ok(equality(self.write(left)?, self.write(right)?)),
        }
    }

    /// That a `Bool` has this value.
    pub(super) fn claim(&self, tree: &Tree, truth: bool) -> Written {
        if let Some(comparison) = self.library_comparison(tree, truth)? {
            return Ok(comparison);
        }
        let signed = |proposition| if truth { proposition } else { negation(proposition) };
        let holds = |tree| self.claim(tree, true);
        let branch = |phrases: &Self, tree: &Tree| phrases.claim(tree, truth);
        match (&*tree.node, tree.as_op()) {
            (&Node::Bool(value), _) => {
                Ok(if value == truth { "Logic.True" } else { "Logic.False" }.into())
            }
            (Node::Forall(bound, body), _) => self.quantification(bound, body, truth),
            (_, Some((Op::Not, [inner]))) => self.claim(inner, !truth),
            (_, Some((Op::And, [left, right]))) => {
                Ok(signed(call("Logic.and", &[holds(left)?, holds(right)?])))
            }
            (_, Some((Op::Or, [left, right]))) => self.disjunction(left, right).map(signed),
            (_, Some((Op::Eq, [left, right]))) => self.equation(left, right).map(signed),
            (_, Some((op @ (Op::Le | Op::Lt), [left, right]))) => match (op, truth) {
                (_, true) => self.integer_relation(op, left, right),
                (Op::Le, false) => self.integer_relation(Op::Lt, right, left),
                (_, false) => self.integer_relation(Op::Le, right, left),
            },
            _ if !self.only_logical(tree) => Ok(equality(self.value(tree)?, boolean(truth).into())),
            (_, Some((Op::Ite, [test, then, otherwise]))) if self.only_logical(test) => {
                let case = |outcome, body| -> Written {
                    Ok(format!("({} -> {})", self.claim(test, outcome)?, branch(self, body)?))
                };
                Ok(call("Logic.and", &[case(true, then)?, case(false, otherwise)?]))
            }
            (_, Some((Op::Ite, args))) => self.conditional(args, branch),
            (_, Some((_, args))) => self.variable_application(args).map(signed),
            (Node::Match(subject, arms), _) => self.matching(subject, arms, branch),
            (Node::Symbol(name, symbol, args), _) => {
                self.application(name, &symbol.text, args).map(signed)
            }
            (Node::Variable(variable), _) => Ok(signed(variable.text.clone())),
            _ => self.value(tree),
        }
    }

    /// The reader writes an implication as a disjunction with a negation.
    fn disjunction(&self, left: &Tree, right: &Tree) -> Written {
        let right = self.claim(right, true)?;
        Ok(match left.as_op() {
            Some((Op::Not, [premise])) => format!("({} -> {right})", self.claim(premise, true)?),
            _ => call("Logic.or", &[self.claim(left, true)?, right]),
        })
    }

    /// The reader writes `exists` as a negated `forall` over a negation.
    fn quantification(&self, bound: &[Variable], body: &Tree, truth: bool) -> Written {
        if let (false, Some((Op::Not, [property]))) = (truth, body.as_op()) {
            let mut text = self.claim(property, true)?;
            for variable in self.stated(bound, &text).into_iter().rev() {
                text = call("@Logic.ex _", &[self.lambda(&[variable], &text)?]);
            }
            return Ok(text);
        }
        let universal = self.universal(bound, self.claim(body, true)?)?;
        Ok(if truth { universal } else { negation(universal) })
    }

    pub(super) fn universal(&self, bound: &[Variable], body: String) -> Written {
        let bound = self.stated(bound, &body);
        if bound.is_empty() {
            return Ok(body);
        }
        Ok(format!("(forall {}, {})", self.binders(&bound)?, bare(&body)))
    }

    /// The variables other than derivations, which Coq has no type for and the body omits.
    fn stated(&self, bound: &[Variable], body: &str) -> Vec<Variable> {
        let is_stated = |variable: &&Variable| {
            self.sort(variable.sort).is_ok()
                || text::identifiers(body).any(|it| it == variable.text)
        };
        bound.iter().filter(is_stated).cloned().collect()
    }

    /// The order on `nat`, where the tree is the library's test for it.
    fn library_comparison(&self, tree: &Tree, truth: bool) -> Written<Option<String>> {
        let Node::Symbol(name, _, args) = &*tree.node else { return Ok(None) };
        let mut is_strict = match self.dictionary.full_names.get(name).map(String::as_str) {
            Some("Coq.Init.Nat.leb" | "Coq.Arith.PeanoNat.Nat.leb") => false,
            Some("Coq.Init.Nat.ltb" | "Coq.Arith.PeanoNat.Nat.ltb") => true,
            _ => return Ok(None),
        };
        let mut sides = self.values(args)?;
        // `a < b` is defined as `S a <= b`.
        if let (false, [lesser, _]) = (is_strict, &args[..])
            && let Node::Symbol(name, _, fields) = &*lesser.node
            && let [predecessor] = &fields[..]
            && self.constructors(lesser.sort).iter().any(|&it| self.certificate[it].name == *name)
        {
            sides[0] = self.value(predecessor)?;
            is_strict = true;
        }
        if !truth {
            sides.reverse();
        }
        Ok(Some(call(if is_strict == truth { "Peano.lt" } else { "Peano.le" }, &sides)))
    }
}
