//! S-expressions and the atoms of the format.

use crate::*;

/// The items after the version, and the offset of the parenthesis that closes the file.
pub(crate) fn parse(bytes: &[u8]) -> Result<(Vec<Sexp>, usize)> {
    // The parser recurses and knows strings, so size, depth and alphabet are checked first.
    Limit::Bytes.allow(bytes.len())?;
    let (mut depth, mut in_comment, mut end) = (0usize, false, 0);
    for (offset, &byte) in bytes.iter().enumerate() {
        let text = byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        if !text || (byte == b'"' && !in_comment) {
            let found = format!("the byte {byte:#04x} at offset {offset}");
            return Err(Cause::Syntax { expected: "ASCII text without quotes", found }.into());
        }
        match byte {
            b'\n' | b';' => in_comment = byte == b';',
            b'(' if !in_comment => depth += 1,
            b')' if !in_comment => (depth, end) = (depth.saturating_sub(1), offset),
            _ => {}
        }
        Limit::Nesting.allow(depth)?;
    }
    let root = sexp::parse(&String::from_utf8_lossy(bytes)).map_err(|error| {
        let found = format!("{} on line {}", error.message, error.line);
        Cause::Syntax { expected: "one S-expression", found }
    })?;
    let Ok(("equicert", [version, ..])) = form(&root) else {
        return Err(expected("(equicert 1 ...)", &root));
    };
    match (index(version)?, root) {
        (1, Sexp::List(mut items)) => Ok((items.split_off(2), end)),
        (other, _) => Err(Cause::Version(other).into()),
    }
}

pub(crate) fn expected(expected: &'static str, found: &Sexp) -> Box<Rejection> {
    let text = found.to_string();
    let found = if text.len() > 80 { format!("{}...", &text[..77]) } else { text };
    Cause::Syntax { expected, found }.into()
}

pub(crate) fn list(sexp: &Sexp) -> Result<&[Sexp]> {
    if let Sexp::List(items) = sexp { Ok(items) } else { Err(expected("a list", sexp)) }
}

pub(crate) fn non_empty(sexp: &Sexp) -> Result<&[Sexp]> {
    Some(list(sexp)?).filter(|items| !items.is_empty()).ok_or_else(|| expected("an element", sexp))
}

/// A list of exactly `N` elements.
pub(crate) fn tuple<const N: usize>(of: &Sexp, shape: Kind) -> Result<&[Sexp; N]> {
    list(of)?.try_into().map_err(|_| expected(shape, of))
}

/// What the grammar has in some place, in words.
type Kind = &'static str;

/// The first element of a list, and the others.
pub(crate) fn split(sexp: &Sexp) -> Result<(&Sexp, &[Sexp])> {
    non_empty(sexp).map(|items| (&items[0], &items[1..]))
}

/// A list that starts with a word.
pub(crate) fn form(sexp: &Sexp) -> Result<(&str, &[Sexp])> {
    let (head, rest) = split(sexp)?;
    Ok((word(head)?, rest))
}

pub(crate) fn each<'a, T>(of: &'a [Sexp], by: impl FnMut(&'a Sexp) -> Result<T>) -> Result<Vec<T>> {
    of.iter().map(by).collect()
}

pub(crate) fn word(sexp: &Sexp) -> Result<&str> {
    let Sexp::Atom(Atom::S(word)) = sexp else { return Err(expected("a keyword or a name", sexp)) };
    Ok(word)
}

pub(crate) fn keyword<T: Copy>(sexp: &Sexp, table: &[(&str, T)], kind: Kind) -> Result<T> {
    let word = word(sexp)?;
    table.iter().find(|row| row.0 == word).map(|row| row.1).ok_or_else(|| expected(kind, sexp))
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
    Limit::NumberBits.allow(value.bits() as usize).map(|()| value)
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn name(sexp: &Sexp) -> Result<String> {
    Limit::NameBytes.allow(word(sexp)?.len()).and_then(|()| text(sexp))
}

pub(crate) fn text(sexp: &Sexp) -> Result<String> {
    word(sexp)?.strip_prefix('$').and_then(decode).ok_or_else(|| expected("a name", sexp))
}

/// The name that a variable is shown by.
pub(crate) fn variable_name(sexp: &Sexp) -> Result<String> {
    let word = word(sexp).and_then(|word| Limit::NameBytes.allow(word.len()).map(|()| word))?;
    let (shown, number) = word.split_once('#').unwrap_or((word, "0"));
    let name = shown.strip_prefix('?').filter(|_| all_digits(number)).and_then(decode);
    name.ok_or_else(|| expected("a variable", sexp))
}

pub(crate) fn encode(name: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.+*/<>=!'".contains(&byte);
    name.bytes().fold(String::with_capacity(name.len()), |text, byte| match plain(byte) {
        true => text + char::from(byte).encode_utf8(&mut [0]),
        false => text + &format!("%{byte:02X}"),
    })
}

/// Takes only the one spelling of each name, so that names are equal when their atoms are.
fn decode(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut decoded = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        decoded.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        decoded.extend(piece[2..].bytes());
    }
    String::from_utf8(decoded).ok().filter(|name| encode(name) == text)
}

/// The items before `hashes`, and the entries of `hashes`.
pub(crate) fn before_hashes(all: &[Sexp]) -> Result<(&[Sexp], &[Sexp])> {
    match all.split_last().map(|(last, items)| (form(last), items)) {
        Some((Ok(("hashes", entries)), items)) => Ok((items, entries)),
        _ => Err(expected("the hashes as the last item", all.last().unwrap_or(&NOTHING))),
    }
}

/// Stands in for an item that is missing.
pub(crate) static NOTHING: Sexp = Sexp::List(vec![]);
