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

/// Each option's keyword, default and values.
const OPTIONS: [(&str, &str, Values); 15] = [
    (":diagnostic-output-channel", "\"stderr\"", Values::Streams),
    (":global-declarations", "false", Values::Booleans),
    (":incremental", "true", Values::Booleans),
    (":interactive-mode", "false", Values::Booleans),
    (":print-success", "false", Values::Booleans),
    (":produce-assertions", "false", Values::Booleans),
    (":produce-assignments", "false", Values::Booleans),
    (":produce-models", "false", Values::Booleans),
    (":produce-proofs", "false", Values::DefaultOnly),
    (":produce-unsat-assumptions", "false", Values::DefaultOnly),
    (":produce-unsat-cores", "false", Values::DefaultOnly),
    (":random-seed", "0", Values::Numerals),
    (":regular-output-channel", "\"stdout\"", Values::DefaultOnly),
    (":reproducible-resource-limit", "0", Values::DefaultOnly),
    (":verbosity", "0", Values::Numerals),
];

/// The options that the script has set.
#[derive(Default)]
pub(super) struct Settings(BTreeMap<&'static str, String>);

impl Settings {
    pub(super) fn set(&mut self, keyword: &str, value: &str) -> Reply {
        let Some(&(keyword, default, values)) = OPTIONS.iter().find(|known| known.0 == keyword)
        else {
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
                self.0.insert(keyword, value.into());
                Ok(Response::Success)
            }
        }
    }

    pub(super) fn get(&self, keyword: &str) -> Response {
        let default = OPTIONS.iter().find(|known| known.0 == keyword).map(|known| known.1);
        let value = self.0.get(keyword).map(String::as_str).or(default);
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
        numeral(self.0.get(":random-seed")?)
    }

    fn is_on(&self, keyword: &str) -> bool {
        self.0.get(keyword).is_some_and(|value| value == "true")
    }
}
