//! One check: from a script with its question to `sat`, `unsat` or `unknown`.

use std::time::Instant;

use super::model::Model;
use super::stack::Stack;
use super::syntax::{self, string_literal};
use crate::api::{self, Answer, Error, Evidence, Query, Verdict};
use crate::search::{Options, Reason};

pub(super) enum Status {
    Unsat(Evidence),
    /// There is no model only if the certificate's choices are of a form that is not understood.
    Sat(Evidence, Option<Model>),
    /// With the value of `:reason-unknown`.
    Unknown(String),
}

impl Status {
    pub(super) fn word(&self) -> &'static str {
        match self {
            Status::Unsat(_) => "unsat",
            Status::Sat(..) => "sat",
            Status::Unknown(_) => "unknown",
        }
    }

    pub(super) fn evidence(&self) -> Option<&Evidence> {
        match self {
            Status::Unsat(evidence) | Status::Sat(evidence, _) => Some(evidence),
            Status::Unknown(_) => None,
        }
    }

    fn unknown(why: &str) -> Status {
        Status::Unknown(string_literal(why))
    }
}

/// An error without its place, which is in a script that the user never saw.
pub(super) fn describe(error: &Error) -> String {
    match error {
        Error::Query(mistake) => mistake.cause().to_string(),
        other => other.to_string(),
    }
}

/// Answers `question`, which is some commands that end in `check-sat` or `prove`.
pub(super) fn check(stack: &Stack, question: &str, options: &Options) -> Status {
    let status = check_script(stack, &stack.script(question), options);
    status.unwrap_or_else(|error| Status::unknown(&describe(&error)))
}

fn read(script: &str) -> Result<Query, Error> {
    api::read("check.smt2", script.as_bytes())
}

/// Whether there is any besides the two that give each quantifier its meaning.
fn has_assumptions(query: &Query) -> bool {
    query
        .problems
        .iter()
        .any(|problem| problem.assumptions.len() > 2 * problem.program.quantifiers.len())
}

fn check_script(stack: &Stack, script: &str, options: &Options) -> Result<Status, Error> {
    let start = Instant::now();
    let query = read(script)?;
    // A refutation may choose nothing that an assumption mentions, as `(assert (> (f 1) 0))` does.
    let hides_connective = ["and", "not", "false"].iter().any(|name| stack.knows(name));
    let merged = (has_assumptions(&query) && !hides_connective).then(|| as_one_goal(script));
    let merged = merged.flatten().and_then(|script| read(&script).ok());
    let Some(merged) = merged.filter(|merged| !has_assumptions(merged)) else {
        return settle(stack, query, options);
    };
    let mut share = options.clone();
    share.timeout = options.timeout / 2;
    let first = settle(stack, merged, &share)?;
    if matches!(first, Status::Sat(..)) {
        return Ok(first);
    }
    // A proof of the script as it was written is better, since `check --against` knows its goal.
    share.timeout = options.timeout.saturating_sub(start.elapsed());
    let second = settle(stack, query, &share)?;
    Ok(if second.evidence().is_none() && first.evidence().is_some() { first } else { second })
}

/// The script with one goal, that its assertions cannot all hold. The universal ones stay apart.
fn as_one_goal(script: &str) -> Option<String> {
    let is_universal = |formula| matches!(syntax::tokens(formula).nth(1), Some("forall" | "par"));
    let whole = format!("({script})");
    let mut kept = String::new();
    let mut conjuncts = String::new();
    for command in syntax::items(&whole)? {
        match syntax::items(command)?[..] {
            ["check-sat"] => {}
            ["assert", formula] if !is_universal(formula) => conjuncts += &format!(" {formula}"),
            ["prove" | "assert-not", formula] => conjuncts += &format!(" (not {formula})"),
            _ => kept += command,
        }
    }
    Some(format!("{kept}(prove (not (and{conjuncts} (not false))))"))
}

fn settle(stack: &Stack, query: Query, options: &Options) -> Result<Status, Error> {
    let mut answers = Vec::new();
    api::prove(query.clone(), options, |answer| answers.push(answer))?;

    // Each `assert-not` is a goal of its own. A proof of one contradicts the script, but a
    // counterexample to one need not be a counterexample to the others.
    let is_proved = |answer: &Answer| matches!(answer.verdict, Ok(Verdict::Proved(_)));
    let is_only_goal = answers.len() == 1;
    let proved = answers.iter().position(is_proved);
    let Some(answer) = answers.into_iter().nth(proved.unwrap_or(0)) else {
        return Ok(Status::unknown("the script poses no problem"));
    };
    let evidence = match answer.verdict? {
        Verdict::Proved(evidence) => return Ok(Status::Unsat(evidence)),
        Verdict::Refuted(evidence, _) => evidence,
        Verdict::Unknown(stuck) => {
            let reason = match stuck.reason {
                Reason::Timeout => "timeout",
                Reason::Memory => "memout",
                Reason::Interrupted => "interrupted",
                _ => "incomplete",
            };
            return Ok(Status::Unknown(reason.into()));
        }
    };
    let certificate = evidence.certificate();
    if let Some(line) = stack.omitted_line() {
        return Ok(Status::unknown(&format!("the command on line {line} is not supported")));
    }
    if let Some(&assumption) = certificate.goal().assumptions.first() {
        let name = &certificate[assumption].name;
        return Ok(Status::unknown(&format!("the counterexample found rests on `{name}`")));
    }
    if !is_only_goal || !answer.unused.is_empty() {
        return Ok(Status::unknown("the counterexample found leaves out an assertion"));
    }
    let model = query.problems.first().and_then(|problem| Model::new(problem, certificate));
    Ok(Status::Sat(evidence, model))
}
