//! Just enough of SMT-LIB's syntax to take a command apart. Its meaning is left to the reader.

use std::ops::Range;

pub(super) fn ends_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"();|\"".contains(&byte)
}

/// Where each token of the text lies.
fn spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    let find = move |from: usize, stop: &dyn Fn(u8) -> bool| {
        (from..bytes.len()).find(|&at| stop(bytes[at])).unwrap_or(bytes.len())
    };
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            let start = find(next, &|byte| !byte.is_ascii_whitespace());
            let first = *bytes.get(start)?;
            next = match first {
                b'(' | b')' => start + 1,
                b';' => find(start, &|byte| byte == b'\n' || byte == b'\r'),
                b'|' | b'"' => find(start + 1, &|byte| byte == first) + 1,
                _ => find(start, &ends_word),
            };
            // A doubled quote stands for a quote inside the string.
            while first == b'"' && bytes.get(next) == Some(&b'"') {
                next = find(next + 1, &|byte| byte == b'"') + 1;
            }
            if first != b';' {
                return Some(start..next.min(bytes.len()));
            }
        }
    })
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    spans(text).map(|span| &text[span])
}

/// The text of each item of a list, or `None` for anything but a list.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for span in spans(inside) {
        if depth == 0 {
            start = span.start;
        }
        match &inside[span.clone()] {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            items.push(&inside[start..span.end]);
        }
    }
    Some(items)
}

/// The symbol that a token spells, without its bars.
pub(super) fn symbol(token: &str) -> Option<&str> {
    if token.starts_with(|first: char| first.is_ascii_digit() || "():#\"".contains(first)) {
        return None;
    }
    Some(token.trim_matches('|'))
}

pub(super) fn symbols(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter_map(symbol)
}

/// The names that `:named` gives to terms of the text.
pub(super) fn labels(text: &str) -> impl Iterator<Item = &str> {
    let pairs = tokens(text).zip(tokens(text).skip(1));
    pairs.filter(|(keyword, _)| *keyword == ":named").filter_map(|(_, name)| symbol(name))
}

pub(super) fn numeral(token: &str) -> Option<u64> {
    token.parse().ok().filter(|_| token.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The same tokens with single spaces and no comments.
pub(super) fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for token in tokens(text) {
        if !(line.is_empty() || line.ends_with('(') || token == ")") {
            line.push(' ');
        }
        line.push_str(token);
    }
    line
}

/// A name as a symbol, between bars if it needs them.
pub(super) fn quoted(name: &str) -> String {
    if crate::read::is_smt_symbol(name) { name.into() } else { format!("|{name}|") }
}

pub(super) fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The name and the sorts of a function or constant without type parameters, as they are written.
pub(super) struct Signature<'t> {
    pub name: &'t str,
    pub params: Vec<&'t str>,
    pub result: &'t str,
}

impl<'t> Signature<'t> {
    /// The signature that a command declares or defines.
    pub(super) fn of(command: &'t str) -> Option<Self> {
        let sort_of = |binder| items(binder)?.get(1).copied();
        let (name, params, result) = match items(command)?[..] {
            ["declare-const", name, result] | ["define-const", name, result, _] => {
                (name, Vec::new(), result)
            }
            ["declare-fun", name, params, result] => (name, items(params)?, result),
            ["define-fun" | "define-fun-rec", name, binders, result, _] => {
                (name, items(binders)?.into_iter().map(sort_of).collect::<Option<_>>()?, result)
            }
            _ => return None,
        };
        let is_polymorphic = tokens(result).any(|token| token == "par");
        (!is_polymorphic).then_some(Signature { name, params, result })
    }
}
