//! The only ways in which something from a certificate gets into the page.

use std::fmt::{self, Display, Formatter, Write};

use equicert_kernel::logic::FunId;

use super::report::Item;

/// A value that stays text, in an element or in a quoted attribute.
pub(super) struct Text<T>(pub T);

impl<T: Display> Display for Text<T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ => f.write_char(character),
        })
    }
}

/// The id of a function's definition.
pub(super) struct FunctionAnchor(pub FunId);

impl Display for FunctionAnchor {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "function-{}", self.0.index())
    }
}

/// The id of an item's section. It is made of a position, never of a name.
pub(super) struct Anchor(pub Item);

impl Display for Anchor {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.0 {
            Item::Assumption(at) => write!(f, "assumption-{at}"),
            Item::Total(at) => write!(f, "total-{at}"),
            Item::Quantifier(at) => write!(f, "quantifier-{at}"),
            Item::Lemma(at) => write!(f, "lemma-{at}"),
            Item::Goal => f.write_str("goal"),
        }
    }
}
