//! From bytes to the items of a certificate.

use sexp::Sexp;

use super::atoms::index;
use super::syntax::{NOTHING, expected, form};
use crate::limits::Limit;
use crate::rejection::{Cause, Result};

/// The versions of the format that this kernel reads.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    One,
    /// It adds the items `total` and `quantifier`, and the hash of the meaning.
    Two,
}

/// A text of the form `(equicert version item*)`.
pub(crate) struct Document {
    pub version: Version,
    /// What follows the version.
    pub items: Vec<Sexp>,
    /// The offset of the parenthesis that closes the text.
    pub last_parenthesis: usize,
}

/// A document whose last item is `hashes`.
pub(crate) struct Sealed<'a> {
    /// The items before it.
    pub items: &'a [Sexp],
    /// Its entries.
    pub hashes: &'a [Sexp],
}

impl Document {
    pub fn parse(bytes: &[u8]) -> Result<Document> {
        let last_parenthesis = screen(bytes)?;
        let root = sexp::parse(&String::from_utf8_lossy(bytes)).map_err(|error| {
            let found = format!("{} on line {}", error.message, error.line);
            Cause::Syntax { expected: "one S-expression", found }
        })?;
        let Ok(("equicert", [version, ..])) = form(&root) else {
            return Err(expected("(equicert 1 ...)", &root));
        };
        let version = match index(version)? {
            1 => Version::One,
            2 => Version::Two,
            other => return Err(Cause::Version(other).into()),
        };
        let items = match root {
            Sexp::List(mut all) => all.split_off(2),
            Sexp::Atom(_) => vec![],
        };
        Ok(Document { version, items, last_parenthesis })
    }

    pub fn split_hashes(&self) -> Result<Sealed<'_>> {
        let (last, items) = self.items.split_last().unwrap_or((&NOTHING, &[]));
        match form(last) {
            Ok(("hashes", hashes)) => Ok(Sealed { items, hashes }),
            _ => Err(expected("the hashes as the last item", last)),
        }
    }
}

/// Checks size, alphabet and depth before the parser sees the text: the parser recurses, and it
/// knows quoted strings, which the format lacks. Returns the offset of the last `)`.
fn screen(bytes: &[u8]) -> Result<usize> {
    Limit::Bytes.allow(bytes.len())?;
    let mut depth: usize = 0;
    let mut in_comment = false;
    let mut last_parenthesis = 0;
    for (offset, &byte) in bytes.iter().enumerate() {
        let is_text = byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        if !is_text || (byte == b'"' && !in_comment) {
            let found = format!("the byte {byte:#04x} at offset {offset}");
            return Err(Cause::Syntax { expected: "ASCII text without quotes", found }.into());
        }
        match byte {
            b';' => in_comment = true,
            b'\n' => in_comment = false,
            b'(' if !in_comment => {
                depth += 1;
                Limit::Nesting.allow(depth)?;
            }
            b')' if !in_comment => {
                depth = depth.saturating_sub(1);
                last_parenthesis = offset;
            }
            _ => {}
        }
    }
    Ok(last_parenthesis)
}
