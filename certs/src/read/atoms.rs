//! The atoms of the format: indices, integers, names and variables.

use num_bigint::BigInt;
use sexp::{Atom, Sexp};

use super::syntax::{expected, word};
use crate::limits::Limit;
use crate::rejection::Result;

/// Besides letters and digits, the bytes that stand for themselves in a name.
const PLAIN_PUNCTUATION: &[u8] = b"_-.+*/<>=!'";

/// `7`
pub(super) fn index(sexp: &Sexp) -> Result<usize> {
    match sexp {
        Sexp::Atom(Atom::I(number)) => {
            usize::try_from(*number).map_err(|_| expected("an index", sexp))
        }
        _ => Err(expected("an index", sexp)),
    }
}

/// `#-12`
pub(super) fn integer(sexp: &Sexp) -> Result<BigInt> {
    let malformed = || expected("an integer", sexp);
    let atom = word(sexp).map_err(|_| malformed())?;
    let text = atom.strip_prefix('#').ok_or_else(malformed)?;
    // Each digit adds over three bits, and parsing takes quadratic time.
    Limit::NumberBits.allow(3 * text.len())?;
    // `BigInt` would also take `+` and `_`.
    if !all_digits(text.strip_prefix('-').unwrap_or(text)) {
        return Err(malformed());
    }
    let value: BigInt = text.parse().map_err(|_| malformed())?;
    Limit::NumberBits.allow(value.bits() as usize)?;
    Ok(value)
}

/// `$rev`
pub(super) fn name(sexp: &Sexp) -> Result<String> {
    Limit::NameBytes.allow(word(sexp)?.len())?;
    text(sexp)
}

/// The text of a note: a name of any length.
pub(super) fn text(sexp: &Sexp) -> Result<String> {
    word(sexp)?.strip_prefix('$').and_then(decode).ok_or_else(|| expected("a name", sexp))
}

/// `?x` or `?x#2`. Returns the name that the variable is shown by.
pub(super) fn variable_name(sexp: &Sexp) -> Result<String> {
    let atom = word(sexp)?;
    Limit::NameBytes.allow(atom.len())?;
    let malformed = || expected("a variable", sexp);
    let shown = match atom.split_once('#') {
        None => atom,
        Some((shown, number)) if all_digits(number) => shown,
        Some(_) => return Err(malformed()),
    };
    shown.strip_prefix('?').and_then(decode).ok_or_else(malformed)
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A name as it is written after its `$` or `?`.
pub(crate) fn encode(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || PLAIN_PUNCTUATION.contains(&byte) {
            text.push(char::from(byte));
        } else {
            text.push_str(&format!("%{byte:02X}"));
        }
    }
    text
}

/// Takes only the one spelling of each name, so that names are equal exactly if their atoms are.
fn decode(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    let name = String::from_utf8(bytes).ok()?;
    if encode(&name) == text { Some(name) } else { None }
}
