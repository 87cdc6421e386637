//! What can be wrong with a query, and how it is shown.

use std::fmt;

use ariadne::{Color, Config, Label, Report, ReportKind, Source};

use super::position::{Place, Pos};

pub(super) type Result<T> = std::result::Result<T, Box<Fault>>;

/// A longer source line is not shown, and a longer cause is cut.
const WIDEST: usize = 400;

#[derive(Debug)]
pub(super) enum Cause {
    Expected { wanted: &'static str, found: String },
    Unclosed(&'static str),
    Unknown { kind: &'static str, name: String, nearest: Option<String> },
    Duplicate(String),
    Arity { name: String, wanted: usize, found: usize },
    Mismatch { wanted: String, found: String },
    MissingCase(String),
    EmptyDatatype(String),
    InnerQuantifier,
    Unsupported(String),
    TooLarge(&'static str),
    NoGoal,
}

impl Cause {
    pub(super) fn at(self, at: Pos) -> Box<Fault> {
        Box::new(Fault { at, cause: self })
    }

    pub(super) fn unsupported(what: impl Into<String>) -> Cause {
        Cause::Unsupported(what.into())
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Cause::Expected { wanted, found } => write!(f, "expected {wanted}, found {found}"),
            Cause::Unclosed(what) => write!(f, "this {what} is never closed"),
            Cause::Unknown { kind, name, nearest } => {
                write!(f, "unknown {kind} `{name}`")?;
                nearest.iter().try_for_each(|nearest| write!(f, "; did you mean `{nearest}`?"))
            }
            Cause::Duplicate(name) => write!(f, "`{name}` is declared twice"),
            Cause::Arity { name, wanted, found } => {
                let plural = if *wanted == 1 { "" } else { "s" };
                write!(f, "`{name}` takes {wanted} argument{plural}, but is given {found}")
            }
            Cause::Mismatch { wanted, found } => {
                write!(f, "type mismatch: expected {wanted}, found {found}")
            }
            Cause::MissingCase(case) => write!(f, "this match has no case for `{case}`"),
            Cause::EmptyDatatype(name) => {
                write!(f, "the datatype `{name}` is empty: no constructor builds a finite value")
            }
            Cause::InnerQuantifier => {
                write!(f, "not supported: a quantifier that cannot be moved to the front")
            }
            Cause::Unsupported(what) => write!(f, "not supported: {what}"),
            Cause::TooLarge(what) => write!(f, "{what} is past the reader's limit"),
            Cause::NoGoal => write!(f, "the query has no goal"),
        }
    }
}

/// A cause and its place in the text.
#[derive(Debug)]
pub(super) struct Fault {
    pub at: Pos,
    pub cause: Cause,
}

/// Why a query could not be read. It displays as `file:line:column: cause`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}:{line}:{column}: {cause}")]
pub struct ReadError {
    file: String,
    line: usize,
    column: usize,
    cause: String,
    source_line: Option<String>,
    offset: usize,
    is_unsupported: bool,
}

/// The text on one line and without anything that a terminal would act on.
fn printable(text: &str) -> String {
    let plain = |c: char| !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}');
    text.chars().take(WIDEST).map(|c| if plain(c) { c } else { ' ' }).collect()
}

impl ReadError {
    pub(super) fn new(file: &str, text: &str, fault: &Fault) -> ReadError {
        let place = Place::of(fault.at, text);
        let line = place.line;
        let column = place.column;
        let source_line = Some(place.text).filter(|line| line.chars().count() <= WIDEST);
        ReadError {
            file: printable(file),
            line,
            column,
            cause: printable(&fault.cause.to_string()),
            source_line: source_line.map(printable),
            offset: fault.at.index(),
            is_unsupported: matches!(
                fault.cause,
                Cause::InnerQuantifier | Cause::Unsupported(_) | Cause::TooLarge(_)
            ),
        }
    }

    /// What is wrong, without its place.
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// How many bytes of the text come before the fault.
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the text may well be right, and is beyond the reader.
    pub(crate) fn is_unsupported(&self) -> bool {
        self.is_unsupported
    }

    /// The error with its source line, for a person. It does not end in a newline.
    pub fn render(&self, color: bool) -> String {
        self.snippet(color).unwrap_or_else(|| format!("Error: {self}"))
    }

    fn snippet(&self, color: bool) -> Option<String> {
        let line = format!("{} ", self.source_line.as_ref()?);
        let start = self.column - 1;
        let word = line.chars().skip(start).take_while(|&c| c.is_alphanumeric() || c == '_');
        // The margin is numbered by the lines of the source, so empty ones stand for those above.
        let above = self.line - 1;
        let span = (self.file.as_str(), above + start..above + start + word.count().max(1));
        let source = Source::from("\n".repeat(above) + &line);
        let mut out = Vec::new();
        Report::build(ReportKind::Error, span.clone())
            .with_config(Config::default().with_color(color))
            .with_message(&self.cause)
            .with_label(Label::new(span).with_message("here").with_color(Color::Red))
            .finish()
            .write((self.file.as_str(), source), &mut out)
            .ok()?;
        Some(String::from_utf8(out).ok()?.trim_end().to_owned())
    }
}
