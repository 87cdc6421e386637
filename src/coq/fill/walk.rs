//! Taking a live Coq through one file, and having the compiler accept what comes of it.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::FillOptions;
use super::attempt::{self, Earlier, Finding};
use super::judge::{Judge, PATIENCE};
use super::result::{FillAnswer, FillError, FillVerdict, FilledFile};
use crate::Reason;
use crate::coq::document::{Document, REQUIRE_LIA};
use crate::coq::holes::{self, Hole};
use crate::coq::project::Workspace;
use crate::coq::script::Script;
use crate::coq::session::{Launch, Reply, Session, SessionError};

/// A file, and the place where Coq runs on it.
pub(super) struct File<'a> {
    pub path: &'a Path,
    pub document: &'a Document,
    pub workspace: &'a mut Workspace,
}

impl File<'_> {
    /// The file with these proofs, or what the compiler says against it.
    fn compile(
        &mut self,
        proofs: &[(&Hole, &Script)],
        require_lia: bool,
    ) -> Result<Result<Vec<u8>, String>, FillError> {
        let contents = self.document.render(proofs, require_lia);
        Ok(match self.workspace.compile(self.path, &contents)? {
            Reply::Accepted(_) => Ok(contents),
            Reply::Refused(message) => Err(message),
        })
    }
}

pub(super) struct Walk<'a> {
    file: File<'a>,
    options: &'a FillOptions,
    announce: &'a dyn Fn(&str, usize),
    /// The false statements of earlier files, and then its own.
    refuted: &'a mut Vec<String>,
    /// For each hole, what is known and how long that took.
    findings: Vec<Option<Finding>>,
    times: Vec<Duration>,
    /// Whether the session loads Lia, which the file does not.
    adds_lia: bool,
}

/// Why a pass over the file ended early.
enum Halt {
    /// Coq was lost at a hole, which now has its finding.
    Restart,
    /// Coq did not get through the user's own text.
    Refused(String),
}

impl<'a> Walk<'a> {
    pub fn new(
        file: File<'a>,
        options: &'a FillOptions,
        refuted: &'a mut Vec<String>,
        announce: &'a dyn Fn(&str, usize),
    ) -> Walk<'a> {
        let holes = file.document.outline.holes.len();
        let (findings, times) = (vec![None; holes], vec![Duration::ZERO; holes]);
        Walk { file, options, announce, refuted, findings, times, adds_lia: true }
    }

    /// Each round but the last gives up a hole or Lia. A later one replays the earlier proofs.
    pub fn fill(mut self) -> Result<FilledFile, FillError> {
        let launch = self.file.workspace.launch(self.file.path)?;
        loop {
            let refusal = match self.pass(&launch) {
                Ok(()) => None,
                Err(Halt::Restart) => continue,
                Err(Halt::Refused(message)) => Some(message),
            };
            match (self.compile()?, refusal) {
                (Err(message), _) => self.give_up_culprit(message)?,
                (Ok(_), Some(_)) if self.adds_lia => self.adds_lia = false,
                (Ok(contents), refusal) => return Ok(self.into_result(contents, refusal)),
            }
        }
    }

    fn is_wanted(&self, hole: &Hole) -> bool {
        self.options.only.as_ref().is_none_or(|name| *name == hole.name)
    }

    fn pass(&mut self, launch: &Launch) -> Result<(), Halt> {
        let Document { text, outline, .. } = self.file.document;
        let Some(last) = outline.holes.iter().rposition(|hole| self.is_wanted(hole)) else {
            return Ok(());
        };
        let session = &mut Session::start(launch).map_err(refused)?;
        let mut done = outline.preamble_end.unwrap_or(0).min(outline.holes[0].header.start);
        run_own_text(session, &text[..done])?;
        if self.adds_lia {
            self.adds_lia = run_own_text(session, "Print Ltac lia.").is_err()
                && run_own_text(session, REQUIRE_LIA).is_ok();
        }
        let mut earlier = Earlier::default();
        for (position, hole) in outline.holes[..=last].iter().enumerate() {
            let is_interrupted = self.options.search.interrupt.load(Ordering::Relaxed);
            if is_interrupted && self.findings[position..].iter().all(Option::is_none) {
                break;
            }
            run_own_text(session, &text[done..hole.header.start])?;
            if self.is_wanted(hole)
                && let Err(error) = self.visit(session, position, &earlier)
            {
                self.findings[position] = Some(Finding::unknown(error));
                return Err(Halt::Restart);
            }
            let finding = self.findings[position].as_ref();
            let proof = finding.and_then(|finding| finding.proof.as_ref());
            done = if proof.is_some() { hole.script.end } else { hole.header.start };
            if let Some(proof) = proof.filter(|proof| proof.reliance.is_empty()) {
                earlier.proved.extend(proof.script.lemmas.iter().map(|it| it.name.as_str().into()));
                earlier.proved.push(hole.name.as_str().into());
            } else if finding.is_some_and(|it| matches!(it.verdict, FillVerdict::Refuted(_))) {
                self.refuted.push(hole.name.clone());
            } else {
                earlier.assumed.push(hole.name.as_str().into());
            }
        }
        Ok(())
    }

    /// Leaves the session past the theorem if it has a proof, and before it otherwise.
    fn visit(
        &mut self,
        session: &mut Session,
        position: usize,
        earlier: &Earlier,
    ) -> Result<(), SessionError> {
        let (document, options) = (self.file.document, self.options);
        let hole = &document.outline.holes[position];
        let refuted = &self.refuted[..];
        let mut judge = Judge { session, document, hole, options, refuted, fallback: None };
        if let Some(finding) = &mut self.findings[position] {
            let Some(proof) = finding.proof.take() else { return Ok(()) };
            // What it rests on may have changed since the last pass.
            if let Some(proof) = judge.run(proof.script, PATIENCE)? {
                finding.keep(proof);
                return Ok(());
            }
        }
        (self.announce)(&hole.name, document.line(hole));
        let start = Instant::now();
        let finding = attempt::settle(judge, earlier);
        self.times[position] += start.elapsed();
        self.findings[position] = Some(finding?);
        Ok(())
    }

    /// The file with its proofs, or what the compiler says against it.
    fn compile(&mut self) -> Result<Result<Vec<u8>, String>, FillError> {
        let proofs = proofs(self.file.document, &self.findings);
        let calls_lia = proofs.iter().any(|(hole, script)| {
            let text = self.file.document.sentences_for(hole, script);
            holes::words(&text).any(|word| ["lia", "nia"].contains(&word))
        });
        // A proof may also need a library that Lia loads.
        let choices: &[bool] = match self.adds_lia && !proofs.is_empty() {
            false => &[false],
            true if calls_lia && !self.file.document.mentions("Lia") => &[true],
            true => &[false, true],
        };
        let mut outcome = Err(String::new());
        for &require_lia in choices {
            outcome = self.file.compile(&proofs, require_lia)?;
            if outcome.is_ok() {
                break;
            }
        }
        Ok(outcome)
    }

    /// Finds out what the rest of the file cannot bear: Lia, or one of the proofs.
    fn give_up_culprit(&mut self, message: String) -> Result<(), FillError> {
        let proofs = proofs(self.file.document, &self.findings);
        if proofs.is_empty() {
            return Err(FillError::DoesNotCompile(message));
        }
        let mut compile = |count, lia| self.file.compile(&proofs[..count], lia);
        compile(0, false)?.map_err(FillError::DoesNotCompile)?;
        if self.adds_lia && compile(0, true)?.is_err() {
            self.adds_lia = false;
            return Ok(());
        }
        let (mut accepted, mut rejected, mut message) = (0, proofs.len(), message);
        while accepted + 1 < rejected {
            let middle = accepted.midpoint(rejected);
            match compile(middle, self.adds_lia)? {
                Ok(_) => accepted = middle,
                Err(said) => (rejected, message) = (middle, said),
            }
        }
        let error = message.rsplit("Error:").next().unwrap_or_default();
        let reason = format!("with the proof that was found, the file fails: {}", one_line(error));
        let mut filled = self.findings.iter_mut().flatten().filter(|it| it.proof.is_some());
        if let Some(culprit) = filled.nth(accepted) {
            (culprit.verdict, culprit.proof) = (FillVerdict::unknown(reason), None);
        }
        Ok(())
    }

    fn into_result(self, contents: Vec<u8>, refusal: Option<String>) -> FilledFile {
        let not_reached = match refusal {
            Some(message) => format!("Coq's toplevel stopped above it: {}", one_line(&message)),
            None => Reason::Interrupted.to_string(),
        };
        let holes = self.file.document.outline.holes.iter().enumerate();
        let statements = holes.filter(|(_, hole)| self.is_wanted(hole)).map(|(position, hole)| {
            let Finding { verdict, query, certificate, .. } =
                self.findings[position].clone().unwrap_or_else(|| Finding::unknown(&not_reached));
            FillAnswer {
                name: hole.name.clone(),
                line: self.file.document.line(hole),
                statement: one_line(&holes::without_comments(self.file.document.header(hole))),
                time: self.times[position],
                verdict,
                query,
                certificate,
            }
        });
        FilledFile { contents, statements: statements.collect() }
    }
}

fn proofs<'a>(
    document: &'a Document,
    findings: &'a [Option<Finding>],
) -> Vec<(&'a Hole, &'a Script)> {
    let findings = document.outline.holes.iter().zip(findings);
    findings.filter_map(|(hole, it)| Some((hole, &it.as_ref()?.proof.as_ref()?.script))).collect()
}

fn run_own_text(session: &mut Session, text: &str) -> Result<(), Halt> {
    session.set_limit(PATIENCE);
    match session.run(text).map_err(refused)? {
        Reply::Accepted(_) => Ok(()),
        Reply::Refused(message) => Err(Halt::Refused(message)),
    }
}

fn refused(error: SessionError) -> Halt {
    Halt::Refused(error.to_string())
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
