//! A user's file, and the edits that put proofs into it. Every other byte stays.

use std::collections::HashSet;
use std::ops::Range;

use super::holes::{self, Hole, Outline};
use super::script::Script;
use super::sentences;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
pub(crate) const REQUIRE_LIA: &str = "From Coq Require Import Lia.";
/// A proof up to this length shares its line with `Proof.` and `Qed.`
const SHORT_PROOF: usize = 60;

pub(crate) struct Document {
    has_byte_order_mark: bool,
    bytes: Vec<u8>,
    /// The same at the same positions, with a question mark for each byte that is not UTF-8.
    pub text: String,
    pub outline: Outline,
    sentences: Vec<Range<usize>>,
    words: HashSet<String>,
}

/// A text to put in place of a range. Its lines end in a line feed alone.
struct Edit {
    range: Range<usize>,
    text: String,
}

impl Document {
    pub fn new(contents: &[u8]) -> Document {
        let bytes = contents.strip_prefix(BYTE_ORDER_MARK).unwrap_or(contents);
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        Document {
            has_byte_order_mark: bytes.len() < contents.len(),
            bytes: bytes.to_vec(),
            outline: Outline::of(&text),
            sentences: sentences::split(&text),
            words: holes::words(&text).map(String::from).collect(),
            text,
        }
    }

    /// Whether the word is anywhere in the file.
    pub fn mentions(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub fn header(&self, hole: &Hole) -> &str {
        &self.text[hole.header.clone()]
    }

    /// Counted from 1.
    pub fn line(&self, hole: &Hole) -> usize {
        self.text[..hole.header.start].matches('\n').count() + 1
    }

    /// The sentences that state and prove the theorem and its helpers.
    pub fn sentences_for(&self, hole: &Hole, script: &Script) -> String {
        let (header, opening) = (self.header(hole), self.opening(hole));
        format!("{}{header}\n{opening}\n{}\nQed.", helpers(script), script.proof)
    }

    /// The whole file with these proofs, which are in the order of their holes.
    pub fn render(&self, proofs: &[(&Hole, &Script)], require_lia: bool) -> Vec<u8> {
        let mut edits: Vec<Edit> = require_lia.then(|| self.lia_edit()).into_iter().collect();
        for (hole, script) in proofs {
            edits.push(self.helpers_edit(hole, script));
            edits.extend(self.proof_edits(hole, script));
        }
        edits.sort_by_key(|edit| edit.range.start);
        let first_line = self.text.split_inclusive('\n').next().unwrap_or_default();
        let line_end = if first_line.ends_with("\r\n") { "\r\n" } else { "\n" };
        let mut result = if self.has_byte_order_mark { BYTE_ORDER_MARK.to_vec() } else { vec![] };
        let mut copied = 0;
        for edit in edits {
            result.extend(&self.bytes[copied..edit.range.start.max(copied)]);
            result.extend(edit.text.replace('\n', line_end).bytes());
            copied = copied.max(edit.range.end);
        }
        result.extend(&self.bytes[copied..]);
        result
    }

    /// After the file's own first `Require`s, and before whatever it defines.
    fn lia_edit(&self) -> Edit {
        let Some(end) = self.outline.preamble_end else {
            let first = self.sentences.first().map_or(0, |sentence| sentence.start);
            let at = self.start_with_comments(first);
            return Edit { range: at..at, text: format!("{REQUIRE_LIA}\n\n") };
        };
        let rest_of_line = self.text[end..].split(['\r', '\n']).next().unwrap_or_default();
        let is_blank = holes::without_comments(rest_of_line).trim().is_empty();
        let at = if is_blank { end + rest_of_line.len() } else { end };
        Edit { range: at..at, text: format!("\n{REQUIRE_LIA}") }
    }

    fn helpers_edit(&self, hole: &Hole, script: &Script) -> Edit {
        let start = self.start_with_comments(hole.header.start);
        let text = indented(&helpers(script), self.indentation(hole.header.start));
        match self.start_of_blank_line(start) {
            Some(at) => Edit { range: at..at, text },
            None if text.is_empty() => Edit { range: start..start, text },
            None => Edit { range: start..start, text: format!("\n{text}") },
        }
    }

    fn proof_edits(&self, hole: &Hole, script: &Script) -> Vec<Edit> {
        let mut edits = Vec::new();
        let opening = self.opening(hole);
        let proof = script.proof.trim();
        let whole_line = self.start_of_blank_line(hole.script.start);
        let lines = match &hole.opening {
            None => proof_text(opening, proof),
            Some(range) => {
                if hole.takes_all_variables {
                    edits.push(Edit { range: range.clone(), text: opening.into() });
                }
                match whole_line.is_none() && is_short(proof) {
                    true => format!("{proof} Qed."),
                    false => format!("{}\nQed.", indented(proof, "  ")),
                }
            }
        };
        // The full stop stays, and any comment before it.
        let lines = lines.trim_end_matches('.').to_owned();
        let text = indented(&lines, self.indentation(hole.header.start));
        edits.push(match whole_line {
            Some(start) => Edit { range: start..hole.closing, text },
            None if is_short(proof) => Edit { range: hole.script.start..hole.closing, text: lines },
            None => {
                let start = self.text[..hole.script.start].trim_end().len();
                Edit { range: start..hole.closing, text: format!("\n{text}") }
            }
        });
        edits
    }

    /// The `Proof` sentence with which the theorem keeps the type that `Admitted` gave it.
    fn opening(&self, hole: &Hole) -> &str {
        match &hole.opening {
            _ if hole.takes_all_variables => "Proof using All.",
            Some(range) => &self.text[range.clone()],
            None => "Proof.",
        }
    }

    /// Where a sentence starts, with the comments above it that no blank line sets apart.
    fn start_with_comments(&self, sentence: usize) -> usize {
        let earlier = self.sentences.partition_point(|other| other.end <= sentence);
        let gap = self.sentences[..earlier].last().map_or(0, |previous| previous.end);
        let mut start = sentence;
        for comment in holes::comments(&self.text[gap..sentence]).into_iter().rev() {
            let is_apart = self.text[gap + comment.end..start].matches('\n').count() > 1;
            if is_apart || self.start_of_blank_line(gap + comment.start).is_none() {
                break;
            }
            start = gap + comment.start;
        }
        start
    }

    fn start_of_line(&self, position: usize) -> usize {
        self.text[..position].rfind('\n').map_or(0, |line_feed| line_feed + 1)
    }

    /// The start of the line, if it has only white space before the position.
    fn start_of_blank_line(&self, position: usize) -> Option<usize> {
        let start = self.start_of_line(position);
        self.text[start..position].trim().is_empty().then_some(start)
    }

    fn indentation(&self, position: usize) -> &str {
        let line = &self.text[self.start_of_line(position)..position];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }
}

/// What stands above the theorem, with a blank line after each item.
fn helpers(script: &Script) -> String {
    let definitions = script.definitions.iter().map(|sentence| sentence.trim().to_owned());
    let lemmas = script.lemmas.iter().map(|lemma| {
        let proof = proof_text("Proof.", lemma.proof.trim());
        format!("Lemma {} : {}.\n{proof}", lemma.name, lemma.statement)
    });
    definitions.chain(lemmas).map(|item| item + "\n\n").collect()
}

fn proof_text(opening: &str, proof: &str) -> String {
    match is_short(proof) {
        true => format!("{opening} {proof} Qed."),
        false => format!("{opening}\n{}\nQed.", indented(proof, "  ")),
    }
}

fn is_short(proof: &str) -> bool {
    proof.len() <= SHORT_PROOF && !proof.contains('\n')
}

fn indented(text: &str, indentation: &str) -> String {
    let indent = |line: &str| match line.trim().is_empty() {
        true => line.to_owned(),
        false => format!("{indentation}{line}"),
    };
    text.split_inclusive('\n').map(indent).collect()
}

#[cfg(test)]
mod tests {
    use super::{Document, Script};
    use crate::coq::script::HelperLemma;

    fn filled(source: &[u8], script: &Script, require_lia: bool) -> Vec<u8> {
        let document = Document::new(source);
        let proofs: Vec<_> = document.outline.holes.iter().map(|hole| (hole, script)).collect();
        document.render(&proofs, require_lia)
    }

    #[test]
    fn helpers_go_above_the_comment_of_the_theorem() {
        let helper =
            HelperLemma { name: "h".into(), statement: "True".into(), proof: "easy.".into() };
        let script = Script { lemmas: vec![helper], proof: "a.\nb.".into(), ..Script::default() };
        let source = "Section S. (* s *)\n  (* t *)\n  Fact t : T.\n  Proof. c. Admitted. End S.";
        let expected = "Section S. (* s *)\n  Lemma h : True.\n  Proof. easy. Qed.\n\n  (* t *)\n  \
            Fact t : T.\n  Proof using All.\n    a.\n    b.\n  Qed. End S.";
        assert_eq!(String::from_utf8(filled(source.as_bytes(), &script, false)).unwrap(), expected);
    }

    #[test]
    fn the_encoding_and_the_line_ends_stay() {
        let script = Script { proof: "lia.".into(), ..Script::default() };
        let source =
            b"\xef\xbb\xbfRequire List.\r\nFact t : T.\r\nProof.\r\n(* \xe9 *)\r\nAdmitted.";
        let expected = b"\xef\xbb\xbfRequire List.\r\nFrom Coq Require Import Lia.\r\n\
            Fact t : T.\r\nProof.\r\n(* \xe9 *)\r\n  lia.\r\nQed.";
        assert_eq!(filled(source, &script, true), expected);
    }
}
