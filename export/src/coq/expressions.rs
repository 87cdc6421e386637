//! Terms in Coq's notation, with only the parentheses they need.

use equicert_kernel::logic::Op;
use num_bigint::Sign;

use super::Printer;
use super::library::{self, Imports};
use crate::layout::{DEEPEST_INDENT, Doc, Level, fill, hang, text};
use crate::script::{Arm, Binder, Builtin, Expr, Node, runs};

impl Printer {
    /// The term, in parentheses if it binds more loosely than `allowed`.
    pub(super) fn expr(&mut self, expr: &Expr, allowed: Level) -> Doc {
        if !self.budget.enter() {
            return Doc::nil();
        }
        let (level, doc) = self.hosted_node(expr).unwrap_or_else(|| self.node(expr));
        self.budget.leave();
        if level > allowed { text("(").append(doc).append(")") } else { doc }
    }

    pub(super) fn binder(&mut self, names: &str, sort: &Expr, parenthesized: bool) -> Doc {
        let doc = text(format!("{names} : ")).append(self.expr(sort, Level::Open));
        if parenthesized { text("(").append(doc).append(")") } else { doc }
    }

    /// Neighbours of one sort share it. A single run needs no parentheses after `forall`.
    pub(super) fn binders(&mut self, binders: &[Binder], parenthesized: bool) -> Vec<Doc> {
        let runs = runs(binders);
        let parenthesized = parenthesized || runs.len() > 1;
        runs.iter().map(|(names, sort)| self.binder(names, sort, parenthesized)).collect()
    }

    fn indent(&self) -> isize {
        if self.budget.depth() > DEEPEST_INDENT { 0 } else { 2 }
    }

    fn builtin(&mut self, builtin: Builtin) -> &'static str {
        let entry = library::entry(builtin);
        self.builtins.insert(builtin);
        self.builtins.extend(builtin.needs());
        self.require(entry.imports);
        entry.name
    }

    fn node(&mut self, node: &Node) -> (Level, Doc) {
        match node {
            Node::Name(name) => (Level::Atom, text(name)),
            Node::Inferred => (Level::Atom, text("_")),
            Node::Builtin(builtin) => (Level::Atom, text(self.builtin(*builtin))),
            Node::Int(value) => {
                self.require(Imports::Integers);
                let level = if value.sign() == Sign::Minus { Level::Sum } else { Level::Atom };
                (level, text(value.to_string()))
            }
            Node::Apply(head, args) => {
                let head = self.expr(head, Level::Application);
                self.application(head, args)
            }
            Node::Op(op, args) => self.operator(*op, args),
            Node::If(test, yes, no) => {
                let parts = [("if ", test, Level::Arrow), ("then ", yes, Level::Arrow)];
                let parts = parts.into_iter().chain([("else ", no, Level::Open)]);
                let indent = self.indent();
                let parts = parts.map(|(word, part, level)| {
                    text(word).append(self.expr(part, level).nest(indent))
                });
                (Level::Open, Doc::intersperse(parts, Doc::line()).group())
            }
            Node::Match(subject, arms, default) => {
                (Level::Application, self.matching(subject, arms, default.as_ref()))
            }
            Node::Lambda((name, sort), body) => {
                let start = text("fun ").append(self.binder(name, sort, false)).append(" =>");
                (Level::Open, hang(start, self.expr(body, Level::Open)))
            }
            Node::Connect(connective, left, right) => self.connect(*connective, left, right),
            Node::Forall(binders, body) | Node::Exists(binders, body) => {
                let word = if let Node::Forall(..) = node { "forall " } else { "exists " };
                let start = text(word).append(fill(self.binders(binders, false)).nest(4));
                (Level::Open, hang(start.append(","), self.expr(body, Level::Open)))
            }
            Node::Arrow(premise, rest) => {
                let premise = self.expr(premise, Level::Relation).append(" ->");
                (Level::Arrow, fill([premise, self.expr(rest, Level::Arrow)]))
            }
            Node::Equal(left, right) => self.infix("=", Level::Relation, left, right),
            Node::AtMost(left, right) => self.infix("<=", Level::Relation, left, right),
            Node::Not(claim) => (Level::Arrow, text("~ ").append(self.expr(claim, Level::Atom))),
        }
    }

    pub(super) fn application(&mut self, head: Doc, args: &[Expr]) -> (Level, Doc) {
        let indent = self.indent();
        let args = args.iter().map(|arg| self.expr(arg, Level::Atom));
        (Level::Application, fill([head].into_iter().chain(args)).nest(indent))
    }

    fn operator(&mut self, op: Op, args: &[Expr]) -> (Level, Doc) {
        self.connectives |= matches!(op, Op::And | Op::Or);
        match (op, args) {
            (Op::Add, [a, b]) => self.infix("+", Level::Sum, a, b),
            (Op::Sub, [a, b]) => self.infix("-", Level::Sum, a, b),
            (Op::Mul, [a, b]) => self.infix("*", Level::Product, a, b),
            (Op::Le, [a, b]) => self.infix("<=?", Level::Relation, a, b),
            (Op::Lt, [a, b]) => self.infix("<?", Level::Relation, a, b),
            (Op::Eq, [a, b]) => self.infix("=?", Level::Relation, a, b),
            (Op::And, [a, b]) => self.infix("&&", Level::Product, a, b),
            (Op::Or, [a, b]) => self.infix("||", Level::Sum, a, b),
            (Op::And, []) => (Level::Atom, text("andb")),
            (Op::Or, []) => (Level::Atom, text("orb")),
            (Op::Not, []) => (Level::Atom, text("negb")),
            // Coq would read `- 1` as a literal, which is another term.
            (Op::Neg, [a]) if matches!(**a, Node::Int(_)) => self.application(text("Z.opp"), args),
            (Op::Neg, [a]) => (Level::Sum, text("- ").append(self.expr(a, Level::Application))),
            _ => self.application(text("negb"), args),
        }
    }

    fn infix(&mut self, symbol: &str, level: Level, left: &Expr, right: &Expr) -> (Level, Doc) {
        let (left_level, right_level) = level.operands();
        let left = self.expr(left, left_level).append(text(format!(" {symbol}")));
        (level, fill([left, self.expr(right, right_level)]))
    }

    fn matching(&mut self, subject: &Expr, arms: &[Arm], default: Option<&Expr>) -> Doc {
        let indent = self.indent();
        let mut cases = Vec::new();
        for arm in arms {
            let pattern = self.hosted_pattern(&arm.constructor, &arm.fields).unwrap_or_else(|| {
                let constructor = self.expr(&arm.constructor, Level::Atom);
                fill([constructor].into_iter().chain(arm.fields.iter().map(text)))
            });
            cases.push((pattern, &arm.value));
        }
        cases.extend(default.map(|value| (text("_"), value)));
        let cases = cases.into_iter().map(|(pattern, value)| {
            fill([pattern.append(" =>"), self.expr(value, Level::Open)]).nest(2 * indent)
        });
        let cases = Doc::intersperse(cases, Doc::line().append("| "));
        let start = text("match ").append(self.expr(subject, Level::Arrow).nest(indent));
        let cases = text("| ").flat_alt(Doc::nil()).append(cases);
        Doc::intersperse([start.append(" with"), cases, text("end")], Doc::line()).group()
    }
}
