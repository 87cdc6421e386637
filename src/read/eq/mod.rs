//! The parser of the `.eq` language: declarations, types and patterns.

mod expr;
mod foreign;
mod lexer;
mod parser;

use std::rc::Rc;

use lexer::Class;
pub(crate) use lexer::is_identifier;
use parser::Parser;
use rustc_hash::FxHashMap;

use super::error::{Cause, Result};
use super::language::{Language, Notation, Receiver, Rules};
use super::limits;
use super::surface::{Binder, Claim, Constructor, Datatype, Field, Function, Item, Pattern, Type};
use crate::graph;
use crate::logic::Syntax;

pub(super) const LANGUAGE: Language = Language {
    parse,
    rules: Rules {
        syntax: Syntax::Eq,
        notation: Notation::Juxtaposition,
        tester_prefix: "is_",
        has_selectors: false,
        infers_polymorphism: true,
        orders_type_parameters: false,
        tries_dialects: false,
        overloads_names: false,
        binders_may_repeat: false,
        underscore_is_wildcard: true,
        calls_skip_data_variables: false,
        resolves_patterns_by_sort: false,
        unfolds_named_goals: false,
        leaves_out_unsupported: false,
        definitions_are_assertions: false,
    },
};

/// A file is one problem. A fault is put in terms of the foreign feature behind it, if any.
fn parse(text: &str, pose: Receiver) -> Result<()> {
    items(text)
        .and_then(|items| pose(&items.iter().collect::<Vec<_>>()))
        .map_err(|fault| foreign::explain(text, fault))
}

/// The file's datatypes, then its functions with callees first, then its goals in order.
fn items(text: &str) -> Result<Vec<Item<'_>>> {
    let mut parser = Parser::new(text)?;
    let mut datatypes = Vec::new();
    let mut functions = Vec::new();
    let mut goals = Vec::new();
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

impl<'a> Parser<'a> {
    fn datatype(&mut self) -> Result<Datatype<'a>> {
        let name = self.name("the name of a type")?;
        let type_params = self.names();
        self.expect("=", "`=`")?;
        self.eat("|");
        let ctors = self.separated("|", |parser| {
            let name = parser.name("the name of a constructor")?;
            let fields =
                parser.type_atoms()?.into_iter().map(|ty| Field { selector: None, ty }).collect();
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
