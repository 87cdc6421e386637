//! Sorts, terms and statements in infix notation. Symbols of one name are numbered.

use std::collections::HashMap;
use std::mem;

use num_bigint::Sign;

use super::quantifiers::{Scope, Scoped};
use super::{WIDTH, printable, show_name};
use crate::certificate::Certificate;
use crate::logic::{CtorId, Equation, Head, Op, Sort, SortId, Statement, Term, TermId, VarId};

/// The text is long enough. Each level of a recursion writes something, so this bounds it.
pub(super) struct Full;

pub(super) type Printed = Result<(), Full>;

pub(super) struct Printer<'a> {
    pub cert: &'a Certificate,
    out: String,
    /// How many bytes `out` may have before it is full.
    pub room: usize,
    /// The symbols shown so far. Different ones of one name are told apart by `#2`, `#3`, ….
    seen: HashMap<&'a str, HashMap<Symbol, usize>>,
    /// Present only if the text is to be whole.
    abbreviations: Option<Abbreviations>,
    /// One for each quantifier shown so far.
    pub scopes: Vec<Scope<'a>>,
    /// The position of the scope that terms are being shown in.
    pub scope: Option<usize>,
    /// The size of all the scopes, which the length of the text does not bound.
    pub bindings: usize,
}

/// What a name in the text stands for.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Free(Head),
    /// A quantifier's variable, by how many of its name are bound around it.
    Bound(usize),
}

/// The subterms that did not fit in their line, written `@1`, `@2`, …. Each gets one line of its
/// own, so neither sharing nor depth makes a term too large to write.
#[derive(Default)]
struct Abbreviations {
    terms: Vec<Scoped>,
    numbers: HashMap<Scoped, usize>,
    /// Where the present line starts in the text.
    line_start: usize,
}

impl<'a> Printer<'a> {
    pub fn new(cert: &'a Certificate) -> Self {
        let seen = HashMap::new();
        Printer {
            cert,
            out: String::new(),
            room: WIDTH,
            seen,
            abbreviations: None,
            scopes: vec![],
            scope: None,
            bindings: 0,
        }
    }

    /// All the text that `write` makes, if there is `room` for it. Its length is taken from `room`.
    pub fn whole(
        cert: &'a Certificate,
        room: &mut usize,
        write: impl FnOnce(&mut Self) -> Printed,
    ) -> String {
        let abbreviations = Some(Abbreviations::default());
        let mut printer = Printer { room: *room, abbreviations, ..Printer::new(cert) };
        if write(&mut printer).and_then(|()| printer.spell_abbreviations()).is_err() {
            printer.out.push_str("...");
        }
        *room = room.saturating_sub(printer.out.len() + printer.bindings);
        printer.out
    }

    /// The text that `write` makes. Symbols keep their numbers from one call to the next.
    pub fn print(&mut self, write: impl FnOnce(&mut Self) -> Printed) -> String {
        // If the text is full, `printable` marks where it is cut off.
        let _ = write(self);
        self.scope = None;
        printable(&mem::take(&mut self.out))
    }

    pub fn sort(&mut self, sort: SortId) -> Printed {
        match &self.cert[sort] {
            Sort::Int => self.text("Int"),
            Sort::Data { .. } if sort == SortId::BOOL => self.text("Bool"),
            Sort::Data { name, .. } | Sort::Unknown(name) => self.text(&show_name(name)),
            Sort::Function(params, result) => {
                self.text("(")?;
                self.signature(params, *result)?;
                self.text(")")
            }
        }
    }

    pub fn signature(&mut self, params: &[SortId], result: SortId) -> Printed {
        for &param in params {
            self.sort(param)?;
            self.text(" -> ")?;
        }
        self.sort(result)
    }

    pub fn term(&mut self, term: TermId) -> Printed {
        self.scoped(self.resolve(term))
    }

    fn scoped(&mut self, shown: Scoped) -> Printed {
        if let Some(number) = self.abbreviate(shown) {
            return self.text(&format!("@{number}"));
        }
        let outer = mem::replace(&mut self.scope, shown.scope);
        match self.quantified(shown) {
            Some(quantified) => self.quantifier(quantified)?,
            None => self.application(shown.term)?,
        }
        self.scope = outer;
        Ok(())
    }

    fn application(&mut self, term: TermId) -> Printed {
        let cert = self.cert;
        let Term { head, args, .. } = &cert[term];
        match *head {
            Head::Op(op) => return self.operation(op, args),
            Head::Int(ref value) => self.text(&value.to_string())?,
            Head::Var(var) => self.variable(var)?,
            Head::Ctor(ctor) => self.constructor(ctor)?,
            Head::Call(id) | Head::Partial(id) => self.symbol(&cert[id].name, Head::Call(id))?,
        }
        self.arguments(args)
    }

    pub fn variable(&mut self, var: VarId) -> Printed {
        self.numbered(&self.cert[var].name, self.identity(var))
    }

    pub fn constructor(&mut self, id: CtorId) -> Printed {
        let ctor = &self.cert[id];
        if ctor.sort == SortId::BOOL {
            self.text(&ctor.name)
        } else {
            self.symbol(&ctor.name, Head::Ctor(id))
        }
    }

    pub fn binders(&mut self, vars: &[VarId]) -> Printed {
        for &var in vars {
            self.text(" (")?;
            self.variable(var)?;
            self.text(" : ")?;
            self.sort(self.cert[var].sort)?;
            self.text(")")?;
        }
        Ok(())
    }

    pub fn statement(&mut self, statement: &Statement) -> Printed {
        if !statement.vars.is_empty() {
            self.text("forall")?;
            self.binders(&statement.vars)?;
            self.text(". ")?;
        }
        for &premise in &statement.premises {
            self.equation(premise)?;
            self.text(" => ")?;
        }
        self.equation(statement.conclusion)
    }

    fn equation(&mut self, equation: Equation) -> Printed {
        let left = &self.cert[equation.left];
        if equation.right == TermId::FALSE
            && let Some(exists) = self.denied(self.resolve(equation.left))
        {
            self.text("(")?;
            self.quantifier(exists)?;
            return self.text(")");
        }
        // `p = true` is shown as `p`, unless `p` is a lone symbol.
        let lone = left.args.is_empty() && !self.is_quantifier(equation.left);
        if equation.right == TermId::TRUE && !lone {
            return self.enclosed_if(left.head == Head::Op(Op::Ite), equation.left);
        }
        self.side(equation.left)?;
        self.text(" = ")?;
        self.side(equation.right)
    }

    /// An operator at its arguments. The term is well sorted, so there are as many as it takes.
    fn operation(&mut self, op: Op, args: &[TermId]) -> Printed {
        match op {
            Op::Add => self.infix(args[0], " + ", args[1]),
            Op::Sub => self.infix(args[0], " - ", args[1]),
            Op::Mul => self.infix(args[0], " * ", args[1]),
            Op::Div => self.infix(args[0], " div ", args[1]),
            Op::Mod => self.infix(args[0], " mod ", args[1]),
            Op::Le => self.infix(args[0], " <= ", args[1]),
            Op::Lt => self.infix(args[0], " < ", args[1]),
            Op::Eq => self.infix(args[0], " == ", args[1]),
            Op::And => self.infix(args[0], " && ", args[1]),
            Op::Or => self.infix(args[0], " || ", args[1]),
            Op::Neg => {
                self.text("-")?;
                self.argument(args[0])
            }
            Op::Not => {
                self.text("not ")?;
                self.argument(args[0])
            }
            Op::Ite => {
                self.text("if ")?;
                self.term(args[0])?;
                self.text(" then ")?;
                self.term(args[1])?;
                self.text(" else ")?;
                self.term(args[2])
            }
            Op::Apply => {
                self.argument(args[0])?;
                self.arguments(&args[1..])
            }
        }
    }

    fn infix(&mut self, left: TermId, operator: &str, right: TermId) -> Printed {
        self.operand(left)?;
        self.text(operator)?;
        self.operand(right)
    }

    fn arguments(&mut self, args: &[TermId]) -> Printed {
        for &arg in args {
            self.text(" ")?;
            self.argument(arg)?;
        }
        Ok(())
    }

    /// The argument of a function: in parentheses unless it is a single word.
    fn argument(&mut self, term: TermId) -> Printed {
        let Term { head, args, .. } = &self.cert[self.resolve(term).term];
        let negative = matches!(head, Head::Int(value) if value.sign() == Sign::Minus);
        self.enclosed_if(negative || !args.is_empty(), term)
    }

    /// An operand of an infix operator. Operators have no precedence: each is in parentheses.
    fn operand(&mut self, term: TermId) -> Printed {
        let head = &self.cert[self.resolve(term).term].head;
        let operator = matches!(head, Head::Op(op) if *op != Op::Apply);
        self.enclosed_if(operator, term)
    }

    /// A side of an equation: in parentheses if it could be read as taking in the `=`.
    fn side(&mut self, term: TermId) -> Printed {
        let loose = match self.cert[term].head {
            Head::Op(Op::Ite) => true,
            Head::Op(_) => self.cert[term].sort == SortId::BOOL,
            _ => false,
        };
        self.enclosed_if(loose, term)
    }

    fn is_quantifier(&self, term: TermId) -> bool {
        self.quantified(self.resolve(term)).is_some()
    }

    /// A quantifier extends as far as it can, so here it is always in parentheses.
    fn enclosed_if(&mut self, parentheses: bool, term: TermId) -> Printed {
        if !parentheses && !self.is_quantifier(term) {
            return self.term(term);
        }
        self.text("(")?;
        self.term(term)?;
        self.text(")")
    }

    /// A symbol's name, with its number if another symbol of that name was shown first.
    pub fn symbol(&mut self, name: &'a str, symbol: Head) -> Printed {
        self.numbered(name, Symbol::Free(symbol))
    }

    fn numbered(&mut self, name: &'a str, symbol: Symbol) -> Printed {
        let namesakes = self.seen.entry(name).or_default();
        let next = namesakes.len() + 1;
        let number = *namesakes.entry(symbol).or_insert(next);
        self.text(&show_name(name))?;
        if number > 1 {
            self.text(&format!("#{number}"))?;
        }
        Ok(())
    }

    /// The number that stands for a compound term, if the line of a whole text is long already.
    fn abbreviate(&mut self, term: Scoped) -> Option<usize> {
        let lone = self.cert[term.term].args.is_empty() && self.quantified(term).is_none();
        let Abbreviations { terms, numbers, line_start } = self.abbreviations.as_mut()?;
        if self.out.len() - *line_start < WIDTH || lone {
            return None;
        }
        Some(*numbers.entry(term).or_insert_with(|| {
            terms.push(term);
            terms.len()
        }))
    }

    /// Gives each abbreviation its line, which may bring further ones.
    fn spell_abbreviations(&mut self) -> Printed {
        let mut done = 0;
        while let Some(&term) = self.abbreviations.as_ref().and_then(|all| all.terms.get(done)) {
            done += 1;
            self.new_line(1)?;
            self.text(&format!("where @{done} = "))?;
            self.scoped(term)?;
        }
        Ok(())
    }

    pub fn new_line(&mut self, depth: usize) -> Printed {
        self.text("\n")?;
        self.text(&"  ".repeat(depth))?;
        if let Some(abbreviations) = &mut self.abbreviations {
            abbreviations.line_start = self.out.len();
        }
        Ok(())
    }

    pub fn text(&mut self, text: &str) -> Printed {
        self.out.push_str(text);
        if self.out.len() > self.room { Err(Full) } else { Ok(()) }
    }
}
