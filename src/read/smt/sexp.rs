//! SMT-LIB's tokens and S-expressions.

use crate::read::error::{Cause, Fault, Result};
use crate::read::limits;
use crate::read::position::Pos;
use crate::read::surface::Name;

#[derive(Debug)]
pub(super) struct Sexp<'a> {
    pub at: Pos,
    pub form: Form<'a>,
}

#[derive(Debug)]
pub(super) enum Form<'a> {
    /// A simple symbol, a reserved word, a keyword or a number.
    Word(&'a str),
    /// A symbol between bars, which is never a reserved word or a number.
    Quoted(&'a str),
    String,
    List(Vec<Sexp<'a>>),
}

/// Whether the text reads as this symbol without bars around it.
pub(crate) fn is_simple_symbol(text: &str) -> bool {
    const RESERVED: [&str; 10] =
        ["_", "!", "@", "as", "let", "exists", "forall", "match", "par", "lambda"];
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
        && !RESERVED.contains(&text)
}

impl<'a> Sexp<'a> {
    pub(super) fn unexpected(&self, wanted: &'static str) -> Box<Fault> {
        let found = match &self.form {
            Form::Word(text) => format!("`{text}`"),
            Form::Quoted(text) => format!("`|{text}|`"),
            Form::String => "a string".into(),
            Form::List(items) => format!("a list of {}", items.len()),
        };
        Cause::Expected { wanted, found }.at(self.at)
    }

    pub(super) fn word(&self) -> Option<&'a str> {
        if let Form::Word(text) = self.form { Some(text) } else { None }
    }

    pub(super) fn name(&self) -> Result<Name<'a>> {
        let not_symbol = |c: char| c.is_ascii_digit() || c == ':' || c == '#';
        match self.form {
            Form::Word(text) if text.starts_with(not_symbol) => Err(self.unexpected("a symbol")),
            Form::Word(text) | Form::Quoted(text) => Name::new(text, self.at),
            _ => Err(self.unexpected("a symbol")),
        }
    }

    /// The text of a symbol, with or without bars.
    pub(super) fn symbol(&self) -> Option<&'a str> {
        self.name().ok().map(|name| name.text)
    }

    /// The items of a list, and none of anything else.
    pub(super) fn items(&self) -> &[Sexp<'a>] {
        if let Form::List(items) = &self.form { items } else { &[] }
    }

    /// The first word of a list and the items after it.
    pub(super) fn headed(&self) -> Option<(&'a str, &[Sexp<'a>])> {
        let (head, rest) = self.items().split_first()?;
        Some((head.word()?, rest))
    }

    /// Parses each item of a list.
    pub(super) fn each<T>(&self, parse: impl FnMut(&Sexp<'a>) -> Result<T>) -> Result<Vec<T>> {
        let Form::List(items) = &self.form else { return Err(self.unexpected("a list")) };
        all(items, parse)
    }

    pub(super) fn count(&self) -> Result<usize> {
        let count = self.word().and_then(|word| word.parse::<u32>().ok());
        count.map(|count| count as usize).ok_or_else(|| self.unexpected("a small number"))
    }
}

/// The items without TIP's annotations, each a keyword and perhaps a symbol. The last `needed`
/// items are never taken for an annotation's symbol.
pub(super) fn unannotated<'s, 'a>(items: &'s [Sexp<'a>], needed: usize) -> Vec<&'s Sexp<'a>> {
    let is_keyword = |item: &Sexp| item.word().is_some_and(|word| word.starts_with(':'));
    let mut kept = Vec::with_capacity(items.len());
    for (place, item) in items.iter().enumerate() {
        let follows_keyword = place > 0 && is_keyword(&items[place - 1]);
        let is_value = follows_keyword && place + needed < items.len() && item.symbol().is_some();
        if !is_keyword(item) && !is_value {
            kept.push(item);
        }
    }
    kept
}

pub(super) fn all<'a, T>(
    items: &[Sexp<'a>],
    mut parse: impl FnMut(&Sexp<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut parsed = Vec::with_capacity(items.len());
    for item in items {
        parsed.push(parse(item)?);
    }
    Ok(parsed)
}

/// Reads a text one S-expression at a time.
pub(super) struct Scanner<'a> {
    text: &'a str,
    next: usize,
    items: Vec<Sexp<'a>>,
    /// Where each open list starts, in the text and in `items`.
    open: Vec<(Pos, usize)>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Scanner { text, next: 0, items: Vec::new(), open: Vec::new() }
    }

    pub(super) fn sexp(&mut self) -> Result<Option<Sexp<'a>>> {
        while let Some(&byte) = self.text.as_bytes().get(self.next) {
            let start = self.next;
            let mut at = Pos::new(start);
            self.next += 1;
            let form = match byte {
                _ if byte.is_ascii_whitespace() => continue,
                b';' => {
                    self.skip_to(|byte| byte == b'\n' || byte == b'\r');
                    continue;
                }
                b'(' if self.open.len() >= limits::NESTING => {
                    return Err(Cause::TooLarge("the nesting").at(at));
                }
                b'(' => {
                    self.open.push((at, self.items.len()));
                    continue;
                }
                b')' => {
                    let stray = || Cause::Expected { wanted: "a command", found: "`)`".into() };
                    let (opened, first) = self.open.pop().ok_or_else(|| stray().at(at))?;
                    at = opened;
                    Form::List(self.items.drain(first..).collect())
                }
                b'|' => Form::Quoted(self.delimited(b'|', "quoted symbol", at)?),
                // A doubled quote inside a string reads as two strings, and none is ever used.
                b'"' => self.delimited(b'"', "string", at).map(|_| Form::String)?,
                _ => {
                    self.skip_to(|b| matches!(b, 0..=b' ' | b'(' | b')' | b';' | b'|' | b'"'));
                    Form::Word(&self.text[start..self.next])
                }
            };
            if self.open.is_empty() {
                return Ok(Some(Sexp { at, form }));
            }
            self.items.push(Sexp { at, form });
        }
        self.open.first().map_or(Ok(None), |&(at, _)| Err(Cause::Unclosed("parenthesis").at(at)))
    }

    fn skip_to(&mut self, stop: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.next..];
        self.next += rest.iter().position(|&byte| stop(byte)).unwrap_or(rest.len());
    }

    fn delimited(&mut self, end: u8, what: &'static str, at: Pos) -> Result<&'a str> {
        let start = self.next;
        self.skip_to(|byte| byte == end);
        if self.next == self.text.len() {
            return Err(Cause::Unclosed(what).at(at));
        }
        self.next += 1;
        Ok(&self.text[start..self.next - 1])
    }
}
