//! S-expressions and the atoms of the format.

use num_bigint::BigInt;
use sexp::{Atom, Sexp};

use crate::limits::Limit;
use crate::logic::{Op, Role};
use crate::proof::Law;
use crate::rejection::{Cause, Rejection, Result};

pub(crate) const OPS: &[(&str, Op)] = &[
    ("add", Op::Add),
    ("sub", Op::Sub),
    ("neg", Op::Neg),
    ("mul", Op::Mul),
    ("div", Op::Div),
    ("mod", Op::Mod),
    ("le", Op::Le),
    ("lt", Op::Lt),
    ("eq", Op::Eq),
    ("not", Op::Not),
    ("and", Op::And),
    ("or", Op::Or),
    ("ite", Op::Ite),
    ("apply", Op::Apply),
];

pub(crate) const ROLES: &[(&str, Role)] = &[
    ("defined", Role::Defined),
    ("synthesized", Role::Synthesized),
    ("unknown", Role::Unknown),
    ("chosen", Role::Chosen),
];

pub(crate) const LAWS: &[(&str, Law)] = &[
    ("eq-intro", Law::EqIntro),
    ("eq-elim", Law::EqElim),
    ("div-mod", Law::DivMod),
    ("mod-low", Law::ModLow),
    ("mod-high", Law::ModHigh),
    ("product-sign", Law::ProductSign),
];

/// A file, parsed as one S-expression.
pub(crate) struct Document {
    root: Sexp,
    /// The offset of the parenthesis that closes it.
    pub last_parenthesis: usize,
}

impl Document {
    /// The parser recurses and knows strings, so size, depth and alphabet are checked first.
    pub fn parse(bytes: &[u8]) -> Result<Document> {
        Limit::Bytes.allow(bytes.len())?;
        let (mut depth, mut in_comment, mut last_parenthesis) = (0usize, false, 0);
        for (offset, &byte) in bytes.iter().enumerate() {
            let text = byte.is_ascii_graphic() || byte.is_ascii_whitespace();
            if !text || (byte == b'"' && !in_comment) {
                let found = format!("the byte {byte:#04x} at offset {offset}");
                return Err(Cause::Syntax { expected: "ASCII text without quotes", found }.into());
            }
            match byte {
                b'\n' | b';' => in_comment = byte == b';',
                b'(' if !in_comment => depth += 1,
                b')' if !in_comment => {
                    (depth, last_parenthesis) = (depth.saturating_sub(1), offset)
                }
                _ => {}
            }
            Limit::Nesting.allow(depth)?;
        }
        let root = sexp::parse(&String::from_utf8_lossy(bytes)).map_err(|error| {
            let found = format!("{} on line {}", error.message, error.line);
            Cause::Syntax { expected: "one S-expression", found }
        })?;
        Ok(Document { root, last_parenthesis })
    }

    /// Everything after the version.
    pub fn items(&self) -> Result<&[Sexp]> {
        match form(&self.root) {
            Ok(("equicert", [version, items @ ..])) => match index(version)? {
                1 => Ok(items),
                other => Err(Cause::Version(other).into()),
            },
            _ => Err(expected("(equicert 1 ...)", &self.root)),
        }
    }

    /// The items before `hashes`, and the entries of `hashes`.
    pub fn sealed(&self) -> Result<(&[Sexp], &[Sexp])> {
        let (last, items) = self.items()?.split_last().unwrap_or((&self.root, &[]));
        match form(last)? {
            ("hashes", entries) => Ok((items, entries)),
            _ => Err(expected("the hashes as the last item", last)),
        }
    }
}

pub(crate) fn expected(expected: &'static str, found: &Sexp) -> Box<Rejection> {
    let mut found = found.to_string();
    if found.len() > 80 {
        found.replace_range(77.., "...");
    }
    Cause::Syntax { expected, found }.into()
}

pub(crate) fn list(sexp: &Sexp) -> Result<&[Sexp]> {
    match sexp {
        Sexp::List(items) => Ok(items),
        Sexp::Atom(_) => Err(expected("a list", sexp)),
    }
}

pub(crate) fn non_empty(sexp: &Sexp) -> Result<&[Sexp]> {
    Some(list(sexp)?).filter(|items| !items.is_empty()).ok_or_else(|| expected("an element", sexp))
}

/// A list of exactly `N` elements.
pub(crate) fn tuple<'a, const N: usize>(
    sexp: &'a Sexp,
    shape: &'static str,
) -> Result<&'a [Sexp; N]> {
    list(sexp)?.try_into().map_err(|_| expected(shape, sexp))
}

/// The first element of a list, and the others.
pub(crate) fn split(sexp: &Sexp) -> Result<(&Sexp, &[Sexp])> {
    non_empty(sexp).map(|items| (&items[0], &items[1..]))
}

/// A list that starts with a word.
pub(crate) fn form(sexp: &Sexp) -> Result<(&str, &[Sexp])> {
    let (head, rest) = split(sexp)?;
    Ok((word(head)?, rest))
}

pub(crate) fn each<'a, T>(
    items: &'a [Sexp],
    read: impl FnMut(&'a Sexp) -> Result<T>,
) -> Result<Vec<T>> {
    items.iter().map(read).collect()
}

pub(crate) fn word(sexp: &Sexp) -> Result<&str> {
    match sexp {
        Sexp::Atom(Atom::S(word)) => Ok(word),
        _ => Err(expected("a keyword or a name", sexp)),
    }
}

pub(crate) fn keyword<T: Copy>(sexp: &Sexp, table: &[(&str, T)], kind: &'static str) -> Result<T> {
    let word = word(sexp)?;
    table.iter().find(|row| row.0 == word).map(|row| row.1).ok_or_else(|| expected(kind, sexp))
}

pub(crate) fn spelling<T: PartialEq>(table: &[(&'static str, T)], meaning: T) -> &'static str {
    table.iter().find(|row| row.1 == meaning).map_or("", |row| row.0)
}

pub(crate) fn index(sexp: &Sexp) -> Result<usize> {
    let value = if let Sexp::Atom(Atom::I(n)) = sexp { usize::try_from(*n).ok() } else { None };
    value.ok_or_else(|| expected("an index", sexp))
}

pub(crate) fn integer(sexp: &Sexp) -> Result<BigInt> {
    let text = word(sexp).ok().and_then(|word| word.strip_prefix('#')).unwrap_or("");
    // Each digit adds over three bits, and parsing takes quadratic time.
    Limit::NumberBits.allow(3 * text.len())?;
    let value = text.parse().ok().filter(|_| all_digits(text.strip_prefix('-').unwrap_or(text)));
    let value: BigInt = value.ok_or_else(|| expected("an integer", sexp))?;
    Limit::NumberBits.allow(value.bits() as usize)?;
    Ok(value)
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn name(sexp: &Sexp) -> Result<String> {
    word(sexp)?.strip_prefix('$').and_then(decode).ok_or_else(|| expected("a name", sexp))
}

/// The name that a variable is shown by.
pub(crate) fn variable_name(sexp: &Sexp) -> Result<String> {
    let word = word(sexp)?;
    let (shown, number) = word.split_once('#').unwrap_or((word, "0"));
    let name = shown.strip_prefix('?').filter(|_| all_digits(number)).and_then(decode);
    name.ok_or_else(|| expected("a variable", sexp))
}

fn plain(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_-.+*/<>=!'".contains(byte)
}

pub(crate) fn encode(name: &str) -> String {
    let spell = |byte| if plain(&byte) { char::from(byte).into() } else { format!("%{byte:02X}") };
    name.bytes().map(spell).collect()
}

/// Takes only the one spelling of each name, so that names are equal when their atoms are.
fn decode(text: &str) -> Option<String> {
    let digit = |byte| b"0123456789ABCDEF".iter().position(|&d| d == byte).map(|d| d as u8);
    let (mut bytes, mut decoded) = (text.bytes(), Vec::with_capacity(text.len()));
    while let Some(byte) = bytes.next() {
        decoded.push(match byte {
            b'%' => {
                Some(16 * digit(bytes.next()?)? + digit(bytes.next()?)?).filter(|b| !plain(b))?
            }
            _ => Some(byte).filter(plain)?,
        });
    }
    String::from_utf8(decoded).ok()
}

/// Writes a form with one space between its elements and no other layout.
pub(crate) fn canonical(sexp: &Sexp, out: &mut String) {
    match sexp {
        Sexp::Atom(Atom::S(word)) => out.push_str(word),
        Sexp::Atom(number) => out.push_str(&number.to_string()),
        Sexp::List(items) => {
            out.push('(');
            for (position, item) in items.iter().enumerate() {
                out.push_str(if position == 0 { "" } else { " " });
                canonical(item, out);
            }
            out.push(')');
        }
    }
}
