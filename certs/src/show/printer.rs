//! Sorts, terms and statements in infix notation. A name that is spelled like something built in
//! is quoted, and symbols of one name are numbered. Look-alike letters are not told apart.

use std::collections::HashMap;
use std::mem;

use num_bigint::Sign;

use super::{WIDTH, printable};
use crate::certificate::Certificate;
use crate::logic::{Equation, Head, Op, Sort, SortId, Statement, Term, TermId};

/// Names that are quoted, so that none can pass for something built in.
const RESERVED: &[&str] = &[
    "Int", "Bool", "true", "false", "forall", "if", "then", "else", "not", "div", "mod", "match",
    "with", "end", "Let",
];

/// More bytes than this are more than [`WIDTH`] characters, so the text will be cut off.
const FULL_BYTES: usize = char::MAX.len_utf8() * WIDTH;

/// The text is long enough. Each level of a recursion writes something, so this bounds it.
pub(super) struct Full;

type Printed = Result<(), Full>;

pub(super) struct Printer<'a> {
    cert: &'a Certificate,
    out: String,
    /// The symbols shown so far. Different ones of one name are told apart by `#2`, `#3`, ….
    seen: HashMap<&'a str, Vec<Head>>,
}

impl<'a> Printer<'a> {
    pub fn new(cert: &'a Certificate) -> Self {
        Printer { cert, out: String::new(), seen: HashMap::new() }
    }

    /// The text that `write` makes. Symbols keep their numbers from one call to the next.
    pub fn print(&mut self, write: impl FnOnce(&mut Self) -> Printed) -> String {
        // If the text is full, `printable` marks where it is cut off.
        let _ = write(self);
        printable(&mem::take(&mut self.out))
    }

    pub fn sort(&mut self, sort: SortId) -> Printed {
        match &self.cert[sort] {
            Sort::Int => self.text("Int"),
            Sort::Data { .. } if sort == SortId::BOOL => self.text("Bool"),
            Sort::Data { name, .. } | Sort::Unknown(name) => self.name(name),
            Sort::Function(params, result) => {
                self.text("(")?;
                for &param in params {
                    self.sort(param)?;
                    self.text(" -> ")?;
                }
                self.sort(*result)?;
                self.text(")")
            }
        }
    }

    pub fn term(&mut self, term: TermId) -> Printed {
        let cert = self.cert;
        let Term { head, args, sort } = &cert[term];
        match *head {
            Head::Op(op) => return self.operation(op, args),
            Head::Int(ref value) => self.text(&value.to_string())?,
            Head::Var(var) => self.symbol(&cert[var].name, Head::Var(var))?,
            Head::Ctor(ctor) if *sort == SortId::BOOL => self.text(&cert[ctor].name)?,
            Head::Ctor(ctor) => self.symbol(&cert[ctor].name, Head::Ctor(ctor))?,
            Head::Call(id) | Head::Partial(id) => self.symbol(&cert[id].name, Head::Call(id))?,
        }
        self.arguments(args)
    }

    pub fn statement(&mut self, statement: &Statement) -> Printed {
        let cert = self.cert;
        if !statement.vars.is_empty() {
            self.text("forall")?;
            for &var in &statement.vars {
                self.text(" (")?;
                self.symbol(&cert[var].name, Head::Var(var))?;
                self.text(" : ")?;
                self.sort(cert[var].sort)?;
                self.text(")")?;
            }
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
        // `p = true` is shown as `p`, unless `p` is a lone symbol.
        if equation.right == TermId::TRUE && !left.args.is_empty() {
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
        let Term { head, args, .. } = &self.cert[term];
        let negative = matches!(head, Head::Int(value) if value.sign() == Sign::Minus);
        self.enclosed_if(negative || !args.is_empty(), term)
    }

    /// An operand of an infix operator. Operators have no precedence: each is in parentheses.
    fn operand(&mut self, term: TermId) -> Printed {
        let operator = matches!(self.cert[term].head, Head::Op(op) if op != Op::Apply);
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

    fn enclosed_if(&mut self, parentheses: bool, term: TermId) -> Printed {
        if !parentheses {
            return self.term(term);
        }
        self.text("(")?;
        self.term(term)?;
        self.text(")")
    }

    /// A symbol's name, with its number if another symbol of that name was shown first.
    fn symbol(&mut self, name: &'a str, symbol: Head) -> Printed {
        let namesakes = self.seen.entry(name).or_default();
        let number = match namesakes.iter().position(|seen| *seen == symbol) {
            Some(position) => position + 1,
            None => {
                namesakes.push(symbol);
                namesakes.len()
            }
        };
        self.name(name)?;
        if number > 1 {
            self.text(&format!("#{number}"))?;
        }
        Ok(())
    }

    /// A name, between bars unless it is an ordinary identifier.
    fn name(&mut self, name: &str) -> Printed {
        let ordinary = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().take(WIDTH).all(|c| c.is_alphanumeric() || "_-.'!".contains(c))
            && !RESERVED.contains(&name);
        if ordinary {
            self.text(name)
        } else {
            self.text(&format!("|{}|", name.replace('|', "\\|")))
        }
    }

    fn text(&mut self, text: &str) -> Printed {
        // One character more than is shown tells `printable` that there was more.
        self.out.extend(text.chars().take(WIDTH + 1));
        if self.out.len() > FULL_BYTES { Err(Full) } else { Ok(()) }
    }
}
