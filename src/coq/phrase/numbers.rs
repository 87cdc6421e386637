//! Writing integers: in `nat` where they are all images of natural numbers, and else in `Z`.

use equicert_kernel::logic::Op;
use num_bigint::{BigInt, Sign};

use super::formulas::equality;
use super::text::call;
use super::tree::{Node, Tree};
use super::{Phrases, Written};
use crate::coq::script::Unsupported;

/// An integer by its constructors, since its notation needs an import.
pub(super) fn integer(value: &BigInt) -> String {
    match value.sign() {
        Sign::NoSign => "BinNums.Z0".into(),
        Sign::Plus => call("BinNums.Zpos", &[positive(value)]),
        Sign::Minus => call("BinNums.Zneg", &[positive(value)]),
    }
}

/// The absolute value of an integer other than zero, as a `positive`.
fn positive(value: &BigInt) -> String {
    let magnitude = value.magnitude();
    let mut text = "BinNums.xH".to_owned();
    for bit in (0..magnitude.bits().saturating_sub(1)).rev() {
        text = call(if magnitude.bit(bit) { "BinNums.xI" } else { "BinNums.xO" }, &[text]);
    }
    text
}

fn is_positive_literal(tree: &Tree) -> bool {
    matches!(&*tree.node, Node::Int(value) if value.sign() == Sign::Plus)
}

/// The terms that are added and those that are subtracted, in a sum.
#[derive(Default)]
struct Summands {
    added: Vec<Tree>,
    subtracted: Vec<Tree>,
}

impl Summands {
    fn include(&mut self, tree: &Tree, is_added: bool) {
        let opposite = |tree: &Tree| match &*tree.node {
            Node::Int(value) if value.sign() == Sign::Minus => {
                Some(Tree::new(Node::Int(-value), tree.sort))
            }
            _ => None,
        };
        if let Some(literal) = opposite(tree) {
            return self.include(&literal, !is_added);
        }
        match tree.as_op() {
            Some((Op::Neg, [inner])) => self.include(inner, !is_added),
            Some((op @ (Op::Add | Op::Sub), [left, right])) => {
                self.include(left, is_added);
                self.include(right, is_added == (op == Op::Add));
            }
            Some((Op::Mul, [left, right])) if opposite(left).is_some() => {
                let factors = opposite(left).into_iter().chain([right.clone()]).collect();
                self.include(&Tree::new(Node::Op(Op::Mul, factors), tree.sort), !is_added);
            }
            _ if is_added => self.added.push(tree.clone()),
            _ => self.subtracted.push(tree.clone()),
        }
    }
}

impl Phrases<'_> {
    /// Whether an integer can be written in `nat`.
    pub(super) fn is_natural(&self, tree: &Tree) -> bool {
        let all = |trees: &[Tree]| trees.iter().all(|tree| self.is_natural(tree));
        match &*tree.node {
            Node::Int(value) => value.sign() != Sign::Minus,
            Node::Invented(fun, _) => self.invented[fun].is_natural,
            Node::Op(Op::Add | Op::Mul, args) => all(args),
            Node::Op(Op::Div | Op::Mod, args) => all(args) && is_positive_literal(&args[1]),
            Node::Op(Op::Ite, args) => all(&args[1..]),
            Node::Match(_, arms) => arms.iter().all(|arm| self.is_natural(&arm.body)),
            _ => false,
        }
    }

    /// An integer of which `is_natural` holds, in `nat`.
    pub(super) fn natural(&self, tree: &Tree) -> Written {
        let (head, args) = match &*tree.node {
            Node::Int(value) => return Ok(format!("{value}%nat")),
            Node::Invented(fun, args) => return self.invented_call(*fun, args),
            Node::Match(subject, arms) => return self.matching(subject, arms, Self::natural),
            Node::Op(Op::Ite, args) => return self.conditional(args, Self::natural),
            Node::Op(Op::Add, args) => ("Init.Nat.add", args),
            Node::Op(Op::Mul, args) => ("Init.Nat.mul", args),
            Node::Op(Op::Div, args) => ("Init.Nat.div", args),
            Node::Op(Op::Mod, args) => ("Init.Nat.modulo", args),
            _ => return Err(Unsupported("an integer that may be negative".into())),
        };
        Ok(call(head, &[self.natural(&args[0])?, self.natural(&args[1])?]))
    }

    /// The sides of a comparison in `nat`, if they can be. What is subtracted changes sides.
    fn natural_sides(&self, left: &Tree, right: &Tree) -> Written<Option<[String; 2]>> {
        if self.is_natural(left) && self.is_natural(right) {
            return Ok(Some([self.natural(left)?, self.natural(right)?]));
        }
        let mut difference = Summands::default();
        difference.include(left, true);
        difference.include(right, false);
        let Summands { added, subtracted } = &difference;
        if !added.iter().chain(subtracted).all(|tree| self.is_natural(tree)) {
            return Ok(None);
        }
        Ok(Some([self.natural_sum(added)?, self.natural_sum(subtracted)?]))
    }

    fn natural_sum(&self, summands: &[Tree]) -> Written {
        let texts = summands.iter().map(|tree| self.natural(tree)).collect::<Written<Vec<_>>>()?;
        let nonzero = texts.into_iter().filter(|text| text != "0%nat");
        let sum = nonzero.reduce(|sum, next| call("Init.Nat.add", &[sum, next]));
        Ok(sum.unwrap_or_else(|| "0%nat".into()))
    }

    /// `=`, `<=` or `<` as a proposition.
    pub(super) fn integer_relation(&self, op: Op, left: &Tree, right: &Tree) -> Written {
        let (module, [left, right]) = match self.natural_sides(left, right)? {
            Some(sides) => ("Peano", sides),
            None => ("BinInt.Z", [self.value(left)?, self.value(right)?]),
        };
        Ok(match op {
            Op::Le => call(&format!("{module}.le"), &[left, right]),
            Op::Lt => call(&format!("{module}.lt"), &[left, right]),
            _ => equality(left, right),
        })
    }

    /// `=`, `<=` or `<` as a `bool`.
    pub(super) fn integer_test(&self, op: Op, left: &Tree, right: &Tree) -> Written {
        let (module, sides) = match self.natural_sides(left, right)? {
            Some(sides) => ("Init.Nat", sides),
            None => ("BinInt.Z", [self.value(left)?, self.value(right)?]),
        };
        let test = match op {
            Op::Le => "leb",
            Op::Lt => "ltb",
            _ => "eqb",
        };
        Ok(call(&format!("{module}.{test}"), &sides))
    }

    /// An operation in `Z`. The kernel's division is Euclidean, and Coq's rounds down.
    pub(super) fn arithmetic(&self, op: Op, args: &[Tree]) -> Written {
        let texts = self.values(args)?;
        let in_z = |name: &str, args: &[String]| call(&format!("BinInt.Z.{name}"), args);
        Ok(match (op, &texts[..]) {
            (Op::Div | Op::Mod, [dividend, divisor]) if !is_positive_literal(&args[1]) => {
                let sides = [dividend.clone(), in_z("abs", &texts[1..])];
                match op {
                    Op::Mod => in_z("modulo", &sides),
                    _ => in_z("mul", &[format!("(BinInt.Z.sgn {divisor})"), in_z("div", &sides)]),
                }
            }
            (Op::Div, _) => in_z("div", &texts),
            (Op::Mod, _) => in_z("modulo", &texts),
            (Op::Neg, _) => in_z("opp", &texts),
            (Op::Sub, _) => in_z("sub", &texts),
            (Op::Mul, _) => in_z("mul", &texts),
            _ => in_z("add", &texts),
        })
    }
}
