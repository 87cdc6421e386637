//! The expressions of the `.eq` language.

use std::rc::Rc;

use super::lexer::{Class, Token};
use super::parser::Parser;
use crate::read::error::Result;
use crate::read::surface::{Arm, Binder, Binding, Builtin, Expr, Kind, LetBinding};

// How tightly operators bind, from the weakest.
const IMPLICATION: u8 = 1;
const DISJUNCTION: u8 = 2;
const CONJUNCTION: u8 = 3;
const COMPARISON: u8 = 4;
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const PREFIX: u8 = 7;

/// The operator that a token stands for between two operands, and how tightly it binds.
pub(super) fn infix(token: Token) -> Option<(Builtin, u8)> {
    let Class::Fixed(fixed) = token.class else { return None };
    Some(match fixed {
        "=>" | "->" => (Builtin::Implies, IMPLICATION),
        "||" => (Builtin::Or, DISJUNCTION),
        "&&" => (Builtin::And, CONJUNCTION),
        "!=" => (Builtin::Distinct, COMPARISON),
        "=" | "<=" | "<" | ">=" | ">" => (Builtin::named(fixed)?, COMPARISON),
        "+" | "-" => (Builtin::named(fixed)?, SUM),
        "*" => (Builtin::Mul, PRODUCT),
        "/" => (Builtin::Div, PRODUCT),
        "%" => (Builtin::Mod, PRODUCT),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Result<Expr<'a>> {
        self.operators(IMPLICATION)
    }

    /// An expression whose operators bind at least as tightly as `weakest`.
    fn operators(&mut self, weakest: u8) -> Result<Expr<'a>> {
        self.nested(|parser| {
            let at = parser.peek().at;
            let mut left = parser.operand()?;
            while let Some((op, level)) =
                infix(parser.peek()).filter(|&(_, level)| level >= weakest)
            {
                parser.next += 1;
                parser.deepen()?;
                let groups_to_the_right = level < COMPARISON;
                let right =
                    parser.operators(if groups_to_the_right { level } else { level + 1 })?;
                left = Kind::Builtin(op, vec![left, right]).at(at);
                if level == COMPARISON
                    && infix(parser.peek()).is_some_and(|(_, next)| next == level)
                {
                    return Err(parser.unexpected("parentheses around one of two comparisons"));
                }
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Result<Expr<'a>> {
        let at = self.peek().at;
        let kind = if self.eat("-") {
            Kind::Builtin(Builtin::Sub, vec![self.operators(PREFIX)?])
        } else if self.eat("!") {
            Kind::Builtin(Builtin::Not, vec![self.operators(PREFIX)?])
        } else if self.eat("if") {
            let condition = self.expr()?;
            self.expect("then", "`then`")?;
            let then = self.expr()?;
            self.expect("else", "`else`")?;
            Kind::Builtin(Builtin::Ite, vec![condition, then, self.expr()?])
        } else if self.eat("Let") {
            self.local_definition()?
        } else if self.eat("match") {
            self.cases()?
        } else if self.eat("fun") {
            let binders = self.some_binders()?;
            if !self.eat(".") {
                self.arrow()?;
            }
            Kind::Bind(Binding::Lambda, binders, Box::new(self.expr()?))
        } else if self.eat("forall") {
            self.quantified(Binding::Forall)?
        } else if self.eat("exists") {
            self.quantified(Binding::Exists)?
        } else {
            return self.application();
        };
        Ok(kind.at(at))
    }

    fn arrow(&mut self) -> Result<()> {
        if self.eat("=>") { Ok(()) } else { self.expect("->", "`->`") }
    }

    fn some_binders(&mut self) -> Result<Vec<Binder<'a>>> {
        let binders = self.binders()?;
        if binders.is_empty() { Err(self.unexpected("a variable")) } else { Ok(binders) }
    }

    fn quantified(&mut self, binding: Binding) -> Result<Kind<'a>> {
        let mut binders = self.some_binders()?;
        let ty = self.annotation()?.map(Rc::new);
        for binder in binders.iter_mut().filter(|binder| binder.ty.is_none()) {
            binder.ty.clone_from(&ty);
        }
        if !self.eat(",") {
            self.expect(".", "`.` after the variables")?;
        }
        Ok(Kind::Bind(binding, binders, Box::new(self.expr()?)))
    }

    fn local_definition(&mut self) -> Result<Kind<'a>> {
        let name = self.name("a name")?;
        let params = self.binders()?;
        let ty = self.annotation()?;
        self.expect("=", "`=`")?;
        let mut value = self.expr()?;
        if let Some(ty) = ty {
            value = Kind::Ascribe(Box::new(value), Box::new(ty)).at(name.at);
        }
        if !params.is_empty() {
            value = Kind::Bind(Binding::Lambda, params, Box::new(value)).at(name.at);
        }
        self.expect("in", "`in`")?;
        Ok(Kind::Let(vec![LetBinding { name, value }], Box::new(self.expr()?)))
    }

    fn cases(&mut self) -> Result<Kind<'a>> {
        let subjects = self.separated(",", Self::expr)?;
        self.expect("with", "`with`")?;
        self.eat("|");
        let arms = self.separated("|", |parser| {
            let mut patterns = vec![parser.pattern()?];
            for _ in 1..subjects.len() {
                parser.expect(",", "`,` and a pattern for each matched value")?;
                patterns.push(parser.pattern()?);
            }
            parser.arrow()?;
            Ok(Arm { patterns, body: parser.expr()? })
        })?;
        self.expect("end", "`|` or `end`")?;
        Ok(Kind::Match(subjects, arms))
    }

    fn application(&mut self) -> Result<Expr<'a>> {
        let head = self.atom()?.ok_or_else(|| self.unexpected("an expression"))?;
        let mut args = Vec::new();
        while let Some(arg) = self.atom()? {
            args.push(arg);
        }
        let at = head.at;
        Ok(match head.kind {
            _ if args.is_empty() => head,
            Kind::Call(name, types, mut earlier) => {
                earlier.append(&mut args);
                Kind::Call(name, types, earlier).at(at)
            }
            _ => Kind::Apply(Box::new(head), args).at(at),
        })
    }

    fn atom(&mut self) -> Result<Option<Expr<'a>>> {
        let Token { class, text, at } = self.peek();
        if class == Class::Number {
            self.next += 1;
            return Expr::number(text, at).map(Some);
        }
        if !self.eat("(") {
            return Ok(self.eat_name().map(|name| Kind::Call(name, vec![], vec![]).at(at)));
        }
        let mut inner = self.expr()?;
        if let Some(ty) = self.annotation()? {
            inner = Kind::Ascribe(Box::new(inner), Box::new(ty)).at(at);
        }
        self.expect(")", "`)`")?;
        Ok(Some(inner))
    }
}
