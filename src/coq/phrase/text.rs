//! Pieces of Gallina as text.

use std::collections::BTreeSet;

/// Words that cannot name a variable, and constructors that a pattern would take a variable for.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in is let \
    match mod of return then using where with Prop Set SProp Type true false nil cons pair tt \
    left right inl inr exist conj None Some O S I Eq Lt Gt";

/// A head with its arguments, in parentheses if there are any.
pub(super) fn call(head: &str, args: &[String]) -> String {
    if args.is_empty() {
        return head.to_owned();
    }
    let head = match inside_parentheses(head) {
        Some(application) if application.starts_with('@') => application,
        _ => head,
    };
    format!("({head} {})", args.join(" "))
}

/// A text that is an identifier or one parenthesized term, without those parentheses.
pub(super) fn bare(text: &str) -> &str {
    inside_parentheses(text).unwrap_or(text)
}

fn inside_parentheses(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    (words(text).len() == 1).then_some(inside)
}

/// The parts of a text between the spaces that are outside all parentheses.
pub(super) fn words(text: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let is_gap = |letter: char| {
        match letter {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == ' ' && depth == 0
    };
    text.split(is_gap).filter(|word| !word.is_empty()).collect()
}

/// The constant at the head of an application, and how many arguments it has.
pub(super) fn head_and_count(text: &str) -> (&str, usize) {
    match words(bare(text))[..] {
        [head, ref args @ ..] => (head.trim_start_matches('@'), args.len()),
        [] => (text, 0),
    }
}

/// A constructor with `_` for each parameter of its type, which also serves as a pattern.
pub(super) fn construct(name: &str, params: usize, fields: &[String]) -> String {
    let args = [&vec!["_".to_owned(); params], fields].concat();
    let head = if params == 0 { name.to_owned() } else { format!("@{name}") };
    call(&head, &args)
}

fn is_identifier_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '\''
}

/// The identifiers of a text. A qualified name is one of them.
pub(super) fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter| !is_identifier_letter(letter) && letter != '.')
}

/// The identifiers of a text that no binder `(x : T)` of its own introduces.
pub(super) fn free_identifiers(text: &str) -> impl Iterator<Item = &str> {
    identifiers(text).filter(move |name| !text.contains(&format!("({name} : ")))
}

/// The identifier that is nearest to a name of a query.
pub(super) fn identifier(wanted: &str) -> String {
    let parts = wanted.split(|letter| !is_identifier_letter(letter));
    let name = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
    if name.starts_with(char::is_alphabetic) { name } else { "x".to_owned() }
}

/// An identifier like the wanted one that is not taken, and that is from now on.
pub(super) fn fresh(wanted: &str, taken: &mut BTreeSet<String>) -> String {
    let stem = identifier(wanted);
    let mut name = stem.clone();
    let mut number = 0;
    while taken.contains(&name) || RESERVED.split(' ').any(|word| word == name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    taken.insert(name.clone());
    name
}
