//! Readable text. It is bounded in length and safe to put on a terminal, whatever the names are.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;

use crate::certificate::Certificate;
use crate::logic::*;

/// Text is cut off after about this many bytes.
const WIDTH: usize = 2_000;

/// Names that are quoted, so that none can pass for something built in.
const RESERVED: &str = "Int Bool true false forall if then else not div mod match with end Let";

/// A name or note of a certificate, with unprintable characters escaped and a long tail cut off.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if shown.len() >= WIDTH {
            return shown + "...";
        }
        match character {
            '\'' | '"' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

impl Certificate {
    /// A sort, such as `(Int -> List)`.
    pub fn show_sort(&self, sort: SortId) -> String {
        Printer::new(self).print(|printer| printer.sort(sort))
    }

    /// A term, such as `h + sum (rev t)`.
    pub fn show_term(&self, term: TermId) -> String {
        Printer::new(self).print(|printer| printer.term(term))
    }

    /// An equation, such as `rev (rev xs) = xs`.
    pub fn show_equation(&self, equation: Equation) -> String {
        self.show_statement(&equation.into())
    }

    /// A statement, such as `forall (x : Int). 0 < x => 0 <= x`. `p = true` is shown as `p`.
    pub fn show_statement(&self, statement: &Statement) -> String {
        Printer::new(self).print(|printer| printer.statement(statement))
    }

    /// A function's definition on one line, or its signature if it has none.
    pub fn show_definition(&self, function: FunId) -> String {
        Printer::new(self).print(|printer| printer.definition(function))
    }

    /// Terms in which a name means the same thing throughout.
    pub(crate) fn show_terms<const N: usize>(&self, terms: [TermId; N]) -> [String; N] {
        let mut printer = Printer::new(self);
        terms.map(|term| printer.print(|printer| printer.term(term)))
    }

    pub(crate) fn show_polynomial(&self, monomials: &BTreeMap<Vec<TermId>, BigInt>) -> String {
        Printer::new(self).print(|printer| {
            for (position, (atoms, coefficient)) in monomials.iter().enumerate() {
                printer.text(if position == 0 { "" } else { " + " })?;
                printer.text(&coefficient.to_string())?;
                atoms.iter().try_for_each(|&atom| printer.text(" * ")?.operand(atom).map(drop))?;
            }
            printer.text(if monomials.is_empty() { "0" } else { "" })
        })
    }
}

/// What the certificate establishes and what that rests on, as indented lines.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let goal = &self.goal;
        let verdict = if self.counterexample.is_some() { "refuted" } else { "proved" };
        let statement = self.show_statement(&goal.statement);
        writeln!(f, "  {verdict} {}: {statement}", printable(&goal.name))?;
        for (&var, &value) in goal.statement.vars.iter().zip(self.counterexample.iter().flatten()) {
            writeln!(f, "  at {} = {}", printable(&self[var].name), self.show_term(value))?;
        }
        for sort in &self.sorts {
            if let Sort::Data { name, ctors, chosen: true } = sort {
                let elements: Vec<&str> = ctors.iter().map(|&ctor| &*self[ctor].name).collect();
                let choice = format!("{name} = {{{}}}", elements.join(", "));
                writeln!(f, "  choosing {}", printable(&choice))?;
            }
        }
        for id in (0..self.functions.len()).map(FunId).filter(|&id| self[id].role == Role::Chosen) {
            writeln!(f, "  choosing {}", self.show_definition(id))?;
        }
        for assumption in goal.assumptions.iter().map(|&id| &self[id]) {
            let statement = self.show_statement(&assumption.statement);
            writeln!(f, "  assuming {}: {statement}", printable(&assumption.name))?;
        }
        if goal.assumptions.is_empty() {
            writeln!(f, "  assuming nothing")?;
        }
        write!(f, "  statement hash   {}\n  certificate hash {}", self.statement_hash, self.hash)
    }
}

struct Printer<'a> {
    cert: &'a Certificate,
    out: String,
    /// The symbols shown so far. Different ones of one name are told apart by `#2`, `#3`, ….
    seen: Vec<(&'a str, Head)>,
}

/// `None` once the text is full. Each level of a recursion writes something, which bounds it.
type Printed<'p, 'a> = Option<&'p mut Printer<'a>>;

fn infix(head: &Head) -> Option<&'static str> {
    let Head::Op(op) = head else { return None };
    Some(match op {
        Op::Add => " + ",
        Op::Sub => " - ",
        Op::Mul => " * ",
        Op::Div => " div ",
        Op::Mod => " mod ",
        Op::Le => " <= ",
        Op::Lt => " < ",
        Op::Eq => " == ",
        Op::And => " && ",
        Op::Or => " || ",
        Op::Neg | Op::Not | Op::Ite | Op::Apply => return None,
    })
}

impl<'a> Printer<'a> {
    fn new(cert: &'a Certificate) -> Self {
        Printer { cert, out: String::new(), seen: vec![] }
    }

    fn print(&mut self, write: impl for<'p> FnOnce(&'p mut Self) -> Printed<'p, 'a>) -> String {
        write(self);
        printable(&std::mem::take(&mut self.out))
    }

    fn text(&mut self, text: &str) -> Printed<'_, 'a> {
        self.out.extend(text.chars().take(WIDTH + 1));
        (self.out.len() <= WIDTH + 4).then_some(self)
    }

    fn name(&mut self, name: &str) -> Printed<'_, 'a> {
        let ordinary = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().take(WIDTH).all(|c| c.is_alphanumeric() || "_-.'!".contains(c))
            && !RESERVED.split(' ').any(|word| word == name);
        if ordinary {
            self.text(name)
        } else {
            self.text(&format!("|{}|", name.replace('|', "\\|")))
        }
    }

    fn symbol(&mut self, name: &'a str, symbol: Head) -> Printed<'_, 'a> {
        if !self.seen.iter().any(|seen| seen.1 == symbol) {
            self.seen.push((name, symbol.clone()));
        }
        let earlier = self.seen.iter().take_while(|seen| seen.1 != symbol);
        match earlier.filter(|seen| seen.0 == name).count() {
            0 => self.name(name),
            count => self.name(name)?.text(&format!("#{}", count + 1)),
        }
    }

    fn variable(&mut self, var: VarId) -> Printed<'_, 'a> {
        self.symbol(&self.cert[var].name, Head::Var(var))
    }

    fn constructor(&mut self, ctor: CtorId) -> Printed<'_, 'a> {
        let Ctor { name, sort, .. } = &self.cert[ctor];
        if *sort == SortId::BOOL { self.text(name) } else { self.symbol(name, Head::Ctor(ctor)) }
    }

    fn sort(&mut self, sort: SortId) -> Printed<'_, 'a> {
        match &self.cert[sort] {
            Sort::Int => self.text("Int"),
            _ if sort == SortId::BOOL => self.text("Bool"),
            Sort::Data { name, .. } | Sort::Unknown(name) => self.name(name),
            Sort::Function(params, result) => self.text("(")?.arrows(params, *result)?.text(")"),
        }
    }

    fn arrows(&mut self, params: &[SortId], result: SortId) -> Printed<'_, 'a> {
        params.iter().try_fold(self, |p, &param| p.sort(param)?.text(" -> "))?.sort(result)
    }

    fn term(&mut self, term: TermId) -> Printed<'_, 'a> {
        let cert = self.cert;
        let Term { head, args, .. } = &cert[term];
        if let (Some(symbol), &[a, b]) = (infix(head), &args[..]) {
            return self.operand(a)?.text(symbol)?.operand(b);
        }
        let (printer, args) = match (head, &args[..]) {
            (Head::Op(Op::Ite), &[a, b, c]) => {
                return self.text("if ")?.term(a)?.text(" then ")?.term(b)?.text(" else ")?.term(c);
            }
            (Head::Op(Op::Neg), &[a]) => return self.text("-")?.argument(a),
            (Head::Op(Op::Apply), [function, args @ ..]) => (self.argument(*function)?, args),
            (Head::Op(_), args) => (self.text("not")?, args),
            (Head::Int(value), args) => (self.text(&value.to_string())?, args),
            (&Head::Var(var), args) => (self.variable(var)?, args),
            (&Head::Ctor(ctor), args) => (self.constructor(ctor)?, args),
            (&(Head::Call(f) | Head::Partial(f)), args) => {
                (self.symbol(&cert[f].name, Head::Call(f))?, args)
            }
        };
        args.iter().try_fold(printer, |printer, &arg| printer.text(" ")?.argument(arg))
    }

    fn enclosed(&mut self, term: TermId, parentheses: bool) -> Printed<'_, 'a> {
        if parentheses { self.text("(")?.term(term)?.text(")") } else { self.term(term) }
    }

    fn argument(&mut self, term: TermId) -> Printed<'_, 'a> {
        let Term { head, args, .. } = &self.cert[term];
        self.enclosed(term, !args.is_empty() || matches!(head, Head::Int(n) if *n < BigInt::ZERO))
    }

    fn operand(&mut self, term: TermId) -> Printed<'_, 'a> {
        self.enclosed(term, matches!(self.cert[term].head, Head::Op(op) if op != Op::Apply))
    }

    fn equation(&mut self, Equation { left, right }: Equation) -> Printed<'_, 'a> {
        if right == TermId::TRUE && !self.cert[left].args.is_empty() {
            return self.term(left);
        }
        let loose = |term: TermId| match self.cert[term].head {
            Head::Op(op) => op == Op::Ite || self.cert[term].sort == SortId::BOOL,
            _ => false,
        };
        let (loose_left, loose_right) = (loose(left), loose(right));
        self.enclosed(left, loose_left)?.text(" = ")?.enclosed(right, loose_right)
    }

    fn binders(&mut self, vars: &[VarId]) -> Printed<'_, 'a> {
        vars.iter().try_fold(self, |printer, &var| {
            let sort = printer.cert[var].sort;
            printer.text(" (")?.variable(var)?.text(" : ")?.sort(sort)?.text(")")
        })
    }

    fn statement(&mut self, statement: &Statement) -> Printed<'_, 'a> {
        if !statement.vars.is_empty() {
            self.text("forall")?.binders(&statement.vars)?.text(". ")?;
        }
        let mut premises = statement.premises.iter();
        premises.try_fold(self, |p, &e| p.equation(e)?.text(" => "))?.equation(statement.conclusion)
    }

    fn definition(&mut self, id: FunId) -> Printed<'_, 'a> {
        let Function { name, params, result, definition, .. } = &self.cert[id];
        let Some(Definition { params, body, .. }) = definition else {
            return self.name(name)?.text(" : ")?.arrows(params, *result);
        };
        self.text("Let ")?.symbol(name, Head::Call(id))?.binders(params)?;
        self.text(" : ")?.sort(*result)?.text(" = ")?.body(body)
    }

    fn body(&mut self, body: &Body) -> Printed<'_, 'a> {
        let (scrutinee, arms) = match body {
            Body::Leaf(term) => return self.term(*term),
            Body::Match(scrutinee, arms) => (*scrutinee, arms),
        };
        let Sort::Data { ctors, .. } = &self.cert[self.cert[scrutinee].sort] else { return None };
        self.text("match ")?.term(scrutinee)?.text(" with")?;
        for (&ctor, (fields, arm)) in ctors.iter().zip(arms) {
            let pattern = self.text(" | ")?.constructor(ctor)?;
            fields
                .iter()
                .try_fold(pattern, |p, &v| p.text(" ")?.variable(v))?
                .text(" -> ")?
                .body(arm)?;
        }
        self.text(" end")
    }
}
