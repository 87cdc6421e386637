//! Taking S-expressions apart. Each function fails with what the grammar has in that place.

use sexp::{Atom, Sexp};

use crate::keyword::Keyword;
use crate::rejection::{Cause, Rejection, Result};

/// A message quotes at most this many bytes of the certificate.
const QUOTED_BYTES: usize = 80;

const ELLIPSIS: &str = "...";

/// Stands in for an item that is missing.
pub(super) static NOTHING: Sexp = Sexp::List(vec![]);

/// The rejection of something that does not follow the grammar.
pub(super) fn expected(expected: &'static str, found: &Sexp) -> Box<Rejection> {
    let mut found = found.to_string();
    if found.len() > QUOTED_BYTES {
        // The text is ASCII, so it can be cut anywhere.
        found.truncate(QUOTED_BYTES - ELLIPSIS.len());
        found.push_str(ELLIPSIS);
    }
    Cause::Syntax { expected, found }.into()
}

pub(super) fn list(sexp: &Sexp) -> Result<&[Sexp]> {
    match sexp {
        Sexp::List(items) => Ok(items),
        Sexp::Atom(_) => Err(expected("a list", sexp)),
    }
}

pub(super) fn non_empty(sexp: &Sexp) -> Result<&[Sexp]> {
    match list(sexp)? {
        [] => Err(expected("an element", sexp)),
        items => Ok(items),
    }
}

/// A list of exactly `N` elements, which `shape` describes.
pub(super) fn exactly<'a, const N: usize>(
    sexp: &'a Sexp,
    shape: &'static str,
) -> Result<&'a [Sexp; N]> {
    list(sexp)?.try_into().map_err(|_| expected(shape, sexp))
}

/// The first element of a list, and the others.
pub(super) fn split_first(sexp: &Sexp) -> Result<(&Sexp, &[Sexp])> {
    let items = non_empty(sexp)?;
    Ok((&items[0], &items[1..]))
}

/// The word that starts a list, and the other elements.
pub(super) fn form(sexp: &Sexp) -> Result<(&str, &[Sexp])> {
    let (head, rest) = split_first(sexp)?;
    Ok((word(head)?, rest))
}

/// Reads each element in turn, up to the first fault.
pub(super) fn each<'a, T>(
    items: &'a [Sexp],
    read: impl FnMut(&'a Sexp) -> Result<T>,
) -> Result<Vec<T>> {
    items.iter().map(read).collect()
}

/// An atom that is not a bare number.
pub(super) fn word(sexp: &Sexp) -> Result<&str> {
    match sexp {
        Sexp::Atom(Atom::S(word)) => Ok(word),
        _ => Err(expected("a keyword or a name", sexp)),
    }
}

/// One of the words of an enum, which `kind` describes.
pub(super) fn keyword<T: Keyword>(sexp: &Sexp, kind: &'static str) -> Result<T> {
    T::from_word(word(sexp)?).ok_or_else(|| expected(kind, sexp))
}
