//! The tokens of the `.eq` language.

use crate::read::error::{Cause, Result};
use crate::read::position::Pos;
use crate::read::surface::Name;

/// For the room that the list of tokens starts with.
const TYPICAL_TOKEN_BYTES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Name,
    Number,
    /// A keyword or punctuation, in its one standard spelling.
    Fixed(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub at: Pos,
}

/// Spellings with the standard one of each, longer ones before their prefixes.
#[rustfmt::skip]
const PUNCTUATION: &[(&str, &str)] = &[
    ("(", "("), (")", ")"), (";", ";"), ("->", "->"), ("=>", "=>"), ("==", "="), (":=", "="),
    ("!=", "!="), ("<>", "!="), ("<=", "<="), (">=", ">="), ("&&", "&&"), ("/\\", "&&"),
    ("||", "||"), ("\\/", "||"), ("|", "|"), ("=", "="), (":", ":"), (".", "."), (",", ","),
    ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("%", "%"), ("<", "<"), (">", ">"),
    ("!", "!"), ("→", "->"), ("⇒", "=>"), ("⟹", "=>"), ("≠", "!="), ("≤", "<="), ("≥", ">="),
    ("∧", "&&"), ("∨", "||"), ("¬", "!"), ("×", "*"), ("−", "-"), ("∀", "forall"),
    ("∃", "exists"), ("λ", "fun"),
];

fn keyword(word: &str) -> Option<&'static str> {
    const KEYWORDS: [&str; 14] = [
        "Inductive",
        "Let",
        "Theorem",
        "Lemma",
        "match",
        "with",
        "end",
        "if",
        "then",
        "else",
        "in",
        "fun",
        "forall",
        "exists",
    ];
    if word == "let" { Some("Let") } else { KEYWORDS.into_iter().find(|known| *known == word) }
}

fn starts_name(c: char) -> bool {
    (c.is_alphabetic() || c == '_') && c != 'λ'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// Whether the text reads as one name.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(starts_name)
        && text.chars().all(continues_name)
        && text != "_"
        && keyword(text).is_none()
}

/// The tokens of the text, the last of class `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::with_capacity(text.len() / TYPICAL_TOKEN_BYTES);
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = Pos::new(text.len() - rest.len());
        if rest.starts_with("(*") {
            rest = after_comment(rest).ok_or_else(|| Cause::Unclosed("comment").at(at))?;
            rest = rest.trim_start();
            continue;
        }
        let word = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
        let (class, length) = if first.is_ascii_digit() {
            if let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[word.len()..] {
                return Err(Cause::unsupported("real numbers").at(at));
            }
            (Class::Number, word.len())
        } else if starts_name(first) {
            Name::new(word, at)?;
            (keyword(word).map_or(Class::Name, Class::Fixed), word.len())
        } else if let Some(&(found, standard)) =
            PUNCTUATION.iter().find(|(written, _)| rest.starts_with(written))
        {
            (Class::Fixed(standard), found.len())
        } else {
            let found = format!("the character {first:?}");
            return Err(Cause::Expected { wanted: "a name or an operator", found }.at(at));
        };
        tokens.push(Token { class, text: &rest[..length], at });
        rest = rest[length..].trim_start();
    }
    tokens.push(Token { class: Class::End, text: "", at: Pos::new(text.trim_end().len()) });
    Ok(tokens)
}

/// The text after the comment that it starts with. Comments nest.
fn after_comment(text: &str) -> Option<&str> {
    let mut depth = 1;
    let mut index = 2;
    while depth > 0 {
        match text.as_bytes().get(index..index + 2)? {
            b"(*" => (depth, index) = (depth + 1, index + 2),
            b"*)" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    text.get(index..)
}
