//! Finding the admitted theorems of a file.

use std::collections::HashMap;
use std::ops::Range;

use super::sentences;

const ADMITTED: &str = "Admitted";
const THEOREMS: [&str; 8] =
    ["Theorem", "Lemma", "Example", "Corollary", "Fact", "Remark", "Proposition", "Property"];
/// Commands that may open a proof, which is then not that of an `Example e := term.` above.
const OTHER_OPENERS: [&str; 13] = [
    "Definition",
    "Fixpoint",
    "CoFixpoint",
    "Instance",
    "Goal",
    "Let",
    "Next",
    "Obligation",
    "Add",
    "Function",
    "Equations",
    "Coercion",
    "Canonical",
];
const MODIFIERS: [&str; 6] = ["Local", "Global", "Polymorphic", "Monomorphic", "Program", "Time"];
/// The commands with which a file starts, before it defines anything.
const PREAMBLE: [&str; 7] = ["From", "Require", "Import", "Export", "Set", "Unset", "Open"];

/// A theorem whose proof ends in `Admitted`. Ranges are in bytes.
#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub name: String,
    pub header: Range<usize>,
    /// The `Proof` sentence, if there is one.
    pub opening: Option<Range<usize>>,
    /// The partial script, if there is one, and `Admitted`.
    pub script: Range<usize>,
    /// The end of the word `Admitted`.
    pub closing: usize,
    /// Whether it takes every variable of an open section, which `Qed` alone would not.
    pub takes_all_variables: bool,
}

/// A module, or a theorem that has its proof.
#[derive(Debug)]
pub(crate) struct Block {
    pub name: String,
    pub range: Range<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub holes: Vec<Hole>,
    pub proved: Vec<Block>,
    /// Each before those that it is in.
    modules: Vec<Block>,
    /// The end of the last of the `Require` sentences with which the file starts.
    pub preamble_end: Option<usize>,
}

impl Outline {
    pub fn of(source: &str) -> Outline {
        let mut outline = Outline::default();
        let mut open: Option<Hole> = None;
        let mut sections: Vec<String> = Vec::new();
        let mut module_starts = HashMap::new();
        let mut in_preamble = true;
        let mut has_default_using = false;
        for range in sentences::split(source) {
            let sentence = without_comments(&source[range.clone()]);
            let (attributes, words) = command_words(&sentence);
            let keyword = words.first().copied().unwrap_or_default();
            in_preamble &= PREAMBLE.contains(&keyword);
            match words[..] {
                [_, name, ..] if THEOREMS.contains(&keyword) => {
                    open = Some(Hole {
                        name: name.into(),
                        opening: None,
                        closing: range.end,
                        script: range.end..range.end,
                        header: range,
                        takes_all_variables: !sections.is_empty() && !attributes.contains("using"),
                    });
                }
                ["Proof"] | ["Proof", "using" | "with", ..] => {
                    if let Some(hole) = &mut open {
                        hole.takes_all_variables &= !has_default_using && !words.contains(&"using");
                        hole.opening = Some(range);
                    }
                }
                [ADMITTED] => {
                    let word = source[range.clone()].find(ADMITTED).unwrap_or_default();
                    let closing = range.start + word + ADMITTED.len();
                    let hole = open.take().map(|hole| Hole { closing, ..hole.extended_to(range) });
                    outline.holes.extend(hole);
                }
                ["Qed" | "Defined" | "Proof", ..] => {
                    let block =
                        |it: Hole| Block { name: it.name, range: it.header.start..range.end };
                    outline.proved.extend(open.take().map(block));
                }
                ["Abort" | "Save", ..] => open = None,
                _ if OTHER_OPENERS.contains(&keyword) => open = None,
                ["Section", name] => sections.push(name.into()),
                ["End", name] if sections.last().is_some_and(|last| last == name) => {
                    sections.pop();
                }
                ["Module", "Import" | "Export" | "Type", name, ..] | ["Module", name, ..] => {
                    module_starts.insert(name.to_owned(), range.start);
                }
                ["End", name] => {
                    let block = |start| Block { name: name.into(), range: start..range.end };
                    outline.modules.extend(module_starts.remove(name).map(block));
                }
                ["Set" | "Unset", "Default", "Proof", "Using", ..] => {
                    has_default_using = keyword == "Set";
                }
                ["From" | "Require", ..] if in_preamble => outline.preamble_end = Some(range.end),
                _ => open = open.map(|hole| hole.extended_to(range)),
            }
        }
        outline
    }

    /// The name of something defined at one position, with the modules that end before another.
    pub fn qualified(&self, name: &str, defined: usize, used: usize) -> String {
        let is_left = |it: &&Block| it.range.contains(&defined) && !it.range.contains(&used);
        let left = self.modules.iter().filter(is_left);
        left.fold(name.to_owned(), |name, module| format!("{}.{name}", module.name))
    }
}

impl Hole {
    fn extended_to(mut self, sentence: Range<usize>) -> Hole {
        let start = if self.script.is_empty() { sentence.start } else { self.script.start };
        self.script = start..sentence.end;
        self
    }
}

/// A sentence's attributes, and its names and keywords after those and the modifiers.
fn command_words(sentence: &str) -> (&str, Vec<&str>) {
    let mut rest = sentence.trim_start();
    while let Some((_, after)) = rest.strip_prefix("#[").and_then(|inside| inside.split_once(']')) {
        rest = after.trim_start();
    }
    let words = rest.split(|c| !is_name_character(c) && c != '.');
    let words = words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty());
    let attributes = &sentence[..sentence.len() - rest.len()];
    (attributes, words.skip_while(|word| MODIFIERS.contains(word)).collect())
}

pub(crate) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The identifiers and numerals of a text, without their qualifiers' dots.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_character(c)).filter(|word| !word.is_empty())
}

/// The outermost comments of a text.
pub(crate) fn comments(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    let (mut at, mut start, mut depth, mut in_string) = (0, 0, 0, false);
    while at < bytes.len() {
        match bytes[at..] {
            [b'"', ..] => in_string = !in_string,
            [b'(', b'*', ..] if !in_string => {
                start = if depth == 0 { at } else { start };
                depth += 1;
                at += 1;
            }
            [b'*', b')', ..] if !in_string && depth > 0 => {
                depth -= 1;
                at += 1;
                found.extend((depth == 0).then_some(start..at + 1));
            }
            _ => {}
        }
        at += 1;
    }
    found
}

pub(crate) fn without_comments(text: &str) -> String {
    let mut rest = text.to_owned();
    for comment in comments(text).into_iter().rev() {
        rest.replace_range(comment, " ");
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::Outline;

    fn scripts(source: &str) -> Vec<(String, &str)> {
        let holes = Outline::of(source).holes;
        holes.into_iter().map(|hole| (hole.name, &source[hole.script])).collect()
    }

    #[test]
    fn only_admitted_theorems_are_holes() {
        let source = "(* Lemma old : False. Admitted. *) Lemma done : True. Proof I.
            Example given := 1. Definition missing : nat. Admitted.
            Lemma dropped : False. Abort.
            #[local] Fact (* why *) first: True. Admitted (* soon *).
            Lemma second {A} : A -> A. Proof. intros. - admit. Admitted. Check second.";
        let expected =
            [("first", "Admitted (* soon *)."), ("second", "intros. - admit. Admitted.")];
        assert_eq!(scripts(source), expected.map(|(name, script)| (name.to_owned(), script)));
    }

    #[test]
    fn a_name_is_qualified_by_the_modules_that_have_ended() {
        let source = "Module A. Module Import B. Fact f : T. Proof t. End B. Check f. End A. ";
        let outline = Outline::of(source);
        let name_at = |used| outline.qualified("f", outline.proved[0].range.start, used);
        assert_eq!(name_at(source.find("Check").unwrap()), "B.f");
        assert_eq!(name_at(source.len()), "A.B.f");
    }

    #[test]
    fn a_hole_in_a_section_takes_all_variables_unless_it_says_which() {
        let source = "Module M. Section S. Lemma a : True. Admitted.
            Lemma b : True. Proof using. Admitted. End S. Lemma c : True. Admitted. End M.";
        let holes = Outline::of(source).holes;
        let takes_all: Vec<bool> = holes.iter().map(|hole| hole.takes_all_variables).collect();
        assert_eq!(takes_all, [true, false, false]);
    }
}
