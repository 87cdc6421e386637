//! The state of a session, and what each command does to it.

use super::check::{Status, check};
use super::input::{Command, Flaw};
use super::model::Model;
use super::response::{Reply, Response, list};
use super::settings::Settings;
use super::stack::Stack;
use super::syntax::{self, on_one_line, string_literal};
use crate::api::Evidence;
use crate::search::Options;

/// The standard's commands that are answered here, with what each takes.
const USAGES: [&str; 17] = [
    "(check-sat)",
    "(check-sat-assuming (terms))",
    "(echo string)",
    "(exit)",
    "(get-assertions)",
    "(get-assignment)",
    "(get-info keyword)",
    "(get-model)",
    "(get-option keyword)",
    "(get-value (terms))",
    "(pop numeral)",
    "(push numeral)",
    "(reset)",
    "(reset-assertions)",
    "(set-info keyword value)",
    "(set-logic symbol)",
    "(set-option keyword value)",
];

pub(super) struct Session<'s> {
    options: &'s Options,
    settled: &'s mut dyn FnMut(usize, &Evidence),
    settings: Settings,
    stack: Stack,
    has_logic: bool,
    /// The result of the last check, until the stack changes.
    status: Option<Status>,
    /// A `prove` that a `check-sat` in its scope would still be about.
    conjecture: Option<String>,
    checks: usize,
    /// The line to blame for an error in the command in hand.
    line: usize,
    has_ended: bool,
}

impl<'s> Session<'s> {
    pub(super) fn new(options: &'s Options, settled: &'s mut dyn FnMut(usize, &Evidence)) -> Self {
        Session {
            options,
            settled,
            settings: Settings::default(),
            stack: Stack::default(),
            has_logic: false,
            status: None,
            conjecture: None,
            checks: 0,
            line: 0,
            has_ended: false,
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Runs a command, and gives what is to be printed.
    pub(super) fn respond(&mut self, command: &Command) -> Option<String> {
        self.line = command.line;
        let reply = match command.flaw {
            None => self.run(&command.text),
            Some(Flaw::Unclosed) => Err("the input ends inside this command".into()),
            Some(Flaw::TooLong) => {
                // Whatever it was, it may have ruled out a model.
                self.stack.refuse("(assert)", self.line, false);
                Err("this command is too long".into())
            }
        };
        match reply {
            Ok(Response::Success) => self.settings.prints_success().then(|| "success".into()),
            Ok(Response::Unsupported) => Some("unsupported".into()),
            Ok(Response::Text(text)) => Some(text),
            Err(message) => {
                let message = format!("line {}: {message}", self.line);
                Some(format!("(error {})", string_literal(&equicert_kernel::printable(&message))))
            }
        }
    }

    fn run(&mut self, command: &str) -> Reply {
        let is_keyword = |token: &str| token.starts_with(':');
        match syntax::items(command).unwrap_or_default()[..] {
            ["check-sat"] => Ok(self.check_sat()),
            ["check-sat-assuming", terms] => self.check_sat_assuming(terms),
            ["prove", ..] => self.prove(command),
            ["push"] => self.move_levels("1", Stack::push),
            ["push", levels] => self.move_levels(levels, Stack::push),
            ["pop"] => self.move_levels("1", Stack::pop),
            ["pop", levels] => self.move_levels(levels, Stack::pop),
            ["reset"] => Ok(self.reset()),
            ["reset-assertions"] => {
                self.stack.clear();
                self.status = None;
                self.conjecture = None;
                Ok(Response::Success)
            }
            ["exit"] => {
                self.has_ended = true;
                Ok(Response::Success)
            }
            ["echo", text] if text.starts_with('"') => Ok(Response::Text(text.into())),
            ["set-logic", name] if syntax::symbol(name).is_some() => {
                if std::mem::replace(&mut self.has_logic, true) {
                    return Err("the logic is already set".into());
                }
                Ok(Response::Success)
            }
            ["set-info", key] | ["set-info", key, _] if is_keyword(key) => Ok(Response::Success),
            ["set-option", key] if is_keyword(key) => self.settings.set(key, ""),
            ["set-option", key, value] if is_keyword(key) => self.settings.set(key, value),
            ["get-option", key] if is_keyword(key) => Ok(self.settings.get(key)),
            ["get-info", key] if is_keyword(key) => self.get_info(key),
            ["get-assertions"] => Ok(self.get_assertions()),
            ["get-assignment"] => self.get_assignment(),
            ["get-model"] => self.get_model(),
            ["get-value", terms] => self.get_value(terms),
            [word, ..] => self.run_other(word, command),
            [] => Err("expected a command in parentheses".into()),
        }
    }

    fn run_other(&mut self, word: &str, command: &str) -> Reply {
        if let Some(usage) = USAGES.iter().find(|usage| syntax::tokens(usage).nth(1) == Some(word))
        {
            return Err(format!("expected `{usage}`"));
        }
        match word.split('-').next() {
            Some("assert" | "declare" | "define") => self.extend(command),
            Some("get") => Ok(Response::Unsupported),
            _ => Err(format!("unknown command `{word}`")),
        }
    }

    /// Puts a declaration, a definition or an assertion on the stack.
    fn extend(&mut self, command: &str) -> Reply {
        let is_global = self.settings.declares_globally();
        if let Err(objection) = self.stack.validate(command) {
            if objection.is_unsupported {
                self.stack.refuse(command, self.line, is_global);
                self.status = None;
            }
            self.line += objection.lines_down;
            return Err(objection.message);
        }
        self.stack.accept(command, is_global);
        self.status = None;
        Ok(Response::Success)
    }

    fn move_levels(
        &mut self,
        count: &str,
        step: fn(&mut Stack, u64) -> Result<(), String>,
    ) -> Reply {
        let levels = syntax::numeral(count).ok_or("expected a number of levels")?;
        step(&mut self.stack, levels)?;
        if levels > 0 {
            self.status = None;
            self.conjecture = None;
        }
        Ok(Response::Success)
    }

    fn reset(&mut self) -> Response {
        // A client that asked for `success` still waits for this one.
        let is_awaited = self.settings.prints_success();
        (self.settings, self.stack, self.has_logic) = Default::default();
        self.status = None;
        self.conjecture = None;
        if is_awaited { Response::Text("success".into()) } else { Response::Success }
    }

    fn check_sat(&mut self) -> Response {
        match (self.conjecture.take(), &self.status) {
            (Some(_), Some(status)) => Response::Text(status.word().into()),
            (Some(conjecture), None) => self.check(&conjecture),
            (None, _) => self.check("(check-sat)"),
        }
    }

    fn check_sat_assuming(&mut self, terms: &str) -> Reply {
        let terms = syntax::items(terms).ok_or("expected a list of terms")?;
        let assertions: String = terms.iter().map(|term| format!("(assert {term})")).collect();
        self.ask(&(assertions + "(check-sat)"))
    }

    fn prove(&mut self, command: &str) -> Reply {
        let response = self.ask(command)?;
        self.conjecture = Some(command.into());
        Ok(response)
    }

    /// Checks a question that has terms of its own. It is no mistake if they are unsupported.
    fn ask(&mut self, question: &str) -> Reply {
        match self.stack.validate(question) {
            Err(objection) if !objection.is_unsupported => {
                self.line += objection.lines_down;
                Err(objection.message)
            }
            _ => {
                self.conjecture = None;
                Ok(self.check(question))
            }
        }
    }

    fn check(&mut self, question: &str) -> Response {
        let mut options = self.options.clone();
        options.seed = self.settings.seed().unwrap_or(options.seed);
        let status = self.status.insert(check(&self.stack, question, &options));
        self.checks += 1;
        if let Some(evidence) = status.evidence() {
            (self.settled)(self.checks, evidence);
        }
        Response::Text(status.word().into())
    }

    fn get_info(&self, keyword: &str) -> Reply {
        let value = match (keyword, &self.status) {
            (":name", _) => string_literal(env!("CARGO_PKG_NAME")),
            (":version", _) => string_literal(env!("CARGO_PKG_VERSION")),
            (":authors", _) => string_literal("the equicert project"),
            (":error-behavior", _) => "continued-execution".into(),
            (":assertion-stack-levels", _) => self.stack.depth().to_string(),
            (":reason-unknown", Some(Status::Unknown(reason))) => reason.clone(),
            (":reason-unknown", _) => return Err("no check has just answered `unknown`".into()),
            _ => return Ok(Response::Unsupported),
        };
        Ok(Response::Text(format!("({keyword} {value})")))
    }

    fn get_assertions(&self) -> Response {
        let formula = |command| match syntax::items(command)?[..] {
            ["assert", formula] => Some(on_one_line(formula)),
            ["assert-not", formula] => Some(format!("(not {})", on_one_line(formula))),
            _ => None,
        };
        Response::Text(list(self.stack.commands().filter_map(formula)))
    }

    fn model(&self) -> Result<&Model, String> {
        match &self.status {
            Some(Status::Sat(_, Some(model))) => Ok(model),
            Some(Status::Sat(_, None)) => Err("the model cannot be shown".into()),
            _ => Err("there is no model: no check has just answered `sat`".into()),
        }
    }

    fn get_model(&self) -> Reply {
        let definitions = self.model()?.definitions(&self.stack)?;
        let lines: String = definitions.iter().map(|text| format!("  {text}\n")).collect();
        Ok(Response::Text(format!("(\n{lines})")))
    }

    fn get_value(&self, terms: &str) -> Reply {
        let terms = syntax::items(terms).filter(|terms| !terms.is_empty());
        let terms = terms.ok_or("expected a list of one or more terms")?;
        let values = self.model()?.values(&self.stack, &terms)?;
        let pair = |(term, value): (&str, String)| list([on_one_line(term), value]);
        Ok(Response::Text(list(terms.into_iter().zip(values).map(pair))))
    }

    fn get_assignment(&self) -> Reply {
        let labels = self.stack.commands().flat_map(syntax::labels);
        let names: Vec<String> = labels.map(syntax::quoted).collect();
        let values = self.model()?.values(&self.stack, &names)?;
        let formulas =
            names.into_iter().zip(values).filter(|(_, value)| value == "true" || value == "false");
        Ok(Response::Text(list(formulas.map(|(name, value)| list([name, value])))))
    }
}
