//! A plain proof of a Coq statement, with a certificate as the plan and the live Coq as the judge.
//!
//! A certificate's Booleans are the user's propositions, so its steps cannot be copied. It gives
//! the lemmas (`lemmas`), the induction (`induction`), and the splits and witnesses (`hints`). Each
//! case is then proved from the goal that Coq shows (`search`), and cut down (`tree`).

mod closers;
mod coq;
mod equations;
mod goal;
mod hints;
mod induction;
mod instances;
mod lemmas;
mod nested;
mod search;
mod simplify;
mod splits;
mod terms;
#[cfg(test)]
mod tests;
mod tree;

use std::time::{Duration, Instant};

use equicert_kernel::Certificate;

use self::coq::Coq;
use self::lemmas::Plan;
use super::dictionary::Translation;
use super::script::Script;
use super::session::{Session, SessionError};

/// How long one tactic may take.
const TACTIC_LIMIT: Duration = Duration::from_secs(1);

/// Proves the theorem that `header` states. The session stands just before it, and is left there.
pub(crate) fn replay(
    session: &mut Session,
    certificate: &Certificate,
    translation: &Translation,
    header: &str,
    deadline: Instant,
) -> Result<Option<Script>, SessionError> {
    let (mark, limit) = (session.mark(), session.limit());
    let mut coq = Coq::new(session, deadline);
    let script = match Plan::new(&mut coq, certificate, translation, header)? {
        Some(mut plan) => {
            coq.session.set_limit(TACTIC_LIMIT);
            plan.carry_out(&mut coq)?
        }
        None => None,
    };
    session.set_limit(limit);
    session.back_to(mark)?;
    Ok(script)
}
