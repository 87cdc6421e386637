//! The layout of Coq's answers to `About`, `Print` and `Show`, around the terms in them.

use super::syntax::Name;
use super::tokens::{is_name, nesting, tokens};

/// The roots that the standard library has had.
const LIBRARY_ROOTS: [&str; 2] = ["Corelib.", "Stdlib."];

/// The text up to the remarks that follow a term.
pub(super) fn first_paragraph(text: &str) -> &str {
    let ends = ["\n\n", "\nArguments ", "\nExpands to"].map(|end| text.find(end));
    &text[..ends.into_iter().flatten().min().unwrap_or(text.len())]
}

/// The kind and the path in `Expands to: Constant Coq.Init.Nat.add`.
pub(super) fn expansion(about: &str) -> Option<(&str, &str)> {
    let mut words = about.split_once("Expands to:")?.1.split_whitespace();
    Some((words.next()?, words.next()?))
}

/// Whether a constant is equal to a body, which holds after `Opaque` too, but not after `Qed`.
pub(super) fn has_body(about: &str) -> bool {
    let phrases = [" is transparent", " is basically transparent", " may be made transparent"];
    phrases.iter().any(|phrase| about.contains(phrase))
}

/// The record of which a constant is a primitive projection.
pub(super) fn projected_record(about: &str) -> Option<&str> {
    about.split_once(" is a primitive projection of")?.1.split_whitespace().next()
}

pub(super) fn full_name(path: &str) -> Name {
    match LIBRARY_ROOTS.iter().find_map(|root| path.strip_prefix(root)) {
        Some(rest) => format!("Coq.{rest}").into(),
        None => path.into(),
    }
}

/// The last part of a qualified name.
pub(super) fn base_name(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// For each leading binder of a type that `About` prints, whether it is implicit.
pub(super) fn implicit_arguments(ty: &str) -> Vec<bool> {
    let tokens = tokens(ty);
    let mut implicit = Vec::new();
    let mut rest = tokens.as_slice();
    while let ["forall", after @ ..] = rest {
        let (groups, after) = binder_groups(after);
        implicit.extend(groups);
        rest = after.strip_prefix(&[","]).unwrap_or_default();
    }
    implicit
}

/// For each name in `(a b : T) {c : U}`, whether it is implicit; and the tokens that follow.
fn binder_groups<'a>(mut tokens: &'a [&'a str]) -> (Vec<bool>, &'a [&'a str]) {
    let mut implicit = Vec::new();
    while let [open @ ("(" | "[" | "{"), inside @ ..] = tokens {
        implicit.extend(inside.iter().take_while(|token| is_name(token)).map(|_| *open != "("));
        let mut depth = 1;
        let close = inside.iter().position(|token| {
            depth += nesting(token);
            depth == 0
        });
        tokens = close.map_or(&[], |close| &inside[close + 1..]);
    }
    (implicit, tokens)
}

/// Splits at the separators that are outside all brackets.
fn split_outside<'a>(tokens: &'a [&'a str], separator: &str) -> Vec<&'a [&'a str]> {
    let mut depth = 0;
    let is_separator = |token: &&str| {
        depth += nesting(token);
        depth == 0 && *token == separator
    };
    tokens.split(is_separator).collect()
}

/// What `Print` says of an inductive type. Its names are unqualified, so perhaps not valid here.
pub(super) struct Outline {
    pub is_coinductive: bool,
    pub params: usize,
    pub constructors: Vec<String>,
    /// The fields, if it is a record.
    pub fields: Vec<String>,
}

/// The outline of the type called `name`, among those that are defined together.
pub(super) fn outline(printed: &str, name: &str) -> Option<Outline> {
    let tokens = tokens(first_paragraph(printed));
    let keywords = ["Inductive", "CoInductive", "Variant", "Record", "Structure", "Class"];
    let keyword = tokens.iter().position(|token| keywords.contains(token))?;
    let blocks = split_outside(&tokens[keyword + 1..], "with");
    let block =
        blocks.into_iter().find(|block| block.first().map(|it| base_name(it)) == Some(name))?;
    let (params, rest) = binder_groups(&block[1..]);
    let header = split_outside(rest, ":=").first()?.len();
    let body = rest.get(header + 1..)?;
    let first_names = |tokens, separator| -> Vec<String> {
        let parts = split_outside(tokens, separator);
        let firsts = parts.iter().filter_map(|part| part.first()).filter(|token| is_name(token));
        firsts.map(|name| base_name(name).to_owned()).collect()
    };
    Some(Outline {
        is_coinductive: tokens[keyword] == "CoInductive",
        params: params.len(),
        constructors: first_names(body, "|"),
        fields: if let [_, "{", fields @ ..] = body { first_names(fields, ";") } else { vec![] },
    })
}

/// The first goal that `Show` prints.
pub(super) struct ShownGoal<'a> {
    /// Each reads `a, b : T` or `a := t : T`.
    pub hypotheses: Vec<String>,
    pub claim: &'a str,
}

pub(super) fn shown_goal(shown: &str) -> Option<ShownGoal<'_>> {
    let (above, below) = shown.split_once("=====\n")?;
    let mut hypotheses: Vec<String> = Vec::new();
    for line in above.trim_end_matches('=').lines().skip(1).filter(|line| !line.trim().is_empty()) {
        // A hypothesis is indented by two spaces, and starts with its names.
        let words = tokens(line);
        let after_names = words.iter().find(|word| !is_name(word) && **word != ",");
        let is_start = !line.starts_with("   ")
            && words.first().is_some_and(|word| is_name(word))
            && matches!(after_names, Some(&(":" | ":=")));
        match hypotheses.last_mut() {
            Some(last) if !is_start => last.push_str(line),
            _ => hypotheses.push(line.to_owned()),
        }
    }
    Some(ShownGoal { hypotheses, claim: first_paragraph(below) })
}
