//! The encodings in which editors and shells save ASCII text.

use std::borrow::Cow;

/// Drops a byte-order mark, and makes one byte of each unit of UTF-16. What is not ASCII stays so,
/// and the parser refuses it.
pub fn narrowed(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.into(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..=127, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => bytes.into(),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let narrow = |pair: &[u8]| u8::try_from(unit(pair.try_into().ok()?)).ok();
    bytes.chunks(2).map(|pair| narrow(pair).unwrap_or(u8::MAX)).collect()
}
