//! Places in the text of a query.

use crate::logic::id;

id!(
    /// A byte offset in the decoded text.
    Pos
);

impl Pos {
    pub(super) const START: Pos = Pos::new(0);
}

/// Where a position is for a person. A line ends at LF, at CRLF or at a lone CR.
pub(super) struct Place<'t> {
    /// Counted from one.
    pub line: usize,
    /// Counted from one, in characters.
    pub column: usize,
    /// The whole line, without its end.
    pub text: &'t str,
}

impl<'t> Place<'t> {
    pub(super) fn of(at: Pos, text: &'t str) -> Place<'t> {
        let before = text.get(..at.index()).unwrap_or(text);
        let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        Place {
            line: line_ends(before) + 1,
            column: before[start..].chars().count() + 1,
            text: text[start..].split(['\n', '\r']).next().unwrap_or(""),
        }
    }
}

/// How many lines end in the text.
pub(super) fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
