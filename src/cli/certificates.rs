//! `equicert check`, `equicert audit` and `equicert export`.

use std::path::Path;

use equicert::{Certificate, Error, Query, Wording};
use equicert_kernel::{Declaration, printable};
use serde::Serialize;

use super::arguments::{Audit, Check, Export};
use super::inputs::{self, Input};
use super::report::{self, Status, Support};
use super::{Exit, outputs, terminal};

/// One line of `check --json`.
#[derive(Serialize)]
struct Line<'a> {
    file: String,
    #[serde(flatten)]
    result: Checked<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    definitions: Option<Vec<Definition<'a>>>,
}

#[derive(Serialize)]
struct Definition<'a> {
    name: &'a str,
    source: &'a str,
}

impl<'a> From<&'a Declaration> for Definition<'a> {
    fn from(declaration: &'a Declaration) -> Definition<'a> {
        Definition { name: &declaration.name, source: &declaration.text }
    }
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Checked<'a> {
    Accepted {
        goal: &'a str,
        verdict: Status,
        #[serde(flatten)]
        support: Box<Support>,
        statement_hash: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        meaning_hash: Option<&'a str>,
        hash: &'a str,
    },
    Rejected {
        error: String,
    },
    Error {
        error: &'a str,
    },
}

/// An accepted certificate, and the name of its goal in the query if there is one.
struct Accepted {
    certificate: Certificate,
    goal: String,
    wording: Option<Wording>,
}

impl<'a> From<&'a Accepted> for Checked<'a> {
    fn from(Accepted { certificate, goal, wording }: &'a Accepted) -> Checked<'a> {
        let refuted = certificate.counterexample().is_some();
        let mut support = Box::new(Support::from(certificate));
        wording.iter().for_each(|wording| support.reword(wording));
        Checked::Accepted {
            goal,
            verdict: if refuted { Status::Refuted } else { Status::Proved },
            support,
            statement_hash: certificate.statement_hash(),
            meaning_hash: certificate.meaning_hash(),
            hash: certificate.hash(),
        }
    }
}

pub fn check(arguments: &Check) -> Exit {
    let query = match arguments.against.as_deref().map(read_query).transpose() {
        Ok(query) => query,
        Err(message) => {
            terminal::complain(&message);
            return Exit::Error;
        }
    };
    let inputs = inputs::expand(&arguments.certificates, &["cert"]);
    let results = inputs.iter().map(|input| check_input(input, query.as_ref(), arguments));
    results.fold(Exit::Success, Exit::max)
}

fn read_query(path: &Path) -> Result<Query, String> {
    let input = Input::file(path);
    equicert::read(&input.name(), &input.read()?).map_err(|error| error.to_string())
}

/// The certificate or why it is rejected; or why it could not be judged.
fn judge(input: &Input, query: Option<&Query>) -> Result<Result<Accepted, String>, String> {
    let certificate = match equicert::check(&input.read()?) {
        Ok(certificate) => certificate,
        Err(failure) if !failure.is_verdict() => {
            return Err(format!("{}: {failure}", input.name()));
        }
        Err(rejection) => return Ok(Err(rejection.to_string())),
    };
    match query.map(|query| equicert::check_against(&certificate, query)) {
        Some(Err(Error::Mismatch(mismatch))) => Ok(Err(mismatch.to_string())),
        Some(Err(error)) => Err(error.to_string()),
        Some(Ok(goal)) => {
            let wording = query.map(|query| query.wording(&goal, &certificate)).transpose();
            let wording = wording.map_err(|error| error.to_string())?;
            Ok(Ok(Accepted { certificate, goal, wording }))
        }
        None => {
            Ok(Ok(Accepted { goal: certificate.goal().name.clone(), certificate, wording: None }))
        }
    }
}

fn check_input(input: &Input, query: Option<&Query>, arguments: &Check) -> Exit {
    let outcome = judge(input, query);
    let declarations = match &outcome {
        Ok(Ok(accepted)) if arguments.definitions => Some(accepted.certificate.definitions()),
        _ => None,
    };
    if arguments.json {
        let result = match &outcome {
            Ok(Ok(accepted)) => accepted.into(),
            Ok(Err(rejection)) => Checked::Rejected { error: rejection.to_string() },
            Err(error) => Checked::Error { error },
        };
        let definitions =
            declarations.as_ref().map(|all| all.iter().map(Definition::from).collect());
        terminal::print_json(&Line { file: input.name(), result, definitions });
    }
    let (verdict, exit) = match outcome {
        Ok(Ok(Accepted { certificate, goal, wording: Some(wording) })) => {
            (report::accepted_as(&goal, &certificate, &wording), Exit::Success)
        }
        Ok(Ok(Accepted { certificate, .. })) => (format!("accepted\n{certificate}"), Exit::Success),
        Ok(Err(rejection)) => (format!("rejected: {rejection}"), Exit::Negative),
        Err(message) => {
            terminal::complain(&message);
            return Exit::Error;
        }
    };
    if !arguments.json {
        let definitions: String = declarations.iter().flatten().map(ToString::to_string).collect();
        terminal::print(&format!("{}: {verdict}{definitions}\n", printable(&input.name())));
    }
    exit
}

pub fn audit(arguments: &Audit) -> Exit {
    with_accepted(&arguments.certificate, |certificate, _| {
        let audit = equicert::audit(certificate);
        match &arguments.html {
            Some(path) => deliver(Some(path), &audit.to_html())?,
            None if arguments.json => terminal::print_json(&audit),
            None => terminal::print(&audit.to_string()),
        }
        Ok(())
    })
}

pub fn export(arguments: &Export) -> Exit {
    with_accepted(&arguments.certificate, |certificate, name| {
        let text = equicert::export(certificate, arguments.target())
            .map_err(|error| format!("{name}: {error}"))?;
        deliver(arguments.output.as_deref(), &text)
    })
}

/// Runs a job on a certificate and its file's name, but only if the kernel accepts it.
fn with_accepted(path: &Path, job: impl FnOnce(&Certificate, &str) -> Result<(), String>) -> Exit {
    let input = Input::file(path);
    let (exit, message) = match judge(&input, None) {
        Ok(Ok(Accepted { certificate, .. })) => match job(&certificate, &input.name()) {
            Ok(()) => return Exit::Success,
            Err(message) => (Exit::Error, message),
        },
        Ok(Err(rejection)) => (Exit::Negative, format!("{}: rejected: {rejection}", input.name())),
        Err(message) => (Exit::Error, message),
    };
    terminal::complain(&message);
    exit
}

/// Writes to the file, or to the standard output if there is none or it is `-`.
fn deliver(path: Option<&Path>, text: &str) -> Result<(), String> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => outputs::write_whole(path, text)?,
        None => terminal::print(text),
    }
    Ok(())
}
