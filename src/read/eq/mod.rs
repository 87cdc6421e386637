//! The parser of the `.eq` language: declarations, types and patterns.

mod expr;
mod foreign;
mod lexer;

use std::rc::Rc;

pub(super) use foreign::explain;
pub(crate) use lexer::is_identifier;
use lexer::{Class, Token};
use rustc_hash::FxHashMap;

use super::error::{Cause, Fault, Result};
use super::limits;
use super::surface::{Binder, Claim, Constructor, Datatype, Function, Item, Name, Pattern, Type};
use crate::graph;

/// The file's datatypes, then its functions with callees first, then its goals in order.
pub(super) fn parse(text: &str) -> Result<Vec<Item<'_>>> {
    let mut parser = Parser { tokens: lexer::tokens(text)?, next: 0, depth: 0 };
    let (mut datatypes, mut functions, mut goals) = (Vec::new(), Vec::new(), Vec::new());
    while parser.peek().class != Class::End {
        if parser.eat("Inductive") {
            datatypes.push(parser.datatype()?);
        } else if parser.eat("Let") {
            functions.push(parser.function()?);
        } else {
            goals.push(Item::Goal(parser.goal()?));
        }
        if parser.peek().class != Class::End {
            parser.expect(";", "`;`")?;
        }
    }
    if let Some(function) = functions.get(limits::FUNCTIONS) {
        return Err(Cause::TooLarge("the number of functions").at(function.name.at));
    }
    Ok([Item::Datatypes(datatypes)].into_iter().chain(grouped(functions)).chain(goals).collect())
}

fn grouped(functions: Vec<Function<'_>>) -> impl Iterator<Item = Item<'_>> {
    let places: FxHashMap<_, _> =
        functions.iter().enumerate().rev().map(|(place, f)| (f.name.text, place)).collect();
    let mut calls = vec![Vec::new(); functions.len()];
    for (function, callees) in functions.iter().zip(&mut calls) {
        let mut bound = function.params.iter().map(|param| param.name.text).collect();
        if let Some(body) = &function.body {
            body.free_names(&mut bound, &mut |name| callees.extend(places.get(name).copied()));
        }
    }
    let mut functions: Vec<_> = functions.into_iter().map(Some).collect();
    graph::components(&calls).into_iter().map(move |group| {
        Item::Recursive(group.into_iter().filter_map(|place| functions[place].take()).collect())
    })
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    /// Never past the `End` token.
    next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn sees(&self, fixed: &'static str) -> bool {
        self.peek().class == Class::Fixed(fixed)
    }

    fn eat(&mut self, fixed: &'static str) -> bool {
        let found = self.sees(fixed);
        self.next += usize::from(found);
        found
    }

    fn unexpected(&self, wanted: &'static str) -> Box<Fault> {
        let Token { class, text, at } = self.peek();
        let found =
            if class == Class::End { "the end of the file".into() } else { format!("`{text}`") };
        Cause::Expected { wanted, found }.at(at)
    }

    fn expect(&mut self, fixed: &'static str, wanted: &'static str) -> Result<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn eat_name(&mut self) -> Option<Name<'a>> {
        let Token { class: Class::Name, text, at } = self.peek() else { return None };
        self.next += 1;
        Some(Name { text, at })
    }

    fn name(&mut self, wanted: &'static str) -> Result<Name<'a>> {
        self.eat_name().ok_or_else(|| self.unexpected(wanted))
    }

    fn names(&mut self) -> Vec<Name<'a>> {
        std::iter::from_fn(|| self.eat_name()).collect()
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(Cause::TooLarge("the nesting").at(self.peek().at));
        }
        Ok(())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.depth;
        self.deepen()?;
        let parsed = parse(self);
        self.depth = outer;
        parsed
    }

    fn separated<T>(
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
    fn atoms<T>(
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

    fn parenthesized<T>(&mut self, inner: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(", "`(`")?;
        let parsed = self.nested(inner)?;
        self.expect(")", "`)`")?;
        Ok(parsed)
    }

    fn datatype(&mut self) -> Result<Datatype<'a>> {
        let name = self.name("the name of a type")?;
        let type_params = self.names();
        self.expect("=", "`=`")?;
        self.eat("|");
        let ctors = self.separated("|", |parser| {
            let name = parser.name("the name of a constructor")?;
            let fields = parser.type_atoms()?.into_iter().map(|ty| (None, ty)).collect();
            Ok(Constructor { name, fields })
        })?;
        Ok(Datatype { name, type_params, ctors })
    }

    fn function(&mut self) -> Result<Function<'a>> {
        let name = self.name("a name")?;
        let params = self.binders()?;
        let result = self.annotation()?;
        self.expect("=", "`=`")?;
        Ok(Function { name, type_params: Vec::new(), params, result, body: Some(self.expr()?) })
    }

    fn goal(&mut self) -> Result<Claim<'a>> {
        let mut name = None;
        if self.eat("Theorem") || self.eat("Lemma") {
            name = self.eat_name();
            self.expect(":", "`:`")?;
        }
        Ok(Claim { name, type_params: Vec::new(), formula: self.expr()? })
    }

    fn binders(&mut self) -> Result<Vec<Binder<'a>>> {
        let groups = self.atoms(|name| vec![Binder { name, ty: None }], Self::binder_group)?;
        Ok(groups.into_iter().flatten().collect())
    }

    /// `x y : T`
    fn binder_group(&mut self) -> Result<Vec<Binder<'a>>> {
        let first = self.name("the name of a variable")?;
        let names = [first].into_iter().chain(self.names());
        let ty = self.annotation()?.map(Rc::new);
        Ok(names.map(|name| Binder { name, ty: ty.clone() }).collect())
    }

    fn annotation(&mut self) -> Result<Option<Type<'a>>> {
        self.eat(":").then(|| self.ty()).transpose()
    }

    fn type_atoms(&mut self) -> Result<Vec<Type<'a>>> {
        self.atoms(|name| Type::Named(name, Vec::new()), Self::ty)
    }

    fn ty(&mut self) -> Result<Type<'a>> {
        let mut parts = self.separated("->", |parser| {
            if parser.sees("(") {
                return parser.parenthesized(Self::ty);
            }
            Ok(Type::Named(parser.name("a type")?, parser.type_atoms()?))
        })?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { Type::Function(parts) })
    }

    fn pattern(&mut self) -> Result<Pattern<'a>> {
        if self.sees("(") {
            return self.parenthesized(Self::pattern);
        }
        let name = self.name("a pattern")?;
        let fields = self.atoms(|name| Pattern::Named(name, Vec::new()), Self::pattern)?;
        Ok(Pattern::Named(name, fields))
    }
}
