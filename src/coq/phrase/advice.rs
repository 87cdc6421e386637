//! Where a search got stuck, and the lemmas that it suggests, as Gallina.

use equicert_kernel::logic::Statement;

use super::{Phrases, notation};
use crate::coq::dictionary::Translation;
use crate::coq::session::{Session, SessionError};
use crate::{Options, Stuck, Verdict};

/// Closed statements in the user's notations, which Coq has accepted as statements.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Advice {
    pub stuck_goal: Option<String>,
    pub conjectures: Vec<String>,
}

/// Whatever of a report Coq can state just before the theorem.
pub(crate) fn advise(
    session: &mut Session,
    translation: &Translation,
    stuck: &Stuck,
) -> Result<Advice, SessionError> {
    let mut restate = |formula: &String| match in_gallina(translation, formula) {
        Some(statement) => notation::reprinted(session, &statement),
        None => Ok(None),
    };
    let mut advice = Advice::default();
    if let Some(subgoal) = &stuck.subgoal {
        advice.stuck_goal = restate(subgoal)?;
    }
    for conjecture in &stuck.conjectures {
        let statement = restate(conjecture)?;
        advice.conjectures.extend(statement.filter(|it| Some(it) != advice.stuck_goal.as_ref()));
    }
    Ok(advice)
}

/// A formula of the query's language as a statement. Phrases are made from a certificate, and the
/// formula has one at once under the premise `false`.
pub(super) fn in_gallina(translation: &Translation, formula: &str) -> Option<String> {
    let (declarations, _) = translation.query.rsplit_once("(prove")?;
    let text = format!("{declarations}(prove (=> false {formula}))");
    let query = crate::read("advice.smt2", text.as_bytes()).ok()?;
    let options = Options { threads: 1, timeout: PATIENCE, ..Options::default() };
    let mut verdict = None;
    crate::prove(query, &options, |answer| verdict = answer.verdict.ok()).ok()?;
    let Verdict::Proved(evidence) = verdict? else { return None };
    let certificate = evidence.certificate();
    let vacuous = &certificate.goal().statement;
    let statement = Statement { premises: vacuous.premises.get(1..)?.to_vec(), ..vacuous.clone() };
    Phrases::new(certificate, &translation.dictionary).statement(&statement).ok()
}

/// The time for a proof of one step, in which functions may first have to be seen to terminate.
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);
