//! Printing in the `.eq` language.

use super::ascribe::{Context, Placed, Plan};
use super::{Item, Printer};
use crate::logic::{
    Body, Definition, Equation, FunId, FunSpelling, Head, Op, Sort, SortId, Statement, Term, VarId,
};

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

/// How an operator is written between its operands.
struct Infix {
    symbol: &'static str,
    level: Level,
    operands: [Level; 2],
}

fn infix(op: Op) -> Option<Infix> {
    use Level::{And, Comparison, Or, Prefix, Product, Sum};
    Some(match op {
        Op::Or => Infix { symbol: " || ", level: Or, operands: [And, Or] },
        Op::And => Infix { symbol: " && ", level: And, operands: [Comparison, And] },
        Op::Eq => Infix { symbol: " = ", level: Comparison, operands: [Sum, Sum] },
        Op::Le => Infix { symbol: " <= ", level: Comparison, operands: [Sum, Sum] },
        Op::Lt => Infix { symbol: " < ", level: Comparison, operands: [Sum, Sum] },
        Op::Add => Infix { symbol: " + ", level: Sum, operands: [Sum, Product] },
        Op::Sub => Infix { symbol: " - ", level: Sum, operands: [Sum, Product] },
        Op::Mul => Infix { symbol: " * ", level: Product, operands: [Product, Prefix] },
        Op::Div => Infix { symbol: " / ", level: Product, operands: [Product, Prefix] },
        Op::Mod => Infix { symbol: " % ", level: Product, operands: [Product, Prefix] },
        Op::Neg | Op::Not | Op::Ite | Op::Apply => return None,
    })
}

impl Printer<'_> {
    pub(super) fn eq_item(&mut self, item: Item) {
        match item {
            Item::Term(term) => self.eq_term(Placed::settled(term), Level::Open),
            Item::Statement(statement) => self.eq_statement(statement),
            Item::Sort(sort) => self.eq_sort(sort, Level::Open),
            Item::Definition(fun, definition) => self.eq_definition(fun, definition),
        }
    }

    fn eq_definition(&mut self, fun: FunId, definition: &Definition) {
        self.push("Let ");
        self.name(self.program.written_function(fun));
        self.eq_binders(&definition.params);
        self.push(" : ");
        self.eq_sort(self.program[fun].result, Level::Open);
        self.push(" = ");
        self.eq_body(&definition.body, Context::Settled);
    }

    fn eq_statement(&mut self, statement: &Statement) {
        if !statement.vars.is_empty() {
            self.push("forall");
            self.eq_binders(&statement.vars);
            self.push(". ");
        }
        for &premise in &statement.premises {
            self.eq_equation(premise, Level::Or);
            self.push(" => ");
        }
        self.eq_equation(statement.conclusion, Level::Open);
    }

    pub(super) fn eq_binders(&mut self, vars: &[VarId]) {
        for &var in vars {
            self.push(" (");
            self.variable(var);
            self.eq_annotation(self.program[var].sort);
        }
    }

    fn eq_annotation(&mut self, sort: SortId) {
        self.push(" : ");
        self.eq_sort(sort, Level::Open);
        self.push(")");
    }

    fn eq_equation(&mut self, Equation { left, right }: Equation, place: Level) {
        if let Some(formula) = right.as_bool().and_then(|value| self.formula(left, value)) {
            return self.eq_formula(&formula, place);
        }
        match right.as_bool() {
            Some(true) if self.program.head(left) != Head::Op(Op::Eq) => {
                self.eq_term(Placed::settled(left), place);
            }
            Some(false) => self.eq_negation(left, Level::Comparison),
            // Nothing follows a conclusion, so an `if` may run to its end.
            _ if place == Level::Open && self.program.head(right) == Head::Op(Op::Ite) => {
                let sides = self.place_sides([left, right]);
                self.eq_pair(" = ", [sides[0], sides[1]], [Level::Sum, Level::Open]);
            }
            _ => self.eq_sides(" = ", [left, right]),
        }
    }

    fn eq_sort(&mut self, sort: SortId, place: Level) {
        if self.elides() {
            return;
        }
        if let Sort::Function { params, result } = &self.program[sort] {
            return self.parenthesized(place > Level::Open, |printer| {
                for &param in params {
                    printer.eq_sort(param, Level::Application);
                    printer.push(" -> ");
                }
                printer.eq_sort(*result, Level::Application);
            });
        }
        let (name, args) = self.written_sort(sort);
        self.parenthesized(place > Level::Application && !args.is_empty(), |printer| {
            printer.push(name);
            for &arg in args {
                printer.push(" ");
                printer.eq_sort(arg, Level::Atom);
            }
        });
    }

    pub(super) fn parenthesized(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        self.push(if needed { "(" } else { "" });
        inner(self);
        self.push(if needed { ")" } else { "" });
    }

    fn eq_sides(&mut self, symbol: &str, sides: [Term; 2]) {
        let sides = self.place_sides(sides);
        self.eq_pair(symbol, [sides[0], sides[1]], [Level::Sum; 2]);
    }

    fn eq_pair(&mut self, symbol: &str, sides: [Placed; 2], levels: [Level; 2]) {
        self.eq_term(sides[0], levels[0]);
        self.push(symbol);
        self.eq_term(sides[1], levels[1]);
    }

    pub(super) fn eq_negation(&mut self, inner: Term, place: Level) {
        match (self.program.head(inner), self.program.args(inner)) {
            (Head::Op(Op::Eq), &[a, b]) => {
                self.parenthesized(place > Level::Comparison, |printer| {
                    printer.eq_sides(" != ", [a, b]);
                })
            }
            _ => self.eq_prefix("!", inner, place),
        }
    }

    fn eq_prefix(&mut self, symbol: &str, inner: Term, place: Level) {
        self.parenthesized(place > Level::Prefix, |printer| {
            printer.push(symbol);
            printer.eq_term(Placed::settled(inner), Level::Application);
        });
    }

    fn eq_call(&mut self, head: impl FnOnce(&mut Self), args: &[Placed], place: Level) {
        self.parenthesized(place > Level::Application && !args.is_empty(), |printer| {
            head(printer);
            for &arg in args {
                printer.push(" ");
                printer.eq_term(arg, Level::Atom);
            }
        });
    }

    /// Prints a term in a place that takes forms of level `place` or tighter.
    pub(super) fn eq_term(&mut self, placed: Placed, place: Level) {
        let term = placed.term;
        if self.elides() {
            return;
        }
        if let Some(formula) = self.formula(term, true) {
            return self.eq_formula(&formula, place);
        }
        if let Some(definition) = self.lifted(term) {
            return self.eq_lifted(definition, self.program.args(term), place);
        }
        let Plan { ascribed, args } = self.plan(placed);
        if !ascribed {
            return self.eq_form(term, &args, place);
        }
        self.push("(");
        self.eq_form(term, &args, Level::Open);
        self.eq_annotation(self.program.sort(term));
    }

    fn eq_lifted(&mut self, definition: &Definition, args: &[Term], place: Level) {
        let missing = definition.params.get(args.len()..).unwrap_or_default();
        let level = match &definition.body {
            // A match is closed by its `end`, but cannot be an argument.
            Body::Match(subject, _)
                if missing.is_empty() && self.program.sort(*subject) != SortId::BOOL =>
            {
                Level::Prefix
            }
            _ => Level::Open,
        };
        self.parenthesized(place > level, |printer| {
            printer.eq_with_arguments(&definition.params, args, |printer| {
                if !missing.is_empty() {
                    printer.push("fun");
                    printer.eq_binders(missing);
                    printer.push(" -> ");
                }
                printer.eq_body(&definition.body, Context::Open);
            });
        });
    }

    /// Runs `inner` with each parameter shown as its argument.
    pub(super) fn eq_with_arguments(
        &mut self,
        params: &[VarId],
        args: &[Term],
        inner: impl FnOnce(&mut Self),
    ) {
        let show = |printer: &mut Self, arg| printer.eq_term(Placed::open(arg), Level::Atom);
        let bound = params.iter().zip(args);
        let levels = bound.filter_map(|(&param, &arg)| Some((param, self.bare_level(arg)?)));
        let levels = levels.collect();
        self.with_arguments(params, args, show, |printer| {
            let outer = std::mem::replace(&mut printer.bare_levels, levels);
            inner(printer);
            printer.bare_levels = outer;
        });
    }

    /// How tightly a term binds, if as an argument it is in parentheses for that reason alone.
    fn bare_level(&mut self, term: Term) -> Option<Level> {
        let is_plain = self.lifted(term).is_none()
            && self.formula(term, true).is_none()
            && !self.plan(Placed::open(term)).ascribed;
        if !is_plain || self.program.args(term).is_empty() {
            return None;
        }
        Some(match (self.spelling(term), self.program.head(term)) {
            (Some(FunSpelling::Division(_) | FunSpelling::ByZero(_)), _) => Level::Product,
            (_, Head::Op(Op::Ite)) => Level::Open,
            (_, Head::Op(Op::Not)) => Level::Comparison,
            (_, Head::Op(Op::Neg)) => Level::Prefix,
            (_, Head::Op(op)) => infix(op).map_or(Level::Application, |infix| infix.level),
            _ => Level::Application,
        })
    }

    /// A variable, or the argument that it stands for.
    fn eq_variable(&mut self, var: VarId, place: Level) {
        let fits = self.bare_levels.get(&var).is_some_and(|&level| level >= place);
        let text = self.shown.get(&var).filter(|_| fits);
        match text.and_then(|text| text.strip_prefix('(')?.strip_suffix(')')).map(str::to_owned) {
            Some(bare) => self.push(&bare),
            None => self.variable(var),
        }
    }

    fn eq_body(&mut self, body: &Body, context: Context) {
        let (subject, arms) = match body {
            Body::Leaf(term) => return self.eq_term(Placed { term: *term, context }, Level::Open),
            Body::Match(subject, arms) => (*subject, arms),
        };
        if self.program.sort(subject) == SortId::BOOL {
            self.push("if ");
            self.eq_term(Placed::settled(subject), Level::Open);
            for (word, (_, arm)) in [" then ", " else "].into_iter().zip(arms) {
                self.push(word);
                self.eq_body(arm, context);
            }
            return;
        }
        self.push("match ");
        self.eq_term(Placed::open(subject), Level::Or);
        self.push(" with");
        let ctors = self.program.ctors_of(self.program.sort(subject));
        for (&ctor, (fields, arm)) in ctors.iter().zip(arms) {
            self.push(" | ");
            self.name(self.ctor_name(ctor));
            for &field in fields {
                self.push(" ");
                self.variable(field);
            }
            self.push(" -> ");
            self.eq_body(arm, context);
        }
        self.push(" end");
    }

    fn eq_form(&mut self, term: Term, args: &[Placed], place: Level) {
        let program = self.program;
        let head = match (self.spelling(term), args) {
            (Some(&FunSpelling::Division(op)), _) => Head::Op(op),
            (Some(&FunSpelling::ByZero(op)), &[dividend]) => {
                return self.parenthesized(place > Level::Product, |printer| {
                    printer.eq_term(dividend, Level::Product);
                    printer.push(if op == Op::Div { " / 0" } else { " % 0" });
                });
            }
            _ => program.head(term),
        };
        match (head, args) {
            (Head::Var(var), _) => self.eq_variable(var, place),
            (Head::Int(_), _) => {
                let digits = program.as_int(term).map(ToString::to_string).unwrap_or_default();
                self.parenthesized(digits.starts_with('-') && place > Level::Prefix, |p| {
                    p.push(&digits)
                });
            }
            (Head::Ctor(ctor), args) => self.eq_call(|p| p.name(p.ctor_name(ctor)), args, place),
            (Head::Call(fun) | Head::Partial(fun), args) => {
                self.eq_call(|p| p.name(p.function_name(fun, program.args(term))), args, place);
            }
            (Head::Op(Op::Apply), [head, args @ ..]) => {
                self.eq_call(|p| p.eq_term(*head, Level::Atom), args, place);
            }
            (Head::Op(Op::Neg), &[inner]) => self.eq_prefix("-", inner.term, place),
            (Head::Op(Op::Not), &[inner]) => self.eq_negation(inner.term, place),
            (Head::Op(op), args) => match (infix(op), args) {
                (Some(Infix { symbol, level, operands }), &[a, b]) => {
                    self.parenthesized(place > level, |p| p.eq_pair(symbol, [a, b], operands));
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
