//! Reads the terms that Coq prints under `Set Printing All`.
//!
//! There every `match` has one subject and one arm for each constructor, in their order, and
//! `if` and `let (a, b)` are printed as such matches. Casts are dropped.

use std::rc::Rc;

use super::library::Failure;
use super::syntax::{Arm, Binder, LetIn, Match, Name, Recursive, Term, Universe};
use super::tokens::{is_name, tokens};

/// Terms are walked by recursion, so their depth is bounded. A unary 1000 fits.
const MAX_DEPTH: usize = 1100;
const HOLE: Term = Term::Other("a hole");

/// A pattern as it is printed: with `_` for parameters, and without implicit arguments.
pub(super) struct Pattern {
    pub constructor: Name,
    /// After `@`, implicit arguments are written too.
    pub is_explicit: bool,
    pub arguments: Vec<Name>,
}

/// A pattern with every argument in its place.
pub(super) struct Fields {
    pub params: usize,
    pub names: Vec<Name>,
}

/// Gives a name for each field of a pattern's constructor.
pub(super) type FieldNames<'a> = &'a mut dyn FnMut(&Pattern) -> Result<Fields, Failure>;

pub(super) fn term(text: &str, field_names: FieldNames) -> Result<Term, Failure> {
    let mut parser = Parser { tokens: tokens(text), at: 0, bound: vec![], depth: 0, field_names };
    let term = parser.term()?;
    parser.expect("")?;
    Ok(term)
}

struct Parser<'t, 'f> {
    tokens: Vec<&'t str>,
    at: usize,
    /// The variables in scope.
    bound: Vec<Name>,
    depth: usize,
    field_names: FieldNames<'f>,
}

impl<'t> Parser<'t, '_> {
    /// The next token, which is empty at the end.
    fn peek(&self) -> &'t str {
        self.tokens.get(self.at).copied().unwrap_or_default()
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<(), Failure> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Failure {
        Failure::unsupported(format!("a term with `{}` in an unknown place", self.peek()))
    }

    fn name(&mut self) -> Result<Name, Failure> {
        let token = self.peek();
        if !is_name(token) {
            return Err(self.unexpected());
        }
        self.at += 1;
        Ok(token.into())
    }

    fn names(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        while is_name(self.peek()) {
            names.push(self.peek().into());
            self.at += 1;
        }
        names
    }

    /// Reads a term. What is bound within it goes out of scope at its end.
    fn term(&mut self) -> Result<Term, Failure> {
        if self.depth == MAX_DEPTH {
            return Err(Failure::unsupported("a very deep term, such as a large unary number"));
        }
        self.depth += 1;
        let scope = self.bound.len();
        let term = match self.peek() {
            "fun" => self.abstraction("=>", Term::Fun),
            "forall" => self.abstraction(",", Term::Forall),
            "let" => self.let_in(),
            "fix" | "cofix" => self.fix(),
            _ => self.application(),
        }?;
        self.bound.truncate(scope);
        if self.eat(":") || self.eat("<:") || self.eat("<<:") {
            self.term()?;
        }
        self.depth -= 1;
        Ok(term)
    }

    fn term_under(&mut self, names: &[Name]) -> Result<Term, Failure> {
        let scope = self.bound.len();
        self.bound.extend_from_slice(names);
        let term = self.term();
        self.bound.truncate(scope);
        term
    }

    fn abstraction(
        &mut self,
        separator: &str,
        build: fn(Rc<Binder>, Rc<Term>) -> Term,
    ) -> Result<Term, Failure> {
        self.at += 1;
        let binders = if is_name(self.peek()) { self.binder_group()? } else { self.binders()? };
        self.expect(separator)?;
        let body = self.term()?;
        Ok(binders.into_iter().rfold(body, |body, binder| build(Rc::new(binder), Rc::new(body))))
    }

    /// Reads `(a b : T) {c : U}`, and brings the names into scope.
    fn binders(&mut self) -> Result<Vec<Binder>, Failure> {
        let mut binders = Vec::new();
        loop {
            let close = match self.peek() {
                "(" => ")",
                "[" => "]",
                "{" if self.tokens.get(self.at + 1) != Some(&"struct") => "}",
                _ => return Ok(binders),
            };
            self.at += 1;
            binders.extend(self.binder_group()?);
            self.expect(close)?;
        }
    }

    fn binder_group(&mut self) -> Result<Vec<Binder>, Failure> {
        let names = self.names();
        self.expect(":")?;
        let ty = self.term()?;
        self.bound.extend_from_slice(&names);
        Ok(names.into_iter().map(|name| Binder { name, ty: ty.clone() }).collect())
    }

    fn let_in(&mut self) -> Result<Term, Failure> {
        self.at += 1;
        let (binder, value) = if matches!(self.peek(), "fix" | "cofix") {
            let name = self.tokens.get(self.at + 1).copied().unwrap_or_default().into();
            let value = self.term()?;
            let ty = match &value {
                Term::Fix(functions, _) => functions.first().map_or(HOLE, Recursive::full_type),
                _ => HOLE,
            };
            (Binder { name, ty }, value)
        } else {
            let name = self.name()?;
            let ty = if self.eat(":") { self.term()? } else { HOLE };
            self.expect(":=")?;
            (Binder { name, ty }, self.term()?)
        };
        self.expect("in")?;
        self.bound.push(binder.name.clone());
        Ok(Term::Let(Rc::new(LetIn { binder, value, body: self.term()? })))
    }

    fn fix(&mut self) -> Result<Term, Failure> {
        let is_cofix = self.peek() == "cofix";
        self.at += 1;
        let mut functions = vec![self.recursive()?];
        while self.eat("with") {
            functions.push(self.recursive()?);
        }
        let mut position = 0;
        if functions.len() > 1 {
            self.expect("for")?;
            let meant = self.name()?;
            position = functions.iter().position(|function| function.name == meant).unwrap_or(0);
            // A function that is called before its own definition was read as a global.
            let names: Vec<Name> = functions.iter().map(|function| function.name.clone()).collect();
            for function in &mut functions {
                function.body = function.body.with_locals(&names);
            }
        }
        Ok(if is_cofix { Term::Other("a cofix") } else { Term::Fix(functions.into(), position) })
    }

    fn recursive(&mut self) -> Result<Recursive, Failure> {
        let name = self.name()?;
        let scope = self.bound.len();
        let params = self.binders()?;
        let mut decreasing = 0;
        if self.eat("{") {
            self.expect("struct")?;
            let smaller = self.name()?;
            decreasing = params.iter().rposition(|param| param.name == smaller).unwrap_or(0);
            self.expect("}")?;
        }
        let result = if self.eat(":") { self.term()? } else { HOLE };
        self.expect(":=")?;
        self.bound.push(name.clone());
        let body = self.term()?;
        self.bound.truncate(scope);
        Ok(Recursive { name, params, decreasing, result, body })
    }

    fn application(&mut self) -> Result<Term, Failure> {
        let mut atoms = Vec::new();
        loop {
            if self.eat("(") {
                atoms.push(self.term()?);
                self.expect(")")?;
            } else if self.eat("match") {
                atoms.push(self.match_with()?);
            } else if let Some(atom) = self.word() {
                atoms.push(atom);
            } else if atoms.is_empty() {
                return Err(self.unexpected());
            } else {
                return Ok(atoms.remove(0).applied_to(atoms));
            }
        }
    }

    fn word(&mut self) -> Option<Term> {
        self.eat("@");
        let term = match self.peek() {
            "Prop" | "SProp" => Term::Universe(Universe::Prop),
            "Set" | "Type" => Term::Universe(Universe::Type),
            "_" => HOLE,
            name if self.bound.iter().any(|bound| **bound == *name) => Term::Local(name.into()),
            name if is_name(name) => Term::Global(name.into()),
            token => match token.chars().next()? {
                '?' => Term::Other("an existential variable"),
                '0'..='9' | '"' => Term::Other("a primitive value"),
                _ => return None,
            },
        };
        self.at += 1;
        Some(term)
    }

    fn match_with(&mut self) -> Result<Term, Failure> {
        let subject = self.term()?;
        let result = self.match_result(&subject)?;
        self.expect("with")?;
        let mut arms = Vec::new();
        while self.eat("|") {
            let pattern = self.pattern()?;
            let Fields { params, names: fields } = (self.field_names)(&pattern)?;
            self.expect("=>")?;
            let body = self.term_under(&fields)?;
            arms.push(Arm { constructor: pattern.constructor, params, fields, body });
        }
        self.expect("end")?;
        Ok(Term::Match(Rc::new(Match { subject, result, arms })))
    }

    /// The type of the whole match, unless it depends on the indices of the subject's type.
    fn match_result(&mut self, subject: &Term) -> Result<Option<Term>, Failure> {
        let alias = if self.eat("as") { Some(self.name()?) } else { None };
        let indices = if self.eat("in") { self.pattern()?.arguments } else { Vec::new() };
        if !self.eat("return") {
            return Ok(None);
        }
        let names: Vec<Name> = indices.iter().chain(&alias).cloned().collect();
        let result = self.term_under(&names)?;
        if indices.iter().any(|index| result.mentions(index)) {
            return Ok(None);
        }
        Ok(Some(match alias {
            Some(alias) => result.substitute(&alias, subject),
            None => result,
        }))
    }

    fn pattern(&mut self) -> Result<Pattern, Failure> {
        let is_bracketed = self.eat("(");
        let is_explicit = self.eat("@");
        let pattern = Pattern { constructor: self.name()?, is_explicit, arguments: self.names() };
        if is_bracketed {
            self.expect(")")?;
        }
        Ok(pattern)
    }
}
