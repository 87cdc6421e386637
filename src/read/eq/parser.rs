//! A cursor over the tokens, with the means to read lists and nested forms.

use super::lexer::{self, Class, Token};
use crate::read::error::{Cause, Fault, Result};
use crate::read::limits;
use crate::read::surface::Name;

pub(super) struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    /// Never past the `End` token.
    pub next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        Ok(Parser { tokens: lexer::tokens(text)?, next: 0, depth: 0 })
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    pub(super) fn sees(&self, fixed: &'static str) -> bool {
        self.peek().class == Class::Fixed(fixed)
    }

    pub(super) fn eat(&mut self, fixed: &'static str) -> bool {
        let found = self.sees(fixed);
        self.next += usize::from(found);
        found
    }

    pub(super) fn unexpected(&self, wanted: &'static str) -> Box<Fault> {
        let Token { class, text, at } = self.peek();
        let found =
            if class == Class::End { "the end of the file".into() } else { format!("`{text}`") };
        Cause::Expected { wanted, found }.at(at)
    }

    pub(super) fn expect(&mut self, fixed: &'static str, wanted: &'static str) -> Result<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub(super) fn eat_name(&mut self) -> Option<Name<'a>> {
        let Token { class: Class::Name, text, at } = self.peek() else { return None };
        self.next += 1;
        Some(Name { text, at })
    }

    pub(super) fn name(&mut self, wanted: &'static str) -> Result<Name<'a>> {
        self.eat_name().ok_or_else(|| self.unexpected(wanted))
    }

    pub(super) fn names(&mut self) -> Vec<Name<'a>> {
        std::iter::from_fn(|| self.eat_name()).collect()
    }

    pub(super) fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(Cause::TooLarge("the nesting").at(self.peek().at));
        }
        Ok(())
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.depth;
        self.deepen()?;
        let parsed = parse(self);
        self.depth = outer;
        parsed
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &'static str,
        mut parse: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut list = vec![parse(self)?];
        while self.eat(separator) {
            list.push(parse(self)?);
        }
        Ok(list)
    }

    /// Names, each made a `T` by `bare`, and whatever `inner` reads between parentheses.
    pub(super) fn atoms<T>(
        &mut self,
        bare: fn(Name<'a>) -> T,
        inner: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut atoms = Vec::new();
        loop {
            if let Some(name) = self.eat_name() {
                atoms.push(bare(name));
            } else if self.sees("(") {
                atoms.push(self.parenthesized(inner)?);
            } else {
                return Ok(atoms);
            }
        }
    }

    pub(super) fn parenthesized<T>(&mut self, inner: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(", "`(`")?;
        let parsed = self.nested(inner)?;
        self.expect(")", "`)`")?;
        Ok(parsed)
    }
}
