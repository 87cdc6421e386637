//! Cuts Coq source into sentences, as Coq's lexer does.

use std::ops::Range;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The sentences of `source`, each with its final period, without the blanks and comments between
/// them. A bullet and a brace are sentences. An unfinished rest is the last one.
pub(crate) fn split(source: &str) -> Vec<Range<usize>> {
    let bytes = source.as_bytes();
    let first = source.len() - source.trim_start_matches(BYTE_ORDER_MARK).len();
    let mut sentences = Vec::new();
    let mut start = skip_blanks(bytes, first);
    while start < bytes.len() {
        let end = sentence_end(bytes, start).unwrap_or(bytes.len());
        sentences.push(start..end);
        start = skip_blanks(bytes, end);
    }
    sentences
}

/// Whether Coq would see the end of this sentence, and not wait for more.
pub(crate) fn is_finished(sentence: &str) -> bool {
    sentence_end(sentence.as_bytes(), 0).is_some()
}

fn sentence_end(bytes: &[u8], start: usize) -> Option<usize> {
    match *bytes.get(start)? {
        b'{' | b'}' => Some(start + 1),
        bullet @ (b'-' | b'+' | b'*') => Some(skip_while(bytes, start, |byte| byte == bullet)),
        _ => selected_brace_end(bytes, start).or_else(|| period_end(bytes, start)),
    }
}

/// The end of `2: {` or `[name]: {`.
fn selected_brace_end(bytes: &[u8], start: usize) -> Option<usize> {
    let after = |at: usize, expected: u8| {
        let at = skip_blanks(bytes, at);
        (bytes.get(at) == Some(&expected)).then_some(at + 1)
    };
    let selector_end = match *bytes.get(start)? {
        b'[' => after(skip_while(bytes, start, |byte| byte != b']' && byte != b'.'), b']')?,
        _ if bytes[start..].starts_with(b"all") => start + "all".len(),
        b'0'..=b'9' => skip_while(bytes, start, |byte| byte.is_ascii_digit()),
        _ => return None,
    };
    after(after(selector_end, b':')?, b'{')
}

fn period_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = match bytes.get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => comment_end(bytes, at)?,
            [b'"', ..] => string_end(bytes, at)?,
            [b'.', ..] => {
                let end = skip_while(bytes, at, |byte| byte == b'.');
                // Two periods belong to a recursive notation, and three end a tactic.
                if end - at != 2 && bytes.get(end).is_none_or(u8::is_ascii_whitespace) {
                    return Some(end);
                }
                end
            }
            _ => at + 1,
        };
    }
}

/// A doubled quote needs no care: it reads as the end of one string and the start of the next.
fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let quote = skip_while(bytes, start + 1, |byte| byte != b'"');
    (quote < bytes.len()).then_some(quote + 1)
}

fn comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut depth = 1_usize;
    let mut at = start + 2;
    while depth > 0 {
        match bytes.get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            [b'"', ..] => at = string_end(bytes, at)?,
            _ => at += 1,
        }
    }
    Some(at)
}

/// Skips white space and finished comments.
fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = skip_while(bytes, at, |byte| byte.is_ascii_whitespace());
        match bytes[at..].starts_with(b"(*").then(|| comment_end(bytes, at)).flatten() {
            Some(end) => at = end,
            None => return at,
        }
    }
}

fn skip_while(bytes: &[u8], start: usize, test: impl Fn(u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| test(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::{is_finished, split};

    fn texts(source: &str) -> Vec<&str> {
        split(source).into_iter().map(|range| &source[range]).collect()
    }

    #[test]
    fn comments_and_strings_hide_periods() {
        let source = r#"(* a. (* b. *) "*) c. " *) Check "d. ""(* ". Admitted (* e. *) ."#;
        assert_eq!(texts(source), [r#"Check "d. ""(* "."#, "Admitted (* e. *) ."]);
    }

    #[test]
    fn bullets_and_braces_are_sentences() {
        let expected = ["--", "+", "{", "auto.", "}", "2 : {", "[x]: {", "1: exact {| a := 1 |}."];
        assert_eq!(texts("--+{ auto. } 2 : { [x]: { 1: exact {| a := 1 |}."), expected);
    }

    #[test]
    fn only_some_periods_end_a_sentence() {
        let expected = ["#[local] Notation n := (f x .. (Nat.add r.(p)) ..).", "auto...", "Qed."];
        assert_eq!(texts(&expected.join(" ")), expected);
    }

    #[test]
    fn a_file_from_windows_is_split() {
        assert_eq!(texts("\u{feff}Check é.\r\nQed.\r\n"), ["Check é.", "Qed."]);
    }

    #[test]
    fn an_unfinished_rest_is_kept() {
        for rest in ["Check 1", "(* open. ", "Check \"open. ", "[", "2:"] {
            assert_eq!(texts(&format!("Qed. {rest}")), ["Qed.", rest]);
            assert!(!is_finished(rest));
        }
    }
}
