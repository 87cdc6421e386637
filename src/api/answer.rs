//! What becomes of a goal. A verdict is read off a certificate that the kernel has accepted.

use std::time::Duration;

use equicert_kernel::Certificate;

use super::Error;
use crate::search::{Counterexample, Outcome, Stuck};

/// The result for one goal.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The goal's name.
    pub goal: String,
    /// How long the search and the kernel's check took.
    pub time: Duration,
    /// How much the search did, in units of about one rewriting step. The same query and seed give
    /// the same count on every machine, but not in every release. It is zero without a search.
    pub work: u64,
    /// What was found.
    pub verdict: Result<Verdict, Error>,
    /// What the certificate of a settled goal says, as the query would write it.
    pub wording: Option<super::Wording>,
    /// Whether an earlier certificate took the place of the search.
    pub reused: bool,
    /// A note on each assertion of the query that the logic cannot state, and that was left out.
    pub unused: Vec<String>,
    /// What the query may not mean as it is written.
    pub warnings: Vec<String>,
}

/// Whether a goal holds.
#[derive(Debug)]
pub enum Verdict {
    /// It holds, under the assumptions that the certificate lists.
    Proved(Evidence),
    /// It is false, if the assumptions that the certificate lists have a model.
    Refuted(Evidence, Counterexample),
    /// The search found neither a proof nor a counterexample.
    Unknown(Stuck),
}

/// The text of a certificate, with what the kernel made of exactly that text.
#[derive(Debug)]
pub struct Evidence {
    text: String,
    certificate: Box<Certificate>,
}

impl Evidence {
    /// The contents of the `.cert` file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The theory, the lemmas and the proofs.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    fn check(draft: String) -> Result<Evidence, Error> {
        let rejected = Error::from_rejection;
        let text = equicert_kernel::seal(&draft).map_err(|fault| rejected(fault, draft))?;
        match equicert_kernel::check(text.as_bytes()) {
            Ok(certificate) => Ok(Evidence { text, certificate: Box::new(certificate) }),
            Err(fault) => Err(rejected(fault, text)),
        }
    }
}

impl Verdict {
    /// What an earlier certificate says, if the kernel accepts it.
    pub(super) fn from_text(text: String) -> Option<Verdict> {
        let certificate = Box::new(equicert_kernel::check(text.as_bytes()).ok()?);
        let shown = certificate
            .counterexample()
            .map(|_| Counterexample::from_notes(&certificate.goal().notes));
        Some(match shown {
            None => Verdict::Proved(Evidence { text, certificate }),
            Some(shown) => Verdict::Refuted(Evidence { text, certificate }, shown?),
        })
    }

    pub(super) fn certificate(&self) -> Option<&Certificate> {
        match self {
            Verdict::Proved(evidence) | Verdict::Refuted(evidence, _) => {
                Some(evidence.certificate())
            }
            Verdict::Unknown(_) => None,
        }
    }

    pub(super) fn certify(outcome: Outcome) -> Result<Verdict, Error> {
        let (evidence, counterexample) = match outcome {
            Outcome::Settled { draft, counterexample } => (Evidence::check(draft)?, counterexample),
            Outcome::Unknown(stuck) => return Ok(Verdict::Unknown(stuck)),
        };
        match (evidence.certificate.counterexample(), counterexample) {
            (None, None) => Ok(Verdict::Proved(evidence)),
            (Some(_), Some(counterexample)) => Ok(Verdict::Refuted(evidence, counterexample)),
            _ => Err(Error::Internal("the search and its certificate disagree".into())),
        }
    }
}
