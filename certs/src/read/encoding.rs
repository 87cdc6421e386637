//! The encodings in which editors and shells save ASCII text.

use std::borrow::Cow;

/// Stands for a unit of UTF-16 that is cut short or does not fit in a byte.
const NOT_ASCII: u8 = u8::MAX;

/// Drops a byte-order mark, and makes one byte of each unit of UTF-16. What is not ASCII stays so,
/// and the parser refuses it.
pub fn narrowed(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.into(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // Without a mark, UTF-16 shows by the zero byte of its first character.
        [1..=127, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => bytes.into(),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let narrow = |pair: &[u8]| match *pair {
        [first, second] => u8::try_from(unit([first, second])).unwrap_or(NOT_ASCII),
        _ => NOT_ASCII,
    };
    bytes.chunks(2).map(narrow).collect()
}
