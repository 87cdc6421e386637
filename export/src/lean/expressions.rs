//! Terms in Lean's notation. Each literal has its type, so none is taken for a `Nat`.

use equicert_kernel::logic::Op;

use super::recursion::arguments;
use super::{Printer, library, quoted, word};
use crate::layout::{DEEPEST_INDENT, Doc, Level, fill, hang, lines, parenthesized, text};
use crate::script::{Arm, Binder, Builtin, Expr, Name, Node, runs};

impl Printer {
    /// The term, in parentheses if it binds more loosely than `allowed`.
    pub(super) fn expr(&mut self, expr: &Expr, allowed: Level) -> Doc {
        if !self.budget.enter() {
            return Doc::nil();
        }
        let (level, doc) = self.node(expr);
        self.budget.leave();
        if level > allowed { parenthesized(doc) } else { doc }
    }

    pub(super) fn binders(&mut self, binders: &[Binder]) -> Vec<Doc> {
        let print = |(names, sort): (String, &Expr)| {
            let names: Vec<String> = names.split(' ').map(quoted).collect();
            parenthesized(
                text(names.join(" ") + " : ").append(self.expr(sort, Level::Open).nest(2)),
            )
        };
        runs(binders).into_iter().map(print).collect()
    }

    /// The arguments that every mention of a name starts with.
    pub(super) fn parameters(&mut self, name: &Name) -> Vec<Doc> {
        let Some(needed) = self.dependencies.get(name) else { return Vec::new() };
        self.mentioned.extend(needed);
        let names = needed.iter().map(|&at| &self.variables[at].0);
        if names.clone().any(|other| other == name) {
            Vec::new()
        } else {
            names.map(word).collect()
        }
    }

    fn qualified(&self, name: &Name) -> String {
        self.owners
            .get(name)
            .map_or(quoted(name), |owner| format!("{}.{}", quoted(owner), quoted(name)))
    }

    fn indent(&self) -> isize {
        if self.budget.depth() > DEEPEST_INDENT { 0 } else { 2 }
    }

    fn node(&mut self, node: &Node) -> (Level, Doc) {
        // Nothing but unification would tell Lean what the `rfl` is about.
        if let Some([first, rest]) = arguments(Builtin::Trans, node)
            && let Some([_, equation]) = arguments(Builtin::Congr, first)
            && matches!(**equation, Node::Builtin(Builtin::Refl))
        {
            return self.node(rest);
        }
        if let Some(notation) = self.abbreviated(node) {
            return (Level::Atom, notation);
        }
        match node {
            Node::Name(name) => {
                let params = self.parameters(name);
                // A constructor's parameters are implicit.
                let explicit = !params.is_empty() && self.owners.contains_key(name);
                let head = format!("{}{}", if explicit { "@" } else { "" }, self.qualified(name));
                let level = if params.is_empty() { Level::Atom } else { Level::Application };
                (level, fill([text(head)].into_iter().chain(params)).nest(2))
            }
            Node::Inferred => (Level::Atom, text("_")),
            Node::Builtin(builtin) => {
                self.builtins.insert(*builtin);
                self.builtins.extend(builtin.needs());
                (Level::Atom, text(library::entry(*builtin).name))
            }
            Node::Int(value) => (Level::Atom, text(format!("({value} : Int)"))),
            Node::Apply(head, args) => {
                let start = self.expr(head, Level::Application);
                let (level, doc) = self.application(start, args);
                match **head {
                    // Without an expected type, which might suggest the wrong sides.
                    Node::Builtin(Builtin::Congr) => (Level::Atom, parenthesized(doc.append(" :"))),
                    _ => (level, doc),
                }
            }
            Node::Op(op, args) => self.operator(*op, args),
            Node::If(test, yes, no) => {
                let parts = [("bif ", test), ("then ", yes), ("else ", no)].map(|(word, part)| {
                    let level =
                        if matches!(**part, Node::If(..)) { Level::Open } else { Level::Arrow };
                    text(word).append(self.expr(part, level).nest(self.indent()))
                });
                (Level::Open, Doc::intersperse(parts, Doc::line()).group())
            }
            Node::Match(subject, arms, default) => {
                (Level::Open, self.matching(subject, arms, default.as_ref()))
            }
            Node::Lambda(binder, body) => {
                let start = text("fun ").append(fill(self.binders(std::slice::from_ref(binder))));
                (Level::Open, hang(start.append(" =>"), self.expr(body, Level::Open)))
            }
            Node::Connect(connective, left, right) => self.connect(*connective, left, right),
            Node::Forall(binders, body) | Node::Exists(binders, body) => {
                let word = if let Node::Forall(..) = node { "∀ " } else { "∃ " };
                let start = text(word).append(fill(self.binders(binders)).nest(4));
                (Level::Open, hang(start.append(","), self.expr(body, Level::Open)))
            }
            Node::Arrow(premise, rest) => {
                let premise = self.expr(premise, Level::Relation).append(" →");
                (Level::Arrow, fill([premise, self.expr(rest, Level::Arrow)]))
            }
            Node::Equal(left, right) => self.infix("=", Level::Relation, left, right),
            Node::AtMost(left, right) => self.infix("≤", Level::Relation, left, right),
            Node::Not(claim) => (Level::Arrow, text("¬ ").append(self.expr(claim, Level::Atom))),
        }
    }

    /// The node as `name(a, b)`, if it is a use of an abbreviation.
    fn abbreviated(&mut self, node: &Node) -> Option<Doc> {
        let (head, args) = match node {
            Node::Apply(head, args) => (&**head, &args[..]),
            _ => (node, &[][..]),
        };
        let Node::Name(name) = head else { return None };
        if !self.abbreviations.contains(name) {
            return None;
        }
        let mut all = self.parameters(name);
        all.extend(args.iter().map(|arg| self.expr(arg, Level::Atom)));
        Some(text(name).append(parenthesized(Doc::intersperse(all, ", "))))
    }

    fn application(&mut self, head: Doc, args: &[Expr]) -> (Level, Doc) {
        let indent = self.indent();
        let args = args.iter().map(|arg| self.expr(arg, Level::Atom));
        (Level::Application, fill([head].into_iter().chain(args)).nest(indent))
    }

    fn operator(&mut self, op: Op, args: &[Expr]) -> (Level, Doc) {
        let mut enclosed =
            |symbol, a, b| parenthesized(self.infix(symbol, Level::Relation, a, b).1.nest(2));
        let decided = |claim| (Level::Application, text("decide ").append(claim));
        match (op, args) {
            (Op::Le, [a, b]) => decided(enclosed("≤", a, b)),
            (Op::Lt, [a, b]) => decided(enclosed("<", a, b)),
            (Op::Eq, [a, b]) => decided(enclosed("=", a, b)),
            (Op::And, [a, b]) => (Level::Atom, enclosed("&&", a, b)),
            (Op::Or, [a, b]) => (Level::Atom, enclosed("||", a, b)),
            (Op::Add, [a, b]) => self.infix("+", Level::Sum, a, b),
            (Op::Sub, [a, b]) => self.infix("-", Level::Sum, a, b),
            (Op::Mul, [a, b]) => self.infix("*", Level::Product, a, b),
            (Op::Neg, [a]) => {
                (Level::Atom, parenthesized(text("-").append(self.expr(a, Level::Atom))))
            }
            _ => self.application(text("Bool.not"), args),
        }
    }

    fn infix(&mut self, symbol: &str, level: Level, left: &Expr, right: &Expr) -> (Level, Doc) {
        let (left_level, right_level) = level.operands();
        let left = self.expr(left, left_level).append(text(format!(" {symbol}")));
        (level, fill([left, self.expr(right, right_level)]))
    }

    /// The bars stand in one column, and all else to their right: Lean reads the layout.
    fn matching(&mut self, subject: &Expr, arms: &[Arm], default: Option<&Expr>) -> Doc {
        let mut cases = Vec::new();
        for arm in arms {
            let constructor = match &*arm.constructor {
                Node::Name(name) => text(self.qualified(name)),
                _ => self.expr(&arm.constructor, Level::Atom),
            };
            cases.push((
                fill([constructor].into_iter().chain(arm.fields.iter().map(word))),
                &arm.value,
            ));
        }
        cases.extend(default.map(|value| (text("_"), value)));
        // A match that took in the hypotheses on its subject would differ from the definition's.
        let keyword = if self.in_theorem { "match (generalizing := false) " } else { "match " };
        let start = text(keyword).append(self.expr(subject, Level::Arrow).nest(2)).append(" with");
        let cases = cases.into_iter().map(|(pattern, value)| {
            let level = if matches!(**value, Node::If(..)) { Level::Open } else { Level::Arrow };
            fill([text("| ").append(pattern).append(" =>"), self.expr(value, level)]).nest(4)
        });
        lines([start].into_iter().chain(cases))
    }
}
