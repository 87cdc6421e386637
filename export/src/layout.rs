//! What the printers share: the page, and the binding strength of terms.

use pretty::RcDoc;

pub type Doc = RcDoc<'static>;

const WIDTH: usize = 100;

/// Terms deeper than this are not indented further, or the margin would outgrow the text.
pub const DEEPEST_INDENT: usize = 24;

/// How loosely a term binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Atom,
    Application,
    Product,
    Sum,
    Relation,
    Arrow,
    Open,
}

impl Level {
    /// What an infix operator of this level allows on its left and on its right.
    pub fn operands(self) -> (Level, Level) {
        match self {
            Level::Product => (Level::Product, Level::Application),
            Level::Sum => (Level::Sum, Level::Product),
            _ => (Level::Sum, Level::Sum),
        }
    }
}

pub fn text(content: impl AsRef<str>) -> Doc {
    Doc::text(content.as_ref().to_owned())
}

pub fn parenthesized(doc: Doc) -> Doc {
    text("(").append(doc).append(")")
}

/// As many on each line as fit.
pub fn fill(words: impl IntoIterator<Item = Doc>) -> Doc {
    let joined = words.into_iter().reduce(|all, word| all.append(Doc::line().append(word).group()));
    joined.unwrap_or_else(Doc::nil)
}

/// Each on a line of its own.
pub fn lines(docs: impl IntoIterator<Item = Doc>) -> Doc {
    Doc::intersperse(docs, Doc::hardline())
}

/// Both on one line, or the second indented below the first.
pub fn hang(first: Doc, second: Doc) -> Doc {
    first.append(Doc::line().append(second).nest(2).group())
}

/// A comment on lines of its own. Its text can neither end it nor open a comment or a string.
pub fn comment(content: Option<&str>, [open, close]: [&str; 2]) -> Doc {
    let Some(content) = content else { return Doc::nil() };
    let plain = content.replace(char::is_control, " ").replace('"', "'");
    let spaced = |mark: &str| format!("{} {}", &mark[..1], &mark[1..]);
    let safe = plain.replace(open, &spaced(open)).replace(close, &spaced(close));
    let words = [open].into_iter().chain(safe.split_whitespace()).chain([close]);
    fill(words.map(text)).nest(3).append(Doc::hardline())
}

pub fn render(doc: &Doc) -> String {
    // Leaves room for the punctuation that follows a group.
    doc.pretty(WIDTH - 1).to_string()
}
