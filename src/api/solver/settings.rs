//! The options of `set-option` and `get-option`.

use std::collections::BTreeMap;

use super::response::{Reply, Response};
use super::syntax::numeral;

/// The values that an option can be given.
#[derive(Clone, Copy)]
enum Values {
    Booleans,
    Numerals,
    /// Any other than its default is unsupported.
    DefaultOnly,
    /// The standard output or the standard error.
    Streams,
}

/// An option that the solver knows.
struct Known {
    keyword: &'static str,
    default: &'static str,
    values: Values,
}

impl Known {
    const fn new(keyword: &'static str, default: &'static str, values: Values) -> Known {
        Known { keyword, default, values }
    }

    fn find(keyword: &str) -> Option<&'static Known> {
        OPTIONS.iter().find(|known| known.keyword == keyword)
    }
}

const OPTIONS: &[Known] = &[
    Known::new(":diagnostic-output-channel", "\"stderr\"", Values::Streams),
    Known::new(":global-declarations", "false", Values::Booleans),
    Known::new(":incremental", "true", Values::Booleans),
    Known::new(":interactive-mode", "false", Values::Booleans),
    Known::new(":print-success", "false", Values::Booleans),
    Known::new(":produce-assertions", "false", Values::Booleans),
    Known::new(":produce-assignments", "false", Values::Booleans),
    Known::new(":produce-models", "false", Values::Booleans),
    Known::new(":produce-proofs", "false", Values::DefaultOnly),
    Known::new(":produce-unsat-assumptions", "false", Values::DefaultOnly),
    Known::new(":produce-unsat-cores", "false", Values::DefaultOnly),
    Known::new(":random-seed", "0", Values::Numerals),
    Known::new(":regular-output-channel", "\"stdout\"", Values::DefaultOnly),
    Known::new(":reproducible-resource-limit", "0", Values::DefaultOnly),
    Known::new(":verbosity", "0", Values::Numerals),
];

/// The options that the script has set.
#[derive(Default)]
pub(super) struct Settings {
    chosen: BTreeMap<&'static str, String>,
}

impl Settings {
    pub(super) fn set(&mut self, keyword: &str, value: &str) -> Reply {
        let Some(&Known { keyword, default, values }) = Known::find(keyword) else {
            return Ok(Response::Unsupported);
        };
        match values {
            Values::Booleans if !matches!(value, "true" | "false") => {
                Err(format!("`{keyword}` takes `true` or `false`"))
            }
            Values::Numerals if numeral(value).is_none() => {
                Err(format!("`{keyword}` takes a numeral"))
            }
            Values::DefaultOnly if value != default => Ok(Response::Unsupported),
            Values::Streams if !matches!(value, "\"stdout\"" | "\"stderr\"") => {
                Ok(Response::Unsupported)
            }
            _ => {
                self.chosen.insert(keyword, value.into());
                Ok(Response::Success)
            }
        }
    }

    pub(super) fn get(&self, keyword: &str) -> Response {
        let default = Known::find(keyword).map(|known| known.default);
        let value = self.chosen.get(keyword).map(String::as_str).or(default);
        value.map_or(Response::Unsupported, |value| Response::Text(value.into()))
    }

    pub(super) fn prints_success(&self) -> bool {
        self.is_on(":print-success")
    }

    pub(super) fn declares_globally(&self) -> bool {
        self.is_on(":global-declarations")
    }

    /// The seed, if the script has chosen one.
    pub(super) fn seed(&self) -> Option<u64> {
        numeral(self.chosen.get(":random-seed")?)
    }

    fn is_on(&self, keyword: &str) -> bool {
        self.chosen.get(keyword).is_some_and(|value| value == "true")
    }
}
