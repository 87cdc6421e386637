//! The spelling of names, variables and operators.

use std::fmt::Write;

use crate::logic::Op;

/// The punctuation that stands for itself in an atom.
const PLAIN_PUNCTUATION: &[u8] = b"_-.+*/<>=!'";

/// A name as an atom.
pub(super) fn name(text: &str) -> String {
    escaped('$', text)
}

/// A variable's name as an atom, without the number that tells namesakes apart.
pub(super) fn variable(text: &str) -> String {
    escaped('?', text)
}

fn escaped(sigil: char, text: &str) -> String {
    let mut atom = String::from(sigil);
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || PLAIN_PUNCTUATION.contains(&byte) {
            atom.push(char::from(byte));
        } else {
            let _ = write!(atom, "%{byte:02X}");
        }
    }
    atom
}

pub(super) fn operator(op: Op) -> &'static str {
    match op {
        Op::Add => "add",
        Op::Sub => "sub",
        Op::Neg => "neg",
        Op::Mul => "mul",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Le => "le",
        Op::Lt => "lt",
        Op::Eq => "eq",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Apply => "apply",
    }
}
