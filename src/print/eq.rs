//! Printing in the `.eq` language.

use super::Printer;
use crate::logic::{Equation, Head, Op, Sort, SortId, Statement, Term};

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Open,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Application,
    Atom,
}

/// An infix operator's symbol and level, and the levels of its operands.
fn infix(op: Op) -> Option<(&'static str, Level, [Level; 2])> {
    use Level::*;
    Some(match op {
        Op::Or => (" || ", Or, [And, Or]),
        Op::And => (" && ", And, [Comparison, And]),
        Op::Eq => (" = ", Comparison, [Sum, Sum]),
        Op::Le => (" <= ", Comparison, [Sum, Sum]),
        Op::Lt => (" < ", Comparison, [Sum, Sum]),
        Op::Add => (" + ", Sum, [Sum, Product]),
        Op::Sub => (" - ", Sum, [Sum, Product]),
        Op::Mul => (" * ", Product, [Product, Prefix]),
        Op::Div => (" / ", Product, [Product, Prefix]),
        Op::Mod => (" % ", Product, [Product, Prefix]),
        Op::Neg | Op::Not | Op::Ite | Op::Apply => return None,
    })
}

impl Printer<'_> {
    pub(super) fn eq_statement(&mut self, statement: &Statement) {
        if !statement.vars.is_empty() {
            self.push("forall");
            for &var in &statement.vars {
                self.push(" (");
                self.variable(var);
                self.push(" : ");
                self.eq_sort(self.program[var].sort, false);
                self.push(")");
            }
            self.push(". ");
        }
        for &premise in &statement.premises {
            self.eq_equation(premise);
            self.push(" => ");
        }
        self.eq_equation(statement.conclusion);
    }

    fn eq_equation(&mut self, Equation { left, right }: Equation) {
        match right.as_bool() {
            Some(true) if self.program.head(left) != Head::Op(Op::Eq) => {
                self.eq_term(left, Level::Comparison);
            }
            Some(false) => self.eq_negation(left, Level::Comparison),
            _ => self.eq_pair(" = ", [left, right], [Level::Sum; 2]),
        }
    }

    fn eq_sort(&mut self, sort: SortId, nested: bool) {
        match &self.program[sort] {
            Sort::Int => self.push("Int"),
            Sort::Data { name, .. } | Sort::Unknown { name } => self.push(name),
            Sort::Function { .. } if self.elides() => {}
            Sort::Function { params, result } => self.parenthesized(nested, |printer| {
                for &param in params {
                    printer.eq_sort(param, true);
                    printer.push(" -> ");
                }
                printer.eq_sort(*result, true);
            }),
        }
    }

    fn parenthesized(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        self.push(if needed { "(" } else { "" });
        inner(self);
        self.push(if needed { ")" } else { "" });
    }

    fn eq_pair(&mut self, symbol: &str, sides: [Term; 2], levels: [Level; 2]) {
        self.eq_term(sides[0], levels[0]);
        self.push(symbol);
        self.eq_term(sides[1], levels[1]);
    }

    fn eq_negation(&mut self, inner: Term, place: Level) {
        match (self.program.head(inner), self.program.args(inner)) {
            (Head::Op(Op::Eq), &[a, b]) => {
                self.parenthesized(place > Level::Comparison, |printer| {
                    printer.eq_pair(" != ", [a, b], [Level::Sum; 2]);
                })
            }
            _ => self.eq_prefix("!", inner, place),
        }
    }

    fn eq_prefix(&mut self, symbol: &str, inner: Term, place: Level) {
        self.parenthesized(place > Level::Prefix, |printer| {
            printer.push(symbol);
            printer.eq_term(inner, Level::Atom);
        });
    }

    fn eq_call(&mut self, head: impl FnOnce(&mut Self), args: &[Term], place: Level) {
        self.parenthesized(place > Level::Application && !args.is_empty(), |printer| {
            head(printer);
            for &arg in args {
                printer.push(" ");
                printer.eq_term(arg, Level::Atom);
            }
        });
    }

    /// Prints a term in a place that takes forms of level `place` or tighter.
    pub(super) fn eq_term(&mut self, term: Term, place: Level) {
        let program = self.program;
        if self.elides() {
            return;
        }
        match (program.head(term), program.args(term)) {
            (Head::Var(var), _) => self.variable(var),
            (Head::Int(_), _) => {
                let digits = program.as_int(term).map(ToString::to_string).unwrap_or_default();
                self.parenthesized(digits.starts_with('-') && place > Level::Prefix, |p| {
                    p.push(&digits)
                });
            }
            (Head::Ctor(ctor), args) => self.eq_call(|p| p.name(&program[ctor].name), args, place),
            (Head::Call(fun) | Head::Partial(fun), args) => {
                self.eq_call(|p| p.name(&program[fun].name), args, place);
            }
            (Head::Op(Op::Apply), [head, args @ ..]) => {
                self.eq_call(|p| p.eq_term(*head, Level::Atom), args, place);
            }
            (Head::Op(Op::Neg), &[inner]) => self.eq_prefix("-", inner, place),
            (Head::Op(Op::Not), &[inner]) => self.eq_negation(inner, place),
            (Head::Op(op), args) => match (infix(op), args) {
                (Some((symbol, level, levels)), &[a, b]) => {
                    self.parenthesized(place > level, |p| p.eq_pair(symbol, [a, b], levels));
                }
                _ => self.parenthesized(place > Level::Open, |printer| {
                    for (word, &arg) in ["if ", " then ", " else "].into_iter().zip(args) {
                        printer.push(word);
                        printer.eq_term(arg, Level::Open);
                    }
                }),
            },
        }
    }
}
