//! From bytes as an editor saved them to text, and from text to its language.

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::FxHashSet;

use crate::logic::Syntax;

/// The text without a byte-order mark. Line ends stay as they are: a quoted symbol may hold them.
pub(super) fn text(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8_or_latin1(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_latin1(bytes),
    }
}

pub(crate) fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.into();
    }
    let latin1 = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect::<String>();
    let mut text = String::new();
    let mut strays = FxHashSet::default();
    for chunk in bytes.utf8_chunks() {
        let stray = latin1(chunk.invalid());
        strays.extend(stray.chars());
        text.extend([chunk.valid(), &stray]);
    }
    // One letter in two encodings would make two symbols one.
    let is_mixed = bytes.utf8_chunks().flat_map(|c| c.valid().chars()).any(|c| strays.contains(&c));
    if is_mixed { latin1(bytes).into() } else { text.into() }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The language by the name's extension or, failing that, by how the text starts.
pub(super) fn syntax(name: &str, text: &str) -> Syntax {
    const COMMANDS: [&str; 9] =
        ["set-", "declare-", "define-", "assert", "prove", "check-", "push", "echo", "reset"];
    let has = |wanted: &str| {
        Path::new(name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
    };
    let text = text.trim_start();
    let command = text.strip_prefix('(').map_or("", str::trim_start);
    let looks_smt = text.starts_with(';') || COMMANDS.iter().any(|c| command.starts_with(c));
    if has("smt2") || (looks_smt && !has("eq")) { Syntax::SmtLib } else { Syntax::Eq }
}
