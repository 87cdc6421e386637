//! The words and signs of what Coq prints.

/// Signs of more than one character, the longest first.
const LONG_SIGNS: [&str; 4] = ["<<:", "<:", ":=", "=>"];
const KEYWORDS: [&str; 12] =
    ["as", "cofix", "end", "fix", "for", "forall", "fun", "in", "let", "match", "return", "with"];

/// Cuts text into tokens. Universe instances, as in `Type@{u}`, and scopes, as in `1%int63`, are
/// dropped.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = if rest.starts_with("@{") {
            rest.find('}').map_or(rest.len(), |end| end + 1)
        } else if first == '"' {
            rest[1..].find('"').map_or(rest.len(), |end| end + 2)
        } else if first == '?' || first == '%' {
            1 + word_length(&rest[1..])
        } else if is_word_character(first) {
            word_length(rest)
        } else {
            LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign)).map_or(1, |sign| sign.len())
        };
        if !rest.starts_with("@{") && first != '%' {
            tokens.push(&rest[..length]);
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Whether the token is an identifier, perhaps qualified, or `_`.
pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| is_word_character(first) && !first.is_ascii_digit())
        && !KEYWORDS.contains(&token)
}

/// By how much the token changes the depth of brackets.
pub(super) fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" | "match" => 1,
        ")" | "]" | "}" | "end" => -1,
        _ => 0,
    }
}

/// Without notations, every character beyond ASCII is part of an identifier.
fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'') || !character.is_ascii()
}

fn word_length(text: &str) -> usize {
    let continues = |at: usize, character: char| {
        is_word_character(character)
            || (character == '.' && text[at + 1..].starts_with(is_word_character))
    };
    let end = text.char_indices().find(|&(at, character)| !continues(at, character));
    end.map_or(text.len(), |(at, _)| at)
}
