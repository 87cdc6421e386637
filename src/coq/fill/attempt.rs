//! The ways to settle one statement, from the cheapest to the dearest.

use std::time::{Duration, Instant};

use super::earlier::Standing;
use super::judge::{Judge, PATIENCE, Proof};
use super::one_line;
use super::result::{FillVerdict, NamedTerm};
use crate::coq::dictionary::{KnownFact, Translation};
use crate::coq::gallina::library::{Failure, Library};
use crate::coq::gallina::syntax::Sequent;
use crate::coq::phrase::{advice, counterexample};
use crate::coq::script::Script;
use crate::coq::session::{Reply, SessionError};
use crate::coq::{exact, facts, replay, translate};
use crate::{Certificate, Reason, Verdict};

/// The least time that Coq can give a sentence.
const SHORTEST_LIMIT: Duration = Duration::from_secs(1);
/// The shares of the time left that a search gets. The rest is for Coq, and for later searches.
const EARLY_SEARCH_SHARE: f64 = 0.4;
const LAST_SEARCH_SHARE: f64 = 0.75;
/// A script of more bytes than this is worth trying to better.
const PLAIN_LENGTH: usize = 400;
/// Succeeds on a proposition, or on the decision of one. Anything else is a missing program.
const IS_CLAIM: &str = "intros; match goal with \
    | |- ?G => let s := type of G in constr_eq s Prop \
    | |- ?R ?P _ => let s := type of P in constr_eq s Prop end.";
const REQUIRE_CLASSICAL: &str = "From Coq Require Import Classical.";

/// What is known of a statement.
#[derive(Clone)]
pub(super) struct Finding {
    pub verdict: FillVerdict,
    pub proof: Option<Proof>,
    pub query: Option<String>,
    pub certificate: Option<String>,
}

impl Finding {
    pub fn unknown(reason: impl ToString) -> Finding {
        let verdict = FillVerdict::unknown(reason);
        Finding { verdict, proof: None, query: None, certificate: None }
    }

    pub fn keep(&mut self, proof: Proof) {
        self.verdict = FillVerdict::from(&proof);
        self.proof = Some(proof);
    }

    fn is_settled(&self) -> bool {
        matches!(self.verdict, FillVerdict::Proved { .. } | FillVerdict::Refuted(_))
    }
}

/// A way from a certificate to a script.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Exact,
    Replay,
}

struct Attempt<'a> {
    judge: Judge<'a>,
    library: Library,
    deadline: Instant,
    finding: Finding,
}

/// The session is left past the theorem if there is a proof, and before it otherwise.
pub(super) fn settle(judge: Judge) -> Result<Finding, SessionError> {
    let deadline = Instant::now() + judge.options.search.timeout.min(PATIENCE);
    let finding = Finding::unknown(Reason::Timeout);
    let mut attempt = Attempt { judge, library: Library::default(), deadline, finding };
    match attempt.try_everything() {
        Ok(()) => {}
        Err(Failure::Unsupported(what)) => {
            attempt.finding.verdict = FillVerdict::Unsupported(what.0)
        }
        Err(Failure::Session(error)) => return Err(error),
    }
    let Attempt { mut judge, mut finding, .. } = attempt;
    if !finding.is_settled() {
        judge.may_postpone = false;
        if let Some(fallback) = judge.fallback.take() {
            judge.run(fallback.script, PATIENCE)?.into_iter().for_each(|it| finding.keep(it));
        } else if judge.is_interrupted() {
            finding.verdict = FillVerdict::unknown(Reason::Interrupted);
        }
    }
    Ok(finding)
}

impl Attempt<'_> {
    fn try_everything(&mut self) -> Result<(), Failure> {
        self.require_claim()?;
        if self.try_lines(one_line::PLAIN.map(String::from))? {
            return Ok(());
        }
        let sequent = self.sequent()?;
        let lines = one_line::after_unfolding(self.judge.session, &mut self.library, &sequent)?;
        if self.try_lines(lines)? {
            return Ok(());
        }
        let lines = one_line::by_one_lemma(self.judge.session, &sequent)?;
        // A lemma that was found by its shape may be an admitted one of another file.
        let may_postpone = std::mem::take(&mut self.judge.may_postpone);
        if self.try_lines(lines)? {
            return Ok(());
        }
        self.judge.may_postpone = may_postpone;
        if self.judge.options.classical && self.judge.fallback.is_none() {
            let definitions = vec![REQUIRE_CLASSICAL.into()];
            let script = Script { definitions, proof: "tauto.".into(), ..Script::default() };
            if self.try_script(script, SHORTEST_LIMIT)? {
                return Ok(());
            }
        }
        self.try_searches(&sequent)
    }

    /// With the facts that are proved, then with the admitted ones too, then with none.
    fn try_searches(&mut self, sequent: &Sequent) -> Result<(), Failure> {
        let proved = self.facts(sequent, &[Standing::Proved]);
        let may_assume = self.judge.earlier.has(Standing::Assumed) && self.judge.fallback.is_none();
        self.search(sequent, &proved, !may_assume && proved.is_empty())?;
        if !proved.is_empty() && !self.is_done() {
            self.search(sequent, &[], !may_assume)?;
        }
        if may_assume && self.judge.fallback.is_none() && !self.is_done() {
            let all = self.facts(sequent, &[Standing::Proved, Standing::Assumed]);
            if all.iter().any(|fact| proved.iter().all(|other| other.name != fact.name)) {
                self.search(sequent, &all, true)?;
            } else if self.ran_out_of_time() {
                self.search(sequent, &proved, true)?;
            }
        }
        Ok(())
    }

    fn ran_out_of_time(&self) -> bool {
        let timeout = Reason::Timeout.to_string();
        matches!(&self.finding.verdict, FillVerdict::Unknown { reason, .. } if *reason == timeout)
    }

    fn is_done(&self) -> bool {
        self.finding.is_settled() || self.judge.is_over(self.deadline)
    }

    fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    fn require_claim(&mut self) -> Result<(), Failure> {
        let mark = self.judge.session.mark();
        let test = format!("{}\n{IS_CLAIM}", self.judge.header());
        let reply = self.judge.session.run(&test)?;
        self.judge.session.back_to(mark)?;
        match reply {
            Reply::Accepted(_) => Ok(()),
            Reply::Refused(_) => {
                Err(Failure::unsupported("a conclusion that is not one proposition"))
            }
        }
    }

    /// The variables before the theorem's colon are put back into its claim.
    fn sequent(&mut self) -> Result<Sequent, Failure> {
        let header = self.judge.header().to_owned();
        let sequent = self.goal_after(&header)?;
        if sequent.context.is_empty() {
            return Ok(sequent);
        }
        let of_sections = self.goal_after("Goal Prop.")?.context;
        let names = sequent.context.iter().map(|binder| &*binder.name);
        let own: Vec<&str> =
            names.filter(|&name| of_sections.iter().all(|it| *it.name != *name)).collect();
        if own.is_empty() {
            return Ok(sequent);
        }
        self.library.clear();
        self.goal_after(&format!("{header}\nrevert {}.", own.join(" ")))
    }

    fn goal_after(&mut self, sentences: &str) -> Result<Sequent, Failure> {
        let mark = self.judge.session.mark();
        self.judge.session.run(sentences)?;
        let sequent = self.library.sequent(self.judge.session);
        self.judge.session.back_to(mark)?;
        sequent
    }

    fn facts(&mut self, sequent: &Sequent, standings: &[Standing]) -> Vec<KnownFact> {
        let Judge { earlier, document, hole, .. } = self.judge;
        let earlier = &earlier.names(standings, &document.outline, hole.header.start);
        facts::relevant(self.judge.session, &mut self.library, sequent, earlier)
    }

    fn try_lines(&mut self, lines: impl IntoIterator<Item = String>) -> Result<bool, SessionError> {
        for proof in lines {
            if self.is_done() {
                break;
            }
            self.try_script(Script { proof, ..Script::default() }, SHORTEST_LIMIT)?;
        }
        Ok(self.is_done())
    }

    fn try_script(&mut self, script: Script, limit: Duration) -> Result<bool, SessionError> {
        let proof = self.judge.offer(script, limit.max(SHORTEST_LIMIT))?;
        proof.into_iter().for_each(|proof| self.finding.keep(proof));
        Ok(self.finding.is_settled())
    }

    fn search(
        &mut self,
        sequent: &Sequent,
        facts: &[KnownFact],
        last: bool,
    ) -> Result<(), Failure> {
        self.judge.session.set_limit(self.time_left().max(SHORTEST_LIMIT));
        let translation =
            translate::translate(self.judge.session, &mut self.library, sequent, facts)?;
        let mut options = self.judge.options.search.clone();
        let share = if last { LAST_SEARCH_SHARE } else { EARLY_SEARCH_SHARE };
        options.timeout = self.time_left().mul_f64(share);
        options.trusts_assumptions = true;
        let is_first = self.finding.query.is_none();
        if is_first {
            self.finding.query = Some(translation.query.clone());
        }
        let verdict = match decide(&translation.query, &options) {
            Ok(verdict) => verdict,
            Err(_) if !facts.is_empty() => return Ok(()),
            Err(error) => {
                return Err(Failure::unsupported(format!("a translation that fails: {error}")));
            }
        };
        if let Verdict::Proved(evidence) | Verdict::Refuted(evidence, _) = &verdict {
            self.finding.query = Some(translation.query.clone());
            self.finding.certificate = Some(evidence.text().into());
        }
        match verdict {
            Verdict::Proved(evidence) => {
                self.prove(evidence.certificate(), &translation, sequent)?
            }
            Verdict::Refuted(evidence, _) => {
                self.refute(evidence.certificate(), &translation, sequent)?;
            }
            Verdict::Unknown(stuck) if self.finding.certificate.is_none() => {
                let advice = advice::advise(self.judge.session, &translation, &stuck)?;
                self.finding.verdict = FillVerdict::Unknown {
                    reason: stuck.reason.to_string(),
                    subgoal: advice.stuck_goal,
                    conjectures: advice.conjectures,
                };
            }
            Verdict::Unknown(_) => {}
        }
        Ok(())
    }

    fn prove(
        &mut self,
        certificate: &Certificate,
        translation: &Translation,
        sequent: &Sequent,
    ) -> Result<(), SessionError> {
        self.finding.verdict = FillVerdict::unknown("the search's proof did not go through in Coq");
        let header = self.judge.header().to_owned();
        let methods = match exact::is_plain(certificate) {
            true => [Method::Exact, Method::Replay],
            false => [Method::Replay, Method::Exact],
        };
        let mut scripts: Vec<Script> = Vec::new();
        for method in methods {
            // The first leaves time for the second, and a shorter proof is not worth all the rest.
            let has_all = method == methods[1] && scripts.is_empty();
            let deadline = Instant::now() + self.time_left() / if has_all { 1 } else { 2 };
            let session = &mut *self.judge.session;
            scripts.extend(match method {
                Method::Exact => {
                    exact::prove(session, certificate, translation, sequent, &header, deadline)?
                }
                Method::Replay => {
                    replay::replay(session, certificate, translation, &header, deadline)?
                }
            });
            if method == Method::Replay || scripts.iter().all(|it| length(it) <= PLAIN_LENGTH) {
                scripts.sort_by_key(length);
                self.try_scripts(std::mem::take(&mut scripts))?;
            }
            if self.is_done() {
                break;
            }
        }
        self.try_scripts(scripts)
    }

    /// These were accepted once already, so they are judged even when the time is over.
    fn try_scripts(
        &mut self,
        scripts: impl IntoIterator<Item = Script>,
    ) -> Result<(), SessionError> {
        for script in scripts {
            if self.try_script(script, self.judge.options.search.timeout.min(PATIENCE))? {
                break;
            }
        }
        Ok(())
    }

    fn refute(
        &mut self,
        certificate: &Certificate,
        translation: &Translation,
        sequent: &Sequent,
    ) -> Result<(), SessionError> {
        let (session, dictionary) = (&mut *self.judge.session, &translation.dictionary);
        let values =
            counterexample::confirm(session, &mut self.library, sequent, certificate, dictionary)?;
        self.finding.verdict = match values {
            None => FillVerdict::unknown("Coq did not confirm the search's counterexample"),
            Some(values) => FillVerdict::Refuted(
                values.into_iter().map(|it| NamedTerm { name: it.name, term: it.value }).collect(),
            ),
        };
        Ok(())
    }
}

fn length(script: &Script) -> usize {
    let lemmas = script.lemmas.iter().flat_map(|lemma| [&lemma.statement, &lemma.proof]);
    lemmas.chain(&script.definitions).chain([&script.proof]).map(String::len).sum()
}

/// The verdict on a query with one goal.
fn decide(query: &str, options: &crate::Options) -> Result<Verdict, crate::Error> {
    let mut verdict = Err(crate::Error::Internal("the query has no goal".into()));
    let query = crate::read("query.smt2", query.as_bytes())?;
    crate::prove(query, options, |answer| verdict = answer.verdict)?;
    verdict
}
