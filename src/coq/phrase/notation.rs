//! Having Coq print a statement as its user would write it.

use crate::coq::session::{Session, SessionError};

/// Nothing is left out, and lines are not broken.
pub(super) const PRINT_WHOLE: &str = "Set Printing Depth 100000. Set Printing Width 100000.";

/// Settings to print with, from the most readable to the most explicit.
const STYLES: [&str; 2] = ["", "Set Printing Implicit."];

/// The statement in the user's notations, if Coq reads that back as the same term. Otherwise, and
/// if Coq refuses it, the statement as it is.
pub(crate) fn in_user_notation(
    session: &mut Session,
    statement: &str,
) -> Result<String, SessionError> {
    Ok(reprinted(session, statement)?.unwrap_or_else(|| statement.to_owned()))
}

/// The most readable text for a statement, unless Coq refuses it.
pub(super) fn reprinted(
    session: &mut Session,
    statement: &str,
) -> Result<Option<String>, SessionError> {
    if let Some(printed) = printed_faithfully(session, statement)? {
        return Ok(Some(printed));
    }
    match over_small_types(statement) {
        Some(smaller) => printed_faithfully(session, &smaller),
        None => Ok(None),
    }
}

/// The statement with `Set` for `Type`, which the user's definitions may demand.
pub(super) fn over_small_types(statement: &str) -> Option<String> {
    Some(statement.replace(" : Type)", " : Set)")).filter(|smaller| smaller != statement)
}

fn printed_faithfully(
    session: &mut Session,
    statement: &str,
) -> Result<Option<String>, SessionError> {
    // The dictionary has a `fun` for each function that the user did not name.
    let term = match statement.contains("(fun ") {
        true => format!("ltac:(let term := eval cbv beta in ({statement}) in exact term)"),
        false => statement.to_owned(),
    };
    for style in STYLES {
        let command = format!("{PRINT_WHOLE} {style} Check ({term}).");
        let Some(reply) = try_out(session, &command)? else { return Ok(None) };
        let printed = checked_term(&reply);
        // Under `forall`, each is read as a type, as it is after `Lemma`.
        let comparison = format!(
            "Check ltac:(let old := constr:(forall _ : ({term}), Prop) in \
             let new := constr:(forall _ : ({printed}), Prop) in \
             constr_eq old new; exact Prop)."
        );
        if try_out(session, &comparison)?.is_some() {
            return Ok(Some(printed));
        }
    }
    Ok(Some(statement.to_owned()))
}

/// What some sentences print, if Coq accepts them. They leave no trace.
fn try_out(session: &mut Session, sentences: &str) -> Result<Option<String>, SessionError> {
    let mark = session.mark();
    let reply = session.run(sentences)?;
    session.back_to(mark)?;
    Ok(reply.accepted())
}

/// The term of an answer to `Check`, whose type is on a line of its own.
fn checked_term(reply: &str) -> String {
    let lines = reply.lines().map(str::trim).take_while(|line| !line.starts_with(": "));
    lines.collect::<Vec<_>>().join(" ")
}
